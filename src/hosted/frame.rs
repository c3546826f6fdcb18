//! What is around every page, and turning a page into a response.

use askama::Template;
use aws_lc_rs::digest::{SHA256, digest};
use base64::{Engine, prelude::BASE64_STANDARD};
use poem::{Response, http::StatusCode};

use super::{Shown, assets, done::Done, problem::Problem, site::Site};
use crate::{
    auth::{Error, Tenant, instance::brand::Color},
    crypto::random,
    http,
    language::{Language, Voice},
};

pub struct Frame {
    pub voice: Voice,
    root: String,
    pub color: Color,
    pub logo: Option<String>,
    pub terms_url: Option<String>,
    pub privacy_url: Option<String>,
    pub done: Option<Done>,
    pub problem: Option<Problem>,
    /// A form may end at the application.
    pub leads_outside: bool,
    pub is_test_environment: bool,
    /// Set for a picture of a page, in a frame of the dashboard: `light` or `dark`.
    pub preview_scheme: Option<&'static str>,
}

/// A page that only tells something.
#[derive(Template)]
#[template(path = "hosted/templates/message.html")]
pub struct Message<'a> {
    pub v: &'a Frame,
    pub title: &'a str,
    pub paragraphs: Vec<String>,
    /// Its words, and where it leads.
    pub way_on: Option<(String, String)>,
}

impl Frame {
    /// Of no application.
    pub fn bare(root: &str, language: Language) -> Self {
        Self {
            voice: Voice { language, app: String::new() },
            root: root.to_owned(),
            color: Color::DEFAULT,
            logo: None,
            terms_url: None,
            privacy_url: None,
            done: None,
            problem: None,
            leads_outside: false,
            is_test_environment: false,
            preview_scheme: None,
        }
    }

    pub fn new(tenant: &Tenant, site: &Site, voice: Voice) -> Self {
        let settings = tenant.settings();
        let logo = match &tenant.application.logo_version {
            Some(version) => Some(format!("{}/logo.png?v={version}", site.base)),
            None if tenant.is_operators_home() => Some(format!("{}/assets/icon.svg", site.base)),
            None => None,
        };
        let bare = Self::bare(&site.root, voice.language);
        Self {
            voice,
            color: settings.color(),
            is_test_environment: tenant.is_test_environment(),
            logo,
            terms_url: settings.terms_url.clone(),
            privacy_url: settings.privacy_url.clone(),
            ..bare
        }
    }

    pub fn t(&self, key: &str) -> String {
        self.voice.say(key)
    }

    /// For a form's `once` field, by which a double click is known.
    pub fn once(&self) -> String {
        random::token("").expose().to_owned()
    }

    pub fn asset(&self, name: &str) -> String {
        format!("{}/assets/{name}?v={}", self.root, *assets::VERSION)
    }

    /// Made of nothing but checked colours.
    pub fn theme(&self) -> String {
        let color = self.color;
        format!(
            ":root{{color-scheme:{};--brand:{color};--ink:{};--on-light:{};--on-dark:{}}}",
            self.preview_scheme.unwrap_or("light dark"),
            color.ink(),
            color.on_light(),
            color.on_dark(),
        )
    }

    /// The problem, if it is about this field.
    pub fn problem_with(&self, field: &str) -> Option<&str> {
        let problem = self.problem.as_ref().filter(|problem| problem.field == field)?;
        Some(&problem.text)
    }

    pub fn show(&self, page: &impl Template) -> Shown {
        let status = self.problem.as_ref().map_or(StatusCode::OK, |problem| problem.status);
        Ok(self.respond(status, page.render().map_err(Error::internal)?))
    }

    pub fn respond(&self, status: StatusCode, page: String) -> Response {
        let theme = BASE64_STANDARD.encode(digest(&SHA256, self.theme().as_bytes()));
        let limits = match (self.preview_scheme, self.leads_outside) {
            (Some(_), _) => "form-action 'none'; frame-ancestors 'self'",
            // Browsers hold every redirect to `form-action`, and the application may redirect anywhere.
            (None, true) => "frame-ancestors 'none'",
            (None, false) => "form-action 'self'; frame-ancestors 'none'",
        };
        http::html(status, &format!("style-src 'self' 'sha256-{theme}'; {limits}"), page)
    }

    pub fn tell(&self, status: StatusCode, message: &Message) -> Response {
        self.respond(status, message.render().unwrap_or_default())
    }

    pub fn refuse(&self, status: StatusCode, key: &str) -> Response {
        let paragraphs = vec![self.t(key)];
        self.tell(status, &Message { v: self, title: "problem-title", paragraphs, way_on: None })
    }
}

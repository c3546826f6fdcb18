//! The frame around every page, and turning a page into a response.

use askama::Template;
use poem::{Response, http::StatusCode};

use super::form::Form;
use crate::{
    auth::{self, Error},
    hosted::Page,
    http,
};

const POLICY: &str =
    "style-src 'self'; frame-src 'self'; form-action 'self'; frame-ancestors 'none'";

/// What a redirect can say has happened. The URL holds only the key, so nobody can put words in it.
const CONFIRMATIONS: [(&str, &str); 24] = [
    (
        "added_before",
        "That client was added already. If its secret is lost, open it and replace that.",
    ),
    ("all_signed_out", "Every user was signed out."),
    ("confirmed", "Thank you. For the next 10 minutes you will not be asked again."),
    ("created", "Created."),
    ("saved", "Changes saved."),
    ("deleted", "Deleted."),
    ("removed", "Removed."),
    ("mfa_reset", "The user's second factors were removed, and the user was signed out."),
    ("unlocked", "The user can try again at once."),
    ("disabled", "The user is disabled and signed out."),
    ("enabled", "The user can sign in again."),
    ("signed_out", "Signed out."),
    ("invited", "The invitation is on its way."),
    ("rotated", "New tokens are signed with the new key."),
    ("tested", "The test mail was taken. Its entry below has the answer."),
    ("queued", "The delivery is queued. Reload to see how it went."),
    ("revoked", "Revoked."),
    ("mailed", "The mail is on its way. The mail log shows what becomes of it."),
    ("factor_removed", "The factor was removed, and the user was told by mail."),
    ("password_set", "The password is set, and the user was signed out."),
    ("restored", "The default is in use again."),
    ("copied", "The test environment now has the live settings and mail templates."),
    ("texted", "The test message was taken. Its entry below has the answer."),
    ("forgotten", "The device will be asked for a second factor again."),
];

#[derive(Clone, Default)]
pub struct Shell {
    /// The dashboard's path, below the public URL's.
    pub base: String,
    /// This page's path, for marking the navigation.
    pub path: String,
    pub form: Form,
    /// The address of whoever is signed in.
    pub operator: String,
    pub is_owner: bool,
    pub form_token: String,
    pub app: Option<AppFrame>,
}

#[derive(Clone)]
pub struct AppFrame {
    pub name: String,
    pub path: String,
    pub can_edit: bool,
    pub is_test: bool,
}

impl Shell {
    pub fn confirmation(&self) -> Option<&'static str> {
        CONFIRMATIONS.iter().find(|(key, _)| self.form.get("done") == *key).map(|(_, text)| *text)
    }

    pub fn can_edit(&self) -> bool {
        self.app.as_ref().is_some_and(|app| app.can_edit)
    }

    pub fn is_test(&self) -> bool {
        self.app.as_ref().is_some_and(|app| app.is_test)
    }

    pub fn app_path(&self) -> &str {
        self.app.as_ref().map_or(&self.base, |app| &app.path)
    }

    /// One of the pages that operators share with every application's users.
    pub fn hosted(&self, page: Page) -> String {
        format!("{}{}", self.base, page.operators_path())
    }

    /// Whether this page is `section` of the application, or of the dashboard outside one.
    pub fn is_in(&self, section: &str) -> bool {
        let rest = self.path.strip_prefix(self.app_path()).unwrap_or_default();
        if section.is_empty() { rest.is_empty() } else { rest.starts_with(section) }
    }

    pub fn show(&self, page: &impl Template) -> auth::Result<Response> {
        let status =
            if self.form.problem().is_some() { StatusCode::BAD_REQUEST } else { StatusCode::OK };
        Ok(http::html(status, POLICY, page.render().map_err(Error::internal)?))
    }

    /// Back to this page, with a confirmation.
    pub fn done(&self, key: &str) -> Response {
        http::redirect(&format!("{}?done={key}", self.path))
    }
}

#[derive(Template)]
#[template(path = "problem.html")]
struct Problem<'a> {
    shell: &'a Shell,
    title: &'a str,
    message: &'a str,
}

pub fn problem(base: &str, status: StatusCode, message: &str) -> Response {
    let shell = Shell { base: base.to_owned(), ..Shell::default() };
    let title = status.canonical_reason().unwrap_or_default();
    http::html(
        status,
        POLICY,
        Problem { shell: &shell, title, message }.render().unwrap_or_default(),
    )
}

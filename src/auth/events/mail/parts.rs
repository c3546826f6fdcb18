//! What a mail holds, and our own layout of it.

use askama::Template;

use super::wording::Letter;
use crate::{
    auth::{
        Error, Result, Tenant, User,
        instance::{brand::Color, text::one_line},
    },
    language::Voice,
};

/// Of a mail, or of a template for one.
#[derive(Clone)]
pub struct Parts {
    pub subject: String,
    pub html: String,
    pub text: String,
}

#[derive(Template)]
#[template(path = "auth/events/mail/letter.html")]
struct HtmlPart<'a> {
    letter: &'a Letter,
    voice: &'a Voice,
    greeting: &'a str,
    color: Color,
    logo_url: Option<String>,
}

#[derive(Template)]
#[template(path = "auth/events/mail/letter.txt")]
struct TextPart<'a> {
    letter: &'a Letter,
    voice: &'a Voice,
    greeting: &'a str,
}

impl Parts {
    pub(super) fn built_in(
        tenant: &Tenant,
        voice: &Voice,
        letter: &Letter,
        greeting: &str,
        logo_url: Option<String>,
    ) -> Result<Self> {
        let html = HtmlPart { letter, voice, greeting, color: tenant.settings().color(), logo_url };
        Ok(Self {
            subject: letter.subject.clone(),
            html: html.render().map_err(Error::internal)?,
            text: TextPart { letter, voice, greeting }.render().map_err(Error::internal)?,
        })
    }
}

/// What a mail may say of the person that it goes to.
#[derive(Default)]
pub(super) struct Reader {
    pub email: String,
    pub name: Option<String>,
    pub given_name: Option<String>,
    pub family_name: Option<String>,
}

impl Reader {
    /// Anyone can register any address, and must not get to write to it by choosing a name.
    pub fn new(to: &str, user: Option<&User>) -> Self {
        let owner = user.filter(|user| user.email_verified && user.email.as_deref() == Some(to));
        let told = |field: fn(&User) -> &Option<String>| field(owner?).as_deref().map(one_line);
        Self {
            email: to.to_owned(),
            name: told(|user| &user.name),
            given_name: told(|user| &user.given_name),
            family_name: told(|user| &user.family_name),
        }
    }

    pub fn greeting(&self, voice: &Voice) -> String {
        match &self.name {
            Some(name) => voice.say_text("mail-hello-name", name),
            None => voice.say("mail-hello"),
        }
    }
}

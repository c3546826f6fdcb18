//! The two forms of whatever is proven by a code: where to send it, and the code.

use askama::Template;

use super::{Page, link::Link, visit::Visit};
use crate::auth::sign_in::code::Contact;

#[derive(Template)]
#[template(path = "hosted/templates/phone.html")]
pub struct PhoneForm<'a> {
    pub v: &'a Visit,
    pub title: &'a str,
    /// The number is the user's, and is not chosen here.
    pub is_fixed: bool,
    pub can_remove: bool,
    pub back: (Link, &'a str),
}

#[derive(Template)]
#[template(path = "hosted/templates/code.html")]
pub struct CodeForm<'a> {
    pub v: &'a Visit,
    pub contact: &'a Contact,
    pub back: Link,
}

impl CodeForm<'_> {
    fn is_by_mail(&self) -> bool {
        matches!(self.contact, Contact::Email(_))
    }

    /// Before a sign-in, the page must not say whether anything was sent.
    fn lead(&self) -> String {
        let key = if self.v.page == Page::SignInCode { "code-lead-unsure" } else { "code-lead" };
        self.v.voice.say_text(key, self.contact.as_str())
    }
}

impl Visit {
    /// Whether this step may make an account, and so must name the terms.
    pub fn may_sign_up(&self) -> bool {
        !self.page.needs_session() && self.tenant.settings().registration_enabled
    }
}

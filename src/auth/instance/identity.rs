//! Canonical forms of what people type to name an account.

use email_address::{EmailAddress, Options};
use idna::uts46::{AsciiDenyList, DnsLength, Hyphens, Uts46};
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use super::text::{optional_text, required_text};
use crate::auth::{Error, Result};

const MAX_EMAIL_BYTES: usize = 254;
const MAX_USERNAME_LENGTH: usize = 128;

/// An address in the one form that is stored, compared and mailed to.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Email(String);

impl Email {
    pub fn parse(field: &str, typed: &str) -> Result<Self> {
        Self::canonical(typed).ok_or_else(|| Error::invalid(field, "is not a valid email address"))
    }

    fn canonical(typed: &str) -> Option<Self> {
        if typed.len() > 4 * MAX_EMAIL_BYTES {
            return None;
        }
        let folded = fold(typed);
        let (local, domain) = folded.rsplit_once('@')?;
        let domain = domain.strip_suffix('.').unwrap_or(domain).as_bytes();
        // Names such as ab--cd.com exist, though the strictest reading reserves them.
        let ascii_domain = Uts46::new()
            .to_ascii(domain, AsciiDenyList::STD3, Hyphens::CheckFirstLast, DnsLength::Verify)
            .ok()?;
        let on_the_wire = format!("{local}@{ascii_domain}");
        let plain = Options::default().without_display_text().without_domain_literal();
        // A quoted local part would be a second spelling of the same mailbox.
        let is_odd = |c: char| c == '"' || c.is_whitespace() || c.is_control();
        let is_valid = on_the_wire.len() <= MAX_EMAIL_BYTES
            && !local.contains(is_odd)
            && EmailAddress::parse_with_options(&on_the_wire, plain).is_ok();
        is_valid.then(|| Self(format!("{local}@{}", idna::domain_to_unicode(&ascii_domain).0)))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// Of an address in canonical form.
pub fn domain_of(email: &str) -> &str {
    email.rsplit_once('@').map_or("", |(_, domain)| domain)
}

impl From<Email> for String {
    fn from(email: Email) -> Self {
        email.0
    }
}

#[derive(Clone, Debug)]
pub struct Username {
    pub spelling: String,
    pub key: String,
}

impl Username {
    pub fn parse(typed: &str) -> Result<Self> {
        let spelling = required_text("username", typed, MAX_USERNAME_LENGTH)?;
        let key = fold(&spelling);
        if key.is_empty()
            || key.len() > 8 * MAX_USERNAME_LENGTH
            || spelling.contains(char::is_control)
        {
            return Err(Error::invalid("username", "must be printable text"));
        }
        Ok(Self { spelling, key })
    }
}

/// How a person names their account at sign-in.
pub enum Login {
    Email(Email),
    Username(Username),
    /// Names only an account that has no address.
    SoleName(Username),
}

impl Login {
    /// The ways to read a field that takes an address or a username, the address first.
    pub fn either(typed: &str) -> Vec<Self> {
        let email = Email::canonical(typed).map(Self::Email);
        email.into_iter().chain(Username::parse(typed).ok().map(Self::Username)).collect()
    }

    /// Like [`Self::either`], but for a form that anyone may send. A user could otherwise take a
    /// stranger's address as their username, and learn by signing in whether it has an account.
    pub fn either_in_public(typed: &str) -> Vec<Self> {
        let Some(email) = Email::canonical(typed) else {
            return Self::either(typed);
        };
        let name = Username::parse(typed).ok().map(Self::SoleName);
        [Self::Email(email)].into_iter().chain(name).collect()
    }

    /// For a directory, which has its own idea of which spellings are the same.
    pub(in crate::auth) fn text(&self) -> &str {
        match self {
            Self::Email(email) => email.as_str(),
            Self::Username(name) | Self::SoleName(name) => &name.spelling,
        }
    }

    /// The same for every spelling.
    pub(in crate::auth) fn canonical(&self) -> String {
        match self {
            Self::Email(email) => format!("email {}", email.as_str()),
            Self::Username(name) | Self::SoleName(name) => format!("username {}", name.key),
        }
    }
}

pub(in crate::auth) fn is_invisible(c: &char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// Removes differences of case, width, composition, outer spaces and invisible pasted characters.
pub(in crate::auth) fn fold(text: &str) -> String {
    let visible = text.nfkc().filter(|c| !is_invisible(c));
    visible.flat_map(char::to_lowercase).nfkc().collect::<String>().trim().to_owned()
}

/// What to look for in the stored keys; `None` for a blank search.
pub(in crate::auth) fn search_key(typed: &str) -> Result<Option<String>> {
    Ok(optional_text("q", Some(typed), MAX_EMAIL_BYTES)?
        .map(|text| fold(&text))
        .filter(|key| !key.is_empty()))
}

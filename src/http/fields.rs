//! What a page's form or URL has sent.

use poem::{Request, http::Method};
use uuid::Uuid;

use super::{body, form_fields};
use crate::{
    auth::{self, Refusal},
    crypto::{Secret, constant_time_eq},
};

#[derive(Clone, Default)]
pub struct Fields {
    sent: Vec<(String, String)>,
    pub is_posted: bool,
}

impl FromIterator<(String, String)> for Fields {
    fn from_iter<I: IntoIterator<Item = (String, String)>>(sent: I) -> Self {
        Self { sent: sent.into_iter().collect(), is_posted: false }
    }
}

impl Fields {
    /// The body of a POST, and then those of `in_query` that the URL has. No other is taken from
    /// it, so that a link cannot plant values in a form.
    pub fn of(request: &Request, in_query: &[&str]) -> Self {
        let is_posted = request.method() == Method::POST;
        let posted = form_fields(if is_posted { body(request) } else { &[] });
        let query = form_fields(request.uri().query().unwrap_or_default().as_bytes());
        let sent = posted.chain(query.filter(|(name, _)| in_query.contains(&name.as_str())));
        Self { sent: sent.collect(), is_posted }
    }

    /// All of a POST's body, or else all of the query.
    pub fn whole(request: &Request) -> Self {
        let is_posted = request.method() == Method::POST;
        let query = request.uri().query().unwrap_or_default().as_bytes();
        Self {
            sent: form_fields(if is_posted { body(request) } else { query }).collect(),
            is_posted,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &(String, String)> {
        self.sent.iter()
    }

    /// Empty when it was not sent.
    pub fn get(&self, name: &str) -> &str {
        self.all(name).next().unwrap_or_default()
    }

    pub fn all<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a str> {
        self.iter().filter(move |(field, _)| field == name).map(|(_, value)| value.as_str())
    }

    pub fn filled(&self, name: &str) -> Option<String> {
        Some(self.get(name)).filter(|text| !text.trim().is_empty()).map(str::to_owned)
    }

    /// Of a list that is typed, or ticked.
    pub fn words(&self, name: &str) -> Vec<String> {
        self.all(name).flat_map(str::split_whitespace).map(str::to_owned).collect()
    }

    pub fn secret(&self, name: &str) -> Secret {
        self.get(name).into()
    }

    /// Anything else is an id that nothing has.
    pub fn id(&self, name: &str) -> Uuid {
        self.get(name).parse().unwrap_or_default()
    }

    pub fn has(&self, name: &str, value: &str) -> bool {
        self.all(name).any(|sent| sent == value)
    }

    /// Never anything for a GET, which must change nothing.
    pub fn action(&self) -> Option<&str> {
        self.is_posted.then(|| self.get("action"))
    }

    /// A POST must carry the token of the session that it acts in.
    pub fn check_form_token(&self, expected: &str) -> auth::Result<()> {
        if self.is_posted
            && !constant_time_eq(self.get("form_token").as_bytes(), expected.as_bytes())
        {
            return Err(Refusal::FormOfAnotherSession.into());
        }
        Ok(())
    }

    pub fn add(&mut self, name: &str, value: impl Into<String>) {
        self.sent.push((name.to_owned(), value.into()));
    }
}

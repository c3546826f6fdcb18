//! What was typed into a form, and what was wrong with it.

use std::ops::{Deref, DerefMut};

use poem::{Request, http::Method};
use uuid::Uuid;

use crate::{
    auth::{self, Error},
    http::Fields,
    store::PageRequest,
};

const PAGE_SIZE: u64 = 50;
/// What narrows a list, and so goes along to its next page.
const FILTERS: [&str; 8] = ["q", "type", "from", "to", "user_id", "status", "factor", "verified"];
const OTHERS_IN_QUERY: [&str; 6] = ["cursor", "done", "color", "scheme", "locale", "format"];

/// Before the name of a hidden field that holds what another showed when the page was opened.
const SHOWN: &str = "was.";

#[derive(Clone, Default)]
pub struct Form {
    /// The body of a POST, or else the query.
    fields: Fields,
    /// The message, and the field that it is about.
    problem: Option<(String, String)>,
}

impl Deref for Form {
    type Target = Fields;

    fn deref(&self) -> &Fields {
        &self.fields
    }
}

impl DerefMut for Form {
    fn deref_mut(&mut self) -> &mut Fields {
        &mut self.fields
    }
}

impl Form {
    pub fn of(request: &Request) -> Self {
        let all = [FILTERS.as_slice(), &OTHERS_IN_QUERY].concat();
        let in_query = if request.method() == Method::POST { &[] } else { all.as_slice() };
        Self { fields: Fields::of(request, in_query), problem: None }
    }

    pub fn lines(&self, name: &str) -> String {
        self.all(name).collect::<Vec<_>>().join("\n")
    }

    pub fn grace_seconds(&self) -> auth::Result<u32> {
        let seconds = self.get("grace_seconds").parse();
        seconds.map_err(|_| Error::invalid("grace_seconds", "must be a number"))
    }

    /// Fills a field with a stored value, and has the page send that value back too. Saving can then
    /// leave alone what the person left alone, which someone else may have changed meanwhile.
    pub fn prefill(&mut self, name: &str, value: &str) {
        self.add(name, value);
        self.add(&format!("{SHOWN}{name}"), value);
    }

    pub fn prefill_all(&mut self, name: &str, values: &[String]) {
        if values.is_empty() {
            self.prefill(name, "");
        }
        for value in values {
            self.prefill(name, value);
        }
    }

    /// The hidden fields that `prefill` made.
    pub fn remembered(&self) -> impl Iterator<Item = &(String, String)> {
        self.fields.iter().filter(|(name, _)| name.starts_with(SHOWN))
    }

    /// Whether a field differs from what the page showed, or nothing is known of that.
    pub fn has_changed(&self, name: &str) -> bool {
        let shown = format!("{SHOWN}{name}");
        let lines = |name| {
            let mut lines: Vec<_> = self.all(name).flat_map(str::lines).map(str::trim).collect();
            lines.retain(|line| !line.is_empty());
            lines.sort_unstable();
            lines
        };
        self.all(&shown).next().is_none() || lines(name) != lines(&shown)
    }

    pub fn is_filtered(&self) -> bool {
        FILTERS.iter().any(|name| self.filled(name).is_some())
    }

    /// A checkbox, if it was changed.
    pub fn changed_flag(&self, name: &str) -> Option<bool> {
        self.has_changed(name).then(|| self.has(name, "on"))
    }

    pub fn page(&self) -> PageRequest {
        PageRequest { limit: PAGE_SIZE, cursor: self.get("cursor").parse().ok() }
    }

    /// The query string of the next page, with the same search.
    pub fn link_to(&self, cursor: &Uuid) -> String {
        let kept = self.fields.iter().filter(|(name, _)| FILTERS.contains(&name.as_str()));
        let mut query = url::form_urlencoded::Serializer::new(String::new());
        format!("?{}", query.extend_pairs(kept).append_pair("cursor", &cursor.to_string()).finish())
    }

    /// Keeps a refusal for the page to show. A fault of ours is handed back.
    pub fn reject(&mut self, error: Error) -> auth::Result<()> {
        let field = match &error {
            Error::Database(_) | Error::Internal(_) | Error::Busy | Error::SessionEnded => {
                return Err(error);
            }
            Error::Invalid { field, .. } => field.split(['.', '[']).next().unwrap_or_default(),
            Error::WeakPassword { .. } => "password",
            Error::EmailTaken => "email",
            Error::UsernameTaken => "username",
            Error::PhoneTaken => "phone_number",
            _ => "",
        };
        let message = match &error {
            Error::Invalid { problem, .. } => format!("The {} {problem}.", in_words(field)),
            other => format!("{other}."),
        };
        self.problem = Some((message, field.to_owned()));
        Ok(())
    }

    pub fn problem(&self) -> Option<&str> {
        self.problem.as_ref().map(|(message, _)| message.as_str())
    }

    pub fn problem_with(&self, name: &str) -> Option<&str> {
        self.problem
            .as_ref()
            .filter(|(_, field)| field == name)
            .map(|(message, _)| message.as_str())
    }
}

fn in_words(field: &str) -> String {
    let spelt = |word| match word {
        "uri" => "URI",
        "uris" => "URIs",
        "url" => "URL",
        "dn" => "DN",
        "html" => "HTML",
        "sid" => "SID",
        "sms" => "SMS",
        other => other,
    };
    field.split('_').map(spelt).collect::<Vec<_>>().join(" ")
}

pub fn unknown_action() -> Error {
    Error::invalid("action", "is not one that this page has")
}

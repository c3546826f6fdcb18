//! The parameters of a request, read as RFC 6749 says: an empty one is absent, a repeated one is
//! an error, and one that nobody asks for is ignored.

use super::{Code, Outcome};

const MAX_BYTES: usize = 8192;

/// It has no `Debug`, since it holds secrets.
pub struct Parameters(Vec<(String, String)>);

impl FromIterator<(String, String)> for Parameters {
    fn from_iter<I: IntoIterator<Item = (String, String)>>(sent: I) -> Self {
        Self(sent.into_iter().filter(|(_, value)| !value.is_empty()).collect())
    }
}

impl Parameters {
    pub fn all<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter(move |(sent, _)| sent == name).map(|(_, value)| value.as_str())
    }

    pub fn get(&self, name: &str) -> Outcome<Option<&str>> {
        self.at_most(name, MAX_BYTES)
    }

    pub fn at_most(&self, name: &str, max_bytes: usize) -> Outcome<Option<&str>> {
        let mut values = self.all(name);
        let problem = match (values.next(), values.next()) {
            (Some(_), Some(_)) => "is sent more than once".to_owned(),
            (Some(value), None) if value.len() > max_bytes => {
                format!("is longer than {max_bytes} bytes")
            }
            (Some(value), None) if value.contains('\0') => "holds the NUL character".to_owned(),
            (value, _) => return Ok(value),
        };
        Err(Code::InvalidRequest.because(format!("{name} {problem}")))
    }

    pub fn required(&self, name: &str) -> Outcome<&str> {
        self.get(name)?.ok_or_else(|| Code::InvalidRequest.because(format!("{name} is missing")))
    }

    /// Of a list with spaces between its entries.
    pub fn words(&self, name: &str) -> Outcome<Vec<&str>> {
        Ok(self.get(name)?.unwrap_or_default().split_ascii_whitespace().collect())
    }
}

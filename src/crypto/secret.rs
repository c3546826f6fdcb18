use std::fmt;

use secrecy::{ExposeSecret, SecretString};
use serde::{Deserialize, Deserializer};

/// Text that must not reach a log: it has no `Display` or `Serialize`, and is wiped when dropped.
#[derive(Clone)]
pub struct Secret(SecretString);

impl Secret {
    pub fn expose(&self) -> &str {
        self.0.expose_secret()
    }

    /// The code as we compare it: people add spaces and dashes, and keyboards change case and width.
    pub fn as_typed_code(&self) -> Self {
        use unicode_normalization::UnicodeNormalization;
        let is_separator = |c: &char| {
            c.is_whitespace()
                || matches!(c, '-' | '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{200b}'..='\u{200f}')
        };
        let kept = self.expose().nfkc().filter(|c| !is_separator(c));
        kept.flat_map(char::to_lowercase).collect::<String>().into()
    }

    /// Whether this, as it was typed, is the code `digits`.
    pub fn is_code(&self, digits: &str) -> bool {
        super::constant_time_eq(self.as_typed_code().expose().as_bytes(), digits.as_bytes())
    }
}

impl From<String> for Secret {
    fn from(text: String) -> Self {
        Self(text.into())
    }
}

impl From<&str> for Secret {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[secret]")
    }
}

impl<'de> Deserialize<'de> for Secret {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(Self::from)
    }
}

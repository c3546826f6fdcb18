//! The one form of a phone number, however it is typed or pasted.

use phonenumber::{Mode, Type, country::Id, metadata::DATABASE};
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use super::identity::is_invisible;
use crate::auth::{Error, Result};

const MAX_TYPED_BYTES: usize = 200;
/// The zeros of Arabic, Persian, Devanagari, Bengali and Thai digits.
const ZEROS: [char; 5] = ['\u{660}', '\u{6f0}', '\u{966}', '\u{9e6}', '\u{e50}'];

/// In E.164.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PhoneNumber(String);

impl PhoneNumber {
    /// `home` is the country of a number that names none.
    pub(in crate::auth) fn parse(typed: &str, home: Option<Id>) -> Result<Self> {
        let invalid = |problem| Error::invalid("phone_number", problem);
        let not_a_number = || invalid("is not a valid phone number");
        let dialled = dialled(typed).ok_or_else(not_a_number)?;
        let home = match (dialled.starts_with('+'), home) {
            (true, _) => None,
            (false, None) => return Err(invalid("must start with + and its country code")),
            (false, home) => home,
        };
        let number = phonenumber::parse(home, &dialled).ok().filter(|number| number.is_valid());
        Ok(Self(number.ok_or_else(not_a_number)?.format().mode(Mode::E164).to_string()))
    }

    /// For a number that was checked when it was stored, by rules that may have changed since.
    pub(in crate::auth) fn stored(number: &str) -> Self {
        Self(number.to_owned())
    }

    /// The same for one from an export, of which only the form can be demanded.
    pub(in crate::auth) fn exported(number: &str) -> Result<Self> {
        let is_e164 = number.strip_prefix('+').is_some_and(|digits| {
            (7..=15).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_digit())
        });
        if is_e164 { Ok(Self::stored(number)) } else { Self::parse(number, None) }
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// `None` for a kind of number that takes no SMS, or whose owner earns from it.
    pub(super) fn mobile_country(&self) -> Option<Id> {
        let number = phonenumber::parse(None, &self.0).ok()?;
        let kind = number.number_type(&DATABASE);
        let is_mobile = matches!(kind, Type::Mobile | Type::FixedLineOrMobile | Type::Voip);
        number.country().id().filter(|_| is_mobile)
    }
}

impl From<PhoneNumber> for String {
    fn from(number: PhoneNumber) -> Self {
        number.0
    }
}

fn ascii_digit(c: char) -> Option<char> {
    let mut zeros = ZEROS.into_iter().chain(['0']);
    zeros.find_map(|zero| char::from_digit(u32::from(c).checked_sub(zero.into())?, 10))
}

/// Only the digits, after a plus if there is one. Letters and extensions are refused.
pub(in crate::auth) fn dialled(typed: &str) -> Option<String> {
    if typed.len() > MAX_TYPED_BYTES {
        return None;
    }
    let is_layout = |c: &char| {
        c.is_whitespace()
            || is_invisible(c)
            || matches!(
                c,
                '(' | ')' | '.' | '/' | '-' | '\u{2010}'
                    ..='\u{2015}' | '\u{2212}' | '\u{30fc}' | '\u{61c}'
            )
    };
    let bare: String = typed.nfkc().filter(|c| !is_layout(c)).collect();
    let bare = bare.strip_prefix("tel:").unwrap_or(&bare);
    let after_plus = bare.strip_prefix('+');
    let digits: String =
        after_plus.unwrap_or(bare).chars().map(ascii_digit).collect::<Option<_>>()?;
    Some(match (after_plus, digits.strip_prefix("00")) {
        (Some(_), _) => format!("+{digits}"),
        (None, Some(abroad)) => format!("+{abroad}"),
        (None, None) => digits,
    })
}

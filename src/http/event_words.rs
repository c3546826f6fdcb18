//! Audit events in words, for the dashboard and for spreadsheets.

use serde_json::{Map, Value};

use crate::{
    auth::events::audit::{Entry, Event},
    method::{Factor, Method, Methods},
};

/// Ids that mean nothing to a reader.
const UNSAID: [&str; 4] = ["id", "session_id", "webhook_id", "device_id"];

fn method(method: Method) -> &'static str {
    match method {
        Method::Password => "a password",
        Method::MailedPassword => "a password from a reset",
        Method::MagicLink => "a mailed link",
        Method::EmailOtp | Method::EmailCode => "a mailed code",
        Method::PhoneOtp | Method::SmsCode => "a code by SMS",
        Method::Anonymous => "no credential",
        Method::Impersonation => "an impersonation",
        Method::OutsideIdentity => "an outside identity",
        Method::Totp => "an authenticator app",
        Method::Passkey
        | Method::VerifiedPasskey
        | Method::SyncedPasskey
        | Method::VerifiedSyncedPasskey => "a passkey",
        Method::BackupCode => "a backup code",
        Method::RememberedDevice => "a remembered device",
        Method::CommandLine => "the command line",
    }
}

/// Such as "a password and a passkey".
pub fn methods(proven: &Methods) -> String {
    let mut words: Vec<_> = proven.iter().map(method).collect();
    words.dedup();
    words.join(" and ")
}

pub fn factor(factor: Factor) -> &'static str {
    match factor {
        Factor::Totp => "Authenticator app",
        Factor::Email => "Mailed codes",
        Factor::Passkey => "Passkey",
        Factor::Sms => "Codes by SMS",
    }
}

pub struct Told {
    pub title: String,
    /// What the title leaves out.
    pub details: String,
}

/// A title that says more than the event's own, of the details that it takes.
fn sentence(event: Event, details: &mut Map<String, Value>) -> Option<String> {
    fn take<T: serde::de::DeserializeOwned>(
        details: &mut Map<String, Value>,
        name: &str,
    ) -> Option<T> {
        let value = serde_json::from_value(details.get(name)?.clone()).ok()?;
        details.shift_remove(name);
        Some(value)
    }
    Some(match event {
        Event::Login => format!("Signed in with {}", methods(&take(details, "methods")?)),
        Event::SteppedUp => {
            format!("Confirmed a session with {}", method(take(details, "method")?))
        }
        Event::MfaFailed => format!("Failed with {}", method(take(details, "method")?)),
        Event::LockedOut => {
            format!("Locked after too many failures with {}", method(take(details, "method")?))
        }
        Event::MfaEnabled => format!("{} added", factor(take(details, "method")?)),
        Event::MfaDisabled if details.contains_key("reset") => {
            format!("Second factors reset: {}", methods(&take(details, "reset")?))
        }
        Event::MfaDisabled => format!("{} removed", factor(take(details, "method")?)),
        Event::LoginFailed => {
            let reason = take::<String>(details, "reason")?.replace('_', " ");
            match take(details, "method") {
                Some(tried) => format!("Sign-in with {} failed: {reason}", method(tried)),
                None => format!("Sign-in failed: {reason}"),
            }
        }
        Event::SessionRevoked | Event::Logout => {
            let reason = take::<String>(details, "reason")?.replace('_', " ");
            let is_plain = matches!(reason.as_str(), "logout" | "revoked");
            if is_plain { event.title().to_owned() } else { format!("{}: {reason}", event.title()) }
        }
        _ => return None,
    })
}

pub fn tell(entry: &Entry) -> Told {
    let mut details = serde_json::from_str(&entry.details).unwrap_or_default();
    let title = match Event::named(&entry.kind) {
        Some(event) => sentence(event, &mut details).unwrap_or_else(|| event.title().to_owned()),
        None => entry.kind.clone(),
    };
    Told { title, details: on_one_line(&details.into()) }
}

fn on_one_line(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(on_one_line).collect::<Vec<_>>().join(", "),
        Value::Object(members) => {
            let shown = members
                .iter()
                .filter(|(name, value)| !value.is_null() && !UNSAID.contains(&name.as_str()));
            let shown = shown.map(|(name, value)| format!("{name}: {}", on_one_line(value)));
            shown.collect::<Vec<_>>().join(" · ")
        }
        other => other.to_string(),
    }
}

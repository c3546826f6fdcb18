pub mod authenticator;
pub mod browser;
pub mod client;
pub mod contract;
pub mod database;
pub mod dns;
pub mod flows;
pub mod independent;
pub mod operators;
pub mod process;
pub mod receiver;
pub mod sms;
pub mod smtp;
pub mod world;

pub use chrono::TimeDelta;
pub use client::{Client, Reply};
pub use flows::{Account, PASSWORD};
pub use serde_json::{Value, json};
pub use world::{App, World};

/// The longest a test waits for something that should happen at once.
pub const PATIENCE: std::time::Duration = std::time::Duration::from_secs(60);

pub fn text(value: &Value) -> String {
    value.as_str().unwrap_or_else(|| panic!("{value} is not a string")).to_owned()
}

pub fn texts(value: &Value) -> Vec<String> {
    value.as_array().unwrap_or_else(|| panic!("{value} is not an array")).iter().map(text).collect()
}

pub fn merged(mut base: Value, more: Value) -> Value {
    base.as_object_mut()
        .unwrap()
        .extend(serde_json::from_value::<serde_json::Map<_, _>>(more).unwrap());
    base
}

/// The `field` of each object in a list.
pub fn column(list: &Value, field: &str) -> Vec<Value> {
    list.as_array().unwrap().iter().map(|item| item[field].clone()).collect()
}

/// Runs `count` requests at the same moment.
pub async fn in_parallel<F>(count: usize, request: impl FnMut(usize) -> F) -> Vec<Reply>
where
    F: Future<Output = Reply>,
{
    futures_util::future::join_all((0..count).map(request)).await
}

pub fn count_status(replies: &[Reply], status: u16) -> usize {
    replies.iter().filter(|reply| reply.status == status).count()
}

/// JSON of under 32 kB, in which each level would start the parser's count of nesting anew.
pub fn deeply_nested() -> String {
    (0..40).fold("0".to_owned(), |inner, _| {
        let escaped = inner.replace('\\', r"\u005c").replace('"', r"\u0022");
        format!(
            r#"{}{{"$serde_json::private::RawValue":"{escaped}"}}{}"#,
            "[".repeat(120),
            "]".repeat(120)
        )
    })
}

/// Another code of six digits.
pub fn unlike(code: &str) -> &'static str {
    if code == "000000" { "000001" } else { "000000" }
}

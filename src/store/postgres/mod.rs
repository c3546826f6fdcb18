//! PostgreSQL, through tokio-postgres. sea-orm writes the SQL and the migrations.
//!
//! sea-orm's own driver waits without end on a connection that went silent, drops parameters of a
//! URL that it does not know, and trusts public authorities beside the one that a URL names.

mod cancel;
mod connection;
mod conninfo;
mod migration;
mod password_file;
mod pool;
mod pooler;
mod security;
mod target;

pub(super) use migration::{inspect, migrate};
pub use pool::Capacity;
pub(super) use pool::{Pool, Transaction};
pub use target::Target;

/// For the errors whose words give no hint of the fix.
const ADVICE: [(&str, &str); 6] = [
    ("statement pooling", "set the pooler's pool_mode to transaction or session"),
    ("unsupported startup parameter", "behind a pooler, set options with ALTER ROLE … SET"),
    ("no schema has been selected", "create the schema that search_path names"),
    ("permission denied for schema", "make the role the owner of the database or the schema"),
    (
        "UnknownIssuer",
        "put the certificate that signed the server's, even an intermediate, in sslrootcert",
    ),
    ("NotValidForName", "use the host that the server's certificate names"),
];

/// The driver's own message says only which step failed.
fn cause_of(error: &tokio_postgres::Error) -> String {
    let cause = match (error.as_db_error(), std::error::Error::source(error)) {
        (Some(refusal), _) => refusal.message().to_owned(),
        (None, Some(cause)) => cause.to_string(),
        (None, None) => error.to_string(),
    };
    match ADVICE.iter().find(|(words, _)| cause.contains(words)) {
        Some((_, advice)) => format!("{cause} ({advice})"),
        None => cause,
    }
}

impl From<tokio_postgres::Error> for super::Error {
    fn from(error: tokio_postgres::Error) -> Self {
        match error.as_db_error() {
            Some(refusal)
                if *refusal.code() == tokio_postgres::error::SqlState::UNIQUE_VIOLATION =>
            {
                Self::Duplicate { index: refusal.constraint().unwrap_or_default().to_owned() }
            }
            _ => Self::Failed(cause_of(&error)),
        }
    }
}

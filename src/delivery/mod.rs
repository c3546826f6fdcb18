//! Hands queued messages to the outside world, with retries.

mod mail;
mod mail_transport;
mod mail_worker;

pub use mail::Mail;
pub use mail_transport::{MailTransport, SmtpUrlError};
pub use mail_worker::MailWorker;

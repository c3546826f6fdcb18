//! Mail: what a message is, where it goes, and the SMTP that takes it there.

mod channel;
mod message;
mod relay;
mod server;
mod smtp;
mod transport;

pub(super) use channel::MailChannel;
pub use channel::retry_now;
pub use message::Mail;
pub use server::{OwnServer, Security, SmtpServer};
pub use transport::MailTransport;
pub(super) use transport::write_file;

use super::failure::hide;
pub use super::{failure::Failure, turns::Priority};

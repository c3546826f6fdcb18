//! Webhooks, as the Standard Webhooks specification has them.

mod channel;
mod signing;

pub(super) use channel::WebhookChannel;
pub use channel::{Lapse, TurnOff};
pub use signing::new_secret;

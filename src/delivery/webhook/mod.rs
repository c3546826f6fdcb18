//! Webhooks, as the Standard Webhooks specification has them.

mod channel;
mod signing;

pub(super) use channel::WebhookChannel;
pub use channel::{Lapse, TurnOff};
pub(super) use signing::signed_with;
pub use signing::{for_receiver, new_secret};

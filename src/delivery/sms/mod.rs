//! Text messages: what one is, and the gateways that take it.

mod channel;
mod sender;

pub(super) use channel::SmsChannel;
pub use sender::{Sender, TWILIO_URL};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::crypto::{CryptoError, DataKey};

const PURPOSE: &str = "queued sms";

#[derive(Serialize, Deserialize)]
pub struct Text {
    pub words: String,
    /// A message without one, such as a test, is tried only once.
    pub code: Option<String>,
}

impl Text {
    pub fn seal(&self, key: &DataKey, id: Uuid) -> Result<Vec<u8>, CryptoError> {
        key.seal_json(PURPOSE, id.as_bytes(), self)
    }

    fn open(key: &DataKey, id: Uuid, sealed: &[u8]) -> Result<Self, CryptoError> {
        key.open_json(PURPOSE, id.as_bytes(), sealed)
    }
}

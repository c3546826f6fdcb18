//! A mail as the outbox stores it.

use lettre::{
    Address, Message,
    address::Envelope,
    message::{
        Mailbox, MultiPart,
        header::{HeaderName, HeaderValue},
    },
};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::{Failure, Priority, hide};
use crate::{
    clock::Timestamp,
    crypto::{CryptoError, DataKey},
    delivery::tidy,
    store::entities::queued_mail,
};

const PURPOSE: &str = "queued mail";

#[derive(Serialize, Deserialize)]
pub struct Mail {
    pub from_name: String,
    /// The server's sender when unset.
    pub from: Option<String>,
    pub to: String,
    pub subject: String,
    pub text: String,
    pub html: String,
    pub date: Timestamp,
    /// The code, or the token of the link.
    #[serde(default)]
    pub secret: Option<String>,
    /// Someone is waiting for the answer, so it is tried only once.
    #[serde(default)]
    pub is_test: bool,
}

/// A mail as it goes over the wire.
pub(super) struct Parcel {
    pub sender: Address,
    pub recipient: Address,
    pub bytes: Vec<u8>,
}

impl Mail {
    pub fn into_row(
        self,
        key: &DataKey,
        application_id: Uuid,
        id: Uuid,
        priority: Priority,
        expires_at: Timestamp,
    ) -> Result<queued_mail::Model, CryptoError> {
        let sealed_message = key.seal_json(PURPOSE, id.as_bytes(), &self)?;
        Ok(queued_mail::Model {
            application_id,
            id,
            sealed_message,
            attempts: 0,
            next_attempt_at: self.date,
            expires_at,
            priority: priority as i64,
        })
    }

    pub(super) fn from_row(key: &DataKey, row: &queued_mail::Model) -> Result<Self, CryptoError> {
        key.open_json(PURPOSE, row.id.as_bytes(), &row.sealed_message)
    }

    /// The Message-ID comes from the row, so a mail sent twice after a crash shows only once.
    pub(super) fn pack(&self, id: Uuid, sender: &str) -> Result<Parcel, Failure> {
        let sender = wire_address(sender)?;
        let recipient = wire_address(&self.to)?;
        let envelope = Envelope::new(Some(sender.clone()), vec![recipient.clone()]);
        let message = Message::builder()
            .envelope(envelope.map_err(Failure::for_good)?)
            .message_id(Some(format!("<{id}@{}>", sender.domain())))
            .from(Mailbox::new(Some(self.from_name.clone()), sender.clone()))
            .to(Mailbox::new(None, recipient.clone()))
            .subject(&self.subject)
            .date(self.date.to_datetime().into())
            .raw_header(HeaderValue::new(
                HeaderName::new_from_ascii_str("Auto-Submitted"),
                "auto-generated".into(),
            ))
            .multipart(MultiPart::alternative_plain_html(self.text.clone(), self.html.clone()));
        Ok(Parcel { sender, recipient, bytes: message.map_err(Failure::for_good)?.formatted() })
    }

    /// A filter may quote what it dislikes, whole or cut short, and viewers read its answer.
    pub(super) fn without_secret(&self, answer: &str) -> String {
        tidy(&hide(answer, self.secret.as_deref().unwrap_or_default()))
    }
}

/// With the domain in ASCII, which every mail server takes.
fn wire_address(address: &str) -> Result<Address, Failure> {
    let unusable = || Failure::for_good("an address cannot be used in SMTP");
    let (local, domain) = address.rsplit_once('@').ok_or_else(unusable)?;
    Address::new(local, idna::domain_to_ascii(domain).map_err(|_| unusable())?)
        .map_err(|_| unusable())
}

//! A mail as the outbox stores it.

use lettre::{
    Address, Message,
    message::{
        Mailbox, MultiPart,
        header::{HeaderName, HeaderValue},
    },
};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::{
    clock::Timestamp,
    crypto::{CryptoError, DataKey},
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
}

impl Mail {
    pub fn into_row(
        self,
        key: &DataKey,
        application_id: Uuid,
        id: Uuid,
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
        })
    }

    pub(super) fn from_row(key: &DataKey, row: &queued_mail::Model) -> Result<Self, CryptoError> {
        key.open_json(PURPOSE, row.id.as_bytes(), &row.sealed_message)
    }

    /// The Message-ID comes from the row, so a mail sent twice after a crash shows only once.
    pub(super) fn into_message(
        self,
        id: Uuid,
        default_sender: &Address,
    ) -> Result<Message, String> {
        let sender = self
            .from
            .as_deref()
            .map(wire_address)
            .transpose()?
            .unwrap_or_else(|| default_sender.clone());
        let recipient = wire_address(&self.to)?;
        let envelope =
            lettre::address::Envelope::new(Some(sender.clone()), vec![recipient.clone()]);
        Message::builder()
            .envelope(envelope.map_err(|error| error.to_string())?)
            .message_id(Some(format!("<{id}@{}>", sender.domain())))
            .from(Mailbox::new(Some(self.from_name), sender))
            .to(Mailbox::new(None, recipient))
            .subject(self.subject)
            .date(self.date.to_datetime().into())
            .raw_header(HeaderValue::new(
                HeaderName::new_from_ascii_str("Auto-Submitted"),
                "auto-generated".into(),
            ))
            .multipart(MultiPart::alternative_plain_html(self.text, self.html))
            .map_err(|error| error.to_string())
    }
}

/// With the domain in ASCII, which every mail server takes.
fn wire_address(address: &str) -> Result<Address, String> {
    let unusable = || "an address cannot be used in SMTP".to_owned();
    let (local, domain) = address.rsplit_once('@').ok_or_else(unusable)?;
    Address::new(local, idna::domain_to_ascii(domain).map_err(|_| unusable())?)
        .map_err(|_| unusable())
}

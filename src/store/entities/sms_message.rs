//! A text message: waiting at first, and then an entry of the log.

use sea_orm::entity::prelude::*;

use super::mail_entry::State;
use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "sms_messages")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    pub user_id: Option<Uuid>,
    pub recipient: String,
    pub kind: String,
    /// The name of a state, as the mail log has them.
    pub state: String,
    /// This and `next_attempt_at` are unset once it is finished.
    pub sealed_text: Option<Vec<u8>>,
    pub attempts: i64,
    pub answer: Option<String>,
    pub next_attempt_at: Option<Timestamp>,
    pub expires_at: Timestamp,
    pub created_at: Timestamp,
}

tenant_entity!();

impl Model {
    pub fn state(&self) -> State {
        State::named(&self.state).unwrap_or(State::Pending)
    }
}

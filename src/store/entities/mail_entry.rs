//! What became of one mail. It has the id of the queued mail, and none of its content.

use sea_orm::entity::prelude::*;

use crate::clock::Timestamp;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "mail_log")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub application_id: Uuid,
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: Uuid,
    pub user_id: Option<Uuid>,
    pub recipient: String,
    pub kind: String,
    /// The name of a [`State`].
    pub state: String,
    pub attempts: i64,
    pub answer: Option<String>,
    pub last_attempt_at: Option<Timestamp>,
    pub created_at: Timestamp,
}

tenant_entity!();

/// `sent` means that the mail server took it. `failed` is a refusal that is not tried again.
/// `expired` means that no attempt succeeded while its link or code was good.
#[derive(Clone, Copy, Debug, PartialEq, Eq, poem_openapi::Enum)]
#[oai(rename = "MailState", rename_all = "snake_case")]
pub enum State {
    Pending,
    Sent,
    Failed,
    Expired,
}

impl State {
    pub const ALL: [Self; 4] = [Self::Pending, Self::Sent, Self::Failed, Self::Expired];

    pub fn name(self) -> &'static str {
        match self {
            Self::Pending => "pending",
            Self::Sent => "sent",
            Self::Failed => "failed",
            Self::Expired => "expired",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|state| state.name() == name)
    }
}

impl Model {
    pub fn state(&self) -> State {
        State::named(&self.state).unwrap_or(State::Pending)
    }
}

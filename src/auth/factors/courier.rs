//! The factors whose code is sent when it is needed.

use uuid::Uuid;

use super::{
    email_code,
    proof::{self, Occasion},
    sms_code,
};
use crate::{
    auth::{Result, Tenant, User, instance::tenant::Tx, users},
    method::{Answer, Factor},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Courier {
    Mail,
    Sms,
}

impl Courier {
    pub fn of(answer: Answer) -> Option<Self> {
        match answer {
            Answer::Factor(Factor::Email) => Some(Self::Mail),
            Answer::Factor(Factor::Sms) => Some(Self::Sms),
            Answer::Factor(Factor::Totp | Factor::Passkey) | Answer::BackupCode => None,
        }
    }

    pub fn factor(self) -> Factor {
        match self {
            Self::Mail => Factor::Email,
            Self::Sms => Factor::Sms,
        }
    }

    /// Sends a new code to a locked user, and commits.
    pub(in crate::auth) async fn send(self, tx: Tx<'_>, user: &User) -> Result<()> {
        match self {
            Self::Mail => email_code::send(tx, user).await,
            Self::Sms => sms_code::send(tx, user).await,
        }
    }

    /// For use as a proof.
    pub async fn send_to_user(self, tenant: &Tenant, user_id: Uuid) -> Result<()> {
        let tx = tenant.begin().await?;
        let user = users::lock(&tx, user_id).await?;
        proof::ensure_usable(tenant, &user, self.factor(), Occasion::Backend)?;
        self.send(tx, &user).await
    }
}

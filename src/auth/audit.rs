//! The audit log. An event is written in the same transaction as its cause.

use serde_json::Value;
use uuid::Uuid;

use super::{Actor, Result, tenant::Tx};
use crate::store::entities::event;

macro_rules! event_kinds {
    ($($kind:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Event {
            $($kind,)*
        }

        impl Event {
            pub const ALL: &[Self] = &[$(Self::$kind,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$kind => $name,)*
                }
            }
        }
    };
}

event_kinds! {
    UserCreated = "user.created",
    UserUpdated = "user.updated",
    UserDisabled = "user.disabled",
    UserEnabled = "user.enabled",
    UserDeleted = "user.deleted",
    Login = "user.login",
    LoginFailed = "user.login_failed",
    MfaFailed = "user.mfa_failed",
    LockedOut = "user.locked_out",
    Unlocked = "user.unlocked",
    SteppedUp = "user.stepped_up",
    Logout = "user.logout",
    SessionRevoked = "user.session_revoked",
    TokenCreated = "user.token_created",
    PasswordChanged = "user.password_changed",
    PasswordResetRequested = "user.password_reset_requested",
    EmailVerified = "user.email_verified",
    EmailChanged = "user.email_changed",
    MfaEnabled = "user.mfa_enabled",
    MfaDisabled = "user.mfa_disabled",
    BackupCodeUsed = "user.backup_code_used",
    BackupCodesRegenerated = "user.backup_codes_regenerated",
    DeviceForgotten = "user.device_forgotten",
}

impl Actor {
    fn label(&self) -> String {
        match self {
            Self::User => "user",
            Self::Application => "application",
            Self::CommandLine => "command_line",
        }
        .to_owned()
    }
}

impl Tx<'_> {
    /// `details` is a JSON object that holds no secret and nothing typed into a failed attempt.
    pub async fn record(
        &self,
        event: Event,
        user_id: impl Into<Option<Uuid>>,
        details: Value,
    ) -> Result<()> {
        let client = &self.tenant.client;
        let row = event::Model {
            application_id: self.application_id(),
            id: self.tenant.new_id(),
            kind: event.name().to_owned(),
            user_id: user_id.into(),
            actor: self.tenant.actor.label(),
            ip_address: client.address_text(),
            user_agent: client.user_agent.clone(),
            details: details.to_string(),
            created_at: self.now,
        };
        Ok(self.insert(row).await?)
    }
}

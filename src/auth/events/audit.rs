//! The audit log. An event is written in the same transaction as its cause.

use sea_orm::{ColumnTrait, Condition, EntityTrait, QueryFilter};
use serde_json::Value;
use uuid::Uuid;

use super::webhooks;
use crate::{
    auth::{Actor, Client, Error, Result, Tenant, User, instance::tenant::Tx},
    clock::{Clock, Timestamp},
    store::{
        Page, PageRequest,
        entities::event::{Column, Entity, Model},
    },
};

pub type Entry = Model;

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
    EmailChangeRequested = "user.email_change_requested",
    EmailChanged = "user.email_changed",
    MfaEnabled = "user.mfa_enabled",
    MfaDisabled = "user.mfa_disabled",
    BackupCodeUsed = "user.backup_code_used",
    BackupCodesRegenerated = "user.backup_codes_regenerated",
    DeviceForgotten = "user.device_forgotten",
    DataDownloaded = "user.data_downloaded",
    Authorized = "user.authorized",
    GrantRevoked = "user.grant_revoked",
    IdentityLinked = "user.identity_linked",
    IdentityUnlinked = "user.identity_unlinked",
    OrganizationSwitched = "user.organization_switched",
    ApplicationCreated = "application.created",
    ApplicationUpdated = "application.updated",
    ApplicationDeleted = "application.deleted",
    SecretRotated = "application.secret_rotated",
    SigningKeyRotated = "application.signing_key_rotated",
    AllSignedOut = "application.sessions_revoked",
    ImportStarted = "application.import_started",
    ImportFinished = "application.import_finished",
    Exported = "application.exported",
    SmtpServerSet = "application.smtp_server_set",
    SmtpServerRemoved = "application.smtp_server_removed",
    LogoSet = "application.logo_set",
    LogoRemoved = "application.logo_removed",
    MailTested = "application.mail_tested",
    MemberAdded = "member.added",
    MemberUpdated = "member.updated",
    MemberRemoved = "member.removed",
    WebhookCreated = "webhook.created",
    WebhookUpdated = "webhook.updated",
    WebhookDeleted = "webhook.deleted",
    WebhookDisabled = "webhook.disabled",
    WebhookSecretRotated = "webhook.secret_rotated",
    WebhookTested = "webhook.tested",
    DeliveryRetried = "webhook.delivery_retried",
    ClientCreated = "client.created",
    ClientUpdated = "client.updated",
    ClientDeleted = "client.deleted",
    ClientSecretRotated = "client.secret_rotated",
    ResourceCreated = "resource.created",
    ResourceUpdated = "resource.updated",
    ResourceDeleted = "resource.deleted",
    ConnectionCreated = "connection.created",
    ConnectionUpdated = "connection.updated",
    ConnectionDeleted = "connection.deleted",
    RoleCreated = "role.created",
    RoleUpdated = "role.updated",
    RoleDeleted = "role.deleted",
    OrganizationCreated = "organization.created",
    OrganizationUpdated = "organization.updated",
    OrganizationDeleted = "organization.deleted",
    MembershipAdded = "organization.member_added",
    MembershipUpdated = "organization.member_updated",
    MembershipRemoved = "organization.member_removed",
    InvitationCreated = "organization.invitation_created",
    InvitationAccepted = "organization.invitation_accepted",
    InvitationDeclined = "organization.invitation_declined",
    InvitationRevoked = "organization.invitation_revoked",
    DomainAdded = "organization.domain_added",
    DomainUpdated = "organization.domain_updated",
    DomainVerified = "organization.domain_verified",
    DomainRemoved = "organization.domain_removed",
    ScimTokenCreated = "organization.scim_token_created",
    ScimTokenRevoked = "organization.scim_token_revoked",
    ScimUserCreated = "organization.scim_user_created",
    ScimUserUpdated = "organization.scim_user_updated",
    ScimUserDeleted = "organization.scim_user_deleted",
    ScimGroupCreated = "organization.scim_group_created",
    ScimGroupUpdated = "organization.scim_group_updated",
    ScimGroupDeleted = "organization.scim_group_deleted",
}

impl Event {
    /// An application has no webhook yet when it is created, and none left when it is deleted.
    pub fn for_webhooks() -> impl Iterator<Item = &'static Self> {
        Self::ALL
            .iter()
            .filter(|event| !matches!(event, Self::ApplicationCreated | Self::ApplicationDeleted))
    }
}

/// Before an operator's address, in an entry's `actor`.
const OPERATOR: &str = "operator:";

impl Entry {
    /// Whether the request came from the user's side, and not from an operator or a backend.
    pub(in crate::auth) fn is_from_side_of(&self, tenant: &Tenant, user: &User) -> bool {
        let is_user = |email| tenant.is_operators_home() && email == user.account_name();
        self.actor == Actor::User.label() || self.actor.strip_prefix(OPERATOR).is_some_and(is_user)
    }
}

impl Actor {
    fn label(&self) -> String {
        match self {
            Self::User => "user".to_owned(),
            Self::Client => "client".to_owned(),
            Self::OrganizationAdmin => "organization_admin".to_owned(),
            Self::Scim => "scim".to_owned(),
            Self::Application => "application".to_owned(),
            Self::Operator { email, .. } => format!("{OPERATOR}{email}"),
            Self::CommandLine => "command_line".to_owned(),
            Self::Server => "server".to_owned(),
        }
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
        let Tenant { instance, actor, client, .. } = self.tenant;
        let row = entry(&instance.clock, actor, client, event, user_id.into(), &details);
        self.count_event(event.name());
        webhooks::announce(self, &row, &details).await?;
        Ok(self.insert(row).await?)
    }
}

/// The transaction that inserts it fills in the application.
pub(in crate::auth) fn entry(
    clock: &Clock,
    actor: &Actor,
    client: &Client,
    event: Event,
    user_id: Option<Uuid>,
    details: &Value,
) -> Entry {
    Model {
        application_id: Uuid::nil(),
        id: clock.new_id(),
        kind: event.name().to_owned(),
        user_id,
        actor: actor.label(),
        ip_address: client.address_text(),
        user_agent: client.user_agent.clone(),
        details: details.to_string(),
        created_at: clock.now(),
    }
}

#[derive(Default)]
pub struct Filter {
    pub user_id: Option<Uuid>,
    pub kind: Option<String>,
    pub since: Option<Timestamp>,
    pub until: Option<Timestamp>,
}

/// Newest first.
pub async fn list(tenant: &Tenant, filter: Filter, page: PageRequest) -> Result<Page<Entry>> {
    let kind = filter.kind.filter(|kind| !kind.is_empty());
    if kind.as_ref().is_some_and(|kind| Event::ALL.iter().all(|known| known.name() != kind)) {
        return Err(Error::invalid("type", "is not a type of event"));
    }
    let condition = Condition::all()
        .add_option(filter.user_id.map(|id| Column::UserId.eq(id)))
        .add_option(kind.map(|kind| Column::Kind.eq(kind)))
        .add_option(filter.since.map(|time| Column::Id.gte(time.first_id())))
        .add_option(filter.until.map(|time| Column::Id.lt(time.first_id())));
    Ok(tenant.read().page(Entity::find().filter(condition), Column::Id, page).await?)
}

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
    ($($kind:ident = $name:literal $title:literal,)*) => {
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

            /// For people.
            pub fn title(self) -> &'static str {
                match self { $(Self::$kind => $title,)* }
            }
        }
    };
}

event_kinds! {
    UserCreated = "user.created" "Account created",
    UserUpdated = "user.updated" "Account changed",
    UserDisabled = "user.disabled" "Account disabled",
    UserEnabled = "user.enabled" "Account enabled",
    UserDeleted = "user.deleted" "Account deleted",
    Login = "user.login" "Signed in",
    LoginFailed = "user.login_failed" "Sign-in failed",
    MfaFailed = "user.mfa_failed" "Second factor failed",
    LockedOut = "user.locked_out" "Locked after too many failures",
    Unlocked = "user.unlocked" "Unlocked",
    SteppedUp = "user.stepped_up" "Confirmed a session",
    Logout = "user.logout" "Signed out",
    SessionRevoked = "user.session_revoked" "Session ended",
    TokenCreated = "user.token_created" "API token created",
    PasswordChanged = "user.password_changed" "Password changed",
    PasswordResetRequested = "user.password_reset_requested" "Password reset link sent",
    EmailVerified = "user.email_verified" "Address verified",
    EmailChangeRequested = "user.email_change_requested" "Change of address requested",
    EmailChanged = "user.email_changed" "Address changed",
    MfaEnabled = "user.mfa_enabled" "Second factor added",
    MfaDisabled = "user.mfa_disabled" "Second factor removed",
    BackupCodeUsed = "user.backup_code_used" "Backup code used",
    BackupCodesRegenerated = "user.backup_codes_regenerated" "Backup codes replaced",
    DeviceForgotten = "user.device_forgotten" "Remembered device forgotten",
    DataDownloaded = "user.data_downloaded" "Downloaded their data",
    Authorized = "user.authorized" "Signed in to a client or site",
    GrantRevoked = "user.grant_revoked" "Client disconnected",
    IdentityLinked = "user.identity_linked" "Outside identity linked",
    IdentityUnlinked = "user.identity_unlinked" "Outside identity unlinked",
    OrganizationSwitched = "user.organization_switched" "Switched organization",
    PhoneChanged = "user.phone_changed" "Phone number changed",
    Converted = "user.converted" "Anonymous user converted",
    Invited = "user.invited" "Invitation sent",
    VerificationSent = "user.verification_sent" "Verification link sent",
    Impersonated = "user.impersonated" "Impersonated",
    ApplicationCreated = "application.created" "Application created",
    ApplicationUpdated = "application.updated" "Settings changed",
    ApplicationDeleted = "application.deleted" "Application deleted",
    SecretRotated = "application.secret_rotated" "Secret key replaced",
    SigningKeyRotated = "application.signing_key_rotated" "Signing key rotated",
    AllSignedOut = "application.sessions_revoked" "Every user signed out",
    ImportStarted = "application.import_started" "Import started",
    ImportFinished = "application.import_finished" "Import finished",
    Exported = "application.exported" "Application exported",
    SmtpServerSet = "application.smtp_server_set" "SMTP server set",
    SmtpServerRemoved = "application.smtp_server_removed" "SMTP server removed",
    LogoSet = "application.logo_set" "Logo set",
    LogoRemoved = "application.logo_removed" "Logo removed",
    MailTested = "application.mail_tested" "Test mail sent",
    MailTemplateSet = "application.mail_template_set" "Mail template saved",
    MailTemplateRemoved = "application.mail_template_removed" "Default mail restored",
    SmsSenderSet = "application.sms_sender_set" "SMS sender set",
    SmsSenderRemoved = "application.sms_sender_removed" "SMS sender removed",
    SmsTested = "application.sms_tested" "Test SMS sent",
    TestEnvironmentCreated = "application.test_environment_created" "Test environment created",
    TestEnvironmentDeleted = "application.test_environment_deleted" "Test environment deleted",
    MemberAdded = "member.added" "Operator added",
    MemberUpdated = "member.updated" "Role of an operator changed",
    MemberRemoved = "member.removed" "Operator removed",
    WebhookCreated = "webhook.created" "Webhook created",
    WebhookUpdated = "webhook.updated" "Webhook changed",
    WebhookDeleted = "webhook.deleted" "Webhook deleted",
    WebhookDisabled = "webhook.disabled" "Webhook turned off",
    WebhookSecretRotated = "webhook.secret_rotated" "Webhook secret replaced",
    WebhookTested = "webhook.tested" "Webhook tested",
    DeliveryRetried = "webhook.delivery_retried" "Webhook delivery sent again",
    ClientCreated = "client.created" "Client created",
    ClientUpdated = "client.updated" "Client changed",
    ClientDeleted = "client.deleted" "Client deleted",
    ClientSecretRotated = "client.secret_rotated" "Client secret replaced",
    ResourceCreated = "resource.created" "Resource created",
    ResourceUpdated = "resource.updated" "Resource changed",
    ResourceDeleted = "resource.deleted" "Resource deleted",
    ConnectionCreated = "connection.created" "Connection created",
    ConnectionUpdated = "connection.updated" "Connection changed",
    ConnectionDeleted = "connection.deleted" "Connection deleted",
    RoleCreated = "role.created" "Role created",
    RoleUpdated = "role.updated" "Role changed",
    RoleDeleted = "role.deleted" "Role deleted",
    OrganizationCreated = "organization.created" "Organization created",
    OrganizationUpdated = "organization.updated" "Organization changed",
    OrganizationDeleted = "organization.deleted" "Organization deleted",
    MembershipAdded = "organization.member_added" "Joined an organization",
    MembershipUpdated = "organization.member_updated" "Roles in an organization changed",
    MembershipRemoved = "organization.member_removed" "Left an organization",
    InvitationCreated = "organization.invitation_created" "Invited to an organization",
    InvitationAccepted = "organization.invitation_accepted" "Invitation accepted",
    InvitationDeclined = "organization.invitation_declined" "Invitation declined",
    InvitationRevoked = "organization.invitation_revoked" "Invitation revoked",
    DomainAdded = "organization.domain_added" "Domain added",
    DomainUpdated = "organization.domain_updated" "Domain changed",
    DomainVerified = "organization.domain_verified" "Domain verified",
    DomainRemoved = "organization.domain_removed" "Domain removed",
    ScimTokenCreated = "organization.scim_token_created" "SCIM token created",
    ScimTokenRevoked = "organization.scim_token_revoked" "SCIM token revoked",
    ScimUserCreated = "organization.scim_user_created" "SCIM user created",
    ScimUserUpdated = "organization.scim_user_updated" "SCIM user changed",
    ScimUserDeleted = "organization.scim_user_deleted" "SCIM user deleted",
    ScimGroupCreated = "organization.scim_group_created" "SCIM group created",
    ScimGroupUpdated = "organization.scim_group_updated" "SCIM group changed",
    ScimGroupDeleted = "organization.scim_group_deleted" "SCIM group deleted",
}

impl Event {
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|event| event.name() == name)
    }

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
    pub(in crate::auth) fn label(&self) -> String {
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

#[derive(Clone, Default)]
pub struct Filter {
    pub user_id: Option<Uuid>,
    pub kind: Option<String>,
    pub since: Option<Timestamp>,
    pub until: Option<Timestamp>,
}

/// Newest first.
pub async fn list(tenant: &Tenant, filter: Filter, page: PageRequest) -> Result<Page<Entry>> {
    let kind = filter.kind.filter(|kind| !kind.is_empty());
    if kind.as_ref().is_some_and(|kind| Event::named(kind).is_none()) {
        return Err(Error::invalid("type", "is not a type of event"));
    }
    let condition = Condition::all()
        .add_option(filter.user_id.map(|id| Column::UserId.eq(id)))
        .add_option(kind.map(|kind| Column::Kind.eq(kind)))
        .add_option(filter.since.map(|time| Column::Id.gte(time.first_id())))
        .add_option(filter.until.map(|time| Column::Id.lt(time.first_id())));
    Ok(tenant.read().page(Entity::find().filter(condition), Column::Id, page).await?)
}

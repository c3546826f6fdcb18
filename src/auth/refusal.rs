//! Why a rule or a setting forbids something. Codes are stable; sentences may change.

use crate::method::Method;

macro_rules! refusals {
    ($($variant:ident = $code:literal $sentence:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
        pub enum Refusal {
            $(#[error($sentence)] $variant,)*
        }

        impl Refusal {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn code(self) -> &'static str {
                match self {
                    $(Self::$variant => $code,)*
                }
            }
        }
    };
}

refusals! {
    PasswordLoginOff = "password_login_off" "Password sign-in is turned off by this application's password_login_enabled",
    RegistrationOff = "registration_off" "Registration is turned off by this application's registration_enabled",
    MagicLinksOff = "magic_links_off" "Magic links are turned off by this application's magic_link_enabled",

    EmailOtpOff = "email_otp_off" "Sign-in by mailed code is turned off by this application's email_otp_enabled",
    PhoneLoginOff = "phone_login_off" "Sign-in by SMS is turned off by this application's phone_login_enabled",
    PhonesOff = "phones_off" "This application uses no phone numbers: phone_login_enabled is off, and sms is not in mfa_methods",
    AnonymousOff = "anonymous_off" "Anonymous users are turned off by this application's anonymous_enabled",
    ImpersonationOff = "impersonation_off" "Impersonation is turned off by this application's impersonation_enabled",
    NoSmsSender = "no_sms_sender" "This application has no SMS sender",
    CountryNotListed = "country_not_listed" "The number's country is not in this application's sms_countries",
    NumberNotMobile = "number_not_mobile" "No SMS is sent to a premium, shared-cost, toll-free or fixed-line number",
    SamePhone = "same_phone" "After a sign-in by SMS, a code to the same phone is no second factor; use another, or a backup code",
    SmsLocksOut = "sms_locks_out" "Codes by SMS cannot be the only factor of a user who signs in by phone alone, or through a compatible API",
    PhoneStillNeeded = "phone_still_needed" "The user signs in with this number or gets second-factor codes at it; first add another way",
    PasswordNeedsName = "password_needs_name" "A password needs an address or a username to sign in with; add one first",
    ByAnonymousUser = "by_anonymous_user" "An anonymous user cannot do this; convert the account first",
    NotAnonymous = "not_anonymous" "Only an anonymous user can be converted",
    ByImpersonator = "by_impersonator" "An impersonation can only read",
    TestEnvironmentExists = "test_environment_exists" "This application has a test environment already",
    InTestEnvironment = "in_test_environment" "A test environment has no operators and no test environment of its own; use the live application's",
    NoTestEnvironment = "no_test_environment" "Only a test environment captures messages; use its keys",
    ByApiToken = "by_api_token" "An API token cannot do this; sign in",
    BackendOnly = "backend_only" "Only the application's backend can act for a user without their token",
    AnotherUsersToken = "another_users_token" "The access token belongs to another user",
    FactorAddedElsewhere = "factor_added_elsewhere" "The user has a second factor by now; sign in again with it",
    StepUpWithFactor = "step_up_with_factor" "This user has a second factor; step up with that",
    SameMailbox = "same_mailbox" "After a magic link, an outside identity or a password reset by mail, a mailed code is no second factor; use another, or a backup code",

    LastFactor = "last_factor" "This application requires MFA, so the last factor cannot be removed",
    RemovalLocksOut = "removal_locks_out" "Without this factor the user could not sign in again; first add another, or have them choose a password while signed in",
    MailedCodesLockOut = "mailed_codes_lock_out" "Mailed codes cannot be the only factor of a user who signs in by mail alone",
    ResetLocksOut = "reset_locks_out" "After a reset by mail, mailed codes are no second factor, and this account has no other and no backup code; ask an administrator to set the password",
    LastCodeKept = "last_code_kept" "The last backup code is needed for the first sign-in with the password from the reset",
    NothingCanAnswer = "nothing_can_answer" "None of this account's second factors can follow this way of signing in; sign in another way, or ask an administrator to reset them",
    UnlinkLocksOut = "unlink_locks_out" "Without this identity the user could not sign in again; first set a password, or link another",

    PasswordInDirectory = "password_in_directory" "This user's password is kept by a directory, and can be changed only there",
    KeptByDirectory = "kept_by_directory" "Only an admin can unlink a user from a directory",
    DirectoryNeedsOwner = "directory_needs_owner" "A directory is shown passwords, so only an owner of this instance can turn it on or change where it is; save it turned off, and ask one",
    AlreadyLinked = "already_linked" "The user has another identity at this connection, or in another directory; unlink that first",
    NotAdmitted = "not_admitted" "This connection does not admit that account: it is blocked, or of another domain or tenant",

    OrganizationCreationOff = "organization_creation_off" "This application's organization_creation does not let users make organizations",
    OrganizationAdminsOnly = "organization_admins_only" "This needs an admin or an owner of the organization",
    OrganizationOwnersOnly = "organization_owners_only" "This needs an owner of the organization",
    ApplicationOnly = "application_only" "Only the application's backend or an operator can set this",
    RoleAboveOwn = "role_above_own" "A role in the request, or in the group_roles that it would control, is above the caller's own or is not one that organizations may give",
    LastOwner = "last_owner" "An organization's last owner must stay; first make another member an owner, or delete the organization",
    AlreadyMember = "already_member" "The user is a member of this organization already",
    InvitedAnother = "invited_another" "The invitation is for another address than this user's",
    MailboxNotProven = "mailbox_not_proven" "The user's address is not verified; send the token from the invitation's mail",
    InviterLostRights = "inviter_lost_rights" "Whoever sent the invitation can no longer give its roles; ask for a new one",
    DomainNotProven = "domain_not_proven" "The domain's TXT record was not found; it can take a while to be seen",
    DomainTaken = "domain_taken" "Another organization has proven this domain",
    AddressKeptByOrganization = "address_kept_by_organization" "The user's organization makes its own connection mandatory, so only it can change this address",
    BuiltInRole = "built_in_role" "The roles owner, admin and member cannot be deleted, and organizations can always give them",

    TooManyRoles = "too_many_roles" "An application can have 200 roles; delete one first",
    TooManyMemberships = "too_many_memberships" "A user can be in 100 organizations, and make one only while they own fewer than 10",
    TooManyInvitations = "too_many_invitations" "An organization can have 1,000 open invitations; revoke one first",
    TooManyDomains = "too_many_domains" "An organization can have 20 domains; remove one first",
    TooManyScimTokens = "too_many_scim_tokens" "An organization can have 5 SCIM tokens; revoke one first",
    TooManyGroups = "too_many_groups" "An organization can have 5,000 groups; delete one first",
    TooManyConnections = "too_many_connections" "An application can have 50 connections; delete one first",
    TooManyTokens = "too_many_tokens" "A user can have 50 tokens; revoke one first",
    TooManyWebhooks = "too_many_webhooks" "An application can have 10 webhooks; delete one first",
    TooManyClients = "too_many_clients" "An application's admins can make 500 clients; delete one first",
    TooManyResources = "too_many_resources" "An application can have 100 resources; delete one first",
    SelfRegistered = "self_registered" "A client that registered itself cannot be changed, only deleted",
    TakesNoSecret = "takes_no_secret" "A public client has no secret, nor has one with keys",
    TooManySigningKeys = "too_many_signing_keys" "20 signing keys are published already; wait until the oldest has expired",

    AdminsOnly = "admins_only" "A viewer cannot do this; it needs an admin of the application",
    OwnersOnly = "owners_only" "Only an owner of this instance can do this",
    OwnAccount = "own_account" "An owner cannot remove or demote their own account",
    SecretAlreadyReplaced = "secret_already_replaced" "The secret was already replaced since this page was shown, so nothing was changed",
    FormOfAnotherSession = "form_of_another_session" "This form belongs to another session; go back, reload the page and try again",
}

impl Refusal {
    /// For a second factor that shows nothing beyond the first step.
    pub fn of_repeating(method: Method) -> Self {
        if method == Method::SmsCode { Self::SamePhone } else { Self::SameMailbox }
    }
}

/// What is wrong with the credentials of an application or an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadCredential {
    #[error("X-Application-Key is missing")]
    MissingKey,
    #[error("X-Application-Key is not the key of any application")]
    UnknownKey,
    #[error("X-Application-Secret is missing")]
    MissingSecret,
    #[error("X-Application-Secret is not this application's secret")]
    WrongSecret,
    #[error("The header Authorization: Bearer <operator token> is missing")]
    MissingOperatorToken,
    #[error("The operator token is unknown or revoked")]
    UnknownOperatorToken,
}

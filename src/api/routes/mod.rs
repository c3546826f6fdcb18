//! One module per resource.
//!
//! A handler's comment is its summary and description in the contract. Its last paragraph,
//! "Errors: …", lists the codes that it adds to those of its credentials and input.

mod account;
mod anonymous;
mod application;
mod applications;
mod clients;
mod code_sign_in;
mod connections;
mod devices;
mod email_codes;
mod events;
mod health;
mod identities;
mod logo;
mod mail;
mod mail_links;
mod mail_templates;
mod members;
mod mfa;
mod operators;
mod organizations;
mod outside_sign_in;
mod own_phone;
mod passkeys;
mod password_strength;
mod proof;
mod resources;
mod roles;
mod sessions;
mod sign_in;
mod sms;
mod sms_codes;
mod support;
mod test_environment;
mod transfer;
mod users;
mod webhooks;

use poem_openapi::{OpenApi, OpenApiService, Tags};

#[derive(Tags)]
enum Tag {
    /// Registering and signing in with a password.
    #[oai(rename = "Sign-in")]
    SignIn,
    /// Signing in and up with a code by mail or SMS.
    #[oai(rename = "Code sign-in")]
    CodeSignIn,
    /// Users who have no credential yet.
    #[oai(rename = "Anonymous users")]
    AnonymousUsers,
    /// Signing in through Google, GitHub and other providers.
    #[oai(rename = "Outside sign-in")]
    OutsideSignIn,
    /// Refreshing, checking and ending sessions.
    Sessions,
    /// What a signed-in user does to their own account.
    Account,
    /// Who a user is at outside providers and in directories.
    Identities,
    /// Password reset, address verification and magic links.
    #[oai(rename = "Mailed links")]
    MailedLinks,
    /// Authenticator apps, backup codes and step-up.
    #[oai(rename = "MFA")]
    Mfa,
    /// Mailed codes as a second factor.
    #[oai(rename = "Mailed codes")]
    MailedCodes,
    /// Codes by SMS as a second factor.
    #[oai(rename = "SMS codes")]
    SmsCodes,
    /// Passkeys and security keys, as a second factor or in place of a password.
    Passkeys,
    /// Devices that skip the second factor.
    Devices,
    /// An application's own settings and public keys.
    Application,
    /// Managing an application's users.
    Users,
    /// What happened in an application.
    #[oai(rename = "Audit log")]
    AuditLog,
    /// What became of each mail, and an application's own SMTP server.
    Mail,
    /// An application's own wording of its mail.
    #[oai(rename = "Mail templates")]
    MailTemplates,
    /// The gateway for text messages, and what became of each.
    #[oai(rename = "SMS")]
    Sms,
    /// Telling other services of events.
    Webhooks,
    /// Software that uses the application as its OpenID Connect or OAuth provider.
    Clients,
    /// The APIs that clients can get access tokens for.
    Resources,
    /// The outside providers and directories that users can sign in through.
    Connections,
    /// The roles that users hold, directly or in an organization.
    Roles,
    /// Organizations, as the application manages them.
    Organizations,
    /// What a signed-in user does in their own organizations.
    #[oai(rename = "Own organizations")]
    OwnOrganizations,
    /// Managing applications, their keys and their members.
    Applications,
    /// A twin of an application whose mail and text messages are captured.
    #[oai(rename = "Test environment")]
    TestEnvironment,
    /// The people who run this instance.
    Operators,
    /// Probes for load balancers and supervisors.
    Health,
}

pub fn service() -> OpenApiService<impl OpenApi, ()> {
    let authentication = (
        sign_in::Routes,
        sessions::Routes,
        account::Routes,
        mail_links::Routes,
        code_sign_in::Routes,
        anonymous::Routes,
        own_phone::Routes,
        password_strength::Routes,
    );
    let outside = (outside_sign_in::Routes, identities::Routes, connections::Routes);
    let factors =
        (mfa::Routes, email_codes::Routes, sms_codes::Routes, passkeys::Routes, devices::Routes);
    let management = (
        application::Routes,
        logo::Routes,
        users::Routes,
        events::Routes,
        mail::Routes,
        mail_templates::Routes,
        sms::Routes,
        support::Routes,
        webhooks::Routes,
        clients::Routes,
        resources::Routes,
    );
    let instance = (
        applications::Routes,
        members::Routes,
        test_environment::Routes,
        transfer::Routes,
        operators::Routes,
        health::Routes,
    );
    OpenApiService::new(
        (
            authentication,
            factors,
            management,
            outside,
            (roles::Routes, organizations::routes()),
            instance,
        ),
        "Keyward",
        env!("CARGO_PKG_VERSION"),
    )
}

//! Every page: where it is, who may open it, and what answers it.

use futures_util::{FutureExt, future::BoxFuture};

use super::{
    Shown,
    account::{activity, backup_codes, confirm, factors, identities, phone, profile, security},
    assets,
    entry::{code, invitation, links, outside, passwords, second_factor, sign_in, sign_up},
    organizations,
    provider::{arrival, onward},
    site::Place,
    visit::Visit,
};
use crate::auth::oauth::paths;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Audience {
    /// Mail leads here, even if the application has no hosted pages.
    Reader,
    /// An OAuth client or an outside provider sends people here from its own site, with parameters of its own.
    Sent,
    Guest,
    /// Its forms carry the session's token.
    SignedIn,
}

macro_rules! pages {
    ($($name:ident: $users:expr, $operators:expr, $audience:ident, $handler:path;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Page {
            $($name,)*
        }

        impl Page {
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            fn declaration(self) -> (&'static str, &'static str, Audience) {
                match self {
                    $(Self::$name => ($users, $operators, Audience::$audience),)*
                }
            }

            pub(super) fn answer(self, visit: &mut Visit) -> BoxFuture<'_, Shown> {
                match self {
                    $(Self::$name => $handler(visit).boxed(),)*
                }
            }
        }
    };
}

const SAME: &str = "=";
const NONE: &str = "";

// The path for an application's users, and the one for operators.
pages! {
    Home: "/", NONE, Guest, sign_in::home;
    Logo: "/logo.png", NONE, Reader, assets::logo;
    Setup: NONE, "/setup", Guest, sign_up::first_operator;
    SignIn: "/sign-in", "/login", Guest, sign_in::page;
    SecondFactor: "/sign-in/second-factor", SAME, Guest, second_factor::page;
    NewPassword: "/sign-in/new-password", SAME, Guest, passwords::forced_change;
    MagicLink: "/sign-in/link", NONE, Guest, links::magic_link;
    Phone: "/sign-in/phone", NONE, Guest, code::phone;
    SignInCode: "/sign-in/code", NONE, Guest, code::page;
    Sent: "/sign-in/sent", SAME, Guest, links::sent;
    SignUp: "/sign-up", NONE, Guest, sign_up::page;
    SignUpCode: "/sign-up/code", NONE, Guest, sign_up::code;
    Callback: "/callback/:id", SAME, Sent, outside::callback;
    SingleSignOn: "/sign-in/sso/:id", NONE, Guest, outside::single_sign_on;
    Invitation: "/invitation", NONE, Reader, invitation::arrive;
    Join: "/join/:id", NONE, Guest, invitation::page;
    Forgot: "/forgot-password", "/forgot", Guest, passwords::forgot;
    Reset: "/reset-password", "/password", Reader, passwords::reset;
    Verify: "/verify-email", NONE, Reader, links::verify_address;
    Paste: "/magic-link", NONE, Reader, links::token_to_paste;
    SignOut: "/sign-out", "/logout", Guest, sign_in::sign_out;
    Authorize: paths::AUTHORIZE, NONE, Sent, arrival::authorize;
    EndSession: paths::LOGOUT, NONE, Sent, arrival::end_session;
    Device: paths::DEVICE, NONE, Guest, arrival::device;
    Continue: "/oauth/continue", NONE, Guest, onward::page;
    Profile: "/account", SAME, SignedIn, profile::page;
    Address: "/account/email", NONE, SignedIn, profile::change_address;
    PhoneNumber: "/account/phone", NONE, SignedIn, phone::change;
    Unverified: "/account/verify", NONE, SignedIn, profile::verify_address;
    Data: "/account/data", SAME, SignedIn, profile::download;
    Delete: "/account/delete", NONE, SignedIn, profile::delete;
    Security: "/account/security", "/security", SignedIn, security::page;
    Password: "/account/password", SAME, SignedIn, security::change_password;
    Confirm: "/account/confirm", SAME, SignedIn, confirm::page;
    Enroll: "/account/enroll", SAME, SignedIn, factors::choose;
    Totp: "/account/authenticator", SAME, SignedIn, factors::add_totp;
    MailedCodes: "/account/mailed-codes", NONE, SignedIn, factors::add_mailed_codes;
    SmsCodes: "/account/sms-codes", NONE, SignedIn, phone::add_factor;
    AddPasskey: "/account/passkey", SAME, SignedIn, factors::add_passkey;
    PasskeyOffer: "/account/passkey-offer", SAME, SignedIn, factors::add_passkey;
    Rename: "/account/rename/:id", SAME, SignedIn, security::rename_passkey;
    Remove: "/account/remove/:id", SAME, SignedIn, security::remove_factor;
    Link: "/account/link/:id", SAME, SignedIn, identities::link;
    Unlink: "/account/unlink/:id", SAME, SignedIn, identities::unlink;
    BackupCodes: "/account/backup-codes", SAME, SignedIn, backup_codes::page;
    Activity: "/account/activity", SAME, SignedIn, activity::page;
    Organizations: "/account/organizations", NONE, SignedIn, organizations::own::page;
    Members: "/account/organizations/:id", NONE, SignedIn, organizations::manage::members;
    SignInSetup: "/account/organizations/:id/sign-in", NONE, SignedIn, organizations::manage::sign_in;
    Policies: "/account/organizations/:id/settings", NONE, SignedIn, organizations::manage::settings;
}

impl Page {
    pub(super) fn audience(self) -> Audience {
        self.declaration().2
    }

    pub(super) fn needs_session(self) -> bool {
        self.audience() == Audience::SignedIn
    }

    /// `None` where there is no such page.
    pub(super) fn path(self, place: Place) -> Option<&'static str> {
        let (users, operators, _) = self.declaration();
        let path = if place == Place::Operators && operators != SAME { operators } else { users };
        (path != NONE).then_some(path)
    }

    /// Below `/dashboard`.
    pub fn operators_path(self) -> &'static str {
        self.path(Place::Operators).unwrap_or_default()
    }

    /// The paths below the issuer that need a session, so that tests can try each.
    pub fn account_paths() -> impl Iterator<Item = &'static str> {
        let own = Self::ALL.iter().filter(|page| page.needs_session());
        own.filter_map(|page| page.path(Place::Shared))
    }
}

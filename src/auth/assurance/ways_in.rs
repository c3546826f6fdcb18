//! Which sequences can finish a user's sign-in.

use super::must_enroll;
use crate::{
    auth::{
        Passkey, User,
        instance::settings::{Compatibility, Settings},
    },
    method::{Answer, Factor, Method, Methods},
};

/// What a user has to sign in with.
#[derive(Clone, Debug)]
pub struct Means {
    pub has_address: bool,
    /// One that signs in.
    pub has_phone: bool,
    pub has_password: bool,
    /// The password so far proves only the mailbox.
    pub password_from_mail: bool,
    /// The password is a directory's, so no mailed link can set it or stand in for it.
    pub is_in_directory: bool,
    /// At an outside provider that is on.
    pub has_identity: bool,
    pub factors: Methods,
    /// One of the passkeys is bound to the application's present domain.
    pub has_working_key: bool,
    /// And checks a PIN or biometric.
    pub has_passwordless_key: bool,
}

impl Means {
    /// Without a look at the passkeys, any are taken to work, but only after another step. Without
    /// one at the identities, there are none.
    pub fn of(user: &User) -> Self {
        Self {
            has_address: user.email.is_some(),
            has_phone: user.signs_in_by_phone(),
            has_password: user.has_password(),
            password_from_mail: user.password_from_mail,
            is_in_directory: user.is_in_directory(),
            has_identity: false,
            factors: user.factors.clone(),
            has_working_key: user.has(Factor::Passkey),
            has_passwordless_key: false,
        }
    }

    pub fn with_keys(self, keys: &[Passkey], settings: &Settings) -> Self {
        let working = || keys.iter().filter(|key| settings.suits_passkey_of(key.rp_id.as_deref()));
        Self {
            has_working_key: working().next().is_some(),
            has_passwordless_key: working().any(|key| key.user_verified),
            ..self
        }
    }
}

/// Backup codes count for nothing here, since they run out.
#[derive(Default)]
pub struct WaysIn {
    /// The first steps after which the user can finish a sign-in.
    open: Vec<Method>,
    /// Those that the user has, but that lead nowhere under these settings.
    blocked: Vec<Method>,
}

impl WaysIn {
    fn add(&mut self, first: Method, can_finish: bool) {
        if can_finish { self.open.push(first) } else { self.blocked.push(first) }
    }

    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// The user can begin a sign-in, but finish none.
    pub fn is_dead_end(&self) -> bool {
        !self.blocked.is_empty() && !self.is_open()
    }
}

pub fn ways_in(means: &Means, settings: &Settings) -> WaysIn {
    let own_password = means.has_password && !means.password_from_mail;
    let gets_links = means.has_address && !means.is_in_directory;
    let mailed_password = gets_links || (means.has_password && means.password_from_mail);
    let first_steps = [
        (Method::Password, settings.password_login_enabled && own_password),
        (Method::MailedPassword, settings.password_login_enabled && mailed_password),
        (Method::MagicLink, settings.magic_link_enabled && gets_links),
        (Method::EmailOtp, settings.email_otp_enabled && gets_links),
        (
            Method::PhoneOtp,
            settings.phone_login_enabled && means.has_phone && !means.is_in_directory,
        ),
        (Method::OutsideIdentity, means.has_identity),
    ];
    let mut ways = WaysIn::default();
    for (first, _) in first_steps.into_iter().filter(|(_, is_offered)| *is_offered) {
        let mut followers = usable_factors(&means.factors, settings, &Methods::of(first));
        // Zipline's clients use a passkey only in place of the password.
        if settings.compatibility == Compatibility::Zipline || !means.has_working_key {
            followers.retain(|factor| *factor != Factor::Passkey);
        }
        // No client of a compatible API can ask for a code by SMS.
        if settings.compatibility != Compatibility::None {
            followers.retain(|factor| *factor != Factor::Sms);
        }
        ways.add(first, means.factors.is_empty() || !followers.is_empty());
    }
    if means.has_passwordless_key {
        ways.add(Method::VerifiedPasskey, settings.offers(Factor::Passkey));
    } else if means.factors.has(Factor::Passkey.method()) && !means.has_working_key {
        ways.add(Method::VerifiedPasskey, false);
    }
    ways
}

/// Those of `enrolled` that can follow `proven`, oldest first. One that the application has turned
/// off still works where no other would, or the user would have to skip MFA or be locked out.
pub fn usable_factors(enrolled: &Methods, settings: &Settings, proven: &Methods) -> Vec<Factor> {
    let can_follow =
        |factor: &Factor| settings.can_check(*factor) && proven.are_completed_by(factor.method());
    let mut usable: Vec<_> = enrolled.factors().filter(can_follow).collect();
    if usable.iter().any(|factor| settings.offers(*factor)) {
        usable.retain(|factor| settings.offers(*factor));
    }
    usable
}

/// What can answer the challenge that follows `proven`.
pub fn answers(
    user: &User,
    settings: &Settings,
    proven: &Methods,
    backup_codes: i64,
) -> Vec<Answer> {
    let factors = usable_factors(&user.factors, settings, proven);
    let spare_codes = backup_codes - i64::from(must_keep_last_code(user, settings, proven));
    let backup_code = (spare_codes > 0).then_some(Answer::BackupCode);
    factors.into_iter().map(Answer::Factor).chain(backup_code).collect()
}

/// A password from a reset counts again once a second factor has followed it. If only a backup
/// code can, the last one must not be spent after anything else.
pub fn must_keep_last_code(user: &User, settings: &Settings, proven: &Methods) -> bool {
    user.password_from_mail
        && settings.password_login_enabled
        && !proven.has(Method::MailedPassword)
        && usable_factors(&user.factors, settings, &Methods::of(Method::MailedPassword)).is_empty()
}

/// Whether `mfa_methods` lets the user enroll `factor`. TOTP is open to whoever must enroll and
/// could use nothing that is on offer.
pub fn may_enroll(user: &User, settings: &Settings, factor: Factor) -> bool {
    let could_use = |offered: Factor| match offered {
        Factor::Totp | Factor::Passkey => settings.can_check(offered),
        Factor::Email => {
            user.email.is_some() && user.has_password() && settings.password_login_enabled
        }
        Factor::Sms => {
            let has_other_first_step = (user.has_password() && settings.password_login_enabled)
                || (user.email.is_some() && settings.takes_addresses());
            !settings.sms_countries.is_empty()
                && settings.compatibility == Compatibility::None
                && has_other_first_step
        }
    };
    let has_no_choice =
        must_enroll(user, settings) && !settings.mfa_methods.iter().copied().any(could_use);
    settings.mfa_methods.contains(&factor) || (factor == Factor::Totp && has_no_choice)
}

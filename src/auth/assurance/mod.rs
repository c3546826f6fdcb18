//! The policy, as functions of what is known. Nothing here reads or writes.
//!
//! - [`authorize`]: may this session do that?
//! - [`next_step`]: what does this sign-in still need?
//! - [`ways_in`]: how can this user finish a sign-in at all?

mod authorize;
#[cfg(test)]
mod authorize_tests;
mod steps;
mod ways_in;

pub use authorize::{Act, Action, Circumstances, Evidence, Holder, authorize, is_restricted, may};
pub use steps::{Admission, Step, needs_second_factor, next_step};
pub use ways_in::{
    Means, WaysIn, answers, may_enroll, must_keep_last_code, usable_factors, ways_in,
};

use crate::{
    auth::{
        User,
        instance::settings::{MfaPolicy, Settings},
    },
    method::Factor,
};

impl User {
    pub fn has_factor(&self) -> bool {
        !self.factors.is_empty()
    }

    /// Here or in a directory.
    pub fn has_password(&self) -> bool {
        self.password_hash.is_some() || self.is_in_directory()
    }

    pub fn is_anonymous(&self) -> bool {
        self.anonymous_seen_at.is_some()
    }

    /// Whether there is something to type beside a password.
    pub fn has_login(&self) -> bool {
        self.email.is_some() || self.username.is_some()
    }

    /// An unverified number may be mistyped, so it opens only an account that has nothing else.
    pub fn signs_in_by_phone(&self) -> bool {
        self.phone_number.is_some()
            && (self.phone_verified || !self.has_login())
            && !self.is_in_directory()
    }

    pub fn is_in_directory(&self) -> bool {
        self.directory_id.is_some()
    }

    pub fn has(&self, factor: Factor) -> bool {
        self.factors.has(factor.method())
    }

    /// Oldest first.
    pub fn enrolled_factors(&self) -> impl Iterator<Item = Factor> + '_ {
        self.factors.factors()
    }
}

pub fn is_mfa_required(user: &User, settings: &Settings) -> bool {
    settings.mfa_policy == MfaPolicy::Required && !user.mfa_exempt && !user.is_anonymous()
}

pub fn must_enroll(user: &User, settings: &Settings) -> bool {
    is_mfa_required(user, settings) && !user.has_factor()
}

/// A user without an address has none that could be another person's.
pub fn must_verify_address(user: &User, settings: &Settings) -> bool {
    settings.require_verified_email && user.email.is_some() && !user.email_verified
}

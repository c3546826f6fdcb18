//! What a session may do, by what it has proven, how lately, and who holds its token.

use chrono::TimeDelta;

use super::{is_mfa_required, must_enroll, must_verify_address};
use crate::{
    auth::{
        Error, Refusal, Result, User,
        instance::settings::{Compatibility, Settings},
    },
    clock::Timestamp,
    method::{Method, Methods},
};

const RECENT: TimeDelta = TimeDelta::minutes(10);

/// An [`Action`] as a type, so that a rule can demand the permit for its own.
pub trait Act: Send + Sync {
    const ACTION: Action;
}

macro_rules! actions {
    ($($(#[doc = $about:literal])* $name:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Action {
            $($(#[doc = $about])* $name,)*
        }

        impl Action {
            pub const ALL: &[Self] = &[$(Self::$name,)*];
        }

        pub mod may {
            $(
                $(#[doc = $about])*
                pub struct $name;

                impl super::Act for $name {
                    const ACTION: super::Action = super::Action::$name;
                }
            )*
        }
    };
}

actions! {
    /// Learn whose session it is, and end it.
    Identify,
    Read,
    EditProfile,
    EndSessions,
    AskForVerification,
    StepUp,
    /// Add or replace one.
    AddFactor,
    RemoveFactor,
    ReplaceBackupCodes,
    RevealTotpSecret,
    /// With the current password.
    ChangePassword,
    /// Without it.
    SetPassword,
    ChangeAddress,
    /// Change the username of a user who has no address to sign in with.
    Rename,
    /// Link or unlink one.
    ChangeIdentities,
    DeleteAccount,
    DownloadData,
    /// Give an anonymous user a credential.
    Convert,
    /// Read or replace the one API token that a user of Zipline has.
    UseOwnToken,
    MakeToken,
    /// Sign in to an OAuth client, or to a site behind forward auth.
    Authorize,
    /// Make, join, leave or manage one. What a member may do there depends on their roles too.
    UseOrganizations,
    /// Delete one, or give a connection or a SCIM token power over it.
    EntrustOrganization,
    /// Use the dashboard or the management API.
    Operate,
    Export,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    /// An access token or a cookie.
    Person,
    /// An API token, which is never proof that its owner is at the keyboard.
    Script,
    /// Someone who manages the application, acting as the user.
    Impersonator,
}

/// What a request has shown.
#[derive(Clone)]
pub struct Evidence {
    pub holder: Holder,
    pub proven: Methods,
    /// The session began, or was caught, without the factor that the application required.
    pub is_setup_only: bool,
    /// The token was restricted when it was issued, and stays so whatever its session gains.
    pub was_issued_restricted: bool,
    pub authenticated_at: Timestamp,
    pub factor_passed_at: Option<Timestamp>,
    /// A second factor that comes with the request. Whoever acts on the verdict must check it.
    pub proof: Option<Method>,
}

#[derive(Clone, Copy)]
pub struct Circumstances<'a> {
    pub user: &'a User,
    pub settings: &'a Settings,
    pub is_operator: bool,
    pub now: Timestamp,
}

/// What keeps a session from being a full one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Limit {
    Unverified,
    SetupOnly,
    /// The user has the required factor, but this session has not passed it.
    OneFactor,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Who {
    Anyone,
    PersonOnly,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum SignedIn {
    Ever,
    Recently,
}

/// What a user who has a factor must have done with it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Passed {
    NotNeeded,
    InThisSession,
    Lately,
}

/// Who may, in spite of which limits; and, for a person, how fresh the sign-in and the factor are.
struct Needs(Who, &'static [Limit], SignedIn, Passed);

fn needs(action: Action, circumstances: Circumstances) -> Needs {
    use Limit::{OneFactor, SetupOnly, Unverified};
    use Passed::{InThisSession, Lately, NotNeeded};
    use SignedIn::{Ever, Recently};
    use Who::{Anyone, PersonOnly};

    let Circumstances { user, settings, is_operator, .. } = circumstances;
    // An operator's account opens other people's, so even its first factor needs a fresh sign-in.
    let to_enroll = if is_operator { Recently } else { Ever };
    // Zipline's clients have no way to send a proof when they remove a passkey.
    let is_zipline = settings.compatibility == Compatibility::Zipline;
    let to_remove = if is_zipline { InThisSession } else { Lately };
    let to_export = if is_mfa_required(user, settings) { Lately } else { NotNeeded };

    match action {
        Action::Identify => Needs(Anyone, &[Unverified, SetupOnly, OneFactor], Ever, NotNeeded),
        Action::Read | Action::EndSessions | Action::Operate => Needs(Anyone, &[], Ever, NotNeeded),
        Action::EditProfile | Action::Convert => Needs(PersonOnly, &[], Ever, NotNeeded),
        Action::AskForVerification => Needs(PersonOnly, &[Unverified], Ever, NotNeeded),
        Action::StepUp => Needs(PersonOnly, &[OneFactor], Ever, NotNeeded),
        Action::AddFactor => Needs(PersonOnly, &[SetupOnly, OneFactor], to_enroll, Lately),
        Action::RemoveFactor => Needs(PersonOnly, &[], Ever, to_remove),
        Action::ReplaceBackupCodes | Action::RevealTotpSecret => {
            Needs(PersonOnly, &[], Ever, Lately)
        }
        Action::ChangePassword | Action::Rename | Action::Authorize | Action::UseOrganizations => {
            Needs(PersonOnly, &[], Ever, InThisSession)
        }
        Action::SetPassword
        | Action::ChangeAddress
        | Action::ChangeIdentities
        | Action::DeleteAccount
        | Action::EntrustOrganization
        | Action::DownloadData => Needs(PersonOnly, &[], Recently, InThisSession),
        Action::UseOwnToken => Needs(Anyone, &[], Ever, InThisSession),
        Action::MakeToken => Needs(Anyone, &[], Recently, InThisSession),
        Action::Export => Needs(Anyone, &[], Ever, to_export),
    }
}

/// These two have proven nothing, so each has a short list in place of the table.
fn without_proof(action: Action, holder: Holder, user: &User) -> Option<Result<()>> {
    use Action::{Convert, DeleteAccount, EditProfile, EndSessions, Identify, Read};
    let (allowed, refusal): (&[_], _) = match holder {
        Holder::Impersonator => (&[Identify, Read], Refusal::ByImpersonator),
        Holder::Person | Holder::Script if user.is_anonymous() => (
            &[Identify, Read, EditProfile, EndSessions, DeleteAccount, Convert],
            Refusal::ByAnonymousUser,
        ),
        Holder::Person | Holder::Script => return None,
    };
    Some(if allowed.contains(&action) { Ok(()) } else { Err(refusal.into()) })
}

pub fn authorize(action: Action, evidence: &Evidence, circumstances: Circumstances) -> Result<()> {
    if let Some(verdict) = without_proof(action, evidence.holder, circumstances.user) {
        return verdict;
    }
    let Needs(who, tolerated, signed_in, passed) = needs(action, circumstances);
    if who == Who::PersonOnly && evidence.holder == Holder::Script {
        return Err(Refusal::ByApiToken.into());
    }
    match limits(evidence, circumstances).find(|limit| !tolerated.contains(limit)) {
        Some(Limit::Unverified) => return Err(Error::EmailNotVerified),
        Some(Limit::SetupOnly) => return Err(Error::SetupRequired),
        Some(Limit::OneFactor) => return Err(Error::SecondFactorRequired),
        None => {}
    }
    let has_factor = circumstances.user.has_factor();
    // Otherwise the password alone, used a moment before the owner enrolled, would be enough.
    let is_for_setup = evidence.is_setup_only || evidence.was_issued_restricted;
    if action == Action::AddFactor && has_factor && is_for_setup {
        return Err(Refusal::FactorAddedElsewhere.into());
    }
    if evidence.holder == Holder::Script {
        return Ok(());
    }
    if let Some(proof) = evidence.proof.filter(|_| has_factor) {
        let is_independent = evidence.proven.are_completed_by(proof);
        return if is_independent { Ok(()) } else { Err(Refusal::of_repeating(proof).into()) };
    }

    let is_recent = |moment: Timestamp| circumstances.now < moment + RECENT;
    let has_signed_in = match signed_in {
        SignedIn::Ever => true,
        SignedIn::Recently => is_recent(evidence.authenticated_at),
    };
    let has_passed = match passed {
        Passed::NotNeeded => true,
        Passed::InThisSession => evidence.proven.are_two_factors(),
        Passed::Lately => {
            evidence.proven.are_two_factors() && evidence.factor_passed_at.is_some_and(is_recent)
        }
    };
    if has_signed_in && (has_passed || !has_factor) { Ok(()) } else { Err(Error::StepUpRequired) }
}

/// Whether the session is less than a full one.
pub fn is_restricted(evidence: &Evidence, circumstances: Circumstances) -> bool {
    evidence.holder != Holder::Impersonator && limits(evidence, circumstances).next().is_some()
}

/// Judged anew at every request, since the settings or the user's factors may have changed.
fn limits(evidence: &Evidence, circumstances: Circumstances) -> impl Iterator<Item = Limit> {
    let Circumstances { user, settings, .. } = circumstances;
    let lacks_factor = is_mfa_required(user, settings) && !evidence.proven.are_two_factors();
    let of_factors = if evidence.is_setup_only || must_enroll(user, settings) {
        Some(Limit::SetupOnly)
    } else if lacks_factor {
        Some(Limit::OneFactor)
    } else {
        evidence.was_issued_restricted.then_some(Limit::SetupOnly)
    };
    must_verify_address(user, settings).then_some(Limit::Unverified).into_iter().chain(of_factors)
}

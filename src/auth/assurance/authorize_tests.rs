//! Every action, by each holder of a token, in every state of a session.

use chrono::TimeDelta;
use uuid::Uuid;

use super::{Action, Circumstances, Evidence, Holder, authorize};
use crate::{
    auth::{
        Error, Refusal, User,
        instance::settings::{Compatibility, MfaPolicy, Settings},
    },
    clock::Timestamp,
    method::{
        Method::{self, EmailCode, MagicLink, Password, RememberedDevice, Totp},
        Methods,
    },
};

const NOW: Timestamp = Timestamp(1_768_471_200_000);

struct State {
    user: User,
    settings: Settings,
    evidence: Evidence,
    is_operator: bool,
}

impl State {
    fn signed_in_with(methods: &[Method]) -> Self {
        let has_passed = methods.iter().any(|method| method.answer().is_some());
        let user = User {
            email: Some("user@example.com".into()),
            ..User::blank_at(Uuid::nil(), Uuid::nil(), NOW)
        };
        let evidence = Evidence {
            holder: Holder::Person,
            proven: methods.iter().copied().collect(),
            is_setup_only: false,
            was_issued_restricted: false,
            authenticated_at: NOW,
            factor_passed_at: has_passed.then_some(NOW),
            proof: None,
        };
        Self { user, settings: Settings::default(), evidence, is_operator: false }
    }

    fn but(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }

    fn enrolled(self) -> Self {
        self.but(|state| state.user.factors = Methods::of(Totp).with(EmailCode))
    }

    fn required(self) -> Self {
        self.but(|state| state.settings.mfa_policy = MfaPolicy::Required)
    }

    fn setup_only(self) -> Self {
        self.required().but(|state| state.evidence.is_setup_only = true)
    }

    fn older_by(mut self, age: TimeDelta) -> Self {
        self.evidence.authenticated_at = NOW - age;
        self.evidence.factor_passed_at = self.evidence.factor_passed_at.map(|_| NOW - age);
        self
    }

    fn stale(self) -> Self {
        self.older_by(TimeDelta::minutes(10))
    }

    fn verdict(&self, action: Action) -> char {
        let Self { user, settings, is_operator, .. } = self;
        let circumstances = Circumstances { user, settings, is_operator: *is_operator, now: NOW };
        match authorize(action, &self.evidence, circumstances) {
            Ok(()) => '.',
            Err(Error::StepUpRequired) => 'U',
            Err(Error::SetupRequired) => 'S',
            Err(Error::SecondFactorRequired) => '2',
            Err(Error::EmailNotVerified) => 'V',
            Err(Error::Forbidden(Refusal::FactorAddedElsewhere)) => 'E',
            Err(Error::Forbidden(Refusal::SameMailbox)) => 'M',
            Err(Error::Forbidden(Refusal::ByApiToken)) => 'T',
            Err(Error::Forbidden(Refusal::ByImpersonator | Refusal::ByAnonymousUser)) => 'N',
            Err(other) => unreachable!("{other}"),
        }
    }
}

/// The columns of the table, in groups of five.
fn states() -> [State; 15] {
    let one = || State::signed_in_with(&[Password]);
    let two = || State::signed_in_with(&[Password, Totp]).enrolled();
    [
        one(),
        one().stale(),
        one().enrolled(),
        two(),
        two().stale(),
        // With MFA required.
        one().setup_only(),
        one().setup_only().enrolled(),
        one().enrolled().required(),
        two().required().stale(),
        one().required().but(|state| state.user.mfa_exempt = true),
        // The rest.
        State::signed_in_with(&[Password, RememberedDevice]).enrolled(),
        one().but(|state| state.settings.require_verified_email = true),
        two().but(|state| state.evidence.was_issued_restricted = true),
        one().enrolled().stale().but(|state| state.evidence.proof = Some(Totp)),
        State::signed_in_with(&[MagicLink])
            .enrolled()
            .but(|state| state.evidence.proof = Some(EmailCode)),
    ]
}

/// For a person, and for a script. A dot allows; the letters are those of `State::verdict`.
fn expected(action: Action) -> [&'static str; 2] {
    const NEVER: &str = "TTTTT TTTTT TTTTT";
    const IF_FULL: &str = "..... SS2.. .VS..";
    match action {
        Action::Identify => ["..... ..... ....M", "..... ..... ....."],
        Action::Read | Action::EndSessions | Action::Operate => ["..... SS2.. .VS.M", IF_FULL],
        Action::EditProfile | Action::Convert => ["..... SS2.. .VS.M", NEVER],
        Action::AskForVerification => ["..... SS2.. ..S.M", NEVER],
        Action::StepUp => ["..... SS... .VS.M", NEVER],
        Action::AddFactor => ["..U.U .EUU. UVE.M", NEVER],
        Action::RemoveFactor | Action::ReplaceBackupCodes | Action::RevealTotpSecret => {
            ["..U.U SS2U. UVS.M", NEVER]
        }
        Action::ChangePassword | Action::Rename | Action::Authorize | Action::UseOrganizations => {
            ["..U.. SS2.. .VS.M", NEVER]
        }
        Action::SetPassword
        | Action::ChangeAddress
        | Action::ChangeIdentities
        | Action::DeleteAccount
        | Action::EntrustOrganization
        | Action::DownloadData => [".UU.U SS2U. .VS.M", NEVER],
        Action::UseOwnToken => ["..U.. SS2.. .VS.M", IF_FULL],
        Action::MakeToken => [".UU.U SS2U. .VS.M", IF_FULL],
        Action::Export => ["..... SS2U. .VS.M", IF_FULL],
    }
}

#[test]
fn each_action_is_allowed_to_exactly_the_sessions_in_the_table() {
    for &action in Action::ALL {
        for (holder, row) in [Holder::Person, Holder::Script].into_iter().zip(expected(action)) {
            let held = states().map(|state| state.but(|state| state.evidence.holder = holder));
            let verdicts: String = held.iter().map(|state| state.verdict(action)).collect();
            assert_eq!(verdicts, row.replace(' ', ""), "{action:?} by a {holder:?}");
        }
    }
}

#[test]
fn an_impersonator_only_reads_and_an_anonymous_user_gains_no_credential() {
    use Action::{Convert, DeleteAccount, EditProfile, EndSessions, Identify, Read};
    let allowed = |state: &State| -> Vec<_> {
        Action::ALL.iter().copied().filter(|action| state.verdict(*action) == '.').collect()
    };
    for state in states() {
        let acting = state.but(|state| state.evidence.holder = Holder::Impersonator);
        assert_eq!(allowed(&acting), [Identify, Read]);
    }
    let guest = State::signed_in_with(&[Method::Anonymous]).required().stale();
    let guest = guest.but(|state| state.user.anonymous_seen_at = Some(NOW));
    assert_eq!(allowed(&guest), [Identify, Read, EditProfile, EndSessions, DeleteAccount, Convert]);
}

#[test]
fn recent_means_less_than_ten_minutes() {
    let passed = State::signed_in_with(&[Password, Totp]).enrolled();
    let nearly_stale = passed.older_by(TimeDelta::minutes(10) - TimeDelta::milliseconds(1));
    assert_eq!(
        [Action::AddFactor, Action::DeleteAccount].map(|action| nearly_stale.verdict(action)),
        ['.', '.']
    );
}

#[test]
fn one_mailbox_never_adds_up_to_a_passed_factor() {
    for methods in [
        [MagicLink, EmailCode],
        [Method::MailedPassword, EmailCode],
        [Method::OutsideIdentity, EmailCode],
        [MagicLink, Password],
        [Method::EmailOtp, EmailCode],
        [Method::PhoneOtp, Method::SmsCode],
        [Method::OutsideIdentity, Password],
    ] {
        let state = State::signed_in_with(&methods).enrolled();
        assert_eq!(
            [Action::AddFactor, Action::ChangePassword].map(|action| state.verdict(action)),
            ['U', 'U']
        );
    }
}

#[test]
fn operators_enroll_only_soon_after_signing_in_and_zipline_removes_without_a_fresh_factor() {
    let operator = State::signed_in_with(&[Password]).but(|state| state.is_operator = true);
    assert_eq!(operator.verdict(Action::AddFactor), '.');
    assert_eq!(operator.stale().verdict(Action::AddFactor), 'U');

    let in_zipline = |methods| {
        let state = State::signed_in_with(methods).enrolled().stale();
        state.but(|state| state.settings.compatibility = Compatibility::Zipline)
    };
    assert_eq!(in_zipline(&[Password, Totp]).verdict(Action::RemoveFactor), '.');
    assert_eq!(in_zipline(&[Password]).verdict(Action::RemoveFactor), 'U');
}

//! Decides whether a row is a new user, adds to one of an earlier import, or is turned away.

use std::collections::HashSet;

use uuid::Uuid;

use super::{
    candidate::Candidate,
    guards::LeftOut,
    register::{Claim, Holder, Known, Register},
};
use crate::{
    auth::users::gaps::{Gap, Gaps},
    method::Factor,
    transfer::{Origin, Rejection},
};

pub struct Plan {
    pub step: Step,
    /// With [`Step::Fill`] too, where a row that fails still disables its user.
    pub rejection: Option<Rejection>,
}

#[derive(Clone, Copy)]
pub enum Step {
    Nothing,
    Insert,
    Fill(Uuid, Gaps),
}

impl From<Rejection> for Plan {
    fn from(rejection: Rejection) -> Self {
        Self { step: Step::Nothing, rejection: Some(rejection) }
    }
}

impl Candidate {
    /// The gaps that it could fill.
    fn offer(&self) -> Gaps {
        let every = Gaps::from_iter(Gap::ALL);
        let mut lacking = Gaps::empty_in(&self.user);
        if self.is_dated {
            lacking = lacking.without(Gap::CreatedAt);
        }
        if !self.identities.is_empty() {
            lacking = lacking.without(Gap::Identities);
        }
        every.except(lacking)
    }

    /// A number or an identity that another user has is no reason to leave this one behind.
    fn give_up_what_others_hold(&mut self, register: &Register, own: Option<Holder>) {
        let is_anothers = |claim| register.holder(claim).is_some_and(|holder| Some(holder) != own);
        let can_do_without = self.user.has_login() && !self.user.has(Factor::Sms);
        let loses_phone = can_do_without
            && self.user.phone_number.as_deref().map(Claim::Phone).is_some_and(is_anothers);
        let held: Vec<_> = self
            .identities
            .iter()
            .map(|row| register.holder(Claim::Identity(row.connection_id, &row.subject)))
            .collect();
        if loses_phone {
            self.user.phone_number = None;
            self.user.phone_verified = false;
            self.warn("the phone number was left out (another user has it)");
        }
        if held.iter().any(|holder| holder.is_some() && *holder != own) {
            self.warn("an identity was left out (another user has it)");
        }
        let mut is_free = held.iter().map(Option::is_none);
        self.identities.retain(|_| is_free.next() == Some(true));
    }
}

/// What a run keeps of the rows that it has turned away.
#[derive(Default)]
pub struct TurnedAway {
    /// The marks of ids and usernames that a different person holds here.
    strangers: HashSet<u32>,
    left_out: LeftOut,
}

pub fn plan(candidate: &mut Candidate, register: &mut Register, earlier: &mut TurnedAway) -> Plan {
    let TurnedAway { strangers, left_out } = earlier;
    let (marks, is_foreign) = (candidate.marks, candidate.origin != Origin::OwnExport);
    let may_merge =
        is_foreign && !(marks.is_supplement && marks.all().any(|mark| strangers.contains(&mark)));
    let namesakes = Claim::names(&candidate.user).filter_map(|claim| register.holder(claim));
    let namesakes: Vec<_> =
        namesakes.filter_map(|holder| Some((holder, register.known(holder)?))).collect();
    let has_namesake = !namesakes.is_empty();
    let twin = namesakes.into_iter().find(|(_, known)| {
        may_merge && known.gaps.is_some() && known.marks.are_of_one_person(marks)
    });
    if is_foreign {
        candidate.give_up_what_others_hold(register, twin.map(|(holder, _)| holder));
    }
    if let Some((holder, known)) = twin {
        return merge(candidate, holder, known, register);
    }
    let plan = insert(candidate, register, left_out);
    if is_foreign && plan.rejection.is_some() {
        left_out.note(candidate);
        if has_namesake {
            strangers.extend([marks.external_id, marks.username]);
        }
    }
    plan
}

/// Why a row is skipped, with what must not go unsaid.
fn exists(candidate: &Candidate, claim: Claim, known: Option<Known>) -> Rejection {
    let mut reason = format!("a user with this {} exists already", claim.what());
    if candidate.user.disabled && known.is_some_and(|known| !known.is_disabled) {
        reason.push_str(", and is not disabled here, though the file says so");
    }
    let has_no_password =
        known.and_then(|known| known.gaps).is_some_and(|gaps| gaps.has(Gap::Password));
    if candidate.user.has_password() && has_no_password {
        reason.push_str(
            "; that one has no password, but may be someone else, and so does not get this row's",
        );
    }
    Rejection::Skip(reason)
}

fn insert(candidate: &mut Candidate, register: &mut Register, left_out: &LeftOut) -> Plan {
    let lack = candidate.lacks_factors.clone().or(candidate.lacks_password.clone());
    if let Some(rejection) = candidate.refusal.clone().or(lack.map(Rejection::Fail)) {
        return rejection.into();
    }
    if candidate.origin == Origin::Supplement {
        return Rejection::Fail(
            "the row's user was not imported from this source; give the table of users too"
                .to_owned(),
        )
        .into();
    }
    let with_holder = |claim| Some((claim, register.holder(claim)?));
    let taken = with_holder(Claim::Id(candidate.user.id))
        .or_else(|| Claim::of(candidate).find_map(with_holder));
    if let Some((claim, holder)) = taken {
        return exists(candidate, claim, register.known(holder)).into();
    }
    if let Some(rejection) = left_out.objection_to(candidate) {
        return rejection.into();
    }
    let marks = candidate.marks;
    let gaps = match candidate.origin {
        Origin::OwnExport => None,
        _ if candidate.user.is_anonymous() => {
            Some(Gaps::from_iter([Gap::Disabled]).except(candidate.offer()))
        }
        _ => Some(Gaps::from_iter(Gap::ALL).except(candidate.offer().without(Gap::Identities))),
    };
    if let Some(gaps) = gaps {
        gaps.store_in(&mut candidate.user);
        marks.store_in(&mut candidate.user);
    }
    let user = &candidate.user;
    let holder = register.add(Known { id: user.id, marks, gaps, is_disabled: user.disabled });
    // An id that we made cannot come again, and need not take up memory.
    let given_id = (gaps.is_none() || user.id.get_version_num() != 7).then_some(Claim::Id(user.id));
    register.grant(holder, Claim::of(candidate).chain(given_id));
    Plan { step: Step::Insert, rejection: None }
}

fn merge(candidate: &mut Candidate, holder: Holder, known: Known, register: &mut Register) -> Plan {
    let open = known.gaps.unwrap_or_default();
    let mut fill = open.among(candidate.offer());
    let mut taken = Vec::new();
    for claim in Claim::of(candidate)
        .filter(|claim| register.holder(*claim).is_some_and(|other| other != holder))
    {
        let Some(gap) = gap_for(claim) else { continue };
        taken.extend(
            fill.has(gap)
                .then(|| format!("the {} was left out (another user has it)", claim.what())),
        );
        fill = fill.without(gap);
    }
    candidate.warnings.extend(taken);
    if known.marks.email != candidate.marks.email && !fill.has(Gap::Email) {
        fill = fill.without(Gap::EmailVerified);
    }

    let mut rejection = refusal_of_twin(candidate, open);
    if let Some(Rejection::Fail(reason) | Rejection::Skip(reason)) = &mut rejection {
        fill = fill.among(Gaps::from_iter([Gap::Disabled]));
        if !fill.is_empty() {
            reason.push_str(
                "; the user is here from an earlier import, and is disabled as the row says",
            );
        }
    }
    if fill.is_empty() {
        let rejection =
            rejection.unwrap_or_else(|| nothing_to_add(candidate, holder, known, register));
        return rejection.into();
    }

    let mut marks = known.marks;
    let names = [
        (Gap::ExternalId, &mut marks.external_id, candidate.marks.external_id),
        (Gap::Email, &mut marks.email, candidate.marks.email),
        (Gap::Username, &mut marks.username, candidate.marks.username),
    ];
    names.into_iter().filter(|(gap, ..)| fill.has(*gap)).for_each(|(_, mark, new)| *mark = new);
    let gaps = Some(open.except(fill.without(Gap::Identities)));
    register.replace(
        holder,
        Known { marks, gaps, is_disabled: known.is_disabled || fill.has(Gap::Disabled), ..known },
    );
    let is_filled = |claim: &Claim| gap_for(*claim).is_some_and(|gap| fill.has(gap));
    register.grant(holder, Claim::of(candidate).filter(is_filled));
    Plan { step: Step::Fill(known.id, fill), rejection }
}

/// What the row lacks is no loss to a user who has it from another.
fn refusal_of_twin(candidate: &Candidate, open: Gaps) -> Option<Rejection> {
    let lacks_factors = candidate.lacks_factors.as_ref().filter(|_| open.has(Gap::Factors));
    let lacks_factors = lacks_factors
        .map(|reason| format!("{reason}; but an earlier import has brought them here without one"));
    let lacks_password = candidate.lacks_password.clone().filter(|_| open.has(Gap::Password));
    candidate.refusal.clone().or(lacks_factors.or(lacks_password).map(Rejection::Fail))
}

fn nothing_to_add(
    candidate: &Candidate,
    holder: Holder,
    known: Known,
    register: &Register,
) -> Rejection {
    if candidate.origin == Origin::Supplement {
        let usual = "the row adds nothing to its user";
        return Rejection::Skip(
            candidate.warnings.first().map_or(usual, String::as_str).to_owned(),
        );
    }
    let first = Claim::names(&candidate.user).find(|claim| register.holder(*claim) == Some(holder));
    exists(candidate, first.unwrap_or(Claim::Id(known.id)), Some(known))
}

fn gap_for(claim: Claim) -> Option<Gap> {
    match claim {
        Claim::ExternalId(_) => Some(Gap::ExternalId),
        Claim::Email(_) => Some(Gap::Email),
        Claim::Username(_) => Some(Gap::Username),
        Claim::Phone(_) => Some(Gap::Phone),
        Claim::Passkey(_) => Some(Gap::Factors),
        Claim::Identity(..) => Some(Gap::Identities),
        Claim::Id(_) | Claim::AnonymousDevice(_) => None,
    }
}

//! Decides whether a row is a new user, adds to one of an earlier import, or is turned away.

use uuid::Uuid;

use super::{
    candidate::Candidate,
    register::{Claim, Holder, Known, Marks, Register},
};
use crate::{
    auth::{
        Tenant,
        users::gaps::{Gap, Gaps},
    },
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
            (self.user.phone_number, self.user.phone_verified) = (None, false);
            self.warn("the phone number was left out (another user has it)");
        }
        if held.iter().any(|holder| holder.is_some() && *holder != own) {
            self.warn("an identity was left out (another user has it)");
        }
        let mut is_free = held.iter().map(Option::is_none);
        self.identities.retain(|_| is_free.next() == Some(true));
    }
}

pub fn plan(tenant: &Tenant, candidate: &mut Candidate, register: &mut Register) -> Plan {
    let is_foreign = candidate.origin != Origin::OwnExport;
    let marks = Marks::of_new(tenant, &candidate.user);
    let namesakes = Claim::names(&candidate.user).filter_map(|claim| register.holder(claim));
    let twin = namesakes.filter_map(|holder| Some((holder, register.known(holder)?))).find(
        |(_, known)| is_foreign && known.gaps.is_some() && known.marks.are_of_one_person(marks),
    );
    if is_foreign {
        candidate.give_up_what_others_hold(register, twin.map(|(holder, _)| holder));
    }
    match twin {
        Some((holder, known)) => merge(candidate, marks, holder, known, register),
        None => insert(candidate, marks, register),
    }
}

/// Why a row is skipped. That a user can still sign in whom the file blocks must not go unsaid.
fn exists(candidate: &Candidate, claim: Claim, known: Option<Known>) -> Rejection {
    let is_let_in = candidate.user.disabled && known.is_some_and(|known| !known.is_disabled);
    let rest = if is_let_in { ", and is not disabled here, though the file says so" } else { "" };
    Rejection::Skip(format!("a user with this {} exists already{rest}", claim.what()))
}

fn insert(candidate: &mut Candidate, marks: Marks, register: &mut Register) -> Plan {
    if let Some(reason) = candidate.lacks_factors.as_ref().or(candidate.lacks_password.as_ref()) {
        return Rejection::Fail(reason.clone()).into();
    }
    if candidate.origin == Origin::Supplement {
        return Rejection::Fail(
            "the row belongs to a user whom no import has brought here".to_owned(),
        )
        .into();
    }
    let mut claims = [Claim::Id(candidate.user.id)].into_iter().chain(Claim::of(candidate));
    if let Some((claim, holder)) = claims.find_map(|claim| Some((claim, register.holder(claim)?))) {
        return exists(candidate, claim, register.known(holder)).into();
    }
    drop(claims);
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

fn merge(
    candidate: &mut Candidate,
    marks: Marks,
    holder: Holder,
    known: Known,
    register: &mut Register,
) -> Plan {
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
    if known.marks.email != marks.email && !fill.has(Gap::Email) {
        fill = fill.without(Gap::EmailVerified);
    }

    let lacks_factors = candidate.lacks_factors.as_ref().filter(|_| open.has(Gap::Factors));
    let lacks_password = candidate.lacks_password.as_ref().filter(|_| open.has(Gap::Password));
    let mut rejection = lacks_factors.or(lacks_password).map(|reason| Rejection::Fail(format!("the user exists from an earlier import, and this row adds nothing but a block: {reason}")));
    if rejection.is_some() {
        fill = fill.among(Gaps::from_iter([Gap::Disabled]));
    }
    if fill.is_empty() {
        let first =
            Claim::names(&candidate.user).find(|claim| register.holder(*claim) == Some(holder));
        rejection.get_or_insert_with(|| {
            exists(candidate, first.unwrap_or(Claim::Id(known.id)), Some(known))
        });
        return Plan { step: Step::Nothing, rejection };
    }

    let or_new = |gap, old, new| if fill.has(gap) { new } else { old };
    let marks = Marks {
        external_id: or_new(Gap::ExternalId, known.marks.external_id, marks.external_id),
        email: or_new(Gap::Email, known.marks.email, marks.email),
        username: or_new(Gap::Username, known.marks.username, marks.username),
    };
    let gaps = Some(open.except(fill.without(Gap::Identities)));
    register.replace(
        holder,
        Known { marks, gaps, is_disabled: known.is_disabled || fill.has(Gap::Disabled), ..known },
    );
    let is_filled = |claim: &Claim| gap_for(*claim).is_some_and(|gap| fill.has(gap));
    register.grant(holder, Claim::of(candidate).filter(is_filled));
    Plan { step: Step::Fill(known.id, fill), rejection }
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

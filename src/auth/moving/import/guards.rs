//! What the rows of one run say about each other's users. What a row shows by itself is gathered before
//! anything is stored, so that the order of files and rows decides nothing.

use std::collections::BTreeSet;

use super::{candidate::Candidate, marks::Marks};
use crate::transfer::{Format, Rejection};

const FAILS_ELSEWHERE: &str =
    "another row about this user fails, and may say what guards the account; correct that one";
const SHUT_OUT_ELSEWHERE: &str = "another row says that this user is deleted";
const NAMES_NOBODY: &str = "the row has only its user's number or username, which another system may have too; give the table of users too, in the same run";
const LEFT_OUT_ELSEWHERE: &str =
    "another row about this user, which guards the account, was not imported; correct that one";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Says {
    Unreadable,
    Deleted,
    LacksFactors,
    HasFactors,
}

struct Sighting {
    file: usize,
    marks: Marks,
    says: Says,
}

#[derive(Default)]
pub struct Guards {
    sightings: Vec<Sighting>,
    /// Each mark, with the place of a sighting that has it.
    index: BTreeSet<(u32, usize)>,
    /// The formats of which this run has users' own rows.
    sources: Vec<Option<Format>>,
}

impl Guards {
    pub fn note(&mut self, file: usize, candidate: &Candidate) {
        if !candidate.marks.is_supplement && !self.sources.contains(&candidate.marks.source) {
            self.sources.push(candidate.marks.source);
        }
        let says = match &candidate.refusal {
            Some(Rejection::Fail(_)) => Says::Unreadable,
            Some(Rejection::Skip(_)) if candidate.user.disabled => Says::Deleted,
            None if candidate.lacks_factors.is_some() => Says::LacksFactors,
            None if candidate.user.has_factor() => Says::HasFactors,
            _ => return,
        };
        self.add(Sighting { file, marks: candidate.marks, says });
    }

    fn add(&mut self, new: Sighting) {
        let is_repeated = |seen: &Sighting| {
            (seen.file, seen.says) == (new.file, new.says) && seen.marks.all().eq(new.marks.all())
        };
        if !self.about(new.marks).any(is_repeated) {
            self.index.extend(new.marks.all().map(|mark| (mark, self.sightings.len())));
            self.sightings.push(new);
        }
    }

    fn about(&self, marks: Marks) -> impl Iterator<Item = &Sighting> {
        /// Or a file in which everyone has one name would take quadratic time.
        const MOST_FOR_A_NAME: usize = 100;
        let places = marks.all().flat_map(|mark| {
            self.index.range((mark, 0)..=(mark, usize::MAX)).take(MOST_FOR_A_NAME)
        });
        places
            .filter_map(|(_, place)| self.sightings.get(*place))
            .filter(move |seen| seen.marks.are_of_one_person(marks))
    }

    /// Two users' rows in one file are two accounts, as when someone was deleted and signed up again.
    pub fn apply(&self, file: usize, candidate: &mut Candidate) {
        let marks = candidate.marks;
        // Only the user's own row can show that whoever has that name here is someone else.
        if marks.is_supplement && !marks.are_universal() && !self.sources.contains(&marks.source) {
            candidate.refusal.get_or_insert(Rejection::Fail(NAMES_NOBODY.to_owned()));
        }
        let others = self
            .about(marks)
            .filter(|seen| seen.file != file || seen.marks.is_supplement || marks.is_supplement);
        let said: Vec<_> = others.map(|seen| seen.says).collect();
        let has_factors = candidate.user.has_factor() || said.contains(&Says::HasFactors);
        if has_factors && candidate.lacks_factors.take().is_some() {
            candidate.warn("a second factor that this row names may be missing; the user has the one of another row");
        }
        if candidate.is_refused() {
            return;
        }
        if said.contains(&Says::Unreadable) || (said.contains(&Says::LacksFactors) && !has_factors)
        {
            candidate.refusal = Some(Rejection::Fail(FAILS_ELSEWHERE.to_owned()));
        } else if said.contains(&Says::Deleted) {
            candidate.refusal = Some(Rejection::Skip(SHUT_OUT_ELSEWHERE.to_owned()));
        } else {
            return;
        }
        candidate.is_held_back = true;
    }
}

/// The rows so far that block a user or give a second factor, but made no user, as when a name was taken.
#[derive(Default)]
pub struct LeftOut(Guards);

impl LeftOut {
    pub fn note(&mut self, candidate: &Candidate) {
        // Whoever was deleted may have signed up again.
        let is_deleted = matches!(candidate.refusal, Some(Rejection::Skip(_)));
        let guards = candidate.user.disabled
            || candidate.user.has_factor()
            || candidate.lacks_factors.is_some();
        if candidate.is_held_back || (guards && !is_deleted) {
            self.0.add(Sighting { file: 0, marks: candidate.marks, says: Says::Unreadable });
        }
    }

    pub fn objection_to(&self, candidate: &Candidate) -> Option<Rejection> {
        self.0.about(candidate.marks).next().map(|_| Rejection::Fail(LEFT_OUT_ELSEWHERE.to_owned()))
    }
}

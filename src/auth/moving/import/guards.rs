//! What the rows of one run say about each other's users. It is gathered before anything is stored,
//! so that the order of files and rows decides nothing.

use std::collections::BTreeSet;

use super::{candidate::Candidate, marks::Marks};
use crate::transfer::Rejection;

const FAILS_ELSEWHERE: &str =
    "another row about this user fails, and may say what guards the account; correct that one";
const SHUT_OUT_ELSEWHERE: &str = "another row says that this user is deleted";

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
}

impl Guards {
    pub fn note(&mut self, file: usize, candidate: &Candidate) {
        let says = match &candidate.refusal {
            Some(Rejection::Fail(_)) => Says::Unreadable,
            Some(Rejection::Skip(_)) if candidate.user.disabled => Says::Deleted,
            None if candidate.lacks_factors.is_some() => Says::LacksFactors,
            None if candidate.user.has_factor() => Says::HasFactors,
            _ => return,
        };
        if !self.about(candidate.marks).any(|seen| (seen.file, seen.says) == (file, says)) {
            self.index.extend(candidate.marks.all().map(|mark| (mark, self.sightings.len())));
            self.sightings.push(Sighting { file, marks: candidate.marks, says });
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
        }
    }
}

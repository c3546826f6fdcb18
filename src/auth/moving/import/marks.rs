//! Tells whether two rows, or a row and a user of an earlier import, are one person.

use crate::{
    auth::{Tenant, User},
    transfer::{Format, Origin},
};

/// From this length on, an id with letters in it is random, and no other system has the same.
const RANDOM_ID_LENGTH: usize = 15;

/// Short keyed hashes of the names that an import gave; 0 for one that it did not.
#[derive(Clone, Copy)]
pub struct Marks {
    pub external_id: u32,
    pub email: u32,
    pub username: u32,
    has_random_id: bool,
    pub source: Option<Format>,
    pub is_supplement: bool,
}

fn mark(tenant: &Tenant, name: Option<&str>) -> u32 {
    let digest = name.map(|name| tenant.key().digest("import mark", name.as_bytes()));
    let start = digest.and_then(|digest| digest.first_chunk().copied());
    start.map_or(0, |start| u32::from_le_bytes(start).max(1))
}

impl Marks {
    pub fn of_row(tenant: &Tenant, user: &User, format: Option<Format>, origin: Origin) -> Self {
        let id = user.external_id.as_deref();
        Self {
            external_id: mark(tenant, id),
            email: mark(tenant, user.email.as_deref()),
            username: mark(tenant, user.username_key.as_deref()),
            has_random_id: id
                .is_some_and(|id| id.len() >= RANDOM_ID_LENGTH && id.contains(char::is_alphabetic)),
            // Their tables of users cannot always be told apart.
            source: format
                .map(|format| if format == Format::AuthJs { Format::BetterAuth } else { format }),
            is_supplement: origin == Origin::Supplement,
        }
    }

    /// By the names that the user came with, whatever they are called now.
    pub fn of_stored(tenant: &Tenant, user: &User) -> Self {
        let stored = |mark: Option<i64>| mark.and_then(|mark| mark.try_into().ok()).unwrap_or(0);
        let format = user.imported_from.as_deref().and_then(|name| name.parse().ok());
        Self {
            email: stored(user.imported_email),
            username: stored(user.imported_username),
            ..Self::of_row(tenant, user, format, Origin::Foreign)
        }
    }

    /// Those that the user has stay.
    pub fn store_in(self, user: &mut User) {
        let stored = |mark: u32| (mark != 0).then_some(mark.into());
        user.imported_email = user.imported_email.or(stored(self.email));
        user.imported_username = user.imported_username.or(stored(self.username));
        if user.imported_from.is_none() {
            user.imported_from = self.source.map(|format| format.name().to_owned());
        }
    }

    pub fn all(self) -> impl Iterator<Item = u32> {
        [self.external_id, self.email, self.username].into_iter().filter(|mark| *mark != 0)
    }

    /// Whether the names mean the same person in every system.
    pub fn are_universal(self) -> bool {
        self.has_random_id || self.email != 0
    }

    /// Any two systems may have a user 1, or one called admin. An address is one person's everywhere.
    pub fn are_of_one_person(self, other: Self) -> bool {
        let agree = |ours: u32, theirs: u32| (ours != 0 && theirs != 0).then_some(ours == theirs);
        let is_one_source = self.source == other.source;
        match (
            agree(self.external_id, other.external_id),
            agree(self.email, other.email),
            agree(self.username, other.username),
        ) {
            (Some(true), ..) if self.has_random_id => true,
            (Some(true), Some(true), _) if is_one_source => true,
            (Some(false), ..) | (_, Some(false), _) | (.., Some(false)) => false,
            (_, Some(true), _) => true,
            (.., Some(true)) => is_one_source,
            (id, None, None) => {
                id.is_some() && is_one_source && (self.is_supplement || other.is_supplement)
            }
        }
    }
}

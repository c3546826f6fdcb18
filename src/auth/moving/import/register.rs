//! Who holds each id and name that a batch mentions: users who exist, and those just planned.

use std::{
    collections::HashMap,
    hash::{BuildHasher, RandomState},
};

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QuerySelect};
use uuid::Uuid;

use super::{candidate::Candidate, marks::Marks};
use crate::{
    auth::{Result, Tenant, User, users::gaps::Gaps},
    store::entities::{identity, passkey, user},
};

/// Something that only one user can have.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Claim<'a> {
    Id(Uuid),
    ExternalId(&'a str),
    Email(&'a str),
    Username(&'a str),
    Phone(&'a str),
    AnonymousDevice(&'a str),
    Passkey(&'a [u8]),
    /// A connection, and a subject there.
    Identity(Uuid, &'a str),
}

impl<'a> Claim<'a> {
    pub fn names(user: &'a User) -> impl Iterator<Item = Self> {
        let names = [
            user.external_id.as_deref().map(Self::ExternalId),
            user.email.as_deref().map(Self::Email),
            user.username_key.as_deref().map(Self::Username),
            user.phone_number.as_deref().map(Self::Phone),
            user.anonymous_device.as_deref().map(Self::AnonymousDevice),
        ];
        names.into_iter().flatten()
    }

    /// All but the id.
    pub fn of(candidate: &'a Candidate) -> impl Iterator<Item = Self> {
        let passkeys = candidate.passkeys.iter().map(|key| Self::Passkey(&key.credential_id));
        let identities =
            candidate.identities.iter().map(|row| Self::Identity(row.connection_id, &row.subject));
        Self::names(&candidate.user).chain(passkeys).chain(identities)
    }

    fn text(self) -> Option<&'a str> {
        match self {
            Self::ExternalId(text)
            | Self::Email(text)
            | Self::Username(text)
            | Self::Phone(text)
            | Self::AnonymousDevice(text) => Some(text),
            Self::Id(_) | Self::Passkey(_) | Self::Identity(..) => None,
        }
    }

    pub fn what(self) -> &'static str {
        match self {
            Self::Id(_) | Self::ExternalId(_) => "id",
            Self::Email(_) => "email address",
            Self::Username(_) => "username",
            Self::Phone(_) => "phone number",
            Self::AnonymousDevice(_) => "device id",
            Self::Passkey(_) => "passkey",
            Self::Identity(..) => "identity",
        }
    }
}

#[derive(Clone, Copy)]
pub struct Known {
    pub id: Uuid,
    pub marks: Marks,
    /// `None` unless an import of another system's users made them.
    pub gaps: Option<Gaps>,
    pub is_disabled: bool,
}

/// A place in the register.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Holder(u32);

/// Of a passkey or identity, where nothing else in the batch names its user.
const SOMEONE_ELSE: Holder = Holder(u32::MAX);

/// A dry run keeps it from batch to batch, so claims are held as hashes, in halves that pack tightly.
#[derive(Default)]
pub struct Register {
    hasher: RandomState,
    holders: HashMap<[u32; 2], Holder>,
    known: Vec<Known>,
}

impl Register {
    fn key(&self, claim: Claim) -> [u32; 2] {
        let hash = self.hasher.hash_one(claim);
        [hash as u32, (hash >> 32) as u32]
    }

    pub fn holder(&self, claim: Claim) -> Option<Holder> {
        self.holders.get(&self.key(claim)).copied()
    }

    pub fn known(&self, holder: Holder) -> Option<Known> {
        self.known.get(holder.0 as usize).copied()
    }

    pub fn add(&mut self, known: Known) -> Holder {
        self.known.push(known);
        (self.known.len() - 1).try_into().map_or(SOMEONE_ELSE, Holder)
    }

    pub fn replace(&mut self, holder: Holder, known: Known) {
        self.known.get_mut(holder.0 as usize).into_iter().for_each(|place| *place = known);
    }

    pub fn grant<'a>(&mut self, holder: Holder, claims: impl IntoIterator<Item = Claim<'a>>) {
        for claim in claims {
            let key = self.key(claim);
            self.holders.entry(key).or_insert(holder);
        }
    }

    /// Enters the stored users who hold anything that `candidates` claim.
    pub async fn look_up(&mut self, tenant: &Tenant, candidates: &[&Candidate]) -> Result<()> {
        use user::Column;
        let users = || candidates.iter().map(|candidate| &candidate.user);
        self.enter(tenant, Column::Id.is_in(users().map(|user| user.id))).await?;
        type Name = fn(&User) -> Option<Claim<'_>>;
        let names: [(Column, Name); 5] = [
            (Column::ExternalId, |user| user.external_id.as_deref().map(Claim::ExternalId)),
            (Column::Email, |user| user.email.as_deref().map(Claim::Email)),
            (Column::UsernameKey, |user| user.username_key.as_deref().map(Claim::Username)),
            (Column::PhoneNumber, |user| user.phone_number.as_deref().map(Claim::Phone)),
            (Column::AnonymousDevice, |user| {
                user.anonymous_device.as_deref().map(Claim::AnonymousDevice)
            }),
        ];
        for (column, name) in names {
            let unknown = users().filter_map(name).filter(|claim| self.holder(*claim).is_none());
            let wanted: Vec<_> = unknown.filter_map(Claim::text).collect();
            if !wanted.is_empty() {
                self.enter(tenant, column.is_in(wanted)).await?;
            }
        }
        self.look_up_passkeys(tenant, candidates).await?;
        self.look_up_identities(tenant, candidates).await
    }

    async fn enter(&mut self, tenant: &Tenant, condition: sea_orm::sea_query::Expr) -> Result<()> {
        for user in tenant.read().all(user::Entity::find().filter(condition)).await? {
            if self.holder(Claim::Id(user.id)).is_none() {
                let marks = Marks::of_stored(tenant, &user);
                let holder = self.add(Known {
                    id: user.id,
                    marks,
                    gaps: Gaps::of(&user),
                    is_disabled: user.disabled,
                });
                self.grant(holder, Claim::names(&user).chain([Claim::Id(user.id)]));
            }
        }
        Ok(())
    }

    fn grant_to_user(&mut self, user_id: Uuid, claim: Claim) {
        self.grant(self.holder(Claim::Id(user_id)).unwrap_or(SOMEONE_ELSE), [claim]);
    }

    async fn look_up_passkeys(&mut self, tenant: &Tenant, candidates: &[&Candidate]) -> Result<()> {
        use passkey::Column;
        let keys = candidates.iter().flat_map(|candidate| &candidate.passkeys);
        let wanted: Vec<_> = keys.map(|key| key.credential_id.clone()).collect();
        if wanted.is_empty() {
            return Ok(());
        }
        let stored =
            passkey::Entity::find().select_only().columns([Column::UserId, Column::CredentialId]);
        let stored: Vec<(Uuid, Vec<u8>)> =
            tenant.read().pairs(stored.filter(Column::CredentialId.is_in(wanted))).await?;
        stored.iter().for_each(|(user_id, id)| self.grant_to_user(*user_id, Claim::Passkey(id)));
        Ok(())
    }

    async fn look_up_identities(
        &mut self,
        tenant: &Tenant,
        candidates: &[&Candidate],
    ) -> Result<()> {
        use identity::Column;
        let mut wanted = HashMap::<_, Vec<_>>::new();
        for row in candidates.iter().flat_map(|candidate| &candidate.identities) {
            wanted.entry(row.connection_id).or_default().push(row.subject.as_str());
        }
        for (connection_id, subjects) in wanted {
            let stored = identity::Entity::find()
                .select_only()
                .columns([Column::UserId, Column::Subject])
                .filter(Column::ConnectionId.eq(connection_id))
                .filter(Column::Subject.is_in(subjects));
            let stored: Vec<(Uuid, String)> = tenant.read().pairs(stored).await?;
            for (user_id, subject) in stored {
                self.grant_to_user(user_id, Claim::Identity(connection_id, &subject));
            }
        }
        Ok(())
    }
}

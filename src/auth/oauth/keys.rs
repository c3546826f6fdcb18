//! The keys that sign clients' tokens. They are not those of Keyward's own access tokens, so a
//! backend that checks little more than the signature still takes no client's token.

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect, sea_query::Expr};
use secrecy::zeroize::Zeroizing;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

use crate::{
    auth::{
        Error, Result, Tenant,
        instance::{provider::HeldKey, tenant::Tx},
    },
    clock::Timestamp,
    crypto::{Algorithm, ProviderKey, Secret, SigningKey, Verifier},
    store::entities::provider_key::{Column, Entity, Model},
};

const PURPOSE: &str = "provider key";
/// More than can be published at once. The oldest of those that are only kept for hints give way.
const MAX_LOADED: u64 = 64;

/// One private key of each algorithm.
pub(in crate::auth) struct NewKeys(Vec<(Algorithm, Zeroizing<Vec<u8>>)>);

impl NewKeys {
    pub async fn generate() -> Result<Self> {
        let one = |algorithm: Algorithm| Ok((algorithm, algorithm.generate_key()?));
        let all = move || Algorithm::ALL.into_iter().map(one).collect::<Result<_>>();
        Ok(Self(tokio::task::spawn_blocking(all).await.map_err(Error::internal)??))
    }

    async fn store(self, tx: &Tx<'_>, is_next: bool) -> Result<()> {
        for (algorithm, private_key) in self.0 {
            let id = tx.tenant.new_id();
            let row = Model {
                application_id: tx.application_id(),
                id,
                algorithm: algorithm.name().to_owned(),
                sealed_private_key: tx.tenant.key().seal(PURPOSE, id.as_bytes(), &private_key)?,
                is_next,
                expires_at: None,
            };
            tx.insert(row).await?;
        }
        Ok(())
    }
}

pub(in crate::auth) async fn exist(tenant: &Tenant) -> Result<bool> {
    Ok(tenant.read().one(Entity::find()).await?.is_some())
}

/// For a locked application. The next keys sign from now on, and `following` are published.
pub(in crate::auth) async fn rotate(
    tx: &Tx<'_>,
    following: NewKeys,
    withdrawn_at: Timestamp,
) -> Result<()> {
    let retire = Entity::update_many()
        .col_expr(Column::ExpiresAt, Expr::value(withdrawn_at))
        .filter(Column::ExpiresAt.is_null())
        .filter(Column::IsNext.eq(false));
    tx.update(retire).await?;
    tx.update(Entity::update_many().col_expr(Column::IsNext, Expr::value(false))).await?;
    following.store(tx, true).await
}

async fn make_first(tenant: &Tenant) -> Result<()> {
    let _turn = tenant.instance.provider.key_making.acquire().await.map_err(Error::internal)?;
    let (first, next) = tokio::try_join!(NewKeys::generate(), NewKeys::generate())?;
    let tx = tenant.begin_unmetered().await?;
    tx.lock_application().await?;
    // Another node may have been faster.
    if tx.one(Entity::find()).await?.is_none() {
        first.store(&tx, false).await?;
        next.store(&tx, true).await?;
    }
    tx.commit().await
}

async fn load(tenant: &Tenant) -> Result<Vec<HeldKey>> {
    if !exist(tenant).await? {
        make_first(tenant).await?;
    }
    let newest = Entity::find().order_by_desc(Column::Id).limit(MAX_LOADED);
    let mut held = Vec::new();
    for row in tenant.read().all(newest).await? {
        let algorithm = Algorithm::named(&row.algorithm)
            .ok_or_else(|| Error::internal("a signing key has an unknown algorithm"))?;
        let pkcs8 = tenant.key().open(PURPOSE, row.id.as_bytes(), &row.sealed_private_key)?;
        let key = ProviderKey::from_pkcs8(row.id.to_string(), algorithm, &pkcs8)?;
        held.push(HeldKey { key, is_next: row.is_next, expires_at: row.expires_at });
    }
    held.sort_by_key(|held| (held.expires_at.is_some(), held.is_next, held.key.algorithm as u8));
    Ok(held)
}

pub(super) struct Keys<'t> {
    held: &'t [HeldKey],
    verifier: &'t Verifier,
    now: Timestamp,
}

impl<'t> Keys<'t> {
    /// Makes them when they are first needed, so no transaction may be open.
    pub async fn of(tenant: &'t Tenant) -> Result<Self> {
        let cell = &tenant.application.provider_keys;
        let held = cell.get_or_try_init(|| Box::pin(load(tenant))).await?;
        Ok(Self { held, verifier: &tenant.instance.verifier, now: tenant.now() })
    }

    fn published(&self) -> impl Iterator<Item = &ProviderKey> {
        let is_published = |held: &&HeldKey| held.expires_at.is_none_or(|end| self.now < end);
        self.held.iter().filter(is_published).map(|held| &held.key)
    }

    pub fn sign(
        &self,
        algorithm: Algorithm,
        typ: &'static str,
        claims: &impl Serialize,
    ) -> Result<Secret> {
        let key = self.published().find(|key| key.algorithm == algorithm);
        Ok(key.ok_or_else(|| Error::internal("no signing key"))?.sign(typ, claims)?.into())
    }

    pub fn verify<T: DeserializeOwned>(&self, typ: &'static str, token: &str) -> Option<T> {
        self.published().find_map(|key| key.verify(self.verifier, typ, token))
    }

    /// Also by a key that is withdrawn. Only for a hint, which can at most sign someone out.
    pub fn recognize<T: DeserializeOwned>(&self, typ: &'static str, token: &str) -> Option<T> {
        self.held.iter().find_map(|held| held.key.verify(self.verifier, typ, token))
    }
}

/// Every key that signs as this issuer, for those who know nothing of it but its URL.
pub async fn published(tenant: &Tenant) -> Result<Vec<Value>> {
    let for_clients = Keys::of(tenant).await?;
    let own = tenant.application.signing_keys.iter().map(SigningKey::jwk);
    Ok(for_clients.published().map(ProviderKey::jwk).chain(own).collect())
}

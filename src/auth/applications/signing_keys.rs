//! The keys that sign access tokens. The next one is published long before it signs, so that those
//! who keep a copy of the JWKS know it by then.

use chrono::TimeDelta;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, sea_query::Expr};
use serde_json::json;
use uuid::Uuid;

use super::changes::save;
use crate::{
    auth::{
        Instance, Refusal, Result, Tenant,
        events::audit::Event,
        instance::{application::SIGNING_KEY_PURPOSE, settings::Settings},
        oauth::keys::{self, NewKeys},
    },
    crypto::{DataKey, SigningKey},
    store::{
        Extent, Transaction,
        entities::{
            application,
            signing_key::{Column, Entity, Model},
        },
    },
};

/// Other nodes sign with an old key for up to a second more, and clocks differ.
const MARGIN: TimeDelta = TimeDelta::minutes(1);
/// Besides the next one.
const MAX_KEYS: u64 = 20;
const APPLICATIONS_AT_ONCE: u64 = 200;

/// The old key stays published until the last token it signed has expired. The keys for OAuth
/// clients are replaced with it.
pub async fn rotate(tenant: &Tenant) -> Result<Tenant> {
    let for_clients = match keys::exist(tenant).await? {
        true => Some(NewKeys::generate().await?),
        false => None,
    };
    let tx = tenant.begin().await?;
    let row = tx.lock_application().await?;
    tx.delete(Entity::delete_many().filter(Column::ExpiresAt.lte(tx.now))).await?;
    if tx.count(Entity::find().filter(Column::IsNext.eq(false))).await? >= MAX_KEYS {
        return Err(Refusal::TooManySigningKeys.into());
    }
    let lifetime = Settings::from_stored(&row.settings)?.access_token_lifetime();
    let last_expiry = row.longer_tokens_expire_at.max(tx.now + lifetime);
    let retire = Entity::update_many()
        .col_expr(Column::ExpiresAt, Expr::value(last_expiry + MARGIN))
        .filter(Column::ExpiresAt.is_null())
        .filter(Column::IsNext.eq(false));
    tx.update(retire).await?;
    if let Some(following) = for_clients {
        keys::rotate(&tx, following, last_expiry + MARGIN).await?;
    }
    let id = tenant.instance.advance_signing_keys(&tx, tenant.key()).await?;
    save(tx, row, Event::SigningKeyRotated, json!({ "kid": id })).await
}

impl Instance {
    /// Has the next key sign, and makes another to follow it. Returns the id of the one that signs.
    pub(super) async fn advance_signing_keys(
        &self,
        tx: &Transaction,
        key: &DataKey,
    ) -> Result<Uuid> {
        let next = self.next_signing_key(tx, key).await?;
        let id = next.id;
        tx.replace(Model { is_next: false, ..next }).await?;
        self.next_signing_key(tx, key).await?;
        Ok(id)
    }

    /// Makes one if there is none.
    async fn next_signing_key(&self, tx: &Transaction, key: &DataKey) -> Result<Model> {
        if let Some(next) = tx.one(Entity::find().filter(Column::IsNext.eq(true))).await? {
            return Ok(next);
        }
        let id = self.clock.new_id();
        let private_key = SigningKey::generate()?;
        let next = Model {
            application_id: tx.application_id(),
            id,
            sealed_private_key: key.seal(SIGNING_KEY_PURPOSE, id.as_bytes(), &private_key)?,
            expires_at: None,
            is_next: true,
        };
        tx.insert(next.clone()).await?;
        Ok(next)
    }

    /// For the applications of an earlier version. A migration cannot, lacking the master key.
    pub(in crate::auth) async fn add_missing_next_keys(&self) -> Result<()> {
        loop {
            let lacking = self.store.applications_without_next_key(APPLICATIONS_AT_ONCE).await?;
            let Some(first) = lacking.first() else { return Ok(()) };
            let mut tx = self.store.begin(first.id, Extent::FewRows).await?;
            for row in lacking {
                tx = tx.continue_in(row.id);
                tx.lock_for_change(application::Entity::find()).await?;
                let key = self.master_key.unwrap_key(row.id, &row.wrapped_key)?;
                self.next_signing_key(&tx, &key).await?;
            }
            tx.commit().await?;
        }
    }
}

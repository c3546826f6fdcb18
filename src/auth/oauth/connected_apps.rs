//! A user's grants as their account shows them: one entry for each client.

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect};
use uuid::Uuid;

use super::{
    clients::{self, Client},
    grants::{self, Grant, Terms, held_by},
    logout,
    scopes::{self, Reach},
};
use crate::{
    auth::{
        Error, Result, Tenant, User,
        assurance::may,
        sessions::{self, Permit},
        users,
    },
    clock::Timestamp,
    store::entities::client_grant::{Column, Entity},
};

const MAX_LISTED: u64 = 5000;

/// All that one client holds of a user's account.
pub struct ConnectedApp {
    pub client: Client,
    pub reach: Reach,
    pub created_at: Timestamp,
    pub last_used_at: Timestamp,
}

/// The one that was used last comes first.
pub async fn of(tenant: &Tenant, user: &User) -> Result<Vec<ConnectedApp>> {
    let rows = tenant.read();
    let live = sessions::live_ids(tenant, user).await?;
    let own = Entity::find().filter(Column::UserId.eq(user.id)).order_by_desc(Column::LastUsedAt);
    let mut apps: Vec<ConnectedApp> = Vec::new();
    for grant in rows.all(own.limit(MAX_LISTED)).await? {
        let is_over =
            grants::expiry(tenant, &grant) <= tenant.now() || !live.contains(&grant.session_id);
        if is_over || grant.code_expires_at.is_some() {
            continue;
        }
        let reach = Terms::of(&grant)?.reach;
        if let Some(known) = apps.iter_mut().find(|one| one.client.id() == grant.client) {
            known.created_at = Ord::min(known.created_at, grant.created_at);
            let Reach { scopes, resources } = &mut known.reach;
            *scopes = scopes::distinct(scopes.iter().chain(&reach.scopes));
            *resources = scopes::distinct(resources.iter().chain(&reach.resources));
        } else if let Some(client) = clients::by_id(&rows, grant.client).await? {
            let Grant { created_at, last_used_at, .. } = grant;
            apps.push(ConnectedApp { client, reach, created_at, last_used_at });
        }
    }
    Ok(apps)
}

pub async fn disconnect_own(
    tenant: &Tenant,
    permit: &Permit<may::EndSessions>,
    client: &str,
) -> Result<()> {
    disconnect(tenant, permit.user().id, client).await
}

/// Ends every grant of the user's to a client, and tells the client to sign them out.
pub async fn disconnect(tenant: &Tenant, user_id: Uuid, client: &str) -> Result<()> {
    let tx = tenant.begin().await?;
    let client = clients::by_either_id(&tx, client).await?;
    users::lock(&tx, user_id).await?;
    let client = client.ok_or(Error::NotFound("grant"))?;
    tx.one(Entity::find().filter(held_by(&client, user_id)))
        .await?
        .ok_or(Error::NotFound("grant"))?;
    grants::delete(&tx, held_by(&client, user_id)).await?;
    grants::record_end(&tx, &client, user_id, "revoked").await?;
    logout::make_due(&tx, &client, user_id).await?;
    tx.commit().await
}

//! Sessions as the ground of what others hold: OAuth clients, and sites behind forward auth.

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, sea_query::Expr};
use uuid::Uuid;

use super::capped;
use crate::{
    auth::{
        Result, Session, Tenant, User,
        assurance::{self, Circumstances, Evidence, Holder},
        instance::tenant::Tx,
    },
    clock::Timestamp,
    method::Methods,
    store::{
        Reader,
        entities::{
            session::{Column, Entity},
            user,
        },
    },
};

/// A live session with its user.
pub(in crate::auth) struct Standing {
    pub session: Session,
    pub user: User,
}

/// `None` if the session has ended, or what was `proven` when it was lent is not enough by today's
/// settings. A later step-up does not count, or a stolen token would share in it.
pub(in crate::auth) async fn standing(
    tenant: &Tenant,
    rows: &Reader<'_>,
    session_id: Uuid,
    proven: &Methods,
) -> Result<Option<Standing>> {
    let now = tenant.now();
    let session = rows.get::<Entity>(Column::Id, session_id).await?;
    let Some(session) = session.filter(|found| now < capped(tenant, found, found.expires_at))
    else {
        return Ok(None);
    };
    let user = rows.get::<user::Entity>(user::Column::Id, session.user_id).await?;
    let Some(user) = user.filter(|user| !user.disabled) else {
        return Ok(None);
    };
    let evidence = Evidence {
        holder: Holder::Script,
        proven: proven.clone(),
        is_setup_only: session.setup_only,
        was_issued_restricted: false,
        authenticated_at: session.authenticated_at,
        factor_passed_at: None,
        proof: None,
    };
    let circumstances =
        Circumstances { user: &user, settings: tenant.settings(), is_operator: false, now };
    let is_enough = !assurance::is_restricted(&evidence, circumstances);
    Ok(is_enough.then_some(Standing { session, user }))
}

impl Standing {
    /// Counts as a refresh, and holds the session until commit. False if it has just ended.
    pub async fn extend(&self, tx: &Tx<'_>) -> Result<bool> {
        let wanted = tx.now + tx.tenant.settings().session_lifetime();
        let extend = Entity::update_many()
            .filter(Column::Id.eq(self.session.id))
            .col_expr(Column::LastUsedAt, Expr::value(tx.now))
            .col_expr(Column::ExpiresAt, Expr::value(capped(tx.tenant, &self.session, wanted)));
        Ok(tx.update(extend).await? == 1)
    }

    /// An API that checks only the signature must not accept a token beyond `session_max_days`.
    pub fn token_expiry(&self, tenant: &Tenant, now: Timestamp) -> Timestamp {
        capped(tenant, &self.session, now + tenant.settings().access_token_lifetime())
    }
}

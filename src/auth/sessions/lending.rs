//! Sessions as the ground of what others hold: OAuth clients, and sites behind forward auth.

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, sea_query::Expr};
use uuid::Uuid;

use super::capped;
use crate::{
    auth::{
        Result, Session, Tenant, User,
        assurance::{self, Circumstances, Evidence, Holder},
        instance::tenant::Tx,
        memberships::{Rights, Seat, policy::Entry},
    },
    clock::Timestamp,
    method::Methods,
    store::{
        Reader,
        entities::session::{Column, Entity},
    },
};

/// A live session with its user.
pub(in crate::auth) struct Standing {
    pub session: Session,
    pub user: User,
    /// In the organization that it was lent for.
    pub seat: Option<Seat>,
}

/// `None` if the session has ended, its user has lost the organization, or what was `proven` when
/// it was lent is not enough by today's settings. A later step-up does not count, or a stolen token
/// would share in it.
pub(in crate::auth) async fn standing(
    tenant: &Tenant,
    rows: &Reader<'_>,
    session_id: Uuid,
    proven: &Methods,
    organization_id: Option<Uuid>,
) -> Result<Option<Standing>> {
    let now = tenant.now();
    let Some((session, user)) = rows.session_with_user(session_id).await? else { return Ok(None) };
    if user.disabled || capped(tenant, &session, session.expires_at) <= now {
        return Ok(None);
    }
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
    if assurance::is_restricted(&evidence, circumstances) {
        return Ok(None);
    }
    let Some(id) = organization_id else { return Ok(Some(Standing { session, user, seat: None })) };
    let entry = Entry { has_two_factors: proven.are_two_factors(), ..Entry::of(&session) };
    let seat = Box::pin(Seat::open_to(tenant, rows, id, &user, entry)).await?;
    Ok(seat.map(|seat| Standing { session, user, seat: Some(seat) }))
}

impl Standing {
    pub fn rights(&self, tenant: &Tenant) -> Rights {
        Rights::of(tenant, &self.user, self.seat.as_ref())
    }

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

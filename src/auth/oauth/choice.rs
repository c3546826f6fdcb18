//! Which of a user's organizations a client or a site is signed in to.

use serde::{Deserialize, Serialize};

use super::approval::Lack;
use crate::auth::{
    Tenant,
    assurance::may,
    memberships::{self, Rights, Seat},
    sessions::Permit,
};

/// The parameter by which a client names one.
pub(super) const ORGANIZATION: &str = "organization";

/// What the client has named, or the person has answered.
#[derive(Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Wish {
    /// The browser's active one, or the only one.
    #[default]
    Usual,
    /// Ask, if there is a choice.
    Ask,
    /// Its id or slug.
    Named(String),
    Without,
}

/// What the person can choose from.
pub struct Choices {
    pub seats: Vec<Seat>,
    pub may_go_without: bool,
}

impl Seat {
    pub(super) fn goes_by(&self, name: &str) -> bool {
        self.organization.slug == name || name.parse() == Ok(self.organization.id)
    }
}

/// Among those in which the user holds one of the roles in `limit`.
pub(super) async fn choose(
    tenant: &Tenant,
    permit: &Permit<may::Authorize>,
    wish: &Wish,
    limit: &[String],
) -> Result<Option<Seat>, Lack> {
    let user = permit.user();
    let is_enough = |seat: Option<&Seat>| Rights::of(tenant, user, seat).meet(limit);
    let may_go_without = is_enough(None);
    let mut seats = memberships::seats_of(tenant, user).await?;
    seats.retain(|seat| is_enough(Some(seat)));

    let is_active = |seat: &&Seat| Some(seat.organization.id) == permit.organization_id();
    let (chosen, is_only_a_guess) = match (wish, seats.as_slice()) {
        (Wish::Named(name), _) => (seats.iter().find(|seat| seat.goes_by(name)), false),
        (Wish::Without, _) | (_, []) if may_go_without => return Ok(None),
        (Wish::Without, _) | (_, []) => (None, false),
        (_, [only]) if !may_go_without => (Some(only), false),
        (Wish::Usual, [only]) => (Some(only), true),
        (Wish::Usual, _) => (seats.iter().find(is_active), true),
        (Wish::Ask, _) => (None, true),
    };
    let obstacle = match chosen {
        Some(seat) => seat.obstacle(tenant, &tenant.read(), user, permit.entry()).await?,
        None => None,
    };
    match (chosen, obstacle) {
        (Some(seat), None) => Ok(Some(seat.clone())),
        // Nobody is made to meet the policy of an organization that they did not pick.
        _ if is_only_a_guess => Err(Lack::Choice(Choices { seats, may_go_without })),
        (_, Some(obstacle)) => Err(Lack::Assurance(obstacle)),
        (None, None) => Err(Lack::Role),
    }
}

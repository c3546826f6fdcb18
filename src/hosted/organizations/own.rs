//! The list of one's organizations: making one, answering invitations, switching and leaving.

use askama::Template;
use uuid::Uuid;

use crate::{
    auth::{
        self,
        assurance::may,
        memberships::{self, Seat},
        organizations::{
            Level,
            invited::{self, Named, Offer},
            members, records,
        },
        sessions::switching,
    },
    hosted::{Page, Shown, done::Done, visit::Visit},
};

/// An application that has no use for organizations shows its users nothing of them.
pub async fn has_tab(visit: &Visit) -> auth::Result<bool> {
    let (tenant, user) = (&visit.tenant, visit.user()?);
    Ok(!visit.is_operator()
        && (visit.page == Page::Organizations
            || records::may_users_create(tenant)
            || memberships::has_any(tenant, user).await?
            || !invited::list(tenant, user).await?.is_empty()))
}

#[derive(Template)]
#[template(path = "hosted/templates/organizations.html")]
struct Overview<'a> {
    v: &'a Visit,
    seats: Vec<Seat>,
    offers: Vec<Offer>,
    active: Option<Uuid>,
    may_create: bool,
}

pub async fn page(visit: &mut Visit) -> Shown {
    let permit = visit.permit::<may::Read>()?;
    if visit.fields.is_posted {
        let outcome = act(visit).await;
        if let Some(response) = visit.settle(outcome) {
            return Ok(response);
        }
    }
    let tenant = &visit.tenant;
    visit.show(&Overview {
        v: visit,
        seats: memberships::seats_of(tenant, permit.user()).await?,
        offers: invited::list(tenant, permit.user()).await?,
        active: permit.organization_id(),
        may_create: records::may_users_create(tenant),
    })
}

async fn act(visit: &Visit) -> Shown {
    let (tenant, permit, id) = (&visit.tenant, &visit.permit()?, visit.fields.id("id"));
    let done = match visit.fields.get("action") {
        "accept" => {
            invited::accept(tenant, permit, Named::Id(id)).await?;
            Done::JOINED
        }
        "decline" => {
            invited::decline(tenant, permit, Named::Id(id)).await?;
            Done::ENDED
        }
        "switch" => {
            switching::for_cookie(tenant, permit, Some(id)).await?;
            Done::SAVED
        }
        "leave" => {
            members::leave(tenant, permit, id).await?;
            Done::ENDED
        }
        _ => {
            let name = visit.fields.get("name").to_owned();
            let made = records::create_own(tenant, permit, name, None).await?;
            return Ok(visit.link(Page::Members).of(made.id).follow());
        }
    };
    Ok(visit.here().done(done).follow())
}

//! Linking an outside identity, and unlinking one.

use askama::Template;

use crate::{
    auth::{
        accounts::linking,
        assurance::may,
        connections::{
            Connection,
            departure::{self, Return},
            identities,
        },
    },
    hosted::{Page, Shown, done::Done, link::Link, visit::Visit},
    http,
    method::Factor,
};

impl Visit {
    pub fn after_linking(&self) -> Link {
        match self.heading.has_errand() {
            true => self.link(Page::Continue),
            false => self.link(Page::Security).done(Done::LINKED),
        }
    }
}

#[derive(Template)]
#[template(path = "hosted/templates/link.html")]
struct LinkForm<'a> {
    v: &'a Visit,
    account: &'a str,
    connection: &'a Connection,
    has_only_mailed_codes: bool,
}

impl LinkForm<'_> {
    /// Someone who is sent here on their way to a client can go on without.
    fn way_past(&self) -> Link {
        self.v.link(if self.v.heading.has_errand() { Page::Continue } else { Page::Security })
    }
}

pub async fn link(visit: &mut Visit) -> Shown {
    let user = visit.permit::<may::Read>()?.into_user();
    let connection = &visit.tenant.connection(&visit.id).await?;
    let held = identities::of_user(&visit.tenant, &user).await?;
    // As after Back.
    if held.iter().any(|identity| identity.connection.id == connection.id) {
        return Ok(visit.after_linking().with("done", "").follow());
    }
    visit.permit::<may::ChangeIdentities>()?;
    visit.frame.leads_outside |= !connection.is_directory();
    if visit.fields.is_posted {
        let outcome = start(visit, connection).await;
        if let Some(response) = visit.settle(outcome) {
            return Ok(response);
        }
    }
    let has_only_mailed_codes = user.factors.factors().eq([Factor::Email]);
    visit.show(&LinkForm {
        v: visit,
        account: user.account_name(),
        connection,
        has_only_mailed_codes,
    })
}

async fn start(visit: &Visit, connection: &Connection) -> Shown {
    let (tenant, permit) = (&visit.tenant, &visit.permit()?);
    if connection.is_directory() {
        let (login, password) = (visit.fields.get("username"), visit.fields.secret("password"));
        linking::with_password(tenant, permit, connection, login, &password).await?;
        return Ok(visit.after_linking().follow());
    }
    let started = departure::to_link(tenant, permit, connection, Return::ToPages).await?;
    Ok(http::redirect(&started.authorization_url))
}

#[derive(Template)]
#[template(path = "hosted/templates/unlink.html")]
struct UnlinkForm<'a> {
    v: &'a Visit,
    name: &'a str,
}

pub async fn unlink(visit: &mut Visit) -> Shown {
    let user = visit.permit::<may::Read>()?.into_user();
    let mut held = identities::of_user(&visit.tenant, &user).await?.into_iter();
    let Some(identity) = held.find(|identity| identity.row.id.to_string() == visit.id) else {
        return Ok(visit.link(Page::Security).follow());
    };
    let permit = visit.permit::<may::ChangeIdentities>()?;
    if visit.fields.is_posted {
        let unlinked = identities::unlink_own(&visit.tenant, &permit, identity.row.id).await;
        let back = visit.link(Page::Security).done(Done::REMOVED);
        if let Some(response) = visit.settle(unlinked.map(|()| back.follow())) {
            return Ok(response);
        }
    }
    visit.show(&UnlinkForm { v: visit, name: &identity.connection.settings.display_name })
}

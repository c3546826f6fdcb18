//! The pages of an organization's admins.

use std::ops::ControlFlow;

use askama::Template;
use poem::Response;

use crate::{
    auth::{
        self,
        organizations::{
            Level, Manager,
            invitations::{self, Invitation},
            members::{self, Member},
            roles::Role,
        },
    },
    hosted::{Page, Shown, done::Done, link::Link, visit::Visit},
    http::organization_forms::{self, Acted, SignInSetup},
    store::{self, PageRequest},
};

const PAGE_SIZE: u64 = 50;

async fn enter(visit: &Visit) -> auth::Result<Manager> {
    let id = visit.id.parse().unwrap_or_default();
    let manager = Manager::for_member(visit.tenant.clone(), visit.permit()?, id).await?;
    manager.ensure(Level::Admin)?;
    Ok(manager)
}

/// Carries out a form, if one was sent. The page goes on with what there is to show of it.
async fn act(visit: &mut Visit, manager: &Manager) -> ControlFlow<Response, Option<Acted>> {
    if !visit.fields.is_posted {
        return ControlFlow::Continue(None);
    }
    let has_left = visit.fields.has("action", "remove_member")
        && manager.user_id() == Some(visit.fields.id("id"));
    let link = match organization_forms::act(manager, &visit.fields).await {
        Ok(Acted::Deleted) => visit.link(Page::Organizations).done(Done::REMOVED),
        Ok(_) if has_left => visit.link(Page::Organizations).done(Done::ENDED),
        Ok(Acted::Saved) if enter(visit).await.is_err() => {
            visit.link(Page::Organizations).done(Done::SAVED)
        }
        Ok(Acted::Saved) => visit.here().done(Done::SAVED),
        Ok(Acted::Invited) => visit.here().done(Done::INVITED),
        Ok(Acted::Removed) => visit.here().done(Done::REMOVED),
        Ok(shown @ (Acted::Tested(_) | Acted::Token(_))) => {
            return ControlFlow::Continue(Some(shown));
        }
        Err(error) => {
            return visit
                .settle(Err(error))
                .map_or(ControlFlow::Continue(None), ControlFlow::Break);
        }
    };
    ControlFlow::Break(link.follow())
}

#[derive(Template)]
#[template(path = "hosted/templates/organization_members.html")]
struct Members<'a> {
    v: &'a Visit,
    manager: &'a Manager,
    members: store::Page<Member>,
    invitations: Vec<Invitation>,
    /// Those that the manager can give.
    roles: Vec<&'a Role>,
}

impl Members<'_> {
    fn may_change(&self, member: &Member) -> bool {
        !member.membership.is_owner() || self.manager.level() >= Level::Owner
    }

    /// The form sends these back unchanged.
    fn fixed_roles<'m>(&self, member: &'m Member) -> Vec<&'m String> {
        let is_fixed = |name: &&String| self.roles.iter().all(|role| role.name != **name);
        member.membership.roles.iter().filter(is_fixed).collect()
    }
}

pub async fn members(visit: &mut Visit) -> Shown {
    let manager = &enter(visit).await?;
    if let ControlFlow::Break(response) = act(visit, manager).await {
        return Ok(response);
    }
    let page = PageRequest { limit: PAGE_SIZE, cursor: visit.fields.get("cursor").parse().ok() };
    let roles = manager.tenant.application.roles.iter();
    visit.show(&Members {
        v: visit,
        manager,
        members: members::search(manager, visit.fields.get("q"), page).await?,
        invitations: invitations::all(manager).await?,
        roles: roles.filter(|role| manager.may_give(role)).collect(),
    })
}

#[derive(Template)]
#[template(path = "hosted/templates/organization_sign_in.html")]
struct SignIn<'a> {
    v: &'a Visit,
    manager: &'a Manager,
    setup: SignInSetup,
}

impl SignIn<'_> {
    /// The connection links no owner by itself.
    fn own_link(&self) -> Option<Link> {
        let connection = self.setup.connection.as_ref().filter(|one| one.settings.enabled)?;
        let is_of_use = self.manager.level() == Level::Owner && self.setup.has_proven_domain();
        is_of_use.then(|| self.v.link(Page::Link).of(&connection.name))
    }
}

pub async fn sign_in(visit: &mut Visit) -> Shown {
    let manager = &enter(visit).await?;
    manager.ensure_present()?;
    let acted = match act(visit, manager).await {
        ControlFlow::Break(response) => return Ok(response),
        ControlFlow::Continue(acted) => acted,
    };
    let setup = SignInSetup::read(manager, &mut visit.fields, acted).await?;
    visit.show(&SignIn { v: visit, manager, setup })
}

#[derive(Template)]
#[template(path = "hosted/templates/organization_settings.html")]
struct Settings<'a> {
    v: &'a Visit,
    manager: &'a Manager,
}

pub async fn settings(visit: &mut Visit) -> Shown {
    let manager = &enter(visit).await?;
    manager.ensure_present()?;
    if let ControlFlow::Break(response) = act(visit, manager).await {
        return Ok(response);
    }
    organization_forms::fill_settings(manager, &mut visit.fields);
    visit.show(&Settings { v: visit, manager })
}

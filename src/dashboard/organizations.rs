//! The organizations of an application's users.

use std::ops::ControlFlow;

use askama::Template;
use poem::Response;

use super::{
    shell::Shell,
    visit::{AppVisit, Shown},
};
use crate::{
    auth::{
        self, Organization,
        organizations::{
            Manager,
            invitations::{self, Invitation},
            members::{self, Member},
            records::{self, Changes},
        },
    },
    http::{
        self,
        organization_forms::{self, Acted, SignInSetup},
    },
    store::Page,
};

#[derive(Template)]
#[template(path = "organizations.html")]
struct List<'a> {
    shell: &'a Shell,
    organizations: Page<Organization>,
}

pub async fn list(AppVisit { mut shell, tenant, .. }: AppVisit) -> Shown {
    if shell.form.is_posted {
        let (name, slug) = (Some(shell.form.get("name").to_owned()), shell.form.filled("slug"));
        match records::create(&tenant, Changes { name, slug, ..Changes::default() }, None).await {
            Ok(made) => {
                return Ok(http::redirect(&format!("{}/{}?done=created", shell.path, made.id)));
            }
            Err(error) => shell.form.reject(error)?,
        }
    }
    let organizations = records::search(&tenant, shell.form.get("q"), shell.form.page()).await?;
    shell.show(&List { shell: &shell, organizations })
}

/// Carries out a form, if one was sent. The page goes on with what there is to show of it.
async fn act(
    shell: &mut Shell,
    manager: &Manager,
) -> auth::Result<ControlFlow<Response, Option<Acted>>> {
    let form = &shell.form;
    let acted = match form.action() {
        None => return Ok(ControlFlow::Continue(None)),
        Some("add_member") => {
            let added = members::add_named(manager, form.get("email"), &form.words("roles")).await;
            added.map(|_| Acted::Saved)
        }
        Some(_) => organization_forms::act(manager, form).await,
    };
    Ok(ControlFlow::Break(match acted {
        Ok(Acted::Saved) => shell.done("saved"),
        Ok(Acted::Invited) => shell.done("invited"),
        Ok(Acted::Removed) => shell.done("removed"),
        Ok(Acted::Deleted) => {
            http::redirect(&format!("{}/organizations?done=deleted", shell.app_path()))
        }
        Ok(shown @ (Acted::Tested(_) | Acted::Token(_))) => {
            return Ok(ControlFlow::Continue(Some(shown)));
        }
        Err(error) => {
            shell.form.reject(error)?;
            return Ok(ControlFlow::Continue(None));
        }
    }))
}

#[derive(Template)]
#[template(path = "organization_members.html")]
struct Members<'a> {
    shell: &'a Shell,
    organization: &'a Organization,
    members: Page<Member>,
    invitations: Vec<Invitation>,
}

pub async fn members(AppVisit { mut shell, tenant, id, .. }: AppVisit) -> Shown {
    let manager = &Manager::for_application(tenant, id).await?;
    if let ControlFlow::Break(response) = act(&mut shell, manager).await? {
        return Ok(response);
    }
    shell.show(&Members {
        shell: &shell,
        organization: &manager.organization,
        members: members::search(manager, shell.form.get("q"), shell.form.page()).await?,
        invitations: invitations::all(manager).await?,
    })
}

#[derive(Template)]
#[template(path = "organization_sign_in.html")]
struct SignIn<'a> {
    shell: &'a Shell,
    organization: &'a Organization,
    setup: SignInSetup,
}

pub async fn sign_in(AppVisit { mut shell, tenant, id, .. }: AppVisit) -> Shown {
    let manager = &Manager::for_application(tenant, id).await?;
    let acted = match act(&mut shell, manager).await? {
        ControlFlow::Break(response) => return Ok(response),
        ControlFlow::Continue(acted) => acted,
    };
    let setup = SignInSetup::read(manager, &mut shell.form, acted).await?;
    shell.show(&SignIn { shell: &shell, organization: &manager.organization, setup })
}

#[derive(Template)]
#[template(path = "organization_settings.html")]
struct Settings<'a> {
    shell: &'a Shell,
    organization: &'a Organization,
}

pub async fn settings(AppVisit { mut shell, tenant, id, .. }: AppVisit) -> Shown {
    let manager = &Manager::for_application(tenant, id).await?;
    if let ControlFlow::Break(response) = act(&mut shell, manager).await? {
        return Ok(response);
    }
    organization_forms::fill_settings(manager, &mut shell.form);
    shell.show(&Settings { shell: &shell, organization: &manager.organization })
}

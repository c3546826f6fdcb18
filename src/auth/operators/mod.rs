//! Operators are the users of a built-in application, so they sign in through the same rules.
//! This module decides which other applications they reach. Being a member of the built-in one
//! makes an operator an owner.

pub mod accounts;
pub mod members;

use std::sync::Arc;

use poem_openapi::Enum;
use serde::{Deserialize, Serialize};
use serde_json::json;
use uuid::Uuid;

use crate::{
    auth::{
        Actor, BadCredential, Client, Error, Instance, Rank, Refusal, Result, Tenant, User,
        applications::{CreatedApplication, Summary, changes, test_environment},
        assurance::{Act, may},
        events::audit::Event,
        instance::{OPERATORS_HOME, settings::Settings},
        moving::export::Exporter,
        sessions::{self, Caller, Permit, TokenKind},
    },
    crypto::Secret,
    store::{ApplicationRef, Page, PageRequest, Reader, entities::member},
};

/// What an operator may do in an application: a viewer reads, an admin changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, Enum)]
#[serde(rename_all = "snake_case")]
#[oai(rename_all = "snake_case")]
pub enum Role {
    Viewer,
    Admin,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Viewer => "viewer",
            Self::Admin => member::ADMIN,
        }
    }

    fn from_stored(name: &str) -> Self {
        if name == Self::Admin.name() { Self::Admin } else { Self::Viewer }
    }
}

/// The built-in application, for signing operators in.
pub async fn home(instance: &Arc<Instance>, client: Client, actor: Actor) -> Result<Tenant> {
    let application = instance.application(ApplicationRef::Id(OPERATORS_HOME)).await?;
    let application =
        application.ok_or_else(|| Error::internal("the built-in application is missing"))?;
    Ok(Tenant { instance: instance.clone(), application, client, actor })
}

async fn role_of(rows: &Reader<'_>, operator_id: Uuid) -> Result<Option<Role>> {
    let membership = rows.get::<member::Entity>(member::Column::OperatorId, operator_id).await?;
    Ok(membership.map(|row| Role::from_stored(&row.role)))
}

/// An operator's session, which may be too weak for anything but making it stronger.
pub struct Arrival {
    /// The built-in application, with this operator as the actor.
    pub home: Tenant,
    pub caller: Caller,
    pub identity: Permit<may::Identify>,
    pub is_owner: bool,
}

impl Arrival {
    pub async fn authenticate(
        instance: &Arc<Instance>,
        client: Client,
        kind: TokenKind,
        token: &Secret,
    ) -> Result<Self> {
        let home = home(instance, client, Actor::User).await?;
        let caller = match sessions::authenticate_opaque(&home, kind, token).await {
            Err(Error::InvalidToken | Error::SessionEnded | Error::TokenExpired) => {
                return Err(BadCredential::UnknownOperatorToken.into());
            }
            outcome => outcome?,
        };
        Self::of(home, caller).await
    }

    /// For a `caller` of the built-in application.
    pub async fn of(mut home: Tenant, caller: Caller) -> Result<Self> {
        let identity = caller.clone().authorize::<may::Identify>(&home)?;
        let is_owner = role_of(&home.read(), identity.user().id).await?.is_some();
        let rank = if is_owner { Rank::Owner } else { Rank::Viewer };
        home.actor = Actor::Operator { email: identity.user().account_name().to_owned(), rank };
        Ok(Self { home, caller, identity, is_owner })
    }

    pub fn authorize<A: Act>(&self) -> Result<Permit<A>> {
        self.caller.clone().authorize(&self.home)
    }

    pub fn admit(self) -> Result<Operator> {
        let user = self.authorize::<may::Operate>()?.into_user();
        Ok(Operator { home: self.home, user, is_owner: self.is_owner, caller: self.caller })
    }
}

pub struct Operator {
    /// The built-in application, with this operator as the actor.
    pub home: Tenant,
    pub user: User,
    pub is_owner: bool,
    caller: Caller,
}

impl Operator {
    pub fn authorize<A: Act>(&self) -> Result<Permit<A>> {
        self.caller.clone().authorize(&self.home)
    }

    pub fn exporter(&self) -> Result<Exporter> {
        Ok(Exporter::Operator(Box::new(self.authorize()?)))
    }

    /// The application and the operator's role in it, if that is at least `needed`. An application
    /// that they are no member of looks like one that does not exist.
    pub async fn enter(&self, reference: ApplicationRef, needed: Role) -> Result<(Tenant, Role)> {
        let unknown = || Error::NotFound("application");
        let tenant = Tenant::public(&self.home.instance, reference, self.home.client.clone())
            .await?
            .ok_or_else(unknown)?;
        let live = tenant.application.test_of.unwrap_or(tenant.application.id);
        let members = tenant.instance.store.read(live);
        let role = match self.is_owner {
            true => Role::Admin,
            false => role_of(&members, self.user.id).await?.ok_or_else(unknown)?,
        };
        if role < needed {
            return Err(Refusal::AdminsOnly.into());
        }
        let rank = match role {
            _ if self.is_owner => Rank::Owner,
            Role::Admin => Rank::Admin,
            Role::Viewer => Rank::Viewer,
        };
        let actor = Actor::Operator { email: self.user.account_name().to_owned(), rank };
        Ok((Tenant { actor, ..tenant }, role))
    }

    /// The built-in application, for what only an owner may see or do.
    pub fn as_owner(&self) -> Result<&Tenant> {
        if self.is_owner { Ok(&self.home) } else { Err(Refusal::OwnersOnly.into()) }
    }

    pub async fn applications(&self, search: &str, page: PageRequest) -> Result<Page<Summary>> {
        let member = (!self.is_owner).then_some(self.user.id);
        self.home.instance.search_applications(member, search, page).await
    }

    pub async fn create_application(
        &self,
        name: &str,
        settings: Settings,
    ) -> Result<(Tenant, Secret)> {
        let home = self.as_owner()?;
        let CreatedApplication { application, secret_key } =
            home.instance.create_application_as(&home.actor, &home.client, name, settings).await?;
        Ok((Tenant { application, ..home.clone() }, secret_key))
    }

    /// Everything of the application goes, its audit log too, so the deletion is logged at home.
    pub async fn delete_application(&self, reference: ApplicationRef) -> Result<()> {
        let (tenant, _) = self.enter(reference, Role::Viewer).await?;
        let home = self.as_owner()?;
        if test_environment::of(&tenant).await?.is_some() {
            test_environment::delete(&tenant).await?;
        }
        let doomed = &tenant.application;
        let tx = tenant.begin().await?;
        changes::retire(&tx).await?;
        let tx = tx.continue_as(home);
        tx.record(
            Event::ApplicationDeleted,
            None,
            json!({ "id": doomed.id, "name": doomed.name, "slug": doomed.slug }),
        )
        .await?;
        tx.commit().await?;
        home.instance.forget(doomed);
        Ok(())
    }
}

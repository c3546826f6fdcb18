//! Making, recovering and removing operators. Every `home` is the built-in application.

use chrono::TimeDelta;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::{Operator, Role, members, role_of};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant, User,
        accounts::user_changes,
        connections::identities,
        events::links::Destination,
        factors,
        instance::{
            identity::{Email, Login},
            tenant::Tx,
            tickets::{self, Kind, Ticket},
        },
        sessions::{
            TokenKind,
            api_tokens::{self, ApiToken},
        },
        sign_in::{self, Flow, SignIn, password_reset},
        users::{
            self,
            fields::{self, Account},
            password_policy,
        },
    },
    crypto::Secret,
    method::Method,
    store::{
        Page, PageRequest,
        entities::{application, member, user},
    },
};

/// Lets whoever can read the server's output become its first owner.
#[derive(Serialize, Deserialize)]
struct Setup;

impl Ticket for Setup {
    const KIND: Kind = Kind::Setup;
    const LIFETIME: TimeDelta = TimeDelta::hours(24);
}

/// The dashboard's page for choosing a password.
pub fn password_page(home: &Tenant) -> Result<Destination> {
    Destination::on_server(home, "/dashboard/password")
}

/// Also keeps a second first owner from being made until the transaction ends.
async fn has_owner(tx: &Tx<'_>) -> Result<bool> {
    tx.lock_for_change(application::Entity::find()).await?;
    Ok(tx.one(member::Entity::find()).await?.is_some())
}

/// `None` once the instance has an owner.
pub async fn setup_link(home: &Tenant) -> Result<Option<Secret>> {
    let tx = home.begin().await?;
    if has_owner(&tx).await? {
        return Ok(None);
    }
    let token = tickets::issue(&tx, "zsu_", None, &Setup).await?;
    tx.commit().await?;
    Ok(Some(Destination::on_server(home, "/dashboard/setup")?.link(&token)))
}

pub async fn is_setup_open(home: &Tenant, token: &Secret) -> Result<bool> {
    let rows = home.read();
    Ok(tickets::find::<Setup>(home, &rows, token.expose()).await?.is_some()
        && rows.one(member::Entity::find()).await?.is_none())
}

async fn prepare(home: &Tenant, email: &str, password: Secret) -> Result<User> {
    let account = Account {
        email: Some(Some(email.to_owned())),
        email_verified: Some(true),
        password: Some(password),
        ..Account::default()
    };
    fields::prepare(home, &account).await
}

pub async fn finish_setup(
    home: &Tenant,
    token: &Secret,
    email: &str,
    password: Secret,
) -> Result<SignIn> {
    if !is_setup_open(home, token).await? {
        return Err(Error::InvalidToken);
    }
    let user = prepare(home, email, password).await?;
    let tx = home.begin().await?;
    let setup =
        tickets::find::<Setup>(home, &tx, token.expose()).await?.ok_or(Error::InvalidToken)?;
    if has_owner(&tx).await? || !setup.spend(&tx).await? {
        return Err(Error::InvalidToken);
    }
    users::insert(&tx, &user).await?;
    members::grant(&tx, &user, Role::Admin).await?;
    sign_in::advance(tx, user, Flow::new(TokenKind::Cookie, Method::Password)).await
}

/// The first operator is an owner in any case. Returns whether this one is.
pub async fn create(home: &Tenant, email: &str, password: Secret, as_owner: bool) -> Result<bool> {
    let user = prepare(home, email, password).await?;
    let tx = home.begin().await?;
    let is_owner = !has_owner(&tx).await? || as_owner;
    users::insert(&tx, &user).await?;
    if is_owner {
        members::grant(&tx, &user, Role::Admin).await?;
    }
    tx.commit().await?;
    Ok(is_owner)
}

async fn by_address(home: &Tenant, email: &str) -> Result<User> {
    users::find(home, &[Login::Email(Email::parse("email", email)?)])
        .await?
        .ok_or(Error::NotFound("operator"))
}

/// For the command line, whose user holds the master key and so needs no other proof.
pub async fn issue_token(home: &Tenant, email: &str, name: &str) -> Result<ApiToken> {
    let id = by_address(home, email).await?.id;
    let tx = home.begin().await?;
    let user = users::lock(&tx, id).await?;
    api_tokens::issue(tx, &user, None, name).await
}

/// Makes an operator an owner, for the command line.
pub async fn promote(home: &Tenant, email: &str) -> Result<()> {
    let id = by_address(home, email).await?.id;
    let tx = home.begin().await?;
    let user = users::lock(&tx, id).await?;
    if role_of(&tx, id).await?.is_none() {
        members::grant(&tx, &user, Role::Admin).await?;
    }
    tx.commit().await
}

/// Removes a locked-out operator's factors, identities, waits, sessions and tokens. Sets `password` if there
/// is one; else returns a link at which to choose it.
pub async fn recover(
    home: &Tenant,
    email: &str,
    password: Option<Secret>,
) -> Result<Option<Secret>> {
    let id = by_address(home, email).await?.id;
    let needs_link = password.is_none();
    if let Some(password) = &password {
        password_policy::check(home.settings(), password)?;
    }
    // With the factors gone, an identity or the old password alone would open the account.
    let tx = home.begin().await?;
    let mut user = users::lock(&tx, id).await?;
    identities::remove_all(&tx, &mut user).await?;
    if needs_link {
        user.set_password_hash(None);
        users::save(&tx, &mut user).await?;
    }
    tx.commit().await?;
    user_changes::update(
        home,
        id,
        Account { password, disabled: Some(false), ..Account::default() },
    )
    .await?;
    factors::reset(home, id).await?;
    users::unlock(home, id).await?;
    let tx = home.begin().await?;
    let user = users::lock(&tx, id).await?;
    factors::revoke_access(&tx, &user, "operator_reset").await?;
    let link = match needs_link {
        true => {
            Some(password_page(home)?.link(&password_reset::issue_earned(&tx, &user, None).await?))
        }
        false => None,
    };
    tx.commit().await?;
    Ok(link)
}

impl Operator {
    /// Every operator, and whether each is an owner.
    pub async fn colleagues(&self, page: PageRequest) -> Result<Page<(User, bool)>> {
        let rows = self.as_owner()?.read();
        let users = rows.page(user::Entity::find(), user::Column::Id, page).await?;
        let ids = users.items.iter().map(|user| user.id);
        let owners =
            rows.all(member::Entity::find().filter(member::Column::OperatorId.is_in(ids))).await?;
        Ok(users.map(|user| {
            let is_owner = owners.iter().any(|owner| owner.operator_id == user.id);
            (user, is_owner)
        }))
    }

    /// Takes the operator out of every application too.
    pub async fn remove_colleague(&self, id: Uuid) -> Result<()> {
        let (tx, user) = self.lock_colleague(id).await?;
        tx.end_memberships_everywhere(id).await?;
        users::remove(tx, user).await
    }

    /// One who stops being an owner keeps the applications that they are a member of.
    pub async fn set_ownership(&self, id: Uuid, is_owner: bool) -> Result<User> {
        let (tx, user) = self.lock_colleague(id).await?;
        let was_owner = role_of(&tx, id).await?.is_some();
        if is_owner && !was_owner {
            members::grant(&tx, &user, Role::Admin).await?;
        } else if was_owner && !is_owner {
            members::withdraw(&tx, &user).await?;
        }
        tx.commit().await?;
        Ok(user)
    }

    async fn lock_colleague(&self, id: Uuid) -> Result<(Tx<'_>, User)> {
        let home = self.as_owner()?;
        if id == self.user.id {
            return Err(Refusal::OwnAccount.into());
        }
        let tx = home.begin().await?;
        // Two owners who removed each other at once would leave none.
        tx.lock_for_change(application::Entity::find()).await?;
        role_of(&tx, self.user.id).await?.ok_or(Refusal::OwnersOnly)?;
        let user = users::try_lock(&tx, id).await?.ok_or(Error::NotFound("operator"))?;
        Ok((tx, user))
    }
}

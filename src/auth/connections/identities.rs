//! Which user each outside identity is. Every change is made while that user is locked.

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, sea_query::Expr};
use serde_json::{Value, json};
use uuid::Uuid;

use super::{Connection, Person};
use crate::{
    auth::{
        Error, Refusal, Result, Tenant, User,
        assurance::{self, may},
        events::{
            audit::Event,
            mail::{self, Notice},
        },
        factors,
        instance::{
            tenant::Tx,
            tickets::{self, Kind},
        },
        limits::throttle,
        sessions::{Permit, ending},
        users,
    },
    store::{
        self, Reader,
        entities::{
            connection,
            identity::{Column, Entity, Model},
        },
    },
};

pub use super::person::is_subject;

pub type Row = Model;

pub struct Identity {
    pub row: Row,
    pub connection: Connection,
}

/// Oldest first. Those at a connection that is off are among them.
pub async fn of_user(tenant: &Tenant, user: &User) -> Result<Vec<Identity>> {
    held_by(tenant, &tenant.read(), user).await
}

async fn held_by(tenant: &Tenant, rows: &Reader<'_>, user: &User) -> Result<Vec<Identity>> {
    let own = Entity::find().filter(Column::UserId.eq(user.id)).order_by_asc(Column::Id);
    let mut held = Vec::new();
    for row in rows.all(own).await? {
        let stored =
            rows.get::<connection::Entity>(connection::Column::Id, row.connection_id).await?;
        if let Some(stored) = stored {
            held.push(Identity { row, connection: Connection::open(tenant.key(), stored)? });
        }
    }
    Ok(held)
}

pub async fn count_at(tenant: &Tenant, connection: &Connection) -> Result<u64> {
    Ok(tenant.read().count(Entity::find().filter(Column::ConnectionId.eq(connection.id))).await?)
}

pub(in crate::auth) async fn find(rows: &Reader<'_>, person: &Person) -> Result<Option<Row>> {
    let named = Entity::find()
        .filter(Column::ConnectionId.eq(person.connection_id))
        .filter(Column::Subject.eq(person.subject.as_str()));
    Ok(rows.one(named).await?)
}

pub(in crate::auth) async fn at(
    rows: &Reader<'_>,
    user: &User,
    connection_id: Uuid,
) -> Result<Option<Row>> {
    let own = Entity::find()
        .filter(Column::UserId.eq(user.id))
        .filter(Column::ConnectionId.eq(connection_id));
    Ok(rows.one(own).await?)
}

/// A user has one identity at each connection, and one password.
pub(in crate::auth) async fn has_room(
    rows: &Reader<'_>,
    user: &User,
    connection: &Connection,
) -> Result<bool> {
    let has_a_directory = connection.is_directory() && user.is_in_directory();
    Ok(!has_a_directory && at(rows, user, connection.id).await?.is_none())
}

fn details(connection: &Connection, subject: &str) -> Value {
    json!({ "connection": connection.name, "provider": connection.provider, "subject": subject })
}

/// For a user who has just been made of `person`, and so need not be warned.
pub(in crate::auth) async fn add(
    tx: &Tx<'_>,
    user: &mut User,
    connection: &Connection,
    person: &Person,
) -> Result<Row> {
    if !has_room(tx, user, connection).await? {
        return Err(Refusal::AlreadyLinked.into());
    }
    let row = Row {
        application_id: tx.application_id(),
        id: tx.tenant.new_id(),
        user_id: user.id,
        connection_id: connection.id,
        subject: person.subject.clone(),
        email: person.email.clone().map(String::from),
        username: person.username.clone(),
        predates_address: false,
        created_at: tx.now,
        last_used_at: None,
    };
    tx.insert(row.clone()).await.map_err(|error| match error {
        store::Error::Duplicate { .. } => Error::IdentityTaken,
        store::Error::Failed(_) => error.into(),
    })?;
    if connection.is_directory() {
        user.set_password_hash(None);
        user.directory_id = Some(connection.id);
        users::save(tx, user).await?;
        throttle::clear_passwords(tx, user.id).await?;
        tickets::withdraw(tx, user.id, &[Kind::PasswordReset, Kind::PasswordChange]).await?;
    }
    tx.record(Event::IdentityLinked, user.id, details(connection, &person.subject)).await?;
    Ok(row)
}

/// Changes nothing if the user has this identity already.
pub(in crate::auth) async fn link(
    tx: &Tx<'_>,
    user: &mut User,
    connection: &Connection,
    person: &Person,
) -> Result<Row> {
    match find(tx, person).await? {
        Some(row) if row.user_id == user.id => return Ok(row),
        Some(_) => return Err(Error::IdentityTaken),
        None => {}
    }
    let row = add(tx, user, connection, person).await?;
    let notice =
        if connection.is_directory() { Notice::DirectoryLinked } else { Notice::IdentityLinked };
    mail::notify(tx, user, notice(&connection.settings.display_name)).await?;
    Ok(row)
}

pub(in crate::auth) async fn note_use(
    tx: &Tx<'_>,
    user: &User,
    row: Row,
    person: &Person,
) -> Result<()> {
    let used = Row {
        // Apple leaves it out at times.
        email: person.email.clone().map(String::from).or(row.email),
        username: person.username.clone().or(row.username),
        predates_address: row.predates_address && !person.vouches_for_address_of(user),
        last_used_at: Some(tx.now),
        ..row
    };
    Ok(tx.put(used).await?)
}

pub async fn unlink_own(
    tenant: &Tenant,
    permit: &Permit<may::ChangeIdentities>,
    id: Uuid,
) -> Result<()> {
    let tx = tenant.begin().await?;
    let user = permit.lock(&tx).await?.user;
    let identity = named(&tx, &user, id).await?;
    // With a password of their own, they would outlast their entry.
    if identity.connection.is_directory() {
        return Err(Refusal::KeptByDirectory.into());
    }
    unlink_and_commit(tx, user, identity, Some(permit.session().id)).await
}

pub async fn unlink(tenant: &Tenant, user_id: Uuid, id: Uuid) -> Result<()> {
    let tx = tenant.begin().await?;
    let user = users::lock(&tx, user_id).await?;
    let identity = named(&tx, &user, id).await?;
    unlink_and_commit(tx, user, identity, None).await
}

async fn named(tx: &Tx<'_>, user: &User, id: Uuid) -> Result<Identity> {
    let mut held = held_by(tx.tenant, tx, user).await?.into_iter();
    held.find(|identity| identity.row.id == id).ok_or(Error::NotFound("identity"))
}

/// Whoever had the identity may be signed in, and could link it again.
async fn unlink_and_commit(
    tx: Tx<'_>,
    mut user: User,
    identity: Identity,
    own_session: Option<Uuid>,
) -> Result<()> {
    let is_open = async |user: &User| -> Result<bool> {
        let mut means = factors::means(&tx, user).await?;
        // The provider may have given any address, so no mail is known to reach this one.
        means.has_address &= user.email_verified;
        Ok(assurance::ways_in(&means, tx.tenant.settings()).is_open())
    };
    let was_open = is_open(&user).await?;
    remove(&tx, &mut user, &identity, Notice::IdentityUnlinked).await?;
    if was_open && !is_open(&user).await? {
        return Err(Refusal::UnlinkLocksOut.into());
    }
    let method = identity.connection.method();
    ending::end_those_with(&tx, user.id, method, own_session, "identity_unlinked").await?;
    tx.commit().await
}

async fn remove<'a>(
    tx: &Tx<'_>,
    user: &mut User,
    identity: &'a Identity,
    notice: fn(&'a str) -> Notice<'a>,
) -> Result<()> {
    let Identity { row, connection } = identity;
    tx.delete(Entity::delete_many().filter(Column::Id.eq(row.id))).await?;
    if user.directory_id == Some(connection.id) {
        user.directory_id = None;
        user.set_password_hash(None);
        users::save(tx, user).await?;
    }
    // Or the next import of the same file would bring it back.
    if user.import_gaps.is_some() {
        users::gaps::close_credentials(user);
        users::save(tx, user).await?;
    }
    tx.record(Event::IdentityUnlinked, user.id, details(connection, &row.subject)).await?;
    mail::notify(tx, user, notice(&connection.settings.display_name)).await
}

/// For an account that may change hands.
pub(in crate::auth) async fn remove_all(tx: &Tx<'_>, user: &mut User) -> Result<()> {
    for identity in held_by(tx.tenant, tx, user).await? {
        remove(tx, user, &identity, Notice::IdentityUnlinked).await?;
    }
    Ok(())
}

/// For an address whose owner has clicked a link, without showing that the account is theirs.
pub(in crate::auth) async fn note_new_address(tx: &Tx<'_>, user: &User) -> Result<()> {
    let own = Entity::update_many()
        .col_expr(Column::PredatesAddress, Expr::value(true))
        .filter(Column::UserId.eq(user.id));
    tx.update(own).await?;
    Ok(())
}

/// For the mailbox's owner: ends those that may be of someone who only typed the address.
pub(in crate::auth) async fn remove_doubtful(tx: &Tx<'_>, user: &mut User) -> Result<()> {
    for identity in held_by(tx.tenant, tx, user).await? {
        if identity.row.predates_address || !user.email_verified {
            remove(tx, user, &identity, Notice::IdentityDoubted).await?;
        }
    }
    Ok(())
}

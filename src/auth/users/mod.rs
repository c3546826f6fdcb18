//! Finding, locking, storing and deleting users.

mod breaches;
pub mod fields;
pub(in crate::auth) mod gaps;
pub mod password_policy;
pub mod password_strength;
pub(in crate::auth) mod phones;
pub mod search;
pub(in crate::auth) mod weak_hashes;

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter};
use serde_json::{Value, json};
use uuid::Uuid;

use crate::{
    auth::{
        Error, Result, Tenant, User,
        events::audit::Event,
        instance::{
            identity::{Email, Login},
            tenant::Tx,
            tickets::{self, Found, Kind, Ticket},
        },
        limits::throttle,
    },
    clock::Timestamp,
    method::Methods,
    store::{
        self, Names, Reader,
        entities::user::{Column, Entity},
    },
};

impl User {
    /// What the user signs in with, for authenticator apps to show.
    pub fn account_name(&self) -> &str {
        let named = self.email.as_ref().or(self.username.as_ref()).or(self.phone_number.as_ref());
        named.map_or("Anonymous user", String::as_str)
    }

    pub(in crate::auth) fn blank(tenant: &Tenant) -> Self {
        Self::blank_at(tenant.application.id, tenant.new_id(), tenant.now())
    }

    /// Mail that comes later, with no browser to ask, keeps to the language of the sign-up.
    pub(in crate::auth) fn signing_up(tenant: &Tenant) -> Self {
        let locale = tenant.client.language.map(|language| language.tag().to_owned());
        Self { locale, ..Self::blank(tenant) }
    }

    pub(in crate::auth) fn blank_at(application_id: Uuid, id: Uuid, now: Timestamp) -> Self {
        Self {
            application_id,
            id,
            email: None,
            email_verified: false,
            phone_number: None,
            phone_verified: false,
            phone_in_doubt: false,
            anonymous_seen_at: None,
            anonymous_device: None,
            username: None,
            username_key: None,
            name: None,
            name_key: None,
            last_word_key: None,
            given_name: None,
            family_name: None,
            locale: None,
            avatar_url: None,
            metadata: "{}".to_owned(),
            app_metadata: "{}".to_owned(),
            roles: Names::default(),
            external_id: None,
            import_gaps: None,
            imported_email: None,
            imported_username: None,
            imported_from: None,
            password_hash: None,
            password_version: 0,
            password_from_mail: false,
            directory_id: None,
            must_change_password: false,
            disabled: false,
            mfa_exempt: false,
            was_offered_passkey: false,
            factors: Methods::default(),
            mfa_enabled_at: None,
            last_login_at: None,
            created_at: now,
            updated_at: now,
        }
    }

    pub(in crate::auth) fn set_password_hash(&mut self, hash: Option<String>) {
        self.password_hash = hash;
        gaps::close_credentials(self);
        self.password_version += 1;
        self.password_from_mail = false;
        self.must_change_password = false;
    }
}

fn key_of(login: &Login) -> (Column, &str) {
    match login {
        Login::Email(email) => (Column::Email, email.as_str()),
        Login::Username(name) | Login::SoleName(name) => (Column::UsernameKey, &name.key),
    }
}

pub async fn get(tenant: &Tenant, id: Uuid) -> Result<User> {
    tenant.read().get::<Entity>(Column::Id, id).await?.ok_or(Error::UserNotFound)
}

/// The account of the first of `logins` that has one. All are looked up, so the time is the same.
pub async fn find(tenant: &Tenant, logins: &[Login]) -> Result<Option<User>> {
    let mut found = None;
    for login in logins {
        let user = find_in(&tenant.read(), login).await?;
        let is_meant = |user: &User| !matches!(login, Login::SoleName(_)) || user.email.is_none();
        found = found.or(user.filter(is_meant));
    }
    Ok(found)
}

pub(in crate::auth) async fn find_in(rows: &Reader<'_>, login: &Login) -> Result<Option<User>> {
    let (column, value) = key_of(login);
    Ok(rows.get::<Entity>(column, value).await?)
}

pub(in crate::auth) async fn try_lock(tx: &Tx<'_>, id: Uuid) -> Result<Option<User>> {
    Ok(tx.lock::<Entity>(Column::Id, id).await?)
}

pub(in crate::auth) async fn lock_by_email(tx: &Tx<'_>, email: &Email) -> Result<Option<User>> {
    Ok(tx.lock::<Entity>(Column::Email, email.as_str()).await?)
}

pub(in crate::auth) async fn lock(tx: &Tx<'_>, id: Uuid) -> Result<User> {
    try_lock(tx, id).await?.ok_or(Error::UserNotFound)
}

pub(in crate::auth) async fn insert(tx: &Tx<'_>, user: &User) -> Result<()> {
    tx.insert(user.clone()).await.map_err(name_conflict)?;
    tx.record(Event::UserCreated, user.id, names(user)).await
}

/// What an event says of a user who comes or goes.
pub(in crate::auth) fn names(user: &User) -> Value {
    let mut names = vec![("email", json!(user.email)), ("username", json!(user.username))];
    names.extend(user.phone_number.as_ref().map(|number| ("phone_number", json!(number))));
    names.extend(user.is_anonymous().then(|| ("is_anonymous", json!(true))));
    names.into_iter().collect()
}

/// Writes back a user that this transaction has locked.
pub(in crate::auth) async fn save(tx: &Tx<'_>, user: &mut User) -> Result<()> {
    user.updated_at = tx.now;
    gaps::close_filled(user);
    tx.put(user.clone()).await.map_err(name_conflict)
}

/// The unique indexes decide, since a look beforehand would race.
fn name_conflict(error: store::Error) -> Error {
    if error.is_duplicate_in(Column::Email) {
        Error::EmailTaken
    } else if error.is_duplicate_in(Column::UsernameKey) {
        Error::UsernameTaken
    } else if error.is_duplicate_in(Column::PhoneNumber) {
        Error::PhoneTaken
    } else if error.is_duplicate_in(Column::ExternalId) {
        Error::invalid("external_id", "belongs to another user")
    } else {
        error.into()
    }
}

/// Finds a user's ticket and locks that user. The ticket is read again under the lock, since
/// whoever held it before may have spent or withdrawn the ticket.
pub(in crate::auth) async fn lock_by_ticket<T: Ticket>(
    tx: &Tx<'_>,
    token: &str,
) -> Result<Option<(Found<T>, User)>> {
    let found = tickets::find::<T>(tx.tenant, tx, token).await?;
    let Some(user_id) = found.and_then(|found| found.user_id) else {
        return Ok(None);
    };
    let user = try_lock(tx, user_id).await?;
    let found = tickets::find(tx.tenant, tx, token).await?;
    Ok(found.zip(user))
}

pub(in crate::auth) async fn mark_verified(tx: &Tx<'_>, user: &mut User) -> Result<()> {
    if user.email_verified {
        return Ok(());
    }
    user.email_verified = true;
    gaps::close_credentials(user);
    save(tx, user).await?;
    tickets::withdraw(tx, user.id, &[Kind::Verification]).await?;
    tx.record(Event::EmailVerified, user.id, json!({ "email": user.email })).await
}

pub(in crate::auth) async fn remove(tx: Tx<'_>, user: User) -> Result<()> {
    throttle::clear_all(&tx, user.id).await?;
    tx.delete(Entity::delete_many().filter(Column::Id.eq(user.id))).await?;
    tx.record(Event::UserDeleted, user.id, names(&user)).await?;
    tx.commit().await
}

pub async fn locked_until(tenant: &Tenant, user: &User) -> Result<Option<Timestamp>> {
    throttle::waiting_until(tenant, user).await
}

/// Ends every wait that failed guesses have started.
pub async fn unlock(tenant: &Tenant, id: Uuid) -> Result<()> {
    let tx = tenant.begin().await?;
    let user = lock(&tx, id).await?;
    throttle::end_waits(&tx, &user).await?;
    tx.record(Event::Unlocked, id, json!({})).await?;
    tx.commit().await
}

//! Passwords that a directory keeps, within the same limits on guessing as our own.

use super::guess::{self, Guesser};
use crate::{
    auth::{
        Result, Tenant, User,
        connections::{
            Connection, Vouched,
            directory::{self, Bound, Entry},
            identities,
        },
        events::mail::{self, Notice},
        instance::{tenant::Tx, turns::PASSWORDS_IN_FLIGHT},
        limits::throttle::Counter,
        sessions::devices,
        users,
    },
    crypto::Secret,
};

pub(in crate::auth) struct Listed<'t> {
    connection: &'t Connection,
    entry: Entry,
}

impl<'t> Listed<'t> {
    pub async fn in_directory(
        tenant: &Tenant,
        connection: &'t Connection,
        login: &str,
    ) -> Result<Option<Self>> {
        Ok(directory::find(tenant, connection, login)
            .await?
            .map(|entry| Self { connection, entry }))
    }

    /// The entry of a user whose password is in a directory, by the login that last found it.
    pub(super) async fn of_user(tenant: &'t Tenant, user: &User) -> Result<Option<Self>> {
        let connection = user.directory_id.and_then(|id| tenant.application.connection_with_id(id));
        let Some(connection) = connection else { return Ok(None) };
        let Some(row) = identities::at(&tenant.read(), user, connection.id).await? else {
            return Ok(None);
        };
        let login = row.username.as_deref().unwrap_or(user.account_name());
        let listed = Self::in_directory(tenant, connection, login).await?;
        Ok(listed.filter(|listed| listed.entry.person.subject == row.subject))
    }

    /// The first entry that `login` names. `named` is our own user of that name, if there is one.
    pub(super) async fn anywhere(
        tenant: &'t Tenant,
        login: &str,
        named: Option<&User>,
    ) -> Result<Option<Self>> {
        let own = named.and_then(|user| user.directory_id);
        let mut directories: Vec<_> = tenant.application.directories().collect();
        directories.sort_by_key(|connection| Some(connection.id) != own);
        // One that is down must not keep out the users of the next.
        let mut outage = None;
        for connection in directories {
            match Self::in_directory(tenant, connection, login).await {
                Ok(Some(listed)) => return Ok(Some(listed)),
                Ok(None) => {}
                Err(error) if own == Some(connection.id) => return Err(error),
                Err(error) => outage = outage.or(Some(error)),
            }
        }
        // Last, since users choose their own usernames, and must not hide an entry with one.
        if let Some(user) = named
            && let Some(listed) = Self::of_user(tenant, user).await?
        {
            return Ok(Some(listed));
        }
        outage.map_or(Ok(None), Err)
    }

    /// Guesses are counted for the entry, however its login was spelt.
    pub async fn prove(
        self,
        tenant: &Tenant,
        password: &Secret,
        device_token: Option<&Secret>,
    ) -> Result<Vouched> {
        let person = &self.entry.person;
        let holder = identities::find(&tenant.read(), person).await?;
        let user = match holder {
            Some(row) => Some(users::get(tenant, row.user_id).await?),
            None => None,
        };
        let mut device = None;
        if let Some((user, token)) = user.as_ref().zip(device_token) {
            device = devices::find(tenant, &tenant.read(), user.id, token).await?;
        }
        let typed_name = &format!("entry {} {}", person.connection_id, person.subject);
        let guesser = device.map_or(Guesser::Anyone { typed_name }, Guesser::Device);
        self.check(tenant, user.as_ref(), guesser, password).await?;
        Ok(Vouched::by_directory(self.entry.person))
    }

    /// Returns the count, which a right password has cleared.
    pub(super) async fn check(
        &self,
        tenant: &Tenant,
        user: Option<&User>,
        guesser: Guesser<'_>,
        password: &Secret,
    ) -> Result<Counter> {
        let counter = guess::counter(tenant, user, guesser).await?;
        let _turn = self.connection.turn_among(tenant, counter.name(), PASSWORDS_IN_FLIGHT).await?;
        let starts_wait = guess::count(tenant, &counter).await?;
        match directory::bind_as(tenant, self.connection, &self.entry, password).await {
            Ok(Bound::Accepted) => {
                let tx = tenant.begin().await?;
                counter.clear(&tx).await?;
                tx.commit().await?;
                Ok(counter)
            }
            Ok(Bound::Refused) => {
                // A login that no directory knows takes the time of a hash too.
                tenant.hash_slot()?.check(password, None).await?;
                guess::refuse(tenant, user.map(|user| user.id), "wrong_password", starts_wait).await
            }
            Ok(Bound::Unclear(failure)) => Err(failure),
            Err(outage) => {
                let tx = tenant.begin().await?;
                counter.lock(&tx).await?.take_back(&tx).await?;
                tx.refuse(outage).await
            }
        }
    }
}

/// In place of a link that would let the user in without their directory.
pub(super) async fn refer_to_it(tx: &Tx<'_>, user: &User) -> Result<()> {
    let mut known = tx.tenant.application.connections.iter();
    let directory = known.find(|connection| Some(connection.id) == user.directory_id);
    let name = directory.map_or("", |connection| &connection.settings.display_name);
    mail::notify(tx, user, Notice::PasswordInDirectory(name)).await
}

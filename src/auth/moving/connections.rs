//! Connections and identities in an export. A connection's secret stays behind.

use std::collections::HashMap;

use uuid::Uuid;

use crate::{
    auth::{
        Error, Result, Tenant,
        connections::{
            Connection, Provider, identities,
            management::{self, Changes},
        },
        instance::text,
    },
    clock::Timestamp,
    transfer::{ConnectionRecord, IdentityRecord, OtherLine},
};

const MAX_TEXT_LENGTH: usize = 256;

pub(super) fn line(connection: &Connection) -> OtherLine {
    let mut settings = connection.settings.to_map();
    settings.retain(|name, _| connection.provider.has_setting(name));
    OtherLine::Connection(ConnectionRecord {
        name: connection.name.clone(),
        provider: connection.provider.name().to_owned(),
        settings,
    })
}

pub(super) fn record(row: identities::Row, connection: &Connection) -> IdentityRecord {
    IdentityRecord {
        connection: connection.name.clone(),
        subject: row.subject,
        email: row.email,
        username: row.username,
        predates_address: row.predates_address,
        created_at: Some(row.created_at.to_datetime()),
        last_used_at: row.last_used_at.map(Timestamp::to_datetime),
    }
}

/// The connections that a file's identities can be given to, by name.
pub(super) struct Targets(HashMap<String, (Uuid, Provider)>);

impl Targets {
    pub async fn of(tenant: &Tenant) -> Result<Self> {
        let existing = management::all(tenant).await?.into_iter();
        Ok(Self(existing.map(|one| (one.name, (one.id, one.provider))).collect()))
    }

    /// False if the application has it already, and so keeps its own. A new one is off: a file
    /// must not be able to let anyone in, nor to have passwords sent anywhere.
    pub async fn adopt(
        &mut self,
        tenant: &Tenant,
        record: ConnectionRecord,
        is_dry_run: bool,
    ) -> Result<bool> {
        let ConnectionRecord { name, provider, mut settings } = record;
        // Until it is known to be the same, since its subjects would be other people's.
        self.0.remove(&name);
        let provider = Provider::named(&provider);
        let provider = provider.ok_or_else(|| Error::invalid("provider", "is not known"))?;
        settings.insert("enabled".to_owned(), false.into());
        let changes = Changes { settings, ..Changes::default() };
        let theirs = management::prepare(tenant, provider, Some(&name), changes)?;

        let existing =
            management::all(tenant).await?.into_iter().find(|ours| ours.name == theirs.name);
        let id = match &existing {
            Some(ours) if ours.has_subjects_of(&theirs) => ours.id,
            Some(_) => {
                return Err(Error::invalid("name", "belongs to a connection to another provider"));
            }
            None if is_dry_run => theirs.id,
            None => management::insert(tenant, theirs).await?.id,
        };
        self.0.insert(name, (id, provider));
        Ok(existing.is_none())
    }

    /// For an organization's, which is stored with its organization.
    pub fn add(&mut self, connection: Connection) {
        self.0.insert(connection.name, (connection.id, connection.provider));
    }

    /// Another system's identity goes to the connection that has its provider's name.
    pub fn ensure_takes_foreign(&self, name: &str) -> Result<()> {
        let shown = crate::json::shorten(name);
        let problem = match self.0.get(name) {
            Some((_, Provider::Microsoft | Provider::Ldap)) => {
                format!("{shown} knows people by other ids than the file has")
            }
            Some((_, provider)) if *provider == Provider::Oidc || provider.name() == name => {
                return Ok(());
            }
            Some(_) => format!("{shown} is to another provider"),
            None => format!("{shown} does not exist; add it, and import the file again"),
        };
        Err(Error::invalid("the connection", problem))
    }

    /// With whether it is in a directory.
    pub fn row(
        &self,
        tenant: &Tenant,
        user_id: Uuid,
        record: IdentityRecord,
    ) -> Result<(identities::Row, bool)> {
        let unknown = || Error::invalid("its connection", "is not one of this application's");
        let (connection_id, provider) = *self.0.get(&record.connection).ok_or_else(unknown)?;
        if !identities::is_subject(&record.subject) {
            return Err(Error::invalid(
                "its subject",
                "must be printable, and 1 to 255 bytes long",
            ));
        }
        let text = |field, text: Option<String>| {
            text::optional_text(field, text.as_deref(), MAX_TEXT_LENGTH)
        };
        let row = identities::Row {
            application_id: tenant.application.id,
            id: tenant.new_id(),
            user_id,
            connection_id,
            subject: record.subject,
            email: text("its email", record.email)?,
            username: text("its username", record.username)?,
            predates_address: record.predates_address,
            created_at: record.created_at.map_or_else(|| tenant.now(), Timestamp::from),
            last_used_at: record.last_used_at.map(Timestamp::from),
        };
        Ok((row, provider == Provider::Ldap))
    }
}

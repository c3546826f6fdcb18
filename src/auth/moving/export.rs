//! Writes an application whole, in the format of `transfer::Record`.

use std::{collections::HashMap, io::Write};

use base64::{Engine, prelude::BASE64_STANDARD};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect};
use serde::Serialize;
use serde_json::{Map, json};
use uuid::Uuid;

use super::organizations;
use crate::{
    auth::{
        Error, Result, Tenant, User,
        applications::logo,
        assurance::may,
        connections::Connection,
        events::{
            audit::Event,
            mail::own_server::{self, OwnServer},
            sms,
        },
        factors::{self, backup_code, totp},
        sessions::Permit,
        users::weak_hashes,
    },
    clock::Timestamp,
    method::Factor,
    store::{
        Reader,
        entities::{backup_codes, connection, identity, passkey, totp_secret, user},
    },
    transfer::{
        AnonymousRecord, Footer, Header, IdentityRecord, PhoneRecord, Record, SecondFactor, VERSION,
    },
};

const BATCH: u64 = 500;

/// An export holds every TOTP secret, so it needs more than a say in the application.
pub enum Exporter {
    CommandLine,
    Operator(Box<Permit<may::Export>>),
}

/// Returns the number of users. What is written is one moment's state, even while serving.
pub async fn write(tenant: &Tenant, _: Exporter, output: &mut (dyn Write + Send)) -> Result<u64> {
    let tx = tenant.begin().await?;
    tx.record(Event::Exported, None, json!({})).await?;
    tx.commit().await?;

    let application = &tenant.application;
    let header = Header {
        keyward_export: VERSION,
        exported_at: tenant.now().to_datetime(),
        name: application.name.clone(),
        slug: application.slug.clone(),
        settings: application.settings.to_map(),
        smtp_server: own_server::get(tenant).await?.map(without_password),
        sms_sender: sms::sender::get(tenant).await?.map(|sender| json!({ "provider": sender.provider, "account_sid": sender.account_sid, "sender": sender.sender })),
logo: logo::get(tenant).await?.map(|png| BASE64_STANDARD.encode(png)),
    };
    write_line(output, &header)?;
    for line in super::provider::lines(tenant).await? {
        write_line(output, &line)?;
    }
    let rows = tenant.instance.store.snapshot(application.id).await?;
    for line in super::mail_templates::lines(&rows).await? {
        write_line(output, &line)?;
    }
    let mut connections = HashMap::new();
    for row in rows.all(connection::Entity::find().order_by_asc(connection::Column::Id)).await? {
        let connection = Connection::open(tenant.key(), row)?;
        if connection.organization_id.is_none() {
            write_line(output, &super::connections::line(&connection))?;
        }
        connections.insert(connection.id, connection);
    }
    organizations::write_heads(tenant, &rows, output).await?;
    let mut after = Uuid::nil();
    let mut exported_users = 0;
    loop {
        let users = rows
            .all(
                user::Entity::find()
                    .filter(user::Column::Id.gt(after))
                    .order_by_asc(user::Column::Id)
                    .limit(BATCH),
            )
            .await?;
        let Some(last) = users.last().map(|user| user.id) else { break };
        let mut factors = Factors::between(&rows, after, last).await?;
        let mut identities = identities_between(&rows, after, last, &connections).await?;
        for user in users {
            let identities = identities.remove(&user.id).unwrap_or_default();
            write_line(output, &Record { identities, ..factors.record(tenant, user)? })?;
            exported_users += 1;
        }
        after = last;
    }
    organizations::write_parts(tenant, &rows, output).await?;
    write_line(output, &Footer { exported_users })?;
    output.flush().map_err(cannot_write)?;
    Ok(exported_users)
}

/// By user, oldest first.
async fn identities_between(
    rows: &Reader<'_>,
    after: Uuid,
    last: Uuid,
    connections: &HashMap<Uuid, Connection>,
) -> Result<HashMap<Uuid, Vec<IdentityRecord>>> {
    let in_batch = identity::Entity::find().filter(identity::Column::UserId.between(after, last));
    let mut found = rows.all(in_batch).await?;
    found.sort_by_key(|row| row.id);
    let mut by_user = HashMap::<_, Vec<_>>::new();
    for row in found {
        let connection = connections.get(&row.connection_id);
        let connection = connection.ok_or_else(|| Error::internal("a connection is missing"))?;
        by_user.entry(row.user_id).or_default().push(super::connections::record(row, connection));
    }
    Ok(by_user)
}

fn without_password(OwnServer { server, from }: OwnServer) -> serde_json::Value {
    json!({
        "host": server.host.to_string(),
        "port": server.port,
        "security": server.security,
        "username": server.login.map(|(username, _)| username),
        "sender": from,
    })
}

fn cannot_write(error: impl std::fmt::Display) -> Error {
    Error::Internal(format!("cannot write the export: {error}"))
}

pub(super) fn write_line(output: &mut (dyn Write + Send), line: &impl Serialize) -> Result<()> {
    serde_json::to_writer(&mut *output, line).map_err(cannot_write)?;
    writeln!(output).map_err(cannot_write)
}

/// The factors of one batch of users.
struct Factors {
    totp: HashMap<Uuid, totp_secret::Model>,
    backup_codes: HashMap<Uuid, backup_codes::Model>,
    passkeys: Vec<passkey::Model>,
}

impl Factors {
    async fn between(rows: &Reader<'_>, after: Uuid, last: Uuid) -> Result<Self> {
        let totp = rows
            .all(
                totp_secret::Entity::find()
                    .filter(totp_secret::Column::UserId.between(after, last)),
            )
            .await?;
        let codes = rows
            .all(
                backup_codes::Entity::find()
                    .filter(backup_codes::Column::UserId.between(after, last)),
            )
            .await?;
        let mut passkeys = rows
            .all(passkey::Entity::find().filter(passkey::Column::UserId.between(after, last)))
            .await?;
        passkeys.sort_by_key(|key| key.id);
        Ok(Self {
            totp: totp.into_iter().map(|row| (row.user_id, row)).collect(),
            backup_codes: codes.into_iter().map(|row| (row.user_id, row)).collect(),
            passkeys,
        })
    }

    /// An unconfirmed enrollment is left out.
    fn record(&mut self, tenant: &Tenant, user: User) -> Result<Record> {
        let mut held = Vec::new();
        for factor in user.enrolled_factors() {
            match factor {
                Factor::Totp => {
                    let row = self
                        .totp
                        .get(&user.id)
                        .ok_or_else(|| Error::internal("a user's TOTP secret is missing"))?;
                    held.push(SecondFactor::Totp(totp::to_record(tenant, row)?));
                }
                Factor::Email => held.push(SecondFactor::Email),
                Factor::Sms => held.push(SecondFactor::Sms),
                Factor::Passkey => {
                    let own = self.passkeys.extract_if(.., |key| key.user_id == user.id);
                    held.extend(own.map(factors::passkey::to_record).map(SecondFactor::Passkey));
                }
            }
        }
        let codes = self.backup_codes.get(&user.id).filter(|_| user.has_factor());
        Ok(Record {
            id: Some(user.id),
            password_hash: weak_hashes::opened(tenant, &user)?,
            backup_codes: codes.map(|row| backup_code::to_record(tenant, row)).transpose()?,
            factors: held,
            identities: Vec::new(),
            email: user.email,
            email_verified: user.email_verified,
            phone: user.phone_number.map(|number| PhoneRecord {
                number,
                verified: user.phone_verified,
                in_doubt: user.phone_in_doubt,
            }),
            anonymous: user.anonymous_seen_at.map(|seen| AnonymousRecord {
                device_sha256: user.anonymous_device,
                seen_at: seen.to_datetime(),
            }),
            username: user.username,
            name: user.name,
            given_name: user.given_name,
            family_name: user.family_name,
            locale: user.locale,
            avatar_url: user.avatar_url,
            metadata: serde_json::from_str(&user.metadata).map_err(Error::internal)?,
            app_metadata: serde_json::from_str(&user.app_metadata).map_err(Error::internal)?,
            roles: user.roles.to_vec(),
            external_id: user.external_id,
            unknown: Map::new(),
            password_from_mail: user.password_from_mail,
            must_change_password: user.must_change_password,
            disabled: user.disabled,
            mfa_exempt: user.mfa_exempt,
            was_offered_passkey: user.was_offered_passkey,
            mfa_enabled_at: user.mfa_enabled_at.map(Timestamp::to_datetime),
            last_login_at: user.last_login_at.map(Timestamp::to_datetime),
            created_at: Some(user.created_at.to_datetime()),
            updated_at: Some(user.updated_at.to_datetime()),
        })
    }
}

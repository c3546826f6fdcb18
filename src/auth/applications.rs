//! Creating applications and loading them with their keys.

use std::sync::Arc;

use base64::{Engine, prelude::BASE64_STANDARD};
use chrono::TimeDelta;
use moka::sync::Cache;
use sea_orm::{EntityTrait, QueryOrder, SqlErr};
use secrecy::zeroize::Zeroizing;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};
use uuid::Uuid;

use super::{Error, Instance, Result, identity, settings::Settings};
use crate::{
    clock::Timestamp,
    crypto::{DataKey, Digest, Secret, SigningKey, constant_time_eq, random},
    store::{
        ApplicationRef, Page, PageRequest, Transaction,
        entities::{allowed_origin, application, hostname, signing_key},
    },
};

const PUBLIC_KEY_PREFIX: &str = "za_pub_";
const SECRET_KEY_PREFIX: &str = "za_sec_";
const SECRET_PURPOSE: &str = "application secret";
const SIGNING_KEY_PURPOSE: &str = "signing key";
const MAX_NAME_LENGTH: usize = 100;
const MAX_SLUG_LENGTH: usize = 40;
/// The longest that another process's change to settings or keys can go unseen.
const CACHE_LIFETIME: TimeDelta = TimeDelta::seconds(1);
const CACHE_CAPACITY: u64 = 20_000;

pub struct Application {
    pub id: Uuid,
    pub slug: String,
    pub name: String,
    pub public_key: String,
    pub settings: Settings,
    pub created_at: Timestamp,
    /// Newest first. The first one signs.
    pub signing_keys: Vec<SigningKey>,
    pub(super) key: DataKey,
    secret_digest: Digest,
}

impl Application {
    pub fn accepts_secret(&self, secret: &Secret) -> bool {
        let digest = self.key.digest(SECRET_PURPOSE, secret.expose().as_bytes());
        constant_time_eq(&digest, &self.secret_digest)
    }
}

/// The only moment at which the secret is known.
pub struct CreatedApplication {
    pub application: Arc<Application>,
    pub secret_key: Secret,
}

pub(super) struct ApplicationCache(Cache<ApplicationRef, (Timestamp, Arc<Application>)>);

impl Default for ApplicationCache {
    fn default() -> Self {
        Self(Cache::new(CACHE_CAPACITY))
    }
}

impl Instance {
    pub async fn create_application(
        &self,
        name: &str,
        settings: Settings,
    ) -> Result<CreatedApplication> {
        let public_key = format!("{PUBLIC_KEY_PREFIX}{}", random::alphanumeric(24));
        self.insert_application(name, settings, public_key, random::token(SECRET_KEY_PREFIX)).await
    }

    /// The demo's keys are derived from the master key, so every start can print the same pair
    /// although the secret is not stored.
    pub async fn demo_application(&self) -> Result<CreatedApplication> {
        let derive = |prefix: &str, length| {
            let text = BASE64_STANDARD.encode(self.master_key.digest(&format!("demo {prefix}")));
            let tail: String =
                text.chars().filter(char::is_ascii_alphanumeric).take(length).collect();
            format!("{prefix}{tail}")
        };
        let public_key = derive(PUBLIC_KEY_PREFIX, 24);
        let secret_key = Secret::from(derive(SECRET_KEY_PREFIX, 43));
        match self.application(ApplicationRef::PublicKey(public_key.clone())).await? {
            Some(application) => Ok(CreatedApplication { application, secret_key }),
            None => {
                let settings = Settings::for_demo(&self.public_url);
                self.insert_application("Demo", settings, public_key, secret_key).await
            }
        }
    }

    async fn insert_application(
        &self,
        name: &str,
        settings: Settings,
        public_key: String,
        secret_key: Secret,
    ) -> Result<CreatedApplication> {
        let name = identity::required_text("name", name, MAX_NAME_LENGTH)?;
        let (id, now) = (self.clock.new_id(), self.clock.now());
        let material = Zeroizing::new(random::bytes::<32>());
        let key = DataKey::derive(&*material)?;
        let mut row = application::Model {
            id,
            slug: slug_for(&name),
            name,
            public_key,
            secret_digest: key.digest(SECRET_PURPOSE, secret_key.expose().as_bytes()),
            master_key_id: self.master_key.id().to_owned(),
            wrapped_key: self.master_key.wrap(id, &*material)?,
            settings: settings.to_json()?,
            created_at: now,
            updated_at: now,
        };

        let mut tx = self.store.begin(id).await?;
        if let Err(error) = tx.insert(row.clone()).await {
            let Some(SqlErr::UniqueConstraintViolation(_)) = error.sql_err() else {
                return Err(error.into());
            };
            drop(tx);
            row.slug = format!("{}-{}", row.slug, random::alphanumeric(8).to_lowercase());
            tx = self.store.begin(id).await?;
            tx.insert(row).await?;
        }
        let key_id = self.clock.new_id();
        let sealed_private_key =
            key.seal(SIGNING_KEY_PURPOSE, key_id.as_bytes(), &SigningKey::generate()?)?;
        tx.insert(signing_key::Model {
            application_id: id,
            id: key_id,
            sealed_private_key,
            expires_at: None,
        })
        .await?;
        index_settings(&tx, &settings).await?;
        tx.commit().await?;

        let application = self.application(ApplicationRef::Id(id)).await?;
        Ok(CreatedApplication {
            application: application.ok_or(Error::NotFound("application"))?,
            secret_key,
        })
    }

    pub async fn list_applications(
        &self,
        request: PageRequest,
    ) -> Result<Page<application::Model>> {
        Ok(self.store.applications(request).await?)
    }

    pub async fn any_application_allows(&self, origin: &str) -> Result<bool> {
        Ok(self.store.any_application_allows(origin).await?)
    }

    pub(super) async fn application(
        &self,
        reference: ApplicationRef,
    ) -> Result<Option<Arc<Application>>> {
        let now = self.clock.now();
        if let Some((loaded_at, application)) = self.applications.0.get(&reference)
            && (loaded_at..loaded_at + CACHE_LIFETIME).contains(&now)
        {
            return Ok(Some(application));
        }
        let Some(row) = self.store.find_application(&reference).await? else {
            return Ok(None);
        };
        let application = Arc::new(self.load(row).await?);
        self.applications.0.insert(reference, (now, application.clone()));
        Ok(Some(application))
    }

    async fn load(&self, row: application::Model) -> Result<Application> {
        let key = self.master_key.unwrap_key(row.id, &row.wrapped_key)?;
        let newest_first = signing_key::Entity::find().order_by_desc(signing_key::Column::Id);
        let mut signing_keys = Vec::new();
        for stored in self.store.read(row.id).all(newest_first).await? {
            let pkcs8 =
                key.open(SIGNING_KEY_PURPOSE, stored.id.as_bytes(), &stored.sealed_private_key)?;
            signing_keys.push(SigningKey::from_pkcs8(stored.id.to_string(), &pkcs8)?);
        }
        Ok(Application {
            id: row.id,
            slug: row.slug,
            name: row.name,
            public_key: row.public_key,
            settings: Settings::from_stored(&row.settings)?,
            created_at: row.created_at,
            signing_keys,
            key,
            secret_digest: row.secret_digest,
        })
    }
}

/// Copies the settings by which a request finds its application into tables of their own.
async fn index_settings(tx: &Transaction, settings: &Settings) -> Result<()> {
    let application_id = tx.application_id();
    tx.delete(allowed_origin::Entity::delete_many()).await?;
    for origin in settings.allowed_origins.iter().cloned() {
        tx.insert(allowed_origin::Model { application_id, origin }).await?;
    }
    tx.delete(hostname::Entity::delete_many()).await?;
    for hostname in settings.hostnames.iter().cloned() {
        tx.insert(hostname::Model { application_id, hostname }).await.map_err(
            |error| match error.sql_err() {
                Some(SqlErr::UniqueConstraintViolation(_)) => {
                    Error::invalid("hostnames", "holds a host that is already in use")
                }
                _ => error.into(),
            },
        )?;
    }
    Ok(())
}

fn slug_for(name: &str) -> String {
    let unaccented: String = name.nfkd().filter(|c| !is_combining_mark(*c)).collect();
    let words =
        unaccented.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut slug = words.collect::<Vec<_>>().join("-").to_ascii_lowercase();
    slug.truncate(MAX_SLUG_LENGTH);
    match slug.trim_end_matches('-') {
        "" => "app".to_owned(),
        slug => slug.to_owned(),
    }
}

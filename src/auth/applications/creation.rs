//! Making applications.

use std::sync::Arc;

use base64::{Engine, prelude::BASE64_STANDARD};
use secrecy::zeroize::Zeroizing;
use serde_json::{Map, json};
use uuid::Uuid;

use super::{
    MAX_NAME_LENGTH, SECRET_KEY_PREFIX, TEST_SECRET_KEY_PREFIX,
    changes::{self, ensure_domain_is_not_ours, index_settings},
};
use crate::{
    auth::{
        Actor, Client, Error, Instance, Result, Tenant,
        events::audit::{self, Event},
        instance::{
            OPERATORS_HOME, OPERATORS_HOME_NAME,
            application::{Application, secret_digest},
            identity,
            settings::Settings,
            text,
        },
    },
    crypto::{DataKey, Secret, random},
    store::{self, ApplicationRef, Extent, entities::application},
};

const PUBLIC_KEY_PREFIX: &str = "za_pub_";
const TEST_PUBLIC_KEY_PREFIX: &str = "za_test_pub_";

/// The only moment at which the secret is known.
pub struct CreatedApplication {
    pub application: Arc<Application>,
    pub secret_key: Secret,
}

struct Blueprint {
    id: Uuid,
    name: String,
    slug: String,
    settings: Settings,
    public_key: String,
    secret_key: Secret,
    test_of: Option<Uuid>,
}

impl Instance {
    pub async fn create_application(
        &self,
        name: &str,
        settings: Settings,
    ) -> Result<CreatedApplication> {
        self.create_application_as(&Actor::CommandLine, &Client::default(), name, settings).await
    }

    pub(in crate::auth) async fn create_application_as(
        &self,
        actor: &Actor,
        client: &Client,
        name: &str,
        settings: Settings,
    ) -> Result<CreatedApplication> {
        ensure_domain_is_not_ours(&settings, &self.public_url)?;
        self.build(self.blueprint(name, settings)?, actor, client).await
    }

    pub(super) async fn create_test_of(
        &self,
        live: &Tenant,
        settings: Settings,
    ) -> Result<CreatedApplication> {
        let test = Blueprint {
            slug: format!("{}-test", live.application.slug),
            public_key: format!("{TEST_PUBLIC_KEY_PREFIX}{}", random::alphanumeric(24)),
            secret_key: random::token(TEST_SECRET_KEY_PREFIX),
            test_of: Some(live.application.id),
            ..self.blueprint(&live.application.name, settings)?
        };
        self.build(test, &live.actor, &live.client).await
    }

    /// The demo's keys are derived from the master key, so every start can print the same pair
    /// although the secret is not stored.
    pub async fn demo_application(self: &Arc<Self>) -> Result<CreatedApplication> {
        let derive = |prefix: &str, length| {
            let text = BASE64_STANDARD.encode(self.master_key.digest(&format!("demo {prefix}")));
            let tail: String =
                text.chars().filter(char::is_ascii_alphanumeric).take(length).collect();
            format!("{prefix}{tail}")
        };
        let public_key = derive(PUBLIC_KEY_PREFIX, 24);
        let secret_key = derive(SECRET_KEY_PREFIX, 43).into();
        if let Some(application) =
            self.application(ApplicationRef::PublicKey(public_key.clone())).await?
        {
            let application = self.with_pages_unless_decided(application).await?;
            return Ok(CreatedApplication { application, secret_key });
        }
        let demo = Blueprint {
            public_key,
            secret_key,
            ..self.blueprint("Demo", Settings::for_demo(&self.public_url))?
        };
        self.build(demo, &Actor::CommandLine, &Client::default()).await
    }

    /// A demo that was made before there were hosted pages gets them too.
    async fn with_pages_unless_decided(
        self: &Arc<Self>,
        application: Arc<Application>,
    ) -> Result<Arc<Application>> {
        const SETTING: &str = "hosted_pages_enabled";
        let row = self.store.find_application(&ApplicationRef::Id(application.id)).await?;
        if row.is_none_or(|row| row.settings.contains(SETTING)) {
            return Ok(application);
        }
        let client = Client::default();
        let demo =
            Tenant { instance: self.clone(), application, client, actor: Actor::CommandLine };
        let turn_on = Map::from_iter([(SETTING.to_owned(), true.into())]);
        Ok(changes::update(&demo, None, turn_on).await?.application)
    }

    /// Makes the application whose users are the operators. Its secret is thrown away, and no
    /// header can hold its public key.
    pub(in crate::auth) async fn ensure_operators_home(&self) -> Result<()> {
        let exists = async || {
            Ok::<_, Error>(
                self.store.find_application(&ApplicationRef::Id(OPERATORS_HOME)).await?.is_some(),
            )
        };
        if exists().await? {
            return Ok(());
        }
        let settings = Settings::for_operators(&self.public_url, false);
        let home = Blueprint {
            id: OPERATORS_HOME,
            slug: "_operators".to_owned(),
            public_key: "never\nissued".to_owned(),
            ..self.blueprint(OPERATORS_HOME_NAME, settings)?
        };
        match self.build(home, &Actor::CommandLine, &Client::default()).await {
            // Another process may have been faster.
            Err(error) if !exists().await? => Err(error),
            _ => Ok(()),
        }
    }

    fn blueprint(&self, name: &str, settings: Settings) -> Result<Blueprint> {
        let name = text::required_text("name", name, MAX_NAME_LENGTH)?;
        Ok(Blueprint {
            id: self.clock.new_id(),
            slug: text::slug_for(&name, "app"),
            name,
            settings,
            public_key: format!("{PUBLIC_KEY_PREFIX}{}", random::alphanumeric(24)),
            secret_key: random::token(SECRET_KEY_PREFIX),
            test_of: None,
        })
    }

    async fn build(
        &self,
        blueprint: Blueprint,
        actor: &Actor,
        client: &Client,
    ) -> Result<CreatedApplication> {
        let Blueprint { id, name, slug, settings, public_key, secret_key, test_of } = blueprint;
        let now = self.clock.now();
        let material = Zeroizing::new(random::bytes::<32>());
        let key = DataKey::derive(&*material)?;
        let mut row = application::Model {
            id,
            slug,
            name_key: identity::fold(&name),
            name,
            public_key,
            secret_digest: secret_digest(&key, &secret_key),
            previous_secret_digest: None,
            previous_secret_expires_at: None,
            master_key_id: self.master_key.id().to_owned(),
            wrapped_key: self.master_key.wrap(id, &*material)?,
            settings: settings.to_json()?,
            longer_tokens_expire_at: now,
            logo_version: None,
            test_of,
            deleted: false,
            created_at: now,
            updated_at: now,
        };

        let mut tx = self.store.begin(id, Extent::FewRows).await?;
        let is_taken = match tx.insert(row.clone()).await {
            // Asked afterwards, since the insert waits for a deletion that is under way.
            Ok(()) => tx.is_slug_retired(&row.slug).await?,
            Err(store::Error::Duplicate { .. }) => true,
            Err(error) => return Err(error.into()),
        };
        if is_taken {
            drop(tx);
            row.slug = format!("{}-{}", row.slug, random::alphanumeric(8).to_lowercase());
            tx = self.store.begin(id, Extent::FewRows).await?;
            tx.insert(row).await?;
        }
        self.ensure_master_key_is(tx.hold_master_key().await?.as_deref())?;
        self.advance_signing_keys(&tx, &key).await?;
        index_settings(&tx, &settings).await?;
        if id != OPERATORS_HOME {
            tx.insert(audit::entry(
                &self.clock,
                actor,
                client,
                Event::ApplicationCreated,
                None,
                &json!({}),
            ))
            .await?;
        }
        tx.commit().await?;

        let application = self
            .application(ApplicationRef::Id(id))
            .await?
            .ok_or(Error::NotFound("application"))?;
        Ok(CreatedApplication { application, secret_key })
    }
}

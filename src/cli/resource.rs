//! The APIs that OAuth clients can get access tokens for.

use clap::{
    Subcommand,
    builder::{BoolishValueParser, FalseyValueParser},
};
use uuid::Uuid;

use super::{
    Common, Result,
    app::{self, InApplication},
    print,
};
use crate::{
    auth::{Tenant, oauth::resources},
    crypto::Algorithm,
};

#[derive(Subcommand)]
pub enum ResourceCommand {
    /// Create a resource
    Create {
        #[command(flatten)]
        within: InApplication,
        /// What clients send as `resource`, and the audience of its tokens
        uri: String,
        /// A scope that its tokens can have; give it once for each
        #[arg(long, env = "KEYWARD_SCOPE", value_name = "NAME")]
        scope: Vec<String>,
        /// How its tokens are signed
        #[arg(
            long,
            env = "KEYWARD_SIGNING_ALGORITHM",
            default_value = "ES256",
            value_name = "NAME"
        )]
        #[arg(value_parser = Algorithm::ALL.map(Algorithm::name))]
        signing_algorithm: String,
        /// Keep it from clients that registered themselves
        #[arg(long, env = "KEYWARD_NO_SELF_REGISTERED", value_parser = FalseyValueParser::new())]
        no_self_registered: bool,
    },
    /// Change a resource
    Update {
        #[command(flatten)]
        within: InApplication,
        uri: String,
        /// A scope that its tokens can have, in place of all that it has; give it once for each
        #[arg(long, env = "KEYWARD_SCOPE", value_name = "NAME")]
        scope: Option<Vec<String>>,
        /// How its tokens are signed
        #[arg(long, env = "KEYWARD_SIGNING_ALGORITHM", value_name = "NAME")]
        #[arg(value_parser = Algorithm::ALL.map(Algorithm::name))]
        signing_algorithm: Option<String>,
        /// Keep it from clients that registered themselves
        #[arg(long, env = "KEYWARD_NO_SELF_REGISTERED", value_parser = BoolishValueParser::new(), value_name = "false")]
        #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "true")]
        no_self_registered: Option<bool>,
    },
    /// List the resources: URI and scopes
    List(InApplication),
    /// Delete a resource, and take it off every client
    Delete {
        #[command(flatten)]
        within: InApplication,
        uri: String,
    },
}

async fn id_of(tenant: &Tenant, uri: &str) -> Result<Uuid> {
    Ok(resources::with_uri(tenant, uri).await?.ok_or("there is no such resource")?.id)
}

impl ResourceCommand {
    pub(super) async fn run(self, common: &Common) -> Result {
        let (Self::Create { within, .. }
        | Self::Update { within, .. }
        | Self::List(within)
        | Self::Delete { within, .. }) = &self;
        let instance = common.open_existing().await?;
        let tenant = app::tenant(&instance, within.app.clone()).await?;
        match self {
            Self::Create { uri, scope, signing_algorithm, no_self_registered, .. } => {
                let settings = resources::Settings::default().changed(resources::Changes {
                    scopes: Some(scope),
                    signing_algorithm: Algorithm::named(&signing_algorithm),
                    allow_self_registered: Some(!no_self_registered),
                });
                let created = resources::create(&tenant, &uri, settings).await?;
                print(format_args!("Created {}.", created.uri))?;
            }
            Self::Update { uri, scope, signing_algorithm, no_self_registered, .. } => {
                let changes = resources::Changes {
                    scopes: scope,
                    signing_algorithm: signing_algorithm.as_deref().and_then(Algorithm::named),
                    allow_self_registered: no_self_registered.map(|is_kept| !is_kept),
                };
                resources::update(&tenant, id_of(&tenant, &uri).await?, changes).await?;
                print("Saved.")?;
            }
            Self::List(_) => {
                for resource in resources::all(&tenant).await? {
                    print(format_args!(
                        "{}\t{}",
                        resource.uri,
                        resource.settings.scopes.join(" ")
                    ))?;
                }
            }
            Self::Delete { uri, .. } => {
                resources::delete(&tenant, id_of(&tenant, &uri).await?).await?;
                print("Deleted.")?;
            }
        }
        Ok(instance.close().await?)
    }
}

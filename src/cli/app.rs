use std::sync::Arc;

use clap::{Args, Subcommand, builder::FalseyValueParser};
use futures_util::TryStreamExt;
use serde_json::json;

use super::{Common, Result, print};
use crate::{
    auth::{
        Actor, Client, Instance, Tenant,
        applications::{CreatedApplication, Summary},
        instance::{settings::Settings, text::one_line},
    },
    json,
    store::ApplicationRef,
};

#[derive(Subcommand)]
pub enum AppCommand {
    /// Create an application and print its keys; the secret is shown only now
    Create {
        /// The name that users see in mail and authenticator apps
        name: String,
        /// Settings that differ from the defaults, such as '{"mfa_policy": "required"}'
        #[arg(long, env = "KEYWARD_SETTINGS", default_value = "{}", value_name = "JSON")]
        settings: String,
        /// Print JSON
        #[arg(long, env = "KEYWARD_JSON", value_parser = FalseyValueParser::new())]
        json: bool,
    },
    /// List the applications, newest first: slug, public key and name
    List,
}

impl AppCommand {
    pub(super) async fn run(self, common: &Common) -> Result {
        match self {
            Self::Create { name, settings, json } => {
                let changes = json::parse_object(settings.as_bytes())
                    .map_err(|cause| format!("--settings: {cause}"))?;
                let settings = Settings::default()
                    .changed(changes)
                    .map_err(|cause| format!("--settings: {cause}"))?;
                let instance = common.open().await?;
                let created = instance.create_application(&name, settings).await?;
                if json { print(as_json(&created)) } else { print(as_text(&created)) }?;
                Ok(instance.close().await?)
            }
            Self::List => {
                let instance = common.open().await?;
                let mut applications = instance.all_applications();
                while let Some(Summary { slug, public_key, name, .. }) =
                    applications.try_next().await?
                {
                    print(format_args!("{slug}\t{public_key}\t{}", one_line(&name)))?;
                }
                Ok(instance.close().await?)
            }
        }
    }
}

#[derive(Args)]
pub struct InApplication {
    /// The application's slug
    #[arg(long, env = "KEYWARD_APP", value_name = "SLUG")]
    pub app: String,
}

pub(super) async fn tenant(instance: &Arc<Instance>, slug: String) -> Result<Tenant> {
    let unknown =
        format!("there is no application {slug}; see `keyward app list` and `keyward app create`");
    let mut tenant = Tenant::public(instance, ApplicationRef::Slug(slug), Client::default())
        .await?
        .ok_or(unknown)?;
    tenant.actor = Actor::CommandLine;
    Ok(tenant)
}

fn as_json(created: &CreatedApplication) -> serde_json::Value {
    let application = &created.application;
    json!({
        "id": application.id,
        "slug": application.slug,
        "public_key": application.public_key,
        "secret_key": created.secret_key.expose(),
    })
}

fn as_text(created: &CreatedApplication) -> String {
    let application = &created.application;
    format!(
        "Created {}.\n\n  Id          {}\n  Slug        {}\n  Public key  {}\n  Secret key  {}\n\n\
         Store the secret key now; it cannot be shown again.",
        one_line(&application.name),
        application.id,
        application.slug,
        application.public_key,
        created.secret_key.expose(),
    )
}

//! Clients and resources.

use clap::{Args, Subcommand, ValueEnum, builder::FalseyValueParser};
use serde_json::json;

use super::{Common, Result, app, note, print};
use crate::{
    auth::{
        Tenant,
        instance::application::DEFAULT_GRACE_SECONDS,
        oauth::{
            clients::{Changes, Client, ClientType, GrantType, Settings, management},
            paths, resources,
        },
    },
    crypto::{Algorithm, Secret},
    store::PageRequest,
};

#[derive(Args)]
pub struct InApplication {
    /// The application's slug
    #[arg(long, env = "KEYWARD_APP", value_name = "SLUG")]
    app: String,
}

#[derive(Args)]
pub struct Output {
    /// Print JSON
    #[arg(long, env = "KEYWARD_JSON", value_parser = FalseyValueParser::new())]
    json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
#[value(rename_all = "snake_case")]
enum Grant {
    AuthorizationCode,
    RefreshToken,
    ClientCredentials,
    DeviceCode,
}

impl From<Grant> for GrantType {
    fn from(grant: Grant) -> Self {
        match grant {
            Grant::AuthorizationCode => Self::AuthorizationCode,
            Grant::RefreshToken => Self::RefreshToken,
            Grant::ClientCredentials => Self::ClientCredentials,
            Grant::DeviceCode => Self::DeviceCode,
        }
    }
}

#[derive(Args)]
pub struct NewClient {
    /// The name that users see
    name: String,
    /// Where users may be sent with a code; give it once for each
    #[arg(long, env = "KEYWARD_REDIRECT_URI", value_name = "URI")]
    redirect_uri: Vec<String>,
    /// For a client in a browser or on a device, which can keep no secret
    #[arg(long, env = "KEYWARD_PUBLIC", value_parser = FalseyValueParser::new())]
    public: bool,
    /// Where users may be sent after signing out; give it once for each
    #[arg(long, env = "KEYWARD_POST_LOGOUT_REDIRECT_URI", value_name = "URI")]
    post_logout_redirect_uri: Vec<String>,
    /// Where a logout token is posted when a session ends
    #[arg(long, env = "KEYWARD_BACKCHANNEL_LOGOUT_URI", value_name = "URL")]
    backchannel_logout_uri: Option<String>,
    /// A way to get tokens; give it once for each [default: authorization_code, refresh_token]
    #[arg(long, env = "KEYWARD_GRANT_TYPE", value_name = "NAME")]
    grant_type: Vec<Grant>,
    /// A resource that it may get tokens for; give it once for each
    #[arg(long, env = "KEYWARD_RESOURCE", value_name = "URI")]
    resource: Vec<String>,
    /// Users must pass two factors
    #[arg(long, env = "KEYWARD_REQUIRE_MFA", value_parser = FalseyValueParser::new())]
    require_mfa: bool,
    /// Where its public keys are, if it signs assertions in place of sending a secret
    #[arg(long, env = "KEYWARD_JWKS_URI", value_name = "URL")]
    jwks_uri: Option<String>,
}

#[derive(Subcommand)]
pub enum ClientCommand {
    /// Create a client and print what to paste into it; the secret is shown only now
    Create {
        #[command(flatten)]
        within: InApplication,
        #[command(flatten)]
        client: Box<NewClient>,
        #[command(flatten)]
        output: Output,
    },
    /// List the clients, newest first: client ID, who made it, and name
    List(InApplication),
    /// Replace a client's secret and print the new one
    RotateSecret {
        #[command(flatten)]
        within: InApplication,
        client_id: String,
        /// How long the old secret keeps working; 0 after a leak
        #[arg(long, env = "KEYWARD_GRACE_SECONDS", default_value_t = DEFAULT_GRACE_SECONDS, value_name = "SECONDS")]
        grace_seconds: u32,
        #[command(flatten)]
        output: Output,
    },
    /// Delete a client, and end its grants
    Delete {
        #[command(flatten)]
        within: InApplication,
        client_id: String,
    },
}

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
    /// List the resources: URI and scopes
    List(InApplication),
    /// Delete a resource, and take it off every client
    Delete {
        #[command(flatten)]
        within: InApplication,
        uri: String,
    },
}

impl From<NewClient> for Settings {
    fn from(new: NewClient) -> Self {
        let grant_types: Vec<_> = new.grant_type.into_iter().map(GrantType::from).collect();
        let kind = if new.public { ClientType::Public } else { ClientType::Confidential };
        Self::of_type(kind).changed(Changes {
            name: Some(new.name),
            redirect_uris: Some(new.redirect_uri),
            post_logout_redirect_uris: Some(new.post_logout_redirect_uri),
            backchannel_logout_uri: Some(new.backchannel_logout_uri),
            grant_types: (!grant_types.is_empty()).then_some(grant_types),
            resources: Some(new.resource),
            require_mfa: Some(new.require_mfa),
            jwks_uri: Some(new.jwks_uri),
            ..Changes::default()
        })
    }
}

impl Output {
    /// Without `--public-url` the issuer is a guess, since the server may have been given another.
    fn show(
        &self,
        common: &Common,
        tenant: &Tenant,
        client: &Client,
        secret: Option<Secret>,
    ) -> Result {
        let (issuer, secret) = (tenant.base_url(), secret.as_ref().map(Secret::expose));
        let discovery_url = format!("{issuer}{}", paths::DISCOVERY);
        if let Some(warning) = client.warning(tenant) {
            note(warning);
        }
        if self.json {
            return print(json!({
                "id": client.id(),
                "client_id": client.client_id(),
                "client_secret": secret,
                "issuer": issuer,
                "discovery_url": discovery_url,
            }));
        }
        print(format_args!("{}\n", client.settings.name))?;
        print(format_args!("  Issuer         {issuer}\n  Discovery URL  {discovery_url}"))?;
        print(format_args!("  Client ID      {}", client.client_id()))?;
        if let Some(secret) = secret {
            print(format_args!("  Client secret  {secret}"))?;
            print("\nStore the secret now; it cannot be shown again.")?;
        }
        if common.public_url.is_none() && tenant.settings().custom_domain.is_none() {
            note(
                "If the server is reached at another URL, the issuer begins with that; see --public-url",
            );
        }
        Ok(())
    }
}

impl ClientCommand {
    pub(super) async fn run(self, common: &Common) -> Result {
        let (Self::Create { within, .. }
        | Self::List(within)
        | Self::RotateSecret { within, .. }
        | Self::Delete { within, .. }) = &self;
        let instance = common.open_existing().await?;
        let tenant = app::tenant(&instance, within.app.clone()).await?;
        match self {
            Self::Create { client, output, .. } => {
                let (client, secret) = management::create(&tenant, (*client).into()).await?;
                output.show(common, &tenant, &client, secret)?;
            }
            Self::List(_) => list_clients(&tenant).await?,
            Self::RotateSecret { client_id, grace_seconds, output, .. } => {
                let (client, secret) =
                    management::rotate_secret(&tenant, &client_id, grace_seconds, None).await?;
                output.show(common, &tenant, &client, Some(secret))?;
            }
            Self::Delete { client_id, .. } => {
                management::delete(&tenant, &client_id).await?;
                print("Deleted.")?;
            }
        }
        Ok(instance.close().await?)
    }
}

async fn list_clients(tenant: &Tenant) -> Result {
    let mut next = Some(PageRequest::first(PageRequest::MAX_LIMIT));
    while let Some(request) = next {
        let page = management::list(tenant, &[], request).await?;
        next = request.after(&page);
        for client in page.items {
            let (id, source) = (client.client_id(), client.source.name());
            print(format_args!("{id}\t{source}\t{}", client.settings.name))?;
        }
    }
    Ok(())
}

impl ResourceCommand {
    pub(super) async fn run(self, common: &Common) -> Result {
        let (Self::Create { within, .. } | Self::List(within) | Self::Delete { within, .. }) =
            &self;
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
                let found = resources::with_uri(&tenant, &uri).await?;
                resources::delete(&tenant, found.ok_or("there is no such resource")?.id).await?;
                print("Deleted.")?;
            }
        }
        Ok(instance.close().await?)
    }
}

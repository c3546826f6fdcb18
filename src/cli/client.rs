//! OAuth clients.

use clap::{
    Args, Subcommand, ValueEnum,
    builder::{BoolishValueParser, FalseyValueParser},
};
use serde_json::json;

use super::{
    Common, Result,
    app::{self, InApplication},
    note, print,
};
use crate::{
    auth::{
        Tenant,
        instance::application::DEFAULT_GRACE_SECONDS,
        oauth::{
            clients::{Changes, Client, ClientType, GrantType, Settings, management},
            paths,
        },
    },
    crypto::{Algorithm, Secret},
    store::PageRequest,
};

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
pub struct ClientFlags {
    /// Where users may be sent with a code; give it once for each
    #[arg(long, env = "KEYWARD_REDIRECT_URI", value_name = "URI")]
    redirect_uri: Vec<String>,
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
    #[arg(long, env = "KEYWARD_REQUIRE_MFA", value_parser = BoolishValueParser::new(), value_name = "false")]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    require_mfa: Option<bool>,
    /// A role of which users need one, such as editor or acme:admin; give it once for each
    #[arg(long, env = "KEYWARD_REQUIRED_ROLE", value_name = "ROLE")]
    required_role: Vec<String>,
    /// How its ID tokens are signed [default: RS256]
    #[arg(long, env = "KEYWARD_ID_TOKEN_ALGORITHM", value_name = "NAME")]
    #[arg(value_parser = Algorithm::ALL.map(Algorithm::name))]
    id_token_algorithm: Option<String>,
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
        /// The name that users see
        name: String,
        /// For a client in a browser or on a device, which can keep no secret
        #[arg(long, env = "KEYWARD_PUBLIC", value_parser = FalseyValueParser::new())]
        public: bool,
        #[command(flatten)]
        flags: Box<ClientFlags>,
        #[command(flatten)]
        output: Output,
    },
    /// Change a client. A flag that is given replaces all that the client has of its kind; an empty one removes it
    Update {
        #[command(flatten)]
        within: InApplication,
        client_id: String,
        /// The name that users see
        #[arg(long, env = "KEYWARD_CLIENT_NAME")]
        name: Option<String>,
        #[command(flatten)]
        flags: Box<ClientFlags>,
    },
    /// Print a client's settings as JSON
    Show {
        #[command(flatten)]
        within: InApplication,
        client_id: String,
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

fn if_given<T>(values: Vec<T>) -> Option<Vec<T>> {
    (!values.is_empty()).then_some(values)
}

fn uris_if_given(uris: Vec<String>) -> Option<Vec<String>> {
    Some(if_given(uris)?.into_iter().filter(|uri| !uri.is_empty()).collect())
}

impl From<ClientFlags> for Changes {
    fn from(flags: ClientFlags) -> Self {
        Self {
            redirect_uris: uris_if_given(flags.redirect_uri),
            post_logout_redirect_uris: uris_if_given(flags.post_logout_redirect_uri),
            backchannel_logout_uri: flags.backchannel_logout_uri.map(Some),
            grant_types: if_given(flags.grant_type.into_iter().map(GrantType::from).collect()),
            resources: uris_if_given(flags.resource),
            require_mfa: flags.require_mfa,
            required_roles: uris_if_given(flags.required_role),
            id_token_signed_response_alg: flags
                .id_token_algorithm
                .as_deref()
                .and_then(Algorithm::named),
            jwks_uri: flags.jwks_uri.map(Some),
            ..Self::default()
        }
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
        | Self::Update { within, .. }
        | Self::Show { within, .. }
        | Self::List(within)
        | Self::RotateSecret { within, .. }
        | Self::Delete { within, .. }) = &self;
        let instance = common.open_existing().await?;
        let tenant = app::tenant(&instance, within.app.clone()).await?;
        match self {
            Self::Create { name, public, flags, output, .. } => {
                let kind = if public { ClientType::Public } else { ClientType::Confidential };
                let settings =
                    Settings { name, ..Settings::of_type(kind) }.changed((*flags).into());
                let (client, secret) = management::create(&tenant, settings).await?;
                warn_if_private(&tenant, &client).await;
                output.show(common, &tenant, &client, secret)?;
            }
            Self::Update { client_id, name, flags, .. } => {
                let changes = Changes { name, ..(*flags).into() };
                let client = management::update(&tenant, &client_id, changes).await?;
                if let Some(warning) = client.warning(&tenant) {
                    note(warning);
                }
                warn_if_private(&tenant, &client).await;
                print("Saved.")?;
            }
            Self::Show { client_id, .. } => {
                let client = management::get(&tenant, &client_id).await?;
                print(format_args!("{:#}", json!(client.settings)))?;
            }
            Self::List(_) => list_clients(&tenant).await?,
            Self::RotateSecret { client_id, grace_seconds, output, .. } => {
                let (client, secret) =
                    management::rotate_secret(&tenant, &client_id, grace_seconds, None).await?;
                output.show(common, &tenant, &client, Some(secret))?;
                if client.grace_ends_at(tenant.now()).is_some() {
                    note(&format!("The old secret works for {grace_seconds} more seconds"));
                }
            }
            Self::Delete { client_id, .. } => {
                management::delete(&tenant, &client_id).await?;
                print("Deleted.")?;
            }
        }
        Ok(instance.close().await?)
    }
}

/// It is no error, since only the server knows its own flags.
async fn warn_if_private(tenant: &Tenant, client: &Client) {
    if let Err(problem) = client.settings.ensure_public(tenant).await {
        note(&format!("The client is saved, but its {problem}"));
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

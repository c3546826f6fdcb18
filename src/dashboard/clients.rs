//! OAuth clients, and the values to paste into them.

use askama::Template;
use serde_json::Value;

use super::{
    form::{Form, unknown_action},
    shell::Shell,
    visit::{AppVisit, Shown},
};
use crate::{
    auth::{
        self, Error, Tenant,
        applications::changes,
        oauth::{
            clients::{Changes, Client, ClientType, GrantType, Settings, Source, management},
            paths,
            resources::{self, Resource},
        },
    },
    crypto::{Algorithm, Secret, random},
    hosted::{self, Errand},
    http, json,
    store::Page,
};

const GRANT_TYPES: [(GrantType, &str); 4] = [
    (GrantType::AuthorizationCode, "Sign users in through a browser"),
    (GrantType::RefreshToken, "Refresh users' tokens"),
    (GrantType::DeviceCode, "Sign users in by a code, as on a TV or in a terminal"),
    (GrantType::ClientCredentials, "Get tokens of its own, without a user"),
];

/// For software that cannot read the discovery document.
const ENDPOINTS: [(&str, &str); 5] = [
    ("Authorization URL", paths::AUTHORIZE),
    ("Token URL", paths::TOKEN),
    ("Userinfo URL", paths::USERINFO),
    ("JWKS URL", paths::JWKS),
    ("Sign-out URL", paths::LOGOUT),
];

/// Of the fields that the person has changed, which for a new client is all.
fn changes_in(form: &Form) -> auth::Result<Changes> {
    let text = |name| form.has_changed(name).then(|| form.filled(name));
    let list = |name| form.has_changed(name).then(|| form.words(name));
    let key_set = |typed: String| {
        let parsed = json::parse_object(typed.as_bytes());
        parsed.map(Value::from).map_err(|_| Error::invalid("jwks", "must be a JSON object"))
    };
    Ok(Changes {
        name: text("name").map(Option::unwrap_or_default),
        redirect_uris: list("redirect_uris"),
        post_logout_redirect_uris: list("post_logout_redirect_uris"),
        backchannel_logout_uri: text("backchannel_logout_uri"),
        grant_types: list("grant_types")
            .map(|names| names.iter().filter_map(|name| GrantType::named(name)).collect()),
        resources: list("resources"),
        require_mfa: text("require_mfa").map(|ticked| ticked.is_some()),
        required_roles: list("required_roles"),
        id_token_signed_response_alg: text("id_token_signed_response_alg")
            .and_then(|name| Algorithm::named(&name?)),
        jwks: text("jwks").map(|typed| typed.map(key_set).transpose()).transpose()?,
        jwks_uri: text("jwks_uri"),
    })
}

fn fill(form: &mut Form, settings: Settings) {
    let grant_types = settings.grant_types.iter().map(|grant_type| grant_type.name().to_owned());
    let fields = [
        ("name", vec![settings.name]),
        ("redirect_uris", settings.redirect_uris),
        ("post_logout_redirect_uris", settings.post_logout_redirect_uris),
        ("backchannel_logout_uri", Vec::from_iter(settings.backchannel_logout_uri)),
        ("grant_types", grant_types.collect()),
        ("resources", settings.resources),
        ("require_mfa", Vec::from_iter(settings.require_mfa.then(|| "on".to_owned()))),
        ("required_roles", settings.required_roles),
        ("id_token_signed_response_alg", vec![settings.id_token_signed_response_alg.name().into()]),
        ("jwks", Vec::from_iter(settings.jwks.map(|set| set.to_string()))),
        ("jwks_uri", Vec::from_iter(settings.jwks_uri)),
    ];
    for (name, values) in fields {
        form.prefill_all(name, &values);
    }
}

#[derive(Template)]
#[template(path = "clients.html")]
struct List<'a> {
    shell: &'a Shell,
    tenant: &'a Tenant,
    is_self_registered: bool,
    clients: Page<Client>,
    resources: Vec<Resource>,
    draft: String,
}

async fn create(form: &Form, tenant: &Tenant) -> auth::Result<Option<(Client, Option<Secret>)>> {
    let kind =
        if form.has("type", "public") { ClientType::Public } else { ClientType::Confidential };
    let settings = Settings::of_type(kind).changed(changes_in(form)?);
    management::create_once(tenant, settings, form.get("draft")).await
}

pub async fn list(AppVisit { mut shell, tenant, .. }: AppVisit) -> Shown {
    match shell.form.action() {
        Some("create") => match create(&shell.form, &tenant).await {
            Ok(None) => return Ok(shell.done("added_before")),
            Ok(Some((client, secret))) => {
                shell.path = format!("{}/{}", shell.path, client.id());
                shell.form = Form::default();
                return show(shell, &tenant, client, secret).await;
            }
            Err(error) => shell.form.reject(error)?,
        },
        Some(_) => return Err(unknown_action()),
        None => {
            for grant_type in Settings::default().grant_types {
                shell.form.add("grant_types", grant_type.name());
            }
        }
    }
    let is_self_registered = !shell.form.is_posted && shell.form.has("type", "self");
    let sources: &[_] = match is_self_registered {
        true => &[Source::Registration, Source::Document],
        false => &[Source::Admin],
    };
    shell.show(&List {
        shell: &shell,
        tenant: &tenant,
        is_self_registered,
        clients: management::list(&tenant, sources, shell.form.page()).await?,
        resources: resources::all(&tenant).await?,
        draft: random::alphanumeric(16),
    })
}

#[derive(Template)]
#[template(path = "client.html")]
struct Detail<'a> {
    shell: &'a Shell,
    tenant: &'a Tenant,
    client: Client,
    secret: Option<Secret>,
    resources: Vec<Resource>,
    trial_url: String,
}

async fn show(mut shell: Shell, tenant: &Tenant, client: Client, secret: Option<Secret>) -> Shown {
    let resources = resources::all(tenant).await?;
    if shell.form.action() != Some("save") {
        let mut settings = client.settings.clone().seen_in(tenant);
        if client.is_self_registered() {
            let open = resources.iter().filter(|resource| client.may_use(resource));
            settings.resources = open.map(|resource| resource.uri.clone()).collect();
        }
        fill(&mut shell.form, settings);
    }
    shell.show(&Detail {
        shell: &shell,
        tenant,
        trial_url: hosted::url_for(tenant, Errand::Trial(client.id().to_string()), Some(&client))?,
        resources,
        client,
        secret,
    })
}

pub async fn detail(AppVisit { mut shell, tenant, id, .. }: AppVisit) -> Shown {
    let id = id.to_string();
    let client = management::get(&tenant, &id).await?;
    if shell.form.action() == Some("rotate_secret") {
        let (grace, version) = (shell.form.grace_seconds()?, shell.form.get("version"));
        let (client, secret) =
            management::rotate_secret(&tenant, &id, grace, Some(version)).await?;
        return show(shell, &tenant, client, Some(secret)).await;
    }
    if shell.form.is_posted {
        match act(&shell, &tenant, &id).await {
            Ok(response) => return Ok(response),
            Err(error) => shell.form.reject(error)?,
        }
    }
    show(shell, &tenant, client, None).await
}

async fn act(shell: &Shell, tenant: &Tenant, id: &str) -> Shown {
    match shell.form.get("action") {
        "save" => {
            management::update(tenant, id, changes_in(&shell.form)?).await?;
        }
        "turn_on_pages" => {
            let on = [("hosted_pages_enabled".to_owned(), true.into())];
            changes::update(tenant, None, on.into_iter().collect()).await?;
        }
        "delete" => {
            management::delete(tenant, id).await?;
            return Ok(http::redirect(&format!("{}/clients?done=deleted", shell.app_path())));
        }
        _ => return Err(unknown_action()),
    }
    Ok(shell.done("saved"))
}

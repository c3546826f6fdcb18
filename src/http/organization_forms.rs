//! The forms with which an organization is managed. The dashboard and the hosted pages draw them
//! each in their own way, and send the same fields.

use serde_json::{Map, Value};

use super::Fields;
use crate::{
    auth::{
        Error, Result,
        connections::{Connection, check::Report},
        instance::settings::MfaPolicy,
        memberships::groups::GroupRoles,
        organizations::{
            Level, Manager, connection,
            domains::{self, Domain},
            invitations, members, records,
            scim::{
                self,
                tokens::{self, Token},
            },
        },
    },
    crypto::Secret,
    json,
    store::PageRequest,
};

const ALL: PageRequest = PageRequest::first(PageRequest::MAX_LIMIT);

/// What a form has done.
pub enum Acted {
    Saved,
    Invited,
    Removed,
    /// The organization is gone.
    Deleted,
    /// These two are shown once, on the page that answers the form.
    Tested(Report),
    Token(Secret),
}

/// `None` if the field is blank.
pub fn json_object(fields: &Fields, name: &str) -> Result<Option<Map<String, Value>>> {
    let parsed = fields.filled(name).map(|text| json::parse_object(text.as_bytes()).ok());
    parsed.map(|object| object.ok_or(Error::invalid(name, "must be a JSON object"))).transpose()
}

/// One group to a line, as `Sales team = editor billing`.
fn group_roles(fields: &Fields) -> Result<GroupRoles> {
    let mut map = GroupRoles::new();
    for line in fields.get("group_roles").lines().filter(|line| !line.trim().is_empty()) {
        let problem = || Error::invalid("group_roles", "must have lines such as Sales = member");
        let (group, roles) = line.rsplit_once('=').ok_or_else(problem)?;
        let roles = roles.split([' ', ',']).filter(|name| !name.trim().is_empty());
        map.entry(group.trim().to_owned()).or_default().extend(roles.map(str::to_owned));
    }
    Ok(map)
}

fn settings(manager: &Manager, fields: &Fields) -> Result<records::Changes> {
    let policy =
        if fields.has("require_mfa", "on") { MfaPolicy::Required } else { MfaPolicy::Optional };
    let mut changes = records::Changes {
        name: Some(fields.get("name").to_owned()),
        mfa_policy: Some(policy).filter(|policy| *policy != manager.organization.mfa_policy()),
        require_connection: Some(fields.has("require_connection", "on")),
        ..records::Changes::default()
    };
    if manager.level() == Level::Application {
        changes.slug = Some(fields.get("slug").to_owned());
        changes.metadata = Some(json_object(fields, "metadata")?);
        changes.always_register = Some(fields.has("always_register", "on"));
    }
    Ok(changes)
}

fn provider(fields: &Fields) -> connection::Changes {
    connection::Changes {
        display_name: None,
        enabled: Some(fields.has("enabled", "on")),
        issuer: Some(fields.get("issuer").to_owned()),
        client_id: Some(fields.get("client_id").to_owned()),
        scopes: Some(fields.words("scopes")),
        client_secret: fields.filled("client_secret").map(|typed| Some(typed.into())),
    }
}

pub async fn act(manager: &Manager, fields: &Fields) -> Result<Acted> {
    let (id, roles) = (fields.id("id"), fields.words("roles"));
    match fields.get("action") {
        "invite" => {
            invitations::send(manager, fields.get("email"), Some(&roles), None).await?;
            return Ok(Acted::Invited);
        }
        "test_connection" => return Ok(Acted::Tested(connection::test(manager).await?)),
        "create_token" => return Ok(Acted::Token(tokens::create(manager).await?.1)),
        "delete" if fields.has("understood", "on") => {
            records::delete(manager).await?;
            return Ok(Acted::Deleted);
        }
        "remove_member" => members::remove(manager, id).await?,
        "revoke_invitation" => invitations::revoke(manager, id).await?,
        "remove_domain" => domains::remove(manager, id).await?,
        "delete_connection" => connection::delete(manager).await?,
        "revoke_token" => tokens::revoke(manager, id).await?,
        _ => {
            save(manager, fields).await?;
            return Ok(Acted::Saved);
        }
    }
    Ok(Acted::Removed)
}

async fn save(manager: &Manager, fields: &Fields) -> Result<()> {
    let id = fields.id("id");
    let of_domain = |auto_join, verified| domains::Changes { auto_join, verified };
    match fields.get("action") {
        "save" => drop(records::update(manager, settings(manager, fields)?).await?),
        "save_groups" => {
            let changes =
                records::Changes { group_roles: Some(group_roles(fields)?), ..Default::default() };
            records::update(manager, changes).await?;
        }
        "set_roles" => drop(members::set_roles(manager, id, &fields.words("roles")).await?),
        "add_domain" => {
            drop(domains::add(manager, fields.get("domain"), of_domain(None, None)).await?)
        }
        "verify_domain" => drop(domains::verify(manager, id).await?),
        "trust_domain" => drop(domains::update(manager, id, of_domain(None, Some(true))).await?),
        "open_domain" => drop(domains::update(manager, id, of_domain(Some(true), None)).await?),
        "close_domain" => drop(domains::update(manager, id, of_domain(Some(false), None)).await?),
        "save_connection" => drop(connection::set(manager, provider(fields)).await?),
        _ => return Err(Error::invalid("action", "is not one that this page has")),
    }
    Ok(())
}

fn ticked(is_set: bool) -> String {
    if is_set { "on" } else { "" }.to_owned()
}

/// After a refusal, the form that was sent keeps what was typed.
fn fill(
    fields: &mut Fields,
    action: &str,
    stored: impl IntoIterator<Item = (&'static str, String)>,
) {
    if fields.action() != Some(action) {
        for (name, value) in stored {
            fields.add(name, value);
        }
    }
}

pub fn fill_settings(manager: &Manager, fields: &mut Fields) {
    let own = &manager.organization;
    let stored = [
        ("name", own.name.clone()),
        ("slug", own.slug.clone()),
        ("metadata", own.metadata.clone()),
        ("require_mfa", ticked(own.requires_mfa)),
        ("require_connection", ticked(own.requires_connection)),
        ("always_register", ticked(own.always_register)),
    ];
    fill(fields, "save", stored);
}

/// What the page about domains, the connection and SCIM shows.
pub struct SignInSetup {
    pub domains: Vec<Domain>,
    pub connection: Option<Connection>,
    pub callback_url: String,
    pub tokens: Vec<Token>,
    pub scim_url: String,
    pub report: Option<Report>,
    pub new_token: Option<Secret>,
}

impl SignInSetup {
    /// Also fills its forms.
    pub async fn read(
        manager: &Manager,
        fields: &mut Fields,
        acted: Option<Acted>,
    ) -> Result<Self> {
        let connection = connection::find(manager).await?;
        let own = connection.as_ref().map(|own| own.settings.clone());
        let stored = own.map_or(vec![("enabled", ticked(true))], |own| {
            vec![
                ("enabled", ticked(own.enabled)),
                ("issuer", own.issuer.unwrap_or_default()),
                ("client_id", own.client_id.unwrap_or_default()),
                ("scopes", own.scopes.join(" ")),
            ]
        });
        fill(fields, "save_connection", stored);
        let map = manager.organization.group_roles().into_iter();
        let lines = map.map(|(group, roles)| format!("{group} = {}\n", roles.join(" ")));
        fill(fields, "save_groups", [("group_roles", lines.collect())]);

        let (report, new_token) = match acted {
            Some(Acted::Tested(report)) => (Some(report), None),
            Some(Acted::Token(token)) => (None, Some(token)),
            _ => (None, None),
        };
        Ok(Self {
            domains: domains::list(manager, ALL).await?.items,
            connection,
            callback_url: connection::callback_url(manager),
            tokens: tokens::list(manager, ALL).await?.items,
            scim_url: scim::base_url(&manager.tenant),
            report,
            new_token,
        })
    }

    /// Without one, the connection lets nobody in.
    pub fn has_proven_domain(&self) -> bool {
        self.domains.iter().any(Domain::is_proven)
    }
}

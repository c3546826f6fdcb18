//! Helping one user.

use askama::Template;
use poem_openapi::types::{ParseFromParameter, ToJSON};

use super::{
    events::{self, Row},
    form::{Form, unknown_action},
    shell::Shell,
    visit::{AppVisit, Shown},
};
use crate::{
    auth::{
        self, Device, Error, Passkey, Session, Tenant, User,
        accounts::{self, support, user_changes},
        connections::identities::{self, Identity},
        events::audit::Filter,
        factors::{self, Authority, passkey},
        instance::identity::Email,
        memberships::{self, Seat},
        oauth::connected_apps::{self, ConnectedApp},
        sessions::{self, devices, ending, impersonation},
        users::{
            self,
            fields::{Account, Profile},
        },
    },
    clock::Timestamp,
    crypto::Secret,
    http::{self, event_words, organization_forms::json_object},
    method::Factor,
    store::{Page, PageRequest},
};

const SHOWN: PageRequest = PageRequest::first(20);

#[derive(Template)]
#[template(path = "user.html")]
struct Detail<'a> {
    shell: &'a Shell,
    user: User,
    locked_until: Option<Timestamp>,
    backup_codes: i64,
    passkeys: Vec<Passkey>,
    identities: Vec<Identity>,
    sessions: Page<Session>,
    seats: Vec<Seat>,
    connected_apps: Vec<ConnectedApp>,
    devices: Vec<Device>,
    events: Vec<Row>,
    tenant: &'a Tenant,
    /// Set right after an impersonation began.
    token: Option<Secret>,
}

impl Detail<'_> {
    /// Those that the user has at most one of, with their names in the API.
    fn single_factors(&self) -> Vec<(String, Factor)> {
        let single = self.user.enrolled_factors().filter(|factor| *factor != Factor::Passkey);
        single.map(|factor| (factor.to_json_string().replace('"', ""), factor)).collect()
    }

    fn takes_password(&self) -> bool {
        self.user.has_login()
            && !self.user.is_in_directory()
            && self.tenant.settings().password_login_enabled
    }
}

/// Fills the forms with what is stored, but for the one that was just sent.
fn prefill(form: &mut Form, user: &User) {
    let on = |is_set| if is_set { "on" } else { "" };
    let roles = user.roles.to_vec().join(" ");
    let texts = [
        ("email", &user.email),
        ("phone_number", &user.phone_number),
        ("username", &user.username),
        ("name", &user.name),
        ("given_name", &user.given_name),
        ("family_name", &user.family_name),
        ("locale", &user.locale),
        ("external_id", &user.external_id),
    ];
    let others = [
        ("details", "email_verified", on(user.email_verified)),
        ("details", "phone_verified", on(user.phone_verified)),
        ("details", "metadata", &user.metadata),
        ("flags", "must_change_password", on(user.must_change_password)),
        ("flags", "mfa_exempt", on(user.mfa_exempt)),
        ("rights", "roles", &roles),
        ("rights", "app_metadata", &user.app_metadata),
    ];
    let texts = texts.map(|(name, text)| ("details", name, text.as_deref().unwrap_or_default()));
    for (action, name, value) in texts.into_iter().chain(others) {
        if form.action() != Some(action) {
            form.prefill(name, value);
        }
    }
}

/// What the person changed, and nothing else.
fn details(form: &Form) -> auth::Result<Account> {
    let changed = |name| form.has_changed(name).then(|| form.filled(name));
    let metadata = json_object(form, "metadata")?;
    Ok(Account {
        profile: Profile {
            username: changed("username"),
            name: changed("name"),
            given_name: changed("given_name"),
            family_name: changed("family_name"),
            locale: changed("locale"),
            metadata: form.has_changed("metadata").then_some(metadata),
            avatar_url: None,
        },
        email: changed("email"),
        email_verified: form.changed_flag("email_verified"),
        phone_number: changed("phone_number"),
        phone_verified: form.changed_flag("phone_verified"),
        external_id: changed("external_id"),
        ..Account::default()
    })
}

pub async fn page(AppVisit { mut shell, tenant, id, .. }: AppVisit) -> Shown {
    let user = users::get(&tenant, id).await?;
    let mut token = None;
    match shell.form.action() {
        None => {}
        Some("impersonate") => {
            match impersonation::begin(&tenant, id, shell.form.get("reason"), None).await {
                Ok(begun) => token = Some(begun.access_token),
                Err(error) => shell.form.reject(error)?,
            }
        }
        Some(_) => match act(&shell, &tenant, &user).await {
            Ok(response) => return Ok(response),
            Err(error) => shell.form.reject(error)?,
        },
    }
    prefill(&mut shell.form, &user);
    shell.show(&Detail {
        tenant: &tenant,
        token,
        shell: &shell,
        locked_until: users::locked_until(&tenant, &user).await?,
        backup_codes: factors::status(&tenant, &user).await?.remaining_backup_codes,
        passkeys: passkey::all(&tenant, &user).await?,
        identities: identities::of_user(&tenant, &user).await?,
        sessions: sessions::list(&tenant, &user, SHOWN).await?,
        seats: memberships::seats_of(&tenant, &user).await?,
        connected_apps: connected_apps::of(&tenant, &user).await?,
        devices: devices::list(&tenant, &user, PageRequest::first(PageRequest::MAX_LIMIT))
            .await?
            .items,
        events: events::rows(&tenant, Filter { user_id: Some(id), ..Filter::default() }, SHOWN)
            .await?
            .items,
        user,
    })
}

async fn act(shell: &Shell, tenant: &Tenant, user: &User) -> Shown {
    let (form, id) = (&shell.form, user.id);
    let change = |account| user_changes::update(tenant, id, account);
    let done = match form.get("action") {
        "reset_mfa" => {
            factors::reset(tenant, id).await?;
            "mfa_reset"
        }
        "remove_factor" => {
            let factor = Factor::parse_from_parameter(form.get("id"))
                .map_err(|_| Error::NotFound("factor"))?;
            factors::disable(tenant, Authority::of_backend(tenant, id, None)?, factor).await?;
            "factor_removed"
        }
        "remove_passkey" => {
            passkey::remove(tenant, Authority::of_backend(tenant, id, None)?, form.id("id"))
                .await?;
            "factor_removed"
        }
        "details" => {
            change(details(form)?).await?;
            "saved"
        }
        "set_password" => {
            let password = Some(form.secret("password"));
            change(Account {
                password,
                must_change_password: Some(form.has("once", "on")),
                ..Account::default()
            })
            .await?;
            "password_set"
        }
        "send_reset" => {
            support::send_reset(tenant, id, None).await?;
            "mailed"
        }
        "send_verification" => {
            support::send_verification(tenant, id, None).await?;
            "mailed"
        }
        "invite" => {
            let email = Email::parse("email", user.email.as_deref().ok_or(Error::EmailRequired)?)?;
            support::invite(tenant, email, Profile::default(), None).await?;
            "invited"
        }
        "unlock" => {
            users::unlock(tenant, id).await?;
            "unlocked"
        }
        "disable" => {
            change(Account { disabled: Some(true), ..Account::default() }).await?;
            "disabled"
        }
        "enable" => {
            change(Account { disabled: Some(false), ..Account::default() }).await?;
            "enabled"
        }
        "sign_out" => {
            ending::revoke_all(tenant, id).await?;
            "signed_out"
        }
        "end_session" => {
            ending::revoke(tenant, id, form.id("id")).await?;
            "signed_out"
        }
        "disconnect" => {
            connected_apps::disconnect(tenant, id, form.get("id")).await?;
            "revoked"
        }
        "unlink" => {
            identities::unlink(tenant, id, form.id("id")).await?;
            "removed"
        }
        "forget_device" => {
            devices::forget(tenant, form.id("id"), Some(id)).await?;
            "forgotten"
        }
        "flags" => {
            let flags = Account {
                must_change_password: form.changed_flag("must_change_password"),
                mfa_exempt: form.changed_flag("mfa_exempt"),
                ..Account::default()
            };
            change(flags).await?;
            "saved"
        }
        "rights" => {
            let app_metadata = json_object(form, "app_metadata")?;
            let rights = Account {
                roles: form.has_changed("roles").then(|| form.words("roles")),
                app_metadata: form.has_changed("app_metadata").then_some(app_metadata),
                ..Account::default()
            };
            change(rights).await?;
            "saved"
        }
        "delete" => {
            accounts::delete(tenant, id).await?;
            return Ok(http::redirect(&format!("{}/users?done=deleted", shell.app_path())));
        }
        _ => return Err(unknown_action()),
    };
    Ok(shell.done(done))
}

/// Such as "Firefox on Linux".
pub fn client_name(user_agent: Option<&str>) -> String {
    match user_agent.map(|text| (text, http::describe_user_agent(text))) {
        Some((_, (Some(browser), Some(system)))) => format!("{browser} on {system}"),
        Some((text, _)) => text.chars().take(40).collect(),
        None => "Unknown client".to_owned(),
    }
}

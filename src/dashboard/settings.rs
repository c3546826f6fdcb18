//! The settings form. A field's control follows from the type of its default.

use askama::Template;
use serde_json::{Map, Value};

use super::{
    form::Form,
    shell::Shell,
    visit::{AppVisit, Shown},
};
use crate::http;
use crate::{
    auth::{self, Error, Tenant, applications::changes, instance::settings::Settings},
    language::Language,
    store::ApplicationRef,
};

struct Field {
    name: &'static str,
    label: &'static str,
    hint: &'static str,
    /// Values with their labels, if only those are allowed.
    options: &'static [(&'static str, &'static str)],
}

const fn field(name: &'static str, label: &'static str, hint: &'static str) -> Field {
    Field { name, label, hint, options: &[] }
}

const GROUPS: [(&str, &str, &[Field]); 12] = [
    (
        "Signing in",
        "Who can make an account, and how long a session lasts.",
        &[
            field("registration_enabled", "Let people register", ""),
            field("password_login_enabled", "Let people sign in with a password", ""),
            field("magic_link_enabled", "Let people sign in through a mailed link", ""),
            field("email_otp_enabled", "Let people sign in with a mailed code", ""),
            field("phone_login_enabled", "Let people sign in with a code by SMS", ""),
            field("new_device_mail_enabled", "Mail users after a sign-in from a new device", ""),
            field(
                "require_verified_email",
                "Give no tokens and no factor until the address is verified",
                "",
            ),
            field(
                "session_duration_minutes",
                "Access token lifetime, in minutes",
                "A check against the JWKS sees a sign-out only after this.",
            ),
            field(
                "refresh_token_duration_days",
                "Session lifetime, in days",
                "Counted from the last refresh.",
            ),
            field(
                "session_max_days",
                "Longest session, in days",
                "Counted from the sign-in. 0 is no limit.",
            ),
        ],
    ),
    (
        "Hosted pages",
        "Pages for signing in, signing up and managing an account.",
        &[
            field("hosted_pages_enabled", "Serve the hosted pages", ""),
            Field {
                options: &Language::CHOICES,
                ..field(
                    "default_locale",
                    "Language",
                    "For pages and mail, where neither the user nor the browser names one.",
                )
            },
            field("terms_url", "Terms of use", "A URL."),
            field("privacy_url", "Privacy notice", "A URL."),
            field(
                "custom_domain",
                "Domain",
                "Such as login.example.com. It changes the issuer of tokens. Only an owner can change it.",
            ),
            field(
                "proof_of_work_threshold",
                "Sign-ups and mailed links in a minute before browsers must pass a check",
                "0 is never.",
            ),
        ],
    ),
    (
        "Clients and sites",
        "Both need the hosted pages.",
        &[
            field(
                "dynamic_registration_enabled",
                "Let clients register themselves, as MCP clients do",
                "",
            ),
            field(
                "forward_auth_origins",
                "Sites behind forward auth",
                "One to a line, such as https://wiki.example.com. Every user gets in, unless you limit it below.",
            ),
            field(
                "forward_auth_roles",
                "Roles for those sites",
                "A site and its roles to a line, such as https://wiki.example.com editor acme:admin.",
            ),
        ],
    ),
    (
        "Organizations and claims",
        "What tokens say beside who the user is.",
        &[
            Field {
                options: &[
                    ("backend", "Only your backend and operators"),
                    ("api", "Users too, through the API"),
                    ("pages", "Users too, through the API and the hosted pages"),
                ],
                ..field("organization_creation", "Who makes organizations", "")
            },
            field(
                "custom_claims",
                "Custom claims",
                "A name and its path to a line, such as plan app_metadata.plan.",
            ),
        ],
    ),
    (
        "Second factors",
        "For passkeys on pages of your own, set a domain and at least one origin.",
        &[
            Field {
                options: &[("optional", "Optional"), ("required", "Required for everyone")],
                ..field(
                    "mfa_policy",
                    "Policy",
                    "Users without a factor must then enroll one before anything else.",
                )
            },
            Field {
                options: &[
                    ("totp", "Authenticator apps"),
                    ("email", "Mailed codes"),
                    ("passkey", "Passkeys"),
                    ("sms", "Codes by SMS; your own screens must be able to ask for them"),
                ],
                ..field("mfa_methods", "Methods on offer", "")
            },
            field(
                "remember_device_days",
                "Remember a device for this many days",
                "0 turns it off.",
            ),
            field(
                "webauthn_rp_id",
                "Passkey domain (RP ID)",
                "Such as example.com. Changing it makes existing passkeys unusable.",
            ),
            field(
                "webauthn_origins",
                "Passkey origins",
                "One to a line, such as https://app.example.com.",
            ),
        ],
    ),
    (
        "SMS",
        "Each message costs money. It also needs a sender, on the SMS page.",
        &[
            field(
                "sms_countries",
                "Countries",
                "Codes such as DE or US, one to a line. Nothing goes to any other, not even a second factor, nor to premium numbers.",
            ),
            field(
                "sms_daily_limit",
                "Messages in a day",
                "Second-factor codes are counted apart, against the same figure.",
            ),
        ],
    ),
    (
        "Anonymous users and support",
        "Both give tokens that no credential stands behind. Their claims say so.",
        &[
            field("impersonation_enabled", "Let admins and the backend impersonate users", ""),
            field("anonymous_enabled", "Let the backend sign in anonymous users", ""),
            field(
                "anonymous_retention_days",
                "Delete an anonymous user after this many days away",
                "",
            ),
        ],
    ),
    (
        "Passwords",
        "Common passwords are always refused.",
        &[
            field("password_min_length", "Minimum length", ""),
            field("password_require_uppercase", "Require a capital letter", ""),
            field("password_require_lowercase", "Require a small letter", ""),
            field("password_require_numbers", "Require a digit", ""),
            field("password_require_special", "Require a special character", ""),
            field(
                "password_disallow_breached",
                "Refuse passwords that are known from a breach",
                "",
            ),
        ],
    ),
    (
        "URLs and mail",
        "Where your pages live, and whom mail comes from.",
        &[
            field(
                "allowed_origins",
                "Allowed origins",
                "Pages that may call the routes that need no secret, one to a line.",
            ),
            field(
                "redirect_uris",
                "Redirect URLs",
                "Where mailed links and the hosted pages may lead, one to a line.",
            ),
            field(
                "mail_from",
                "Sender address",
                "Empty for the server's own. Only an owner can change it.",
            ),
        ],
    ),
    (
        "Rate limits",
        "Logins, registrations and mailed links in a minute. Requests without the secret are counted apart. 0 is no limit.",
        &[
            field("rate_limit_per_minute", "For the whole application", ""),
            field("address_rate_limit_per_minute", "For one end user's address", ""),
        ],
    ),
    (
        "Audit log",
        "Older events are deleted.",
        &[field("audit_retention_days", "Keep events for this many days", "")],
    ),
    (
        "Compatibility",
        "Serve another system's authentication API as well. Its routes take no secret.",
        &[
            Field {
                options: &[("none", "None"), ("zou", "Zou"), ("zipline", "Zipline")],
                ..field("compatibility", "API", "")
            },
            field(
                "hostnames",
                "Host names",
                "Hosts at which it is served under plain /api, one to a line.",
            ),
            field(
                "compat_reveal",
                "Reveal which accounts exist and live TOTP secrets, as older versions do",
                "",
            ),
        ],
    ),
];

#[derive(Template)]
#[template(path = "settings.html")]
struct Page<'a> {
    shell: &'a Shell,
    defaults: Map<String, Value>,
    slug: &'a str,
}

impl Page<'_> {
    fn control(&self, field: &Field) -> &'static str {
        match (self.defaults.get(field.name), field.options.is_empty()) {
            (Some(Value::Bool(_)), _) => "checkbox",
            (Some(Value::Number(_)), _) => "number",
            (Some(Value::Array(_) | Value::Object(_)), true) => "lines",
            (Some(Value::Array(_)), false) => "several",
            (_, true) => "text",
            (_, false) => "one",
        }
    }
}

fn fields() -> impl Iterator<Item = &'static Field> {
    GROUPS.iter().flat_map(|(_, _, fields)| *fields)
}

/// Each line is a key, and then what it has: a list for a site, and otherwise a text.
fn pairs(form: &Form, name: &str) -> Map<String, Value> {
    let lines = form.all(name).flat_map(str::lines).map(str::split_whitespace);
    let pair = |mut words: std::str::SplitWhitespace| {
        let key = words.next()?.to_owned();
        let rest: Vec<_> = words.collect();
        Some((key, if name == "forward_auth_roles" { rest.into() } else { rest.join(" ").into() }))
    };
    lines.filter_map(pair).collect()
}

fn texts_in(value: &Value) -> Vec<&str> {
    let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    items.iter().filter_map(Value::as_str).collect()
}

/// What is no number is passed on as text, for the settings' own check to name.
fn read(form: &Form) -> Map<String, Value> {
    let defaults = Settings::default().to_map();
    let value = |name: &str| match defaults.get(name) {
        Some(Value::Bool(_)) => form.has(name, "on").into(),
        Some(Value::Number(_)) => {
            form.get(name).trim().parse::<u32>().map_or_else(|_| form.get(name).into(), Value::from)
        }
        Some(Value::Array(_)) => form.words(name).into(),
        Some(Value::Object(_)) => pairs(form, name).into(),
        _ => form.filled(name).into(),
    };
    fields().map(|field| (field.name.to_owned(), value(field.name))).collect()
}

fn fill(form: &mut Form, settings: &Settings) {
    let values = settings.to_map();
    for field in fields() {
        let texts = match values.get(field.name) {
            Some(Value::Bool(true)) => vec!["on".to_owned()],
            Some(Value::Number(number)) => vec![number.to_string()],
            Some(Value::Object(pairs)) => pairs
                .iter()
                .map(|(key, value)| format!("{key} {}", texts_in(value).join(" ")))
                .collect(),
            other => other.into_iter().flat_map(texts_in).map(str::to_owned).collect(),
        };
        form.prefill_all(field.name, &texts);
    }
}

async fn save(form: &Form, tenant: &Tenant) -> auth::Result<Tenant> {
    let mut changed = read(form);
    changed.retain(|name, _| form.has_changed(name));
    let name = form.has_changed("name").then(|| form.get("name"));
    changes::update(tenant, name, changed).await
}

pub async fn page(AppVisit { mut shell, tenant, operator, .. }: AppVisit) -> Shown {
    let application = &tenant.application;
    match shell.form.action() {
        Some("save") => match save(&shell.form, &tenant).await {
            Ok(_) => return Ok(shell.done("saved")),
            Err(error) => shell.form.reject(error)?,
        },
        Some("delete") if shell.form.get("slug") == application.slug => {
            operator.delete_application(ApplicationRef::Id(application.id)).await?;
            return Ok(http::redirect(&format!("{}?done=deleted", shell.base)));
        }
        action => {
            let was_posted = action.is_some();
            shell.form.prefill("name", &application.name);
            fill(&mut shell.form, &application.settings);
            if was_posted {
                shell.form.reject(Error::invalid(
                    "slug",
                    "was not typed exactly, so nothing was deleted",
                ))?;
            }
        }
    }
    shell.show(&Page {
        shell: &shell,
        defaults: Settings::default().to_map(),
        slug: &application.slug,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_form_holds_every_setting_and_reads_back_what_it_shows() {
        let changes = serde_json::json!({ "allowed_origins": ["https://a.example", "https://b.example"], "mail_from": "a@example.com", "custom_claims": { "plan": "app_metadata.plan" }, "forward_auth_origins": ["https://a.example"], "forward_auth_roles": { "https://a.example": ["editor", "acme:admin"] } });
        let settings =
            Settings::default().changed(serde_json::from_value(changes).unwrap()).unwrap();
        let mut form = Form::default();
        fill(&mut form, &settings);
        let mut all_but_branding = settings.to_map();
        all_but_branding.remove("brand_color");
        assert_eq!(read(&form), all_but_branding);
        assert!(fields().all(|field| !form.has_changed(field.name)));
    }
}

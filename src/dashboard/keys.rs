//! An application's keys, and the quick start that uses them.

use askama::Template;

use super::{
    form::unknown_action,
    shell::Shell,
    visit::{AppVisit, Shown},
};
use crate::{
    auth::{
        Tenant,
        applications::{changes, signing_keys},
    },
    clock::Timestamp,
    crypto::Secret,
};

const SAMPLES: [(&str, &str); 3] = [
    ("curl", include_str!("templates/quick_start/curl.txt")),
    ("TypeScript", include_str!("templates/quick_start/typescript.txt")),
    ("Python", include_str!("templates/quick_start/python.txt")),
];

#[derive(Template)]
#[template(path = "quick_start.html")]
struct QuickStart<'a> {
    shell: &'a Shell,
    tenant: &'a Tenant,
    secret: Option<Secret>,
    samples: [(&'static str, String); 3],
}

/// `secret` is known only right after the application was made.
pub fn show_quick_start(shell: &Shell, tenant: &Tenant, secret: Option<Secret>) -> Shown {
    let fill = |sample: &str| {
        sample
            .replace("{url}", &tenant.public_url().to_string())
            .replace("{key}", &tenant.application.public_key)
            .replace("{secret}", secret.as_ref().map_or("YOUR_SECRET_KEY", Secret::expose))
    };
    let samples = SAMPLES.map(|(language, sample)| (language, fill(sample.trim_end())));
    shell.show(&QuickStart { shell, tenant, secret, samples })
}

pub async fn quick_start(visit: AppVisit) -> Shown {
    show_quick_start(&visit.shell, &visit.tenant, None)
}

#[derive(Template)]
#[template(path = "keys.html")]
struct Keys<'a> {
    shell: &'a Shell,
    tenant: &'a Tenant,
    secret: Option<Secret>,
    grace_ends_at: Option<Timestamp>,
}

pub async fn page(AppVisit { mut shell, mut tenant, .. }: AppVisit) -> Shown {
    let mut secret = None;
    match shell.form.action() {
        None => {}
        Some("rotate_secret") => {
            let grace = shell.form.grace_seconds()?;
            let (rotated, new_secret) =
                changes::rotate_secret(&tenant, grace, Some(shell.form.get("version"))).await?;
            tenant = rotated;
            secret = Some(new_secret);
        }
        Some("rotate_signing_key") => match signing_keys::rotate(&tenant).await {
            Ok(_) => return Ok(shell.done("rotated")),
            Err(error) => shell.form.reject(error)?,
        },
        Some(_) => return Err(unknown_action()),
    }
    let grace_ends_at = tenant.application.grace_ends_at(tenant.now());
    shell.show(&Keys { shell: &shell, tenant: &tenant, secret, grace_ends_at })
}

//! Takes each exported setting that the importing application still has at its default.

use serde_json::{Map, Value};

use super::Report;
use crate::{
    auth::{
        Error, Rank, Result, Tenant,
        applications::{
            changes,
            logo::{self, Logo},
        },
        instance::settings::Settings,
    },
    crypto::decode_base64,
    method::Factor,
    transfer::Header,
};

/// Returns the settings as they then are.
pub(super) async fn adopt(
    tenant: &Tenant,
    header: Header,
    report: &mut Report,
) -> Result<Settings> {
    // It would get every link and code, so a file must not be able to set it.
    if header.smtp_server.is_some() {
        let note =
            "The export names an SMTP server, but not its password. Set it again on the Mail page.";
        report.notes.insert(note.to_owned());
    }
    if header.sms_sender.is_some() {
        let note =
            "The export names an SMS sender, but not its secret. Set it again on the SMS page.";
        report.notes.insert(note.to_owned());
    }
    if let Some(encoded) = &header.logo {
        let note = adopt_logo(tenant, encoded, report.dry_run).await?;
        report.notes.insert(note);
    }
    let current = tenant.settings().to_map();
    let defaults = Settings::default().to_map();
    let mut adopted = Map::new();
    let mut kept = Vec::new();
    for (name, value) in header.settings {
        if current.get(&name).is_none_or(|ours| *ours == value) {
            continue;
        }
        if current.get(&name) == defaults.get(&name) && may_take(tenant, &name) {
            adopted.insert(name, value);
        } else {
            kept.push(name);
        }
    }
    // The users are in by now, so a setting that today's rules refuse must not fail the import.
    let in_force = loop {
        match apply(tenant, &adopted, report.dry_run).await {
            Ok(settings) => break settings,
            Err(Error::Invalid { field, problem }) if adopted.shift_remove(&field).is_some() => {
                report.notes.insert(format!("The setting {field} was not taken: it {problem}."));
            }
            Err(error) => return Err(error),
        }
    };
    let taken: Vec<_> = adopted.into_iter().map(|(name, _)| name).collect();
    for (names, words) in [
        (taken, "were taken from the export"),
        (kept, "differ in the export and were left as they are"),
    ] {
        if !names.is_empty() {
            report.notes.insert(format!("These settings {words}: {}.", names.join(", ")));
        }
    }
    Ok(in_force)
}

/// What is still to do before imported passkeys that are bound to `domain` work.
pub(super) fn passkeys_need(settings: &Settings, domain: Option<&str>) -> Option<String> {
    if settings.suits_passkey_of(domain) && settings.offers(Factor::Passkey) {
        return None;
    }
    Some(match domain {
        Some(domain) => format!(
            "Passkeys that were made for {domain} work once that is the custom_domain or the webauthn_rp_id."
        ),
        None => "Imported passkeys work once webauthn_rp_id is the same as before and webauthn_origins is set."
            .to_owned(),
    })
}

/// Returns what became of it.
async fn adopt_logo(tenant: &Tenant, encoded: &str, is_dry_run: bool) -> Result<String> {
    if tenant.application.logo_version.is_some() {
        return Ok("The application has a logo, so the export's was not taken.".to_owned());
    }
    match Logo::from_upload(decode_base64(encoded).unwrap_or_default()).await {
        Ok(_) if is_dry_run => {}
        Ok(picture) => drop(logo::set(tenant, picture).await?),
        Err(Error::Invalid { problem, .. }) => {
            return Ok(format!("The logo was not taken: it {problem}."));
        }
        Err(error) => return Err(error),
    }
    Ok("The logo was taken from the export.".to_owned())
}

fn may_take(tenant: &Tenant, name: &str) -> bool {
    match name {
        // A host belongs to one application, which may still be the one that was exported.
        "hostnames" | "custom_domain" => false,
        "mail_from" => tenant.actor.is_at_least(Rank::Owner),
        _ => true,
    }
}

async fn apply(
    tenant: &Tenant,
    settings: &Map<String, Value>,
    is_dry_run: bool,
) -> Result<Settings> {
    if is_dry_run {
        return tenant.settings().changed(settings.clone());
    }
    Ok(changes::update(tenant, None, settings.clone()).await?.settings().clone())
}

use futures_util::TryStreamExt;

use super::Verdict;
use crate::{
    auth::{Instance, instance::settings::Settings},
    cli::Result,
    method::Factor,
};

pub async fn check(instance: &Instance) -> Result<Verdict> {
    let mut problems = Vec::new();
    let mut reminders = Vec::new();
    let mut configured = 0;
    if instance.public_url.domain().is_none() {
        reminders.push(
            "operators cannot use passkeys until --public-url has a name in place of an address"
                .to_owned(),
        );
    }
    let mut applications = instance.all_applications();
    while let Some(application) = applications.try_next().await? {
        let slug = &application.slug;
        let settings = Settings::from_stored(&application.settings)?.on(&instance.public_url);
        let fix = match (settings.rp_id(), settings.passkey_origins().next().is_some()) {
            (Some(rp_id), true) => {
                configured += 1;
                if settings.hosted_pages_enabled && !settings.has_passkeys_on_pages() {
                    reminders.push(format!(
                        "the hosted pages of {slug} have no passkeys until their host is under {rp_id}, \
                         or their origin is in webauthn_origins"
                    ));
                }
                if settings.related_origins().next().is_some() {
                    reminders.push(format!(
                        "{slug} has origins on another domain, so https://{rp_id}/.well-known/webauthn \
                         must serve what {}/apps/{slug}/.well-known/webauthn does",
                        instance.public_url
                    ));
                }
                continue;
            }
            (Some(_), false) => "set webauthn_origins",
            (None, true) => "set webauthn_rp_id",
            (None, false) if settings.mfa_methods == [Factor::Passkey] => {
                "set webauthn_rp_id and webauthn_origins"
            }
            (None, false) => continue,
        };
        problems.push(format!("for {slug}, {fix}"));
    }
    Ok(if !problems.is_empty() {
        Verdict::Fail(problems.join("; "))
    } else if !reminders.is_empty() {
        Verdict::Warn(reminders.join("; "))
    } else {
        Verdict::Ok(format!("set up for {configured} of the applications"))
    })
}

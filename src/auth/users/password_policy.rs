//! What a new password must be like.

use passwords::analyzer::is_common_password;
use unicode_normalization::UnicodeNormalization;

use super::{breaches, weak_hashes};
use crate::{
    auth::{Error, Result, Tenant, User, Weakness, instance::settings::Settings},
    crypto::{PasswordCheck, Secret},
};

pub const MAX_LENGTH: usize = 256;

pub fn check(settings: &Settings, password: &Secret) -> Result<()> {
    let text = Secret::from(password.expose().nfkc().take(MAX_LENGTH + 1).collect::<String>());
    match problem(settings, text.expose()) {
        Some((weakness, problem)) => Err(Error::WeakPassword { problem, weakness }),
        None => Ok(()),
    }
}

pub(super) fn known_from_a_breach() -> Error {
    let problem = "is known from a data breach; choose another".to_owned();
    Error::WeakPassword { problem, weakness: Weakness::Breached }
}

/// Like [`check`], with the lookup of breaches.
pub(in crate::auth) async fn check_fully(tenant: &Tenant, password: &Secret) -> Result<()> {
    check(tenant.settings(), password)?;
    if Box::pin(breaches::is_breached(tenant, password)).await == Some(true) {
        return Err(known_from_a_breach());
    }
    Ok(())
}

pub(in crate::auth) async fn check_and_hash(tenant: &Tenant, password: &Secret) -> Result<String> {
    check_fully(tenant, password).await?;
    Ok(tenant.hash_slot()?.hash(password).await?)
}

pub(in crate::auth) async fn ensure_is_another(
    tenant: &Tenant,
    user: &User,
    password: &Secret,
) -> Result<()> {
    match tenant.hash_slot()?.check(password, weak_hashes::opened(tenant, user)?).await? {
        PasswordCheck::Wrong => Ok(()),
        PasswordCheck::Right { .. } => Err(Error::WeakPassword {
            problem: "must not be the current one".to_owned(),
            weakness: Weakness::Unchanged,
        }),
    }
}

fn problem(settings: &Settings, text: &str) -> Option<(Weakness, String)> {
    let length = text.chars().count();
    if length < settings.password_min_length as usize {
        let problem = format!("must have at least {} characters", settings.password_min_length);
        return Some((Weakness::TooShort, problem));
    }
    if length > MAX_LENGTH {
        return Some((Weakness::TooLong, format!("can have at most {MAX_LENGTH} characters")));
    }
    type IsMember = fn(char) -> bool;
    let classes: [(bool, IsMember, &str); 4] = [
        (settings.password_require_uppercase, char::is_uppercase, "an uppercase letter"),
        (settings.password_require_lowercase, char::is_lowercase, "a lowercase letter"),
        (settings.password_require_numbers, char::is_numeric, "a number"),
        (settings.password_require_special, |c| !c.is_alphanumeric(), "a special character"),
    ];
    let missing: Vec<_> = classes
        .into_iter()
        .filter_map(|(required, is_member, name)| {
            (required && !text.contains(is_member)).then_some(name)
        })
        .collect();
    if !missing.is_empty() {
        return Some((
            Weakness::LacksCharacters,
            format!("must contain {}", missing.join(" and ")),
        ));
    }
    (is_common_password(text) || is_common_password(text.to_lowercase())).then(|| {
        (Weakness::Common, "is too common: it is among the first that attackers try".to_owned())
    })
}

//! How hard a password would be to guess. The score is advice; only the policy refuses.

use std::time::Duration;

use super::{breaches, password_policy};
use crate::{
    auth::{Error, Result, Tenant},
    crypto::Secret,
};

/// The estimate's time grows fast with the length, and anyone can ask for one.
const CHARACTERS_JUDGED: usize = 40;
const LONGEST_WAIT: Duration = Duration::from_secs(2);
const LABELS: [&str; 5] = ["very_weak", "weak", "fair", "strong", "very_strong"];

pub struct Strength {
    /// From 0 to 4.
    pub score: u8,
    /// Why it would not be taken as a new password.
    pub refusal: Option<Error>,
    /// In English.
    pub advice: Vec<String>,
    /// `None` if that was not looked up.
    pub is_breached: Option<bool>,
}

impl Strength {
    pub fn label(&self) -> &'static str {
        LABELS.get(usize::from(self.score)).copied().unwrap_or_default()
    }
}

/// Asks nobody else, so it suits a password that is still being typed: the hashes of all its
/// beginnings would give it away. `about` is what a guesser would know of the user.
pub async fn estimate(tenant: &Tenant, password: &Secret, about: &[&str]) -> Result<Strength> {
    tenant.admit()?;
    let turn =
        tokio::time::timeout(LONGEST_WAIT, tenant.instance.estimates.clone().acquire_owned());
    let turn = turn.await.map_err(|_| Error::Busy)?.map_err(Error::internal)?;
    let start = |text: &str| text.chars().take(CHARACTERS_JUDGED).collect::<String>();
    let judged = Secret::from(start(password.expose()));
    let known = about.iter().copied().chain([tenant.application.name.as_str()]).map(start);
    let known: Vec<_> = known
        .flat_map(|text| {
            let words = text.split(|c: char| !c.is_alphanumeric()).chain(text.split('@'));
            let words: Vec<_> = words.map(str::to_owned).collect();
            words.into_iter().chain([text])
        })
        .collect();
    let estimated = tokio::task::spawn_blocking(move || {
        let _turn = turn;
        zxcvbn::zxcvbn(judged.expose(), &known.iter().map(String::as_str).collect::<Vec<_>>())
    });
    let entropy = estimated.await.map_err(Error::internal)?;
    let feedback = entropy.feedback();
    let warning =
        feedback.and_then(|feedback| feedback.warning()).map(|warning| warning.to_string());
    let suggestions =
        feedback.into_iter().flat_map(|feedback| feedback.suggestions()).map(ToString::to_string);
    Ok(Strength {
        score: entropy.score().into(),
        refusal: password_policy::check(tenant.settings(), password).err(),
        advice: warning.into_iter().chain(suggestions).collect(),
        is_breached: None,
    })
}

/// With the lookup of breaches, if the application has it on.
pub async fn judge(tenant: &Tenant, password: &Secret, about: &[&str]) -> Result<Strength> {
    let mut strength = estimate(tenant, password, about).await?;
    strength.is_breached = breaches::is_breached(tenant, password).await;
    if strength.is_breached == Some(true) {
        strength.score = 0;
        strength.refusal.get_or_insert_with(password_policy::known_from_a_breach);
    }
    Ok(strength)
}

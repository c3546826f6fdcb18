use poem_openapi::{Object, OpenApi};
use serde::Deserialize;

use super::Tag;
use crate::{
    api::{
        body::Body,
        credentials::Public,
        reply::{Answer, Reply},
    },
    auth::users::password_strength,
    crypto::Secret,
};

/// A password, and what a guesser would know of its user.
#[derive(Deserialize, Object)]
struct PasswordStrengthRequest {
    /// It is not stored.
    password: Secret,
    /// The user's address.
    email: Option<String>,
    /// The user's name.
    name: Option<String>,
}

/// How hard a password would be to guess.
#[derive(Object)]
struct PasswordStrength {
    /// From 0 to 4, as zxcvbn judges the first 40 characters; 0 for a breached password.
    score: u8,
    /// The score as a word: `very_weak`, `weak`, `fair`, `strong` or `very_strong`.
    label: String,
    /// Whether the application would take it as a new password. The score does not decide that.
    valid: bool,
    /// Why it is not valid, and then advice, in English.
    feedback: Vec<String>,
    /// Whether it is known from a data breach.
    breached: bool,
    /// False without the setting `password_disallow_breached`, and when the range API did not answer.
    breach_checked: bool,
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1/auth", tag = "Tag::SignIn")]
impl Routes {
    /// Judge a password
    ///
    /// With `password_disallow_breached`, each call sends the start of the password's hash to the range API. Then
    /// call it when the field is left, and not at every key: those of all its beginnings would give it away.
    ///
    /// Errors: rate_limit_exceeded
    #[oai(path = "/password-strength", method = "post", operation_id = "checkPasswordStrength")]
    async fn judge(
        &self,
        auth: Public,
        body: Body<PasswordStrengthRequest>,
    ) -> Answer<PasswordStrength> {
        let PasswordStrengthRequest { password, email, name } = body.0;
        let about: Vec<_> = email.iter().chain(&name).map(String::as_str).collect();
        let strength = password_strength::judge(&auth.0, &password, &about).await?;
        let refusal = strength.refusal.as_ref().map(|refusal| format!("{refusal}."));
        Ok(Reply::new(PasswordStrength {
            score: strength.score,
            label: strength.label().to_owned(),
            valid: refusal.is_none(),
            breached: strength.is_breached == Some(true),
            breach_checked: strength.is_breached.is_some(),
            feedback: refusal.into_iter().chain(strength.advice).collect(),
        }))
    }
}

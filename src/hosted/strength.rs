//! Tells the page's script how good the password is that is being typed.

use poem::http::StatusCode;
use serde_json::json;

use super::{Shown, problem::Problem, visit::Visit};
use crate::{auth::users::password_strength, http};

pub async fn answer(visit: &Visit) -> Shown {
    let about = ["email", "name"].map(|name| visit.fields.get(name));
    let strength =
        password_strength::estimate(&visit.tenant, &visit.new_password(), &about).await?;
    let (score, words) = match (&strength.refusal, strength.score) {
        (Some(refusal), _) => (0, Problem::of(visit, refusal).text),
        (None, score @ (0 | 1)) => (score, visit.t("strength-weak")),
        (None, 2) => (2, visit.t("strength-fair")),
        (None, 3) => (3, visit.t("strength-strong")),
        (None, score) => (score, visit.t("strength-very-strong")),
    };
    Ok(http::json_response(StatusCode::OK, &json!({ "score": score, "words": words })))
}

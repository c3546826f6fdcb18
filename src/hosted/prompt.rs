//! Asking for a second factor, at sign-in or before a sensitive change; and what the page's script
//! asks of us.

use askama::Template;
use poem::{Response, http::StatusCode};
use serde_json::{Value, json};

use super::{Page, Shown, link::Link, problem::Problem, visit::Visit};
use crate::{
    auth::{
        self, Error,
        factors::{Courier, Proof, passkey::Ceremony},
        limits::proof_of_work::{self, Solution},
    },
    http, json,
    method::{Answer, Factor},
};

impl Answer {
    /// In URLs.
    pub(super) fn slug(self) -> &'static str {
        match self {
            Self::Factor(Factor::Totp) => "totp",
            Self::Factor(Factor::Email) => "email",
            Self::Factor(Factor::Passkey) => "passkey",
            Self::Factor(Factor::Sms) => "sms",
            Self::BackupCode => "backup",
        }
    }

    /// The messages that name it and say what it is.
    pub(super) fn keys(self) -> (&'static str, &'static str) {
        match self {
            Self::Factor(Factor::Totp) => ("totp-name", "totp-about"),
            Self::Factor(Factor::Email) => ("mailed-name", "mailed-about"),
            Self::Factor(Factor::Passkey) => ("passkey-name", "passkey-about"),
            Self::Factor(Factor::Sms) => ("sms-name", "sms-about"),
            Self::BackupCode => ("codes-name", "codes-about"),
        }
    }
}

/// The ways in which this page can be answered.
pub struct Prompt {
    pub answers: Vec<Answer>,
    /// `None` while the visitor chooses.
    pub current: Option<Answer>,
    /// Why only a backup code can answer, if so.
    pub why_only_backup: &'static str,
}

#[derive(Template)]
#[template(path = "hosted/templates/second_factor.html")]
struct Form<'a> {
    v: &'a Visit,
    prompt: &'a Prompt,
    is_step_up: bool,
    /// 0 if the device cannot be remembered.
    remember_days: i64,
}

impl Prompt {
    pub fn new(visit: &Visit, mut answers: Vec<Answer>) -> Self {
        if !visit.tenant.settings().has_passkeys_on_pages() {
            answers.retain(|answer| *answer != Answer::Factor(Factor::Passkey));
        }
        let named = |name| answers.iter().copied().find(|one| one.slug() == visit.fields.get(name));
        let unless_choosing =
            answers.first().copied().filter(|_| !visit.fields.has("with", "other"));
        let current = named("choice").or(named("with")).or(unless_choosing);
        Self { answers, current, why_only_backup: "second-only-backup" }
    }

    /// Set if the current answer is a code that has to be sent.
    pub fn courier(&self) -> Option<Courier> {
        self.current.and_then(Courier::of)
    }

    /// Set if the visitor has just asked for such a code.
    pub fn wanted_code(&self, visit: &Visit) -> Option<Courier> {
        self.courier().filter(|_| is_choice(visit))
    }

    /// Back to the page, after a choice.
    pub fn chosen(&self, visit: &Visit) -> Link {
        let slug = self.current.map_or("", Answer::slug);
        let was_sent = visit.fields.has("with", slug) && visit.fields.has("sent", "1");
        let link = visit.here().with("with", slug);
        match self.wanted_code(visit).is_some() {
            true if was_sent => link.done(super::done::Done::RESENT),
            true => link.with("sent", "1"),
            false => link,
        }
    }

    pub fn proof(&self, visit: &Visit) -> auth::Result<Proof> {
        let code = visit.fields.secret("code");
        match self.current.ok_or(Error::InvalidCode)? {
            Answer::Factor(Factor::Totp) => Ok(Proof::totp_or_backup(code)),
            Answer::Factor(Factor::Email) => Ok(Proof::EmailCode(code)),
            Answer::Factor(Factor::Sms) => Ok(Proof::SmsCode(code)),
            Answer::BackupCode => Ok(Proof::BackupCode(code)),
            Answer::Factor(Factor::Passkey) => Ok(Proof::Passkey {
                challenge_id: visit.fields.id("ceremony"),
                response: credential(visit)?,
            }),
        }
    }

    pub fn show(&self, visit: &Visit) -> Shown {
        let is_step_up = visit.page == Page::Confirm;
        let days = if is_step_up { 0 } else { visit.tenant.settings().remember_device_days };
        visit.show(&Form { v: visit, prompt: self, is_step_up, remember_days: days.into() })
    }
}

pub fn is_choice(visit: &Visit) -> bool {
    visit.fields.is_posted && visit.fields.filled("choice").is_some()
}

/// The browser's answer to a ceremony, as the script put it into the form.
pub fn credential(visit: &Visit) -> auth::Result<Value> {
    let parsed = json::parse_object(visit.fields.get("credential").as_bytes());
    parsed.map(Value::from).map_err(|_| Error::invalid("response", "is missing"))
}

pub fn wants_ceremony(visit: &Visit) -> bool {
    visit.fields.action() == Some("passkey_options")
}

/// The options of a ceremony, or why there are none.
pub fn ceremony(visit: &Visit, started: auth::Result<Ceremony>) -> Response {
    match started {
        Ok(Ceremony { challenge_id, options }) => {
            http::json_response(StatusCode::OK, &json!({ "id": challenge_id, "options": options }))
        }
        Err(error) => visit.detour(&error).unwrap_or_else(|| {
            let Problem { text, status, .. } = Problem::of(visit, &error);
            http::json_response(status, &json!({ "problem": text }))
        }),
    }
}

/// Before a form that sends mail, the script asks whether it has work to do.
pub fn puzzle(visit: &Visit) -> Shown {
    let work = json!({
        "puzzle": proof_of_work::puzzle(&visit.tenant)?,
        "rounds": proof_of_work::ROUNDS,
        "bits": proof_of_work::ZERO_BITS,
    });
    Ok(http::json_response(StatusCode::OK, &work))
}

pub async fn check_work(visit: &Visit) -> auth::Result<()> {
    let solution =
        Solution { puzzle: visit.fields.get("puzzle"), nonce: visit.fields.get("nonce") };
    proof_of_work::pass(&visit.tenant, solution).await
}

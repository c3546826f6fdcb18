//! Signing in, registering and the user's own account.

use poem::http::StatusCode;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::{
    body,
    error::{Answer, Refusal},
    factors, objects, sessions,
};
use crate::{
    auth::{
        Error,
        accounts::{
            password::{self, NewPassword},
            user_changes,
        },
        assurance::may,
        factors::{Authority, Courier, Proof, passkey},
        instance::{identity::Login, text::one_line},
        sessions::TokenKind,
        sign_in::{Challenge, SignIn, challenge, passkeys, passwords},
        users::fields::{Account, Profile},
    },
    compat::call::{Call, ok},
    crypto::Secret,
    json,
    method::{self, Factor},
};

const CEREMONY_COOKIE: &str = "webauthn-challenge-id";
const CEREMONY_ROUTE: &str = "/auth/webauthn";
const CEREMONY_COOKIE_SECONDS: i64 = 120;
const MAX_LABEL_LENGTH: usize = 200;

#[derive(Deserialize)]
struct Credentials {
    username: String,
    password: Secret,
    /// A second factor at login; an invitation at registration, which we do not have.
    code: Option<Secret>,
}

/// Zipline trims passwords, and its users' hashes were made that way.
fn trimmed(password: &Secret) -> Secret {
    password.expose().trim().into()
}

/// Lets `x-zipline-client` label the session.
fn label_client(call: &mut Call) -> Result<(), Refusal> {
    let Some(header) = call.request.headers().get("x-zipline-client") else {
        return Ok(());
    };
    let fields = json::parse_object(header.as_bytes())
        .map_err(|_| Refusal::invalid("", "x-zipline-client must be a JSON object"))?;
    let text = |name| {
        Some(
            one_line(fields.get(name)?.as_str()?)
                .chars()
                .take(MAX_LABEL_LENGTH)
                .collect::<String>(),
        )
    };
    let client = &mut call.tenant.client;
    client.label =
        text("client").zip(text("device")).map(|(client, device)| format!("{client}\n{device}"));
    client.user_agent = text("ua").or(client.user_agent.take());
    Ok(())
}

async fn finish(call: &Call, outcome: SignIn) -> Answer {
    match outcome {
        SignIn::SignedIn(access) | SignIn::SetupNeeded(access) => {
            sessions::signed_in(call, &access).await
        }
        SignIn::VerificationNeeded => Err(Error::EmailNotVerified.into()),
        SignIn::SecondFactorNeeded(challenge) => ask_for_code(call, &challenge).await,
        SignIn::PasswordChangeNeeded { .. } => Err(Refusal::plain(
            StatusCode::FORBIDDEN,
            "This account's password must be reset before it can sign in",
        )),
    }
}

/// Zipline's clients have one box for a code, which we let stand for any kind.
async fn ask_for_code(call: &Call, challenge: &Challenge) -> Answer {
    if challenge.answers == [method::Answer::Factor(Factor::Passkey)] {
        return Err(Refusal::plain(
            StatusCode::FORBIDDEN,
            "This account has a passkey; sign in with it",
        ));
    }
    if takes_mailed_code(challenge) {
        challenge::send_code(&call.tenant, &challenge.token, Courier::Mail).await?;
    }
    ok(json!({ "totp": true }))
}

fn takes_mailed_code(challenge: &Challenge) -> bool {
    challenge.takes(Factor::Email) && !challenge.takes(Factor::Totp)
}

pub async fn login(mut call: Call) -> Answer {
    label_client(&mut call)?;
    let Credentials { username, password, code } = body(&call)?;
    if code.as_ref().is_some_and(|code| code.expose().is_empty()) {
        return Err(Refusal::invalid("code", "code must not be empty"));
    }
    let logins = Login::either(&username);
    let mut outcome =
        passwords::log_in(&call.tenant, TokenKind::Cookie, &logins, &trimmed(&password), None)
            .await?;
    if let (SignIn::SecondFactorNeeded(challenge), Some(code)) = (&outcome, code) {
        let proof = match Proof::totp_or_backup(code) {
            Proof::Totp(digits) if takes_mailed_code(challenge) => Proof::EmailCode(digits),
            Proof::Totp(_) if !challenge.takes(Factor::Totp) => {
                return Err(Error::InvalidCode.into());
            }
            proof => proof,
        };
        outcome = challenge::answer(&call.tenant, &challenge.token, proof, false).await?.sign_in;
    }
    finish(&call, outcome).await
}

pub async fn register(mut call: Call) -> Answer {
    label_client(&mut call)?;
    let Credentials { username, password, code } = body(&call)?;
    if code.is_some_and(|code| !code.expose().is_empty()) {
        return Err(Refusal::coded(1036, "Invites aren't enabled"));
    }
    let profile = Profile { username: Some(Some(username)), ..Profile::default() };
    let account = Account { profile, password: Some(trimmed(&password)), ..Account::default() };
    finish(&call, passwords::register(&call.tenant, TokenKind::Cookie, account).await?).await
}

pub async fn passkey_login_options(call: Call) -> Answer {
    factors::ensure_passkeys(&call)?;
    let id = call.cookie(CEREMONY_COOKIE).and_then(|id| id.expose().parse().ok());
    let ceremony = match passkey::resume_passwordless(&call.tenant, id.unwrap_or_default()).await? {
        Some(open) => open,
        None => passkey::passwordless_options(&call.tenant).await?,
    };
    let mut response =
        ok::<Refusal>(json!({ "id": ceremony.challenge_id, "options": ceremony.options }))?;
    let id = ceremony.challenge_id.to_string().into();
    call.cookie_spec(CEREMONY_COOKIE, CEREMONY_ROUTE).set(
        &mut response,
        &id,
        CEREMONY_COOKIE_SECONDS,
    );
    Ok(response)
}

#[derive(Deserialize)]
struct AssertionFields {
    response: Option<Map<String, Value>>,
}

pub async fn passkey_login(mut call: Call) -> Answer {
    factors::ensure_passkeys(&call)?;
    label_client(&mut call)?;
    let id = call
        .cookie(CEREMONY_COOKIE)
        .ok_or_else(|| Refusal::coded(1046, "Missing WebAuthn challenge ID"))?;
    let response = body::<AssertionFields>(&call)?
        .response
        .ok_or_else(|| Refusal::coded(1047, "Missing WebAuthn payload"))?;
    let id = id.expose().parse().unwrap_or_default();
    let answered =
        passkeys::verify(&call.tenant, TokenKind::Cookie, id, response.into(), false).await;
    let answered = answered.map_err(|error| Refusal::of_ceremony(error, 1051, "authentication"))?;
    finish(&call, answered.sign_in).await
}

pub async fn read(call: Call) -> Answer {
    let caller = sessions::caller(&call).await?;
    let is_full = caller.may::<may::Read>(&call.tenant);
    let permit = caller.authorize::<may::Identify>(&call.tenant)?;
    ok(json!({ "user": objects::user(&call.tenant, permit.user(), is_full).await? }))
}

/// Zipline's `avatar` and `view` have nothing to do with signing in, and are refused.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
struct UpdateFields {
    username: Option<String>,
    password: Option<Secret>,
    current_password: Option<Secret>,
}

pub async fn update(call: Call) -> Answer {
    let tenant = &call.tenant;
    let caller = sessions::caller(&call).await?;
    let permit = caller.clone().authorize(tenant)?;
    let UpdateFields { username, password, current_password } = body(&call)?;
    let profile = Profile { username: username.map(Some), ..Profile::default() };
    let refusal = |error| match error {
        Error::UsernameTaken => Refusal::coded(1038, "Username already exists"),
        Error::InvalidCredentials => Refusal::coded(1066, "Current password is incorrect"),
        other => other.into(),
    };
    let Some(password) = password else {
        let user = user_changes::update_own(tenant, &permit, profile).await.map_err(refusal)?;
        return ok(json!({ "user": objects::user(tenant, &user, true).await? }));
    };
    let new = NewPassword { password: &trimmed(&password), profile };
    let changed = match current_password {
        Some(current) => {
            let authority = Authority::of_user(tenant, caller, None)?;
            password::change(tenant, authority, &trimmed(&current), new, TokenKind::Cookie).await
        }
        None => password::set(tenant, &caller.authorize(tenant)?, new, TokenKind::Cookie).await,
    };
    sessions::signed_in(&call, &changed.map_err(refusal)?).await
}

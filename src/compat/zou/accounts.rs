//! Signing in, registering and passwords.

use poem::http::StatusCode;
use serde::Deserialize;
use serde_json::{Map, json};

use super::{
    error::{Answer, Refusal, is_wrong_proof},
    factors,
    input::{Input, ProofFields},
    objects, tokens,
};
use crate::{
    auth::{
        self, Error, Tenant,
        accounts::password::{self, NewPassword},
        assurance::may,
        events::links::{self, Destination},
        factors::passkey,
        instance::identity::{Email, Login},
        sessions::TokenKind,
        sign_in::{Challenge, SignIn, challenge, password_reset, passwords},
        users::{
            self,
            fields::{Account, Profile},
            password_policy,
        },
    },
    compat::call::{Call, ok},
    crypto::Secret,
    http,
    method::{self, Factor},
};

/// The page of Zou's front end that takes a reset link.
const RESET_PAGE: &str = "/reset-change-password";

#[derive(Deserialize)]
struct LoginFields {
    email: String,
    password: Secret,
}

pub async fn login(call: Call) -> Answer {
    let input = Input::of(&call)?;
    input.ensure_filled("email")?;
    let LoginFields { email, password } = input.read()?;
    let proof_fields = input.read::<ProofFields>()?;
    let tenant = &call.tenant;
    let logins = Login::either(&email);
    let begun = passwords::log_in(tenant, TokenKind::FixedRefresh, &logins, &password, None).await;
    let mut outcome = begun.map_err(login_refusal)?;
    if let SignIn::SecondFactorNeeded(open) = &outcome
        && let Some(proof) =
            proof_fields.first_of(|factor| open.takes(factor)).map_err(login_refusal)?
    {
        let answered = challenge::answer(tenant, &open.token, proof, false).await;
        outcome = answered.map_err(login_refusal)?.sign_in;
    }

    let grant = match outcome {
        SignIn::SignedIn(grant) | SignIn::SetupNeeded(grant) => grant,
        SignIn::VerificationNeeded => return Err(login_refusal(Error::EmailNotVerified)),
        SignIn::SecondFactorNeeded(challenge) => return Err(missing_otp(&challenge)),
        SignIn::PasswordChangeNeeded { reset_token } => {
            return Err(failed_login()
                .with("default_password", true)
                .with("token", reset_token.expose()));
        }
    };
    let mut body = Map::new();
    body.insert("login".into(), true.into());
    body.insert("user".into(), objects::person(&grant.user).into());
    body.insert("organisation".into(), objects::organisation(tenant));
    if grant.session.setup_only {
        body.insert("two_factor_authentication_required".into(), true.into());
    }
    tokens::with_tokens(&call, &grant, body.into())
}

fn failed_login() -> Refusal {
    Refusal::bare(StatusCode::BAD_REQUEST).with("login", false)
}

fn login_refusal(error: Error) -> Refusal {
    let refusal = match error {
        Error::InvalidCredentials => return failed_login(),
        Error::Forbidden(auth::Refusal::PasswordLoginOff) => Refusal::bare(StatusCode::CONFLICT),
        Error::UserDisabled => {
            Refusal::new(StatusCode::UNAUTHORIZED, "User is unactive, he cannot log in.")
                .with("unactive", true)
        }
        wrong if is_wrong_proof(&wrong) => Refusal::wrong_otp("Wrong OTP."),
        other => other.into(),
    };
    refusal.with("login", false)
}

fn missing_otp(challenge: &Challenge) -> Refusal {
    // Zou's clients cannot ask for a code by SMS.
    let is_known = |factor: &Factor| Factor::BY_DEFAULT.contains(factor);
    let factors = Factor::BY_DEFAULT.into_iter().filter(|factor| challenge.takes(*factor));
    let enabled: Vec<_> =
        [objects::RECOVERY_CODE].into_iter().chain(factors.map(objects::factor_name)).collect();
    let oldest = challenge.answers.iter().find_map(|answer| match answer {
        method::Answer::Factor(factor) => Some(*factor).filter(is_known),
        method::Answer::BackupCode => None,
    });
    let preferred = oldest.map_or(objects::RECOVERY_CODE, objects::factor_name);
    Refusal::bad_request("A two-factor authentication code is required.")
        .with("login", false)
        .with("missing_OTP", true)
        .with("preferred_two_factor_authentication", preferred)
        .with("two_factor_authentication_enabled", enabled)
}

pub async fn authenticated(call: Call) -> Answer {
    let caller = tokens::caller(&call).await?;
    let is_full = caller.may::<may::Read>(&call.tenant);
    let user = caller.authorize::<may::Identify>(&call.tenant)?.into_user();
    let keys = if is_full { passkey::all(&call.tenant, &user).await? } else { Vec::new() };
    let mut person = objects::person(&user);
    person.insert("fido_devices".into(), keys.into_iter().map(|key| key.name).collect());
    ok(
        json!({ "authenticated": true, "user": person, "organisation": objects::organisation(&call.tenant) }),
    )
}

fn check_new_password(tenant: &Tenant, password: &Secret, again: &Secret) -> Result<(), Refusal> {
    password_policy::check(tenant.settings(), password)?;
    if password.expose() != again.expose() {
        return Err(Refusal::bad_request("Confirmation password doesn't match."));
    }
    Ok(())
}

#[derive(Deserialize)]
struct RegisterFields {
    email: String,
    password: Secret,
    password_2: Secret,
    first_name: String,
    last_name: String,
}

pub async fn register(call: Call) -> Answer {
    let RegisterFields { email, password, password_2, first_name, last_name } =
        Input::of(&call)?.read()?;
    Email::parse("email", &email)?;
    check_new_password(&call.tenant, &password, &password_2)?;
    let first_name = first_name.trim();
    let last_name = last_name.trim();
    let names = [("first_name", first_name), ("last_name", last_name)]
        .map(|(key, name)| (key.to_owned(), name.into()));
    let profile = Profile {
        name: Some(Some(format!("{first_name} {last_name}"))),
        metadata: Some(Some(names.into_iter().collect())),
        ..Profile::default()
    };
    let account = Account {
        profile,
        email: Some(Some(email)),
        password: Some(password),
        ..Account::default()
    };
    passwords::register_without_session(&call.tenant, account).await?;
    Ok(http::json_response(StatusCode::CREATED, &json!({ "registration_success": true })))
}

#[derive(Deserialize)]
struct ChangeFields {
    old_password: Secret,
    password: Secret,
    password_2: Secret,
}

pub async fn change_password(call: Call) -> Answer {
    let tenant = &call.tenant;
    let authority = factors::authority(&call, tokens::caller(&call).await?)?;
    let ChangeFields { old_password, password, password_2 } = Input::of(&call)?.read()?;
    check_new_password(tenant, &password, &password_2)?;
    let refusal = |error| match error {
        Error::InvalidCredentials => Refusal::bad_request("Old password is wrong."),
        other => factors::wrong_proof(other),
    };
    let success = json!({ "success": true });
    let new = NewPassword::alone(&password);
    if tokens::is_browser(&call) {
        let changed =
            password::change(tenant, authority, &old_password, new, TokenKind::FixedRefresh).await;
        return tokens::with_cookies(&call, &changed.map_err(refusal)?, success);
    }
    password::change_and_sign_out(tenant, authority, &old_password, new).await.map_err(refusal)?;
    ok(success)
}

#[derive(Deserialize)]
struct ResetRequestFields {
    email: String,
}

pub async fn request_reset(call: Call) -> Answer {
    let tenant = &call.tenant;
    let email = Email::parse("email", &Input::of(&call)?.read::<ResetRequestFields>()?.email)?;
    let front_end = tenant.settings().redirect_uris.iter().find(|uri| uri.ends_with(RESET_PAGE));
    let destination = Destination::new(tenant, front_end.map(String::as_str), links::RESET_PAGE)?
        .with("email", email.as_str());
    match password_reset::request_revealing(tenant, email, destination).await {
        Ok(()) => ok(json!({ "success": "Reset token sent" })),
        Err(Error::UserNotFound) => Err(Refusal::bad_request("Email not listed in database.")),
        Err(Error::UserDisabled) => Err(Refusal::bad_request("This user is inactive.")),
        Err(other) => Err(other.into()),
    }
}

#[derive(Deserialize)]
struct ResetFields {
    email: String,
    token: Secret,
    password: Secret,
    password2: Secret,
}

pub async fn reset(call: Call) -> Answer {
    let tenant = &call.tenant;
    let ResetFields { email, token, password, password2 } = Input::of(&call)?.read()?;
    let wrong_token = || Refusal::bad_request("Wrong or expired token.");
    let owner = password_reset::peek(tenant, &token).await?.ok_or_else(wrong_token)?;
    users::find(tenant, &Login::either(&email))
        .await?
        .filter(|named| named.id == owner.id)
        .ok_or_else(wrong_token)?;
    check_new_password(tenant, &password, &password2)?;
    match password_reset::complete(tenant, &token, &password).await {
        Ok(()) => ok(json!({ "success": true })),
        Err(Error::InvalidToken) => Err(wrong_token()),
        Err(other) => Err(other.into()),
    }
}

//! The steps that many tests begin with.

use super::{
    App, Client, Reply, TimeDelta, Value, authenticator::Authenticator, independent, json, text,
    texts,
};

pub const PASSWORD: &str = "tulip-anchor-marble";
pub const NEW_PASSWORD: &str = "violet-harbor-lantern";

#[derive(Clone, Default)]
pub struct Account {
    pub id: String,
    pub email: String,
    pub access_token: String,
    pub refresh_token: String,
    pub totp_secret: String,
    pub backup_codes: Vec<String>,
}

impl Account {
    /// Of a finished sign-in.
    pub fn of(data: &Value) -> Self {
        let email = data["user"]["email"].as_str().unwrap_or_default().to_owned();
        Self { id: text(&data["user"]["id"]), email, ..Self::default() }.with_tokens(data)
    }

    /// The same account with the `tokens` of a reply.
    pub fn with_tokens(&self, data: &Value) -> Self {
        let tokens = &data["tokens"];
        Self {
            access_token: text(&tokens["access_token"]),
            refresh_token: text(&tokens["refresh_token"]),
            ..self.clone()
        }
    }
}

impl Client {
    pub async fn try_register(&self, email: &str, password: &str) -> Reply {
        self.post("/v1/auth/users/register", json!({ "email": email, "password": password })).await
    }

    pub async fn register(&self, email: &str) -> Account {
        let data = self.try_register(email, PASSWORD).await.created();
        Account { id: text(&data["user"]["id"]), email: email.to_owned(), ..Account::default() }
            .with_tokens(&data)
    }

    pub async fn user(&self) -> Account {
        self.register("user@example.com").await
    }

    pub async fn login(&self, email: &str, password: &str) -> Reply {
        self.post("/v1/auth/users/login", json!({ "email": email, "password": password })).await
    }

    /// A further session of a user who has no second factor.
    pub async fn second_session(&self, account: &Account) -> Account {
        account.with_tokens(&self.login(&account.email, PASSWORD).await.ok())
    }

    /// Logs in and returns the token of the challenge that must follow.
    pub async fn challenge(&self, account: &Account) -> String {
        let data = self.login(&account.email, PASSWORD).await.ok();
        assert_eq!(
            (&data["mfa_required"], &data["tokens"], &data["user"]),
            (&json!(true), &Value::Null, &Value::Null)
        );
        text(&data["mfa_challenge"]["token"])
    }

    pub async fn me(&self, account: &Account) -> Reply {
        self.signed_in(&account.access_token).get("/v1/auth/users/me").await
    }

    pub async fn refresh(&self, account: &Account) -> Reply {
        self.post("/v1/auth/refresh", json!({ "refresh_token": account.refresh_token })).await
    }

    pub async fn change_password(&self, account: &Account, current: &str, new: &str) -> Reply {
        let body = json!({ "current_password": current, "new_password": new });
        self.signed_in(&account.access_token).post("/v1/auth/users/me/password", body).await
    }

    pub async fn change_address(&self, account: &Account, email: &str) -> Reply {
        self.signed_in(&account.access_token)
            .post("/v1/auth/users/me/email", json!({ "email": email }))
            .await
    }

    pub async fn confirm_address(&self, token: &str) -> Reply {
        self.post("/v1/auth/verify-email/confirm", json!({ "token": token })).await
    }

    pub async fn is_active(&self, account: &Account) -> bool {
        let checked = self
            .post("/v1/auth/sessions/introspect", json!({ "token": account.access_token }))
            .await;
        checked.ok()["active"] == true
    }

    pub async fn update_user(&self, account: &Account, changes: Value) -> Reply {
        self.patch(&format!("/v1/users/{}", account.id), changes).await
    }

    pub async fn mfa(&self, route: &str, body: Value) -> Reply {
        self.post(&format!("/v1/auth/mfa/{route}"), body).await
    }

    pub async fn mfa_status(&self, account: &Account) -> Value {
        self.get(&format!("/v1/auth/mfa/status/{}", account.id)).await.ok()
    }

    pub async fn verify(&self, challenge: &str, code: &str) -> Reply {
        self.mfa("verify", json!({ "challenge_token": challenge, "totp_code": code })).await
    }

    pub async fn verify_backup(&self, challenge: &str, code: &str) -> Reply {
        self.mfa("verify-backup", json!({ "challenge_token": challenge, "backup_code": code }))
            .await
    }

    pub async fn start_totp(&self, account: &mut Account) {
        let data = self.mfa("enroll", json!({ "user_id": account.id })).await.ok();
        account.totp_secret = text(&data["secret"]);
        if data["backup_codes"] != json!([]) {
            account.backup_codes = texts(&data["backup_codes"]);
        }
    }

    pub async fn confirm_totp(&self, account: &Account, code: &str) -> Reply {
        self.mfa("verify-enrollment", json!({ "user_id": account.id, "totp_code": code })).await
    }

    pub async fn try_add_passkey(&self, account: &Account, key: &mut Authenticator) -> Reply {
        let ceremony =
            self.mfa("passkeys/registration-options", json!({ "user_id": account.id })).await.ok();
        let response = key.create(&ceremony["options"]);
        let body = json!({ "challenge_id": ceremony["challenge_id"], "response": response, "credential_name": "Laptop" });
        self.mfa("passkeys/register", body).await
    }

    pub async fn add_passkey(&self, account: &Account) -> Authenticator {
        let mut key = Authenticator::new();
        self.try_add_passkey(account, &mut key).await.ok();
        key
    }

    /// Asks for options with `request` and returns `{challenge_id, response}`.
    pub async fn passkey_answer(&self, request: Value, key: &mut Authenticator) -> Value {
        let ceremony = self.mfa("passkeys/authentication-options", request).await.ok();
        json!({ "challenge_id": ceremony["challenge_id"], "response": key.get(&ceremony["options"]) })
    }

    pub async fn passkey_sign_in(&self, request: Value, key: &mut Authenticator) -> Reply {
        self.mfa("passkeys/verify", self.passkey_answer(request, key).await).await
    }

    pub async fn reset_password(&self, token: &str, password: &str) -> Reply {
        self.post("/v1/auth/reset-password", json!({ "token": token, "new_password": password }))
            .await
    }

    pub async fn follow_magic_link(&self, token: &str) -> Reply {
        self.post("/v1/auth/magic-link/verify", json!({ "token": token })).await
    }
}

impl App {
    /// The code that the user's app shows now.
    pub fn code(&self, account: &Account) -> String {
        independent::totp(&account.totp_secret, self.world.clock.now().seconds())
    }

    /// Waits for the app to show a new code.
    pub fn next_code(&self, account: &Account) -> String {
        self.pass(TimeDelta::seconds(30));
        self.code(account)
    }

    pub fn wrong_code(&self, account: &Account) -> String {
        let now = self.world.clock.now().seconds();
        let right =
            [-30, 0, 30].map(|offset| independent::totp(&account.totp_secret, now + offset));
        (0..4).map(|number| format!("{number:06}")).find(|code| !right.contains(code)).unwrap()
    }

    pub async fn add_totp(&self, account: &mut Account) {
        self.start_totp(account).await;
        self.confirm_totp(account, &self.code(account)).await.ok();
    }

    pub async fn totp_user(&self) -> Account {
        let mut account = self.user().await;
        self.add_totp(&mut account).await;
        account
    }

    /// A further session, in which the user has passed TOTP.
    pub async fn totp_session(&self, account: &Account) -> Account {
        let challenge = self.challenge(account).await;
        account.with_tokens(&self.verify(&challenge, &self.next_code(account)).await.ok())
    }

    /// The backend, passing the user's access token along.
    pub fn on_behalf_of(&self, account: &Account) -> Self {
        Self { client: self.bearing(&account.access_token), ..self.clone() }
    }

    /// A user whom the backend made, with no session.
    pub async fn create_user(&self, fields: Value) -> Account {
        let user = self.post("/v1/users", fields).await.created()["user"].clone();
        let email = user["email"].as_str().unwrap_or_default().to_owned();
        Account { id: text(&user["id"]), email, ..Account::default() }
    }

    pub async fn add_email_codes(&self, account: &Account) -> Value {
        self.mfa("email/enroll", json!({ "user_id": account.id })).await.ok();
        let code = self.world.letter("verification code").await.code();
        self.mfa("email/verify-enrollment", json!({ "user_id": account.id, "code": code }))
            .await
            .ok()
    }

    pub async fn mailed_code(&self, request: Value) -> String {
        self.mfa("email/send", request).await.ok();
        self.world.letter("verification code").await.code()
    }

    pub async fn sign_in_code(&self, email: &str) -> String {
        self.post("/v1/auth/email-otp/send", json!({ "email": email })).await.ok();
        self.world.letter("sign-in code").await.code()
    }

    pub async fn enter_code(&self, email: &str, code: &str) -> Reply {
        self.post("/v1/auth/email-otp/verify", json!({ "email": email, "code": code })).await
    }

    pub async fn by_mailed_code(&self, email: &str) -> Reply {
        self.enter_code(email, &self.sign_in_code(email).await).await
    }

    /// The newest event of a type.
    pub async fn last_event(&self, kind: &str) -> Value {
        self.get(&format!("/v1/events?type={kind}")).await.ok()[0].clone()
    }

    pub async fn reset_token(&self, email: &str) -> String {
        self.post("/v1/auth/forgot-password", json!({ "email": email })).await.ok();
        self.world.letter("Reset your").await.token()
    }

    pub async fn magic_token(&self, email: &str) -> String {
        self.post("/v1/auth/magic-link/send", json!({ "email": email })).await.ok();
        self.world.letter("Sign in to").await.token()
    }

    pub async fn verification_token(&self, account: &Account) -> String {
        self.signed_in(&account.access_token)
            .post("/v1/auth/verify-email/send", Value::Null)
            .await
            .ok();
        self.world.letter("Verify your").await.token()
    }

    pub async fn change_token(&self, account: &Account, email: &str) -> String {
        let own = self.signed_in(&account.access_token);
        own.post("/v1/auth/users/me/email", json!({ "email": email })).await.ok();
        self.world.letter("new email address").await.token()
    }

    /// Signs in with TOTP and returns a device token.
    pub async fn remember_device(&self, account: &Account) -> String {
        let challenge = self.challenge(account).await;
        let body = json!({ "challenge_token": challenge, "totp_code": self.next_code(account), "remember_device": true });
        text(&self.mfa("verify", body).await.ok()["device_token"])
    }

    /// Whether a login from the device gets tokens without a challenge.
    pub async fn skips_mfa(&self, account: &Account, password: &str, device_token: &str) -> bool {
        let body =
            json!({ "email": account.email, "password": password, "device_token": device_token });
        self.post("/v1/auth/users/login", body).await.ok()["tokens"].is_object()
    }
}

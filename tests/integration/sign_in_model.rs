//! Random lives of one account across the three APIs, beside a model of the sign-in rules: a
//! credential is a full session only if the model says that it was earned and has not ended.

use proptest::{
    prelude::*,
    test_runner::{RngSeed, TestRunner},
};

use crate::support::{
    authenticator::{Authenticator, passkey_settings},
    *,
};

const EMAIL: &str = "user@example.com";
const APIS: [&str; 3] = ["none", "zou", "zipline"];
const FACTORS: [&str; 3] = ["totp", "email", "passkey"];
const ANSWERS: [&str; 7] = ["nothing", "wrong", "replay", "backup", "totp", "email", "passkey"];

#[derive(Clone, Debug)]
enum Step {
    Login {
        api: &'static str,
        answer: &'static str,
    },
    MagicLink {
        answer: &'static str,
    },
    /// By the backend, or with the token of one of the sessions.
    Enroll {
        factor: &'static str,
        session: Option<usize>,
    },
    DisableTotp,
    ResetMfa,
    ResetPassword,
    Require(bool),
    Refresh(usize),
    Revoke(usize),
    Wait {
        minutes: i64,
    },
}

fn step() -> impl Strategy<Value = Step> {
    let pick = |choices: &[&'static str]| prop::sample::select(choices.to_vec());
    prop_oneof![
        10 => (pick(&APIS), pick(&ANSWERS)).prop_map(|(api, answer)| Step::Login { api, answer }),
        2 => pick(&ANSWERS).prop_map(|answer| Step::MagicLink { answer }),
        4 => (pick(&FACTORS), prop::option::of(0..9_usize)).prop_map(|(factor, session)| Step::Enroll { factor, session }),
        1 => Just(Step::DisableTotp),
        1 => Just(Step::ResetMfa),
        1 => Just(Step::ResetPassword),
        2 => any::<bool>().prop_map(Step::Require),
        2 => (0..9_usize).prop_map(Step::Refresh),
        1 => (0..9_usize).prop_map(Step::Revoke),
        1 => prop::sample::select(vec![6, 61, 15 * 24 * 60]).prop_map(|minutes| Step::Wait { minutes }),
    ]
}

/// A credential that someone holds.
struct Held {
    api: &'static str,
    tokens: Account,
    client: Client,
    by_mail: bool,
    earned: bool,
    ended: bool,
}

struct Life {
    app: App,
    user: Account,
    key: Authenticator,
    held: Vec<Held>,
    factors: Vec<&'static str>,
    required: bool,
    password_is_mailed: bool,
    spent_code: String,
}

impl Life {
    async fn new(world: &std::sync::Arc<World>) -> Self {
        let app = world.app("Acme", json!({})).await;
        let created = app
            .post(
                "/v1/users",
                json!({ "email": EMAIL, "email_verified": true, "password": PASSWORD }),
            )
            .await
            .created();
        let user =
            Account { id: text(&created["user"]["id"]), email: EMAIL.into(), ..Account::default() };
        Self {
            app,
            user,
            key: Authenticator::new(),
            held: Vec::new(),
            factors: Vec::new(),
            required: false,
            password_is_mailed: false,
            spent_code: "1".into(),
        }
    }

    async fn serve(&self, api: &str) {
        let policy = if self.required { "required" } else { "optional" };
        self.app
            .reconfigure(merged(
                passkey_settings(),
                json!({ "compatibility": api, "mfa_policy": policy, "magic_link_enabled": true }),
            ))
            .await;
    }

    fn must_enroll(&self) -> bool {
        self.required && self.factors.is_empty()
    }

    fn end_all(&mut self) {
        self.held.iter_mut().for_each(|held| held.ended = true);
    }

    async fn is_full(&self, held: &Held) -> bool {
        self.serve(held.api).await;
        match held.api {
            "none" => {
                self.app.signed_in(&held.tokens.access_token).get("/v1/auth/sessions").await.status
                    == 200
            }
            "zou" => held.client.post("/auth/change-password", json!({})).await.status == 400,
            _ => held.client.get("/user/sessions").await.status == 200,
        }
    }

    fn code(&mut self, answer: &str) -> Option<String> {
        match answer {
            "wrong" => Some("1234567".into()),
            "replay" => Some(self.spent_code.clone()),
            "backup" => self.user.backup_codes.last().cloned(),
            "totp" if !self.user.totp_secret.is_empty() => Some(self.app.next_code(&self.user)),
            _ => None,
        }
    }

    async fn answer_natively(&mut self, first: Reply, answer: &str, code: Option<&str>) -> Reply {
        let challenge = &first.body["data"]["mfa_challenge"]["token"];
        let (app, request) = (&self.app, json!({ "challenge_token": challenge }));
        match (challenge.as_str(), answer, code) {
            (Some(challenge), "backup", Some(code)) => app.verify_backup(challenge, code).await,
            (Some(challenge), _, Some(code)) => app.verify(challenge, code).await,
            (Some(_), "passkey", _) if self.factors.contains(&answer) => {
                app.passkey_sign_in(request, &mut self.key).await
            }
            (Some(_), "email", _) if self.factors.contains(&answer) => {
                // Sent for the user, so that a challenge that it must not complete is tried too.
                let code = app.mailed_code(json!({ "user_id": self.user.id })).await;
                app.mfa("email/verify", merged(request, json!({ "code": code }))).await
            }
            _ => first,
        }
    }

    async fn sign_in(&mut self, api: &'static str, answer: &'static str, by_link: bool) {
        self.serve(api).await;
        let (code, by_mail) = (self.code(answer), by_link || self.password_is_mailed);
        let (zou, zipline) = (self.app.zou(), self.app.zipline());
        let reply = match api {
            "zou" => {
                let field = if answer == "backup" { "recovery_code" } else { "totp" };
                zou.post(
                    "/auth/login",
                    json!({ "email": EMAIL, "password": PASSWORD, field: code }),
                )
                .await
            }
            "zipline" => {
                zipline
                    .post(
                        "/auth/login",
                        json!({ "username": EMAIL, "password": PASSWORD, "code": code }),
                    )
                    .await
            }
            _ if by_link => {
                self.answer_natively(
                    self.app.follow_magic_link(&self.app.magic_token(EMAIL).await).await,
                    answer,
                    code.as_deref(),
                )
                .await
            }
            _ => {
                self.answer_natively(self.app.login(EMAIL, PASSWORD).await, answer, code.as_deref())
                    .await
            }
        };
        let is_right = match answer {
            "backup" => code.is_some() && !self.factors.is_empty(),
            "totp" => self.factors.contains(&answer),
            "passkey" => api == "none" && self.factors.contains(&answer),
            "email" => api == "none" && self.factors.contains(&answer) && !by_mail,
            _ => false,
        };
        let got_in = self.factors.is_empty() || is_right;
        if is_right && answer == "backup" {
            self.user.backup_codes.pop();
        } else if is_right && answer == "totp" {
            self.spent_code = code.unwrap();
        }
        self.password_is_mailed &= by_link || !is_right;

        let tokens = if api == "zou" { &reply.body } else { &reply.body["data"]["tokens"] };
        let token = |name| tokens[name].as_str().unwrap_or("none").to_owned();
        let tokens = Account {
            access_token: token("access_token"),
            refresh_token: token("refresh_token"),
            ..Account::default()
        };
        let client = if api == "zou" {
            zou.bearing(&tokens.access_token)
        } else {
            zipline.with_cookies(&reply)
        };
        let held = Held {
            api,
            tokens,
            client,
            by_mail: by_link,
            earned: got_in && !self.must_enroll(),
            ended: !got_in,
        };
        assert_eq!(self.is_full(&held).await, held.earned, "{}", reply.text);
        self.held.extend(got_in.then_some(held));
    }

    async fn enroll(&mut self, factor: &'static str, session: Option<usize>) {
        self.serve("none").await;
        let session =
            session.filter(|index| self.held.get(*index).is_some_and(|held| held.api == "none"));
        let client = session.map_or(self.app.client.clone(), |index| {
            self.app.bearing(&self.held[index].tokens.access_token)
        });
        let routes = match factor {
            "totp" => ["enroll", "verify-enrollment"],
            "email" => ["email/enroll", "email/verify-enrollment"],
            _ => ["passkeys/registration-options", "passkeys/register"],
        };
        let (user_id, mut key) = (json!({ "user_id": self.user.id }), Authenticator::new());
        let started = client.mfa(routes[0], user_id.clone()).await;
        if started.status != 200 {
            return;
        }
        let (started, mut user) = (started.ok(), self.user.clone());
        let proof = match factor {
            "totp" => {
                user.totp_secret = text(&started["secret"]);
                merged(user_id, json!({ "totp_code": self.app.code(&user) }))
            }
            "email" => merged(
                user_id,
                json!({ "code": self.app.world.letter("verification code").await.code() }),
            ),
            _ => {
                json!({ "challenge_id": started["challenge_id"], "response": key.create(&started["options"]) })
            }
        };
        let confirmed = client.mfa(routes[1], proof).await;
        if confirmed.status != 200 {
            return;
        }
        let confirmed = confirmed.ok();
        for codes in [&started["backup_codes"], &confirmed["backup_codes"]]
            .into_iter()
            .filter(|codes| codes[0].is_string())
        {
            user.backup_codes = texts(codes);
        }
        if self.must_enroll() {
            // A token from before the policy regains its standing only if its own session enrolls.
            for (index, held) in self.held.iter_mut().enumerate() {
                held.earned &= session == Some(index);
            }
        }
        if let Some(old) =
            session.map(|index| &self.held[index]).filter(|_| confirmed["tokens"].is_object())
        {
            let earned = self.factors.is_empty() && !(old.by_mail && factor == "email");
            self.held.push(Held { tokens: user.with_tokens(&confirmed), client, earned, ..*old });
        }
        self.user = user;
        self.factors.push(factor);
        if factor == "passkey" {
            self.key = key;
        }
    }

    async fn take(&mut self, step: Step) {
        let user = format!("/v1/users/{}", self.user.id);
        // Waits and limits on mail have tests of their own.
        self.app.post(&format!("{user}/unlock"), Value::Null).await.ok();
        self.app.world.database.execute("DELETE FROM throttles; DELETE FROM mail_outbox").await;
        match step {
            Step::Login { api, answer } => self.sign_in(api, answer, false).await,
            Step::MagicLink { answer } => self.sign_in("none", answer, true).await,
            Step::Enroll { factor, session } => self.enroll(factor, session).await,
            Step::DisableTotp if self.factors.contains(&"totp") => {
                let proof =
                    json!({ "user_id": self.user.id, "totp_code": self.app.next_code(&self.user) });
                let may = !self.required || self.factors.len() > 1;
                assert_eq!(self.app.mfa("disable", proof).await.status == 200, may);
                self.factors.retain(|factor| !may || *factor != "totp");
            }
            Step::ResetMfa => {
                self.app.delete(&format!("{user}/mfa")).await.ok();
                self.factors.clear();
            }
            Step::ResetPassword => {
                self.app.reset_password(&self.app.reset_token(EMAIL).await, PASSWORD).await.ok();
                self.password_is_mailed = true;
                self.end_all();
            }
            Step::Require(required) => self.required = required,
            Step::Refresh(index) if index < self.held.len() => self.refresh(index).await,
            Step::Revoke(index) if self.held.get(index).is_some_and(|held| held.api == "none") => {
                let held = &mut self.held[index];
                self.app
                    .post(
                        "/v1/auth/sessions/revoke",
                        json!({ "refresh_token": held.tokens.refresh_token }),
                    )
                    .await
                    .ok();
                held.ended = true;
            }
            Step::Wait { minutes } => {
                self.app.pass(TimeDelta::minutes(minutes));
                if minutes > 14 * 24 * 60 {
                    self.end_all();
                }
            }
            _ => {}
        }
        // Without a second factor, the mailbox was enough for the account anyway.
        self.password_is_mailed &= !self.factors.is_empty();
        for (index, held) in self.held.iter().enumerate() {
            let may_be_full = held.earned && !held.ended && !self.must_enroll();
            assert!(
                may_be_full || !self.is_full(held).await,
                "session {index} on {} is full",
                held.api
            );
        }
        self.serve("none").await;
    }

    async fn refresh(&mut self, index: usize) {
        self.serve(self.held[index].api).await;
        let (app, held) = (&self.app, &mut self.held[index]);
        if held.api == "zou" {
            let reply =
                app.zou().bearing(&held.tokens.refresh_token).get("/auth/refresh-token").await;
            held.client = reply.body["access_token"]
                .as_str()
                .map_or(held.client.clone(), |token| app.zou().bearing(token));
        } else if let reply @ Reply { status: 200, .. } = app.refresh(&held.tokens).await {
            held.tokens = held.tokens.with_tokens(&reply.ok());
        }
    }
}

/// `PROPTEST_RNG_SEED` and `PROPTEST_CASES` explore further.
#[test]
fn nobody_holds_a_full_session_without_the_factors_that_the_account_demands() {
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let world = runtime.block_on(World::new());
    let seeded = ProptestConfig {
        cases: 30,
        rng_seed: RngSeed::Fixed(1),
        max_shrink_iters: 100,
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    let mut runner = TestRunner::new(proptest::test_runner::contextualize_config(seeded));
    let outcome = runner.run(&prop::collection::vec(step(), 1..40), |steps| {
        runtime.block_on(async {
            let mut life = Life::new(&world).await;
            for step in steps {
                life.take(step).await;
            }
        });
        Ok(())
    });
    outcome.unwrap();
}

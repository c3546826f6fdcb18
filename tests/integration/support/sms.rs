//! An application whose text messages go to a webhook on loopback.

use std::ops::Deref;

use keyward::delivery::Queue;

use super::{Account, App, Reply, Value, json, merged, receiver::Receiver, text};

pub const NUMBER: &str = "+4915123456789";
pub const OTHER_NUMBER: &str = "+447400123456";

pub struct Texting {
    pub app: App,
    pub gateway: Receiver,
}

impl Deref for Texting {
    type Target = App;

    fn deref(&self) -> &App {
        &self.app
    }
}

pub fn settings(more: Value) -> Value {
    let usual = json!({
        "phone_login_enabled": true, "sms_countries": ["DE", "GB"], "mfa_methods": ["totp", "email", "sms"],
    });
    merged(usual, more)
}

impl Texting {
    pub async fn with(more: Value) -> Self {
        Self::of(App::with(settings(more)).await).await
    }

    pub async fn of(app: App) -> Self {
        let gateway = Receiver::answering(Some(200)).await;
        app.json("PUT", "/v1/sms-sender", json!({ "provider": "webhook", "url": gateway.url }))
            .await
            .ok();
        Self { app, gateway }
    }

    /// Delivers what is due, and returns what the gateway got since the last call.
    pub async fn texts(&self) -> Vec<Value> {
        self.world.deliver(Queue::Sms).await;
        self.gateway.take().into_iter().map(|(_, payload)| payload).collect()
    }

    /// Of the one new message, which must be for `number`.
    pub async fn code_to(&self, number: &str) -> String {
        let texts = self.texts().await;
        assert_eq!(super::column(&texts.clone().into(), "to"), [number]);
        text(&texts[0]["text"]).chars().filter(char::is_ascii_digit).collect()
    }

    /// Asks for a code to sign up with, and gets the advice to use another way.
    pub async fn assert_referred_elsewhere(&self, number: &str) {
        self.phone("register/send", number, None).await.ok();
        let texts = self.texts().await;
        assert!(
            matches!(&texts[..], [one] if text(&one["text"]).contains("does not sign in")),
            "{texts:?}"
        );
    }

    /// `step` is such as `login/send`.
    pub async fn phone(&self, step: &str, number: &str, code: Option<&str>) -> Reply {
        self.post(
            &format!("/v1/auth/phone/{step}"),
            json!({ "phone_number": number, "code": code }),
        )
        .await
    }

    /// `way` is `register` or `login`.
    pub async fn by_phone(&self, way: &str, number: &str) -> Reply {
        self.phone(&format!("{way}/send"), number, None).await.ok();
        let code = self.code_to(number).await;
        self.phone(&format!("{way}/verify"), number, Some(&code)).await
    }

    pub async fn phone_user(&self, number: &str) -> Account {
        Account::of(&self.by_phone("register", number).await.ok())
    }

    pub async fn add_sms_codes(&self, user: &Account, number: &str) -> Reply {
        self.mfa("sms/enroll", json!({ "user_id": user.id, "phone_number": number })).await.ok();
        let code = self.code_to(number).await;
        self.mfa("sms/verify-enrollment", json!({ "user_id": user.id, "code": code })).await
    }

    pub async fn change_number(&self, user: &Account, number: &str) -> Reply {
        let own = self.signed_in(&user.access_token);
        own.post("/v1/auth/users/me/phone", json!({ "phone_number": number })).await.ok();
        own.post("/v1/auth/users/me/phone/verify", json!({ "code": self.code_to(number).await }))
            .await
    }
}

use poem_openapi::{
    Object, OpenApi,
    param::{Path, Query},
};
use serde::Deserialize;

use super::Tag;
use crate::{
    api::{
        body::Body,
        credentials::{Backend, Public},
        reply::{Answer, Reply},
        views::SignInResult,
    },
    auth::{
        Tenant,
        connections::{
            Provider, Vouched,
            departure::{self, Binding, Started},
            id_token::{self, Presented},
        },
        sessions::TokenKind,
        sign_in::outside,
    },
    crypto::Secret,
};

/// A provider to offer a button for.
#[derive(Object)]
struct OfferedProvider {
    /// The connection's name, for the path of `authorize`.
    name: String,
    provider: Provider,
    /// What to put on the button.
    display_name: String,
}

/// The providers that users can be sent to.
#[derive(Object)]
struct OfferedProviders {
    /// Oldest first.
    providers: Vec<OfferedProvider>,
}

/// A visit to a provider that is about to begin.
#[derive(Object)]
pub struct OutsideAuthorization {
    /// Send the browser here.
    authorization_url: String,
    /// Keep it in that browser's cookie, and go on only if the provider returns the same there. It works once, within 15 minutes.
    state: Secret,
}

impl From<Started> for OutsideAuthorization {
    fn from(Started { authorization_url, state }: Started) -> Self {
        Self { authorization_url, state }
    }
}

/// What the provider has sent to the `redirect_uri`.
#[derive(Deserialize, Object)]
struct OutsideCallbackRequest {
    /// The provider's code.
    code: Secret,
    /// From `authorize`.
    state: Secret,
    /// The provider's `iss`, if it sent one.
    iss: Option<String>,
    /// The connection that this `redirect_uri` is for. A `state` of another is then refused.
    connection: Option<String>,
    /// Apple's `user`, as the text that it sent. Only the name is taken from it.
    user: Option<String>,
    /// From an earlier `remember_device`. One that is no longer good is ignored.
    device_token: Option<Secret>,
}

/// What a native app got from its platform.
#[derive(Deserialize, Object)]
struct IdTokenRequest {
    /// It must be for the connection's `client_id` or one of its `audiences`, and works once.
    id_token: Secret,
    /// What the app made up for this sign-in. The token has it as it is, or as its SHA-256 in hex.
    nonce: String,
    /// For Apple: `{"name": {"firstName": …, "lastName": …}}`, as text.
    user: Option<String>,
    /// From an earlier `remember_device`. One that is no longer good is ignored.
    device_token: Option<Secret>,
}

async fn arrive(
    tenant: &Tenant,
    vouched: Vouched,
    device_token: Option<Secret>,
) -> Answer<SignInResult> {
    let arrived =
        outside::arrive(tenant, TokenKind::Refresh, &vouched, device_token.as_ref()).await?;
    Ok(Reply::new(SignInResult::of_arrival(tenant, arrived)?))
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1/auth/oauth", tag = "Tag::OutsideSignIn")]
impl Routes {
    /// List the providers to sign in with
    ///
    /// Directories are not among them: their users sign in with a password.
    #[oai(path = "/providers", method = "get", operation_id = "listOauthProviders")]
    async fn providers(&self, auth: Public) -> Answer<OfferedProviders> {
        let providers = auth.0.application.offered_providers().map(|connection| OfferedProvider {
            name: connection.name.clone(),
            provider: connection.provider,
            display_name: connection.settings.display_name.clone(),
        });
        Ok(Reply::new(OfferedProviders { providers: providers.collect() }))
    }

    /// Start a sign-in at a provider
    ///
    /// The provider returns the browser to `redirect_uri`; Apple does so by POST.
    ///
    /// Errors: rate_limit_exceeded, connection_failed
    #[oai(path = "/:connection/authorize", method = "get", operation_id = "startOauthSignIn")]
    async fn authorize(
        &self,
        auth: Public,
        connection: Path<String>,
        redirect_uri: Query<String>,
    ) -> Answer<OutsideAuthorization> {
        let connection = &auth.0.connection(&connection).await?;
        Ok(Reply::new(departure::for_backend(&auth.0, connection, &redirect_uri).await?))
    }

    /// Finish a sign-in at a provider
    ///
    /// The identity is one factor, so a user with a second factor gets a challenge. First check that
    /// `state` is the one that you gave this browser.
    ///
    /// Errors: invalid_challenge, invalid_code, invalid_token, forbidden, user_disabled, email_not_verified,
    /// password_change_required, account_exists, rate_limit_exceeded, connection_failed
    #[oai(path = "/callback", method = "post", operation_id = "finishOauthSignIn")]
    async fn callback(
        &self,
        auth: Backend,
        body: Body<OutsideCallbackRequest>,
    ) -> Answer<SignInResult> {
        let OutsideCallbackRequest { code, state, iss, connection, user, device_token } = body.0;
        let tenant = &auth.0;
        let returned =
            departure::come_back(tenant, &state, connection.as_deref(), &[Binding::Backend])
                .await?;
        let answer = departure::Answer {
            code: &code,
            issuer: iss.as_deref(),
            unsigned_user: user.as_deref(),
        };
        arrive(tenant, returned.redeem(tenant, answer).await?, device_token).await
    }

    /// Sign in with a native app's ID token
    ///
    /// For Google, Apple, Microsoft and OpenID Connect.
    ///
    /// Errors: invalid_token, forbidden, user_disabled, email_not_verified,
    /// password_change_required, account_exists, rate_limit_exceeded, connection_failed
    #[oai(path = "/:connection/id-token", method = "post", operation_id = "signInWithIdToken")]
    async fn id_token(
        &self,
        auth: Backend,
        connection: Path<String>,
        body: Body<IdTokenRequest>,
    ) -> Answer<SignInResult> {
        let IdTokenRequest { id_token, nonce, user, device_token } = body.0;
        let tenant = &auth.0;
        let connection = tenant.application.connection(&connection)?;
        let presented =
            Presented { id_token: &id_token, nonce: &nonce, unsigned_user: user.as_deref() };
        let vouched = id_token::of_native_app(tenant, connection, presented).await?;
        arrive(tenant, vouched, device_token).await
    }
}

use poem_openapi::{Object, OpenApi, param::Path};
use serde::Deserialize;
use uuid::Uuid;

use super::{Tag, outside_sign_in::OutsideAuthorization};
use crate::{
    api::{
        body::Body,
        credentials::{Admin, Permitted, SignedIn, Viewer},
        reply::{self, Answer, Created, List, Listing, Reply, Success},
        scalars::Id,
    },
    auth::{
        Error, Tenant, User,
        accounts::linking,
        assurance::may,
        connections::{
            Provider,
            departure::{self, Binding, Return},
            id_token::Presented,
            identities,
        },
        users,
    },
    clock::Timestamp,
    crypto::Secret,
    json,
    store::Page,
};

/// Who a user is at a connection.
#[derive(Object)]
struct Identity {
    /// The identity's id.
    id: Uuid,
    /// The connection's name.
    connection: String,
    provider: Provider,
    /// The provider's id for the person.
    subject: String,
    /// The address that the provider last gave, verified or not.
    #[oai(nullable)]
    email: Option<String>,
    /// The person's name at the provider.
    #[oai(nullable)]
    username: Option<String>,
    /// When it was linked.
    created_at: Timestamp,
    /// When it last signed in.
    #[oai(nullable)]
    last_used_at: Option<Timestamp>,
}

impl From<identities::Identity> for Identity {
    fn from(identities::Identity { row, connection }: identities::Identity) -> Self {
        Self {
            id: row.id,
            connection: connection.name,
            provider: connection.provider,
            subject: row.subject,
            email: row.email,
            username: row.username,
            created_at: row.created_at,
            last_used_at: row.last_used_at,
        }
    }
}

/// Where to go, and where to come back.
#[derive(Deserialize, Object)]
struct StartLinkRequest {
    /// The connection's name.
    connection: String,
    /// One of the application's `redirect_uris`.
    redirect_uri: String,
}

/// `code` and `state`; or `connection`, `id_token` and `nonce`; or `connection`, `username` and `password`.
#[derive(Deserialize, Object)]
struct LinkIdentityRequest {
    /// The connection's name.
    connection: Option<String>,
    /// The provider's code.
    code: Option<Secret>,
    /// From `identities/authorize`, in this same session.
    state: Option<Secret>,
    /// The provider's `iss`, if it sent one.
    iss: Option<String>,
    /// From a native app's platform.
    id_token: Option<Secret>,
    /// The one in `id_token`, or what that is the SHA-256 of.
    nonce: Option<String>,
    /// A login in a directory.
    username: Option<String>,
    /// Its password, which takes the place of the user's own.
    password: Option<Secret>,
}

fn required<T>(field: &str, value: Option<T>) -> Result<T, Error> {
    value.ok_or_else(|| Error::invalid(field, json::MISSING))
}

async fn link(auth: SignedIn, request: LinkIdentityRequest) -> Result<identities::Identity, Error> {
    let SignedIn(tenant, caller) = auth;
    let (tenant, name) = (&tenant, request.connection.as_deref());
    if let Some(state) = request.state {
        let permit = caller.authorize(tenant)?;
        let code = &required("code", request.code)?;
        let returned =
            departure::come_back(tenant, &state, name, &[Binding::to_session(&permit)]).await?;
        let answer =
            departure::Answer { code, issuer: request.iss.as_deref(), unsigned_user: None };
        return linking::after_return(tenant, &permit, &returned, answer).await;
    }

    let permit = caller.authorize(tenant)?;
    let connection = || tenant.application.connection(required("connection", name)?);
    match (request.id_token, request.password) {
        (Some(id_token), None) => {
            let nonce = &required("nonce", request.nonce)?;
            let presented = Presented { id_token: &id_token, nonce, unsigned_user: None };
            linking::with_id_token(tenant, &permit, connection()?, presented).await
        }
        (None, Some(password)) => {
            let login = required("username", request.username)?;
            linking::with_password(tenant, &permit, connection()?, &login, &password).await
        }
        _ => Err(Error::invalid("state", "or one of id_token and password is required")),
    }
}

/// A user has one for each connection at most, so they fit on a page.
async fn list(tenant: &Tenant, user: &User) -> Listing<Identity> {
    let items = identities::of_user(tenant, user).await?.into_iter().map(Into::into).collect();
    Ok(List(Page::whole(items)))
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1", tag = "Tag::Identities")]
impl Routes {
    /// List one's own identities
    ///
    /// Oldest first.
    #[oai(path = "/auth/users/me/identities", method = "get", operation_id = "listOwnIdentities")]
    async fn list_own(&self, auth: Permitted<may::Read>) -> Listing<Identity> {
        list(&auth.0, auth.1.user()).await
    }

    /// Start to link an identity
    ///
    /// Needs an authentication within the last 10 minutes, in a session that has passed the user's
    /// second factor if there is one.
    ///
    /// Errors: step_up_required, not_found, rate_limit_exceeded, connection_failed
    #[oai(
        path = "/auth/users/me/identities/authorize",
        method = "post",
        operation_id = "startLinkingIdentity"
    )]
    async fn start(
        &self,
        auth: Permitted<may::ChangeIdentities>,
        body: Body<StartLinkRequest>,
    ) -> Answer<OutsideAuthorization> {
        let connection = &auth.0.connection(&body.0.connection).await?;
        let back = Return::ToApplication(&body.0.redirect_uri);
        Ok(Reply::new(departure::to_link(&auth.0, &auth.1, connection, back).await?))
    }

    /// Link an identity
    ///
    /// With an ID token or a directory's password, it needs the same recent authentication as
    /// `identities/authorize`. The user is told by mail.
    ///
    /// Errors: step_up_required, invalid_challenge, invalid_code, invalid_credentials, forbidden, not_found,
    /// identity_taken, rate_limit_exceeded, connection_failed
    #[oai(path = "/auth/users/me/identities", method = "post", operation_id = "linkIdentity")]
    async fn link(&self, auth: SignedIn, body: Body<LinkIdentityRequest>) -> Created<Identity> {
        Ok(Reply::new(link(auth, body.0).await?))
    }

    /// Unlink one of one's own identities
    ///
    /// Needs the same recent authentication as linking. It is refused if no way in would be left,
    /// and for a directory. The user's other sessions that began with an outside identity end.
    ///
    /// Errors: step_up_required, forbidden, rate_limit_exceeded
    #[oai(
        path = "/auth/users/me/identities/:id",
        method = "delete",
        operation_id = "unlinkOwnIdentity"
    )]
    async fn unlink_own(
        &self,
        auth: Permitted<may::ChangeIdentities>,
        id: Path<Id>,
    ) -> Answer<Success> {
        identities::unlink_own(&auth.0, &auth.1, id.0.0).await?;
        reply::success()
    }

    /// List a user's identities
    ///
    /// Oldest first.
    ///
    /// Errors: user_not_found
    #[oai(path = "/users/:id/identities", method = "get", operation_id = "listUserIdentities")]
    async fn list_of_user(&self, auth: Viewer, id: Path<Id>) -> Listing<Identity> {
        list(&auth.0, &users::get(&auth.0, id.0.0).await?).await
    }

    /// Unlink a user's identity
    ///
    /// It is refused if no way in would be left. The sessions that began with an outside identity end;
    /// for a directory, those that began with a password.
    ///
    /// Errors: forbidden, user_not_found
    #[oai(
        path = "/users/:id/identities/:identity_id",
        method = "delete",
        operation_id = "unlinkUserIdentity"
    )]
    async fn unlink(&self, auth: Admin, id: Path<Id>, identity_id: Path<Id>) -> Answer<Success> {
        identities::unlink(&auth.0, id.0.0, identity_id.0.0).await?;
        reply::success()
    }
}

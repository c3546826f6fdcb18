use poem_openapi::{
    Object, OpenApi,
    param::{Path, Query},
    types::MaybeUndefined,
};
use serde::Deserialize;

use super::{Tag, mfa::MfaStatus};
use crate::{
    api::{
        body::Body,
        credentials::{Admin, Viewer},
        reply::{self, Answer, Created, List, Listing, Reply, Success},
        scalars::{AnyObject, Id, change},
        views::{RevokedSessions, Session, User, UserResult, UserStatus},
    },
    auth::{
        accounts::{self, user_changes},
        factors,
        sessions::{self, ending},
        users::{
            self,
            fields::{Account, Profile},
            search::{Filter, Having},
        },
    },
    crypto::Secret,
};

/// A user's fields. Those left out stay as they are; null clears one. A user needs `email`,
/// `username` or `phone_number`, and a password needs one of the first two.
#[derive(Default, Deserialize, Object)]
#[serde(default, deny_unknown_fields)]
struct UserRequest {
    /// Changing it ends the user's sessions and makes it unverified, unless `email_verified` is sent too.
    #[oai(nullable)]
    email: MaybeUndefined<String>,
    /// Whether the address counts as verified.
    email_verified: Option<bool>,
    /// A name to sign in with, of at most 128 characters.
    #[oai(nullable)]
    username: MaybeUndefined<String>,
    /// A name to show, of at most 256 characters.
    #[oai(nullable)]
    name: MaybeUndefined<String>,
    /// The http or https URL of a picture.
    #[oai(nullable)]
    avatar_url: MaybeUndefined<String>,
    /// Replaces the whole object. At most 16 KiB.
    #[oai(nullable)]
    metadata: MaybeUndefined<AnyObject>,
    /// The user's id in another system; unique within the application.
    #[oai(nullable)]
    external_id: MaybeUndefined<String>,
    /// A new password, which ends the user's sessions.
    password: Option<Secret>,
    /// Whether the next sign-in asks for a new password.
    must_change_password: Option<bool>,
    /// Whether `mfa_policy: required` passes over this user.
    mfa_exempt: Option<bool>,
    /// `disabled` ends the user's sessions, challenges and links at once.
    status: Option<UserStatus>,
    /// The first name, of at most 256 characters.
    #[oai(nullable)]
    given_name: MaybeUndefined<String>,
    /// The last name, of at most 256 characters.
    #[oai(nullable)]
    family_name: MaybeUndefined<String>,
    /// A language tag such as `de` or `pt-BR`, for pages and mail.
    #[oai(nullable)]
    locale: MaybeUndefined<String>,
    /// Replaces the roles that the user holds outside any organization.
    roles: Option<Vec<String>>,
    /// Replaces the whole object, which the user can read but not change. At most 16 KiB.
    #[oai(nullable)]
    app_metadata: MaybeUndefined<AnyObject>,
    /// With its country code. Changing it ends the user's sessions and makes it unverified, unless `phone_verified` is sent too.
    #[oai(nullable)]
    phone_number: MaybeUndefined<String>,
    /// Whether the number counts as verified. An unverified one signs in only a user who has nothing else.
    phone_verified: Option<bool>,
}

impl From<UserRequest> for Account {
    fn from(request: UserRequest) -> Self {
        Self {
            profile: Profile {
                username: change(request.username),
                name: change(request.name),
                given_name: change(request.given_name),
                family_name: change(request.family_name),
                locale: change(request.locale),
                avatar_url: change(request.avatar_url),
                metadata: change(request.metadata.map_value(|object| object.0)),
            },
            email: change(request.email),
            email_verified: request.email_verified,
            phone_number: change(request.phone_number),
            phone_verified: request.phone_verified,
            external_id: change(request.external_id),
            password: request.password,
            must_change_password: request.must_change_password,
            disabled: request.status.map(|status| status == UserStatus::Disabled),
            mfa_exempt: request.mfa_exempt,
            roles: request.roles,
            app_metadata: change(request.app_metadata.map_value(|object| object.0)),
        }
    }
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1", tag = "Tag::Users")]
impl Routes {
    /// Create a user
    ///
    /// Works while registration is closed, needs no password and signs nobody in.
    ///
    /// Errors: forbidden, weak_password, email_taken, username_taken, phone_taken
    #[oai(path = "/users", method = "post", operation_id = "createUser")]
    async fn create(&self, auth: Admin, body: Body<UserRequest>) -> Created<UserResult> {
        Ok(Reply::new(user_changes::create(&auth.0, body.0.into()).await?))
    }

    /// List and search users
    ///
    /// Newest first. `q` finds a user's id or `external_id`, and the start of an address, phone number, username, name or
    /// last name (up to 1,000 of each). Among the newest 5,000 users it also finds text anywhere in those.
    #[oai(path = "/users", method = "get", operation_id = "listUsers")]
    #[expect(clippy::too_many_arguments, reason = "each is a parameter in the contract")]
    async fn list(
        &self,
        auth: Viewer,
        q: Query<Option<String>>,
        status: Query<Option<UserStatus>>,
        factor: Query<Option<Having>>,
        email_verified: Query<Option<bool>>,
        is_anonymous: Query<Option<bool>>,
        limit: Query<Option<u64>>,
        cursor: Query<Option<String>>,
    ) -> Listing<User> {
        let filter = Filter {
            is_disabled: status.0.map(|status| status == UserStatus::Disabled),
            is_anonymous: is_anonymous.0,
            is_verified: email_verified.0,
            factor: factor.0,
        };
        let page = users::search::search(
            &auth.0,
            q.as_deref().unwrap_or_default(),
            filter,
            reply::page(limit, cursor)?,
        );
        Ok(List(page.await?.map(Into::into)))
    }

    /// Read a user
    ///
    /// Errors: user_not_found
    #[oai(path = "/users/:id", method = "get", operation_id = "getUser")]
    async fn read(&self, auth: Viewer, id: Path<Id>) -> Answer<UserResult> {
        Ok(Reply::new(users::get(&auth.0, id.0.0).await?))
    }

    /// Change, disable or enable a user
    ///
    /// Errors: forbidden, weak_password, user_not_found, email_taken, username_taken, phone_taken
    #[oai(path = "/users/:id", method = "patch", operation_id = "updateUser")]
    async fn update(
        &self,
        auth: Admin,
        id: Path<Id>,
        body: Body<UserRequest>,
    ) -> Answer<UserResult> {
        Ok(Reply::new(user_changes::update(&auth.0, id.0.0, body.0.into()).await?))
    }

    /// Delete a user
    ///
    /// Sessions and factors go too. Audit events stay until their retention ends. An organization's last owner cannot be deleted.
    ///
    /// Errors: forbidden, user_not_found
    #[oai(path = "/users/:id", method = "delete", operation_id = "deleteUser")]
    async fn delete(&self, auth: Admin, id: Path<Id>) -> Answer<Success> {
        accounts::delete(&auth.0, id.0.0).await?;
        reply::success()
    }

    /// List a user's sessions
    ///
    /// Newest first.
    ///
    /// Errors: user_not_found
    #[oai(path = "/users/:id/sessions", method = "get", operation_id = "listUserSessions")]
    async fn sessions(
        &self,
        auth: Viewer,
        id: Path<Id>,
        limit: Query<Option<u64>>,
        cursor: Query<Option<String>>,
    ) -> Listing<Session> {
        let user = users::get(&auth.0, id.0.0).await?;
        let page = sessions::list(&auth.0, &user, reply::page(limit, cursor)?).await?;
        Ok(List(page.map(|session| Session::new(session, None))))
    }

    /// Sign a user out everywhere
    ///
    /// Errors: forbidden, user_not_found
    #[oai(path = "/users/:id/sessions", method = "delete", operation_id = "revokeUserSessions")]
    async fn revoke_sessions(&self, auth: Admin, id: Path<Id>) -> Answer<RevokedSessions> {
        Ok(Reply::new(ending::revoke_all(&auth.0, id.0.0).await?))
    }

    /// Sign out every user
    ///
    /// Ends all of the application's sessions, API tokens, open challenges and unconfirmed changes of
    /// address. A check against the JWKS alone sees this only when a token expires.
    ///
    /// Errors: forbidden
    #[oai(path = "/sessions", method = "delete", operation_id = "revokeAllSessions")]
    async fn revoke_all_sessions(&self, auth: Admin) -> Answer<RevokedSessions> {
        Ok(Reply::new(ending::revoke_everyones(&auth.0).await?))
    }

    /// End one of a user's sessions
    ///
    /// Errors: forbidden, not_found, user_not_found
    #[oai(
        path = "/users/:id/sessions/:session_id",
        method = "delete",
        operation_id = "revokeUserSession"
    )]
    async fn revoke_session(
        &self,
        auth: Admin,
        id: Path<Id>,
        session_id: Path<Id>,
    ) -> Answer<Success> {
        ending::revoke(&auth.0, id.0.0, session_id.0.0).await?;
        reply::success()
    }

    /// Read a user's second factors
    ///
    /// Errors: user_not_found
    #[oai(path = "/users/:id/mfa", method = "get", operation_id = "getUserMfa")]
    async fn mfa(&self, auth: Viewer, id: Path<Id>) -> Answer<MfaStatus> {
        MfaStatus::of(&auth.0, &users::get(&auth.0, id.0.0).await?).await
    }

    /// Reset a user's second factors
    ///
    /// For a user who has lost them all. Removes every factor and backup code without a proof, signs
    /// the user out and tells them by mail.
    ///
    /// Errors: forbidden, user_not_found
    #[oai(path = "/users/:id/mfa", method = "delete", operation_id = "resetUserMfa")]
    async fn reset_mfa(&self, auth: Admin, id: Path<Id>) -> Answer<MfaStatus> {
        MfaStatus::of(&auth.0, &factors::reset(&auth.0, id.0.0).await?).await
    }

    /// Unlock a user
    ///
    /// Ends the waits that wrong passwords and codes have started.
    ///
    /// Errors: forbidden, user_not_found
    #[oai(path = "/users/:id/unlock", method = "post", operation_id = "unlockUser")]
    async fn unlock(&self, auth: Admin, id: Path<Id>) -> Answer<Success> {
        users::unlock(&auth.0, id.0.0).await?;
        reply::success()
    }
}

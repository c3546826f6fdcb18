use poem_openapi::{
    Object, OpenApi,
    param::{Path, Query},
};
use serde::Deserialize;
use uuid::Uuid;

use super::{Managing, Member};
use crate::{
    api::{
        body::Body,
        credentials::{Admin, Viewer},
        reply::{self, Answer, Created, List, Listing, Reply, Success},
        routes::Tag,
        scalars::Id,
    },
    auth::organizations::{invitations, members},
    clock::Timestamp,
};

/// A user in an organization.
#[derive(Object)]
pub struct OrganizationMember {
    /// The user's id.
    user_id: Uuid,
    /// The user's address.
    #[oai(nullable)]
    email: Option<String>,
    /// Whether the user has shown that they read mail at this address.
    email_verified: bool,
    /// The user's name.
    #[oai(nullable)]
    name: Option<String>,
    /// The roles that they were given there.
    roles: Vec<String>,
    /// Further roles, which come from their groups.
    mapped_roles: Vec<String>,
    /// When they joined.
    created_at: Timestamp,
}

impl From<members::Member> for OrganizationMember {
    fn from(members::Member { membership, user, mapped_roles }: members::Member) -> Self {
        Self {
            user_id: user.id,
            email: user.email,
            email_verified: user.email_verified,
            name: user.name,
            roles: membership.roles.to_vec(),
            mapped_roles: mapped_roles.to_vec(),
            created_at: membership.created_at,
        }
    }
}

/// A member's new roles.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct UpdateOrganizationMemberRequest {
    /// Replaces those that they were given.
    roles: Vec<String>,
}

/// An invitation that is not answered yet.
#[derive(Object)]
struct OrganizationInvitation {
    /// The invitation's id.
    id: Uuid,
    /// The address, in lower case.
    email: String,
    /// The roles that it gives.
    roles: Vec<String>,
    /// The member who sent it; null if the application did.
    #[oai(nullable)]
    invited_by: Option<Uuid>,
    /// When it ends.
    expires_at: Timestamp,
    /// When it was sent.
    created_at: Timestamp,
}

impl From<invitations::Invitation> for OrganizationInvitation {
    fn from(invitation: invitations::Invitation) -> Self {
        let invitations::Invitation {
            id, email, roles, invited_by, expires_at, created_at, ..
        } = invitation;
        Self { id, email, roles: roles.to_vec(), invited_by, expires_at, created_at }
    }
}

/// Whom to invite.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct InviteToOrganizationRequest {
    /// Their address.
    email: String,
    /// Their roles there; `member` if left out.
    roles: Option<Vec<String>>,
    /// One of the application's `redirect_uris`, to which the link adds `token`; a built-in page if left out.
    redirect_url: Option<String>,
}

/// A user to add.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct AddOrganizationMemberRequest {
    /// The user's id.
    user_id: Id,
    /// Their roles there; `member` if left out.
    roles: Option<Vec<String>>,
}

// `$more` is here because the contract takes all methods of a path from one `impl`.
macro_rules! routes {
    (
        $name:ident, $prefix:literal, $tag:literal, $reader:ty, $writer:ty,
        [$list:literal, $read:literal, $update:literal, $remove:literal, $invite:literal, $open:literal, $one:literal, $revoke:literal]
        $($more:tt)*
    ) => {
        pub struct $name;

        #[OpenApi(prefix_path = $prefix, tag = $tag)]
        impl $name {
            $($more)*

            /// List an organization's members
            ///
            /// Newest first. `email` finds the one with that address.
            ///
            /// Errors: forbidden, step_up_required
            #[oai(path = "/:id/members", method = "get", operation_id = $list)]
            async fn list(
                &self,
                auth: $reader,
                id: Path<Id>,
                email: Query<Option<String>>,
                limit: Query<Option<u64>>,
                cursor: Query<Option<String>>,
            ) -> Listing<OrganizationMember> {
                let manager = auth.enter(id).await?;
                let page = members::list(&manager, email.as_deref(), reply::page(limit, cursor)?);
                Ok(List(page.await?.map(Into::into)))
            }

            /// Read a member of an organization
            ///
            /// Errors: forbidden, step_up_required
            #[oai(path = "/:id/members/:user_id", method = "get", operation_id = $read)]
            async fn read(
                &self,
                auth: $reader,
                id: Path<Id>,
                user_id: Path<Id>,
            ) -> Answer<OrganizationMember> {
                let manager = auth.enter(id).await?;
                Ok(Reply::new(members::get(&manager, user_id.0.0).await?))
            }

            /// Change a member's roles
            ///
            /// Nobody gives or takes a role above their own, and the last owner stays one.
            ///
            /// Errors: forbidden, step_up_required, rate_limit_exceeded
            #[oai(path = "/:id/members/:user_id", method = "patch", operation_id = $update)]
            async fn update(
                &self,
                auth: $writer,
                id: Path<Id>,
                user_id: Path<Id>,
                body: Body<UpdateOrganizationMemberRequest>,
            ) -> Answer<OrganizationMember> {
                let manager = auth.enter(id).await?;
                Ok(Reply::new(members::set_roles(&manager, user_id.0.0, &body.0.roles).await?))
            }

            /// Remove a member from an organization
            ///
            /// They lose it at once, and its domain does not bring them back.
            ///
            /// Errors: forbidden, step_up_required, rate_limit_exceeded
            #[oai(path = "/:id/members/:user_id", method = "delete", operation_id = $remove)]
            async fn remove(
                &self,
                auth: $writer,
                id: Path<Id>,
                user_id: Path<Id>,
            ) -> Answer<Success> {
                let manager = auth.enter(id).await?;
                members::remove(&manager, user_id.0.0).await?;
                reply::success()
            }

            /// Invite someone to an organization
            ///
            /// Mails a link that works for 7 days, in place of any earlier one to that address.
            ///
            /// Errors: forbidden, step_up_required, rate_limit_exceeded
            #[oai(path = "/:id/invitations", method = "post", operation_id = $invite)]
            async fn invite(
                &self,
                auth: $writer,
                id: Path<Id>,
                body: Body<InviteToOrganizationRequest>,
            ) -> Created<OrganizationInvitation> {
                let manager = auth.enter(id).await?;
                let InviteToOrganizationRequest { email, roles, redirect_url } = body.0;
                let (roles, redirect_url) = (roles.as_deref(), redirect_url.as_deref());
                Ok(Reply::new(invitations::send(&manager, &email, roles, redirect_url).await?))
            }

            /// List an organization's open invitations
            ///
            /// Errors: forbidden, step_up_required
            #[oai(path = "/:id/invitations", method = "get", operation_id = $open)]
            async fn open(
                &self,
                auth: $reader,
                id: Path<Id>,
                limit: Query<Option<u64>>,
                cursor: Query<Option<String>>,
            ) -> Listing<OrganizationInvitation> {
                let manager = auth.enter(id).await?;
                let page = invitations::list(&manager, reply::page(limit, cursor)?).await?;
                Ok(List(page.map(Into::into)))
            }

            /// Read an open invitation
            ///
            /// Errors: forbidden, step_up_required
            #[oai(path = "/:id/invitations/:invitation_id", method = "get", operation_id = $one)]
            async fn one(
                &self,
                auth: $reader,
                id: Path<Id>,
                invitation_id: Path<Id>,
            ) -> Answer<OrganizationInvitation> {
                let manager = auth.enter(id).await?;
                Ok(Reply::new(invitations::get(&manager, invitation_id.0.0).await?))
            }

            /// Revoke an invitation
            ///
            /// Errors: forbidden, step_up_required, rate_limit_exceeded
            #[oai(path = "/:id/invitations/:invitation_id", method = "delete", operation_id = $revoke)]
            async fn revoke(
                &self,
                auth: $writer,
                id: Path<Id>,
                invitation_id: Path<Id>,
            ) -> Answer<Success> {
                let manager = auth.enter(id).await?;
                invitations::revoke(&manager, invitation_id.0.0).await?;
                reply::success()
            }
        }
    };
}

routes! {
    ForApplication, "/v1/organizations", "Tag::Organizations", Viewer, Admin,
    [
        "listOrganizationMembers",
        "getOrganizationMember",
        "updateOrganizationMember",
        "removeOrganizationMember",
        "createOrganizationInvitation",
        "listOrganizationInvitations",
        "getOrganizationInvitation",
        "revokeOrganizationInvitation"
    ]

    /// Add a member
    ///
    /// The user is not asked, and gets no mail.
    ///
    /// Errors: forbidden, user_not_found
    #[oai(path = "/:id/members", method = "post", operation_id = "addOrganizationMember")]
    async fn add_member(
        &self,
        auth: Admin,
        id: Path<Id>,
        body: Body<AddOrganizationMemberRequest>,
    ) -> Created<OrganizationMember> {
        let AddOrganizationMemberRequest { user_id, roles } = body.0;
        Ok(Reply::new(members::add(&auth.enter(id).await?, user_id.0, roles.as_deref()).await?))
    }
}

routes! {
    ForMembers, "/v1/auth/organizations", "Tag::OwnOrganizations", Member, Member,
    [
        "listOwnOrganizationMembers",
        "getOwnOrganizationMember",
        "updateOwnOrganizationMember",
        "removeOwnOrganizationMember",
        "createOwnOrganizationInvitation",
        "listOwnOrganizationInvitations",
        "getOwnOrganizationInvitation",
        "revokeOwnOrganizationInvitation"
    ]
}

use poem_openapi::{Object, OpenApi, param::Path, types::MaybeUndefined};
use serde::Deserialize;
use uuid::Uuid;

use super::{
    Managing, Member,
    views::{Organization, OwnOrganization, UpdateOrganizationRequest},
};
use crate::{
    api::{
        body::Body,
        credentials::{Backend, Permitted, Public},
        reply::{self, Answer, Created, List, Listing, Reply, Success},
        routes::Tag,
        scalars::{Id, change},
        views::{SignedIn, TokensResult},
    },
    auth::{
        Error,
        assurance::may,
        instance::identity::Email,
        memberships::{self, policy},
        organizations::{
            invited::{self, Named, Offer},
            members, records,
        },
        sessions::{TokenKind, switching},
    },
    clock::Timestamp,
    crypto::Secret,
    json,
    store::Page,
};

/// An organization of one's own to create.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct CreateOwnOrganizationRequest {
    /// A name to show, of at most 100 characters.
    name: String,
    /// Up to 48 letters, digits and hyphens; made from the name if left out.
    slug: Option<String>,
}

/// A grant, and the organization that its tokens are to be for.
#[derive(Deserialize, Object)]
struct SwitchOrganizationRequest {
    /// It is spent, unless the switch is refused.
    refresh_token: Secret,
    /// One of the user's organizations, or null for none. It must be sent.
    #[serde(default)]
    #[oai(nullable)]
    organization_id: MaybeUndefined<Id>,
}

/// An invitation that waits for the user's answer.
#[derive(Object)]
struct ReceivedInvitation {
    /// The invitation's id.
    id: Uuid,
    /// The organization's id.
    organization_id: Uuid,
    /// The organization's name.
    organization_name: String,
    /// The roles that it gives.
    roles: Vec<String>,
    /// When it was made.
    created_at: Timestamp,
}

impl From<Offer> for ReceivedInvitation {
    fn from(offer: Offer) -> Self {
        Self {
            id: offer.id,
            organization_id: offer.organization.id,
            organization_name: offer.organization.name,
            roles: offer.roles.to_vec(),
            created_at: offer.created_at,
        }
    }
}

/// Names an invitation by one of these.
#[derive(Deserialize, Object)]
struct AnswerInvitationRequest {
    /// From the mail. It proves the mailbox, and so verifies the user's address when they accept.
    token: Option<Secret>,
    /// From the list, for a user whose address is verified.
    invitation_id: Option<Id>,
}

impl AnswerInvitationRequest {
    fn named(&self) -> Result<Named<'_>, Error> {
        let named =
            self.token.as_ref().map(Named::Token).or(self.invitation_id.map(|id| Named::Id(id.0)));
        named.ok_or(Error::invalid("token", "or invitation_id is required"))
    }
}

/// An account for the address that was invited.
#[derive(Deserialize, Object)]
struct InvitedSignUpRequest {
    /// From the mail.
    token: Secret,
    /// Required while the application has passwords.
    password: Option<Secret>,
    /// A name to show.
    name: Option<String>,
}

/// An address that someone has typed.
#[derive(Deserialize, Object)]
struct DiscoverConnectionRequest {
    /// Only its domain is looked at.
    email: String,
}

/// Where the people of a domain sign in.
#[derive(Object)]
struct DiscoveredConnection {
    /// The name of their organization's connection, for the path of `authorize`; null if there is none.
    #[oai(nullable)]
    connection: Option<String>,
    /// What to put on its button.
    #[oai(nullable)]
    display_name: Option<String>,
    /// Whether the organization has made it mandatory.
    required: bool,
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1/auth", tag = "Tag::OwnOrganizations")]
impl Routes {
    /// List one's own organizations
    ///
    /// All of them, oldest first.
    #[oai(path = "/organizations", method = "get", operation_id = "listOwnOrganizations")]
    async fn list(&self, auth: Permitted<may::Read>) -> Listing<OwnOrganization> {
        let seats = memberships::seats_of(&auth.0, auth.1.user()).await?;
        Ok(List(Page::whole(seats).map(Into::into)))
    }

    /// Create an organization of one's own
    ///
    /// The user is its owner.
    ///
    /// Errors: forbidden, step_up_required, rate_limit_exceeded
    #[oai(path = "/organizations", method = "post", operation_id = "createOwnOrganization")]
    async fn create(
        &self,
        auth: Member,
        body: Body<CreateOwnOrganizationRequest>,
    ) -> Created<Organization> {
        let CreateOwnOrganizationRequest { name, slug } = body.0;
        Ok(Reply::new(records::create_own(&auth.0, &auth.1, name, slug).await?))
    }

    /// Read one of one's own organizations
    ///
    /// Errors: forbidden, step_up_required
    #[oai(path = "/organizations/:id", method = "get", operation_id = "getOwnOrganization")]
    async fn read(&self, auth: Member, id: Path<Id>) -> Answer<Organization> {
        Ok(Reply::new(auth.enter(id).await?.organization))
    }

    /// Change one of one's own organizations
    ///
    /// For its admins. Anything but the name needs a recent sign-in.
    ///
    /// Errors: forbidden, step_up_required, rate_limit_exceeded
    #[oai(path = "/organizations/:id", method = "patch", operation_id = "updateOwnOrganization")]
    async fn update(
        &self,
        auth: Member,
        id: Path<Id>,
        body: Body<UpdateOrganizationRequest>,
    ) -> Answer<Organization> {
        Ok(Reply::new(records::update(&auth.enter(id).await?, body.0.into()).await?))
    }

    /// Delete one of one's own organizations
    ///
    /// For its owners, after a recent sign-in.
    ///
    /// Errors: forbidden, step_up_required, rate_limit_exceeded
    #[oai(path = "/organizations/:id", method = "delete", operation_id = "deleteOwnOrganization")]
    async fn delete(&self, auth: Member, id: Path<Id>) -> Answer<Success> {
        records::delete(&auth.enter(id).await?).await?;
        reply::success()
    }

    /// Leave an organization
    ///
    /// Its last owner cannot. Its domain does not bring the user back.
    ///
    /// Errors: forbidden, step_up_required, rate_limit_exceeded
    #[oai(path = "/organizations/:id/leave", method = "post", operation_id = "leaveOrganization")]
    async fn leave(&self, auth: Member, id: Path<Id>) -> Answer<Success> {
        members::leave(&auth.0, &auth.1, id.0.0).await?;
        reply::success()
    }

    /// Switch the active organization
    ///
    /// A refresh whose tokens, and those of later refreshes, have the claims `org_id`, `roles` and
    /// `permissions` for that organization. The user's other sign-ins stay as they are.
    ///
    /// Errors: invalid_token, token_expired, forbidden, mfa_setup_required, email_not_verified, not_found
    #[oai(path = "/organizations/switch", method = "post", operation_id = "switchOrganization")]
    async fn switch(
        &self,
        auth: Backend,
        body: Body<SwitchOrganizationRequest>,
    ) -> Answer<TokensResult> {
        let SwitchOrganizationRequest { refresh_token, organization_id } = body.0;
        let id = change(organization_id).ok_or(Error::invalid("organization_id", json::MISSING))?;
        Ok(Reply::new(switching::at_refresh(&auth.0, &refresh_token, id.map(|id| id.0)).await?))
    }

    /// List the invitations to oneself
    ///
    /// Newest first. A user whose address is not verified sees none.
    #[oai(
        path = "/organizations/invitations",
        method = "get",
        operation_id = "listReceivedInvitations"
    )]
    async fn received(&self, auth: Permitted<may::Read>) -> Listing<ReceivedInvitation> {
        Ok(List(Page::whole(invited::list(&auth.0, auth.1.user()).await?).map(Into::into)))
    }

    /// Accept an invitation
    ///
    /// The user must have the address that was invited.
    ///
    /// Errors: forbidden, step_up_required, not_found, rate_limit_exceeded
    #[oai(
        path = "/organizations/invitations/accept",
        method = "post",
        operation_id = "acceptInvitation"
    )]
    async fn accept(
        &self,
        auth: Member,
        body: Body<AnswerInvitationRequest>,
    ) -> Answer<OwnOrganization> {
        Ok(Reply::new(invited::accept(&auth.0, &auth.1, body.0.named()?).await?))
    }

    /// Decline an invitation
    ///
    /// Errors: forbidden, step_up_required, not_found, rate_limit_exceeded
    #[oai(
        path = "/organizations/invitations/decline",
        method = "post",
        operation_id = "declineInvitation"
    )]
    async fn decline(&self, auth: Member, body: Body<AnswerInvitationRequest>) -> Answer<Success> {
        invited::decline(&auth.0, &auth.1, body.0.named()?).await?;
        reply::success()
    }

    /// Sign up with an invitation
    ///
    /// Makes a verified account for the invited address, accepts, and signs in to that organization.
    ///
    /// Errors: weak_password, invalid_token, forbidden, email_taken, rate_limit_exceeded
    #[oai(
        path = "/organizations/invitations/sign-up",
        method = "post",
        operation_id = "signUpWithInvitation"
    )]
    async fn sign_up(&self, auth: Backend, body: Body<InvitedSignUpRequest>) -> Created<SignedIn> {
        let InvitedSignUpRequest { token, password, name } = body.0;
        let outcome = invited::sign_up(&auth.0, TokenKind::Refresh, &token, name, password).await?;
        Ok(Reply::new(SignedIn::new(&auth.0, outcome)?))
    }

    /// Find the connection for an address
    ///
    /// The answer is the same whether or not the address has an account.
    #[oai(path = "/organizations/discover", method = "post", operation_id = "discoverConnection")]
    async fn discover(
        &self,
        auth: Public,
        body: Body<DiscoverConnectionRequest>,
    ) -> Answer<DiscoveredConnection> {
        let found = policy::referral(&auth.0, &Email::parse("email", &body.0.email)?).await?;
        Ok(Reply::new(DiscoveredConnection {
            required: found.as_ref().is_some_and(|found| found.is_mandatory),
            connection: found.as_ref().map(|found| found.connection.name.clone()),
            display_name: found.map(|found| found.connection.settings.display_name),
        }))
    }
}

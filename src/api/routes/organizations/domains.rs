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
    auth::organizations::domains::{self, Changes},
    clock::Timestamp,
};

/// A mail domain that an organization claims. It does nothing until it is verified.
#[derive(Object)]
struct OrganizationDomain {
    /// The domain's id.
    id: Uuid,
    /// Its name. A subdomain is another domain.
    domain: String,
    /// Whether the organization has proven it.
    verified: bool,
    /// Whether users with a verified address there join by themselves when they sign in.
    auto_join: bool,
    /// Where to put a TXT record.
    record_name: String,
    /// What that record must hold.
    record_value: String,
    /// When it was proven.
    #[oai(nullable)]
    verified_at: Option<Timestamp>,
    /// When it was added.
    created_at: Timestamp,
}

impl From<domains::Domain> for OrganizationDomain {
    fn from(domain: domains::Domain) -> Self {
        Self {
            id: domain.id,
            verified: domain.is_proven(),
            record_name: domain.record_name(),
            record_value: domain.record_value(),
            domain: domain.name,
            auto_join: domain.auto_join,
            verified_at: domain.verified_at,
            created_at: domain.created_at,
        }
    }
}

/// A domain to claim.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct AddDomainRequest {
    /// Such as `example.com`.
    domain: String,
    /// Whether users with a verified address there join by themselves; false if left out.
    auto_join: Option<bool>,
    /// For the application only: its word in place of a DNS record.
    verified: Option<bool>,
}

/// What is left out stays as it is.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct UpdateDomainRequest {
    /// Whether users with a verified address there join by themselves.
    auto_join: Option<bool>,
    /// For the application only: its word in place of a DNS record.
    verified: Option<bool>,
}

macro_rules! routes {
    (
        $name:ident, $prefix:literal, $tag:literal, $reader:ty, $writer:ty,
        [$add:literal, $list:literal, $read:literal, $update:literal, $verify:literal, $remove:literal]
    ) => {
        pub struct $name;

        #[OpenApi(prefix_path = $prefix, tag = $tag)]
        impl $name {
            /// Add a domain to an organization
            ///
            /// An organization can have 20.
            ///
            /// Errors: forbidden, step_up_required, rate_limit_exceeded
            #[oai(path = "/:id/domains", method = "post", operation_id = $add)]
            async fn add(
                &self,
                auth: $writer,
                id: Path<Id>,
                body: Body<AddDomainRequest>,
            ) -> Created<OrganizationDomain> {
                let manager = auth.enter(id).await?;
                let AddDomainRequest { domain, auto_join, verified } = body.0;
                let changes = Changes { auto_join, verified };
                Ok(Reply::new(domains::add(&manager, &domain, changes).await?))
            }

            /// List an organization's domains
            ///
            /// Errors: forbidden, step_up_required
            #[oai(path = "/:id/domains", method = "get", operation_id = $list)]
            async fn list(
                &self,
                auth: $reader,
                id: Path<Id>,
                limit: Query<Option<u64>>,
                cursor: Query<Option<String>>,
            ) -> Listing<OrganizationDomain> {
                let manager = auth.enter(id).await?;
                let page = domains::list(&manager, reply::page(limit, cursor)?).await?;
                Ok(List(page.map(Into::into)))
            }

            /// Read a domain
            ///
            /// Errors: forbidden, step_up_required
            #[oai(path = "/:id/domains/:domain_id", method = "get", operation_id = $read)]
            async fn read(
                &self,
                auth: $reader,
                id: Path<Id>,
                domain_id: Path<Id>,
            ) -> Answer<OrganizationDomain> {
                let manager = auth.enter(id).await?;
                Ok(Reply::new(domains::get(&manager, domain_id.0.0).await?))
            }

            /// Change a domain
            ///
            /// Errors: forbidden, step_up_required, rate_limit_exceeded
            #[oai(path = "/:id/domains/:domain_id", method = "patch", operation_id = $update)]
            async fn update(
                &self,
                auth: $writer,
                id: Path<Id>,
                domain_id: Path<Id>,
                body: Body<UpdateDomainRequest>,
            ) -> Answer<OrganizationDomain> {
                let manager = auth.enter(id).await?;
                let UpdateDomainRequest { auto_join, verified } = body.0;
                let changes = Changes { auto_join, verified };
                Ok(Reply::new(domains::update(&manager, domain_id.0.0, changes).await?))
            }

            /// Verify a domain
            ///
            /// Looks for its TXT record. Only one organization can have proven a domain.
            ///
            /// Errors: forbidden, step_up_required, rate_limit_exceeded, connection_failed
            #[oai(path = "/:id/domains/:domain_id/verify", method = "post", operation_id = $verify)]
            async fn verify(
                &self,
                auth: $writer,
                id: Path<Id>,
                domain_id: Path<Id>,
            ) -> Answer<OrganizationDomain> {
                let manager = auth.enter(id).await?;
                Ok(Reply::new(domains::verify(&manager, domain_id.0.0).await?))
            }

            /// Remove a domain
            ///
            /// Those who joined by it stay.
            ///
            /// Errors: forbidden, step_up_required, rate_limit_exceeded
            #[oai(path = "/:id/domains/:domain_id", method = "delete", operation_id = $remove)]
            async fn remove(
                &self,
                auth: $writer,
                id: Path<Id>,
                domain_id: Path<Id>,
            ) -> Answer<Success> {
                let manager = auth.enter(id).await?;
                domains::remove(&manager, domain_id.0.0).await?;
                reply::success()
            }
        }
    };
}

routes! {
    ForApplication, "/v1/organizations", "Tag::Organizations", Viewer, Admin,
    [
        "addOrganizationDomain",
        "listOrganizationDomains",
        "getOrganizationDomain",
        "updateOrganizationDomain",
        "verifyOrganizationDomain",
        "removeOrganizationDomain"
    ]
}

routes! {
    ForMembers, "/v1/auth/organizations", "Tag::OwnOrganizations", Member, Member,
    [
        "addOwnOrganizationDomain",
        "listOwnOrganizationDomains",
        "getOwnOrganizationDomain",
        "updateOwnOrganizationDomain",
        "verifyOwnOrganizationDomain",
        "removeOwnOrganizationDomain"
    ]
}

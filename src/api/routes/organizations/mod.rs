//! Organizations. What one has is managed alike by the application, below `/v1/organizations`, and
//! by its own admins, below `/v1/auth/organizations`. So those routes are declared once, in macros.

mod application;
mod domains;
mod members;
mod own;
mod providers;
mod views;

use poem_openapi::{OpenApi, param::Path};

use crate::{
    api::{
        credentials::{Admin, Permitted, Viewer},
        scalars::Id,
    },
    auth::{Result, assurance::may, organizations::Manager},
};

type Member = Permitted<may::UseOrganizations>;

/// Credentials that can lead into an organization.
trait Managing {
    fn enter(self, id: Path<Id>) -> impl Future<Output = Result<Manager>> + Send;
}

impl Managing for Viewer {
    async fn enter(self, id: Path<Id>) -> Result<Manager> {
        Manager::for_application(self.0, id.0.0).await
    }
}

impl Managing for Admin {
    async fn enter(self, id: Path<Id>) -> Result<Manager> {
        Manager::for_application(self.0, id.0.0).await
    }
}

impl Managing for Member {
    async fn enter(self, id: Path<Id>) -> Result<Manager> {
        Manager::for_member(self.0, self.1, id.0.0).await
    }
}

pub fn routes() -> impl OpenApi {
    let of_application = (
        application::Routes,
        members::ForApplication,
        domains::ForApplication,
        providers::ForApplication,
    );
    (of_application, (own::Routes, members::ForMembers, domains::ForMembers, providers::ForMembers))
}

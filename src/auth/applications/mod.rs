//! Making, changing and listing applications.

pub mod changes;
mod creation;
pub mod logo;
pub mod signing_keys;
mod stranded;
pub mod test_environment;

pub use creation::CreatedApplication;
use futures_util::{Stream, TryStreamExt};
use uuid::Uuid;

use crate::{
    auth::{
        Instance, Result,
        instance::{OPERATORS_HOME, identity, settings},
    },
    store::{ApplicationFilter, ApplicationRef, Page, PageRequest, entities::application},
};

const SECRET_KEY_PREFIX: &str = "za_sec_";
const TEST_SECRET_KEY_PREFIX: &str = "za_test_sec_";
const MAX_NAME_LENGTH: usize = 100;

/// An application as lists show it.
pub type Summary = application::Model;

impl Instance {
    /// Every application that a person made, for the command line.
    pub fn all_applications(&self) -> impl Stream<Item = Result<Summary>> + Unpin {
        let filter = ApplicationFilter { except: Some(OPERATORS_HOME), ..Default::default() };
        self.store.every_application(filter).err_into()
    }

    pub(super) async fn search_applications(
        &self,
        member: Option<Uuid>,
        text: &str,
        request: PageRequest,
    ) -> Result<Page<Summary>> {
        let filter = ApplicationFilter {
            member,
            containing: identity::search_key(text)?,
            except: Some(OPERATORS_HOME),
            with_deleted: false,
            without_test_environments: true,
        };
        Ok(self.store.applications(filter, request).await?)
    }

    /// Whether `host` is this server's or one of its applications'.
    pub async fn answers_at(&self, host: &str) -> Result<bool> {
        let Some(host) = settings::hostname(host) else {
            return Ok(false);
        };
        Ok(host == self.public_url.host().to_string()
            || self.application(ApplicationRef::Hostname(host)).await?.is_some())
    }

    pub async fn any_application_allows(&self, origin: &str) -> Result<bool> {
        Ok(self.store.any_application_allows(origin).await?)
    }
}

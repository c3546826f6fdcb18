use poem::Request;
use poem_openapi::{Object, OpenApi, param::Query};

use super::Tag;
use crate::{
    api::reply::{Answer, Reply},
    auth::Error,
    http::Exchange,
};

/// The server is well.
#[derive(Object)]
struct Health {
    /// Always `ok`.
    status: String,
}

fn ok() -> Answer<Health> {
    Ok(Reply::new(Health { status: "ok".into() }))
}

pub struct Routes;

#[OpenApi(tag = "Tag::Health")]
impl Routes {
    /// Check that the process answers
    ///
    /// Does not touch the database.
    #[oai(path = "/health/live", method = "get", operation_id = "checkLive")]
    async fn live(&self) -> Answer<Health> {
        ok()
    }

    /// Check that requests can be served
    ///
    /// Reads from the database, and fails if that is read-only.
    #[oai(path = "/health/ready", method = "get", operation_id = "checkReady")]
    async fn ready(&self, request: &Request) -> Answer<Health> {
        Exchange::of(request)?.instance.check_ready().await?;
        ok()
    }

    /// Check that a host name is served here
    ///
    /// Succeeds for the public URL's host, and for an application's `custom_domain` or `hostnames`.
    /// Caddy's `on_demand_tls` asks this before it gets a certificate.
    ///
    /// Errors: not_found
    #[oai(path = "/health/domain", method = "get", operation_id = "checkDomain")]
    async fn domain(&self, request: &Request, domain: Query<String>) -> Answer<Health> {
        if !Exchange::of(request)?.instance.answers_at(&domain).await? {
            return Err(Error::NotFound("domain").into());
        }
        ok()
    }
}

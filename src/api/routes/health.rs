use poem::Request;
use poem_openapi::{Object, OpenApi};

use super::Tag;
use crate::{
    api::reply::{Answer, Reply},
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
    /// Reads from the database.
    #[oai(path = "/health/ready", method = "get", operation_id = "checkReady")]
    async fn ready(&self, request: &Request) -> Answer<Health> {
        Exchange::of(request)?.instance.check_ready().await?;
        ok()
    }
}

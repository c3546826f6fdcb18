//! Gives a form that is sent twice the first one's answer.
//!
//! Without a script, a double click spends a code with a request whose reply the browser throws
//! away, and with it a session's cookie or the only sight of new backup codes.

use std::{sync::Arc, time::Duration};

use aws_lc_rs::digest::{Context, SHA256};
use moka::sync::Cache;
use poem::{
    Request, Response,
    http::{HeaderMap, StatusCode},
};
use tokio::sync::Mutex;

use crate::http::{self, Exchange, Fields};

/// Every drawing of a form has a random value of its own in this field.
const FIELD: &str = "once";
const REMEMBERED_FOR: Duration = Duration::from_secs(10);
const MAX_REMEMBERED: u64 = 1000;

struct Sent {
    status: StatusCode,
    headers: HeaderMap,
    page: Vec<u8>,
}

impl Sent {
    fn again(&self) -> Response {
        let mut response = Response::builder().status(self.status).body(self.page.clone());
        response.headers_mut().clone_from(&self.headers);
        response
    }
}

type Answer = Arc<Mutex<Option<Sent>>>;

#[derive(Clone)]
pub struct RecentForms(Cache<Vec<u8>, Answer>);

impl RecentForms {
    pub fn new() -> Self {
        Self(Cache::builder().max_capacity(MAX_REMEMBERED).time_to_live(REMEMBERED_FOR).build())
    }

    pub async fn answer<F: Future<Output = Response>>(
        self,
        request: Request,
        act: impl FnOnce(Request) -> F,
    ) -> Response {
        let Some(key) = fingerprint(&request) else {
            return act(request).await;
        };
        let answer = self.0.get_with(key, Answer::default);
        let mut first = answer.lock().await;
        if let Some(sent) = &*first {
            return sent.again();
        }
        let mut response = act(request).await;
        if !is_worth_keeping(&response) {
            return response;
        }
        let page = response.take_body().into_vec().await.unwrap_or_default();
        first
            .insert(Sent { status: response.status(), headers: response.headers().clone(), page })
            .again()
    }
}

/// Not a download, which may be large, nor a refusal that a second try might escape.
fn is_worth_keeping(response: &Response) -> bool {
    let is_page = response.content_type().is_none_or(|kind| kind.starts_with("text/html"));
    is_page && response.status() < StatusCode::TOO_MANY_REQUESTS
}

/// The same only for the same form, filled in alike, from the same browser at the same address.
/// Cookies are left out, since the first answer may have changed them.
fn fingerprint(request: &Request) -> Option<Vec<u8>> {
    Fields::of(request, &[]).filled(FIELD)?;
    let address = Exchange::of(request).ok()?.client.address;
    let headers = ["host", "origin", "sec-fetch-site", "user-agent"];
    let headers = headers.map(|name| http::header(request, name));
    let mut hash = Context::new(&SHA256);
    hash.update(format!("{:?}", (address, request.uri(), headers)).as_bytes());
    hash.update(http::body(request));
    Some(hash.finish().as_ref().to_vec())
}

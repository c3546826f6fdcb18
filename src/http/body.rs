//! Reads a request's body, within limits on size, time and the memory of all bodies together.

use std::{pin::pin, sync::Arc, time::Duration};

use futures_util::StreamExt;
use poem::Request;
use tokio::sync::{Semaphore, SemaphorePermit};

use super::{Failure, header};

const MAX_BODY_BYTES: usize = 1024 * 1024;
const DEADLINE: Duration = Duration::from_secs(20);
/// An oversized body is read on for this long, since many clients only listen once they have sent.
const MAX_DISCARDED_BYTES: usize = 16 * MAX_BODY_BYTES;
/// Ordinary requests fit in this and so are never turned away by others' large ones.
const UNMETERED_BYTES: usize = 32 * 1024;
static LARGE_BODIES: Semaphore = Semaphore::const_new(32);

struct Buffered {
    bytes: Vec<u8>,
    _place: Option<SemaphorePermit<'static>>,
}

/// The whole body, once [`super::guarded`] has read it.
pub fn body(request: &Request) -> &[u8] {
    request.data::<Arc<Buffered>>().map_or(&[], |buffered| &buffered.bytes)
}

pub fn is_json(request: &Request) -> bool {
    let media_type = header(request, "content-type").and_then(|value| value.split(';').next());
    let media_type = media_type.unwrap_or_default().trim().to_ascii_lowercase();
    media_type == "application/json"
        || (media_type.starts_with("application/") && media_type.ends_with("+json"))
}

/// The fields of a query string or a form body.
pub fn form_fields(encoded: &[u8]) -> impl Iterator<Item = (String, String)> {
    url::form_urlencoded::parse(encoded).into_owned()
}

pub(super) async fn buffer(request: &mut Request) -> Result<(), Failure> {
    let declared =
        header(request, "content-length").and_then(|length| length.parse::<usize>().ok());
    let waits_for_leave = header(request, "expect").is_some();
    if declared.is_some_and(|length| {
        length > if waits_for_leave { MAX_BODY_BYTES } else { MAX_DISCARDED_BYTES }
    }) {
        return Err(Failure::BodyTooLarge);
    }
    let body = request.take_body();
    if body.is_empty() {
        return Ok(());
    }
    let buffered =
        tokio::time::timeout(DEADLINE, read(body)).await.map_err(|_| Failure::BodyIncomplete)??;
    let encoding = header(request, "content-encoding").unwrap_or_default().to_ascii_lowercase();
    if matches!(encoding.as_str(), "gzip" | "x-gzip" | "deflate" | "br" | "zstd") {
        return Err(Failure::BodyEncoded);
    }
    request.set_data(Arc::new(buffered));
    Ok(())
}

async fn read(body: poem::Body) -> Result<Buffered, Failure> {
    let mut chunks = pin!(body.into_bytes_stream());
    let mut bytes = Vec::new();
    let mut place = None;
    let mut length = 0;
    let mut refusal = None;
    while length <= MAX_DISCARDED_BYTES
        && let Some(chunk) = chunks.next().await
    {
        let chunk = chunk.map_err(|_| Failure::BodyIncomplete)?;
        length += chunk.len();
        if length > MAX_BODY_BYTES {
            bytes = Vec::new();
            place = None;
            refusal = Some(Failure::BodyTooLarge);
        } else if length > UNMETERED_BYTES && place.is_none() && refusal.is_none() {
            place = LARGE_BODIES.try_acquire().ok();
            refusal = place.is_none().then_some(Failure::Busy);
        }
        if refusal.is_none() {
            bytes.extend_from_slice(&chunk);
        }
    }
    refusal.map_or(Ok(Buffered { bytes, _place: place }), Err)
}

//! Asks the range API whether a password is known from a breach. Only the first five digits of its
//! SHA-1 leave the server.

use std::time::Duration;

use aws_lc_rs::digest::{SHA1_FOR_LEGACY_USE_ONLY, digest};
use reqwest::{
    StatusCode,
    header::{HeaderMap, HeaderName, HeaderValue},
};

use crate::{auth::Tenant, crypto::Secret};

/// Someone is waiting with a form.
const PATIENCE: Duration = Duration::from_secs(2);
const MAX_ANSWER_BYTES: usize = 1024 * 1024;
const PREFIX_LENGTH: usize = 5;

/// `None` if the application does not ask, or the service did not say.
pub async fn is_breached(tenant: &Tenant, password: &Secret) -> Option<bool> {
    let is_wanted = tenant.settings().password_disallow_breached;
    let (base, outbound) = tenant.instance.breaches.as_ref().filter(|_| is_wanted)?;
    let hash = digest(&SHA1_FOR_LEGACY_USE_ONLY, password.expose().as_bytes());
    let hash = data_encoding::HEXUPPER.encode(hash.as_ref());
    let (prefix, suffix) = hash.split_at_checked(PREFIX_LENGTH)?;

    // Decoys, with a count of zero, keep the answer's size from telling the prefix.
    let padding = (HeaderName::from_static("add-padding"), HeaderValue::from_static("true"));
    let asked = outbound.call(
        base.join(prefix).ok()?,
        HeaderMap::from_iter([padding]),
        None,
        MAX_ANSWER_BYTES,
    );
    let cause = match tokio::time::timeout(PATIENCE, asked).await {
        Ok(Ok((StatusCode::OK, body))) => {
            return Some(lists(&String::from_utf8_lossy(&body), suffix));
        }
        Ok(Ok((status, _))) => format!("it answered with HTTP {}", status.as_u16()),
        Ok(Err(failed)) => failed.reason,
        Err(_) => "no answer in time".to_owned(),
    };
    tracing::warn!(cause, "cannot ask about breached passwords; judging one without");
    None
}

fn lists(range: &str, suffix: &str) -> bool {
    let mut entries = range.lines().filter_map(|line| line.split_once(':'));
    entries.any(|(listed, count)| {
        listed.trim().eq_ignore_ascii_case(suffix)
            && count.trim().parse::<u64>().is_ok_and(|count| count > 0)
    })
}

//! When a refresh token was lately replaced, which decides whether an older one is still taken.

use chrono::TimeDelta;

use crate::clock::Timestamp;

/// Two tabs, or a retry after a lost reply, present the same token within moments.
const GRACE: TimeDelta = TimeDelta::seconds(10);
const MAX_REMEMBERED: usize = 16;

/// As a grant stores them: a JSON array, newest first.
pub(in crate::auth) const NONE: &str = "[]";

fn in_grace(stored: &str, now: Timestamp) -> Vec<Timestamp> {
    let mut rotations: Vec<Timestamp> = serde_json::from_str(stored).unwrap_or_default();
    rotations.retain(|rotated_at| now <= *rotated_at + GRACE);
    rotations
}

pub(in crate::auth) fn with_another(stored: &str, now: Timestamp) -> String {
    let rotations = [now].into_iter().chain(in_grace(stored, now)).take(MAX_REMEMBERED);
    rotations.map(|at| at.0).collect::<serde_json::Value>().to_string()
}

/// For a token that is `behind` generations older than its grant. One from the future means a
/// restored backup, and counts as reused too.
pub(in crate::auth) fn is_reuse(stored: &str, behind: i64, now: Timestamp) -> bool {
    usize::try_from(behind).unwrap_or(usize::MAX) > in_grace(stored, now).len()
}

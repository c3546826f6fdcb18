//! Rows of an auth collection of PocketBase, from its database or from its API.

use super::{Context, common};
use crate::transfer::row::Row;

const NO_HASHES: &str = "PocketBase's API gives out no password hashes. Import its database too, with the query in the manual.";
const NO_FACTORS: &str =
    "PocketBase turns MFA on for a whole collection. If you had that, set mfa_policy to required.";

pub fn read(row: &Row, context: &mut Context) {
    context.notes.insert(NO_FACTORS);
    context.notes.extend((!row.has_column(common::PASSWORD_HASH)).then_some(NO_HASHES));
    row.pass_over("collection_id|collection_name|email_visibility|token_key|last_reset_sent_at|last_verification_sent_at|last_login_alert_sent_at");
}

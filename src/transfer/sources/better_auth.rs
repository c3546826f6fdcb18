//! The tables of users and of their accounts, which better-auth and Auth.js have alike.

use super::{Context, common, entry::pass_over_rest_of_account};
use crate::transfer::{
    Entry, Origin,
    row::{Parsed, Row},
};

pub fn read(row: &Row, entry: &mut Entry, context: &Context) -> Parsed<()> {
    if row.peek("provider_id|provider").is_some() {
        if !row.has_column(common::EMAIL) {
            entry.origin = Origin::Supplement;
            entry.record.external_id = row.whole_id("user_id")?;
        }
        entry.add_account(row)?;
        if entry.origin == Origin::Supplement {
            pass_over_rest_of_account(row);
        }
    }
    entry.add_accounts(row, "accounts")?;
    if row.time("ban_expires")?.is_some_and(|end| end <= context.options.now) {
        row.pass_over("banned");
    }
    if row.is("two_factor_enabled")? {
        entry.lose("better-auth encrypts TOTP secrets with its own key");
    }
    row.pass_over("ban_reason|display_username");
    Ok(())
}

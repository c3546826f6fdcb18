//! Rows of WordPress's table `wp_users`, or of `wp user list`.

use super::Context;
use crate::transfer::{
    Entry,
    row::{Parsed, Row},
};

const NO_FACTORS: &str = "WordPress's plugins keep second factors and bans outside its table of users; check those before you switch.";

pub fn read(row: &Row, entry: &mut Entry, context: &mut Context) -> Parsed<()> {
    context.notes.insert(NO_FACTORS);
    match row.text("password_hash|user_pass")? {
        // From before version 2.5, or set by hand.
        Some(hex) if hex.len() == 32 && !hex.starts_with('$') => entry.set_digest("MD5", &hex),
        hash => entry.set_hash(hash),
    }
    // A network of sites marks spammers in these.
    let status = row.number::<i64>("user_status")?.unwrap_or(0);
    entry.record.disabled = row.is("spam")? || status != 0;
    // As PHP serializes them: a:1:{s:6:"editor";b:1;}
    let capabilities = row.text("capabilities|wp_capabilities")?.unwrap_or_default();
    let granted = capabilities
        .split_inclusive("\";b:1;")
        .filter_map(|part| part.strip_suffix("\";b:1;")?.rsplit('"').next());
    entry.record.roles.extend(granted.map(str::to_owned));
    row.pass_over("user_nicename|user_activation_key");
    Ok(())
}

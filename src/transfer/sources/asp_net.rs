//! Rows of ASP.NET Identity's table `AspNetUsers`.

use super::{Context, common};
use crate::transfer::{
    Entry,
    row::{Parsed, Row},
};

pub fn read(row: &Row, entry: &mut Entry, context: &Context) -> Parsed<()> {
    let is_locked_out =
        common::is_to_come(row, "lockout_end|lockout_end_date_utc", context.options.now)?;
    if row.flag("lockout_enabled")? != Some(false) && is_locked_out {
        entry.record.disabled = true;
        entry.warn("the user is locked out, and here stays disabled until you enable them");
    }
    row.pass_over("normalized_user_name|normalized_email|security_stamp|concurrency_stamp|access_failed_count|discriminator");
    Ok(())
}

//! The audit log as a spreadsheet.

use std::io::Write;

use poem::Response;
use unicode_normalization::UnicodeNormalization;

use super::{event_words, transfer::attachment};
use crate::{
    auth::{
        self, Error, Tenant,
        events::audit::{self, Filter},
        users,
    },
    store::PageRequest,
};

const COLUMNS: [&str; 10] = [
    "time",
    "event",
    "type",
    "user",
    "user_id",
    "actor",
    "ip_address",
    "user_agent",
    "details",
    "id",
];
/// Excel reads a file without it in the system's old encoding.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Puts an apostrophe wherever a formula could begin. A program that expects another separator
/// than the comma ignores our quotes, and begins a cell after any of them.
fn inert(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    let mut may_begin_cell = true;
    for c in text.chars() {
        let plain = c.nfkc().next().unwrap_or(c);
        if may_begin_cell && matches!(plain, '=' | '+' | '-' | '@') {
            safe.push('\'');
        }
        let is_skipped = c.is_whitespace() || c.is_control() || matches!(c, '"' | '\u{feff}');
        may_begin_cell =
            matches!(c, ',' | ';' | '\t' | '\r' | '\n') || (may_begin_cell && is_skipped);
        safe.push(if c.is_control() { ' ' } else { c });
    }
    safe
}

/// Newest first. It is written out first, so that a slow download holds nothing open.
pub async fn audit_download(tenant: &Tenant, filter: Filter) -> auth::Result<Response> {
    let mut file = tenant.scratch_file()?;
    file.write_all(BYTE_ORDER_MARK.as_bytes()).map_err(Error::internal)?;
    let mut table = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(file);
    table.write_record(COLUMNS).map_err(Error::internal)?;
    let mut next = Some(PageRequest::first(PageRequest::MAX_LIMIT));
    while let Some(request) = next {
        let page = audit::list(tenant, filter.clone(), request).await?;
        next = request.after(&page);
        let ids = page.items.iter().filter_map(|entry| entry.user_id).collect();
        let users = users::search::by_ids(tenant, ids).await?;
        for entry in page.items {
            let user = users.iter().find(|user| Some(user.id) == entry.user_id);
            let told = event_words::tell(&entry);
            let cells = [
                entry.created_at.to_rfc3339(),
                told.title,
                entry.kind,
                user.map(|user| user.account_name().to_owned()).unwrap_or_default(),
                entry.user_id.map(String::from).unwrap_or_default(),
                entry.actor,
                entry.ip_address.unwrap_or_default(),
                entry.user_agent.unwrap_or_default(),
                told.details,
                entry.id.to_string(),
            ];
            table.write_record(cells.map(|cell| inert(&cell))).map_err(Error::internal)?;
        }
    }
    let file = table.into_inner().map_err(Error::internal)?;
    attachment(
        file,
        "text/csv; charset=utf-8",
        &format!("{}-audit-log.csv", tenant.application.slug),
    )
}

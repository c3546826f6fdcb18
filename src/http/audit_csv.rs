//! The audit log as a spreadsheet.

use poem::Response;

use super::{Spreadsheet, event_words, transfer::attachment};
use crate::{
    auth::{
        self, Tenant,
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
/// Newest first. It is written out first, so that a slow download holds nothing open.
pub async fn audit_download(tenant: &Tenant, filter: Filter) -> auth::Result<Response> {
    let mut table = Spreadsheet::new(tenant, &COLUMNS)?;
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
            table.add_row(&cells)?;
        }
    }
    let file = table.finish()?;
    attachment(
        file,
        "text/csv; charset=utf-8",
        &format!("{}-audit-log.csv", tenant.application.slug),
    )
}

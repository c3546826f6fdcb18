//! What users may see of their own account's records.

use serde_json::{Value, json};

use crate::{
    auth::{
        Result, Tenant, User,
        assurance::may,
        connections::identities::{self, Identity},
        events::{
            audit::{self, Entry, Event, Filter},
            mail, sms,
        },
        factors::{self, passkey},
        memberships,
        oauth::connected_apps,
        sessions::{self, Permit, devices},
    },
    clock::Timestamp,
    store::PageRequest,
};

const PAGE: PageRequest = PageRequest::first(PageRequest::MAX_LIMIT);
/// A stranger can cause any number of events, by guessing.
const MAX_EVENTS: usize = 10_000;

/// Newest first, and at most about `limit`.
async fn events(tenant: &Tenant, user: &User, limit: usize) -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    let mut next = Some(PAGE);
    while let Some(request) = next.filter(|_| entries.len() < limit) {
        let own = Filter { user_id: Some(user.id), ..Filter::default() };
        let page = audit::list(tenant, own, request).await?;
        next = request.after(&page);
        entries.extend(page.items);
    }
    // Where an administrator works, or the application's servers are, is not the user's to know.
    for entry in entries.iter_mut().filter(|entry| !entry.is_from_side_of(tenant, user)) {
        entry.ip_address = None;
        entry.user_agent = None;
    }
    Ok(entries)
}

pub async fn recent_events(tenant: &Tenant, permit: &Permit<may::Read>) -> Result<Vec<Entry>> {
    events(tenant, permit.user(), 1).await
}

/// Holds no hash, secret or key.
pub async fn download(tenant: &Tenant, permit: &Permit<may::DownloadData>) -> Result<Value> {
    let tx = tenant.begin().await?;
    let user = permit.lock(&tx).await?.user;
    tx.record(Event::DataDownloaded, user.id, json!({})).await?;
    tx.commit().await?;

    let time = Timestamp::to_rfc3339;
    let passkeys = passkey::all(tenant, &user).await?.into_iter().map(|key| {
        json!({
            "name": key.name,
            "created_at": time(key.created_at),
            "last_used_at": key.last_used_at.map(time),
        })
    });
    let client = |ip_address, user_agent, created_at| json!({ "ip_address": ip_address, "user_agent": user_agent, "created_at": time(created_at) });
    let sessions = sessions::list(tenant, &user, PAGE).await?.items.into_iter();
    let sessions = sessions.map(|one| client(one.ip_address, one.user_agent, one.created_at));
    let devices = devices::list(tenant, &user, PAGE).await?.items.into_iter();
    let devices = devices.map(|one| client(one.ip_address, one.user_agent, one.created_at));
    let apps = connected_apps::of(tenant, &user).await?.into_iter().map(|app| {
        json!({
            "name": app.client.settings.name,
            "scopes": app.reach.scopes,
            "resources": app.reach.resources,
            "created_at": time(app.created_at),
            "last_used_at": time(app.last_used_at),
        })
    });
    let linked = identities::of_user(tenant, &user).await?.into_iter();
    let linked = linked.map(|Identity { row, connection }| {
        json!({
            "connection": connection.settings.display_name,
            "subject": row.subject,
            "email": row.email,
            "username": row.username,
            "created_at": time(row.created_at),
            "last_used_at": row.last_used_at.map(time),
        })
    });
    let seats = memberships::seats_of(tenant, &user).await?.into_iter().map(|seat| {
        json!({
            "name": seat.organization.name,
            "roles": seat.roles.to_vec(),
            "created_at": time(seat.membership.created_at),
        })
    });
    let events = events(tenant, &user, MAX_EVENTS).await?.into_iter().map(|entry| {
        json!({
            "type": entry.kind,
            "ip_address": entry.ip_address,
            "user_agent": entry.user_agent,
            "created_at": time(entry.created_at),
        })
    });
    let mail = mail::log::of_user(tenant, &user, PAGE).await?.items.into_iter().map(|entry| {
        json!({ "kind": entry.kind, "recipient": entry.recipient, "created_at": time(entry.created_at) })
    });

    let texts = sms::of_user(tenant, &user, PAGE).await?.items.into_iter().map(|entry| {
        json!({ "kind": entry.kind, "recipient": entry.recipient, "created_at": time(entry.created_at) })
    });
    Ok(json!({
        "application": tenant.application.name,
        "downloaded_at": time(tenant.now()),
        "user": profile(&user),
        "second_factors": user.enrolled_factors().collect::<Vec<_>>(),
        "remaining_backup_codes": factors::status(tenant, &user).await?.remaining_backup_codes,
        "passkeys": Value::from_iter(passkeys),
        "identities": Value::from_iter(linked),
        "organizations": Value::from_iter(seats),
        "sessions": Value::from_iter(sessions),
        "remembered_devices": Value::from_iter(devices),
        "connected_apps": Value::from_iter(apps),
        "events": Value::from_iter(events),
        "mail": Value::from_iter(mail),
        "sms": Value::from_iter(texts),
    }))
}

fn profile(user: &User) -> Value {
    json!({
        "id": user.id,
        "email": user.email,
        "email_verified": user.email_verified,
        "phone_number": user.phone_number,
        "phone_verified": user.phone_verified,
        "username": user.username,
        "name": user.name,
        "given_name": user.given_name,
        "family_name": user.family_name,
        "locale": user.locale,
        "avatar_url": user.avatar_url,
        "metadata": serde_json::from_str::<Value>(&user.metadata).unwrap_or_default(),
        "app_metadata": serde_json::from_str::<Value>(&user.app_metadata).unwrap_or_default(),
        "roles": user.roles.to_vec(),
        "external_id": user.external_id,
        "has_password": user.has_password(),
        "last_login_at": user.last_login_at.map(Timestamp::to_rfc3339),
        "created_at": user.created_at.to_rfc3339(),
        "updated_at": user.updated_at.to_rfc3339(),
    })
}

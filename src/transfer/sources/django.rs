//! Django's table `auth_user`, and the output of `manage.py dumpdata`.

use std::collections::HashMap;

use data_encoding::{BASE32_NOPAD, HEXLOWER_PERMISSIVE};
use serde_json::{Map, Value};

use super::skip;
use crate::transfer::{
    Entry, Origin, SecondFactor, Totp,
    row::{Parsed, Row},
};

const MODEL: &str = "django_model";
const GROUP: &str = "auth.group";
/// Of django-otp.
const TOTP_DEVICE: &str = "otp_totp.totpdevice";
const MAX_GROUPS: usize = 10_000;

/// Their names, by primary key. A dump has them before the users.
pub type Groups = HashMap<String, String>;

/// Any object as a row. Of a dump's, the fields move up. One of a model that we do not read gets a
/// single field with the model's name, which is then accounted for like any unknown column.
pub fn flattened(mut object: Map<String, Value>) -> Row {
    let model = object.get("model").and_then(Value::as_str).map(str::to_owned);
    let (Some(model), Some(Value::Object(fields))) = (model, object.get_mut("fields")) else {
        return Row::of(object);
    };
    let fields = std::mem::take(fields);
    let is_user = fields.contains_key("password") && fields.contains_key("last_login");
    let tag = (MODEL.to_owned(), Value::from(if is_user { "user" } else { &model }));
    if !is_user && ![GROUP, TOTP_DEVICE].contains(&model.as_str()) {
        return Row::of([tag, (model, true.into())]);
    }
    let others =
        object.into_iter().filter(|(name, _)| !["model", "fields"].contains(&name.as_str()));
    Row::of([tag].into_iter().chain(others).chain(fields))
}

pub fn takes_as_no_user(row: &Row, groups: &mut Groups) -> bool {
    row.pass_over(MODEL);
    let model = row.peek(MODEL).and_then(Value::as_str);
    if model == Some(GROUP)
        && let (Ok(Some(key)), Ok(Some(name))) = (row.text("pk"), row.text("name"))
        && groups.len() < MAX_GROUPS
    {
        groups.insert(key, crate::json::shorten(&name));
    }
    model.is_some_and(|model| model != "user" && model != TOTP_DEVICE)
}

pub fn read(row: &Row, entry: &mut Entry, groups: &Groups) -> Parsed<()> {
    if row.peek(MODEL).is_some_and(|model| model == TOTP_DEVICE) {
        return read_device(row, entry);
    }
    for (flag, role) in [("is_superuser", "superuser"), ("is_staff", "staff")] {
        entry.record.roles.extend(row.is(flag)?.then(|| role.to_owned()));
    }
    if row.peek("groups").is_some_and(Value::is_array) {
        // A primary key; or with --natural-foreign, a list that holds the name.
        for group in row.list("groups")? {
            let named = group.get(0).unwrap_or(&group).as_str();
            match named.or(groups.get(&group.to_string()).map(String::as_str)) {
                Some(name) => entry.record.roles.push(name.to_owned()),
                None => entry.warn("a group was left out, since the file has only its number; dump with --natural-foreign"),
            }
        }
    }
    Ok(())
}

fn read_device(row: &Row, entry: &mut Entry) -> Parsed<()> {
    if !row.is("confirmed")? {
        return skip("it is a TOTP device that was never confirmed");
    }
    entry.origin = Origin::Supplement;
    match row.value("user").and_then(|user| user.get(0)?.as_str()) {
        Some(address) if address.contains('@') => entry.record.email = Some(address.to_owned()),
        Some(name) => entry.record.username = Some(name.to_owned()),
        None => entry.record.external_id = row.text("user")?,
    }
    let key = HEXLOWER_PERMISSIVE.decode(row.text("key")?.unwrap_or_default().as_bytes());
    let usual = Totp::usual(BASE32_NOPAD.encode(&key.unwrap_or_default()));
    entry.record.factors.push(SecondFactor::Totp(Totp {
        digits: row.number("digits")?.unwrap_or(usual.digits),
        period: row.number("step")?.unwrap_or(usual.period),
        last_step: row.number("last_t")?.filter(|step| *step >= 0),
        ..usual
    }));
    row.pass_over("pk|name|t0|tolerance|drift|throttling_failure_timestamp|throttling_failure_count|created_at|last_used_at");
    Ok(())
}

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
const USER: &str = "user";
const GROUP: &str = "auth.group";
const TOTP_DEVICE: &str = "otp_totp.totpdevice";
const ALLAUTH_FACTOR: &str = "mfa.authenticator";
/// How the models of django-otp, django-two-factor-auth and allauth begin.
const OF_FACTORS: [&str; 4] = ["otp_", "two_factor", "phonenumber.", "mfa."];
const BACKUP_CODES: &str = "otp_static.";
/// `email` is where such a device sends its codes, and no name of the user.
const OF_A_DEVICE: &str = "pk|name|t0|tolerance|drift|throttling_failure_timestamp|throttling_failure_count|created_at|last_used_at|\
    key|digits|counter|token|valid_until|last_generated_timestamp|email|number|method|data";
const MAX_GROUPS: usize = 10_000;

/// What a dump has said before the row in hand.
#[derive(Default)]
pub struct Dump {
    /// Their names, by primary key.
    groups: HashMap<String, String>,
    /// Its user model has no username, so a natural key is an address.
    is_keyed_by_email: bool,
}

fn is_of_a_factor(model: &str) -> bool {
    OF_FACTORS.iter().any(|start| model.starts_with(start)) && !model.starts_with(BACKUP_CODES)
}

/// Any object as a row. Of a dump's, the fields move up. One of a model that we do not read gets a
/// single field with the model's name, which is then accounted for like any unknown column.
pub fn flattened(mut object: Map<String, Value>) -> Row {
    let model = object.get("model").and_then(Value::as_str).map(str::to_owned);
    let (Some(model), Some(Value::Object(fields))) = (model, object.get_mut("fields")) else {
        return Row::of(object);
    };
    let fields = std::mem::take(fields);
    let tag = |model: &str| (MODEL.to_owned(), Value::from(model));
    let kind = match model.as_str() {
        _ if fields.contains_key("password") && fields.contains_key("last_login") => USER,
        model if model == GROUP || (is_of_a_factor(model) && fields.contains_key("user")) => model,
        model => {
            let name = if model.starts_with(BACKUP_CODES) { "backup codes" } else { model };
            return Row::of([tag("other"), (name.to_owned(), true.into())]);
        }
    };
    let others =
        object.into_iter().filter(|(name, _)| !["model", "fields"].contains(&name.as_str()));
    Row::of([tag(kind)].into_iter().chain(others).chain(fields))
}

pub fn takes_as_no_user(row: &Row, dump: &mut Dump) -> bool {
    row.pass_over(MODEL);
    let model = row.peek(MODEL).and_then(Value::as_str);
    if model == Some(GROUP)
        && let (Ok(Some(key)), Ok(Some(name))) = (row.text("pk"), row.text("name"))
        && dump.groups.len() < MAX_GROUPS
    {
        dump.groups.insert(key, crate::json::shorten(&name));
    }
    model.is_some_and(|model| model != USER && !is_of_a_factor(model))
}

pub fn read(row: &Row, entry: &mut Entry, dump: &mut Dump) -> Parsed<()> {
    if let Some(model) = row.peek(MODEL).and_then(Value::as_str).filter(|model| *model != USER) {
        return read_factor(row, entry, model, dump);
    }
    dump.is_keyed_by_email = !row.has_column("username");
    for (flag, role) in [("is_superuser", "superuser"), ("is_staff", "staff")] {
        entry.record.roles.extend(row.is(flag)?.then(|| role.to_owned()));
    }
    if row.peek("groups").is_some_and(Value::is_array) {
        // A primary key; or with --natural-foreign, a list that holds the name.
        for group in row.list("groups")? {
            let named = group.get(0).unwrap_or(&group).as_str();
            match named.or(dump.groups.get(&group.to_string()).map(String::as_str)) {
                Some(name) => entry.record.roles.push(name.to_owned()),
                None => entry.warn(
                    "a group was left out, since the file has only its number; dump auth.group too",
                ),
            }
        }
    }
    Ok(())
}

fn read_factor(row: &Row, entry: &mut Entry, model: &str, dump: &Dump) -> Parsed<()> {
    entry.origin = Origin::Supplement;
    match row.value("user").and_then(|user| user.get(0)?.as_str()) {
        Some(address) if dump.is_keyed_by_email => entry.record.email = Some(address.to_owned()),
        Some(name) => entry.record.username = Some(name.to_owned()),
        None => entry.record.external_id = row.text("user")?,
    }
    if row.flag("confirmed")? == Some(false) {
        return skip("it is a device that was never confirmed");
    }
    match (model, row.text("type")?.as_deref()) {
        (TOTP_DEVICE, _) => entry.record.factors.push(SecondFactor::Totp(totp_of_device(row)?)),
        (ALLAUTH_FACTOR, Some("recovery_codes")) => {
            return skip("backup codes are not carried over");
        }
        (ALLAUTH_FACTOR, Some("totp")) => {
            entry.add_totp(Some(row.view("data").text("secret")?.unwrap_or_default()))
        }
        _ => entry.lose(&format!("Django's {} is not supported", crate::json::shorten(model))),
    }
    row.pass_over(OF_A_DEVICE);
    Ok(())
}

fn totp_of_device(row: &Row) -> Parsed<Totp> {
    let key = HEXLOWER_PERMISSIVE.decode(row.text("key")?.unwrap_or_default().as_bytes());
    let usual = Totp::usual(BASE32_NOPAD.encode(&key.unwrap_or_default()));
    Ok(Totp {
        digits: row.number("digits")?.unwrap_or(usual.digits),
        period: row.number("step")?.unwrap_or(usual.period),
        last_step: row.number("last_t")?.filter(|step| *step >= 0),
        ..usual
    })
}

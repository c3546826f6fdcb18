//! Showing new backup codes, and replacing them.

use askama::Template;
use base64::{Engine, prelude::BASE64_STANDARD};
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use crate::{
    auth::{
        assurance::may,
        factors::{
            Authority,
            backup_code::{self, CodeStyle},
        },
        instance::site::Carried,
    },
    crypto::Secret,
    hosted::{Page, Shown, link::Link, visit::Visit},
};

pub const STYLE: CodeStyle = CodeStyle::Plain;

#[derive(Serialize, Deserialize)]
struct Fresh {
    codes: Vec<String>,
    /// Where the visitor goes from here.
    after: String,
}

impl Carried for Fresh {
    const PURPOSE: &'static str = "backup codes page";
    /// As long as the session could make new ones anyway.
    const LIFETIME: TimeDelta = TimeDelta::minutes(10);
}

/// By a redirect, so that a reload neither loses the codes nor makes others.
pub fn hand_over(visit: &mut Visit, codes: &[Secret], after: &Link) -> Shown {
    let codes = codes.iter().map(|code| code.expose().to_owned()).collect();
    Ok(visit.hand_on(Page::BackupCodes, &Fresh { codes, after: after.to_string() })?.follow())
}

#[derive(Template)]
#[template(path = "hosted/templates/backup_codes.html")]
struct Codes<'a> {
    v: &'a Visit,
    fresh: &'a Fresh,
    /// A `data:` URL, which needs no script.
    file: String,
}

#[derive(Template)]
#[template(path = "hosted/templates/replace_codes.html")]
struct Replace<'a> {
    v: &'a Visit,
}

pub async fn page(visit: &mut Visit) -> Shown {
    let user = visit.permit::<may::Read>()?.into_user();
    if let Some(fresh) = visit.handed::<Fresh>() {
        let heading = format!("{}: {}", visit.voice.app, visit.t("codes-name"));
        let text = format!("{heading}\n{}\n\n{}\n", user.account_name(), fresh.codes.join("\n"));
        let file = format!("data:text/plain;charset=utf-8;base64,{}", BASE64_STANDARD.encode(text));
        return visit.show(&Codes { v: visit, fresh: &fresh, file });
    }
    if visit.fields.filled("flow").is_some() || !user.has_factor() {
        return Ok(visit.link(Page::Security).follow());
    }

    let authority = Authority::of_user(&visit.tenant, visit.caller()?, None)?;
    if !visit.fields.is_posted {
        return visit.show(&Replace { v: visit });
    }
    let codes = backup_code::regenerate(&visit.tenant, authority, STYLE).await?;
    let after = visit.link(Page::Security);
    hand_over(visit, &codes, &after)
}

//! The look of an application's pages and mail, beside the real sign-in page as it would be.

use std::io::{Read, Seek};

use askama::Template;
use serde_json::Map;

use super::{
    form::{Form, unknown_action},
    shell::Shell,
    visit::{AppVisit, Shown},
};
use crate::{
    auth::{
        self, Error, Tenant,
        applications::{
            changes,
            logo::{self, Logo},
        },
        instance::brand::Color,
    },
    hosted,
    http::Upload,
};

#[derive(Template)]
#[template(path = "branding.html")]
struct Branding<'a> {
    shell: &'a Shell,
    tenant: &'a Tenant,
}

pub async fn page(AppVisit { mut shell, tenant, upload, .. }: AppVisit) -> Shown {
    match shell.form.action() {
        None => shell.form.prefill("brand_color", &tenant.settings().color().to_string()),
        Some("save") => match save(&shell.form, &tenant, upload).await {
            Ok(()) => return Ok(shell.done("saved")),
            Err(error) => shell.form.reject(error)?,
        },
        Some("remove_logo") => {
            logo::remove(&tenant).await?;
            return Ok(shell.done("removed"));
        }
        Some(_) => return Err(unknown_action()),
    }
    shell.show(&Branding { shell: &shell, tenant: &tenant })
}

/// The file is checked first, so that a refusal of either changes nothing.
async fn save(form: &Form, tenant: &Tenant, sent: Option<Upload>) -> auth::Result<()> {
    let mut upload = Vec::new();
    if let Some(mut file) = sent.map(Upload::only_file).transpose()?.flatten() {
        file.rewind().map_err(Error::internal)?;
        let one_too_many = logo::MAX_UPLOAD_BYTES as u64 + 1;
        file.take(one_too_many).read_to_end(&mut upload).map_err(Error::internal)?;
    }
    let picture = if upload.is_empty() { None } else { Some(Logo::from_upload(upload).await?) };

    let mut changed = Map::new();
    if form.has_changed("brand_color") {
        changed.insert("brand_color".to_owned(), form.filled("brand_color").into());
    }
    // Its button is of this form, so that it does not throw away a colour or logo that was chosen.
    if let Some(state) = form.filled("pages") {
        changed.insert("hosted_pages_enabled".to_owned(), (state == "on").into());
    }
    changes::update(tenant, None, changed).await?;
    if let Some(picture) = picture {
        logo::set(tenant, picture).await?;
    }
    Ok(())
}

pub async fn preview(AppVisit { shell, tenant, .. }: AppVisit) -> Shown {
    let color = Color::parse(shell.form.get("color")).unwrap_or(tenant.settings().color());
    hosted::preview(tenant, color, shell.form.has("scheme", "dark"))
}

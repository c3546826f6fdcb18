//! Editing the wording of an application's mail.

use askama::Template;
use poem::Response;

use super::{
    form::{Form, unknown_action},
    shell::Shell,
    visit::{AppVisit, Shown},
};
use crate::{
    auth::{
        self, Error, Tenant,
        events::mail::{
            self, Parts,
            templates::{self, Kind, Slot},
        },
    },
    http,
    language::Language,
};

/// The markup is a tenant's. It gets an origin of its own, and no script, form or way out of its frame.
const PREVIEW_POLICY: &str = "sandbox; default-src 'none'; style-src 'unsafe-inline'; \
    img-src 'self' https: data:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

fn title(kind: Kind) -> &'static str {
    match kind {
        Kind::MagicLink => "Sign-in link",
        Kind::PasswordReset => "Password reset",
        Kind::EmailVerification => "Address verification",
        Kind::EmailChange => "Change of address",
        Kind::SignInCode => "Sign-in code",
        Kind::SignUpCode => "Sign-up code",
        Kind::Code => "Second-factor code",
        Kind::UserInvitation => "Invitation to the application",
        Kind::OrganizationInvitation => "Invitation to an organization",
        Kind::NewDevice => "Sign-in from a new device",
    }
}

fn languages() -> Vec<(&'static str, &'static str)> {
    [("", "Every language")].into_iter().chain(Language::CHOICES).collect()
}

impl Slot {
    fn query(self) -> String {
        format!("?type={}&locale={}", self.kind.name(), self.locale())
    }

    fn language_name(self) -> &'static str {
        let own = Language::CHOICES.into_iter().find(|(tag, _)| *tag == self.locale());
        own.map_or("every language", |(_, name)| name)
    }

    fn title(self) -> String {
        format!("{}, for {}", title(self.kind), self.language_name())
    }
}

#[derive(Template)]
#[template(path = "mail_templates.html")]
struct Editor<'a> {
    shell: &'a Shell,
    slot: Slot,
    is_default: bool,
    changed: Vec<Slot>,
    variables: Vec<&'static str>,
    kinds: Vec<(&'static str, &'static str)>,
    languages: Vec<(&'static str, &'static str)>,
}

fn slot(form: &Form) -> auth::Result<Slot> {
    Slot::new(
        Kind::named(form.get("type")).unwrap_or(Kind::PasswordReset),
        Some(form.get("locale")),
    )
}

/// Browsers send each line break as two characters.
fn draft(form: &Form) -> Parts {
    let [subject, html, text] =
        ["subject", "html", "text"].map(|name| form.get(name).replace("\r\n", "\n"));
    Parts { subject, html, text }
}

/// `None` after a test, which must not throw the draft away.
async fn act(form: &Form, tenant: &Tenant, slot: Slot) -> auth::Result<Option<&'static str>> {
    match form.get("action") {
        "save" => {
            templates::set(tenant, slot, draft(form)).await?;
            Ok(Some("saved"))
        }
        "restore" => {
            templates::remove(tenant, slot).await?;
            Ok(Some("restored"))
        }
        "test" => {
            let filled = templates::preview(tenant, slot, &draft(form))?;
            mail::send_as_test(tenant, form.get("recipient"), filled).await?;
            Ok(None)
        }
        _ => Err(unknown_action()),
    }
}

pub async fn page(AppVisit { mut shell, tenant, .. }: AppVisit) -> Shown {
    let slot = slot(&shell.form)?;
    if shell.form.is_posted {
        match act(&shell.form, &tenant, slot).await {
            Ok(Some(done)) => {
                return Ok(http::redirect(&format!("{}{}&done={done}", shell.path, slot.query())));
            }
            Ok(None) => shell.form.add("done", "mailed"),
            Err(error) => shell.form.reject(error)?,
        }
    }
    let templates::Template { source, is_default, .. } = templates::get(&tenant, slot).await?;
    if !shell.form.is_posted {
        shell.form.add("subject", source.subject);
        shell.form.add("html", source.html);
        shell.form.add("text", source.text);
    }
    shell.form.add("recipient", shell.operator.clone());
    shell.form.add("type", slot.kind.name());
    shell.show(&Editor {
        shell: &shell,
        slot,
        is_default,
        changed: templates::slots(&tenant).await?,
        variables: slot.variables(&tenant),
        kinds: Kind::ALL.map(|kind| (kind.name(), title(kind))).to_vec(),
        languages: languages(),
    })
}

#[derive(Template)]
#[template(path = "mail_preview.html")]
struct Preview<'a> {
    filled: Option<Parts>,
    problem: Option<&'a str>,
}

/// For the editor's frame: the draft that is posted, or else what is in force.
pub async fn preview(AppVisit { mut shell, tenant, .. }: AppVisit) -> Shown {
    let slot = slot(&shell.form)?;
    let source = match shell.form.is_posted {
        true => draft(&shell.form),
        false => templates::get(&tenant, slot).await?.source,
    };
    let filled = match templates::preview(&tenant, slot, &source) {
        Ok(filled) => Some(filled),
        Err(error) => {
            shell.form.reject(error)?;
            None
        }
    };
    let page =
        Preview { filled, problem: shell.form.problem() }.render().map_err(Error::internal)?;
    Ok(Response::builder()
        .content_type("text/html; charset=utf-8")
        .header("content-security-policy", PREVIEW_POLICY)
        .header("referrer-policy", "no-referrer")
        .body(page))
}

//! An application's own wording of its mail, for one language or for all.

mod kinds;
mod render;

pub use kinds::Kind;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect, Select};
use serde_json::json;

use self::render::{Markup, Values};
use super::{
    parts::{Parts, Reader},
    wording::Letter,
};
use crate::{
    auth::{
        Error, Result, Tenant,
        events::audit::Event,
        instance::{tenant::Tx, text::one_line},
    },
    language::{Language, Voice},
    store::{
        self,
        entities::mail_template::{Column, Entity, Model},
    },
};

const MAX_SUBJECT_LENGTH: usize = 500;
const EVERY_LANGUAGE: &str = "";

/// Which template is meant. Without a language, it serves all that have none of their own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Slot {
    pub kind: Kind,
    pub language: Option<Language>,
}

pub struct Template {
    pub slot: Slot,
    pub source: Parts,
    /// Nothing is stored in this slot, and `source` is what stands in for it.
    pub is_default: bool,
}

impl Slot {
    pub fn new(kind: Kind, locale: Option<&str>) -> Result<Self> {
        let unknown = || {
            let tags = Language::ALL.map(Language::tag).join(", ");
            Error::invalid("locale", format!("must be one of {tags}"))
        };
        let locale = locale.filter(|tag| !tag.trim().is_empty());
        Ok(Self {
            kind,
            language: locale.map(|tag| Language::of(tag).ok_or_else(unknown)).transpose()?,
        })
    }

    fn of(kind: &str, locale: &str) -> Option<Self> {
        Some(Self { kind: Kind::named(kind)?, language: Language::of(locale) })
    }

    pub fn locale(self) -> &'static str {
        self.language.map_or(EVERY_LANGUAGE, Language::tag)
    }

    fn voice(self, tenant: &Tenant) -> Voice {
        let usual = tenant.voice(None);
        Voice { language: self.language.unwrap_or(usual.language), ..usual }
    }

    /// Its own row, or else the one for every language.
    fn serving(self) -> Select<Entity> {
        Entity::find()
            .filter(Column::Kind.eq(self.kind.name()))
            .filter(Column::Locale.is_in([self.locale(), EVERY_LANGUAGE]))
            .order_by_desc(Column::Locale)
    }

    fn details(self) -> serde_json::Value {
        json!({ "template": self.kind.name(), "locale": self.language.map(Language::tag) })
    }

    /// With made-up values.
    fn sample(self, tenant: &Tenant, code: &str) -> Letter {
        self.kind.letter(&self.voice(tenant), |variable| match variable {
            "link" => format!("{}/example?token=Example{code}", tenant.base_url()),
            "code" => code.to_owned(),
            "device" => "Firefox on Linux".to_owned(),
            "ip_address" => "203.0.113.7".to_owned(),
            _ => "Example Organization".to_owned(),
        })
    }

    /// The names that its template can use.
    pub fn variables(self, tenant: &Tenant) -> Vec<&'static str> {
        values(tenant, &self.sample(tenant, ""), &Reader::default()).into_keys().collect()
    }

    /// Our own wording, as a template to start from.
    fn default_source(self, tenant: &Tenant) -> Result<Parts> {
        let tag = |variable: &str| format!("{{{{ {variable} }}}}");
        let voice = &Voice { app: tag("application.name"), ..self.voice(tenant) };
        let named = Reader { name: Some(tag("user.name")), ..Reader::default() }.greeting(voice);
        let unnamed = Reader::default().greeting(voice);
        let greeting = format!("{{% if user.name %}}{named}{{% else %}}{unnamed}{{% endif %}}");
        let logo_url = tenant.logo_url().map(|_| tag("application.logo_url"));
        Parts::built_in(tenant, voice, &self.kind.letter(voice, tag), &greeting, logo_url)
    }
}

impl From<Model> for Parts {
    fn from(Model { subject, html, text, .. }: Model) -> Self {
        Self { subject, html, text }
    }
}

/// The link or the code, with its variable's name.
fn essential(letter: &Letter) -> Option<(&'static str, &str)> {
    let link = letter.link.as_ref().map(|(_, link)| ("link", link.expose()));
    link.or(letter.code.as_ref().map(|code| ("code", code.expose())))
}

fn values(tenant: &Tenant, letter: &Letter, reader: &Reader) -> Values {
    let mut values = Values::from([
        ("application.name", Some(one_line(&tenant.application.name))),
        ("application.logo_url", tenant.logo_url()),
        ("application.color", Some(tenant.settings().color().to_string())),
        ("user.email", Some(reader.email.clone())),
        ("user.name", reader.name.clone()),
        ("user.given_name", reader.given_name.clone()),
        ("user.family_name", reader.family_name.clone()),
    ]);
    values.extend(essential(letter).map(|(name, value)| (name, Some(value.to_owned()))));
    values.extend(letter.facts.iter().map(|(name, value)| (*name, Some(value.clone()))));
    values
}

fn fill(tenant: &Tenant, source: &Parts, letter: &Letter, reader: &Reader) -> Result<Parts> {
    let values = values(tenant, letter, reader);
    let part = |field, source: &str, markup, needed: Option<(&str, &str)>| {
        if source.contains('\0') {
            return Err(Error::invalid(field, "must not contain the NUL character"));
        }
        let filled = render::render(source, markup, &values)
            .map_err(|problem| Error::invalid(field, problem))?;
        match needed {
            Some((name, value)) if !render::holds(&filled, markup, value) => {
                Err(Error::invalid(field, format!("must show {{{{ {name} }}}} to every reader")))
            }
            _ if filled.trim().is_empty() => Err(Error::invalid(field, "must not be empty")),
            _ => Ok(filled),
        }
    };
    let subject = one_line(&part("subject", &source.subject, Markup::None, None)?);
    if subject.chars().count() > MAX_SUBJECT_LENGTH {
        return Err(Error::invalid(
            "subject",
            format!("can have at most {MAX_SUBJECT_LENGTH} characters"),
        ));
    }
    Ok(Parts {
        subject,
        html: part("html", &source.html, Markup::Html, essential(letter))?,
        text: part("text", &source.text, Markup::None, essential(letter))?,
    })
}

/// `None` without a template, and if it fails for this reader: the mail must still go out.
pub(super) async fn apply(
    tx: &Tx<'_>,
    language: Language,
    letter: &Letter,
    reader: &Reader,
) -> Result<Option<Parts>> {
    let Some(kind) = Kind::named(letter.kind) else { return Ok(None) };
    let Some(row) = tx.one(Slot { kind, language: Some(language) }.serving()).await? else {
        return Ok(None);
    };
    let filled = fill(tx.tenant, &row.into(), letter, reader);
    if let Err(cause) = &filled {
        let application = tx.application_id();
        tracing::warn!(%application, template = kind.name(), %cause, "a mail template failed; sending the default");
    }
    Ok(filled.ok())
}

/// With made-up values. It refuses whatever [`set`] would.
pub fn preview(tenant: &Tenant, slot: Slot, source: &Parts) -> Result<Parts> {
    let unnamed = Reader::new("user@example.com", None);
    // With another link or code, since what a preview showed may have been pasted in.
    fill(tenant, source, &slot.sample(tenant, "705164"), &unnamed)?;
    let letter = slot.sample(tenant, "482913");
    let [name, given_name, family_name] =
        ["Example User", "Example", "User"].map(|text| Some(text.to_owned()));
    fill(tenant, source, &letter, &Reader { name, given_name, family_name, ..unnamed })
}

pub async fn get(tenant: &Tenant, slot: Slot) -> Result<Template> {
    Ok(match tenant.read().one(slot.serving()).await? {
        Some(row) => Template { slot, is_default: row.locale != slot.locale(), source: row.into() },
        None => Template { slot, is_default: true, source: slot.default_source(tenant)? },
    })
}

/// The slots that have a template.
pub async fn slots(tenant: &Tenant) -> Result<Vec<Slot>> {
    let names = Entity::find().select_only().column(Column::Kind).column(Column::Locale);
    let names: Vec<(String, String)> =
        tenant.read().pairs(names.order_by_asc(Column::Locale)).await?;
    Ok(names.iter().filter_map(|(kind, locale)| Slot::of(kind, locale)).collect())
}

pub(in crate::auth) async fn stored(rows: &store::Reader<'_>) -> Result<Vec<(Slot, Parts)>> {
    let all =
        rows.all(Entity::find().order_by_asc(Column::Kind).order_by_asc(Column::Locale)).await?;
    Ok(all
        .into_iter()
        .filter_map(|row| Some((Slot::of(&row.kind, &row.locale)?, row.into())))
        .collect())
}

pub async fn set(tenant: &Tenant, slot: Slot, source: Parts) -> Result<Template> {
    preview(tenant, slot, &source)?;
    let Parts { subject, html, text } = source.clone();
    let tx = tenant.begin().await?;
    let row = Model {
        application_id: tx.application_id(),
        kind: slot.kind.name().to_owned(),
        locale: slot.locale().to_owned(),
        subject,
        html,
        text,
        updated_at: tx.now,
    };
    tx.put(row).await?;
    tx.record(Event::MailTemplateSet, None, slot.details()).await?;
    tx.commit().await?;
    Ok(Template { slot, source, is_default: false })
}

/// Returns what then stands in for it. Doing so twice is no error.
pub async fn remove(tenant: &Tenant, slot: Slot) -> Result<Template> {
    let tx = tenant.begin().await?;
    let own = Entity::delete_many()
        .filter(Column::Kind.eq(slot.kind.name()))
        .filter(Column::Locale.eq(slot.locale()));
    if tx.delete(own).await? > 0 {
        tx.record(Event::MailTemplateRemoved, None, slot.details()).await?;
    }
    tx.commit().await?;
    get(tenant, slot).await
}

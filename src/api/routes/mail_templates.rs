use poem_openapi::{
    Object, OpenApi,
    param::{Path, Query},
};
use serde::Deserialize;

use super::{Tag, mail::MailEntry};
use crate::{
    api::{
        body::Body,
        credentials::{Admin, Viewer},
        reply::{Answer, List, Listing, Reply},
    },
    auth::{
        Error, Tenant,
        events::mail::{
            self, Parts,
            templates::{self, Kind, Slot, Template},
        },
    },
    language::Language,
    store::Page,
};

/// The wording of one mail, in one language or in all.
#[derive(Object)]
struct MailTemplate {
    r#type: Kind,
    /// Null for the one that serves every language without its own.
    #[oai(nullable)]
    locale: Option<String>,
    /// The subject.
    subject: String,
    /// The HTML part, in which values are escaped.
    html: String,
    /// The plain part.
    text: String,
    /// True if nothing is stored for this type and locale, and this is what stands in.
    is_default: bool,
    /// The names that it can use, as in `{{ user.name }}`.
    variables: Vec<String>,
}

impl MailTemplate {
    fn of(tenant: &Tenant, Template { slot, source, is_default }: Template) -> Self {
        let Parts { subject, html, text } = source;
        let locale = slot.language.map(Language::tag).map(str::to_owned);
        let variables = slot.variables(tenant).into_iter().map(str::to_owned).collect();
        Self { r#type: slot.kind, locale, subject, html, text, is_default, variables }
    }
}

/// A template. `html` and `text` must both show the mail's `link` or `code`.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct SetMailTemplateRequest {
    /// The subject.
    subject: String,
    /// The HTML part, of at most 100,000 bytes.
    html: String,
    /// The plain part, of at most 100,000 bytes.
    text: String,
    /// `en`, `de`, `fr`, `es`, `pt`, `ja` or `zh`. Without it, the template serves every language that has none of its own.
    locale: Option<String>,
}

/// A draft. A part that is left out is the one in force.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct PreviewMailTemplateRequest {
    /// The subject.
    subject: Option<String>,
    /// The HTML part.
    html: Option<String>,
    /// The plain part.
    text: Option<String>,
    /// The language.
    locale: Option<String>,
}

/// A draft, and where it goes. A part that is left out is the one in force.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct TestMailTemplateRequest {
    /// An email address.
    recipient: String,
    /// The subject.
    subject: Option<String>,
    /// The HTML part.
    html: Option<String>,
    /// The plain part.
    text: Option<String>,
    /// The language.
    locale: Option<String>,
}

/// A mail with made-up values.
#[derive(Object)]
struct MailPreview {
    /// The subject.
    subject: String,
    /// The HTML part. It is an admin's own markup, so show it only in a sandbox.
    html: String,
    /// The plain part.
    text: String,
}

impl PreviewMailTemplateRequest {
    async fn filled(self, tenant: &Tenant, kind: Kind) -> Result<Parts, Error> {
        let slot = Slot::new(kind, self.locale.as_deref())?;
        let in_force = templates::get(tenant, slot).await?.source;
        let draft = Parts {
            subject: self.subject.unwrap_or(in_force.subject),
            html: self.html.unwrap_or(in_force.html),
            text: self.text.unwrap_or(in_force.text),
        };
        templates::preview(tenant, slot, &draft)
    }
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1", tag = "Tag::MailTemplates")]
impl Routes {
    /// List mail templates
    ///
    /// For each type: the one for every language, and then any for a single one.
    #[oai(path = "/mail-templates", method = "get", operation_id = "listMailTemplates")]
    async fn list(&self, auth: Viewer) -> Listing<MailTemplate> {
        let stored = templates::slots(&auth.0).await?;
        let mut listed = Vec::new();
        for kind in Kind::ALL {
            let own =
                stored.iter().copied().filter(|slot| slot.kind == kind && slot.language.is_some());
            for slot in [Slot { kind, language: None }].into_iter().chain(own) {
                listed.push(MailTemplate::of(&auth.0, templates::get(&auth.0, slot).await?));
            }
        }
        Ok(List(Page::whole(listed)))
    }

    /// Read a mail template
    ///
    /// Where none is stored, it gives what stands in, as a template to start from.
    #[oai(
        path = "/mail-templates/:template_type",
        method = "get",
        operation_id = "getMailTemplate"
    )]
    async fn read(
        &self,
        auth: Viewer,
        template_type: Path<Kind>,
        locale: Query<Option<String>>,
    ) -> Answer<MailTemplate> {
        let slot = Slot::new(template_type.0, locale.as_deref())?;
        Ok(Reply::new(MailTemplate::of(&auth.0, templates::get(&auth.0, slot).await?)))
    }

    /// Set a mail template
    ///
    /// It can have `{{ values }}`, `{% if %}` and a few filters, but no loop. One that does not parse, names an unknown value,
    /// lacks its link or code, or gives too much is refused.
    ///
    /// Errors: forbidden
    #[oai(
        path = "/mail-templates/:template_type",
        method = "put",
        operation_id = "setMailTemplate"
    )]
    async fn set(
        &self,
        auth: Admin,
        template_type: Path<Kind>,
        body: Body<SetMailTemplateRequest>,
    ) -> Answer<MailTemplate> {
        let SetMailTemplateRequest { subject, html, text, locale } = body.0;
        let slot = Slot::new(template_type.0, locale.as_deref())?;
        let stored = templates::set(&auth.0, slot, Parts { subject, html, text }).await?;
        Ok(Reply::new(MailTemplate::of(&auth.0, stored)))
    }

    /// Go back to the default mail
    ///
    /// Removes the template of that `locale`, or the one for every language, and returns what then stands in.
    ///
    /// Errors: forbidden
    #[oai(
        path = "/mail-templates/:template_type",
        method = "delete",
        operation_id = "deleteMailTemplate"
    )]
    async fn delete(
        &self,
        auth: Admin,
        template_type: Path<Kind>,
        locale: Query<Option<String>>,
    ) -> Answer<MailTemplate> {
        let slot = Slot::new(template_type.0, locale.as_deref())?;
        Ok(Reply::new(MailTemplate::of(&auth.0, templates::remove(&auth.0, slot).await?)))
    }

    /// Preview a mail template
    ///
    /// Stores and sends nothing, and refuses what saving would.
    ///
    /// Errors: forbidden
    #[oai(
        path = "/mail-templates/:template_type/preview",
        method = "post",
        operation_id = "previewMailTemplate"
    )]
    async fn preview(
        &self,
        auth: Admin,
        template_type: Path<Kind>,
        body: Body<PreviewMailTemplateRequest>,
    ) -> Answer<MailPreview> {
        let Parts { subject, html, text } = body.0.filled(&auth.0, template_type.0).await?;
        Ok(Reply::new(MailPreview { subject, html, text }))
    }

    /// Mail the preview of a template
    ///
    /// Its link or code opens nothing. It is tried once; read its entry for the outcome.
    ///
    /// Errors: forbidden, rate_limit_exceeded
    #[oai(
        path = "/mail-templates/:template_type/test",
        method = "post",
        operation_id = "testMailTemplate"
    )]
    async fn test(
        &self,
        auth: Admin,
        template_type: Path<Kind>,
        body: Body<TestMailTemplateRequest>,
    ) -> Answer<MailEntry> {
        let TestMailTemplateRequest { recipient, subject, html, text, locale } = body.0;
        let draft = PreviewMailTemplateRequest { subject, html, text, locale };
        let filled = draft.filled(&auth.0, template_type.0).await?;
        Ok(Reply::new(mail::send_as_test(&auth.0, &recipient, filled).await?))
    }
}

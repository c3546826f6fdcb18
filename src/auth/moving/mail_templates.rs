//! Mail templates as lines of an export.

use crate::{
    auth::{
        Error, Result, Tenant,
        events::mail::{
            Parts,
            templates::{self, Kind, Slot},
        },
    },
    language::Language,
    store::Reader,
    transfer::{MailTemplateRecord, OtherLine},
};

pub(super) async fn lines(rows: &Reader<'_>) -> Result<Vec<OtherLine>> {
    let line = |(slot, Parts { subject, html, text }): (Slot, Parts)| {
        let kind = slot.kind.name().to_owned();
        let locale = slot.language.map(Language::tag).map(str::to_owned);
        OtherLine::MailTemplate(MailTemplateRecord { kind, locale, subject, html, text })
    };
    Ok(templates::stored(rows).await?.into_iter().map(line).collect())
}

/// False if the application has one there, and so keeps its own.
pub(super) async fn adopt(
    tenant: &Tenant,
    record: MailTemplateRecord,
    is_dry_run: bool,
) -> Result<bool> {
    let MailTemplateRecord { kind, locale, subject, html, text } = record;
    let kind = Kind::named(&kind).ok_or_else(|| Error::invalid("type", "is not a type of mail"))?;
    let (slot, source) = (Slot::new(kind, locale.as_deref())?, Parts { subject, html, text });
    templates::preview(tenant, slot, &source)?;
    let is_new = templates::get(tenant, slot).await?.is_default;
    if is_new && !is_dry_run {
        templates::set(tenant, slot, source).await?;
    }
    Ok(is_new)
}

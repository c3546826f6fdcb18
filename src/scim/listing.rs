//! Lists and searches, of users, of groups, or of both.

use poem::Response;
use serde_json::Value;
use uuid::Uuid;

use super::{
    call::Call,
    document::Document,
    filter::Filter,
    groups,
    reply::{self, Failure, Outcome},
    schema::{GROUP, Resource, USER},
    users,
};
use crate::auth::organizations::scim::{Narrowing, Stretch};

pub const MAX_COUNT: u64 = 200;
const USUAL_COUNT: u64 = 100;
/// Read at once for a filter that no index answers.
const BATCH: u64 = 500;

#[derive(Clone, Copy)]
pub enum Collection {
    Users,
    Groups,
}

impl Collection {
    /// With its unique name, and the attribute that takes a read of its own.
    fn facts(self) -> (&'static Resource, &'static str, &'static str) {
        match self {
            Self::Users => (&USER, "userName", "groups"),
            Self::Groups => (&GROUP, "displayName", "members"),
        }
    }

    async fn read(
        self,
        call: &Call,
        narrowing: &Narrowing,
        part: Stretch,
        with_relations: bool,
    ) -> Outcome<Vec<(Uuid, Document)>> {
        let provisioner = &call.provisioner;
        match self {
            Self::Users => {
                users::documents(
                    call,
                    provisioner.list_people(narrowing, part).await?,
                    with_relations,
                )
                .await
            }
            Self::Groups => {
                groups::documents(
                    call,
                    provisioner.list_groups(narrowing, part).await?,
                    with_relations,
                )
                .await
            }
        }
    }

    /// Those in `part`, and how many there are in all.
    async fn search(
        self,
        call: &Call,
        filter: Option<Filter>,
        part: Stretch,
    ) -> Outcome<(Vec<Value>, u64)> {
        let (resource, key, relations) = self.facts();
        let projection = call.projection(resource);
        let is_shown = projection.shows(relations);
        let Some(filter) = filter else {
            let total = match self {
                Self::Users => call.provisioner.count_people().await?,
                Self::Groups => call.provisioner.count_groups().await?,
            };
            let found = self.read(call, &Narrowing::All, part, is_shown).await?;
            return Ok((found.into_iter().map(|(_, one)| projection.apply(one)).collect(), total));
        };

        let (narrowing, with_relations) =
            (filter.narrowing(key), is_shown || filter.mentions(relations));
        let mut batch = Stretch { after: None, skip: 0, count: BATCH };
        let (mut page, mut total) = (Vec::new(), 0);
        loop {
            let read = self.read(call, &narrowing, batch, with_relations).await?;
            let is_last = (read.len() as u64) < BATCH;
            for (id, document) in read {
                batch.after = Some(id);
                let mut document = Value::from(document);
                if filter.passes(&document) {
                    if (part.skip..part.skip + part.count).contains(&total) {
                        page.extend(
                            document
                                .as_object_mut()
                                .map(|own| projection.apply(std::mem::take(own))),
                        );
                    }
                    total += 1;
                }
            }
            if is_last {
                return Ok((page, total));
            }
        }
    }
}

/// One out of range counts as the nearest that is in it.
fn number(call: &Call, name: &str, usual: u64, least: u64, most: u64) -> Outcome<u64> {
    let Some(sent) = call.parameter(name) else { return Ok(usual) };
    let whole = sent.as_i64().or_else(|| sent.as_str()?.trim().parse().ok());
    let whole = whole
        .ok_or_else(|| Failure::bad("invalidValue", format!("{name} must be a whole number")))?;
    Ok(u64::try_from(whole).unwrap_or(0).clamp(least, most))
}

/// One collection after the other. A filter must fit at least one of them.
pub async fn list(call: &Call, collections: &[Collection]) -> Outcome<Response> {
    let start = number(call, "startIndex", 1, 1, u32::MAX.into())?;
    let count = number(call, "count", USUAL_COUNT, 0, MAX_COUNT)?;
    let text = call.parameter("filter").map(|sent| sent.as_str().unwrap_or_default());
    let (mut page, mut total, mut misfits) = (Vec::new(), 0, Vec::new());
    for collection in collections {
        match text.map(|text| Filter::parse(collection.facts().0, text)).transpose() {
            Ok(filter) => {
                let skip = (start - 1).saturating_sub(total);
                let part = Stretch { after: None, skip, count: count - page.len() as u64 };
                let (found, of) = collection.search(call, filter, part).await?;
                page.extend(found);
                total += of;
            }
            Err(misfit) => misfits.push(misfit),
        }
    }
    let fits_none = misfits.len() == collections.len();
    misfits
        .into_iter()
        .next()
        .filter(|_| fits_none)
        .map_or_else(|| reply::list(page, start, total), Err)
}

//! `/Groups`.

use poem::Response;
use scim_v2::filter::CompareOp;
use serde_json::{Value, json};
use uuid::Uuid;

use super::{
    call::Call,
    document::{self, Document},
    filter::Filter,
    patch::{self, Operation, Verb},
    reply::{self, Failure, Outcome},
    schema::{GROUP, USER},
};
use crate::auth::organizations::scim::groups::{Change, Group};

/// Of several groups together. One group alone is always given.
const MAX_MEMBERS_AT_ONCE: usize = 200_000;

pub async fn documents(
    call: &Call,
    groups: Vec<Group>,
    with_members: bool,
) -> Outcome<Vec<(Uuid, Document)>> {
    let (mut documents, mut member_count) = (Vec::new(), 0);
    for group in groups {
        let mut attributes = Document::new();
        attributes.extend(group.external_id.clone().map(|id| ("externalId".to_owned(), id.into())));
        attributes.insert("displayName".to_owned(), group.name.as_str().into());
        if with_members {
            let member =
                |id| json!({ "value": id, "$ref": document::location(&USER, &call.base_url, id) });
            let members = call.provisioner.members_of(&group).await?;
            member_count += members.len();
            if member_count > MAX_MEMBERS_AT_ONCE && !documents.is_empty() {
                let advice = "These groups have too many members for one answer; ask for fewer, \
                    or use excludedAttributes=members";
                return Err(Failure::bad("tooMany", advice));
            }
            attributes.insert("members".to_owned(), members.into_iter().map(member).collect());
        }
        let times = [group.created_at, group.updated_at];
        documents
            .push((group.id, document::whole(&GROUP, &call.base_url, group.id, times, attributes)));
    }
    Ok(documents)
}

async fn shown(call: &Call, group: Group) -> Outcome<Value> {
    let projection = call.projection(&GROUP);
    let one = documents(call, vec![group], projection.shows("members")).await?.pop();
    Ok(projection.apply(one.unwrap_or_default().1))
}

/// Anything else is an id that nobody has.
fn id_in(value: Option<&Value>) -> Uuid {
    value.and_then(Value::as_str).and_then(|id| id.parse().ok()).unwrap_or_default()
}

fn ids(members: Value) -> Vec<Uuid> {
    document::items(members).iter().map(|member| id_in(member.get("value"))).collect()
}

fn text(value: Option<Value>) -> Option<String> {
    value?.as_str().map(str::to_owned)
}

/// What makes a group the one that was sent.
fn whole(call: &Call) -> Outcome<Vec<Change>> {
    let mut sent = document::read(&GROUP, call.body()?)?;
    Ok(vec![
        Change::Name(text(sent.remove("displayName")).unwrap_or_default()),
        Change::ExternalId(text(sent.remove("externalId"))),
        Change::RemoveAll,
        Change::Add(ids(sent.remove("members").unwrap_or_default())),
    ])
}

fn chosen_by(filter: &Filter) -> Outcome<Vec<Uuid>> {
    match filter {
        Filter::Compare(_, CompareOp::Eq, id) if filter.mentions("value") => {
            Ok(vec![id_in(Some(id))])
        }
        Filter::Or(all) => Ok(all.iter().map(chosen_by).collect::<Outcome<Vec<_>>>()?.concat()),
        _ => Err(Failure::bad("invalidFilter", "Members can be chosen only by value eq")),
    }
}

fn changes(Operation { verb, chain, filter, value }: Operation) -> Outcome<Vec<Change>> {
    let [attribute] = chain.as_slice() else {
        return Err(Failure::bad("mutability", "A member can only be added or removed whole"));
    };
    let names_none = value.is_null();
    let value = document::checked(attribute, value)?;
    let kept = |value| text(Some(value).filter(|_| verb != Verb::Remove));
    Ok(match (attribute.name, verb, filter) {
        ("displayName", ..) => vec![Change::Name(kept(value).unwrap_or_default())],
        ("externalId", ..) => vec![Change::ExternalId(kept(value))],
        (_, Verb::Add, _) => vec![Change::Add(ids(value))],
        (_, Verb::Remove, Some(filter)) => vec![Change::Remove(chosen_by(&filter)?)],
        (_, Verb::Remove, None) if names_none => vec![Change::RemoveAll],
        // Entra names them in the value. Read by the letter, that would empty the group.
        (_, Verb::Remove, None) => vec![Change::Remove(ids(value))],
        (_, Verb::Replace, None) => vec![Change::RemoveAll, Change::Add(ids(value))],
        (_, Verb::Replace, Some(filter)) => {
            vec![Change::Remove(chosen_by(&filter)?), Change::Add(ids(value))]
        }
    })
}

pub async fn create(call: Call) -> Outcome<Response> {
    let group = call.provisioner.create_group(whole(&call)?).await?;
    call.created(&GROUP, group.id, &shown(&call, group).await?)
}

pub async fn read(call: Call) -> Outcome<Response> {
    reply::ok(&shown(&call, call.provisioner.group(call.id()).await?).await?)
}

pub async fn replace(call: Call) -> Outcome<Response> {
    let group = call.provisioner.update_group(call.id(), whole(&call)?).await?;
    reply::ok(&shown(&call, group).await?)
}

/// A group may be very large, so it is sent back only if attributes of it are asked for.
pub async fn modify(call: Call) -> Outcome<Response> {
    let mut all = Vec::new();
    for operation in patch::operations(&GROUP, &call.body()?)? {
        all.extend(changes(operation)?);
    }
    let group = call.provisioner.update_group(call.id(), all).await?;
    match call.parameter("attributes") {
        Some(_) => reply::ok(&shown(&call, group).await?),
        None => reply::no_content(),
    }
}

pub async fn delete(call: Call) -> Outcome<Response> {
    call.provisioner.delete_group(call.id()).await?;
    reply::no_content()
}

//! `/Users`.

use std::collections::HashMap;

use poem::Response;
use serde_json::{Value, json};
use uuid::Uuid;

use super::{
    call::Call,
    document::{self, Document},
    patch,
    reply::{self, Outcome},
    schema::{GROUP, USER},
};
use crate::auth::{
    instance::identity::Email,
    organizations::scim::people::{Description, Person},
};

/// As they were sent, unless the member has been removed here since.
fn attributes(person: &Person) -> Document {
    let mut attributes: Document = serde_json::from_str(&person.attributes).unwrap_or_default();
    if !person.active {
        attributes.insert("active".to_owned(), false.into());
    }
    attributes
}

/// The work address, else the primary one, else the first, else the user's name if it is one.
fn address(attributes: &Document) -> Option<Email> {
    let mut emails =
        Vec::from_iter(attributes.get("emails").and_then(Value::as_array).into_iter().flatten());
    emails.sort_by_key(|item| {
        let is_work = item
            .get("type")
            .and_then(Value::as_str)
            .is_some_and(|kind| kind.eq_ignore_ascii_case("work"));
        (!is_work, item.get("primary") != Some(&Value::Bool(true)))
    });
    let named =
        emails.into_iter().filter_map(|item| item.get("value")).chain(attributes.get("userName"));
    named.filter_map(Value::as_str).find_map(|text| Email::parse("emails", text).ok())
}

fn describe(attributes: Document) -> Description {
    let text = |value: Option<&Value>| value.and_then(Value::as_str).map(str::to_owned);
    let of_name = |part| text(attributes.get("name").and_then(|name| name.get(part)));
    let (given_name, family_name) = (of_name("givenName"), of_name("familyName"));
    let parts: Vec<_> = given_name.iter().chain(&family_name).map(String::as_str).collect();
    let joined = (!parts.is_empty()).then(|| parts.join(" "));
    Description {
        user_name: text(attributes.get("userName")).unwrap_or_default(),
        external_id: text(attributes.get("externalId")),
        email: address(&attributes),
        active: attributes.get("active").and_then(Value::as_bool),
        name: text(attributes.get("displayName")).or(of_name("formatted")).or(joined),
        given_name,
        family_name,
        attributes,
    }
}

pub async fn documents(
    call: &Call,
    people: Vec<Person>,
    with_groups: bool,
) -> Outcome<Vec<(Uuid, Document)>> {
    let mut groups = HashMap::new();
    if with_groups && !people.is_empty() {
        groups =
            call.provisioner.groups_of(&Vec::from_iter(people.iter().map(|one| one.id))).await?;
    }
    let document = |person: Person| {
        let mut attributes = attributes(&person);
        if let Some(own) = groups.remove(&person.id) {
            let listed = own.into_iter().map(|group| {
                let location = document::location(&GROUP, &call.base_url, group.id);
                json!({ "value": group.id, "$ref": location, "display": group.name })
            });
            attributes.insert("groups".to_owned(), listed.collect());
        }
        let times = [person.created_at, person.updated_at];
        (person.id, document::whole(&USER, &call.base_url, person.id, times, attributes))
    };
    Ok(people.into_iter().map(document).collect())
}

async fn shown(call: &Call, person: Person) -> Outcome<Value> {
    let projection = call.projection(&USER);
    let one = documents(call, vec![person], projection.shows("groups")).await?.pop();
    Ok(projection.apply(one.unwrap_or_default().1))
}

pub async fn create(call: Call) -> Outcome<Response> {
    let mut sent = document::read(&USER, call.body()?)?;
    sent.entry("active").or_insert(true.into());
    let person = call.provisioner.create_person(describe(sent)).await?;
    call.created(&USER, person.id, &shown(&call, person).await?)
}

pub async fn read(call: Call) -> Outcome<Response> {
    reply::ok(&shown(&call, call.provisioner.person(call.id()).await?).await?)
}

pub async fn replace(call: Call) -> Outcome<Response> {
    let mut sent = document::read(&USER, call.body()?)?;
    let change = |stored: &Person| -> Outcome<_> {
        sent.entry("active").or_insert(stored.active.into());
        Ok(describe(sent))
    };
    reply::ok(&shown(&call, call.provisioner.update_person(call.id(), change).await?).await?)
}

pub async fn modify(call: Call) -> Outcome<Response> {
    let operations = patch::operations(&USER, &call.body()?)?;
    let change = |stored: &Person| -> Outcome<_> {
        let mut changed = attributes(stored);
        for operation in operations {
            operation.apply(&mut changed)?;
        }
        Ok(describe(changed))
    };
    reply::ok(&shown(&call, call.provisioner.update_person(call.id(), change).await?).await?)
}

pub async fn delete(call: Call) -> Outcome<Response> {
    call.provisioner.delete_person(call.id()).await?;
    reply::no_content()
}

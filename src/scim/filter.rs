//! Filters: `scim_v2` parses one, and here it is held against the schema and tried on documents.

use std::cmp::Ordering;

use chrono::DateTime;
use scim_v2::filter::{self, AttrExp, AttrPath, CompValue, CompareOp, ValFilter};
use serde_json::Value;

use super::{
    document,
    reply::{Failure, Outcome},
    schema::{self, Attribute, Chain, Kind, Resource},
};
use crate::{
    auth::{instance::identity::Email, organizations::scim::Narrowing},
    json,
};

const MAX_BYTES: usize = 4096;

pub enum Filter {
    Present(Chain),
    Compare(Chain, CompareOp, Value),
    /// One item of a list passes the inner filter.
    Any(Chain, Box<Filter>),
    Not(Box<Filter>),
    And(Vec<Filter>),
    Or(Vec<Filter>),
}

fn invalid(detail: impl Into<String>) -> Failure {
    Failure::bad("invalidFilter", detail)
}

fn known(chain: Option<Chain>, path: &AttrPath) -> Outcome<Chain> {
    chain.ok_or_else(|| {
        invalid(format!("There is no attribute {}", json::shorten(&path.to_string())))
    })
}

/// Entra writes `emails[type eq "work"].value eq "x"`, which the grammar has only for a PATCH. It
/// means `emails[type eq "work" and value eq "x"]`.
fn with_parts_inside(text: &str) -> String {
    let mut rewritten = String::new();
    let (mut is_in_string, mut is_escaped, mut owes_bracket) = (false, false, false);
    let mut rest = text.chars().peekable();
    while let Some(c) = rest.next() {
        if !is_in_string && c == ']' && rest.next_if_eq(&'.').is_some() {
            rewritten.push_str(" and ");
            owes_bracket = true;
            continue;
        }
        rewritten.push(c);
        if c == '"' && !is_escaped {
            is_in_string = !is_in_string;
            if !is_in_string && std::mem::take(&mut owes_bracket) {
                rewritten.push(']');
            }
        }
        is_escaped = is_in_string && c == '\\' && !is_escaped;
    }
    rewritten
}

impl Filter {
    pub fn parse(resource: &Resource, text: &str) -> Outcome<Self> {
        if text.len() > MAX_BYTES {
            return Err(invalid(format!("A filter can have at most {MAX_BYTES} bytes")));
        }
        let parsed = with_parts_inside(text).parse();
        let parsed = parsed.map_err(|_| invalid("The filter does not follow RFC 7644, 3.4.2.2"))?;
        Self::of_resource(resource, parsed)
    }

    fn of_resource(resource: &Resource, parsed: filter::Filter) -> Outcome<Self> {
        let each = |all: filter::Operands<_>| -> Outcome<_> {
            all.into_iter().map(|one| Self::of_resource(resource, one)).collect()
        };
        Ok(match parsed {
            filter::Filter::Attr(test) => Self::of_test(test, |path| resource.resolve(path))?,
            filter::Filter::ValuePath(path) => {
                let chain = known(resource.resolve(&path.attr), &path.attr)?;
                let inner =
                    Self::of_items(chain.last().map_or(&[], |last| last.parts), *path.filter)?;
                Self::Any(chain, inner.into())
            }
            filter::Filter::Not(inner) => Self::Not(Self::of_resource(resource, *inner)?.into()),
            filter::Filter::And(all) => Self::And(each(all)?),
            filter::Filter::Or(all) => Self::Or(each(all)?),
        })
    }

    /// For the items of a list, which have `parts`.
    pub fn of_items(parts: &'static [Attribute], parsed: ValFilter) -> Outcome<Self> {
        let each = |all: filter::Operands<_>| -> Outcome<_> {
            all.into_iter().map(|one| Self::of_items(parts, one)).collect()
        };
        Ok(match parsed {
            ValFilter::Attr(test) => Self::of_test(test, |path| schema::resolve_in(parts, path))?,
            ValFilter::Not(inner) => Self::Not(Self::of_items(parts, *inner)?.into()),
            ValFilter::And(all) => Self::And(each(all)?),
            ValFilter::Or(all) => Self::Or(each(all)?),
        })
    }

    fn of_test(test: AttrExp, resolve: impl Fn(&AttrPath) -> Option<Chain>) -> Outcome<Self> {
        let (path, operator, value) = match test {
            AttrExp::Present(path) => return Ok(Self::Present(known(resolve(&path), &path)?)),
            AttrExp::Comparison(path, operator, value) => (path, operator, value),
        };
        let mut chain = known(resolve(&path), &path)?;
        // A complex attribute is compared by its `value`.
        chain.extend(chain.last().and_then(|last| schema::find(last.parts, "value")));
        let value = match (value, &operator) {
            (CompValue::Null, CompareOp::Eq) => return Ok(Self::Not(Self::Present(chain).into())),
            (CompValue::Null, _) => return Ok(Self::Present(chain)),
            (CompValue::True, _) => true.into(),
            (CompValue::False, _) => false.into(),
            (CompValue::Number(number), _) => number.to_string().into(),
            (CompValue::Str(text), _) => Value::from(text),
        };
        let is_equality = matches!(operator, CompareOp::Eq | CompareOp::Ne);
        let comparable = chain.last().filter(|last| match last.kind {
            Kind::Complex => false,
            Kind::Flag => is_equality,
            Kind::Time => {
                value.as_str().is_some_and(|text| DateTime::parse_from_rfc3339(text).is_ok())
            }
            Kind::Text | Kind::Reference(_) => true,
        });
        let value = comparable.and_then(|last| document::checked_item(last, value).ok());
        let value = value.ok_or_else(|| invalid(format!("{} cannot be compared so", path.name)))?;
        Ok(Self::Compare(chain, operator, value))
    }

    pub fn passes(&self, holder: &Value) -> bool {
        match self {
            Self::Present(chain) => values_at(holder, chain).iter().any(|value| *value != ""),
            Self::Compare(chain, operator, wanted) => {
                let values = values_at(holder, chain);
                let holds = |value: &&Value| {
                    chain.last().and_then(|last| compare(last, value, operator, wanted))
                        == Some(true)
                };
                values.iter().any(holds) || (values.is_empty() && *operator == CompareOp::Ne)
            }
            Self::Any(chain, inner) => {
                values_at(holder, chain).iter().any(|item| inner.passes(item))
            }
            Self::Not(inner) => !inner.passes(holder),
            Self::And(all) => all.iter().all(|one| one.passes(holder)),
            Self::Or(all) => all.iter().any(|one| one.passes(holder)),
        }
    }

    pub fn mentions(&self, name: &str) -> bool {
        match self {
            Self::Present(chain) | Self::Compare(chain, ..) | Self::Any(chain, _) => {
                chain.first().is_some_and(|first| first.name == name)
            }
            Self::Not(inner) => inner.mentions(name),
            Self::And(all) | Self::Or(all) => all.iter().any(|one| one.mentions(name)),
        }
    }

    /// The attributes that must equal a value for it to pass.
    pub fn equalities(&self) -> Vec<(&'static Attribute, &Value)> {
        match self {
            Self::Compare(chain, CompareOp::Eq, value) => match chain.as_slice() {
                [only] => vec![(only, value)],
                _ => Vec::new(),
            },
            Self::And(all) => all.iter().flat_map(Self::equalities).collect(),
            _ => Vec::new(),
        }
    }

    fn demands(&self, name: &str) -> Option<&str> {
        let (_, value) = self.equalities().into_iter().find(|(one, _)| one.name == name)?;
        // No stored text has one, and PostgreSQL takes none.
        value.as_str().filter(|text| !text.contains('\0'))
    }

    /// The lookups that providers make before each change go through an index.
    pub fn narrowing(&self, key: &str) -> Narrowing {
        let by_id = self.demands("id").map(|id| Narrowing::Id(id.parse().unwrap_or_default()));
        let by_name = self.demands(key).map(|name| Narrowing::Name(name.to_owned()));
        let by_theirs = self.demands("externalId").map(|id| Narrowing::ExternalId(id.to_owned()));
        by_id.or(by_name).or(by_theirs).or_else(|| self.work_address()).unwrap_or_default()
    }

    fn work_address(&self) -> Option<Narrowing> {
        let Self::Any(_, inner) = self else { return None };
        let is_it = self.mentions("emails") && inner.demands("type") == Some("work");
        let address = Email::parse("emails", inner.demands("value").filter(|_| is_it)?).ok()?;
        Some(Narrowing::Email(address.into()))
    }
}

/// With the items of lists each on their own.
fn values_at<'v>(holder: &'v Value, chain: &[&Attribute]) -> Vec<&'v Value> {
    let mut values = vec![holder];
    for attribute in chain {
        let found = values.into_iter().filter_map(|value| value.get(attribute.name));
        let each =
            |value: &'v Value| value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        values = found.flat_map(each).collect();
    }
    values
}

fn compare(
    attribute: &Attribute,
    value: &Value,
    operator: &CompareOp,
    wanted: &Value,
) -> Option<bool> {
    let text = |value: &Value| match value.as_str() {
        Some(text) if attribute.is_case_exact => text.to_owned(),
        Some(text) => text.to_lowercase(),
        None => value.to_string(),
    };
    let time = |value: &Value| DateTime::parse_from_rfc3339(value.as_str()?).ok();
    let (has, wants) = (text(value), text(wanted));
    let order = match attribute.kind {
        Kind::Time => time(value)?.cmp(&time(wanted)?),
        _ => has.cmp(&wants),
    };
    Some(match operator {
        CompareOp::Eq => order == Ordering::Equal,
        CompareOp::Ne => order != Ordering::Equal,
        CompareOp::Co => has.contains(&wants),
        CompareOp::Sw => has.starts_with(&wants),
        CompareOp::Ew => has.ends_with(&wants),
        CompareOp::Gt => order.is_gt(),
        CompareOp::Ge => order.is_ge(),
        CompareOp::Lt => order.is_lt(),
        CompareOp::Le => order.is_le(),
    })
}

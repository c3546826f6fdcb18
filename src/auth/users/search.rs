//! Finding users. A search for text reads a bounded number of rows, however many users there are.

use std::collections::BTreeSet;

use poem_openapi::Enum;
use sea_orm::{
    ColumnTrait, Condition, EntityTrait, ExprTrait, QueryFilter, QueryOrder, QuerySelect,
    sea_query::Expr,
};
use serde_json::json;
use uuid::Uuid;

use crate::{
    auth::{
        Result, Tenant, User,
        instance::{identity, phone},
    },
    method::{Factor, Methods},
    store::{
        Page, PageRequest, containing,
        entities::user::{Column, Entity},
    },
};

const KEYS: [Column; 4] =
    [Column::Email, Column::UsernameKey, Column::NameKey, Column::LastWordKey];
const MATCHES_PER_KEY: u64 = 1000;
/// No index finds text in the middle of a value, so only this many users are searched for that.
const NEWEST_SCANNED: u64 = 5000;

/// A second factor that users have; or `any`, or `none`.
#[derive(Clone, Copy, PartialEq, Eq, Enum)]
#[oai(rename = "FactorFilter", rename_all = "snake_case")]
pub enum Having {
    Any,
    None,
    Totp,
    Email,
    Passkey,
    Sms,
}

#[derive(Clone, Copy, Default)]
pub struct Filter {
    pub is_disabled: Option<bool>,
    pub is_anonymous: Option<bool>,
    /// A user without an address is neither verified nor unverified.
    pub is_verified: Option<bool>,
    pub factor: Option<Having>,
}

impl Having {
    fn condition(self) -> Expr {
        let any = Column::Factors.into_expr().ne(Expr::Constant(Methods::default().into()));
        let has = |factor: Factor| {
            any.clone().and(containing(Column::Factors, &json!(factor.method()).to_string()))
        };
        match self {
            Self::Any => any,
            Self::None => Column::Factors.eq(Methods::default()),
            Self::Totp => has(Factor::Totp),
            Self::Email => has(Factor::Email),
            Self::Passkey => has(Factor::Passkey),
            Self::Sms => has(Factor::Sms),
        }
    }
}

impl Filter {
    /// A partial index serves only a query that spells out its condition, with no bound value.
    fn condition(self) -> Condition {
        let seen = Column::AnonymousSeenAt;
        let flag =
            |column: Column, is| if is { column.into_expr() } else { column.into_expr().not() };
        Condition::all()
            .add_option(self.is_disabled.map(|is| flag(Column::Disabled, is)))
            .add_option(
                self.is_anonymous.map(|is| if is { seen.is_not_null() } else { seen.is_null() }),
            )
            .add_option(self.is_verified.map(|is| flag(Column::EmailVerified, is)))
            .add_option(self.is_verified.map(|_| Column::Email.is_not_null()))
            .add_option(self.factor.map(Having::condition))
    }
}

/// Newest first; all users when `text` is blank.
pub async fn search(
    tenant: &Tenant,
    text: &str,
    filter: Filter,
    page: PageRequest,
) -> Result<Page<User>> {
    let rows = tenant.read();
    let admitted = || Entity::find().filter(filter.condition());
    let Some(key) = identity::search_key(text)? else {
        return Ok(rows.page(admitted(), Column::Id, page).await?);
    };
    let ids = || admitted().select_only().column(Column::Id).limit(MATCHES_PER_KEY);
    let mut found: BTreeSet<Uuid> = text.trim().parse().into_iter().collect();
    found.extend(rows.values::<_, Uuid>(ids().filter(Column::ExternalId.eq(text.trim()))).await?);
    let whole_number = tenant.settings().phone_number(text).ok().map(String::from);
    let digits = whole_number.or_else(|| phone::dialled(text)).filter(|digits| digits.len() > 3);
    let number =
        digits.map(|digits| (Column::PhoneNumber, format!("+{}", digits.trim_start_matches('+'))));
    for (column, start) in KEYS.map(|column| (column, key.clone())).into_iter().chain(number) {
        let starting_so = ids()
            .filter(column.between(start.clone(), format!("{start}{}", char::MAX)))
            .order_by_asc(column);
        found.extend(rows.values::<_, Uuid>(starting_so).await?);
    }
    let every_id = Entity::find().select_only().column(Column::Id);
    let oldest_scanned: Vec<Uuid> =
        rows.values(every_id.order_by_desc(Column::Id).offset(NEWEST_SCANNED).limit(1)).await?;
    let anywhere =
        KEYS.into_iter().fold(Condition::any(), |any, column| any.add(containing(column, &key)));
    let recent = ids()
        .filter(Column::Id.gt(oldest_scanned.first().copied().unwrap_or_default()))
        .filter(anywhere);
    found.extend(rows.values::<_, Uuid>(recent.order_by_desc(Column::Id)).await?);

    let on_this_page =
        found.into_iter().rev().filter(|id| page.cursor.is_none_or(|cursor| *id < cursor));
    // One more than a page shows that another follows; a typed id may belong to nobody.
    let wanted: Vec<_> = on_this_page.take(usize::try_from(page.limit).unwrap_or(0) + 2).collect();
    Ok(rows.page(admitted().filter(Column::Id.is_in(wanted)), Column::Id, page).await?)
}

/// The users with these ids, for putting names to events.
pub async fn by_ids(tenant: &Tenant, ids: Vec<Uuid>) -> Result<Vec<User>> {
    Ok(tenant.read().all(Entity::find().filter(Column::Id.is_in(ids))).await?)
}

#[cfg(test)]
mod tests {
    use sea_orm::{DbBackend, QueryTrait, Select};

    use super::*;
    use crate::store::{Location, Store};

    fn plan(database: &rusqlite::Connection, query: Select<Entity>) -> String {
        let query = query.filter(Column::ApplicationId.eq(Uuid::nil())).limit(50);
        let explain = format!("EXPLAIN QUERY PLAN {}", query.build(DbBackend::Sqlite).sql);
        let mut explain = database.prepare(&explain).unwrap();
        let steps = explain.raw_query().mapped(|row| row.get::<_, String>(3));
        steps.map(Result::unwrap).collect()
    }

    #[tokio::test]
    async fn a_filter_has_an_index_that_does_not_displace_those_of_a_search_or_the_sweep() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("db");
        Store::open(&Location::Sqlite(path.clone()), 1).await.unwrap().close().await.unwrap();
        let database = rusqlite::Connection::open(path).unwrap();
        let all = Filter::default();
        for (filter, index) in [
            (Filter { is_disabled: Some(true), ..all }, "few_users_disabled"),
            (Filter { is_verified: Some(false), ..all }, "few_users_unverified"),
            (Filter { is_anonymous: Some(true), ..all }, "few_users_anonymous"),
            (Filter { factor: Some(Having::Any), ..all }, "few_users_with_factors"),
            (Filter { factor: Some(Having::Totp), ..all }, "few_users_with_factors"),
            (Filter { factor: Some(Having::None), ..all }, "users_by_factors_id"),
        ] {
            let admitted = || Entity::find().filter(filter.condition());
            let listed = plan(&database, admitted().order_by_desc(Column::Id));
            assert!(listed.contains(index) && !listed.contains("ORDER BY"), "{index}: {listed}");
            for key in KEYS.into_iter().chain([Column::PhoneNumber]) {
                let starting_so = admitted().filter(key.between("a", "b")).order_by_asc(key);
                let searched = plan(&database, starting_so.select_only().column(Column::Id));
                assert!(searched.contains(">? AND"), "{index}: {searched}");
            }
        }
        let overdue = Entity::find().filter(Column::AnonymousSeenAt.lt(0));
        let swept = plan(&database, overdue.select_only().column(Column::Id));
        assert!(swept.contains("anonymous_seen_at<?"), "{swept}");
    }
}

//! SQL with its values. sea-orm writes all of it; what is the same every time is written once.

use std::{
    collections::HashMap,
    sync::{Arc, LazyLock, PoisonError, RwLock},
};

use sea_orm::{
    ColumnTrait, DbBackend, EntityTrait, IdenStatic, Iterable, ModelTrait, PrimaryKeyToColumn,
    QueryFilter, QuerySelect, QueryTrait, StatementBuilder, UpdateMany, Value,
    sea_query::{Expr, ExprTrait, InsertStatement, OnConflict, Query},
};
use uuid::Uuid;

use super::{
    TenantRow,
    entities::{grant, session, user},
};

pub(super) struct Statement {
    pub sql: Arc<str>,
    pub values: Vec<Value>,
}

/// What an insert does about a row that has the same primary key.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum IfTaken {
    Fail,
    Replace,
    /// Locks and returns the stored row.
    Keep,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape {
    Insert { table: &'static str, rows: usize, if_taken: IfTaken },
    Lookup { table: &'static str, column: &'static str, is_locking: bool },
    GrantWithOwners,
    SessionWithUser,
}

/// By shape, and whether it is for SQLite.
type Written = HashMap<(Shape, bool), Arc<str>>;

impl From<sea_orm::Statement> for Statement {
    fn from(built: sea_orm::Statement) -> Self {
        Self { sql: built.sql.into(), values: built.values.map_or(Vec::new(), |values| values.0) }
    }
}

impl Statement {
    pub fn new(backend: DbBackend, query: &impl StatementBuilder) -> Self {
        backend.build(query).into()
    }

    pub fn plain(sql: &str) -> Self {
        Self { sql: sql.into(), values: Vec::new() }
    }

    /// Writing a wide statement takes longer than SQLite takes to run it.
    fn of_shape<Q: StatementBuilder>(
        backend: DbBackend,
        shape: Shape,
        values: Vec<Value>,
        query: impl FnOnce() -> Q,
    ) -> Self {
        static WRITTEN: LazyLock<RwLock<Written>> = LazyLock::new(RwLock::default);
        let key = (shape, backend == DbBackend::Sqlite);
        let known = WRITTEN.read().unwrap_or_else(PoisonError::into_inner).get(&key).cloned();
        let sql = known.unwrap_or_else(|| {
            let sql = Self::new(backend, &query()).sql;
            WRITTEN.write().unwrap_or_else(PoisonError::into_inner).insert(key, sql.clone());
            sql
        });
        Self { sql, values }
    }

    /// The rows go into `application`, whichever they name.
    pub fn insert<E: TenantRow, M: ModelTrait<Entity = E>>(
        backend: DbBackend,
        application: Uuid,
        rows: &[M],
        if_taken: IfTaken,
    ) -> Self {
        let cells = rows.iter().flat_map(|row| E::Column::iter().map(move |column| (row, column)));
        let values = cells.map(|(row, column)| match is_same(column, E::APPLICATION) {
            true => application.into(),
            false => row.get(column),
        });
        let shape = Shape::Insert { table: E::default().table_name(), rows: rows.len(), if_taken };
        Self::of_shape(backend, shape, values.collect(), || insert::<E>(rows.len(), if_taken))
    }

    pub fn lookup<E: TenantRow>(
        backend: DbBackend,
        application: Uuid,
        (column, value): (E::Column, Value),
        is_locking: bool,
    ) -> Self {
        let shape =
            Shape::Lookup { table: E::default().table_name(), column: column.as_str(), is_locking };
        Self::of_shape(backend, shape, vec![application.into(), value], || {
            let query = E::find().filter(is_given(E::APPLICATION)).filter(is_given(column));
            if is_locking { query.lock_exclusive() } else { query }.into_query()
        })
    }

    pub fn grant_with_owners(
        backend: DbBackend,
        application: Uuid,
        session_id: Uuid,
        grant_id: Uuid,
    ) -> Self {
        let query = || {
            let is_its_session =
                matches(session::Column::ApplicationId, grant::Column::ApplicationId)
                    .and(matches(session::Column::Id, grant::Column::SessionId));
            Query::select()
                .columns(grant::Column::iter().map(|column| column.as_column_ref()))
                .columns(session::Column::iter().map(|column| column.as_column_ref()))
                .columns(user::Column::iter().map(|column| column.as_column_ref()))
                .from(grant::Entity)
                .inner_join(session::Entity, is_its_session)
                .inner_join(user::Entity, is_user_of_session())
                .and_where(is_given(grant::Column::ApplicationId))
                .and_where(is_given(grant::Column::SessionId))
                .and_where(is_given(grant::Column::Id))
                .take()
        };
        let values = vec![application.into(), session_id.into(), grant_id.into()];
        Self::of_shape(backend, Shape::GrantWithOwners, values, query)
    }

    pub fn session_with_user(backend: DbBackend, application: Uuid, session_id: Uuid) -> Self {
        let query = || {
            Query::select()
                .columns(session::Column::iter().map(|column| column.as_column_ref()))
                .columns(user::Column::iter().map(|column| column.as_column_ref()))
                .from(session::Entity)
                .inner_join(user::Entity, is_user_of_session())
                .and_where(is_given(session::Column::ApplicationId))
                .and_where(is_given(session::Column::Id))
                .take()
        };
        let values = vec![application.into(), session_id.into()];
        Self::of_shape(backend, Shape::SessionWithUser, values, query)
    }
}

fn is_user_of_session() -> Expr {
    matches(user::Column::ApplicationId, session::Column::ApplicationId)
        .and(matches(user::Column::Id, session::Column::UserId))
}

fn matches(left: impl ColumnTrait, right: impl ColumnTrait) -> Expr {
    left.into_expr().equals(right.as_column_ref())
}

/// Stands for the next of a statement's values.
fn placeholder() -> Expr {
    Expr::value(0)
}

fn is_given(column: impl ColumnTrait) -> Expr {
    column.into_expr().eq(placeholder())
}

fn insert<E: TenantRow>(rows: usize, if_taken: IfTaken) -> InsertStatement {
    let mut insert = Query::insert();
    insert.into_table(E::default()).columns(E::Column::iter());
    for _ in 0..rows {
        insert.values_panic(E::Column::iter().map(|_| placeholder()));
    }
    let mut conflict = OnConflict::columns(key_columns::<E>());
    match if_taken {
        IfTaken::Fail => &mut insert,
        IfTaken::Replace => {
            insert.on_conflict(conflict.update_columns(other_columns::<E>()).clone())
        }
        IfTaken::Keep => insert
            .on_conflict(conflict.update_column(E::APPLICATION).clone())
            .returning(Query::returning().columns(E::Column::iter())),
    };
    insert
}

/// Sets every column of the row that has the primary key of `row`.
pub(super) fn replacement<E: EntityTrait>(row: &impl ModelTrait<Entity = E>) -> UpdateMany<E> {
    let update = other_columns::<E>().fold(E::update_many(), |update, column| {
        update.col_expr(column, Expr::value(row.get(column)))
    });
    key_columns::<E>()
        .fold(update, |update, key| update.filter(ColumnTrait::eq(&key, row.get(key))))
}

fn is_same<C: IdenStatic>(left: C, right: C) -> bool {
    left.as_str() == right.as_str()
}

fn key_columns<E: EntityTrait>() -> impl Iterator<Item = E::Column> {
    E::PrimaryKey::iter().map(PrimaryKeyToColumn::into_column)
}

fn other_columns<E: EntityTrait>() -> impl Iterator<Item = E::Column> {
    E::Column::iter().filter(|column| !key_columns::<E>().any(|key| is_same(key, *column)))
}

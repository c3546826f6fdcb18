//! Handles that add `application_id = …` to every statement they run.

use std::ops::Deref;

use sea_orm::{
    ColumnTrait, DeleteMany, EntityTrait, ModelTrait, QueryFilter, QuerySelect, QueryTrait, Select,
    Set, UpdateMany, Value,
    sea_query::{Expr, LikeExpr, LockBehavior, LockType, ValueType},
};
use uuid::Uuid;

use super::{
    Error, Result, TenantRow,
    entities::{grant, instance_value, member, retired_slug, session, user},
    executor::{Executor, Reach},
    instance_values::MASTER_KEY_ID,
    row::{self, Cells, Decode},
    statement::{self, IfTaken, Statement},
};

pub struct Reader<'c> {
    executor: Executor<'c>,
    application: Uuid,
}

impl<'c> Reader<'c> {
    pub(super) fn new(executor: Executor<'c>, application: Uuid) -> Self {
        Self { executor, application }
    }

    pub fn application_id(&self) -> Uuid {
        self.application
    }

    fn own<E: TenantRow>(&self) -> Expr {
        E::APPLICATION.eq(self.application)
    }

    /// The row with this value in a column that is unique within an application.
    pub async fn get<E: TenantRow>(
        &self,
        column: E::Column,
        value: impl Into<Value>,
    ) -> Result<Option<E::Model>> {
        self.look_up::<E>((column, value.into()), false).await
    }

    async fn look_up<E: TenantRow>(
        &self,
        key: (E::Column, Value),
        is_locking: bool,
    ) -> Result<Option<E::Model>> {
        let statement =
            Statement::lookup::<E>(self.executor.backend(), self.application, key, is_locking);
        Ok(self.executor.rows(statement, Reach::Lookup, row::model::<E>).await?.pop())
    }

    /// For any other query that an index answers: on SQLite it runs on the caller's thread.
    pub async fn one<E: TenantRow>(&self, query: Select<E>) -> Result<Option<E::Model>> {
        self.executor.one(query.filter(self.own::<E>())).await
    }

    /// For queries that carry a limit, or tables that cap their rows per user.
    pub async fn all<E: TenantRow>(&self, query: Select<E>) -> Result<Vec<E::Model>> {
        self.executor.all(query.filter(self.own::<E>())).await
    }

    /// For a query that selects one column of its own.
    pub async fn values<E: TenantRow, T: ValueType + Send + 'static>(
        &self,
        query: Select<E>,
    ) -> Result<Vec<T>> {
        self.scan(query, row::value).await
    }

    /// For a query that selects two.
    pub async fn pairs<
        E: TenantRow,
        A: ValueType + Send + 'static,
        B: ValueType + Send + 'static,
    >(
        &self,
        query: Select<E>,
    ) -> Result<Vec<(A, B)>> {
        self.scan(query, row::pair).await
    }

    async fn scan<E: TenantRow, T: Send + 'static>(
        &self,
        query: Select<E>,
        decode: Decode<T>,
    ) -> Result<Vec<T>> {
        let statement = self.executor.build(query.filter(self.own::<E>()).as_query());
        self.executor.rows(statement, Reach::Scan, decode).await
    }

    pub async fn count<E: TenantRow>(&self, query: Select<E>) -> Result<u64> {
        self.executor.count(query.filter(self.own::<E>())).await
    }

    /// The one read of a session check.
    pub async fn grant_with_owners(
        &self,
        session_id: Uuid,
        grant_id: Uuid,
    ) -> Result<Option<(grant::Model, session::Model, user::Model)>> {
        let backend = self.executor.backend();
        let statement =
            Statement::grant_with_owners(backend, self.application, session_id, grant_id);
        let all_three = |cells: &mut Cells| {
            let grant = row::model::<grant::Entity>(cells)?;
            let session = row::model::<session::Entity>(cells)?;
            Ok((grant, session, row::model::<user::Entity>(cells)?))
        };
        Ok(self.executor.rows(statement, Reach::Lookup, all_three).await?.pop())
    }

    pub async fn session_with_user(
        &self,
        session_id: Uuid,
    ) -> Result<Option<(session::Model, user::Model)>> {
        let backend = self.executor.backend();
        let statement = Statement::session_with_user(backend, self.application, session_id);
        let both = |cells: &mut Cells| {
            Ok((row::model::<session::Entity>(cells)?, row::model::<user::Entity>(cells)?))
        };
        Ok(self.executor.rows(statement, Reach::Lookup, both).await?.pop())
    }
}

/// Rolls back when dropped. Reads through it see its own writes. On SQLite they also see others'
/// that are not durable yet, which [`Transaction::commit`] and [`super::settled`] wait for.
pub struct Transaction(Reader<'static>);

impl Deref for Transaction {
    type Target = Reader<'static>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl Transaction {
    pub(super) fn new(executor: Executor<'static>, application: Uuid) -> Self {
        Self(Reader::new(executor, application))
    }

    /// Like [`Reader::get`], and holds the row until commit. SQLite's single writer already holds
    /// everything.
    pub async fn lock<E: TenantRow>(
        &self,
        column: E::Column,
        value: impl Into<Value>,
    ) -> Result<Option<E::Model>> {
        self.look_up::<E>((column, value.into()), true).await
    }

    /// The same for a row that many others refer to: on PostgreSQL they can still be inserted.
    pub async fn lock_for_change<E: TenantRow>(
        &self,
        query: Select<E>,
    ) -> Result<Option<E::Model>> {
        self.one(query.lock(LockType::NoKeyUpdate)).await
    }

    /// The same transaction, from now on confined to another application.
    pub fn continue_in(self, application: Uuid) -> Self {
        Self(Reader { application, ..self.0 })
    }

    /// The one change that spans applications: an operator who is removed leaves them all.
    pub async fn end_memberships_everywhere(&self, operator_id: Uuid) -> Result<()> {
        let memberships =
            member::Entity::delete_many().filter(member::Column::OperatorId.eq(operator_id));
        self.executor.change(self.executor.build(memberships.as_query())).await.map(drop)
    }

    pub async fn retire_slug(&self, slug: &str) -> Result<()> {
        let row = retired_slug::ActiveModel { slug: Set(slug.to_owned()) };
        let insert = retired_slug::Entity::insert(row);
        self.executor.change(self.executor.build(insert.as_query())).await?;
        Ok(())
    }

    pub async fn is_slug_retired(&self, slug: &str) -> Result<bool> {
        Ok(self.executor.one(retired_slug::Entity::find_by_id(slug)).await?.is_some())
    }

    /// The master key on record, which then cannot be rotated until this transaction ends.
    pub async fn hold_master_key(&self) -> Result<Option<String>> {
        let row = instance_value::Entity::find_by_id(MASTER_KEY_ID).lock_shared();
        Ok(self.executor.one(row).await?.map(|row| row.value))
    }

    fn insertion<M: ModelTrait<Entity: TenantRow>>(
        &self,
        rows: &[M],
        if_taken: IfTaken,
    ) -> Statement {
        Statement::insert(self.executor.backend(), self.application, rows, if_taken)
    }

    pub async fn insert(&self, row: impl ModelTrait<Entity: TenantRow>) -> Result<()> {
        self.executor.change(self.insertion(&[row], IfTaken::Fail)).await.map(drop)
    }

    pub async fn insert_all(
        &self,
        rows: Vec<impl ModelTrait<Entity: TenantRow> + Sync>,
    ) -> Result<()> {
        // Statements of a few sizes only, since each is prepared and kept.
        let mut rows = rows.as_slice();
        while !rows.is_empty() {
            let (some, rest) = rows.split_at(1 << rows.len().ilog2().min(6));
            self.executor.change(self.insertion(some, IfTaken::Fail)).await?;
            rows = rest;
        }
        Ok(())
    }

    /// Inserts `row`, or replaces the row that has its primary key.
    pub async fn put(&self, row: impl ModelTrait<Entity: TenantRow>) -> Result<()> {
        self.executor.change(self.insertion(&[row], IfTaken::Replace)).await.map(drop)
    }

    /// Updates the row that has the primary key of `row`.
    pub async fn replace(&self, row: impl ModelTrait<Entity: TenantRow>) -> Result<()> {
        match self.update(statement::replacement(&row)).await? {
            0 => Err(Error::failed("the row to replace is gone")),
            _ => Ok(()),
        }
    }

    /// The row that has the primary key of `row`, inserted if there was none, and locked.
    pub async fn lock_or_insert<E, M>(&self, row: M) -> Result<M>
    where
        E: TenantRow<Model = M>,
        M: ModelTrait<Entity = E> + 'static,
    {
        let statement = self.insertion(&[row], IfTaken::Keep);
        let stored = self.executor.rows(statement, Reach::Lookup, row::model::<E>).await?.pop();
        stored.ok_or_else(|| Error::failed("an insert returned no row"))
    }

    /// The number of rows changed: the verdict of a conditional write.
    pub async fn update<E: TenantRow>(&self, query: UpdateMany<E>) -> Result<u64> {
        let statement = self.executor.build(query.filter(self.own::<E>()).as_query());
        self.executor.change(statement).await
    }

    pub async fn delete<E: TenantRow>(&self, query: DeleteMany<E>) -> Result<u64> {
        let statement = self.executor.build(query.filter(self.own::<E>()).as_query());
        self.executor.change(statement).await
    }

    /// Deletes the rows that `query` selects, identified by `key`, passing over rows in use.
    pub async fn delete_selected<E: TenantRow>(
        &self,
        query: Select<E>,
        key: E::Column,
    ) -> Result<u64> {
        let keys = query.filter(self.own::<E>()).select_only().column(key);
        let keys = keys.lock_with_behavior(LockType::Update, LockBehavior::SkipLocked);
        self.delete(E::delete_many().filter(key.in_subquery(keys.into_query()))).await
    }

    pub async fn commit(self) -> Result<()> {
        self.0.executor.commit().await
    }
}

/// `column` holds `text`, in which nothing is a wildcard.
pub fn containing(column: impl ColumnTrait, text: &str) -> Expr {
    let literal = text.replace('!', "!!").replace('%', "!%").replace('_', "!_");
    column.like(LikeExpr::new(format!("%{literal}%")).escape('!'))
}

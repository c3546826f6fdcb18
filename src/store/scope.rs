//! Handles that add `application_id = …` to every statement they run.

use std::ops::Deref;

use sea_orm::{
    ActiveModelTrait, ColumnTrait, DatabaseConnection, DatabaseExecutor, DatabaseTransaction,
    DbErr, DeleteMany, EntityTrait, IdenStatic, IntoActiveModel, Iterable, ModelTrait,
    PaginatorTrait, PrimaryKeyToColumn, QueryFilter, QuerySelect, QueryTrait, Select, SelectTwo,
    TryGetableMany, UpdateMany,
    sea_query::{Expr, LikeExpr, LockBehavior, LockType, OnConflict},
};
use uuid::Uuid;

use super::{
    deadline::InTime,
    entities::{instance_value, member},
    master_key::MASTER_KEY_ID,
};

/// A table whose rows each belong to one application.
pub trait TenantRow: EntityTrait {
    const APPLICATION: Self::Column;
}

pub struct Reader<'c> {
    executor: DatabaseExecutor<'c>,
    application: Uuid,
}

impl<'c> Reader<'c> {
    pub(super) fn new(connection: &'c DatabaseConnection, application: Uuid) -> Self {
        Self { executor: connection.into(), application }
    }

    pub(super) fn inside(transaction: DatabaseTransaction, application: Uuid) -> Self {
        Self { executor: DatabaseExecutor::OwnedTransaction(transaction), application }
    }

    pub fn application_id(&self) -> Uuid {
        self.application
    }

    fn own<E: TenantRow>(&self) -> Expr {
        E::APPLICATION.eq(self.application)
    }

    pub async fn one<E: TenantRow>(&self, query: Select<E>) -> Result<Option<E::Model>, DbErr> {
        query.filter(self.own::<E>()).one(&self.executor).in_time().await
    }

    /// For queries that carry a limit, or tables that cap their rows per user.
    pub async fn all<E: TenantRow>(&self, query: Select<E>) -> Result<Vec<E::Model>, DbErr> {
        query.filter(self.own::<E>()).all(&self.executor).in_time().await
    }

    /// For a query that selects columns of its own.
    pub async fn values<E: TenantRow, T: TryGetableMany>(
        &self,
        query: Select<E>,
    ) -> Result<Vec<T>, DbErr> {
        query.filter(self.own::<E>()).into_tuple().all(&self.executor).in_time().await
    }

    pub async fn count<E: TenantRow<Model: Sync>>(&self, query: Select<E>) -> Result<u64, DbErr> {
        query.filter(self.own::<E>()).count(&self.executor).in_time().await
    }

    pub async fn joined<E: TenantRow, F: TenantRow>(
        &self,
        query: SelectTwo<E, F>,
    ) -> Result<Option<(E::Model, F::Model)>, DbErr> {
        let row = query
            .filter(self.own::<E>())
            .filter(self.own::<F>())
            .one(&self.executor)
            .in_time()
            .await?;
        Ok(row.and_then(|(left, right)| Some((left, right?))))
    }
}

/// Rolls back when dropped. Reads through it see its own writes.
pub struct Transaction(Reader<'static>);

impl Deref for Transaction {
    type Target = Reader<'static>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl Transaction {
    pub(super) fn new(transaction: DatabaseTransaction, application: Uuid) -> Self {
        Self(Reader::inside(transaction, application))
    }

    /// Reads a row and holds it until commit. SQLite's single writer already holds everything.
    pub async fn lock<E: TenantRow>(&self, query: Select<E>) -> Result<Option<E::Model>, DbErr> {
        self.one(query.lock_exclusive()).await
    }

    /// The same for a row that many others refer to: on PostgreSQL they can still be inserted.
    pub async fn lock_for_change<E: TenantRow>(
        &self,
        query: Select<E>,
    ) -> Result<Option<E::Model>, DbErr> {
        self.one(query.lock(LockType::NoKeyUpdate)).await
    }

    /// The same transaction, from now on confined to another application.
    pub fn continue_in(self, application: Uuid) -> Self {
        Self(Reader { application, ..self.0 })
    }

    /// The one change that spans applications: an operator who is removed leaves them all.
    pub async fn end_memberships_everywhere(&self, operator_id: Uuid) -> Result<(), DbErr> {
        let memberships =
            member::Entity::delete_many().filter(member::Column::OperatorId.eq(operator_id));
        memberships.exec(&self.executor).in_time().await.map(drop)
    }

    /// The master key on record, which then cannot be rotated until this transaction ends.
    pub async fn hold_master_key(&self) -> Result<Option<String>, DbErr> {
        let row = instance_value::Entity::find_by_id(MASTER_KEY_ID).lock_shared();
        Ok(row.one(&self.executor).in_time().await?.map(|row| row.value))
    }

    fn claim<A: ActiveModelTrait<Entity: TenantRow>>(&self, row: impl IntoActiveModel<A>) -> A {
        let mut row = row.into_active_model().reset_all();
        row.set(A::Entity::APPLICATION, self.application.into());
        row
    }

    pub async fn insert<E, M>(&self, row: M) -> Result<(), DbErr>
    where
        E: TenantRow<Model = M>,
        M: ModelTrait<Entity = E> + IntoActiveModel<E::ActiveModel>,
    {
        E::insert(self.claim::<E::ActiveModel>(row))
            .exec_without_returning(&self.executor)
            .in_time()
            .await?;
        Ok(())
    }

    pub async fn insert_all<E, M>(&self, rows: Vec<M>) -> Result<(), DbErr>
    where
        E: TenantRow<Model = M>,
        M: ModelTrait<Entity = E> + IntoActiveModel<E::ActiveModel>,
    {
        // Statements of a few sizes only, or each would be prepared anew and kept.
        let mut rows = rows.into_iter();
        while rows.len() > 0 {
            let size = 1 << rows.len().ilog2().min(6);
            let some: Vec<_> =
                rows.by_ref().take(size).map(|row| self.claim::<E::ActiveModel>(row)).collect();
            E::insert_many(some).exec_without_returning(&self.executor).in_time().await?;
        }
        Ok(())
    }

    /// Inserts `row`, or replaces the row that has its primary key.
    pub async fn put<E, M>(&self, row: M) -> Result<(), DbErr>
    where
        E: TenantRow<Model = M>,
        M: ModelTrait<Entity = E> + IntoActiveModel<E::ActiveModel>,
    {
        let is_key =
            |column: &E::Column| key_columns::<E>().any(|key| key.as_str() == column.as_str());
        let mut replace = OnConflict::columns(key_columns::<E>());
        replace.update_columns(E::Column::iter().filter(|column| !is_key(column)));
        let insert = E::insert(self.claim::<E::ActiveModel>(row)).on_conflict(replace);
        insert.exec_without_returning(&self.executor).in_time().await?;
        Ok(())
    }

    /// Updates the row that has the primary key of `row`.
    pub async fn replace<E, M>(&self, row: M) -> Result<(), DbErr>
    where
        E: TenantRow<Model = M>,
        M: ModelTrait<Entity = E> + IntoActiveModel<E::ActiveModel>,
    {
        E::update(self.claim::<E::ActiveModel>(row)).exec(&self.executor).in_time().await.map(drop)
    }

    /// The row that has the primary key of `row`, inserted if there was none, and locked.
    pub async fn lock_or_insert<E, M>(&self, row: M) -> Result<M, DbErr>
    where
        E: TenantRow<Model = M>,
        M: ModelTrait<Entity = E> + IntoActiveModel<E::ActiveModel>,
    {
        let mut touch = OnConflict::columns(key_columns::<E>());
        touch.update_column(E::APPLICATION);
        let insert = E::insert(self.claim::<E::ActiveModel>(row)).on_conflict(touch);
        insert.exec_with_returning(&self.executor).in_time().await
    }

    /// The number of rows changed: the verdict of a conditional write.
    pub async fn update<E: TenantRow>(&self, query: UpdateMany<E>) -> Result<u64, DbErr> {
        Ok(query.filter(self.own::<E>()).exec(&self.executor).in_time().await?.rows_affected)
    }

    pub async fn delete<E: TenantRow>(&self, query: DeleteMany<E>) -> Result<u64, DbErr> {
        Ok(query.filter(self.own::<E>()).exec(&self.executor).in_time().await?.rows_affected)
    }

    /// Deletes the rows that `query` selects, identified by `key`, passing over rows in use.
    pub async fn delete_selected<E: TenantRow>(
        &self,
        query: Select<E>,
        key: E::Column,
    ) -> Result<u64, DbErr> {
        let keys = query.filter(self.own::<E>()).select_only().column(key);
        let keys = keys.lock_with_behavior(LockType::Update, LockBehavior::SkipLocked);
        self.delete(E::delete_many().filter(key.in_subquery(keys.into_query()))).await
    }

    pub async fn commit(self) -> Result<(), DbErr> {
        match self.0.executor {
            DatabaseExecutor::OwnedTransaction(transaction) => transaction.commit().in_time().await,
            _ => Err(DbErr::Custom("commit outside a transaction".into())),
        }
    }
}

fn key_columns<E: EntityTrait>() -> impl Iterator<Item = E::Column> {
    E::PrimaryKey::iter().map(PrimaryKeyToColumn::into_column)
}

/// `column` holds `text`, in which nothing is a wildcard.
pub fn containing(column: impl ColumnTrait, text: &str) -> Expr {
    let literal = text.replace('!', "!!").replace('%', "!%").replace('_', "!_");
    column.like(LikeExpr::new(format!("%{literal}%")).escape('!'))
}

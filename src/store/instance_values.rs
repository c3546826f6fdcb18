//! What the database records about itself: its master key, and when an application last changed.

use std::sync::Arc;

use sea_orm::{
    ColumnTrait, EntityTrait, QueryFilter, QuerySelect, QueryTrait, Set,
    sea_query::{Expr, OnConflict},
};
use uuid::Uuid;

use super::{
    Error, Extent, Result, Store,
    entities::{
        application, application_version,
        instance_value::{ActiveModel, Column, Entity},
    },
    executor::{Executor, Reach},
    row,
};

pub(super) const MASTER_KEY_ID: &str = "master_key_id";
const APPLICATIONS_VERSION: &str = "applications_version";

#[derive(Clone)]
pub struct Versions {
    /// Of one application.
    pub own: Arc<str>,
    pub of_all: Arc<str>,
}

impl Store {
    pub async fn master_key_id(&self) -> Result<Option<String>> {
        self.read_unscoped().instance_value(MASTER_KEY_ID).await
    }

    /// Triggers renew it at every change to any application's settings, keys, webhooks, roles or connections.
    pub async fn applications_version(&self) -> Result<String> {
        let version = self.read_unscoped().instance_value(APPLICATIONS_VERSION).await?;
        version.ok_or_else(|| Error::failed("instance_values has lost its applications_version"))
    }

    /// Both as of one moment. `None` once the application is gone.
    pub async fn versions_of(&self, application: Uuid) -> Result<Option<Versions>> {
        let of_all = Entity::find_by_id(APPLICATIONS_VERSION).select_only().column(Column::Value);
        let both = application_version::Entity::find_by_id(application)
            .select_only()
            .column(application_version::Column::Version)
            .expr(of_all.into_query());
        let rows = self.read_unscoped();
        let statement = rows.build(both.as_query());
        let found = rows.rows(statement, Reach::Lookup, row::pair::<String, String>).await?.pop();
        Ok(found.map(|(own, of_all)| Versions { own: own.into(), of_all: of_all.into() }))
    }

    /// Records `id` unless a key is on record already, and returns the one on record.
    pub async fn adopt_master_key(&self, id: &str) -> Result<String> {
        let row = ActiveModel { name: Set(MASTER_KEY_ID.into()), value: Set(id.into()) };
        let keep = OnConflict::column(Column::Name).update_column(Column::Name).to_owned();
        let transaction = self.begin_unscoped(Extent::FewRows).await?;
        transaction
            .change(transaction.build(Entity::insert(row).on_conflict(keep).as_query()))
            .await?;
        let on_record = transaction.instance_value(MASTER_KEY_ID).await?;
        transaction.commit().await?;
        Ok(on_record.unwrap_or_default())
    }

    /// Wraps every application's key anew, all in one transaction.
    pub async fn replace_master_key(
        &self,
        old_id: &str,
        new_id: &str,
        rewrap: impl Fn(Uuid, &[u8]) -> Result<Vec<u8>, String>,
    ) -> Result<()> {
        use application::Column::{Id, MasterKeyId, WrappedKey};
        let transaction = self.begin_unscoped(Extent::Bulk).await?;
        // This also keeps applications from being created until the commit.
        let switch = Entity::update_many()
            .col_expr(Column::Value, Expr::value(new_id))
            .filter(Column::Name.eq(MASTER_KEY_ID))
            .filter(Column::Value.eq(old_id));
        if transaction.change(transaction.build(switch.as_query())).await? == 0 {
            return Err(Error::failed("another rotation came first"));
        }
        let keys = application::Entity::find().select_only().columns([Id, WrappedKey]);
        let keys = transaction.build(keys.as_query());
        for (id, wrapped) in transaction.rows(keys, Reach::Scan, row::pair::<Uuid, Vec<u8>>).await?
        {
            let update = application::Entity::update_many()
                .col_expr(WrappedKey, Expr::value(rewrap(id, &wrapped).map_err(Error::Failed)?))
                .col_expr(MasterKeyId, Expr::value(new_id))
                .filter(Id.eq(id));
            transaction.change(transaction.build(update.as_query())).await?;
        }
        transaction.commit().await
    }
}

impl Executor<'_> {
    async fn instance_value(&self, name: &str) -> Result<Option<String>> {
        Ok(self.one(Entity::find_by_id(name)).await?.map(|row| row.value))
    }
}

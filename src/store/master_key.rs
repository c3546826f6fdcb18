//! Which master key the database is under, and moving it to another.

use sea_orm::{
    ColumnTrait, DbErr, EntityTrait, QueryFilter, QuerySelect, Set,
    sea_query::{Expr, OnConflict},
};
use uuid::Uuid;

use super::{
    Store,
    deadline::InTime,
    entities::{
        application,
        instance_value::{ActiveModel, Column, Entity},
    },
};

pub(super) const MASTER_KEY_ID: &str = "master_key_id";

impl Store {
    pub async fn master_key_id(&self) -> Result<Option<String>, DbErr> {
        let row = Entity::find_by_id(MASTER_KEY_ID).one(&self.readers).in_time().await?;
        Ok(row.map(|row| row.value))
    }

    /// Records `id` unless a key is on record already, and returns the one on record.
    pub async fn adopt_master_key(&self, id: &str) -> Result<String, DbErr> {
        let row = ActiveModel { name: Set(MASTER_KEY_ID.into()), value: Set(id.into()) };
        let keep = OnConflict::column(Column::Name).update_column(Column::Name).to_owned();
        let transaction = self.begin_unscoped().await?;
        let on_record =
            Entity::insert(row).on_conflict(keep).exec_with_returning(&transaction).await?;
        transaction.commit().await?;
        Ok(on_record.value)
    }

    /// Wraps every application's key anew, all in one transaction.
    pub async fn replace_master_key(
        &self,
        old_id: &str,
        new_id: &str,
        rewrap: impl Fn(Uuid, &[u8]) -> Result<Vec<u8>, String>,
    ) -> Result<(), DbErr> {
        use application::Column::{Id, MasterKeyId, WrappedKey};
        let transaction = self.begin_unscoped().await?;
        // This also keeps applications from being created until the commit.
        let switch = Entity::update_many()
            .col_expr(Column::Value, Expr::value(new_id))
            .filter(Column::Name.eq(MASTER_KEY_ID))
            .filter(Column::Value.eq(old_id));
        if switch.exec(&transaction).await?.rows_affected == 0 {
            return Err(DbErr::Custom("another rotation came first".into()));
        }
        let keys = application::Entity::find().select_only().columns([Id, WrappedKey]);
        for (id, wrapped) in keys.into_tuple::<(Uuid, Vec<u8>)>().all(&transaction).await? {
            let update = application::Entity::update_many()
                .col_expr(WrappedKey, Expr::value(rewrap(id, &wrapped).map_err(DbErr::Custom)?))
                .col_expr(MasterKeyId, Expr::value(new_id));
            update.filter(Id.eq(id)).exec(&transaction).await?;
        }
        transaction.commit().await
    }
}

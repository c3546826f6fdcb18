//! Builds tables whose rows belong to one application.
//!
//! Released migrations depend on this output, so add methods and change none.

use sea_orm_migration::{prelude::*, schema::uuid, sea_orm::DbBackend};

/// A table with `application_id` first in its primary key and in every index.
pub struct TenantTable {
    name: &'static str,
    table: TableCreateStatement,
    indexes: Vec<IndexCreateStatement>,
    clustered: bool,
}

impl TenantTable {
    pub fn new(name: &'static str, key: &[&'static str]) -> Self {
        let mut primary_key = Index::create().col("application_id").take();
        for column in key {
            primary_key.col(*column);
        }
        let table = Table::create()
            .table(name)
            .col(uuid("application_id"))
            .primary_key(&mut primary_key)
            .foreign_key(
                ForeignKey::create()
                    .from(name, "application_id")
                    .to("applications", "id")
                    .on_delete(ForeignKeyAction::Cascade),
            )
            .take();
        Self { name, table, indexes: Vec::new(), clustered: true }
    }

    pub fn columns(mut self, columns: impl IntoIterator<Item = ColumnDef>) -> Self {
        for column in columns {
            self.table.col(column);
        }
        self
    }

    /// Deletes rows along with the user that `user_id` names.
    pub fn owned_by_user(self) -> Self {
        self.owned_by("users", "user_id")
    }

    pub fn owned_by(mut self, parent: &'static str, column: &'static str) -> Self {
        self.table.foreign_key(
            ForeignKey::create()
                .from(self.name, ("application_id", column))
                .to(parent, ("application_id", "id"))
                .on_delete(ForeignKeyAction::Cascade),
        );
        self
    }

    /// SQLite stores rows inside the primary key unless they can be large.
    pub fn with_large_rows(mut self) -> Self {
        self.clustered = false;
        self
    }

    pub fn index(mut self, columns: &[&'static str]) -> Self {
        self.indexes.push(self.index_on(columns));
        self
    }

    pub fn unique(mut self, columns: &[&'static str]) -> Self {
        self.indexes.push(self.index_on(columns).unique().take());
        self
    }

    fn index_on(&self, columns: &[&'static str]) -> IndexCreateStatement {
        let mut index = Index::create()
            .name(format!("{}_by_{}", self.name, columns.join("_")))
            .table(self.name)
            .col("application_id")
            .take();
        for column in columns {
            index.col(*column);
        }
        index
    }

    pub async fn create(mut self, manager: &SchemaManager<'_>) -> Result<(), DbErr> {
        if self.clustered && manager.get_database_backend() == DbBackend::Sqlite {
            self.table.extra("WITHOUT ROWID");
        }
        manager.create_table(self.table).await?;
        for index in self.indexes {
            manager.create_index(index).await?;
        }
        Ok(())
    }
}

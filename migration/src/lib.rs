//! Keyward's schema. One set of migrations serves SQLite and PostgreSQL.
//!
//! A released migration is never edited: add a new one.

mod m0001_accounts;
mod m0002_compatibility;
mod m0003_management;
mod m0004_applications_version;
mod m0005_users_by_factors;
mod m0006_grants;
mod m0007_deployment;
mod m0008_hosted_pages;
mod m0009_oauth;
mod m0010_connections;
mod m0011_organizations;
mod m0012_phones_and_support;
mod m0013_import_marks;
mod m0014_version_of_each_application;
mod m0015_running_counts;
mod m0016_narrower_indexes;
mod tenant_table;

use sea_orm_migration::prelude::*;
pub use sea_orm_migration::{MigratorTrait, seaql_migrations};

pub struct Migrator;

#[async_trait::async_trait]
impl MigratorTrait for Migrator {
    fn migrations() -> Vec<Box<dyn MigrationTrait>> {
        vec![
            Box::new(m0001_accounts::Migration),
            Box::new(m0002_compatibility::Migration),
            Box::new(m0003_management::Migration),
            Box::new(m0004_applications_version::Migration),
            Box::new(m0005_users_by_factors::Migration),
            Box::new(m0006_grants::Migration),
            Box::new(m0007_deployment::Migration),
            Box::new(m0008_hosted_pages::Migration),
            Box::new(m0009_oauth::Migration),
            Box::new(m0010_connections::Migration),
            Box::new(m0011_organizations::Migration),
            Box::new(m0012_phones_and_support::Migration),
            Box::new(m0013_import_marks::Migration),
            Box::new(m0014_version_of_each_application::Migration),
            Box::new(m0015_running_counts::Migration),
            Box::new(m0016_narrower_indexes::Migration),
        ]
    }
}

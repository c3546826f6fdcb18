//! Applications, users, sessions and factors. Times are milliseconds since 1970.

use sea_orm_migration::{prelude::*, schema::*};

use crate::tenant_table::TenantTable;

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        for table in instance_tables() {
            manager.create_table(table).await?;
        }
        for table in account_tables().into_iter().chain(factor_tables()) {
            table.create(manager).await?;
        }
        // The two lookups that come before any application is known.
        for (table, column) in [("allowed_origins", "origin"), ("mail_outbox", "next_attempt_at")] {
            let name = format!("all_{table}_by_{column}");
            manager
                .create_index(Index::create().name(name).table(table).col(column).take())
                .await?;
        }
        Ok(())
    }
}

fn instance_tables() -> [TableCreateStatement; 2] {
    [
        Table::create()
            .table("instance_values")
            .col(text("name").primary_key())
            .col(text("value"))
            .take(),
        Table::create()
            .table("applications")
            .col(uuid("id").primary_key())
            .col(text_uniq("slug"))
            .col(text("name"))
            .col(text("name_key"))
            .col(text_uniq("public_key"))
            .col(blob("secret_digest"))
            .col(blob_null("previous_secret_digest"))
            .col(big_integer_null("previous_secret_expires_at"))
            .col(text("master_key_id"))
            .col(blob("wrapped_key"))
            .col(text("settings"))
            .col(big_integer("longer_tokens_expire_at"))
            .col(boolean("deleted"))
            .col(big_integer("created_at"))
            .col(big_integer("updated_at"))
            .take(),
    ]
}

fn account_tables() -> [TenantTable; 8] {
    [
        TenantTable::new("allowed_origins", &["origin"]).columns([text("origin")]),
        TenantTable::new("signing_keys", &["id"]).columns([
            uuid("id"),
            blob("sealed_private_key"),
            big_integer_null("expires_at"),
        ]),
        TenantTable::new("users", &["id"])
            .columns([
                uuid("id"),
                text_null("email"),
                boolean("email_verified"),
                text_null("username"),
                text_null("username_key"),
                text_null("name"),
                text_null("name_key"),
                text_null("last_word_key"),
                text_null("avatar_url"),
                text("metadata"),
                text_null("external_id"),
                text_null("password_hash"),
                big_integer("password_version"),
                boolean("password_from_mail"),
                boolean("must_change_password"),
                boolean("disabled"),
                boolean("mfa_exempt"),
                text("factors"),
                big_integer_null("mfa_enabled_at"),
                big_integer_null("last_login_at"),
                big_integer("created_at"),
                big_integer("updated_at"),
            ])
            .with_large_rows()
            .unique(&["email"])
            .unique(&["username_key"])
            .unique(&["external_id"])
            .index(&["name_key"])
            .index(&["last_word_key"]),
        TenantTable::new("sessions", &["id"])
            .columns([
                uuid("id"),
                uuid("user_id"),
                text("methods"),
                boolean("setup_only"),
                big_integer("authenticated_at"),
                big_integer_null("factor_passed_at"),
                text_null("token_name"),
                text_null("client_label"),
                big_integer("generation"),
                text("recent_rotations"),
                text_null("ip_address"),
                text_null("user_agent"),
                big_integer("created_at"),
                big_integer("last_used_at"),
                big_integer("expires_at"),
            ])
            .owned_by_user()
            .index(&["user_id"])
            .index(&["expires_at"]),
        TenantTable::new("tickets", &["digest"])
            .columns([
                blob("digest"),
                text("kind"),
                uuid_null("user_id"),
                blob("sealed_payload"),
                big_integer("expires_at"),
            ])
            .owned_by_user()
            .index(&["user_id", "kind"])
            .index(&["expires_at"]),
        TenantTable::new("throttles", &["digest"])
            .columns([
                blob("digest"),
                uuid_null("user_id"),
                big_integer("count"),
                big_integer("counted_at"),
                big_integer("expires_at"),
            ])
            .index(&["user_id"])
            .index(&["expires_at"]),
        TenantTable::new("events", &["id"])
            .columns([
                uuid("id"),
                text("kind"),
                uuid_null("user_id"),
                text("actor"),
                text_null("ip_address"),
                text_null("user_agent"),
                text("details"),
                big_integer("created_at"),
            ])
            .index(&["user_id", "id"])
            .index(&["kind", "id"]),
        TenantTable::new("mail_outbox", &["id"])
            .columns([
                uuid("id"),
                blob("sealed_message"),
                big_integer("attempts"),
                big_integer("next_attempt_at"),
                big_integer("expires_at"),
            ])
            .with_large_rows(),
    ]
}

fn factor_tables() -> [TenantTable; 4] {
    [
        TenantTable::new("totp_secrets", &["user_id"])
            .columns([
                uuid("user_id"),
                blob("sealed_secret"),
                text("algorithm"),
                big_integer("digits"),
                big_integer("period"),
                big_integer("last_step"),
            ])
            .owned_by_user(),
        TenantTable::new("backup_codes", &["user_id"])
            .columns([uuid("user_id"), blob("sealed_codes"), big_integer("remaining")])
            .with_large_rows()
            .owned_by_user(),
        TenantTable::new("passkeys", &["id"])
            .columns([
                uuid("id"),
                uuid("user_id"),
                text("name"),
                blob("credential_id"),
                blob("user_handle"),
                blob("public_key"),
                big_integer("sign_count"),
                text("transports"),
                boolean("user_verified"),
                boolean("backed_up"),
                big_integer("created_at"),
                big_integer_null("last_used_at"),
            ])
            .with_large_rows()
            .owned_by_user()
            .index(&["user_id"])
            .unique(&["credential_id"]),
        TenantTable::new("devices", &["id"])
            .columns([
                uuid("id"),
                uuid("user_id"),
                blob("token_digest"),
                text_null("ip_address"),
                text_null("user_agent"),
                big_integer("created_at"),
                big_integer("last_used_at"),
                big_integer("expires_at"),
            ])
            .owned_by_user()
            .index(&["user_id"])
            .index(&["expires_at"]),
    ]
}

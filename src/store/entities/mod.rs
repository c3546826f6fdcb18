//! One module per table.

/// What sea-orm needs of an entity without relations.
macro_rules! entity {
    () => {
        #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
        pub enum Relation {}

        impl ActiveModelBehavior for ActiveModel {}

        impl crate::store::Table for Entity {
            fn model(complete: ActiveModel) -> Result<Model, DbErr> {
                complete.try_into()
            }
        }
    };
}

macro_rules! tenant_entity {
    () => {
        entity!();

        impl crate::store::TenantRow for Entity {
            const APPLICATION: Column = Column::ApplicationId;
        }
    };
}

pub mod allowed_origin;
pub mod application;
pub mod application_version;
pub mod backup_codes;
pub mod captured_message;
pub mod client;
pub mod client_grant;
pub mod connection;
pub mod device;
pub mod domain;
pub mod event;
pub mod event_count;
pub mod grant;
pub mod hostname;
pub mod identity;
pub mod instance_value;
pub mod invitation;
pub mod logo;
pub mod logout;
pub mod mail_entry;
pub mod mail_template;
pub mod member;
pub mod membership;
pub mod organization;
pub mod passkey;
pub mod provider_key;
pub mod queued_mail;
pub mod removal;
pub mod resource;
pub mod retired_slug;
pub mod role;
pub mod scim_group;
pub mod scim_group_member;
pub mod scim_token;
pub mod scim_user;
pub mod session;
pub mod signing_key;
pub mod sms_message;
pub mod sms_sender;
pub mod smtp_server;
pub mod throttle;
pub mod ticket;
pub mod totp_secret;
pub mod user;
pub mod user_count;
pub mod webhook;
pub mod webhook_delivery;

//! Tests that talk HTTP to a real server on a real database.
//!
//! They run on SQLite, or on PostgreSQL when `KEYWARD_TEST_POSTGRES_URL` names a server on which
//! they may create databases.

#![allow(
    clippy::unwrap_used,
    clippy::expect_used,
    clippy::panic,
    clippy::indexing_slicing,
    clippy::string_slice
)]

mod support;

mod accounts;
mod anonymous;
mod bad_input;
mod caches;
mod code_sign_in;
mod command_line;
mod compatibility;
mod connections;
mod contract;
mod cors;
mod dashboard;
mod devices;
mod email_codes;
mod enforced_mfa;
mod environment;
mod grants;
mod hosted;
mod impersonation;
mod invitations;
mod layers;
mod lock_outs;
mod mail_delivery;
mod mail_links;
mod mail_log;
mod mail_relays;
mod mail_templates;
mod maintenance;
mod management;
mod new_devices;
mod oauth;
mod operator_security;
mod organizations;
mod own_smtp_server;
mod passkey_clients;
mod passkeys;
mod password_strength;
mod passwords;
mod phones;
mod proxies;
mod races;
mod restricted_tokens;
mod roles;
mod secrecy;
mod sessions;
mod sign_in_model;
mod statistics;
mod strangers;
mod support_desk;
mod takeovers;
mod tenancy;
mod test_environment;
mod throttling;
mod totp;
mod transfer;
mod upgrade;
mod verified_email;
mod webhook_answers;
mod webhooks;
mod zipline;
mod zou;

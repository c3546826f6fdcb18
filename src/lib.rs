//! Keyward: multi-tenant authentication with every second factor.
//!
//! The library exists for the `keyward` binary and its tests; the stable interfaces are the HTTP
//! APIs and the command line. `docs/architecture.md` explains the layers.

#![cfg_attr(not(test), warn(unused_crate_dependencies))]

pub mod api;
pub mod auth;
pub mod cli;
pub mod clock;
pub mod compat;
pub mod crypto;
pub mod dashboard;
pub mod delivery;
pub mod hosted;
pub mod http;
pub mod json;
pub mod language;
pub mod method;
mod mutex;
pub mod oauth;
mod scim;
pub mod server;
pub mod store;
pub mod transfer;

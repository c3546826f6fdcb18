//! The rules. Front ends parse a request, call a function here and render the result.
//!
//! Every function takes a [`Tenant`], which confines it to one application. Every change to a user
//! first locks that user's row, so changes to one account happen one after another on any number
//! of nodes.

pub mod access_token;
pub mod api_tokens;
pub mod applications;
pub mod audit;
mod client;
pub mod devices;
pub mod email_verification;
mod error;
pub mod export;
pub mod factors;
pub mod identity;
pub mod import;
mod instance;
pub mod links;
pub mod magic_link;
mod mail;
mod master_key;
pub mod operators;
pub mod password_policy;
pub mod password_reset;
pub mod passwords;
mod rate_limit;
pub mod refresh;
pub mod session_token;
pub mod sessions;
pub mod settings;
pub mod sign_in;
pub mod statistics;
pub mod step_up;
pub mod sweep;
mod tenant;
mod throttle;
mod tickets;
pub mod user_changes;
pub mod user_search;
pub mod users;
pub mod webhooks;

pub use client::Client;
pub use error::{Error, Result};
pub use instance::{Config, Instance, PublicUrl, StartError, create_data_dir};
pub use rate_limit::Quota;
pub use tenant::{Actor, Tenant};

pub use crate::store::entities::{
    device::Model as Device, passkey::Model as Passkey, session::Model as Session,
    user::Model as User,
};

//! The rules. Front ends parse a request, call a function here and render the result.
//!
//! Every function takes a [`Tenant`], which confines it to one application. Every change to a user
//! first locks that user's row, so changes to one account happen one after another on any number
//! of nodes. The folders form layers, which `docs/architecture.md` lists.

pub mod accounts;
pub mod applications;
pub mod assurance;
pub mod connections;
mod error;
pub mod events;
pub mod factors;
pub mod instance;
pub mod limits;
pub mod memberships;
pub mod moving;
pub mod oauth;
pub mod operators;
pub mod organizations;
mod refusal;
pub mod sessions;
pub mod sign_in;
mod startup;
mod sweep;
pub mod users;

pub use error::{Error, Result, Weakness};
pub use instance::{
    Config, Instance, PublicUrl, StartError,
    client::{Client, describe_user_agent},
    create_data_dir, give_owner_of,
    rate_limit::Quota,
    tenant::{Actor, Rank, Tenant},
};
pub use refusal::{BadCredential, Refusal};

pub use crate::store::entities::{
    device::Model as Device, grant::Model as Grant, organization::Model as Organization,
    passkey::Model as Passkey, session::Model as Session, user::Model as User,
};

//! Outside providers and directories: setting them up, asking them who someone is, and the
//! identities that users have there. `sign_in` turns their answers into sessions.

pub mod check;
pub mod departure;
pub(in crate::auth) mod directory;
mod endpoints;
mod exchange;
pub mod id_token;
pub mod identities;
pub mod management;
mod microsoft;
mod person;

pub(in crate::auth) use person::tidy_name;
pub use person::{Person, Vouched};

pub use crate::auth::instance::connection::{Connection, Provider, Settings};

//! OpenID Connect and OAuth. `tests/clients` has clients that others wrote.

mod assertions;
mod assurance;
mod backchannel;
mod basic_plan;
mod consent;
mod device;
mod discovery;
mod forward_auth;
mod logout_plan;
mod management;
pub mod party;
mod properties;
mod registration;
mod requests;
mod resources;
mod separation;
mod tokens;

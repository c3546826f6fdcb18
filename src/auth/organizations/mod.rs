//! Managing roles and organizations: by the application, by an organization's own admins, and by
//! its identity provider.
//!
//! Whatever is done to one organization takes a [`Manager`], which confines it to that one.

pub mod connection;
pub mod domains;
pub mod invitations;
pub mod invited;
mod manager;
pub mod members;
pub mod records;
pub mod roles;
pub mod scim;

pub use manager::{Level, Manager};

//! Moving users in and out.

mod connections;
pub mod export;
pub mod import;
mod organizations;
mod provider;

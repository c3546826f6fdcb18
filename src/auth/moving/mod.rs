//! Moving users in and out.

pub mod export;
pub mod import;
mod provider;

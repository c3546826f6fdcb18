//! Moving users in and out.

mod connections;
pub mod export;
pub mod import;
mod mail_templates;
mod organizations;
mod provider;

//! A user's organizations, and the pages at which their admins manage them.

pub mod manage;
pub mod own;

use super::visit::Visit;
use crate::{
    auth::instance::roles::{ADMIN, MEMBER, OWNER},
    store::Names,
};

impl Visit {
    /// The application's own roles have no translation.
    pub fn role_name(&self, name: &str) -> String {
        match name {
            OWNER => self.t("org-role-owner"),
            ADMIN => self.t("org-role-admin"),
            MEMBER => self.t("org-role-member"),
            other => other.to_owned(),
        }
    }

    pub fn role_names(&self, roles: &Names) -> String {
        Vec::from_iter(roles.iter().map(|name| self.role_name(name))).join(" · ")
    }
}

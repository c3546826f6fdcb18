//! The roles that a file defines, or that its users hold.

use std::collections::HashSet;

use super::candidate::Candidate;
use crate::{
    auth::{
        Error, Refusal, Result, Tenant,
        organizations::roles::{self, Changes},
    },
    transfer::organization_records::RoleRecord,
};

/// The names that the application has, or in a dry run would have.
pub(in crate::auth::moving) struct KnownRoles {
    names: HashSet<String>,
    is_full: bool,
    /// For users of another system, and so without permissions.
    pub made_bare: u64,
}

impl KnownRoles {
    pub fn of(tenant: &Tenant) -> Self {
        let names = tenant.application.roles.iter().map(|role| role.name.clone()).collect();
        Self { names, is_full: false, made_bare: 0 }
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// False if the application has it already, and so keeps its own. A built-in role that has no
    /// permissions takes those of the file.
    pub async fn adopt(
        &mut self,
        tenant: &Tenant,
        record: RoleRecord,
        is_dry_run: bool,
    ) -> Result<bool> {
        let RoleRecord { name, permissions, delegated } = record;
        let has_permissions = !permissions.is_empty();
        let changes = Changes { permissions: Some(permissions), delegated: Some(delegated) };
        if self.has(&name) {
            let own = tenant.application.role(&name);
            let is_untouched =
                own.is_some_and(|own| own.is_built_in() && own.permissions.is_empty());
            if is_untouched && has_permissions && !is_dry_run {
                roles::update(tenant, &name, changes).await?;
            }
            return Ok(is_untouched && has_permissions);
        }
        let made = match is_dry_run {
            true if self.names.len() >= roles::MAX_WITH_BUILT_IN => {
                Err(Refusal::TooManyRoles.into())
            }
            true => roles::prepare(tenant, &name, changes),
            false => roles::create(tenant, &name, changes).await,
        };
        self.names.insert(made?.name);
        Ok(true)
    }

    /// Makes the roles that a user holds, or takes them from the user if there is no room.
    pub(super) async fn provide_for(
        &mut self,
        tenant: &Tenant,
        candidate: &mut Candidate,
        is_dry_run: bool,
    ) -> Result<()> {
        for name in candidate.user.roles.to_vec() {
            if !self.has(&name) && !self.is_full {
                let bare = RoleRecord { name, permissions: Vec::new(), delegated: false };
                match self.adopt(tenant, bare, is_dry_run).await {
                    Err(Error::Forbidden(Refusal::TooManyRoles)) => self.is_full = true,
                    made => self.made_bare += u64::from(made?),
                }
            }
        }
        if candidate.user.roles.iter().any(|name| !self.has(name)) {
            candidate.user.roles =
                candidate.user.roles.iter().filter(|name| self.has(name)).collect();
            candidate.leave_out_role("an application can have 200 roles");
        }
        Ok(())
    }
}

//! The pages of someone who is signed in. Each asks for its permit before it shows its form, so a
//! step-up comes before anything is typed.

pub mod activity;
pub mod backup_codes;
pub mod confirm;
pub mod factors;
pub mod identities;
pub mod phone;
pub mod profile;
pub mod security;

use super::{Page, link::Link, visit::Visit};

pub struct Tab {
    pub link: Link,
    pub label: String,
    pub is_current: bool,
}

impl Visit {
    pub fn tabs(&self) -> Vec<Tab> {
        let tabs = [
            (Page::Profile, "account-profile"),
            (Page::Security, "account-security"),
            (Page::Activity, "account-activity"),
        ];
        let organizations = self.has_organizations.then_some((Page::Organizations, "org-title"));
        let in_one = [Page::Members, Page::SignInSetup, Page::Policies].contains(&self.page);
        let current = if in_one { Page::Organizations } else { self.page };
        let tabs = tabs.into_iter().chain(organizations).map(|(page, key)| Tab {
            link: self.link(page),
            label: self.t(key),
            is_current: page == current,
        });
        tabs.collect()
    }
}

//! The pages of someone who is signed in. Each asks for its permit before it shows its form, so a
//! step-up comes before anything is typed.

pub mod activity;
pub mod backup_codes;
pub mod confirm;
pub mod factors;
pub mod identities;
pub mod profile;
pub mod security;

use super::{Page, link::Link, visit::Visit};

struct Tab {
    link: Link,
    label: String,
    is_current: bool,
}

impl Visit {
    fn tabs(&self) -> [Tab; 3] {
        let tabs = [
            (Page::Profile, "account-profile"),
            (Page::Security, "account-security"),
            (Page::Activity, "account-activity"),
        ];
        tabs.map(|(page, key)| Tab {
            link: self.link(page),
            label: self.t(key),
            is_current: page == self.page,
        })
    }
}

//! What a redirect can say has happened.

/// The URL holds only the name, so nobody can put words in it.
#[derive(Clone, Copy)]
pub struct Done(&'static str);

impl Done {
    pub const SAVED: Self = Self("done-saved");
    pub const ADDED: Self = Self("done-added");
    pub const REMOVED: Self = Self("done-removed");
    pub const PASSWORD_SET: Self = Self("done-password");
    pub const PASSWORD_CHANGED: Self = Self("done-changed");
    pub const ENDED: Self = Self("done-ended");
    pub const SIGNED_OUT: Self = Self("done-signed-out");
    pub const DELETED: Self = Self("done-deleted");
    pub const RESENT: Self = Self("done-resent");
    pub const CONFIRMED: Self = Self("done-confirmed");
    pub const WELCOME: Self = Self("done-welcome");
    pub const LINKED: Self = Self("done-linked");
    pub const JOINED: Self = Self("done-joined");
    pub const INVITED: Self = Self("done-invited");
    pub const EXPIRED: Self = Self("done-expired");
    pub const ACCOUNT_EXISTS: Self = Self("done-account-exists");

    const ALL: [Self; 16] = [
        Self::SAVED,
        Self::ADDED,
        Self::REMOVED,
        Self::PASSWORD_SET,
        Self::PASSWORD_CHANGED,
        Self::ENDED,
        Self::SIGNED_OUT,
        Self::DELETED,
        Self::RESENT,
        Self::CONFIRMED,
        Self::WELCOME,
        Self::LINKED,
        Self::JOINED,
        Self::INVITED,
        Self::EXPIRED,
        Self::ACCOUNT_EXISTS,
    ];

    pub fn name(self) -> &'static str {
        self.0.split_once('-').map_or(self.0, |(_, name)| name)
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|done| done.name() == name)
    }

    pub fn key(self) -> &'static str {
        self.0
    }

    pub fn is_good(self) -> bool {
        ![Self::EXPIRED.0, Self::ACCOUNT_EXISTS.0].contains(&self.0)
    }
}

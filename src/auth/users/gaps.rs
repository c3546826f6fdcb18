//! What an import left empty, and nobody has set since. Only that may a later import fill in.

use crate::auth::User;

/// Their order is that of the stored bits, so a new one goes last.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    Email,
    EmailVerified,
    Username,
    Phone,
    ExternalId,
    Name,
    GivenName,
    FamilyName,
    Locale,
    Avatar,
    Metadata,
    AppMetadata,
    Roles,
    Password,
    Factors,
    Identities,
    Disabled,
    CreatedAt,
    LastLogin,
}

impl Gap {
    pub const ALL: [Self; 19] = [
        Self::Email,
        Self::EmailVerified,
        Self::Username,
        Self::Phone,
        Self::ExternalId,
        Self::Name,
        Self::GivenName,
        Self::FamilyName,
        Self::Locale,
        Self::Avatar,
        Self::Metadata,
        Self::AppMetadata,
        Self::Roles,
        Self::Password,
        Self::Factors,
        Self::Identities,
        Self::Disabled,
        Self::CreatedAt,
        Self::LastLogin,
    ];
}

/// Once the account's owner has taken it in hand, these may be those of someone else.
const CREDENTIALS: [Gap; 4] = [Gap::Password, Gap::Factors, Gap::Identities, Gap::Phone];

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Gaps(u32);

impl Gaps {
    /// The fields that are empty. A user's row does not tell of identities, or of an unknown date.
    pub fn empty_in(user: &User) -> Self {
        let fields = [
            (Gap::Email, user.email.is_none()),
            (Gap::EmailVerified, !user.email_verified),
            (Gap::Username, user.username.is_none()),
            (Gap::Phone, user.phone_number.is_none()),
            (Gap::ExternalId, user.external_id.is_none()),
            (Gap::Name, user.name.is_none()),
            (Gap::GivenName, user.given_name.is_none()),
            (Gap::FamilyName, user.family_name.is_none()),
            (Gap::Locale, user.locale.is_none()),
            (Gap::Avatar, user.avatar_url.is_none()),
            (Gap::Metadata, user.metadata == "{}"),
            (Gap::AppMetadata, user.app_metadata == "{}"),
            (Gap::Roles, user.roles.iter().next().is_none()),
            (Gap::Password, !user.has_password()),
            (Gap::Factors, !user.has_factor()),
            (Gap::Identities, true),
            (Gap::Disabled, !user.disabled),
            (Gap::CreatedAt, true),
            (Gap::LastLogin, user.last_login_at.is_none()),
        ];
        fields.into_iter().filter_map(|(gap, is_empty)| is_empty.then_some(gap)).collect()
    }

    /// `None` for a user whom no import made.
    pub fn of(user: &User) -> Option<Self> {
        Some(Self(user.import_gaps?.try_into().ok()?).among(Self::empty_in(user)))
    }

    pub fn store_in(self, user: &mut User) {
        user.import_gaps = Some(self.0.into());
    }

    pub fn has(self, gap: Gap) -> bool {
        self.0 & (1 << gap as u32) != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn among(self, others: Self) -> Self {
        Self(self.0 & others.0)
    }

    pub fn except(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }

    pub fn without(self, gap: Gap) -> Self {
        self.except(Self::from_iter([gap]))
    }
}

impl FromIterator<Gap> for Gaps {
    fn from_iter<I: IntoIterator<Item = Gap>>(gaps: I) -> Self {
        Self(gaps.into_iter().fold(0, |bits, gap| bits | 1 << gap as u32))
    }
}

/// Before each save, so that a field which is set and cleared again stays closed.
pub(super) fn close_filled(user: &mut User) {
    if let Some(open) = Gaps::of(user) {
        open.store_in(user);
    }
}

pub fn close_credentials(user: &mut User) {
    if let Some(open) = Gaps::of(user) {
        open.except(Gaps::from_iter(CREDENTIALS)).store_in(user);
    }
}

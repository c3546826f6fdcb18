//! Whether a change of settings would leave users with a challenge that they cannot answer.

use sea_orm::{
    ColumnTrait, EntityTrait, QueryFilter, QuerySelect, QueryTrait, Select,
    sea_query::{Condition, Expr, ExprTrait},
};
use uuid::Uuid;

use crate::{
    auth::{
        Error, Result, Tenant,
        assurance::{self, Means},
        instance::settings::Settings,
    },
    method::{Factor, Methods},
    store::{
        Reader,
        entities::{
            identity, passkey,
            user::{Column, Entity},
        },
    },
};

/// Closing a way in is the admin's choice, even the last. Leaving one half open is a mistake.
pub(super) async fn ensure_nobody_is(
    tenant: &Tenant,
    rows: &Reader<'_>,
    before: &Settings,
    after: &Settings,
) -> Result<()> {
    let Some(setting) = narrowed_setting(before, after) else {
        return Ok(());
    };
    let keys_before = working_keys(before);
    let keys_after = match passkeys_fate(before, after) {
        Fate::MovedOnPurpose => keys_before.clone(),
        Fate::GoneFromPages => Condition::any(),
        Fate::Moved | Fate::Unchanged => working_keys(after),
    };
    let providers: Vec<_> =
        tenant.application.providers().map(|connection| connection.id).collect();
    let held = Entity::find().select_only().column(Column::Factors).distinct();
    let mut stranded = 0;
    for factors in rows.values::<_, Methods>(held).await? {
        let keys: &[_] = match factors.has(Factor::Passkey.method()) {
            true => &[(true, true), (true, false), (false, true), (false, false)],
            false => &[(false, false)],
        };
        for means in every_kind_of_user(&factors) {
            for &(had_key, has_key) in keys {
                let is_stranded = |means: &Means| {
                    assurance::ways_in(&with_key(means, had_key), before).is_open()
                        && assurance::ways_in(&with_key(means, has_key), after).is_dead_end()
                };
                // A backup code can still make a password from a reset the user's own.
                let recovered = Means { password_from_mail: false, ..means.clone() };
                if is_stranded(&means) || is_stranded(&recovered) {
                    let users = alike(&means)
                        .filter(has_linked(&providers, means.has_identity))
                        .filter(holds(&keys_before, had_key))
                        .filter(holds(&keys_after, has_key));
                    stranded += rows.count(users).await?;
                }
            }
        }
    }
    if stranded == 0 {
        return Ok(());
    }
    Err(Error::invalid(
        setting,
        format!(
            "cannot change so: {stranded} of the users could then not finish a sign-in; have them add another factor, or reset their MFA"
        ),
    ))
}

/// What a change does to the passkeys that work before it.
enum Fate {
    Unchanged,
    /// From one `webauthn_rp_id` to another, which is the admin's to decide.
    MovedOnPurpose,
    /// As a side effect, since the hosted pages' host is or becomes the RP ID.
    Moved,
    /// The pages stay on, but at a host where these passkeys cannot be used.
    GoneFromPages,
}

fn passkeys_fate(before: &Settings, after: &Settings) -> Fate {
    let has_moved = before.rp_id().is_some() && before.rp_id() != after.rp_id();
    let is_named = before.webauthn_rp_id.is_some() && after.webauthn_rp_id.is_some();
    let were_on_pages = before.has_passkeys_on_pages() && after.hosted_pages_enabled;
    match (has_moved, is_named) {
        (true, true) => Fate::MovedOnPurpose,
        _ if were_on_pages && !after.has_passkeys_on_pages() => Fate::GoneFromPages,
        (true, false) => Fate::Moved,
        (false, _) => Fate::Unchanged,
    }
}

/// A setting whose change may take a first step or a factor away.
fn narrowed_setting(before: &Settings, after: &Settings) -> Option<&'static str> {
    let loses_passkeys = (before.can_check(Factor::Passkey) && !after.can_check(Factor::Passkey))
        || matches!(passkeys_fate(before, after), Fate::Moved | Fate::GoneFromPages);
    let changes = [
        (
            "webauthn_rp_id",
            loses_passkeys && before.webauthn_rp_id.is_some() != after.webauthn_rp_id.is_some(),
        ),
        (
            "hosted_pages_enabled",
            loses_passkeys && before.hosted_pages_enabled && !after.hosted_pages_enabled,
        ),
        ("custom_domain", loses_passkeys && before.custom_domain != after.custom_domain),
        ("webauthn_origins", loses_passkeys),
        (
            "mfa_methods",
            Factor::ALL.iter().any(|factor| before.offers(*factor) && !after.offers(*factor)),
        ),
        ("phone_login_enabled", before.phone_login_enabled && !after.phone_login_enabled),
        ("email_otp_enabled", before.email_otp_enabled && !after.email_otp_enabled),
        (
            "magic_link_enabled",
            before.magic_link_enabled && !after.magic_link_enabled && after.phone_login_enabled,
        ),
        ("compatibility", before.compatibility != after.compatibility),
        ("password_login_enabled", before.password_login_enabled && !after.password_login_enabled),
    ];
    changes.into_iter().find(|(_, is_narrowed)| *is_narrowed).map(|(setting, _)| setting)
}

fn every_kind_of_user(factors: &Methods) -> Vec<Means> {
    let mut kinds = Vec::new();
    for (has_address, has_phone) in [(false, false), (true, false), (false, true), (true, true)] {
        let without_password = Means {
            has_address,
            has_phone,
            has_password: false,
            password_from_mail: false,
            is_in_directory: false,
            has_identity: false,
            factors: factors.clone(),
            has_working_key: false,
            has_passwordless_key: false,
        };
        let with_password = Means { has_password: true, ..without_password.clone() };
        let after_reset = Means { password_from_mail: true, ..with_password.clone() };
        let in_directory = Means { is_in_directory: true, ..with_password.clone() };
        for kind in [without_password, with_password, after_reset, in_directory] {
            kinds.push(Means { has_identity: true, ..kind.clone() });
            kinds.push(kind);
        }
    }
    kinds
}

fn with_key(means: &Means, has_working_key: bool) -> Means {
    Means { has_working_key, has_passwordless_key: has_working_key, ..means.clone() }
}

fn alike(means: &Means) -> Select<Entity> {
    let is_set = |column: Column, wanted: bool| -> Expr {
        if wanted { column.is_not_null() } else { column.is_null() }
    };
    Entity::find()
        .filter(is_set(Column::Email, means.has_address))
        .filter(is_set(Column::PasswordHash, means.has_password && !means.is_in_directory))
        .filter(is_set(Column::DirectoryId, means.is_in_directory))
        .filter(Column::PhoneVerified.eq(means.has_phone))
        .filter(Column::PasswordFromMail.eq(means.password_from_mail))
        .filter(Column::Factors.eq(means.factors.clone()))
}

fn working_keys(settings: &Settings) -> Condition {
    let domain = passkey::Column::RpId;
    Condition::any()
        .add_option(settings.rp_id().map(|id| domain.eq(id)))
        .add_option(settings.suits_passkey_of(None).then(|| domain.is_null()))
}

/// Whether a user has one of `keys` is as `wanted`.
fn holds(keys: &Condition, wanted: bool) -> Expr {
    let own = passkey::Entity::find()
        .filter(passkey::Column::ApplicationId.into_expr().equals((Entity, Column::ApplicationId)))
        .filter(passkey::Column::UserId.into_expr().equals((Entity, Column::Id)))
        .filter(keys.clone());
    exists(own, wanted)
}

/// The same for an identity at one of `providers`.
fn has_linked(providers: &[Uuid], wanted: bool) -> Expr {
    let own = identity::Entity::find()
        .filter(identity::Column::ApplicationId.into_expr().equals((Entity, Column::ApplicationId)))
        .filter(identity::Column::UserId.into_expr().equals((Entity, Column::Id)))
        .filter(ColumnTrait::is_in(&identity::Column::ConnectionId, providers.iter().copied()));
    exists(own, wanted)
}

fn exists(rows: Select<impl EntityTrait>, wanted: bool) -> Expr {
    let has_one = Expr::exists(rows.into_query());
    if wanted { has_one } else { has_one.not() }
}

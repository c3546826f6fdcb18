//! Adds what a row has to a user of an earlier import.

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter};
use serde_json::json;
use uuid::Uuid;

use super::candidate::Candidate;
use crate::{
    auth::{
        Passkey, Result, User,
        events::audit::Event,
        factors,
        instance::tenant::Tx,
        users::{
            self,
            gaps::{Gap, Gaps},
            weak_hashes,
        },
    },
    method::Factor,
    store::entities::{backup_codes, identity},
};

/// The user may have changed since the plan was made, so each gap is looked at again under the lock.
pub async fn fill(
    tx: &Tx<'_>,
    user_id: Uuid,
    planned: Gaps,
    candidate: &mut Candidate,
) -> Result<()> {
    let Some(mut user) = users::try_lock(tx, user_id).await? else { return Ok(()) };
    let open = Gaps::of(&user).unwrap_or_default();
    let mut gaps = planned.among(open);
    copy_fields(&mut user, &candidate.user, gaps);
    if gaps.has(Gap::Factors) && !can_take_factors(&user, &candidate.user) {
        candidate.warn("the second factors and the password were left out (the user has another address or number here)");
        gaps = gaps.without(Gap::Factors).without(Gap::Password);
    }
    if gaps.has(Gap::Factors) {
        add_factors(tx, &mut user, candidate).await?;
    }
    if gaps.has(Gap::Password) && user.has_login() {
        user.password_hash.clone_from(&candidate.user.password_hash);

        weak_hashes::seal(tx.tenant, &mut user)?;
    } else if gaps.has(Gap::Password) {
        candidate.warn("the password was left out (the user has no address or username)");
    }
    // Unless the user has chosen a password here, which closes that gap.
    user.must_change_password |=
        candidate.user.must_change_password && open.has(Gap::Identities) && user.has_login();
    warn_of_differences(&user, candidate);
    if gaps.has(Gap::Identities) {
        add_identities(tx, &user, candidate).await?;
    }
    open.except(gaps.without(Gap::Identities)).store_in(&mut user);
    let mut marks = candidate.marks;
    for (gap, mark) in [(Gap::Email, &mut marks.email), (Gap::Username, &mut marks.username)] {
        *mark = if gaps.has(gap) { *mark } else { 0 };
    }
    marks.store_in(&mut user);
    user.updated_at = tx.now;
    tx.put(user.clone()).await?;
    if gaps.has(Gap::Disabled) {
        factors::revoke_access(tx, &user, "user_disabled").await?;
        tx.record(Event::UserDisabled, user.id, json!({})).await?;
    }
    Ok(())
}

pub fn copy_fields(user: &mut User, given: &User, gaps: Gaps) {
    for gap in Gap::ALL.into_iter().filter(|gap| gaps.has(*gap)) {
        match gap {
            Gap::Email => user.email.clone_from(&given.email),
            Gap::EmailVerified => user.email_verified = user.email == given.email,
            Gap::Username => {
                user.username.clone_from(&given.username);
                user.username_key.clone_from(&given.username_key);
            }
            Gap::Phone => {
                user.phone_number.clone_from(&given.phone_number);
                user.phone_verified = given.phone_verified;
            }
            Gap::ExternalId => user.external_id.clone_from(&given.external_id),
            Gap::Name => {
                user.name.clone_from(&given.name);
                user.name_key.clone_from(&given.name_key);
                user.last_word_key.clone_from(&given.last_word_key);
            }
            Gap::GivenName => user.given_name.clone_from(&given.given_name),
            Gap::FamilyName => user.family_name.clone_from(&given.family_name),
            Gap::Locale => user.locale.clone_from(&given.locale),
            Gap::Avatar => user.avatar_url.clone_from(&given.avatar_url),
            Gap::Metadata => user.metadata.clone_from(&given.metadata),
            Gap::AppMetadata => user.app_metadata.clone_from(&given.app_metadata),
            Gap::Roles => user.roles = given.roles.clone(),
            Gap::Disabled => user.disabled = true,
            Gap::CreatedAt => user.created_at = given.created_at,
            Gap::LastLogin => user.last_login_at = given.last_login_at,
            Gap::Password | Gap::Factors | Gap::Identities => {}
        }
    }
}

/// These hold several values, and so a second file may well have others.
fn warn_of_differences(user: &User, candidate: &mut Candidate) {
    let given = &candidate.user;
    let differences = [
        ("roles", given.roles.iter().any(|role| user.roles.iter().all(|own| own != role))),
        ("metadata", given.metadata != "{}" && given.metadata != user.metadata),
        ("app_metadata", given.app_metadata != "{}" && given.app_metadata != user.app_metadata),
    ];
    for (name, _) in differences.into_iter().filter(|(_, differs)| *differs) {
        candidate.warn(format!(
            "the user keeps the {name} that they have, and this row's were left out"
        ));
    }
}

/// Codes must go where the source sent them.
fn can_take_factors(user: &User, given: &User) -> bool {
    (!given.has(Factor::Email) || user.email == given.email)
        && (!given.has(Factor::Sms) || user.phone_number == given.phone_number)
}

async fn add_factors(tx: &Tx<'_>, user: &mut User, candidate: &Candidate) -> Result<()> {
    // An enrollment that the user began here gives way, and its codes with it.
    tx.delete(backup_codes::Entity::delete_many().filter(backup_codes::Column::UserId.eq(user.id)))
        .await?;
    if let Some(row) = candidate.totp_for(tx.tenant, user.id)? {
        tx.put(row).await?;
    }
    if let Ok(Some(row)) = candidate.backup_codes_for(tx.tenant, user.id) {
        tx.insert(row).await?;
    }
    tx.insert_all(
        candidate.passkeys.iter().map(|key| Passkey { user_id: user.id, ..key.clone() }).collect(),
    )
    .await?;
    user.factors = candidate.user.factors.clone();
    user.mfa_enabled_at = candidate.user.mfa_enabled_at;
    Ok(())
}

async fn add_identities(tx: &Tx<'_>, user: &User, candidate: &mut Candidate) -> Result<()> {
    let held =
        tx.all(identity::Entity::find().filter(identity::Column::UserId.eq(user.id))).await?;
    for row in candidate.identities.clone() {
        match held.iter().any(|own| own.connection_id == row.connection_id) {
            true => {
                candidate.warn("an identity was left out (the user has another at its connection)")
            }
            false => tx.insert(identity::Model { user_id: user.id, ..row }).await?,
        }
    }
    Ok(())
}

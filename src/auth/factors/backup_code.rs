//! One set of single-use codes per user, good in place of any factor.

use base64::{Engine, prelude::BASE64_STANDARD};
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, sea_query::Expr};
use serde::{Deserialize, Serialize};
use serde_json::json;
use uuid::Uuid;

use super::{Proof, proof};
use crate::{
    auth::{
        Error, Result, Tenant, User,
        audit::Event,
        mail::{self, Notice},
        tenant::Tx,
        users,
    },
    crypto::{DataKey, Secret, constant_time_eq, random},
    store::{
        Method, Reader,
        entities::backup_codes::{Column, Entity, Model},
    },
};

const PURPOSE: &str = "backup codes";
/// Without characters that are mistaken for each other on paper.
const ALPHABET: &[u8] = b"abcdefghjkmnpqrstuvwxyz23456789";
/// With this many left, or fewer, the user should make new ones.
pub const LOW: i64 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CodeStyle {
    /// 8 codes of 10 characters.
    Plain,
    /// 16 codes like `XXXX-XXXX-XXXX-XXXX`.
    Grouped,
}

impl CodeStyle {
    fn generate(self) -> Vec<Secret> {
        let grouped = || [(); 4].map(|()| random::text(ALPHABET, 4)).join("-").to_uppercase();
        match self {
            Self::Plain => (0..8).map(|_| random::text(ALPHABET, 10).into()).collect(),
            Self::Grouped => (0..16).map(|_| grouped().into()).collect(),
        }
    }
}

/// Keyed hashes under a key of the set's own, so that the set can move to another application.
#[derive(Serialize, Deserialize)]
struct CodeSet {
    key: String,
    unused: Vec<String>,
    used: Vec<String>,
}

fn digest(key: &DataKey, code: &Secret) -> String {
    BASE64_STANDARD.encode(key.digest("backup code", code.as_typed_code().expose().as_bytes()))
}

/// Replaces the user's set.
pub(super) async fn issue(tx: &Tx<'_>, user_id: Uuid, style: CodeStyle) -> Result<Vec<Secret>> {
    let codes = style.generate();
    let key_text = random::token("").expose().to_owned();
    let key = DataKey::derive(key_text.as_bytes())?;
    let set = CodeSet {
        key: key_text,
        unused: codes.iter().map(|code| digest(&key, code)).collect(),
        used: Vec::new(),
    };
    let row = Model {
        application_id: tx.application_id(),
        user_id,
        sealed_codes: tx.tenant.key().seal_json(PURPOSE, user_id.as_bytes(), &set)?,
        remaining: set.unused.len().try_into().map_err(Error::internal)?,
    };
    tx.put(row).await?;
    Ok(codes)
}

pub async fn regenerate(
    tenant: &Tenant,
    user_id: Uuid,
    proof: Proof,
    style: CodeStyle,
) -> Result<Vec<Secret>> {
    let tx = tenant.begin().await?;
    let user = users::lock(&tx, user_id).await?;
    if !user.has_factor() {
        return Err(Error::FactorNotEnabled(None));
    }
    let (tx, _) = proof::spend(tx, &user, proof).await?;
    let codes = issue(&tx, user.id, style).await?;
    tx.record(Event::BackupCodesRegenerated, user.id, json!({})).await?;
    mail::notify(&tx, &user, Notice::BackupCodesReplaced).await?;
    tx.commit().await?;
    Ok(codes)
}

pub(super) async fn spend(tx: &Tx<'_>, user: &User, code: &Secret) -> Result<Method> {
    let row = tx
        .one(Entity::find().filter(Column::UserId.eq(user.id)))
        .await?
        .ok_or(Error::InvalidCode)?;
    let mut set: CodeSet =
        tx.tenant.key().open_json(PURPOSE, user.id.as_bytes(), &row.sealed_codes)?;
    let typed = digest(&DataKey::derive(set.key.as_bytes())?, code);
    let is_typed = |stored: &String| constant_time_eq(stored.as_bytes(), typed.as_bytes());
    let Some(index) = set.unused.iter().position(is_typed) else {
        return Err(if set.used.iter().any(is_typed) {
            Error::CodeAlreadyUsed
        } else {
            Error::InvalidCode
        });
    };
    set.used.push(set.unused.remove(index));

    let remaining = row.remaining - 1;
    let take = Entity::update_many()
        .col_expr(
            Column::SealedCodes,
            Expr::value(tx.tenant.key().seal_json(PURPOSE, user.id.as_bytes(), &set)?),
        )
        .col_expr(Column::Remaining, Expr::value(remaining))
        .filter(Column::UserId.eq(user.id))
        .filter(Column::SealedCodes.eq(row.sealed_codes));
    if tx.update(take).await? == 0 {
        return Err(Error::CodeAlreadyUsed);
    }
    tx.record(Event::BackupCodeUsed, user.id, json!({ "remaining": remaining })).await?;
    mail::notify(tx, user, Notice::BackupCodeUsed { remaining }).await?;
    Ok(Method::BackupCode)
}

/// Codes count only once a factor is confirmed.
pub(in crate::auth) async fn remaining(rows: &Reader<'_>, user: &User) -> Result<i64> {
    if !user.has_factor() {
        return Ok(0);
    }
    Ok(rows
        .one(Entity::find().filter(Column::UserId.eq(user.id)))
        .await?
        .map_or(0, |row| row.remaining))
}

pub(super) async fn remove(tx: &Tx<'_>, user_id: Uuid) -> Result<()> {
    tx.delete(Entity::delete_many().filter(Column::UserId.eq(user_id))).await?;
    Ok(())
}

//! Turns a record's own fields into a user. What is not worth refusing a user for is left out, with a warning.

use std::collections::BTreeSet;

use crate::{
    auth::{
        Error, Result, Tenant, User,
        instance::{
            identity::{Email, Username},
            phone::PhoneNumber,
            text,
        },
        users::fields::{Account, Profile},
    },
    crypto::{self, Secret},
    transfer::{AnonymousRecord, Origin, PhoneRecord, Record, Who},
};

const MAX_ID_LENGTH: usize = 256;

/// For a password that a file has in the clear. A dry run stores nothing, and so spares the time.
pub fn hash(tenant: &Tenant, password: &Secret, is_dry_run: bool) -> Result<String> {
    let scheme = if is_dry_run {
        crypto::HashScheme::Bcrypt { cost: 4 }
    } else {
        tenant.instance.hash_pool.scheme()
    };
    Ok(scheme.hash(password)?)
}

fn take_phone(tenant: &Tenant, user: &mut User, phone: PhoneRecord) -> Result<()> {
    let number = PhoneNumber::exported(&phone.number)
        .or_else(|_| tenant.settings().phone_number(&phone.number))?;
    user.phone_number = Some(number.into());
    user.phone_verified = phone.verified;
    user.phone_in_doubt = phone.in_doubt;
    Ok(())
}

fn take_anonymous(user: &mut User, anonymous: AnonymousRecord) -> Result<()> {
    let is_digest =
        |hex: &String| hex.len() == 64 && hex.bytes().all(|byte| byte.is_ascii_hexdigit());
    if !anonymous.device_sha256.iter().all(is_digest) {
        return Err(Error::invalid("device_sha256", "must be a SHA-256 in hex"));
    }
    user.anonymous_seen_at = Some(anonymous.seen_at.into());
    user.anonymous_device = anonymous.device_sha256.map(|hex| hex.to_ascii_lowercase());
    Ok(())
}

/// With those of its names that are valid.
pub fn only_named(tenant: &Tenant, who: &Who) -> User {
    let id = text::optional_text("external_id", who.external_id.as_deref(), MAX_ID_LENGTH);
    User {
        external_id: id.unwrap_or_default(),
        email: who
            .email
            .as_deref()
            .and_then(|typed| Email::parse("email", typed).ok())
            .map(String::from),
        username_key: who
            .username
            .as_deref()
            .and_then(|typed| Some(Username::parse(typed).ok()?.key)),
        disabled: who.is_shut_out,
        ..User::blank(tenant)
    }
}

pub fn of(
    tenant: &Tenant,
    record: Record,
    origin: Origin,
    warnings: &mut BTreeSet<String>,
) -> Result<User> {
    if let Some(Err(problem)) = record.password_hash.as_deref().map(crypto::check_stored_hash) {
        return Err(Error::invalid("the password hash", problem.to_string()));
    }
    let mut user = User::blank(tenant);
    let has_login = record.email.is_some() || record.username.is_some();
    if origin == Origin::Supplement && !has_login {
        return Ok(User {
            external_id: record.external_id,
            password_hash: record.password_hash,
            ..user
        });
    }
    user.password_hash = record.password_hash;
    match record.phone.map(|phone| take_phone(tenant, &mut user, phone)) {
        Some(Err(cause)) if has_login => {
            warnings.extend([format!("the phone number was left out ({cause})")])
        }
        Some(Err(cause)) => return Err(cause),
        Some(Ok(())) | None => {}
    }
    record.anonymous.map(|anonymous| take_anonymous(&mut user, anonymous)).transpose()?;
    let essentials = Account {
        profile: Profile {
            username: Some(record.username),
            name: Some(record.name),
            metadata: Some(Some(record.metadata)),
            ..Profile::default()
        },
        email: Some(record.email),
        email_verified: Some(record.email_verified),
        external_id: Some(record.external_id),
        must_change_password: Some(record.must_change_password),
        disabled: Some(record.disabled),
        mfa_exempt: Some(record.mfa_exempt),
        ..Account::default()
    };
    essentials.apply(&mut user)?;

    let with = |profile: Profile| Account::from(profile);
    let extras = [
        record
            .given_name
            .map(|name| with(Profile { given_name: Some(Some(name)), ..Profile::default() })),
        record
            .family_name
            .map(|name| with(Profile { family_name: Some(Some(name)), ..Profile::default() })),
        record.locale.map(|tag| {
            with(Profile { locale: Some(Some(tag.replace('_', "-"))), ..Profile::default() })
        }),
        record
            .avatar_url
            .map(|url| with(Profile { avatar_url: Some(Some(url)), ..Profile::default() })),
        (!record.app_metadata.is_empty()).then(|| Account {
            app_metadata: Some(Some(record.app_metadata)),
            ..Account::default()
        }),
    ];
    for extra in extras.into_iter().flatten() {
        let mut changed = user.clone();
        match extra.apply(&mut changed) {
            Ok(()) => user = changed,
            Err(cause) => warnings.extend([format!("a field was left out ({cause})")]),
        }
    }
    if origin == Origin::Foreign {
        warnings.extend(why_it_cannot_sign_in(tenant, &user).map(str::to_owned));
    }
    Ok(User {
        id: record.id.filter(|id| !id.is_nil()).unwrap_or(user.id),
        password_from_mail: record.password_from_mail,
        was_offered_passkey: record.was_offered_passkey,
        last_login_at: record.last_login_at.map(Into::into),
        created_at: record.created_at.map_or(user.created_at, Into::into),
        updated_at: record.updated_at.map_or(user.updated_at, Into::into),
        ..user
    })
}

fn why_it_cannot_sign_in(tenant: &Tenant, user: &User) -> Option<&'static str> {
    if user.is_anonymous() {
        return Some(
            "the user is anonymous, and their session stays behind; they are deleted after anonymous_retention_days unless you give them an address",
        );
    }
    (!user.has_login() && !tenant.settings().phone_login_enabled).then_some(
        "the user has only a phone number, and can sign in once phone_login_enabled is on",
    )
}

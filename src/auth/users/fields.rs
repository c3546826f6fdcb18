//! A user's fields as they are typed, and their checks.

use serde_json::{Map, Value};
use url::Url;

use super::password_policy;
use crate::{
    auth::{
        Error, Refusal, Result, Tenant, User,
        instance::{
            identity::{self, Email, Username},
            phone::PhoneNumber,
            settings::MAX_CUSTOM_BYTES,
            text,
        },
    },
    crypto::Secret,
    language,
    method::Factor,
};

const MAX_NAME_LENGTH: usize = 256;
const MAX_LOCALE_LENGTH: usize = 35;
const MAX_URL_LENGTH: usize = 2000;
const MAX_METADATA_BYTES: usize = 16 * 1024;
const MAX_METADATA_DEPTH: usize = 16;

/// `None` leaves a field alone; `Some(None)` clears it.
pub type Change<T> = Option<Option<T>>;

/// What users may change about themselves.
#[derive(Clone, Default)]
pub struct Profile {
    pub username: Change<String>,
    pub name: Change<String>,
    pub given_name: Change<String>,
    pub family_name: Change<String>,
    pub locale: Change<String>,
    pub avatar_url: Change<String>,
    pub metadata: Change<Map<String, Value>>,
}

/// What an application's backend or an operator may change.
#[derive(Default)]
pub struct Account {
    pub profile: Profile,
    pub email: Change<String>,
    pub email_verified: Option<bool>,
    pub phone_number: Change<String>,
    pub phone_verified: Option<bool>,
    pub external_id: Change<String>,
    pub password: Option<Secret>,
    pub must_change_password: Option<bool>,
    pub disabled: Option<bool>,
    pub mfa_exempt: Option<bool>,
    pub app_metadata: Change<Map<String, Value>>,
    pub roles: Option<Vec<String>>,
}

impl From<Profile> for Account {
    fn from(profile: Profile) -> Self {
        Self { profile, ..Self::default() }
    }
}

impl Profile {
    fn apply(&self, user: &mut User) -> Result<()> {
        if let Some(typed) = &self.username {
            let username = typed.as_deref().map(Username::parse).transpose()?;
            user.username = username.as_ref().map(|name| name.spelling.clone());
            user.username_key = username.map(|name| name.key);
        }
        if let Some(typed) = &self.name {
            user.name = text::optional_text("name", typed.as_deref(), MAX_NAME_LENGTH)?;
            let key = user.name.as_deref().map(identity::fold);
            let bounded = |text: &str| text.chars().take(MAX_NAME_LENGTH).collect();
            user.last_word_key =
                key.as_deref().and_then(|key| key.rsplit_once(' ')).map(|(_, last)| bounded(last));
            user.name_key = key.as_deref().map(bounded);
        }
        if let Some(typed) = &self.given_name {
            user.given_name = text::optional_text("given_name", typed.as_deref(), MAX_NAME_LENGTH)?;
        }
        if let Some(typed) = &self.family_name {
            user.family_name =
                text::optional_text("family_name", typed.as_deref(), MAX_NAME_LENGTH)?;
        }
        if let Some(typed) = &self.locale {
            let typed = text::optional_text("locale", typed.as_deref(), MAX_LOCALE_LENGTH)?;
            let not_a_tag =
                || Error::invalid("locale", "must be a language tag such as de or pt-BR");
            user.locale =
                typed.map(|tag| language::canonical_tag(&tag).ok_or_else(not_a_tag)).transpose()?;
        }
        if let Some(typed) = &self.avatar_url {
            user.avatar_url = text::optional_text("avatar_url", typed.as_deref(), MAX_URL_LENGTH)?;
            let is_web = |text: &str| {
                Url::parse(text).is_ok_and(|url| matches!(url.scheme(), "http" | "https"))
            };
            if !user.avatar_url.as_deref().is_none_or(is_web) {
                return Err(Error::invalid("avatar_url", "must be an http or https URL"));
            }
        }
        if let Some(members) = &self.metadata {
            user.metadata = metadata_text("metadata", members.clone().unwrap_or_default())?;
        }
        Ok(())
    }
}

impl Account {
    /// Sets every field but the password, which has to be hashed first, and the roles.
    pub(in crate::auth) fn apply(&self, user: &mut User) -> Result<()> {
        self.profile.apply(user)?;
        if let Some(typed) = &self.email {
            let email = typed.as_deref().map(|typed| Email::parse("email", typed)).transpose()?;
            let email = email.map(String::from);
            user.email_verified &= user.email == email;
            user.email = email;
        }
        self.apply_phone(user)?;
        if let Some(typed) = &self.external_id {
            user.external_id =
                text::optional_text("external_id", typed.as_deref(), MAX_NAME_LENGTH)?;
        }
        if let Some(members) = &self.app_metadata {
            user.app_metadata = metadata_text("app_metadata", members.clone().unwrap_or_default())?;
        }
        user.email_verified =
            user.email.is_some() && self.email_verified.unwrap_or(user.email_verified);
        user.must_change_password = self.must_change_password.unwrap_or(user.must_change_password);
        if user.must_change_password && user.is_in_directory() {
            return Err(Refusal::PasswordInDirectory.into());
        }
        user.disabled = self.disabled.unwrap_or(user.disabled);
        user.mfa_exempt = self.mfa_exempt.unwrap_or(user.mfa_exempt);

        if user.has_login() || user.phone_number.is_some() {
            user.anonymous_seen_at = None;
            user.anonymous_device = None;
        }
        let has_password =
            self.password.is_some() || user.has_password() || user.must_change_password;
        match (&user.email, &user.username) {
            (None, None) if user.phone_number.is_none() && !user.is_anonymous() => {
                Err(Error::invalid("email", "or username is required"))
            }
            (None, None) if has_password => {
                Err(Error::invalid("email", "or username is required with a password"))
            }
            (None, _) if user.has(Factor::Email) => Err(Error::invalid(
                "email",
                "cannot be removed while mailed codes are a second factor",
            )),
            _ => Ok(()),
        }
    }

    fn apply_phone(&self, user: &mut User) -> Result<()> {
        if let Some(typed) = self.phone_number.as_ref().filter(|typed| **typed != user.phone_number)
        {
            let number =
                typed.as_deref().map(|typed| PhoneNumber::parse(typed, None)).transpose()?;
            let number = number.map(String::from);
            user.phone_verified &= user.phone_number == number;
            user.phone_in_doubt &= user.phone_number == number;
            user.phone_number = number;
        }
        user.phone_in_doubt &= user.phone_verified || self.phone_verified != Some(true);
        user.phone_verified =
            user.phone_number.is_some() && self.phone_verified.unwrap_or(user.phone_verified);
        if user.phone_number.is_none() && user.has(Factor::Sms) {
            return Err(Error::invalid(
                "phone_number",
                "cannot be removed while codes by SMS are a second factor",
            ));
        }
        Ok(())
    }

    /// Like [`Self::apply`], with what depends on the application's roles and settings.
    pub(in crate::auth) fn apply_in(&self, tenant: &Tenant, user: &mut User) -> Result<()> {
        self.apply(user)?;
        if let Some(typed) = &self.roles {
            user.roles = tenant.application.known_roles("roles", typed)?;
        }
        if self.app_metadata.is_some()
            && !tenant.settings().custom_claims_from(&user.app_metadata).are_whole
        {
            let problem = format!("would give custom claims of more than {MAX_CUSTOM_BYTES} bytes");
            return Err(Error::invalid("app_metadata", problem));
        }
        Ok(())
    }

    pub(in crate::auth) async fn password_hash(&self, tenant: &Tenant) -> Result<Option<String>> {
        match &self.password {
            Some(password) => password_policy::check_and_hash(tenant, password).await.map(Some),
            None => Ok(None),
        }
    }
}

pub(in crate::auth) fn metadata_text(field: &str, members: Map<String, Value>) -> Result<String> {
    fn depth(value: &Value) -> usize {
        match value {
            Value::Array(items) => 1 + items.iter().map(depth).max().unwrap_or(0),
            Value::Object(members) => 1 + members.values().map(depth).max().unwrap_or(0),
            _ => 0,
        }
    }
    let metadata = Value::from(members);
    let text = metadata.to_string();
    if text.len() > MAX_METADATA_BYTES {
        return Err(Error::invalid(
            field,
            format!("can be at most {MAX_METADATA_BYTES} bytes of JSON"),
        ));
    }
    if depth(&metadata) > MAX_METADATA_DEPTH {
        return Err(Error::invalid(field, format!("can nest at most {MAX_METADATA_DEPTH} levels")));
    }
    Ok(text)
}

/// A checked user that is not stored yet.
pub(in crate::auth) async fn prepare(tenant: &Tenant, account: &Account) -> Result<User> {
    let mut user = User::blank(tenant);
    account.apply_in(tenant, &mut user)?;
    user.password_hash = account.password_hash(tenant).await?;
    Ok(user)
}

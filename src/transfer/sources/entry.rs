//! Putting into an entry what many systems have, each in its own way.

use data_encoding::{BASE64, HEXLOWER_PERMISSIVE};
use serde_json::{Map, Value};

use super::Context;
use crate::{
    crypto::{ForeignHash, mark_foreign},
    transfer::{
        Entry, IdentityRecord, Origin, PhoneRecord, Record, SecondFactor, Totp, Who,
        row::{Names, Parsed, Row},
    },
};

const READABLE_METADATA: &str = "What only the backend could write becomes app_metadata. Users can read that, but not change it.";
/// What systems call their own ways in, among the outside ones.
const OWN_PROVIDERS: [&str; 9] = [
    "auth0",
    "password",
    "credential",
    "credentials",
    "email",
    "phone",
    "sms",
    "firebase",
    "anonymous",
];
const OF_NO_USE_IN_AN_IDENTITY: Names = "id|user_id|identity_id|type|connection|is_social|access_token|refresh_token|id_token|token_type|scope|session_state|\
    expires_at|expires_in|access_token_expires_at|refresh_token_expires_at|refresh_token_expires_in|created_at|updated_at|last_sign_in_at|\
    display_name|photo_url|federated_id|phone_number|profile_data|identity_data|provider_display_name";

impl Entry {
    pub(in crate::transfer) fn names_someone(&self) -> bool {
        let record = &self.record;
        record.email.is_some()
            || record.username.is_some()
            || record.phone.is_some()
            || record.anonymous.is_some()
            || self.origin == Origin::Supplement
    }

    pub(super) fn who(&self) -> Who {
        let Record { external_id, email, username, disabled, .. } = &self.record;
        Who {
            external_id: external_id.clone(),
            email: email.clone(),
            username: username.clone(),
            is_shut_out: *disabled,
            origin: self.origin,
        }
    }

    pub(super) fn has_password(&self) -> bool {
        self.record.password_hash.is_some()
            || self.password.is_some()
            || self.lost_password.is_some()
    }

    /// Takes a hash in any form that [`ForeignHash`] reads. Django and Unix mark "no password" with `!` or `*`.
    pub(super) fn set_hash(&mut self, hash: Option<String>) {
        let Some(hash) = hash.filter(|hash| !hash.starts_with('!') && hash != "*") else { return };
        match ForeignHash::parse(&hash) {
            Ok(_) => self.record.password_hash = Some(mark_foreign(&hash)),
            Err(problem) => self.lose_password(&format!("the password hash {problem}")),
        }
    }

    /// For an unsalted digest in hex.
    pub(super) fn set_digest(&mut self, function: &str, hex: &str) {
        match HEXLOWER_PERMISSIVE.decode(hex.as_bytes()) {
            Ok(bytes) => self.set_hash(Some(format!("{{{function}}}{}", BASE64.encode(&bytes)))),
            Err(_) => self.lose_password("the password hash is not in hex"),
        }
    }

    /// Spaces are part of it.
    pub(super) fn set_plain_password(&mut self, value: &Value) {
        self.password =
            Some(value.as_str().map_or_else(|| value.to_string(), str::to_owned).into());
    }

    pub(super) fn lose_password(&mut self, cause: &str) {
        self.lost_password = Some(cause.to_owned());
    }

    /// Takes a base32 secret, or an `otpauth://` URI with its own parameters.
    pub(super) fn add_totp(&mut self, secret: Option<String>) {
        match secret {
            Some(uri) if uri.starts_with("otpauth:") => match totp_from_uri(&uri) {
                Some(totp) => self.record.factors.push(SecondFactor::Totp(totp)),
                None => self.lose("the otpauth URI is not a valid one for TOTP"),
            },
            secret => self.record.factors.extend(secret.map(Totp::usual).map(SecondFactor::Totp)),
        }
    }

    pub(super) fn set_phone(&mut self, number: Option<String>, verified: bool) {
        let number = number.map(|number| number.trim_start_matches('\'').to_owned());
        self.record.phone = number.map(|number| PhoneRecord { number, verified, in_doubt: false });
    }

    /// A user has one number here, so the factor's takes the place of any other.
    pub(super) fn add_sms_codes(&mut self, row: &Row, number: String) {
        if self.record.factors.iter().any(|factor| matches!(factor, SecondFactor::Sms)) {
            return self.lose("codes can go to only one phone");
        }
        if self.record.phone.as_ref().is_some_and(|own| own.number != number) {
            row.leave_out("further phone numbers");
        }
        self.set_phone(Some(number), true);
        self.record.factors.push(SecondFactor::Sms);
    }

    /// From a list, or from text with commas, semicolons or bars between the names.
    pub(super) fn add_roles(&mut self, row: &Row, names: Names) {
        let listed = match (row.list(names), row.text(names)) {
            (Ok(items), _) => items,
            (_, Ok(text)) => {
                text.iter().flat_map(|text| text.split([',', ';', '|'])).map(Value::from).collect()
            }
            _ => vec![Value::Null],
        };
        for item in listed {
            match item.get("name").unwrap_or(&item).as_str().map(str::trim) {
                Some("") => {}
                Some(name) => self.record.roles.push(name.to_owned()),
                None => {
                    self.warnings.extend(["a role or group without a name was left out".to_owned()])
                }
            }
        }
    }

    pub(super) fn add_metadata(&mut self, members: Map<String, Value>) {
        let own = &mut self.record.metadata;
        let is_clash = merge(own, members);
        self.warnings.extend(
            is_clash.then(|| "two columns give a key of metadata; the first counts".to_owned()),
        );
    }

    /// It is not worth refusing a user for.
    pub(super) fn add_app_metadata(
        &mut self,
        members: Parsed<Map<String, Value>>,
        context: &mut Context,
    ) {
        let Ok(members) = members else {
            return self.warn("what should be app_metadata is no JSON object, and was left out");
        };
        context.notes.extend((!members.is_empty()).then_some(READABLE_METADATA));
        if merge(&mut self.record.app_metadata, members) {
            self.warn("two columns give a key of app_metadata; the first counts");
        }
    }

    /// `provider` as the source names it, such as `google.com` or `oauth_github`.
    pub(super) fn add_identity(&mut self, provider: &str, identity: IdentityRecord) {
        let provider = provider.to_lowercase();
        let name = provider
            .trim_start_matches("oauth_")
            .trim_end_matches(".com")
            .trim_end_matches("-oauth2");
        let is_known = self
            .record
            .identities
            .iter()
            .any(|held| held.connection == name && held.subject == identity.subject);
        if !OWN_PROVIDERS.contains(&name) && !is_known {
            self.record.identities.push(IdentityRecord { connection: name.to_owned(), ..identity });
        }
    }

    /// From a row of a table of linked accounts. better-auth keeps the password in one of those.
    pub(super) fn add_account(&mut self, account: &Row) -> Parsed<()> {
        let (provider, subject_at_supabase) =
            match account.text("provider|identity_provider|login_provider")? {
                Some(provider) => (Some(provider), account.text("provider_id")?),
                None => (account.text("provider_id")?, None),
            };
        let subject =
            account.id("provider_account_id|provider_user_id|provider_key|account_id|raw_id")?;
        let subject =
            subject.or(subject_at_supabase).or(account.view("identity_data").text("sub")?);
        let subject =
            subject.map_or_else(|| account.text("user_id"), |subject| Ok(Some(subject)))?;
        match (provider, subject) {
            (Some(provider), Some(subject)) => {
                let (email, username) =
                    (account.text("provider_email|email_address")?, account.text("screen_name")?);
                self.add_identity(
                    &provider,
                    IdentityRecord { subject, email, username, ..IdentityRecord::default() },
                );
            }
            _ => self.warn("an identity without a provider or an id was left out"),
        }
        self.set_hash(account.text("password")?);
        Ok(())
    }

    pub(super) fn add_accounts(&mut self, row: &Row, names: Names) -> Parsed<()> {
        for account in row.objects(names)? {
            self.add_account(&account)?;
            account.pass_over("email|user_name");
            pass_over_rest_of_account(&account);
        }
        Ok(())
    }

    pub(super) fn lose(&mut self, factor: &str) {
        self.lost_factors.insert(factor.to_owned());
    }

    pub(super) fn warn(&mut self, warning: &str) {
        self.warnings.insert(warning.to_owned());
    }
}

pub(super) fn pass_over_rest_of_account(account: &Row) {
    account.pass_over(OF_NO_USE_IN_AN_IDENTITY);
}

/// Whether a key of `more` was there with another value, which stays.
fn merge(members: &mut Map<String, Value>, more: Map<String, Value>) -> bool {
    let mut is_clash = false;
    for (name, value) in more {
        is_clash |= *members.entry(name).or_insert_with(|| value.clone()) != value;
    }
    is_clash
}

fn totp_from_uri(uri: &str) -> Option<Totp> {
    let url = url::Url::parse(uri).ok().filter(|url| url.host_str() == Some("totp"))?;
    let query = Row::of(url.query_pairs().map(|(name, value)| (name.into_owned(), value.into())));
    totp_with_parameters(query.text("secret").ok()??, &query).ok()
}

pub(super) fn totp_with_parameters(secret: String, row: &Row) -> Parsed<Totp> {
    let usual = Totp::usual(secret);
    let algorithm = row
        .text("totp_algorithm|algorithm")?
        .map(|name| name.to_uppercase().replace("HMAC", "").replace(['-', '_'], ""));
    Ok(Totp {
        algorithm: algorithm.unwrap_or(usual.algorithm),
        digits: row.number("totp_digits|digits")?.unwrap_or(usual.digits),
        period: row.number("totp_period|period")?.unwrap_or(usual.period),
        ..usual
    })
}

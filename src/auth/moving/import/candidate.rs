//! Checks a record by the rules that any user must meet, and turns it into rows.

use std::collections::BTreeSet;

use crate::{
    auth::{
        Error, Passkey, Tenant, User,
        assurance::{self, Means},
        connections::identities,
        factors::{backup_code, passkey, totp},
        instance::{phone::PhoneNumber, roles},
        moving::connections::Targets,
        users::fields::{Account, Profile},
    },
    clock::Timestamp,
    crypto,
    method::Factor,
    store::{
        Names,
        entities::{backup_codes, totp_secret},
    },
    transfer::{Entry, IdentityRecord, Record, Rejection, SecondFactor},
};

pub struct Candidate {
    pub user: User,
    pub totp: Option<totp_secret::Model>,
    pub passkeys: Vec<Passkey>,
    pub backup_codes: Option<backup_codes::Model>,
    /// These become `identities` once their connections are stored.
    pub identity_records: Vec<IdentityRecord>,
    pub identities: Vec<identities::Row>,
    pub warnings: BTreeSet<String>,
}

fn failure(error: Error) -> Rejection {
    Rejection::Fail(error.to_string())
}

impl Candidate {
    pub fn new(tenant: &Tenant, entry: Entry, allow_lost_factors: bool) -> Result<Self, Rejection> {
        let Entry { mut record, mut lost_factors, warnings } = entry;
        let factors = std::mem::take(&mut record.factors);
        let codes = record.backup_codes.take();
        let identity_records = std::mem::take(&mut record.identities);
        let roles = std::mem::take(&mut record.roles);
        let enabled_at = record.mfa_enabled_at.map_or_else(|| tenant.now(), Timestamp::from);
        let user = account(tenant, record).map_err(failure)?;
        let mut candidate = Self {
            user,
            totp: None,
            passkeys: Vec::new(),
            backup_codes: None,
            identity_records,
            identities: Vec::new(),
            warnings,
        };
        candidate.take_roles(roles);
        let only_mail = codes.is_none()
            && candidate.user.password_hash.is_none()
            && candidate.identity_records.is_empty()
            && matches!(factors[..], [SecondFactor::Email]);
        for factor in factors {
            let added = match only_mail {
                true => Err(Error::invalid(
                    "mailed codes",
                    "cannot be the only factor of a user without a password",
                )),
                false => candidate.add(tenant, factor),
            };
            match added {
                Ok(added) => candidate.user.factors.add(added.method()),
                Err(lost) => lost_factors.extend([lost.to_string()]),
            }
        }

        let has_factor = candidate.user.has_factor();
        if !lost_factors.is_empty() {
            let lost = Vec::from_iter(lost_factors).join("; ");
            if !has_factor && !allow_lost_factors {
                return Err(Rejection::Fail(format!(
                    "the user would be left without a second factor ({lost}); --allow-lost-factors imports them anyway"
                )));
            }
            candidate.warnings.insert(format!(
                "{} ({lost})",
                if has_factor {
                    "a second factor was left out"
                } else {
                    "the user now has no second factor"
                }
            ));
        }
        if has_factor {
            candidate.user.mfa_enabled_at = Some(enabled_at);
            match codes
                .map(|codes| backup_code::from_record(tenant, candidate.user.id, codes))
                .transpose()
            {
                Ok(row) => candidate.backup_codes = row,
                Err(lost) => candidate.warnings.extend([lost.to_string()]),
            }
        }
        Ok(candidate)
    }

    /// A space becomes a hyphen, and a colon a dot. Any other change could merge two roles.
    fn take_roles(&mut self, named: Vec<String>) {
        for name in named {
            let name = name.replace(' ', "-").replace(':', ".");
            let with_it: Names = self.user.roles.iter().chain([&name]).collect();
            if !roles::is_name(&name) {
                self.leave_out_role("its name is not up to 64 letters, digits and any of - _ . /");
            } else if let Err(excess) = roles::ensure_few("a user", &with_it) {
                self.leave_out_role(&excess.to_string());
            } else {
                self.user.roles = with_it;
            }
        }
    }

    pub(super) fn leave_out_role(&mut self, reason: &str) {
        self.warnings.insert(format!("a role or group was left out ({reason})"));
    }

    /// The last step, since only now is every way in known.
    pub(super) fn attach_identities(&mut self, tenant: &Tenant, targets: &Targets) {
        for record in std::mem::take(&mut self.identity_records) {
            if let Err(lost) = self.attach(tenant, targets, record) {
                self.warnings.insert(format!("an identity was left out ({lost})"));
            }
        }
        if self.is_stranded(tenant) {
            let warning = "the user cannot sign in until their MFA is reset: no factor of theirs can follow their first step";
            self.warnings.insert(warning.to_owned());
        }
    }

    fn attach(
        &mut self,
        tenant: &Tenant,
        targets: &Targets,
        record: IdentityRecord,
    ) -> Result<(), Error> {
        let (row, is_in_directory) = targets.row(tenant, self.user.id, record)?;
        if self.identities.iter().any(|held| held.connection_id == row.connection_id) {
            return Err(Error::invalid("it", "is the second at one connection"));
        }
        if is_in_directory {
            if self.user.has_password() {
                return Err(Error::invalid("it", "is in a directory, but the user has a password"));
            }
            self.user.set_password_hash(None);
            self.user.directory_id = Some(row.connection_id);
        }
        self.identities.push(row);
        Ok(())
    }

    /// Passkeys that only lack their settings get one note for the whole file instead.
    fn is_stranded(&self, tenant: &Tenant) -> bool {
        let is_outside = |row: &identities::Row| Some(row.connection_id) != self.user.directory_id;
        let means =
            Means { has_identity: self.identities.iter().any(is_outside), ..Means::of(&self.user) };
        self.backup_codes.is_none()
            && self.passkeys.is_empty()
            && assurance::ways_in(&means, tenant.settings()).is_dead_end()
    }

    fn add(&mut self, tenant: &Tenant, factor: SecondFactor) -> Result<Factor, Error> {
        match factor {
            SecondFactor::Totp(_) if self.totp.is_some() => {
                Err(Error::invalid("a second TOTP secret", "cannot be kept; the first one is"))
            }
            SecondFactor::Totp(record) => {
                self.totp = Some(totp::from_record(tenant, self.user.id, &record)?);
                Ok(Factor::Totp)
            }
            SecondFactor::Email if self.user.email.is_none() => {
                Err(Error::invalid("mailed codes", "need an address"))
            }
            SecondFactor::Email => {
                // The source mailed a code there before it turned this on.
                self.user.email_verified = true;
                Ok(Factor::Email)
            }
            SecondFactor::Sms if self.user.phone_number.is_none() => {
                Err(Error::invalid("codes by SMS", "need a phone number"))
            }
            SecondFactor::Sms => Ok(Factor::Sms),
            SecondFactor::Passkey(record) => {
                self.passkeys.push(passkey::from_record(
                    tenant,
                    self.user.id,
                    record,
                    &self.passkeys,
                )?);
                Ok(Factor::Passkey)
            }
        }
    }
}

fn account(tenant: &Tenant, record: Record) -> Result<User, Error> {
    let mut user = User { password_hash: record.password_hash, ..User::blank(tenant) };
    if let Some(phone) = record.phone {
        user.phone_number = Some(PhoneNumber::exported(&phone.number)?.into());
        user.phone_verified = phone.verified;
        user.phone_in_doubt = phone.in_doubt;
    }
    if let Some(anonymous) = record.anonymous {
        let is_digest =
            |hex: &String| hex.len() == 64 && hex.bytes().all(|byte| byte.is_ascii_hexdigit());
        if !anonymous.device_sha256.iter().all(is_digest) {
            return Err(Error::invalid("device_sha256", "must be a SHA-256 in hex"));
        }
        user.anonymous_seen_at = Some(anonymous.seen_at.into());
        user.anonymous_device = anonymous.device_sha256.map(|hex| hex.to_ascii_lowercase());
    }
    let account = Account {
        profile: Profile {
            username: Some(record.username),
            name: Some(record.name),
            given_name: Some(record.given_name),
            family_name: Some(record.family_name),
            locale: Some(record.locale),
            avatar_url: Some(record.avatar_url),
            metadata: Some(Some(record.metadata)),
        },
        email: Some(record.email),
        email_verified: Some(record.email_verified),
        phone_number: None,
        phone_verified: None,
        external_id: Some(record.external_id),
        password: None,
        must_change_password: Some(record.must_change_password),
        disabled: Some(record.disabled),
        mfa_exempt: Some(record.mfa_exempt),
        app_metadata: Some(Some(record.app_metadata)),
        roles: None,
    };
    account.apply(&mut user)?;
    if let Some(Err(problem)) = user.password_hash.as_deref().map(crypto::check_stored_hash) {
        return Err(Error::invalid("the password hash", problem.to_string()));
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

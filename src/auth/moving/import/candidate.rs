//! Checks a record by the rules that any user must meet, and turns it into rows.

use std::collections::BTreeSet;

use uuid::Uuid;

use super::{Options, account, marks::Marks};
use crate::{
    auth::{
        Error, Passkey, Tenant, User,
        assurance::{self, Means},
        connections::identities,
        factors::{backup_code, passkey, totp},
        instance::roles,
        moving::connections::Targets,
    },
    clock::Timestamp,
    method::Factor,
    store::{
        Names,
        entities::{backup_codes, totp_secret},
    },
    transfer::{
        BackupCodes, Choice, Entry, Format, IdentityRecord, Origin, Rejection, SecondFactor, Totp,
        Who,
    },
};

pub struct Candidate {
    pub user: User,
    pub origin: Origin,
    pub marks: Marks,
    /// The file says when the account was made.
    pub is_dated: bool,
    pub totp: Option<totp_secret::Model>,
    pub passkeys: Vec<Passkey>,
    pub backup_codes: Option<backup_codes::Model>,
    /// These two are sealed to a user, and so must be sealed anew for one that exists.
    totp_record: Option<Totp>,
    codes_record: Option<BackupCodes>,
    /// These become `identities` once their connections are stored.
    pub identity_records: Vec<IdentityRecord>,
    pub identities: Vec<identities::Row>,
    pub warnings: BTreeSet<String>,
    pub refusal: Option<Rejection>,
    /// The refusal is for what another row says.
    pub is_held_back: bool,
    /// Why the row fails, unless the user has these from another file.
    pub lacks_factors: Option<String>,
    pub lacks_password: Option<String>,
}

impl Candidate {
    /// A row that is turned away is one too, since it can still block a user who is here. This blocks.
    pub fn new(
        tenant: &Tenant,
        entry: Result<Box<Entry>, Rejection>,
        who: &Who,
        format: Option<Format>,
        options: &Options,
    ) -> Self {
        let checked = entry.and_then(|entry| {
            Self::checked(tenant, *entry, format, options)
                .map_err(|error| Rejection::Fail(error.to_string()))
        });
        checked.unwrap_or_else(|rejection| Self {
            refusal: Some(rejection),
            ..Self::bare(tenant, account::only_named(tenant, who), format, who.origin)
        })
    }

    fn bare(tenant: &Tenant, user: User, format: Option<Format>, origin: Origin) -> Self {
        Self {
            marks: Marks::of_row(tenant, &user, format, origin),
            user,
            origin,
            is_dated: false,
            totp: None,
            passkeys: Vec::new(),
            backup_codes: None,
            totp_record: None,
            codes_record: None,
            identity_records: Vec::new(),
            identities: Vec::new(),
            warnings: BTreeSet::new(),
            refusal: None,
            is_held_back: false,
            lacks_factors: None,
            lacks_password: None,
        }
    }

    fn checked(
        tenant: &Tenant,
        entry: Entry,
        format: Option<Format>,
        options: &Options,
    ) -> Result<Self, Error> {
        let Entry { mut record, origin, password, lost_password, lost_factors, mut warnings } =
            entry;
        if let Some(password) = password {
            record.password_hash = Some(account::hash(tenant, &password, options.dry_run)?);
        }
        let factors = std::mem::take(&mut record.factors);
        let codes_record = record.backup_codes.take();
        let identity_records = std::mem::take(&mut record.identities);
        let roles = std::mem::take(&mut record.roles);
        let enabled_at = record.mfa_enabled_at.map_or_else(|| tenant.now(), Timestamp::from);
        let is_dated = record.created_at.is_some();
        let user = account::of(tenant, record, origin, &mut warnings)?;
        let mut candidate = Self {
            is_dated,
            codes_record,
            identity_records,
            warnings,
            ..Self::bare(tenant, user, format, origin)
        };
        candidate.take_roles(roles);
        candidate.take_factors(tenant, factors, lost_factors, options);
        candidate.user.mfa_enabled_at = candidate.user.has_factor().then_some(enabled_at);
        match lost_password {
            Some(cause) if options.allow_lost_passwords => {
                candidate.warn(format!("the user now has no password ({cause})"))
            }
            Some(cause) => {
                let option = options.reading.front_end.calls(Choice::AllowLostPasswords);
                candidate.lacks_password =
                    Some(format!("{cause}; {option} imports the user without a password"));
            }
            None => {}
        }
        Ok(candidate)
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.insert(warning.into());
    }

    pub fn is_refused(&self) -> bool {
        self.refusal.is_some() || self.lacks_factors.is_some() || self.lacks_password.is_some()
    }

    fn take_factors(
        &mut self,
        tenant: &Tenant,
        factors: Vec<SecondFactor>,
        mut lost: BTreeSet<String>,
        options: &Options,
    ) {
        let only_mail = self.codes_record.is_none()
            && self.user.password_hash.is_none()
            && self.identity_records.is_empty()
            && matches!(factors[..], [SecondFactor::Email]);
        for factor in factors {
            let added = match only_mail {
                true => Err(Error::invalid(
                    "mailed codes",
                    "cannot be the only factor of a user without a password",
                )),
                false => self.add(tenant, factor),
            };
            match added {
                Ok(added) => self.user.factors.add(added.method()),
                Err(cause) => lost.extend([cause.to_string()]),
            }
        }
        let lost = Vec::from_iter(lost).join("; ");
        match (lost.is_empty(), self.user.has_factor()) {
            (true, _) => {}
            (false, true) => self.warn(format!("a second factor was left out ({lost})")),
            (false, false) if options.allow_lost_factors => {
                self.warn(format!("the user now has no second factor ({lost})"))
            }
            (false, false) => {
                let option = options.reading.front_end.calls(Choice::AllowLostFactors);
                self.lacks_factors = Some(format!(
                    "the user would be left without a second factor ({lost}); {option} imports them anyway"
                ));
            }
        }
        match self.backup_codes_for(tenant, self.user.id) {
            Ok(row) => self.backup_codes = row,
            Err(lost) => self.warn(lost.to_string()),
        }
    }

    pub fn backup_codes_for(
        &self,
        tenant: &Tenant,
        user_id: Uuid,
    ) -> Result<Option<backup_codes::Model>, Error> {
        let codes = self.codes_record.clone().filter(|_| self.user.has_factor());
        codes.map(|codes| backup_code::from_record(tenant, user_id, codes)).transpose()
    }

    pub fn totp_for(
        &self,
        tenant: &Tenant,
        user_id: Uuid,
    ) -> Result<Option<totp_secret::Model>, Error> {
        self.totp_record
            .as_ref()
            .map(|record| totp::from_record(tenant, user_id, record))
            .transpose()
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
                let rest = if self.user.has_password() || self.origin != Origin::Foreign {
                    ""
                } else {
                    ", and the user has no password"
                };
                self.warn(format!("an identity was left out ({lost}){rest}"));
            }
        }
        if self.origin != Origin::Supplement && self.is_stranded(tenant) {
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
        if self.origin != Origin::OwnExport {
            targets.ensure_takes_foreign(&record.connection)?;
        }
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
                self.totp_record = Some(record);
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
            // Nobody may meet a challenge that the application's screens cannot ask.
            SecondFactor::Sms
                if self.origin != Origin::OwnExport && !tenant.settings().offers(Factor::Sms) =>
            {
                Err(Error::invalid("codes by SMS", "need sms in the setting mfa_methods"))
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

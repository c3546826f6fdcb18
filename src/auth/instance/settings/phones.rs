//! Where an application's text messages may go.

use phonenumber::country::Id;

use super::{MfaPolicy, Settings, values::within};
use crate::{
    auth::{Error, Refusal, Result, instance::phone::PhoneNumber},
    method::Factor,
};

impl Settings {
    pub(super) fn check_phones(&mut self) -> Result<()> {
        within("sms_daily_limit", self.sms_daily_limit, 1..=1_000_000)?;
        for (index, typed) in std::mem::take(&mut self.sms_countries).into_iter().enumerate() {
            let country = typed.trim().to_ascii_uppercase();
            if country.parse::<Id>().is_err() {
                let problem =
                    format!("must hold codes such as DE, GB or US; entry {} does not", index + 1);
                return Err(Error::invalid("sms_countries", problem));
            }
            if !self.sms_countries.contains(&country) {
                self.sms_countries.push(country);
            }
        }
        let is_only_sms =
            self.mfa_policy == MfaPolicy::Required && self.mfa_methods == [Factor::Sms];
        if is_only_sms && self.sms_countries.is_empty() {
            let problem =
                "cannot be only sms while mfa_policy is required and sms_countries is empty";
            return Err(Error::invalid("mfa_methods", problem));
        }
        Ok(())
    }

    pub fn uses_phones(&self) -> bool {
        self.phone_login_enabled || self.mfa_methods.contains(&Factor::Sms)
    }

    /// A number without its country code is taken where only one country can be meant.
    pub fn phone_number(&self, typed: &str) -> Result<PhoneNumber> {
        let home = match self.sms_countries.as_slice() {
            [only] => only.parse().ok(),
            _ => None,
        };
        PhoneNumber::parse(typed, home)
    }

    /// Goes by the number alone, and so says nothing about who has an account.
    pub(in crate::auth) fn ensure_sms_may_reach(&self, number: &PhoneNumber) -> Result<()> {
        let Some(country) = number.mobile_country() else {
            return Err(Refusal::NumberNotMobile.into());
        };
        if !self.sms_countries.iter().any(|listed| listed == country.as_ref()) {
            return Err(Refusal::CountryNotListed.into());
        }
        Ok(())
    }
}

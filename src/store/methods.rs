//! The ways in which a person can prove who they are, as sessions and users store them.

use std::{fmt, str::FromStr};

use sea_orm::{DeriveValueType, sea_query::ValueTypeErr};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Method {
    Password,
    /// A password that was set through a mailed link, and so far proves only the mailbox.
    MailedPassword,
    MagicLink,
    Totp,
    EmailCode,
    /// A passkey or security key that was only touched.
    Passkey,
    /// A passkey that also checked a PIN or biometric.
    VerifiedPasskey,
    BackupCode,
    RememberedDevice,
}

/// A set of methods in the order they were added, stored as a JSON array.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, DeriveValueType)]
#[sea_orm(value_type = "String")]
pub struct Methods(Vec<Method>);

impl Methods {
    pub fn of(method: Method) -> Self {
        Self(vec![method])
    }

    pub fn with(mut self, method: Method) -> Self {
        self.add(method);
        self
    }

    pub fn add(&mut self, method: Method) {
        if !self.has(method) {
            self.0.push(method);
        }
    }

    pub fn remove(&mut self, method: Method) {
        self.0.retain(|held| *held != method);
    }

    pub fn has(&self, method: Method) -> bool {
        self.0.contains(&method)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = Method> + '_ {
        self.0.iter().copied()
    }
}

impl fmt::Display for Methods {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}

impl FromStr for Methods {
    type Err = ValueTypeErr;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        serde_json::from_str(text).map_err(|_| ValueTypeErr)
    }
}

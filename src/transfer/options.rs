//! What a person can say about how files are read, and what each front end calls that.

use std::{
    str::FromStr,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

use chrono::{DateTime, Utc};

use super::Mapping;

macro_rules! formats {
    ($($format:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Format {
            $($format,)*
        }

        impl Format {
            pub const ALL: &[Self] = &[$(Self::$format,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$format => $name,)*
                }
            }
        }
    };
}

formats! {
    Keyward = "keyward",
    Plain = "plain",
    AspNet = "aspnet",
    Auth0 = "auth0",
    AuthJs = "authjs",
    BetterAuth = "better-auth",
    Clerk = "clerk",
    Django = "django",
    Firebase = "firebase",
    Htpasswd = "htpasswd",
    Keycloak = "keycloak",
    PocketBase = "pocketbase",
    Supabase = "supabase",
    WordPress = "wordpress",
    Zipline = "zipline",
    Zou = "zou",
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let key = super::row::key(name);
        let key = if matches!(key.as_str(), "csv" | "json" | "jsonl") { "plain" } else { &key };
        let found = Self::ALL.iter().find(|format| super::row::key(format.name()) == key);
        let names = || Self::ALL.iter().map(|format| format.name()).collect::<Vec<_>>();
        found.copied().ok_or_else(|| format!("must be one of {}", names().join(", ")))
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum FrontEnd {
    #[default]
    CommandLine,
    Api,
    Dashboard,
}

/// An option that a message may point to.
#[derive(Clone, Copy)]
pub enum Choice {
    Encoding,
    Map,
    Realm,
    FirebaseHashConfig,
    AllowLostFactors,
    AllowLostPasswords,
}

impl Choice {
    pub fn field(self) -> &'static str {
        match self {
            Self::Encoding => "encoding",
            Self::Map => "map",
            Self::Realm => "realm",
            Self::FirebaseHashConfig => "firebase_hash_config",
            Self::AllowLostFactors => "allow_lost_factors",
            Self::AllowLostPasswords => "allow_lost_passwords",
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Encoding => "Encoding",
            Self::Map => "Columns",
            Self::Realm => "Realm",
            Self::FirebaseHashConfig => "Firebase's password hash parameters",
            Self::AllowLostFactors => "Import users who would lose their second factor",
            Self::AllowLostPasswords => "Import users who would lose their password",
        }
    }
}

impl FrontEnd {
    pub fn calls(self, choice: Choice) -> String {
        match self {
            Self::CommandLine => format!("--{}", choice.field().replace('_', "-")),
            Self::Api => format!("the field {}", choice.field()),
            Self::Dashboard => format!("“{}”", choice.label()),
        }
    }
}

/// Of reading the users, in bytes.
#[derive(Default)]
pub struct Progress {
    pub(super) done: AtomicU64,
    pub(super) total: AtomicU64,
}

impl Progress {
    /// `None` while the files are being surveyed.
    pub fn percent(&self) -> Option<u64> {
        (100 * self.done.load(Ordering::Relaxed)).checked_div(self.total.load(Ordering::Relaxed))
    }
}

#[derive(Clone)]
pub struct Options {
    /// These two are detected when unset.
    pub format: Option<Format>,
    pub encoding: Option<String>,
    pub mapping: Mapping,
    /// Which of several Keycloak realms.
    pub realm: Option<String>,
    /// The password hash parameters as Firebase's console shows them.
    pub firebase_hash_config: Option<String>,
    /// For all archives together.
    pub max_unpacked_bytes: u64,
    /// For telling whether a ban is still in force.
    pub now: DateTime<Utc>,
    pub front_end: FrontEnd,
    pub progress: Arc<Progress>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            format: None,
            encoding: None,
            mapping: Mapping::default(),
            realm: None,
            firebase_hash_config: None,
            max_unpacked_bytes: 2 << 30,
            now: DateTime::default(),
            front_end: FrontEnd::default(),
            progress: Arc::default(),
        }
    }
}

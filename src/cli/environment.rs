//! Variables: an empty one is unset, a secret one may be in a file, and none is ignored silently.

use std::{env, error::Error as _, fs, num::ParseIntError};

use clap::{
    Command,
    error::{ContextKind, ErrorKind},
};

use super::Result;
use crate::crypto::{Secret, tls::Roots};

const PREFIX: &str = "KEYWARD_";
/// Each has a twin that ends in `_FILE`.
const SECRETS: [&str; 5] = [MASTER_KEY, NEW_MASTER_KEY, DATABASE_URL, SMTP_URL, OUTBOUND_PROXY];
pub const MASTER_KEY: &str = "KEYWARD_MASTER_KEY";
pub const NEW_MASTER_KEY: &str = "KEYWARD_NEW_MASTER_KEY";
pub const DATABASE_URL: &str = "KEYWARD_DATABASE_URL";
pub const SMTP_URL: &str = "KEYWARD_SMTP_URL";
pub const OUTBOUND_PROXY: &str = "KEYWARD_OUTBOUND_PROXY";

fn is_set(name: impl AsRef<std::ffi::OsStr>) -> bool {
    env::var_os(name).is_some_and(|value| !value.to_string_lossy().trim().is_empty())
}

/// Compose passes on `${NAME:-}` as an empty variable, which clap would take for a value.
pub fn without_empty_variables(command: Command) -> Command {
    command
        .mut_args(|flag| match flag.get_env() {
            Some(name) if env::var_os(name).is_some() && !is_set(name) => flag.env(None),
            _ => flag,
        })
        .mut_subcommands(without_empty_variables)
}

/// The value of a secret's flag or variable, or else what the file in `{name}_FILE` holds.
pub fn secret(given: Option<&Secret>, name: &str) -> Result<Option<Secret>> {
    let twin = format!("{name}_FILE");
    if is_set(name) && is_set(&twin) {
        return Err(format!("set {name} or {twin}, not both").into());
    }
    if let Some(given) = given.filter(|given| !given.expose().trim().is_empty()) {
        return Ok(Some(given.expose().trim().into()));
    }
    let Some(path) = env::var_os(&twin).filter(|_| is_set(&twin)) else { return Ok(None) };
    let text = fs::read_to_string(&path)
        .map_err(|cause| format!("cannot read {}, which {twin} names: {cause}", path.display()))?;
    match text.trim_start_matches('\u{feff}').trim() {
        "" => Err(format!("{}, which {twin} names, is empty", path.display()).into()),
        value => Ok(Some(value.into())),
    }
}

/// The same for a secret that has no flag.
pub fn secret_variable(name: &str) -> Result<Option<Secret>> {
    let given = env::var_os(name).map(|value| value.into_string().map(Secret::from)).transpose();
    secret(given.map_err(|_| format!("{name} must be text"))?.as_ref(), name)
}

/// Roots are loaded when first needed, which is too late to say that their file is missing.
pub fn check_certificates() -> Result {
    if let Some(path) = env::var_os("SSL_CERT_FILE").filter(|path| !path.is_empty()) {
        let about = format!("{}, which SSL_CERT_FILE names", path.display());
        let pem = fs::read(&path).map_err(|cause| format!("cannot read {about}: {cause}"))?;
        Roots::from_pem(&pem).ok_or_else(|| format!("{about}, holds no certificate in PEM"))?;
    }
    Ok(())
}

fn flags_in(command: &Command) -> Vec<&clap::Arg> {
    command.get_arguments().chain(command.get_subcommands().flat_map(flags_in)).collect()
}

/// Kubernetes makes these for a service named `keyward`.
fn is_service_link(name: &str) -> bool {
    name.contains("_SERVICE_") || name.split('_').any(|word| word == "PORT")
}

/// A sentence for each variable that looks as if it were meant for us, and is not read. They stop
/// nothing, since other programs and the SDKs' samples use such names too.
pub fn unread_variables(command: &Command, has_proxy: bool) -> Vec<String> {
    let flags = flags_in(command);
    let is_known = |name: &str| {
        flags.iter().any(|flag| flag.get_env().is_some_and(|known| known == name))
            || SECRETS.contains(&name.strip_suffix("_FILE").unwrap_or(name))
    };
    let in_kubernetes = is_set("KUBERNETES_SERVICE_HOST");
    let names =
        env::vars_os().filter_map(|(name, _)| name.into_string().ok()).filter(|name| is_set(name));
    let mut sentences: Vec<_> = names
        .filter_map(|name| {
            if name.eq_ignore_ascii_case("https_proxy") && !has_proxy {
                return Some(format!("{name} is not used; for a proxy, set --outbound-proxy"));
            }
            let is_foreign = !name.starts_with(PREFIX) || (in_kubernetes && is_service_link(&name));
            (!is_foreign && !is_known(&name))
                .then(|| format!("{name} is not a setting; `keyward serve --help` lists them"))
        })
        .collect();
    sentences.sort();
    sentences
}

/// A bad value in one sentence, which names the variable too. clap names only the flag.
pub fn explain(error: &clap::Error, command: &Command) -> Option<String> {
    if !matches!(error.kind(), ErrorKind::InvalidValue | ErrorKind::ValueValidation) {
        return None;
    }
    let usage = error.get(ContextKind::InvalidArg)?.to_string();
    let long = usage.split([' ', '=', '[']).next()?.strip_prefix("--")?;
    let flags = flags_in(command);
    let variable = flags.iter().find(|flag| flag.get_long() == Some(long))?.get_env()?;
    let cause = match (error.source(), error.get(ContextKind::ValidValue)) {
        (Some(cause), _) if cause.is::<ParseIntError>() => {
            "expected a whole number, without a unit".to_owned()
        }
        (Some(cause), _) => cause.to_string(),
        (None, Some(choices)) if !choices.to_string().is_empty() => {
            format!("expected one of {choices}")
        }
        (None, _) => "it needs a value".to_owned(),
    };
    Some(format!("--{long} ({}) is not valid: {cause}", variable.display()))
}

/// For a flag that is on or off. Any other word could be meant either way.
pub fn switch(text: &str) -> std::result::Result<bool, &'static str> {
    match text.trim().to_ascii_lowercase().as_str() {
        "true" | "t" | "yes" | "y" | "on" | "1" => Ok(true),
        "false" | "f" | "no" | "n" | "off" | "0" => Ok(false),
        _ => Err("expected true or false"),
    }
}

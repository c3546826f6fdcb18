//! The TLS parameters of a connection URL.

use std::{path::PathBuf, sync::Arc};

use rustls::{
    SupportedProtocolVersion,
    pki_types::{CertificateDer, PrivateKeyDer, pem::PemObject},
    version::{TLS12, TLS13},
};
use tokio_postgres::config::{ChannelBinding, SslMode, SslNegotiation};
use tokio_postgres_rustls::MakeRustlsConnect;

use super::conninfo::{Parameters, Result};
use crate::crypto::tls::{self, Check, Roots};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mode {
    Disable,
    Allow,
    Prefer,
    Require,
    VerifyCa,
    VerifyFull,
}

const MODES: [(&str, Mode); 6] = [
    ("disable", Mode::Disable),
    ("allow", Mode::Allow),
    ("prefer", Mode::Prefer),
    ("require", Mode::Require),
    ("verify-ca", Mode::VerifyCa),
    ("verify-full", Mode::VerifyFull),
];
const SYSTEM_ROOTS: &str = "system";

/// The files are read for every connection, so that renewed ones need no restart.
pub struct Security {
    mode: Mode,
    roots: Option<String>,
    /// The client's certificate and key.
    identity: Option<(String, String)>,
    sends_name: bool,
    versions: Vec<&'static SupportedProtocolVersion>,
}

/// A file in `~/.postgresql`, if it is there.
fn default_file(name: &str) -> Option<String> {
    let path = std::env::home_dir()?.join(".postgresql").join(name);
    path.exists().then(|| path.into_os_string().into_string().ok())?
}

fn read_pem(parameter: &str, path_or_pem: &str) -> Result<Vec<u8>> {
    if path_or_pem.trim_start().starts_with("-----BEGIN") {
        return Ok(path_or_pem.into());
    }
    let path = PathBuf::from(path_or_pem);
    std::fs::read(&path)
        .map_err(|cause| format!("cannot read its {parameter} {}: {cause}", path.display()))
}

fn tls_versions(parameters: &mut Parameters) -> Result<Vec<&'static SupportedProtocolVersion>> {
    let names = [("TLSv1", 0), ("TLSv1.1", 1), ("TLSv1.2", 2), ("TLSv1.3", 3)];
    let oldest = parameters.choose("ssl_min_protocol_version", &names)?.unwrap_or(2);
    let newest = parameters.choose("ssl_max_protocol_version", &names)?.unwrap_or(3);
    let known = [(2, &TLS12), (3, &TLS13)].into_iter();
    let allowed = known.filter(|(minor, _)| (oldest..=newest).contains(minor));
    let versions: Vec<_> = allowed.map(|(_, version)| version).collect();
    if versions.is_empty() {
        return Err("has an ssl_max_protocol_version that is too low".into());
    }
    Ok(versions)
}

impl Security {
    pub fn read(parameters: &mut Parameters, config: &mut tokio_postgres::Config) -> Result<Self> {
        let roots = parameters.take("sslrootcert").or_else(|| default_file("root.crt"));
        let wants_system_roots = roots.as_deref() == Some(SYSTEM_ROOTS);
        let default = if wants_system_roots { Mode::VerifyFull } else { Mode::Prefer };
        let mode = parameters.choose("sslmode", &MODES)?.unwrap_or(default);
        // Anyone can get some certificate from a public authority, so its name must be checked.
        if (wants_system_roots && mode != Mode::VerifyFull)
            || (roots.is_none() && mode == Mode::VerifyCa)
        {
            return Err("needs sslmode=verify-full, or a file as sslrootcert".into());
        }
        let certificate = parameters.take("sslcert").or_else(|| default_file("postgresql.crt"));
        let key = parameters.take("sslkey").or_else(|| default_file("postgresql.key"));
        if certificate.is_some() != key.is_some() {
            return Err("needs both sslcert and sslkey, or neither".into());
        }

        let bindings = [
            ("disable", ChannelBinding::Disable),
            ("prefer", ChannelBinding::Prefer),
            ("require", ChannelBinding::Require),
        ];
        if let Some(binding) = parameters.choose("channel_binding", &bindings)? {
            config.channel_binding(binding);
        }
        let ways = [("postgres", SslNegotiation::Postgres), ("direct", SslNegotiation::Direct)];
        if let Some(way) = parameters.choose("sslnegotiation", &ways)? {
            config.ssl_negotiation(way);
        }
        parameters.allow("gssencmode", &["disable", "prefer"])?;
        parameters.allow("sslcompression", &["0"])?;
        let versions = tls_versions(parameters)?;
        let sends_name = parameters.choose("sslsni", &[("0", false), ("1", true)])?.unwrap_or(true);
        Ok(Self { mode, roots, identity: certificate.zip(key), sends_name, versions })
    }

    /// What to try first, and what if the server refuses that.
    pub fn attempts(&self) -> (SslMode, Option<SslMode>) {
        match self.mode {
            Mode::Disable => (SslMode::Disable, None),
            Mode::Allow => (SslMode::Disable, Some(SslMode::Require)),
            Mode::Prefer => (SslMode::Prefer, Some(SslMode::Disable)),
            Mode::Require | Mode::VerifyCa | Mode::VerifyFull => (SslMode::Require, None),
        }
    }

    fn check(&self) -> Result<Check> {
        let of_file = |file: &str| -> Result<Arc<Roots>> {
            Roots::from_pem(&read_pem("sslrootcert", file)?)
                .ok_or_else(|| "its sslrootcert holds no certificate in PEM".to_owned())
        };
        Ok(match (self.mode, self.roots.as_deref()) {
            (Mode::VerifyFull, None | Some(SYSTEM_ROOTS)) => Check::IssuerAndName(Roots::system()),
            (Mode::VerifyFull, Some(file)) => Check::IssuerAndName(of_file(file)?),
            (Mode::Disable, _) | (_, None) => Check::Nothing,
            (_, Some(file)) => Check::Issuer(of_file(file)?),
        })
    }

    pub fn connector(&self) -> Result<MakeRustlsConnect> {
        let builder =
            tls::builder(self.check()?, &self.versions).map_err(|cause| cause.to_string())?;
        let mut config = match &self.identity {
            None => builder.with_no_client_auth(),
            Some((certificate, key)) => {
                let chain = CertificateDer::pem_slice_iter(&read_pem("sslcert", certificate)?)
                    .collect::<std::result::Result<_, _>>()
                    .map_err(|_| "its sslcert is not in PEM")?;
                let key = PrivateKeyDer::from_pem_slice(&read_pem("sslkey", key)?)
                    .map_err(|_| "its sslkey is not an unencrypted key in PEM")?;
                let paired = builder.with_client_auth_cert(chain, key);
                paired.map_err(|cause| format!("its sslcert and sslkey are unusable: {cause}"))?
            }
        };
        config.enable_sni = self.sends_name;
        config.alpn_protocols = vec![b"postgresql".to_vec()];
        Ok(MakeRustlsConnect::new(config))
    }
}

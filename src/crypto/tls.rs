//! Which servers a TLS client of ours trusts. Mail, webhooks and PostgreSQL all ask here.

use std::{
    env,
    path::Path,
    sync::{Arc, LazyLock},
};

use rustls::{
    CertificateError, ClientConfig, DigitallySignedStruct, RootCertStore, SignatureScheme,
    SupportedProtocolVersion,
    client::{
        danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier},
        verify_server_cert_signed_by_trust_anchor, verify_server_name,
    },
    crypto::{self, WebPkiSupportedAlgorithms},
    pki_types::{CertificateDer, ServerName, UnixTime, pem::PemObject},
    server::ParsedCertificate,
};
use x509_cert::{
    Certificate, TbsCertificate, Version,
    der::{Decode, Encode, oid::db::rfc4519::COMMON_NAME},
    ext::pkix::{NameConstraints, SubjectAltName},
};

const SYSTEM_FOLDER: &str = "/etc/ssl/certs";

/// Certificates that vouch for a server: by having signed its certificate, or by being it.
#[derive(Debug)]
pub struct Roots {
    certificates: Vec<CertificateDer<'static>>,
    anchors: RootCertStore,
}

impl Roots {
    fn of(certificates: Vec<CertificateDer<'static>>) -> Arc<Self> {
        let mut anchors = RootCertStore::empty();
        anchors.add_parsable_certificates(certificates.iter().cloned());
        Arc::new(Self { certificates, anchors })
    }

    /// `None` unless `pem` holds a certificate.
    pub fn from_pem(pem: &[u8]) -> Option<Arc<Self>> {
        let certificates: Vec<_> =
            CertificateDer::pem_slice_iter(pem).collect::<Result<_, _>>().ok()?;
        (!certificates.is_empty()).then(|| Self::of(certificates))
    }

    /// The system's, or those in `SSL_CERT_FILE` and `SSL_CERT_DIR`. Reading them is slow, and
    /// many servers never need them.
    pub fn system() -> Arc<Self> {
        static ROOTS: LazyLock<Arc<Roots>> = LazyLock::new(|| {
            let mut found = rustls_native_certs::load_native_certs().certs;
            // The library takes an empty variable for the name of a file.
            if found.is_empty() && env::var_os("SSL_CERT_FILE").is_some_and(|name| name.is_empty())
            {
                let folder = Some(Path::new(SYSTEM_FOLDER));
                found = rustls_native_certs::load_certs_from_paths(None, folder).certs;
            }
            Roots::of(found)
        });
        ROOTS.clone()
    }
}

/// What a client checks of a server's certificate.
#[derive(Debug)]
pub enum Check {
    /// The connection is encrypted, but anyone may be at its other end.
    Nothing,
    Issuer(Arc<Roots>),
    IssuerAndName(Arc<Roots>),
}

pub type Builder = rustls::ConfigBuilder<ClientConfig, rustls::client::WantsClientCert>;

pub fn builder(
    check: Check,
    versions: &[&'static SupportedProtocolVersion],
) -> Result<Builder, rustls::Error> {
    let provider = crypto::aws_lc_rs::default_provider();
    let verifier = Verifier { check, algorithms: provider.signature_verification_algorithms };
    Ok(ClientConfig::builder_with_provider(provider.into())
        .with_protocol_versions(versions)?
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(verifier)))
}

/// For any server that the system's roots vouch for.
pub fn client() -> Result<ClientConfig, rustls::Error> {
    Ok(builder(Check::IssuerAndName(Roots::system()), rustls::DEFAULT_VERSIONS)?
        .with_no_client_auth())
}

/// rustls's own verifier, but for what OpenSSL accepts and its commands make: a certificate that is
/// itself trusted, and one of version 1 or with only a common name. No chain may lead to those two,
/// since the limits that a chain sets on names would not be applied to them.
#[derive(Debug)]
struct Verifier {
    check: Check,
    algorithms: WebPkiSupportedAlgorithms,
}

fn fields(certificate: &CertificateDer<'_>) -> Result<TbsCertificate, CertificateError> {
    let parsed = Certificate::from_der(certificate).map_err(|_| CertificateError::BadEncoding)?;
    Ok(parsed.tbs_certificate)
}

fn check_dates(certificate: &CertificateDer<'_>, now: UnixTime) -> Result<(), CertificateError> {
    let validity = fields(certificate)?.validity;
    if now.as_secs() < validity.not_before.to_unix_duration().as_secs() {
        return Err(CertificateError::NotValidYet);
    }
    if now.as_secs() > validity.not_after.to_unix_duration().as_secs() {
        return Err(CertificateError::Expired);
    }
    Ok(())
}

fn check_common_name(
    fields: &TbsCertificate,
    name: &ServerName<'_>,
) -> Result<(), CertificateError> {
    let mut attributes = fields.subject.0.iter().flat_map(|part| part.0.iter());
    let common_name = attributes.find(|attribute| attribute.oid == COMMON_NAME);
    match common_name {
        Some(found) if found.value.value().eq_ignore_ascii_case(name.to_str().as_bytes()) => Ok(()),
        _ => Err(CertificateError::NotValidForName),
    }
}

impl Verifier {
    fn has_signed(&self, root: &CertificateDer<'_>, certificate: &Certificate) -> bool {
        let (Ok(root), Ok(signed)) = (fields(root), certificate.tbs_certificate.to_der()) else {
            return false;
        };
        let key = root.subject_public_key_info.subject_public_key.raw_bytes();
        let signature = certificate.signature.raw_bytes();
        let mut algorithms = self.algorithms.all.iter();
        root.subject == certificate.tbs_certificate.issuer
            && matches!(root.get::<NameConstraints>(), Ok(None))
            && algorithms.any(|one| one.verify_signature(key, &signed, signature).is_ok())
    }
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer<'_>,
        intermediates: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        _ocsp_response: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        let (Check::Issuer(roots) | Check::IssuerAndName(roots)) = &self.check else {
            return Ok(ServerCertVerified::assertion());
        };
        // What this library cannot read is left to rustls alone.
        let whole = Certificate::from_der(certificate).ok();
        let own = whole.as_ref().map(|whole| &whole.tbs_certificate);
        let is_trusted = roots.certificates.iter().any(|root| root == certificate);
        let is_vouched_for = || {
            let signed = |root| whole.as_ref().is_some_and(|whole| self.has_signed(root, whole));
            is_trusted || roots.certificates.iter().any(signed)
        };
        let is_version_1 = own.is_some_and(|own| own.version == Version::V1);

        if is_trusted || (is_version_1 && is_vouched_for()) {
            check_dates(certificate, now)?;
        } else if is_version_1 || own.is_some_and(|own| own.issuer == own.subject) {
            // The library's error would hide the cause.
            return Err(CertificateError::UnknownIssuer.into());
        } else {
            verify_server_cert_signed_by_trust_anchor(
                &ParsedCertificate::try_from(certificate)?,
                &roots.anchors,
                intermediates,
                now,
                self.algorithms.all,
            )?;
        }
        if matches!(self.check, Check::IssuerAndName(_)) {
            match own.filter(|own| matches!(own.get::<SubjectAltName>(), Ok(None))) {
                Some(own) if is_vouched_for() => check_common_name(own, name)?,
                _ => verify_server_name(&ParsedCertificate::try_from(certificate)?, name)?,
            }
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        crypto::verify_tls12_signature(message, certificate, signature, &self.algorithms)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        if ParsedCertificate::try_from(certificate).is_ok() {
            return crypto::verify_tls13_signature(
                message,
                certificate,
                signature,
                &self.algorithms,
            );
        }
        // rustls reads no certificate of version 1, which `openssl x509 -req` makes.
        let key = fields(certificate)?.subject_public_key_info.to_der();
        let key = key.map_err(|_| CertificateError::BadEncoding)?.into();
        crypto::verify_tls13_signature_with_raw_key(message, &key, signature, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}

//! WebAuthn ceremonies, through webauthn-rs.

use std::time::Duration;

use serde_json::{Map, Value};
use url::Url;
use webauthn_rs_core::{
    WebauthnCore,
    error::WebauthnError,
    internals::AuthenticatorData,
    proto::{
        AttestationFormat, Authentication, AuthenticationResult, AuthenticationState, Credential,
        ParsedAttestation, PublicKeyCredential, RegisterPublicKeyCredential, RegisteredExtensions,
        RegistrationState, RequestRegistrationExtensions, ResidentKeyRequirement,
        UserVerificationPolicy,
    },
};

use super::credential_json;
use crate::{
    auth::{Error, Passkey, Result, Tenant, User, instance::text::one_line},
    crypto::cose,
};

/// How long the browser waits for the user.
const TIMEOUT: Duration = Duration::from_secs(300);
const MAX_CREDENTIAL_ID_BYTES: usize = 1023;

pub(super) struct RelyingParty(WebauthnCore);

/// A browser's answer to request options.
pub(super) struct Assertion {
    credential: PublicKeyCredential,
    /// In base64url, as the options had it.
    pub challenge: String,
    /// Set if it was made in a frame inside another origin's page.
    frame: Option<Frame>,
}

struct Frame {
    top_origin: Option<Url>,
}

impl RelyingParty {
    pub fn of(tenant: &Tenant) -> Result<Self> {
        let settings = tenant.settings();
        let id = settings.rp_id().ok_or(Error::PasskeysNotConfigured("webauthn_rp_id"))?;
        let origins: Vec<Url> =
            settings.passkey_origins().filter_map(|text| text.parse().ok()).collect();
        if origins.is_empty() {
            return Err(Error::PasskeysNotConfigured("webauthn_origins"));
        }
        let name = one_line(&tenant.application.name);
        Ok(Self(WebauthnCore::new_unsafe_experts_only(
            &name,
            id,
            origins,
            TIMEOUT,
            Some(false),
            Some(false),
        )))
    }

    pub fn creation_options(
        &self,
        user: &User,
        name: &str,
        handle: &[u8],
        existing: &[Passkey],
        replaces_password: bool,
    ) -> Result<(Value, RegistrationState)> {
        let display_name = user.name.as_deref().map(one_line).filter(|name| !name.is_empty());
        let extensions = RequestRegistrationExtensions {
            cred_protect: None,
            uvm: None,
            cred_props: Some(true),
            min_pin_length: None,
            hmac_create_secret: None,
        };
        let request = self
            .0
            .new_challenge_register_builder(handle, name, display_name.as_deref().unwrap_or(name))
            .map_err(Error::internal)?
            .user_verification_policy(UserVerificationPolicy::Preferred)
            .exclude_credentials(Some(
                existing.iter().map(|key| key.credential_id.clone()).collect(),
            ))
            .extensions(Some(extensions));
        let (mut options, state) =
            self.0.generate_challenge_register(request).map_err(Error::internal)?;
        // Discoverable where the authenticator can, so that the same key also works passwordless.
        if let Some(selection) = &mut options.public_key.authenticator_selection {
            selection.resident_key = Some(ResidentKeyRequirement::Preferred);
            // Registration checks these itself, to say plainly what a refused key lacks.
            if replaces_password {
                selection.resident_key = Some(ResidentKeyRequirement::Required);
                selection.require_resident_key = true;
                selection.user_verification = UserVerificationPolicy::Required;
            }
        }
        let mut options = serde_json::to_value(options.public_key).map_err(Error::internal)?;
        add_transports(options.get_mut("excludeCredentials"), existing);
        Ok((options, state))
    }

    pub fn finish_registration(
        &self,
        response: Value,
        state: &RegistrationState,
        is_conditional: bool,
    ) -> Result<Credential> {
        let mut response: RegisterPublicKeyCredential = credential_json::read(response)?;
        if frame_in(&read_client_data(&response.response.client_data_json)?).is_some() {
            return Err(Error::InvalidPasskey("it was made in a frame of another origin".into()));
        }
        let attestation = &mut response.response.attestation_object;
        if is_conditional && let Some(present) = credential_json::as_if_present(attestation) {
            *attestation = present;
        }
        let credential = self.0.register_credential(&response, state, None).map_err(refusal)?;
        if !(1..=MAX_CREDENTIAL_ID_BYTES).contains(&credential.cred_id.len()) {
            return Err(Error::InvalidPasskey("its credential id has an impossible length".into()));
        }
        Ok(credential)
    }

    /// Without `allowed` keys, the authenticator must find one itself and verify the user.
    pub fn request_options(&self, allowed: &[Passkey]) -> Result<(Value, AuthenticationState)> {
        let policy = if allowed.is_empty() {
            UserVerificationPolicy::Required
        } else {
            UserVerificationPolicy::Preferred
        };
        let credentials =
            allowed.iter().map(|key| credential(key, false)).collect::<Result<_>>()?;
        let request = self
            .0
            .new_challenge_authenticate_builder(credentials, Some(policy))
            .map_err(Error::internal)?;
        let (options, mut state) =
            self.0.generate_challenge_authenticate(request).map_err(Error::internal)?;
        // The key is read again when the answer comes, since it may be removed or used meanwhile.
        state.set_allowed_credentials(Vec::new());
        let mut options = serde_json::to_value(options.public_key).map_err(Error::internal)?;
        add_transports(options.get_mut("allowCredentials"), allowed);
        Ok((options, state))
    }

    pub fn verify(
        &self,
        assertion: &Assertion,
        state: &AuthenticationState,
        key: &Passkey,
    ) -> Result<AuthenticationResult> {
        let is_listed = |origin: &Url| self.0.get_allowed_origins().contains(origin);
        if assertion
            .frame
            .as_ref()
            .is_some_and(|frame| !frame.top_origin.as_ref().is_some_and(is_listed))
        {
            let reason =
                "it was used in a frame, on a page that is not one of the webauthn_origins";
            return Err(Error::InvalidPasskey(reason.into()));
        }
        let response = &assertion.credential.response;
        if response
            .user_handle
            .as_ref()
            .is_some_and(|handle| !handle.is_empty() && *handle != key.user_handle)
        {
            return Err(Error::InvalidPasskey("its user handle belongs to another user".into()));
        }
        // Synced passkeys change their backup flags, which the library would take for tampering.
        let data =
            AuthenticatorData::<Authentication>::try_from(response.authenticator_data.as_slice());
        let credential = credential(key, data.map_err(refusal)?.backup_eligible)?;
        self.0
            .authenticate_single_credential(&assertion.credential, state, &credential)
            .map_err(refusal)
    }
}

impl Assertion {
    pub fn read(response: Value) -> Result<Self> {
        let credential: PublicKeyCredential = credential_json::read(response)?;
        let client_data = read_client_data(&credential.response.client_data_json)?;
        let challenge =
            client_data.get("challenge").and_then(Value::as_str).unwrap_or_default().to_owned();
        Ok(Self { credential, challenge, frame: frame_in(&client_data) })
    }

    pub fn credential_id(&self) -> &[u8] {
        &self.credential.raw_id
    }
}

fn frame_in(client_data: &Map<String, Value>) -> Option<Frame> {
    let top_origin = client_data.get("topOrigin").and_then(Value::as_str);
    let is_cross_origin = client_data.get("crossOrigin").and_then(Value::as_bool) == Some(true);
    (is_cross_origin || top_origin.is_some())
        .then(|| Frame { top_origin: top_origin.and_then(|origin| origin.parse().ok()) })
}

/// The library lists `keys` in their order, but knows only some transports, and in one list none.
fn add_transports(list: Option<&mut Value>, keys: &[Passkey]) {
    let entries = list.and_then(Value::as_array_mut).into_iter().flatten();
    for (entry, key) in entries.filter_map(Value::as_object_mut).zip(keys) {
        let transports: Vec<String> = serde_json::from_str(&key.transports).unwrap_or_default();
        if !transports.is_empty() {
            entry.insert("transports".into(), transports.into());
        }
    }
}

/// Also keeps from the library the JSON that `parse_object` refuses.
fn read_client_data(json: &[u8]) -> Result<Map<String, Value>> {
    crate::json::parse_object(json)
        .map_err(|cause| Error::invalid("response", format!("has bad client data. {cause}")))
}

fn credential(key: &Passkey, backup_eligible: bool) -> Result<Credential> {
    Ok(Credential {
        cred_id: key.credential_id.clone(),
        cred: cose::read(&key.public_key)
            .ok_or_else(|| Error::internal("a stored passkey has an unusable key"))?,
        counter: key.sign_count.try_into().map_err(Error::internal)?,
        transports: None,
        // Whether verification is needed is the ceremony's decision, not the key's.
        user_verified: false,
        registration_policy: UserVerificationPolicy::Preferred,
        backup_eligible,
        backup_state: false,
        extensions: RegisteredExtensions::none(),
        attestation: ParsedAttestation::default(),
        attestation_format: AttestationFormat::None,
    })
}

fn refusal(error: WebauthnError) -> Error {
    Error::InvalidPasskey(match error {
        WebauthnError::InvalidRPOrigin => {
            "its origin is not one of the application's webauthn_origins".into()
        }
        WebauthnError::InvalidRPIDHash => "it was made for another webauthn_rp_id".into(),
        WebauthnError::MismatchedChallenge => "it answers another challenge".into(),
        WebauthnError::UserNotPresent => {
            "nobody touched it; for a conditional creation, send conditional: true".into()
        }
        WebauthnError::UserNotVerified => {
            "signing in without a password needs a PIN or biometric".into()
        }
        WebauthnError::CredentialPossibleCompromise => {
            "its counter went backwards, so it may be a copy".into()
        }
        WebauthnError::CredentialAlteredAlgFromRequest => {
            "it is already registered, or its algorithm was not offered".into()
        }
        other => other.to_string(),
    })
}

//! The token endpoint.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use serde_json::json;

use super::{
    Code, Failure, Outcome, Parameters,
    choice::ORGANIZATION,
    clients::{Client, GrantType, authentication::Calling},
    device,
    grants::{self, Binding, Grant, Terms},
    keys::Keys,
    logout,
    scopes::{self, OPENID, Target},
    sha256,
    tokens::{self, AccessClaims, Basis, Opaque},
};
use crate::{
    auth::{
        events::audit::Event,
        instance::tenant::Tx,
        memberships,
        sessions::{lending::Standing, rotation},
    },
    crypto::{Secret, constant_time_eq},
};

pub struct Tokens {
    pub access_token: Secret,
    pub expires_in: i64,
    pub scope: String,
    pub refresh_token: Option<Secret>,
    pub id_token: Option<Secret>,
}

/// A grant that has been found good for tokens, in a transaction that is still open.
pub(super) struct Earned {
    pub grant: Grant,
    pub terms: Terms,
    pub standing: Standing,
    pub target: Target,
    pub nonce: Option<String>,
}

pub async fn tokens(calling: &Calling, sent: &Parameters) -> Outcome<Tokens> {
    let grant_type = GrantType::named(sent.required("grant_type")?).ok_or_else(|| {
        let known = GrantType::ALL.map(GrantType::name).join(", ");
        Code::UnsupportedGrantType.because(format!("grant_type must be one of {known}"))
    })?;
    calling.client.ensure_grant_type(grant_type)?;
    let keys = Keys::of(&calling.tenant).await?;
    let (tx, earned) = match grant_type {
        GrantType::ClientCredentials => return for_client(calling, &keys, sent).await,
        GrantType::AuthorizationCode => Box::pin(redeem(calling, sent)).await?,
        GrantType::RefreshToken => Box::pin(refresh(calling, sent)).await?,
        GrantType::DeviceCode => Box::pin(device::poll(calling, sent)).await?,
    };
    if scopes::has(&earned.target.scopes, OPENID) {
        logout::owe(&tx, &calling.client, &earned.grant, earned.terms.sid).await?;
    }
    tx.commit().await?;
    for_user(calling, &keys, earned)
}

/// Writes nothing.
async fn for_client(calling: &Calling, keys: &Keys<'_>, sent: &Parameters) -> Outcome<Tokens> {
    let Calling { tenant, client, .. } = calling;
    if client.is_self_registered() {
        return Err(Code::UnauthorizedClient.because("The client can only act for a user"));
    }
    let target = Target::of_client(tenant, client, sent).await?;
    let claims = AccessClaims::of_client(tenant, client, &target, tenant.now());
    Ok(Tokens {
        access_token: tokens::sign_access(keys, &target, &claims)?,
        expires_in: claims.exp - claims.iat,
        scope: claims.scope,
        refresh_token: None,
        id_token: None,
    })
}

fn for_user(calling: &Calling, keys: &Keys, earned: Earned) -> Outcome<Tokens> {
    let Calling { tenant, client, .. } = calling;
    let Earned { grant, terms, standing, target, nonce } = &earned;
    let basis = Basis { client, standing, grant_id: grant.id, terms, target };
    let access = basis.access_claims(tenant);
    let access_token = tokens::sign_access(keys, target, &basis.with_rights(tenant, &access))?;

    let mut id_token = None;
    if scopes::has(&target.scopes, OPENID) {
        let mut claims = basis.id_claims(tenant, &access);
        claims.extend(nonce.clone().map(|nonce| ("nonce".to_owned(), nonce.into())));
        claims.insert("at_hash".to_owned(), tokens::half_hash(&access_token).into());
        let algorithm = client.settings.id_token_signed_response_alg;
        id_token = Some(keys.sign(algorithm, tokens::ID, &claims)?);
    }
    let can_refresh = client.has_grant_type(GrantType::RefreshToken);
    Ok(Tokens {
        access_token,
        expires_in: access.exp - access.iat,
        scope: access.scope,
        refresh_token: can_refresh
            .then(|| Opaque::Refresh.issue(tenant, grant.id, grant.generation)),
        id_token,
    })
}

pub(super) fn ended() -> Failure {
    Code::InvalidGrant.because("The grant has ended; the user must sign in again")
}

/// The calling client's grant that `token` names, with its user locked, and the token's generation.
async fn lock<'t>(
    calling: &'t Calling,
    kind: Opaque,
    token: &str,
) -> Outcome<(Tx<'t>, Grant, i64)> {
    let unknown =
        || Code::InvalidGrant.because("The code or token is unknown, revoked, or another client's");
    let (id, generation) = kind.read(&calling.tenant, token).ok_or_else(unknown)?;
    let tx = calling.begin().await?;
    calling.client.hold(&tx).await?;
    let grant = grants::lock(&tx, &calling.client, id).await?.ok_or_else(unknown)?;
    if Terms::of(&grant)?.needs_assertion && !calling.has_signed {
        return Err(Code::InvalidClient
            .because("This grant was got with a client_assertion, and so needs one"));
    }
    Ok((tx, grant, generation))
}

/// Checks that the grant still holds, and stores it as used.
async fn spend(
    calling: &Calling,
    tx: &Tx<'_>,
    mut grant: Grant,
    asked: &[&str],
    sent: &Parameters,
) -> Outcome<Earned> {
    let Calling { tenant, client, .. } = calling;
    let mut terms = Terms::of(&grant)?;
    terms.needs_assertion = client.is_public() && calling.has_signed;
    grant.terms = terms.to_json()?;
    let standing = grants::standing(tenant, tx, client, &grant, &terms).await?.ok_or_else(ended)?;
    let target = terms.reach.narrowed(tx, client, scopes::named_resource(sent)?, asked).await?;
    grant.last_used_at = tx.now;
    if !standing.extend(tx).await? || !grants::save(tx, &grant).await? {
        return Err(ended());
    }
    Ok(Earned { grant, terms, standing, target, nonce: None })
}

fn check_binding(binding: &Binding, sent: &Parameters) -> Outcome<()> {
    let is_right = |verifier: &str, challenge: &str| {
        let hash = BASE64_URL_SAFE_NO_PAD.encode(sha256(verifier));
        (43..=128).contains(&verifier.len())
            && constant_time_eq(hash.as_bytes(), challenge.as_bytes())
    };
    let with_pkce = binding.code_challenge.is_some();
    let problem = match (&binding.code_challenge, sent.get("code_verifier")?) {
        (Some(challenge), Some(verifier)) if !is_right(verifier, challenge) => {
            "code_verifier does not match the code_challenge, or has not 43 to 128 characters"
        }
        (Some(_), None) => "code_verifier is missing",
        (None, Some(_)) => "code_verifier is sent, but the request had no code_challenge",
        _ => match sent.get("redirect_uri")? {
            Some(uri) if uri != binding.redirect_uri => "redirect_uri is not that of the request",
            // OAuth 2.1 lets PKCE take its place.
            None if binding.was_uri_sent && !with_pkce => "redirect_uri is missing",
            _ => return Ok(()),
        },
    };
    Err(Code::InvalidGrant.because(problem))
}

async fn redeem<'t>(calling: &'t Calling, sent: &Parameters) -> Outcome<(Tx<'t>, Earned)> {
    let (tx, mut grant, _) = lock(calling, Opaque::Code, sent.required("code")?).await?;
    // First, or whoever finds a spent code in a log could end its grant.
    let binding = Terms::of(&grant)?.binding.ok_or_else(ended)?;
    check_binding(&binding, sent)?;
    let Some(expires_at) = grant.code_expires_at else {
        grants::end(&tx, &calling.client, &grant, "code_reused").await?;
        tx.commit().await?;
        return Err(
            Code::InvalidGrant.because("The code was used before, so its tokens are revoked")
        );
    };
    if expires_at <= tx.now {
        return Err(Code::InvalidGrant.because("The code has expired"));
    }
    grant.code_expires_at = None;
    let earned = spend(calling, &tx, grant, &[], sent).await?;
    grants::make_room(&tx, &earned.grant).await?;
    Ok((tx, Earned { nonce: binding.nonce, ..earned }))
}

async fn refresh<'t>(calling: &'t Calling, sent: &Parameters) -> Outcome<(Tx<'t>, Earned)> {
    let token = sent.required("refresh_token")?;
    let (tx, mut grant, generation) = lock(calling, Opaque::Refresh, token).await?;
    let behind = grant.generation - generation;
    if rotation::is_reuse(&grant.recent_rotations, behind, tx.now) {
        grants::end(&tx, &calling.client, &grant, "refresh_token_reused").await?;
        tx.commit().await?;
        return Err(
            Code::InvalidGrant.because("The refresh token was used before, so its grant has ended")
        );
    }
    // Within the grace all callers get the same successor, so a thief's copy is still caught later.
    if behind == 0 {
        grant.generation += 1;
        grant.recent_rotations = rotation::with_another(&grant.recent_rotations, tx.now);
    }
    if let Some(name) = sent.get(ORGANIZATION)? {
        switch(&tx, &calling.client, &mut grant, name).await?;
    }
    let earned = spend(calling, &tx, grant, &scopes::asked(sent)?, sent).await?;
    Ok((tx, earned))
}

/// Whether the user may be there is judged with the rest of the grant, and a refusal spends nothing.
async fn switch(tx: &Tx<'_>, client: &Client, grant: &mut Grant, name: &str) -> Outcome<()> {
    let organization = memberships::organization_named(tx, name).await?.map(|found| found.id);
    if organization.is_some() && organization == grant.organization_id {
        return Ok(());
    }
    if client.is_self_registered() {
        return Err(Code::InvalidGrant.because("The user has allowed another organization"));
    }
    let Some(id) = organization else { return Err(not_a_member()) };
    memberships::find(tx, id, grant.user_id).await?.ok_or_else(not_a_member)?;
    grant.organization_id = Some(id);
    let details = json!({ "organization_id": id, "client_id": client.client_id() });
    Ok(tx.record(Event::OrganizationSwitched, grant.user_id, details).await?)
}

fn not_a_member() -> Failure {
    Code::InvalidGrant.because("The user is in no such organization")
}

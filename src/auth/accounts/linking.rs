//! A user linking an outside identity to their own account.

use crate::{
    auth::{
        Error, Refusal, Result, Tenant,
        assurance::{Act, may},
        connections::{
            Connection, Vouched,
            departure::{Answer, Binding, Returned},
            directory,
            id_token::{self, Presented},
            identities::{self, Identity},
        },
        instance::identity::Email,
        memberships::policy,
        sessions::Permit,
        sign_in::{
            directory::Listed,
            guess::{Guesser, guess},
            passwords,
        },
    },
    crypto::Secret,
};

/// The policy was asked at the departure, and the visit to the provider may outlast its ten minutes.
pub async fn after_return(
    tenant: &Tenant,
    permit: &Permit<may::EditProfile>,
    returned: &Returned,
    answer: Answer<'_>,
) -> Result<Identity> {
    if *returned.binding() != Binding::to_session(permit) {
        return Err(Error::InvalidState);
    }
    let vouched = returned.redeem(tenant, answer).await?;
    link(tenant, permit, &returned.connection, &vouched).await
}

pub async fn with_id_token(
    tenant: &Tenant,
    permit: &Permit<may::ChangeIdentities>,
    connection: &Connection,
    presented: Presented<'_>,
) -> Result<Identity> {
    let vouched = id_token::of_native_app(tenant, connection, presented).await?;
    link(tenant, permit, connection, &vouched).await
}

/// The directory's password takes the place of the user's own.
pub async fn with_password(
    tenant: &Tenant,
    permit: &Permit<may::ChangeIdentities>,
    connection: &Connection,
    login: &str,
    password: &Secret,
) -> Result<Identity> {
    if !connection.is_directory() {
        return Err(Error::invalid("connection", "is no directory, and takes no password"));
    }
    passwords::ensure_enabled(tenant)?;
    tenant.admit()?;
    let mut listed = None;
    if directory::could_be_password(password) {
        listed = Listed::in_directory(tenant, connection, login.trim()).await?;
    }
    let Some(listed) = listed else {
        // Counted and refused like any guess at an unknown account.
        let typed_name = &format!("{} {}", connection.id, login.trim().to_lowercase());
        let _never = guess(tenant, None, Guesser::Anyone { typed_name }, password).await?;
        return Err(Error::InvalidCredentials);
    };
    let vouched = listed.prove(tenant, password, None).await?;
    link(tenant, permit, connection, &vouched).await
}

async fn link<A: Act>(
    tenant: &Tenant,
    permit: &Permit<A>,
    connection: &Connection,
    vouched: &Vouched,
) -> Result<Identity> {
    let tx = tenant.begin().await?;
    vouched.spend(&tx).await?;
    let mut user = permit.lock(&tx).await?.user;
    for email in [user.email.as_deref(), vouched.person.email.as_ref().map(Email::as_str)] {
        policy::ensure_within_reach(&tx, connection, email).await?;
    }
    // Or whoever has only typed a colleague's address would get that colleague's membership.
    if connection.organization_id.is_some() && !vouched.person.vouches_for_address_of(&user) {
        return Err(Refusal::NotAdmitted.into());
    }
    let row = identities::link(&tx, &mut user, connection, &vouched.person).await?;
    tx.commit().await?;
    Ok(Identity { row, connection: connection.clone() })
}

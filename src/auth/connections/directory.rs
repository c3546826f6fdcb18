//! Finding a person in an LDAP directory, and asking it about their password.

use data_encoding::HEXLOWER;
use uuid::Uuid;

use super::{
    Connection, Person,
    person::{is_subject, tidy_name},
};
use crate::{
    auth::{
        Error, Result, Tenant,
        instance::{connection::search_filter, identity::Email},
    },
    crypto::{Secret, tls::Roots},
    delivery::outbound::ldap::{self, Ldap, Target},
};

const MAX_PASSWORD_BYTES: usize = 1024;
const MAX_LOGIN_LENGTH: usize = 256;
const SUBJECTS: [&str; 2] = ["entryUUID", "objectGUID"];
const NAMES: [&str; 4] = ["displayName", "cn", "givenName", "sn"];
const TOO_MANY_ENTRIES: usize = 4;
/// How servers refuse a bind for a wrong password, or a locked, expired or disabled account.
const REFUSALS: [usize; 5] = [19, 48, 49, 50, 53];
/// Busy, and unavailable.
const OUTAGES: [usize; 2] = [51, 52];

pub struct Entry {
    pub dn: String,
    pub person: Person,
}

pub enum Found {
    Nobody,
    One(Box<Entry>),
    Several,
}

pub enum Bound {
    Accepted,
    Refused,
    /// It was sent, and may have been judged: some servers delay a refusal for longer than we wait.
    Unclear(Error),
}

/// An empty one would make an anonymous bind, and some servers stop reading at a NUL.
pub fn could_be_password(password: &Secret) -> bool {
    (1..=MAX_PASSWORD_BYTES).contains(&password.expose().len()) && !password.expose().contains('\0')
}

pub(super) async fn connect(tenant: &Tenant, connection: &Connection) -> Result<Ldap> {
    let own = &connection.settings;
    let target = Target::new(own.url.as_deref().unwrap_or_default(), own.start_tls);
    let roots = own.ca_certificate.as_ref().and_then(|pem| Roots::from_pem(pem.as_bytes()));
    let outbound = &tenant.instance.outbox.outbound;
    let connected = Ldap::connect(outbound, &target.map_err(Error::internal)?, roots).await;
    connected.map_err(|cause| {
        let cause = cause.to_string();
        let hint = if cause.contains("UnknownIssuer") { "; set ca_certificate" } else { "" };
        connection.failed(format!("connecting: {cause}{hint}"))
    })
}

pub(super) async fn bind_to_search(ldap: &mut Ldap, connection: &Connection) -> Result<()> {
    let Some(dn) = &connection.settings.bind_dn else {
        return Ok(());
    };
    let failed = |cause: String| connection.failed(format!("binding as bind_dn: {cause}"));
    let password = connection.secret.clone().unwrap_or_else(|| "".into());
    match ldap.bind(dn, &password).await {
        Ok(verdict) if verdict.is_success() => Ok(()),
        Ok(verdict) => Err(failed(verdict.to_string())),
        Err(cause) => Err(failed(cause.to_string())),
    }
}

pub(super) async fn search(ldap: &mut Ldap, connection: &Connection, login: &str) -> Result<Found> {
    let own = &connection.settings;
    let filter = search_filter(own.user_filter.as_deref().unwrap_or_default(), login);
    let is_plausible = (1..=MAX_LOGIN_LENGTH).contains(&login.chars().count());
    let Some(filter) = filter.filter(|_| is_plausible) else {
        return Ok(Found::Nobody);
    };
    let subjects = own.subject_attribute.as_deref().map_or(SUBJECTS.to_vec(), |name| vec![name]);
    let email = own.email_attribute.as_deref().unwrap_or("mail");
    let wanted = [&subjects[..], &NAMES, &[email]].concat();

    let failed = |cause: String| connection.failed(format!("searching below base_dn: {cause}"));
    let searched = ldap.search(own.base_dn.as_deref().unwrap_or_default(), filter, &wanted).await;
    let (entries, verdict) = searched.map_err(|cause| failed(cause.to_string()))?;
    let entry = match entries.as_slice() {
        _ if verdict.code == TOO_MANY_ENTRIES => return Ok(Found::Several),
        _ if !verdict.is_success() => return Err(failed(verdict.to_string())),
        [] => return Ok(Found::Nobody),
        [only] => only,
        _ => return Ok(Found::Several),
    };

    let subject = subjects.iter().find_map(|name| subject_in(entry, name));
    let lacking = || failed(format!("the entry has no {}", subjects.join(" or ")));
    let text = |name| tidy_name(entry.text(name)?);
    let email = entry.text(email).and_then(|address| Email::parse("email", address).ok());
    let person = Person {
        connection_id: connection.id,
        subject: subject.ok_or_else(lacking)?,
        email_verified: connection.can_verify_addresses() && email.is_some(),
        email,
        username: tidy_name(login),
        name: text("displayName").or(text("cn")),
        given_name: text("givenName"),
        family_name: text("sn"),
        ..Person::default()
    };
    Ok(Found::One(Box::new(Entry { dn: entry.dn.clone(), person })))
}

fn subject_in(entry: &ldap::Entry, attribute: &str) -> Option<String> {
    let bytes = entry.bytes(attribute)?;
    let subject = match (<[u8; 16]>::try_from(bytes), entry.text(attribute)) {
        (Ok(guid), _) if attribute.eq_ignore_ascii_case("objectGUID") => {
            Uuid::from_bytes_le(guid).to_string()
        }
        (_, Some(text)) if is_subject(text) => text.to_owned(),
        _ => HEXLOWER.encode(bytes),
    };
    is_subject(&subject).then_some(subject)
}

/// The one entry that `login` names.
pub async fn find(tenant: &Tenant, connection: &Connection, login: &str) -> Result<Option<Entry>> {
    let _turn = connection.turn(tenant).await?;
    let mut ldap = connect(tenant, connection).await?;
    bind_to_search(&mut ldap, connection).await?;
    let found = search(&mut ldap, connection, login).await?;
    ldap.close().await;
    Ok(match found {
        Found::One(entry) => Some(*entry),
        Found::Nobody => None,
        Found::Several => {
            tracing::warn!(connection = connection.name, "a login names several entries");
            None
        }
    })
}

/// An error means that the password was not judged. Nothing here counts guesses: go through
/// `sign_in::directory`.
pub async fn bind_as(
    tenant: &Tenant,
    connection: &Connection,
    entry: &Entry,
    password: &Secret,
) -> Result<Bound> {
    if !could_be_password(password) {
        return Ok(Bound::Refused);
    }
    let _turn = connection.turn(tenant).await?;
    let failed = |cause: String| connection.failed(format!("binding as the user: {cause}"));
    let mut ldap = connect(tenant, connection).await?;
    let verdict = match ldap.bind(&entry.dn, password).await {
        Ok(verdict) => verdict,
        Err(cause) => return Ok(Bound::Unclear(failed(cause.to_string()))),
    };
    ldap.close().await;
    if REFUSALS.contains(&verdict.code) {
        // Active Directory says here whether the account is locked or expired. The user is not told.
        tracing::info!(connection = connection.name, %verdict, "a directory refused a password");
        return Ok(Bound::Refused);
    }
    if OUTAGES.contains(&verdict.code) {
        return Err(failed(verdict.to_string()));
    }
    Ok(match verdict.is_success() {
        true => Bound::Accepted,
        false => Bound::Unclear(failed(verdict.to_string())),
    })
}

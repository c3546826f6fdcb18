//! The password and the list of factors; renaming and removing one.

use askama::Template;

use crate::{
    auth::{
        Error, Passkey, Refusal, User,
        accounts::password::{self, NewPassword},
        assurance::{self, may},
        connections::{
            Connection,
            identities::{self, Identity},
        },
        factors::{self, Authority, backup_code, passkey},
        sessions::TokenKind,
        sign_in::passwords,
    },
    hosted::{Page, Shown, done::Done, link::Link, problem::Problem, visit::Visit},
    method::{Answer, Factor},
};

#[derive(Template)]
#[template(path = "hosted/templates/security.html")]
struct Overview<'a> {
    v: &'a Visit,
    user: &'a User,
    passkeys: Vec<Passkey>,
    backup_codes: i64,
    identities: Vec<Identity>,
}

/// The factors that a user has at most one of.
const SINGLE: [Factor; 3] = [Factor::Totp, Factor::Email, Factor::Sms];

/// For one of those.
struct Row {
    answer: Answer,
    is_on: bool,
    add: Option<Link>,
}

impl Overview<'_> {
    fn rows(&self) -> Vec<Row> {
        let rows = [
            (Factor::Totp, Page::Totp),
            (Factor::Email, Page::MailedCodes),
            (Factor::Sms, Page::SmsCodes),
        ]
        .map(|(factor, page)| Row {
            answer: Answer::Factor(factor),
            is_on: self.user.has(factor),
            add: self.can_add(factor).then(|| self.v.link(page)),
        });
        rows.into_iter().filter(|row| row.is_on || row.add.is_some()).collect()
    }

    /// The connections at which the user could still link an identity.
    fn linkable(&self) -> Vec<&Connection> {
        let takes_passwords = self.v.tenant.settings().password_login_enabled;
        let directories = self.v.tenant.application.directories();
        let directories = directories.filter(|_| takes_passwords && !self.user.is_in_directory());
        let is_free =
            |one: &&Connection| self.identities.iter().all(|held| held.connection.id != one.id);
        self.v.providers().into_iter().chain(directories).filter(is_free).collect()
    }

    fn directory(&self) -> Option<&Connection> {
        self.identities.iter().map(|held| &held.connection).find(|one| one.is_directory())
    }

    fn can_add(&self, factor: Factor) -> bool {
        factors::can_add(&self.v.tenant, self.user, factor)
    }
}

pub async fn page(visit: &mut Visit) -> Shown {
    let user = &visit.permit::<may::Read>()?.into_user();
    if visit.fields.is_posted {
        visit.complain("problem-request", "");
    }
    visit.show(&Overview {
        v: visit,
        user,
        passkeys: passkey::all(&visit.tenant, user).await?,
        identities: identities::of_user(&visit.tenant, user).await?,
        backup_codes: factors::status(&visit.tenant, user).await?.remaining_backup_codes,
    })
}

#[derive(Template)]
#[template(path = "hosted/templates/password.html")]
struct PasswordForm<'a> {
    v: &'a Visit,
    account: &'a str,
    has_password: bool,
}

pub async fn change_password(visit: &mut Visit) -> Shown {
    if !visit.tenant.settings().password_login_enabled {
        return Err(Refusal::PasswordLoginOff.into());
    }
    passwords::ensure_is_ours(visit.user()?)?;
    if !visit.user()?.has_login() {
        return Err(Refusal::PasswordNeedsName.into());
    }
    let has_password = visit.user()?.password_hash.is_some();
    let user = match has_password {
        true => visit.permit::<may::ChangePassword>()?.into_user(),
        false => visit.permit::<may::SetPassword>()?.into_user(),
    };
    if visit.fields.is_posted {
        let outcome = store_password(visit, has_password).await;
        if let Some(response) = visit.settle_as(outcome, "problem-password", "current_password") {
            return Ok(response);
        }
    }
    visit.show(&PasswordForm { v: visit, account: user.account_name(), has_password })
}

async fn store_password(visit: &mut Visit, has_password: bool) -> Shown {
    let tenant = &visit.tenant;
    let chosen = visit.new_password();
    let new = NewPassword::alone(&chosen);
    let access = if has_password {
        let authority = Authority::of_user(tenant, visit.caller()?, None)?;
        let current = visit.fields.secret("current_password");
        password::change(tenant, authority, &current, new, TokenKind::Cookie).await?
    } else {
        password::set(tenant, &visit.permit()?, new, TokenKind::Cookie).await?
    };
    visit.keep(&access).await?;
    Ok(visit.link(Page::Security).done(Done::PASSWORD_CHANGED).follow())
}

/// The one of `keys` that the path names.
fn named_passkey(visit: &Visit, keys: &[Passkey]) -> Option<Passkey> {
    keys.iter().find(|key| key.id.to_string() == visit.id).cloned()
}

#[derive(Template)]
#[template(path = "hosted/templates/rename.html")]
struct Rename<'a> {
    v: &'a Visit,
}

pub async fn rename_passkey(visit: &mut Visit) -> Shown {
    let owner = visit.permit::<may::EditProfile>()?.user().id;
    let keys = passkey::all(&visit.tenant, visit.user()?).await?;
    let key = named_passkey(visit, &keys).ok_or(Error::NotFound("passkey"))?;
    if visit.fields.is_posted {
        let renamed = passkey::rename(&visit.tenant, key.id, Some(owner), visit.fields.get("name"));
        let back = visit.link(Page::Security).done(Done::SAVED);
        let outcome = renamed.await.map(|_| back.follow());
        if let Some(response) = visit.settle(outcome) {
            return Ok(response);
        }
    }
    visit.fields.add("name", key.name);
    visit.show(&Rename { v: visit })
}

#[derive(Template)]
#[template(path = "hosted/templates/remove.html")]
struct Remove<'a> {
    v: &'a Visit,
    name: &'a str,
    is_last: bool,
    is_possible: bool,
}

enum Held {
    Factor(Factor),
    Passkey(Box<Passkey>),
}

/// One that was left behind often has the same name as its successor.
fn label(visit: &Visit, key: &Passkey) -> String {
    match key.rp_id.as_ref().filter(|_| passkey::is_left_behind(&visit.tenant, key)) {
        Some(domain) => format!("{} ({domain})", key.name),
        None => key.name.clone(),
    }
}

/// Whether a factor that works would remain.
fn has_another(visit: &Visit, user: &User, keys: &[Passkey], held: &Held) -> bool {
    let stays = |factor| user.has(factor) && !matches!(held, Held::Factor(gone) if *gone == factor);
    let key_stays = |key: &Passkey| {
        !passkey::is_left_behind(&visit.tenant, key)
            && !matches!(held, Held::Passkey(gone) if gone.id == key.id)
    };
    SINGLE.into_iter().any(stays) || keys.iter().any(key_stays)
}

pub async fn remove_factor(visit: &mut Visit) -> Shown {
    let user = visit.permit::<may::Read>()?.into_user();
    let is_named =
        |factor: &Factor| Answer::Factor(*factor).slug() == visit.id && user.has(*factor);
    let factor = SINGLE.into_iter().find(is_named);
    let keys = passkey::all(&visit.tenant, &user).await?;
    let (name, held) = match (factor, named_passkey(visit, &keys)) {
        (Some(factor), _) => (visit.t(Answer::Factor(factor).keys().0), Held::Factor(factor)),
        (None, Some(key)) => (label(visit, &key), Held::Passkey(key.into())),
        // As after Back, or a second click.
        (None, None) => return Ok(visit.link(Page::Security).follow()),
    };
    let is_last = !has_another(visit, &user, &keys, &held);
    // Said before a step-up, which would be for nothing.
    if is_last && assurance::is_mfa_required(&user, visit.tenant.settings()) {
        visit.frame.problem = Some(Problem::of(visit, &Refusal::LastFactor.into()));
        return visit.show(&Remove { v: visit, name: &name, is_last, is_possible: false });
    }
    visit.permit::<may::RemoveFactor>()?;
    if visit.fields.is_posted {
        let outcome = remove(visit, held).await;
        if let Some(response) = visit.settle(outcome) {
            return Ok(response);
        }
    }
    visit.show(&Remove { v: visit, name: &name, is_last, is_possible: true })
}

async fn remove(visit: &Visit, held: Held) -> Shown {
    let authority = Authority::of_user(&visit.tenant, visit.caller()?, None)?;
    match held {
        Held::Factor(factor) => factors::disable(&visit.tenant, authority, factor).await?,
        Held::Passkey(key) => passkey::remove(&visit.tenant, authority, key.id).await?,
    };
    Ok(visit.link(Page::Security).done(Done::REMOVED).follow())
}

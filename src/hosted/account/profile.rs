//! Name, language and address; taking one's data, and leaving.

use askama::Template;
use poem::Response;

use crate::{
    auth::{
        Error, Refusal, User,
        accounts::{self, address, own_data, user_changes},
        assurance::may,
        factors::{self, Authority},
        instance::identity::Email,
        sign_in::verification,
        users::fields::Profile,
    },
    hosted::{Page, Shown, done::Done, entry::links::Sent, prompt, visit::Visit},
    language::Language,
    method::Factor,
};

#[derive(Template)]
#[template(path = "hosted/templates/profile.html")]
struct Overview<'a> {
    v: &'a Visit,
    user: &'a User,
    suggests_factor: bool,
}

impl Overview<'_> {
    fn is_chosen(&self, tag: &str) -> bool {
        self.v.fields.get("locale") == tag
    }
}

/// As the page's list of languages has it.
fn language_tag(user: &User) -> &'static str {
    user.locale.as_deref().and_then(Language::of).map_or("", Language::tag)
}

pub async fn page(visit: &mut Visit) -> Shown {
    let user = visit.permit::<may::Read>()?.into_user();
    if visit.fields.is_posted {
        let outcome = save(visit, &user).await;
        if let Some(response) = visit.settle(outcome) {
            return Ok(response);
        }
    }

    // What was typed comes first, and so is what the page shows.
    let stored = [
        ("name", user.name.as_deref()),
        ("given_name", user.given_name.as_deref()),
        ("family_name", user.family_name.as_deref()),
        ("username", user.username.as_deref()),
        ("locale", Some(language_tag(&user))),
    ];
    for (name, value) in stored {
        visit.fields.add(name, value.unwrap_or_default());
    }
    let can_add = |factor| factors::can_add(&visit.tenant, &user, factor);
    let suggests_factor = !user.has_factor() && Factor::ALL.into_iter().any(can_add);
    visit.show(&Overview { v: visit, user: &user, suggests_factor })
}

async fn save(visit: &Visit, user: &User) -> Shown {
    let fields = &visit.fields;
    let sent = |name| fields.all(name).next().map(|_| fields.filled(name));
    let profile = Profile {
        name: sent("name"),
        given_name: sent("given_name"),
        family_name: sent("family_name"),
        username: user
            .username
            .as_ref()
            .map(|now| Some(sent("username").flatten().unwrap_or(now.clone()))),
        // The list has no regions, so one that is stored stays unless the language changes.
        locale: sent("locale").filter(|_| fields.get("locale") != language_tag(user)),
        ..Profile::default()
    };
    user_changes::update_own(&visit.tenant, &visit.permit()?, profile).await?;
    Ok(visit.here().done(Done::SAVED).follow())
}

#[derive(Template)]
#[template(path = "hosted/templates/address.html")]
struct Address<'a> {
    v: &'a Visit,
}

pub async fn change_address(visit: &mut Visit) -> Shown {
    let user = visit.permit::<may::ChangeAddress>()?.into_user();
    if visit.fields.is_posted {
        let typed = Email::parse("email", visit.fields.get("email"));
        if typed.is_ok_and(|email| user.email.as_deref() == Some(email.as_str())) {
            visit.complain("problem-email-same", "email");
        } else {
            let outcome = request_change(visit).await;
            if let Some(response) = visit.settle(outcome) {
                return Ok(response);
            }
        }
    }
    visit.show(&Address { v: visit })
}

async fn request_change(visit: &mut Visit) -> Shown {
    let email = Email::parse("email", visit.fields.get("email"))?;
    prompt::check_work(visit).await?;
    let authority = Authority::of_user(&visit.tenant, visit.caller()?, None)?;
    address::request_change(&visit.tenant, authority, email.clone(), None).await?;
    link_is_sent(visit, email.into())
}

fn link_is_sent(visit: &mut Visit, to: String) -> Shown {
    let profile = Page::Profile.path(visit.site.place).unwrap_or_default();
    Ok(visit.hand_on(Page::Sent, &Sent::Confirmation(to))?.with("then", profile).follow())
}

#[derive(Template)]
#[template(path = "hosted/templates/unverified.html")]
struct Unverified<'a> {
    v: &'a Visit,
    email: &'a str,
}

pub async fn verify_address(visit: &mut Visit) -> Shown {
    // A sign-in mails the link too.
    let Ok(permit) = visit.permit::<may::AskForVerification>() else {
        return Ok(visit.link(Page::SignIn).with("again", "1").follow());
    };
    let user = permit.user();
    let Some(email) = user.email.clone().filter(|_| !user.email_verified) else {
        return Ok(visit.onward(None).follow());
    };
    if !visit.fields.is_posted {
        return visit.show(&Unverified { v: visit, email: &email });
    }
    verification::send(&visit.tenant, &permit, None).await?;
    link_is_sent(visit, email)
}

#[derive(Template)]
#[template(path = "hosted/templates/data.html")]
struct Data<'a> {
    v: &'a Visit,
}

pub async fn download(visit: &mut Visit) -> Shown {
    let permit = visit.permit::<may::DownloadData>()?;
    if !visit.fields.is_posted {
        return visit.show(&Data { v: visit });
    }
    visit.tenant.once_a_second(permit.user(), "download")?;
    let data = own_data::download(&visit.tenant, &permit).await?;
    Ok(Response::builder()
        .content_type("application/json")
        .header("content-disposition", r#"attachment; filename="account.json""#)
        .body(serde_json::to_string_pretty(&data).map_err(Error::internal)?))
}

#[derive(Template)]
#[template(path = "hosted/templates/delete.html")]
struct Delete<'a> {
    v: &'a Visit,
    account: &'a str,
}

pub async fn delete(visit: &mut Visit) -> Shown {
    let permit = visit.permit::<may::DeleteAccount>()?;
    if visit.fields.is_posted && visit.fields.has("understood", "on") {
        match accounts::delete_own(&visit.tenant, &permit).await {
            Err(Error::Forbidden(Refusal::LastOwner)) => visit.complain("problem-last-owner", ""),
            deleted => {
                deleted?;
                visit.forget_session();
                return Ok(visit.link(Page::SignIn).done(Done::DELETED).follow());
            }
        }
    } else if visit.fields.is_posted {
        visit.complain("problem-unchecked", "");
    }
    visit.show(&Delete { v: visit, account: permit.user().account_name() })
}

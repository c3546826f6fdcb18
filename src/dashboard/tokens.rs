//! An operator's own tokens for the management API.

use askama::Template;

use super::{
    form::{Form, unknown_action},
    shell::Shell,
    visit::{Shown, Visit},
};
use crate::{
    auth::{Grant, assurance::may, sessions::api_tokens},
    crypto::Secret,
    store::PageRequest,
};

#[derive(Template)]
#[template(path = "tokens.html")]
struct Tokens<'a> {
    shell: &'a Shell,
    tokens: Vec<Grant>,
    made: Option<Secret>,
    may_make: bool,
}

pub async fn page(Visit { mut shell, operator, .. }: Visit) -> Shown {
    let home = &operator.home;
    let mut made = None;
    match shell.form.action() {
        None => {}
        Some("new_token") => {
            match api_tokens::create(home, &operator.authorize()?, shell.form.get("name")).await {
                Ok(created) => {
                    made = Some(created.token);
                    shell.form = Form::default();
                }
                Err(error) => shell.form.reject(error)?,
            }
        }
        Some("revoke_token") => {
            api_tokens::revoke(home, &operator.authorize()?, shell.form.id("id")).await?;
            return Ok(shell.done("revoked"));
        }
        Some(_) => return Err(unknown_action()),
    }

    let all = PageRequest::first(PageRequest::MAX_LIMIT);
    shell.show(&Tokens {
        shell: &shell,
        tokens: api_tokens::list(home, &operator.authorize()?, all).await?.items,
        made,
        may_make: operator.authorize::<may::MakeToken>().is_ok(),
    })
}

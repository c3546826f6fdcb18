//! All operators of the instance, for owners.

use askama::Template;

use super::{
    form::unknown_action,
    shell::Shell,
    visit::{Shown, Visit},
};
use crate::{auth::User, store::Page};

#[derive(Template)]
#[template(path = "operators.html")]
struct Operators<'a> {
    shell: &'a Shell,
    operators: Page<(User, bool)>,
}

pub async fn page(Visit { shell, operator, .. }: Visit) -> Shown {
    operator.as_owner()?;
    let id = shell.form.id("id");
    match shell.form.action() {
        None => {}
        Some("remove") => {
            operator.remove_colleague(id).await?;
            return Ok(shell.done("removed"));
        }
        Some(action @ ("promote" | "demote")) => {
            operator.set_ownership(id, action == "promote").await?;
            return Ok(shell.done("saved"));
        }
        Some(_) => return Err(unknown_action()),
    }
    shell.show(&Operators {
        shell: &shell,
        operators: operator.colleagues(shell.form.page()).await?,
    })
}

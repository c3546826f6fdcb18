//! All operators of the instance, for owners.

use askama::Template;

use super::{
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

pub async fn page(Visit { shell, operator }: Visit) -> Shown {
    if shell.form.is_posted {
        operator.remove_colleague(shell.form.id("id")).await?;
        return Ok(shell.done("removed"));
    }
    shell.show(&Operators {
        shell: &shell,
        operators: operator.colleagues(shell.form.page()).await?,
    })
}

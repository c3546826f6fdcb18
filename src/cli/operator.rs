use std::io;

use clap::{Subcommand, builder::FalseyValueParser};

use super::{Common, Result, print};
use crate::{
    auth::{
        Actor, Client,
        operators::{self, accounts},
    },
    crypto::Secret,
};

#[derive(Subcommand)]
pub enum OperatorCommand {
    /// Create an operator. The first is an owner; others see the applications they are invited to
    Create {
        email: String,
        /// Read the password from the first line of standard input
        #[arg(long, required = true, env = "KEYWARD_PASSWORD_STDIN", value_parser = FalseyValueParser::new())]
        password_stdin: bool,
        /// Make the operator an owner, who sees and may do everything
        #[arg(long, env = "KEYWARD_OWNER", value_parser = FalseyValueParser::new())]
        owner: bool,
    },
    /// Make an operator an owner, who sees and may do everything
    Promote { email: String },
    /// Print a new token for the management API
    Token {
        email: String,
        /// What the token is for, as the dashboard lists it
        #[arg(long, env = "KEYWARD_NAME", default_value = "Command line")]
        name: String,
    },
    /// Let a locked-out operator in: remove their password, factors, sessions and tokens, and print a link
    /// for choosing a password
    Reset {
        email: String,
        /// Set the password from the first line of standard input, in place of the link
        #[arg(long, env = "KEYWARD_PASSWORD_STDIN", value_parser = FalseyValueParser::new())]
        password_stdin: bool,
    },
}

impl OperatorCommand {
    pub(super) async fn run(self, common: &Common) -> Result {
        let instance = common.open().await?;
        let home = operators::home(&instance, Client::default(), Actor::CommandLine).await?;
        match self {
            Self::Create { email, owner, .. } => {
                print(match accounts::create(&home, &email, read_password()?, owner).await? {
                    true => "Created an owner, who sees every application.",
                    false => {
                        "Created an operator, who sees only the applications they are invited to."
                    }
                })
            }
            Self::Promote { email } => {
                accounts::promote(&home, &email).await?;
                print("The operator is an owner, who sees every application.")
            }
            Self::Token { email, name } => {
                print(accounts::issue_token(&home, &email, &name).await?.token.expose())
            }
            Self::Reset { email, password_stdin } => {
                let link = accounts::recover(
                    &home,
                    &email,
                    password_stdin.then(read_password).transpose()?,
                )
                .await?;
                print("The operator's factors, outside identities, sessions and tokens are gone.")?;
                link.map_or(Ok(()), |link| {
                    print(format_args!("Choose a password within 2 hours at:\n  {}", link.expose()))
                })
            }
        }?;
        Ok(instance.close().await?)
    }
}

/// Only the line's end is cut off; spaces are part of a password.
fn read_password() -> Result<Secret> {
    Ok(io::stdin().lines().next().ok_or("there is no password on standard input")??.into())
}

//! Where mail goes.

use clap::Args;
use lettre::Address;

use super::Result;
use crate::{auth::Config, crypto::Secret, delivery::MailTransport};

#[derive(Args)]
pub struct Mail {
    /// Mail server: smtps://USER:PASSWORD@HOST for TLS, smtp://USER:PASSWORD@HOST:587 for STARTTLS.
    /// Without it, mail is written to files in the data folder
    #[arg(long, env = "KEYWARD_SMTP_URL", hide_env_values = true, value_name = "URL")]
    smtp_url: Option<Secret>,

    /// Sender of mail, unless an application has its own [default: no-reply@ the public URL's host]
    #[arg(long, env = "KEYWARD_MAIL_FROM", value_name = "ADDRESS")]
    mail_from: Option<Address>,
}

impl Mail {
    pub fn smtp_url(&self) -> Option<&Secret> {
        self.smtp_url.as_ref().filter(|url| !url.expose().is_empty())
    }

    /// The transport, and a sentence that describes it.
    pub fn transport(&self, config: &Config) -> Result<(MailTransport, String)> {
        let sender = match &self.mail_from {
            Some(address) => address.clone(),
            None => Address::new("no-reply", config.public_url.domain().unwrap_or("localhost"))?,
        };
        if let Some(url) = self.smtp_url() {
            let note = format!("Mail is sent by SMTP, from {sender}");
            return Ok((MailTransport::smtp(url, sender)?, note));
        }
        let folder = config.data_dir.join("mail");
        let note = format!(
            "There is no --smtp-url, so mail is written as .eml files to {}",
            folder.display()
        );
        Ok((MailTransport::folder(folder, sender), note))
    }
}

//! Where mail goes.

use clap::Args;
use lettre::Address;
use url::Host;

use super::{Result, environment};
use crate::{
    auth::Config,
    crypto::Secret,
    delivery::mail::{MailTransport, SmtpServer},
};

#[derive(Args)]
pub struct Mail {
    /// Mail server: smtps://USER:PASSWORD@HOST for TLS, smtp://USER:PASSWORD@HOST:587 for STARTTLS.
    /// Without it, mail is written to files in the data folder
    #[arg(long, env = environment::SMTP_URL, hide_env_values = true, value_name = "URL")]
    smtp_url: Option<Secret>,

    /// Most connections that this node opens to the mail server
    #[arg(long, env = "KEYWARD_SMTP_CONNECTIONS", default_value_t = 8, value_name = "COUNT")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=256))]
    pub smtp_connections: u16,

    /// Sender of mail, unless an application has its own [default: no-reply@ the public URL's host]
    #[arg(long, env = "KEYWARD_MAIL_FROM", value_name = "ADDRESS", value_parser = bare_address)]
    mail_from: Option<Address>,
}

fn bare_address(text: &str) -> std::result::Result<Address, &'static str> {
    let problem =
        "expected an address such as auth@example.com; the sender's name is the application's";
    text.trim().parse().map_err(|_| problem)
}

impl Mail {
    /// The transport, and a sentence that describes it.
    pub fn transport(&self, config: &Config) -> Result<(MailTransport, String)> {
        let host = config.public_url.host();
        let sender = match (&self.mail_from, &host) {
            (Some(address), _) => address.clone(),
            (None, Host::Domain(name)) => Address::new("no-reply", name).map_err(
                |_| "no sender can be made of the host in --public-url; set --mail-from",
            )?,
            (None, _) => Address::new("no-reply", "localhost")?,
        };
        let connections = self.smtp_connections.into();
        if let Some(url) = environment::secret(self.smtp_url.as_ref(), environment::SMTP_URL)? {
            let server = SmtpServer::from_url(&url).map_err(|flaw| format!("--smtp-url {flaw}"))?;
            let note = format!("Mail is sent by SMTP, from {sender}");
            return Ok((MailTransport::smtp(server, sender, host, connections), note));
        }
        let folder = config.data_dir.join("mail");
        let note = format!(
            "There is no --smtp-url, so mail is written as .eml files to {}",
            folder.display()
        );
        Ok((MailTransport::folder(folder, sender, host, connections), note))
    }
}

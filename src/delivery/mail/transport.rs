//! Where the mail of applications without a server of their own goes: the operator's SMTP server,
//! or files for development.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
    sync::Arc,
};

use lettre::Address;
use url::Host;
use uuid::Uuid;

use super::{
    Failure, Mail, SmtpServer,
    relay::{Findings, Relay},
};
use crate::delivery::outbound::Outbound;

pub struct MailTransport {
    sender: Address,
    route: Route,
    /// What we call ourselves to SMTP servers.
    pub(in crate::delivery) client_name: Host,
    /// How many mails may be under way at once.
    pub(in crate::delivery) connections: usize,
}

enum Route {
    Smtp(Arc<Relay>),
    /// With the application whose mail is also printed.
    Folder(PathBuf, Option<Uuid>),
}

impl MailTransport {
    pub fn smtp(
        server: SmtpServer,
        sender: Address,
        client_name: Host,
        connections: usize,
    ) -> Self {
        let relay = Relay::new(server, client_name.clone(), Outbound::unguarded().into());
        Self { sender, route: Route::Smtp(relay), client_name, connections }
    }

    pub fn folder(path: PathBuf, sender: Address, client_name: Host, connections: usize) -> Self {
        Self { sender, route: Route::Folder(path, None), client_name, connections }
    }

    /// Has the codes and links of a demo's mail printed, if it would only go to a folder.
    pub fn print_mail_of(&mut self, demo: Uuid) {
        if let Route::Folder(_, printed) = &mut self.route {
            *printed = Some(demo);
        }
    }

    /// `None` for a folder.
    pub async fn try_out(&self) -> Option<Result<Findings, Failure>> {
        let Route::Smtp(relay) = &self.route else { return None };
        Some(relay.try_out(&self.sender, self.connections).await)
    }

    pub(super) async fn send(
        &self,
        application: Uuid,
        id: Uuid,
        mail: &Mail,
    ) -> Result<String, Failure> {
        let parcel = mail.pack(id, mail.from.as_deref().unwrap_or(self.sender.as_ref()))?;
        match &self.route {
            Route::Smtp(relay) => relay.send(&parcel).await,
            Route::Folder(folder, printed) => {
                let folder = folder.clone();
                let written = tokio::task::spawn_blocking(move || {
                    write_file(&folder, &format!("{id}.eml"), &parcel.bytes)
                });
                written.await.map_err(Failure::for_now)?.map_err(Failure::for_now)?;
                if *printed == Some(application) {
                    print_gist(mail);
                }
                Ok(format!(
                    "no SMTP server is set, so it went only to mail/{id}.eml in the data folder"
                ))
            }
        }
    }
}

/// The file is written, so an output that is closed loses nothing.
fn print_gist(mail: &Mail) {
    let Some(secret) = &mail.secret else { return };
    let link_or_code = mail.text.split_whitespace().rfind(|word| word.contains(secret));
    let gist =
        format!("Mail to {}: {}\n  {}", mail.to, mail.subject, link_or_code.unwrap_or(secret));
    writeln!(io::stdout(), "\n{gist}\n").ok();
}

/// The file appears whole, with mode 0600. Ids sort by time, and so do the names.
pub(in crate::delivery) fn write_file(folder: &Path, name: &str, message: &[u8]) -> io::Result<()> {
    std::fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(message)?;
    file.persist(folder.join(name))?;
    Ok(())
}

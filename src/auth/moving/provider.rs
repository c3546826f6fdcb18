//! Resources and clients as lines of an export, and where each line that is no user goes.
//! A client keeps its id and its secret.

use data_encoding::HEXLOWER;
use serde_json::json;

use super::{
    connections::Targets,
    import::{organizations, roles::KnownRoles},
};
use crate::{
    auth::{
        Error, Result, Tenant,
        oauth::{
            clients::management::{self, Portable},
            resources,
        },
    },
    json,
    transfer::{ClientRecord, OtherLine, ResourceRecord},
};

/// Resources come first, since clients name them.
pub(super) async fn lines(tenant: &Tenant) -> Result<Vec<OtherLine>> {
    let resources = resources::all(tenant).await?.into_iter().map(|resource| {
        OtherLine::Resource(ResourceRecord {
            uri: resource.uri,
            settings: json!(resource.settings),
        })
    });
    let clients = management::portable(tenant).await?.into_iter().map(|client| {
        OtherLine::Client(ClientRecord {
            client_id: client.client_id,
            self_registered: client.is_self_registered,
            secret_sha256: client.secret_hash.map(|hash| HEXLOWER.encode(&hash)),
            settings: json!(client.settings),
        })
    });
    Ok(resources.chain(clients).collect())
}

/// False if the application has it already, and so keeps its own.
pub(super) async fn adopt(
    tenant: &Tenant,
    line: OtherLine,
    targets: &mut Targets,
    roles: &mut KnownRoles,
    is_dry_run: bool,
) -> Result<bool> {
    match line {
        OtherLine::Role(record) => roles.adopt(tenant, record, is_dry_run).await,
        OtherLine::Organization(record) => {
            organizations::adopt(tenant, *record, targets, roles, is_dry_run).await
        }
        OtherLine::MailTemplate(record) => {
            super::mail_templates::adopt(tenant, record, is_dry_run).await
        }
        OtherLine::Part(_) if is_dry_run => Ok(false),
        OtherLine::Part(record) => organizations::adopt_part(tenant, record, roles).await,
        OtherLine::Connection(record) => targets.adopt(tenant, record, is_dry_run).await,
        OtherLine::Resource(ResourceRecord { uri, settings }) => {
            let settings = json::read::<resources::Settings>(settings)?.checked()?;
            resources::checked_key(tenant, &uri)?;
            let is_new = resources::with_uri(tenant, &uri).await?.is_none();
            if is_new && !is_dry_run {
                resources::create(tenant, &uri, settings).await?;
            }
            Ok(is_new)
        }
        OtherLine::Client(record) => {
            let hash = record.secret_sha256.map(|hex| HEXLOWER.decode(hex.as_bytes())).transpose();
            let client = Portable {
                client_id: record.client_id,
                is_self_registered: record.self_registered,
                secret_hash: hash.map_err(|_| Error::invalid("secret_sha256", "must be in hex"))?,
                settings: json::read(record.settings)?,
            };
            let is_new = !client.exists_in(tenant).await?;
            if is_new {
                client.adopt(tenant, is_dry_run).await?;
            }
            Ok(is_new)
        }
    }
}

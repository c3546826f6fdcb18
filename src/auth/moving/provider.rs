//! Resources and clients, as lines of an export. A client keeps its id and its secret.

use data_encoding::HEXLOWER;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::connections::Targets;
use crate::{
    auth::{
        Error, Result, Tenant,
        oauth::{
            clients::management::{self, Portable},
            resources,
        },
    },
    json,
    transfer::{ClientRecord, ProviderLine, ResourceRecord},
};

/// Resources come first, since clients name them.
pub(super) async fn lines(tenant: &Tenant) -> Result<Vec<ProviderLine>> {
    let resources = resources::all(tenant).await?.into_iter().map(|resource| {
        ProviderLine::Resource(ResourceRecord {
            uri: resource.uri,
            settings: json!(resource.settings),
        })
    });
    let clients = management::portable(tenant).await?.into_iter().map(|client| {
        ProviderLine::Client(ClientRecord {
            client_id: client.client_id,
            self_registered: client.is_self_registered,
            secret_sha256: client.secret_hash.map(|hash| HEXLOWER.encode(&hash)),
            settings: json!(client.settings),
        })
    });
    Ok(resources.chain(clients).collect())
}

fn read<T: DeserializeOwned>(settings: Value) -> Result<T> {
    json::read(settings).map_err(|bad| Error::invalid(bad.field, bad.problem))
}

/// False if the application has it already, and so keeps its own.
pub(super) async fn adopt(
    tenant: &Tenant,
    line: ProviderLine,
    targets: &mut Targets,
    is_dry_run: bool,
) -> Result<bool> {
    match line {
        ProviderLine::Connection(record) => targets.adopt(tenant, record, is_dry_run).await,
        ProviderLine::Resource(ResourceRecord { uri, settings }) => {
            let settings = read::<resources::Settings>(settings)?.checked()?;
            resources::checked_key(tenant, &uri)?;
            let is_new = resources::with_uri(tenant, &uri).await?.is_none();
            if is_new && !is_dry_run {
                resources::create(tenant, &uri, settings).await?;
            }
            Ok(is_new)
        }
        ProviderLine::Client(record) => {
            let hash = record.secret_sha256.map(|hex| HEXLOWER.decode(hex.as_bytes())).transpose();
            let client = Portable {
                client_id: record.client_id,
                is_self_registered: record.self_registered,
                secret_hash: hash.map_err(|_| Error::invalid("secret_sha256", "must be in hex"))?,
                settings: read(record.settings)?,
            };
            let is_new = !client.exists_in(tenant).await?;
            if is_new {
                client.adopt(tenant, is_dry_run).await?;
            }
            Ok(is_new)
        }
    }
}

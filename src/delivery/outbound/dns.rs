//! Reads the TXT records by which a domain is proven.

use std::{net::SocketAddr, time::Duration};

use hickory_resolver::{
    TokioResolver,
    config::{NameServerConfig, ResolverConfig},
    net::{NetError, runtime::TokioRuntimeProvider},
    proto::rr::RData,
};

use super::Outbound;

const TIMEOUT: Duration = Duration::from_secs(5);

impl Outbound {
    /// In place of the system's.
    pub fn with_dns_server(self, dns_server: Option<SocketAddr>) -> Self {
        Self { dns_server, ..self }
    }

    /// Made anew each time, so that it remembers no answer from before a record was added.
    fn resolver(&self) -> Result<TokioResolver, NetError> {
        let Some(address) = self.dns_server else { return TokioResolver::builder_tokio()?.build() };
        let mut server = NameServerConfig::udp_and_tcp(address.ip());
        for connection in &mut server.connections {
            connection.port = address.port();
        }
        let config = ResolverConfig::from_name_servers(vec![server]);
        TokioResolver::builder_with_config(config, TokioRuntimeProvider::default()).build()
    }

    /// `name` is in ASCII. No record is no failure.
    pub async fn text_records(&self, name: &str) -> Result<Vec<Vec<u8>>, String> {
        let resolver = self.resolver().map_err(|error| error.to_string())?;
        // The last dot keeps the system's search domains out.
        let lookup = tokio::time::timeout(TIMEOUT, resolver.txt_lookup(format!("{name}."))).await;
        let found = match lookup.map_err(|_| "no answer came within 5 seconds")? {
            Err(error) if error.is_no_records_found() => return Ok(Vec::new()),
            found => found.map_err(|error| error.to_string())?,
        };
        let texts = found.answers().iter().filter_map(|record| match &record.data {
            RData::TXT(text) => Some(text.txt_data.concat()),
            _ => None,
        });
        Ok(texts.collect())
    }
}

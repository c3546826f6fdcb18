use std::sync::Arc;

use super::Verdict;
use crate::{
    auth::Instance,
    cli::{Common, Result, serve::Serve},
    clock::Clock,
    store::{Age, Capacity, Location, sqlite_file},
};

pub struct Findings {
    pub verdict: Verdict,
    pub connections: Option<Verdict>,
    pub instance: Option<Arc<Instance>>,
}

/// Opens only a database that is up to date, since opening any other would change it.
pub async fn check(common: &Common, serve: &Serve) -> Result<Findings> {
    let (config, location) = common.existing()?;
    if let Location::Sqlite(path) = &location {
        let checked = sqlite_file::check(path).await;
        checked.map_err(|cause| {
            format!("{} cannot be read ({cause}); see `keyward restore`", path.display())
        })?;
    }
    let age = location.inspect().await?;
    let connections = connections(&location, config.database_connections).await;
    let concern = match age {
        Age::Current => {
            let instance = Instance::open(serve.config(common, None)?, Clock::system()).await?;
            let verdict = Verdict::Ok("they open".into());
            return Ok(Findings { verdict, connections, instance: Some(instance) });
        }
        Age::Empty => "the database is empty; `keyward serve` will set it up",
        Age::Earlier => {
            "the database is of an earlier version, so the key is not checked; `keyward serve` will migrate it"
        }
    };
    Ok(Findings { verdict: Verdict::Warn(concern.into()), connections, instance: None })
}

/// `None` on SQLite.
async fn connections(location: &Location, wanted: usize) -> Option<Verdict> {
    let Capacity { is_behind_pooler, connections: allowed } = match location.capacity().await {
        Ok(capacity) => capacity?,
        Err(error) => return Some(Verdict::Fail(error.to_string())),
    };
    Some(if is_behind_pooler {
        Verdict::Ok("they lead to a pooler, so no statement is kept prepared".into())
    } else if usize::try_from(allowed).is_ok_and(|allowed| wanted <= allowed) {
        Verdict::Ok(format!(
            "each node opens up to {wanted}, and PostgreSQL allows {allowed} in all"
        ))
    } else {
        Verdict::Fail(format!(
            "each node opens up to {wanted}, but PostgreSQL allows only {allowed} in all; \
             lower --database-connections, and leave one for commands like this"
        ))
    })
}

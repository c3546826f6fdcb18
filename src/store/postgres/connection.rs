//! One connection. Behind a pooler, which may give each transaction another session, it keeps no
//! state in its session.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard},
    time::Duration,
};

use sea_orm::Value;
use tokio::sync::oneshot;
use tokio_postgres::{
    Client, Row,
    types::{ToSql, Type},
};

use super::{
    cancel::{self, Endpoint},
    pooler,
    target::Refused,
};
use crate::{
    mutex::locked,
    store::{Error, Result, statement::Statement},
};

const PREPARED_STATEMENTS: usize = 200;
/// Longer ones hold lists of values, and are seldom seen again.
const LONGEST_KEPT_SQL: usize = 8 * 1024;
const TIME_TO_SAY_GOODBYE: Duration = Duration::from_secs(1);

const ABOUT_THE_SERVER: &str = "SELECT pg_backend_pid(), \
    current_setting('transaction_read_only') = 'on', current_setting('server_encoding')";
pub const READ_ONLY: &str = "it is read-only, as a standby is";

pub(in crate::store) struct Connection {
    pub(super) client: Client,
    pub(super) is_behind_pooler: bool,
    endpoint: Endpoint,
    may_prepare: bool,
    prepared: Mutex<HashMap<Arc<str>, tokio_postgres::Statement>>,
    /// Dropping it ends the driver, which would otherwise wait for a server that went silent.
    _alive: oneshot::Sender<()>,
}

type Parameter = (Box<dyn ToSql + Send + Sync>, Type);

fn parameters(values: Vec<Value>) -> Result<Vec<Parameter>> {
    let parameter = |value| -> Result<Parameter> {
        Ok(match value {
            Value::Bool(flag) => (Box::new(flag), Type::BOOL),
            Value::Int(number) => (Box::new(number.map(i64::from)), Type::INT8),
            Value::BigInt(number) => (Box::new(number), Type::INT8),
            Value::BigUnsigned(Some(number)) => {
                (Box::new(i64::try_from(number).map_err(Error::failed)?), Type::INT8)
            }
            Value::String(text) => (Box::new(text), Type::TEXT),
            Value::Bytes(bytes) => (Box::new(bytes), Type::BYTEA),
            Value::Uuid(id) => (Box::new(id), Type::UUID),
            _ => return Err(Error::failed("a value of this type cannot be stored")),
        })
    };
    values.into_iter().map(parameter).collect()
}

/// A statement as the driver takes it.
pub struct Query {
    sql: Arc<str>,
    parameters: Vec<Parameter>,
}

impl Query {
    pub fn of(statement: Statement) -> Result<Self> {
        Ok(Self { sql: statement.sql, parameters: parameters(statement.values)? })
    }

    fn typed(&self) -> Vec<(&(dyn ToSql + Sync), Type)> {
        self.parameters.iter().map(|(value, kind)| (value.as_ref() as _, kind.clone())).collect()
    }

    fn values(&self) -> Vec<&(dyn ToSql + Sync)> {
        self.parameters.iter().map(|(value, _)| value.as_ref() as _).collect()
    }
}

type Answer<T> = std::result::Result<T, tokio_postgres::Error>;

impl Connection {
    pub(super) async fn start(
        client: Client,
        driver: impl Future<Output = Answer<()>> + Send + 'static,
        endpoint: Endpoint,
        may_prepare: bool,
    ) -> std::result::Result<Self, Refused> {
        let (alive, dropped) = oneshot::channel();
        tokio::spawn(async move {
            let given_up = async {
                drop(dropped.await);
                tokio::time::sleep(TIME_TO_SAY_GOODBYE).await;
            };
            tokio::select! {
                _ = driver => {}
                () = given_up => {}
            }
        });

        let about = client.query_typed_one(ABOUT_THE_SERVER, &[]).await?;
        if about.try_get(1)? {
            return Err(READ_ONLY.to_owned().into());
        }
        // SQL_ASCII stores whatever bytes it is given.
        let encoding: &str = about.try_get(2)?;
        if !matches!(encoding, "UTF8" | "SQL_ASCII") {
            return Err(format!(
                "its encoding is {encoding}, which cannot hold every name; \
                 use a database that was created with ENCODING 'UTF8'"
            )
            .into());
        }
        let is_behind_pooler = pooler::announced_process(&client).await != Some(about.try_get(0)?);
        if !is_behind_pooler {
            client.batch_execute("SET lock_timeout = '5s'").await?;
        }
        Ok(Self {
            client,
            endpoint,
            is_behind_pooler,
            may_prepare: may_prepare && !is_behind_pooler,
            prepared: Mutex::default(),
            _alive: alive,
        })
    }

    pub(super) async fn cancel_and_close(self) {
        if let Some(request) = pooler::cancel_request(&self.client).await {
            let sending = cancel::send(&self.endpoint, &request);
            // The server may be the reason that we gave up.
            let _ = tokio::time::timeout(TIME_TO_SAY_GOODBYE, sending).await;
        }
    }

    fn kept(&self) -> MutexGuard<'_, HashMap<Arc<str>, tokio_postgres::Statement>> {
        locked(&self.prepared)
    }

    async fn prepare(&self, query: &Query) -> Answer<Option<tokio_postgres::Statement>> {
        if !self.may_prepare || query.sql.len() > LONGEST_KEPT_SQL {
            return Ok(None);
        }
        if let Some(known) = self.kept().get(&query.sql) {
            return Ok(Some(known.clone()));
        }
        let types: Vec<_> = query.parameters.iter().map(|(_, kind)| kind.clone()).collect();
        let prepared = self.client.prepare_typed(&query.sql, &types).await?;
        let mut kept = self.kept();
        if kept.len() >= PREPARED_STATEMENTS {
            kept.clear();
        }
        kept.insert(query.sql.clone(), prepared.clone());
        Ok(Some(prepared))
    }

    pub(super) async fn rows(&self, query: &Query) -> Answer<Vec<Row>> {
        match self.prepare(query).await? {
            Some(prepared) => self.client.query(&prepared, &query.values()).await,
            None => self.client.query_typed(&query.sql, &query.typed()).await,
        }
    }

    pub(super) async fn change(&self, query: &Query) -> Answer<u64> {
        match self.prepare(query).await? {
            Some(prepared) => self.client.execute(&prepared, &query.values()).await,
            None => self.client.execute_typed(&query.sql, &query.typed()).await,
        }
    }
}

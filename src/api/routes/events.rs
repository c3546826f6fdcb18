use chrono::{DateTime, NaiveDate, Utc};
use poem_openapi::{Object, OpenApi, param::Query};
use uuid::Uuid;

use super::Tag;
use crate::{
    api::{
        credentials::Viewer,
        error::ApiError,
        reply::{self, Answer, Csv, List, Listing, Reply},
        scalars::{AnyObject, Id},
    },
    auth::events::{audit, statistics},
    clock::Timestamp,
    http,
    method::Factor,
};

/// An entry of the audit log.
#[derive(Object)]
pub struct Event {
    /// The event's id.
    id: Uuid,
    /// What happened, such as `user.login`.
    r#type: String,
    /// The user it happened to.
    #[oai(nullable)]
    user_id: Option<Uuid>,
    /// Who acted: `user` (a request without the secret), `client` (an OAuth client), `application`, `command_line`, `server` or `operator:` and an address.
    actor: String,
    /// The client's IP address.
    #[oai(nullable)]
    ip_address: Option<String>,
    /// The client's user agent.
    #[oai(nullable)]
    user_agent: Option<String>,
    /// Facts that depend on the type.
    details: AnyObject,
    /// When it happened.
    created_at: Timestamp,
}

impl From<audit::Entry> for Event {
    fn from(entry: audit::Entry) -> Self {
        let audit::Entry {
            id,
            kind,
            user_id,
            actor,
            ip_address,
            user_agent,
            details,
            created_at,
            ..
        } = entry;
        Self {
            id,
            r#type: kind,
            user_id,
            actor,
            ip_address,
            user_agent,
            details: AnyObject::from_stored(&details),
            created_at,
        }
    }
}

/// One day's sign-ins.
#[derive(Object)]
struct DailyActivity {
    /// The day, in UTC.
    date: NaiveDate,
    /// Finished sign-ins.
    sign_ins: u64,
    /// Wrong passwords and second factors.
    failures: u64,
}

/// How many users have one kind of factor.
#[derive(Object)]
struct FactorAdoption {
    method: Factor,
    /// How many users have it.
    users: u64,
}

/// Figures about an application.
#[derive(Object)]
struct Statistics {
    /// How many users it has.
    users: u64,
    /// How many of them have a second factor.
    mfa_users: u64,
    /// The users of each factor.
    factors: Vec<FactorAdoption>,
    /// The last 14 days, oldest first, as far as the audit log reaches.
    days: Vec<DailyActivity>,
}

fn filter(
    user_id: Option<Id>,
    kind: Option<String>,
    since: Option<DateTime<Utc>>,
    until: Option<DateTime<Utc>>,
) -> audit::Filter {
    audit::Filter {
        user_id: user_id.map(|id| id.0),
        kind,
        since: since.map(Into::into),
        until: until.map(Into::into),
    }
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1", tag = "Tag::AuditLog")]
impl Routes {
    /// Read the audit log
    ///
    /// Newest first. Events are kept for the application's `audit_retention_days`.
    #[oai(path = "/events", method = "get", operation_id = "listEvents")]
    #[expect(clippy::too_many_arguments, reason = "each is a parameter in the contract")]
    async fn list(
        &self,
        auth: Viewer,
        user_id: Query<Option<Id>>,
        #[oai(name = "type")] kind: Query<Option<String>>,
        since: Query<Option<DateTime<Utc>>>,
        until: Query<Option<DateTime<Utc>>>,
        limit: Query<Option<u64>>,
        cursor: Query<Option<String>>,
    ) -> Listing<Event> {
        let filter = filter(user_id.0, kind.0, since.0, until.0);
        Ok(List(audit::list(&auth.0, filter, reply::page(limit, cursor)?).await?.map(Into::into)))
    }

    /// Export the audit log as CSV
    ///
    /// Newest first, in UTF-8. An apostrophe stands wherever a spreadsheet could see the start of a formula.
    #[oai(path = "/events/export", method = "get", operation_id = "exportEvents")]
    async fn export(
        &self,
        auth: Viewer,
        user_id: Query<Option<Id>>,
        #[oai(name = "type")] kind: Query<Option<String>>,
        since: Query<Option<DateTime<Utc>>>,
        until: Query<Option<DateTime<Utc>>>,
    ) -> Result<Csv, ApiError> {
        Ok(Csv(http::audit_download(&auth.0, filter(user_id.0, kind.0, since.0, until.0)).await?))
    }

    /// Count users, factors and sign-ins
    #[oai(path = "/statistics", method = "get", operation_id = "getStatistics")]
    async fn statistics(&self, auth: Viewer) -> Answer<Statistics> {
        let figures = statistics::of(&auth.0).await?;
        let day = |day: statistics::Day| DailyActivity {
            date: day.start.to_datetime().date_naive(),
            sign_ins: day.sign_ins,
            failures: day.failures,
        };
        Ok(Reply::new(Statistics {
            users: figures.users,
            mfa_users: figures.mfa_users,
            factors: figures
                .factors
                .into_iter()
                .map(|(method, users)| FactorAdoption { method, users })
                .collect(),
            days: figures.days.into_iter().map(day).collect(),
        }))
    }
}

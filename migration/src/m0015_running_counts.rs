//! Running counts of users and sign-ins, so that an overview reads neither. Triggers keep them, and
//! so miss no import, cascade or change made in SQL.
//!
//! A count is the sum of its rows. On PostgreSQL a transaction takes a row that no other holds, or
//! adds one in a slot of its own, so that sign-ins never wait for each other here.

use sea_orm_migration::{prelude::*, schema::*, sea_orm::DbBackend};

use crate::tenant_table::TenantTable;

const COUNTED_KINDS: &str = "('user.login', 'user.login_failed', 'user.mfa_failed')";
/// Days since 1970, in UTC.
const DAY_OF: &str = "created_at / 86400000";

/// The last statement does nothing where the users go with their application.
const POSTGRES_ADD_USERS: &str = "
    CREATE FUNCTION add_to_user_count(application uuid, held text, change bigint) RETURNS void
    LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
    DECLARE
        free bigint;
    BEGIN
        SELECT slot INTO free FROM user_counts WHERE application_id = application AND factors = held
        LIMIT 1 FOR UPDATE SKIP LOCKED;
        INSERT INTO user_counts (application_id, factors, slot, users)
        SELECT id, held, coalesce(free, txid_current()), change FROM applications WHERE id = application
        ON CONFLICT (application_id, factors, slot) DO UPDATE SET users = user_counts.users + change;
    END $$";

/// Inserts and deletes come in batches, and are counted once for each statement.
const POSTGRES_COUNT_USERS: &str = "
    CREATE FUNCTION count_users() RETURNS trigger
    LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
    BEGIN
        IF TG_OP = 'UPDATE' THEN
            PERFORM add_to_user_count(OLD.application_id, OLD.factors, -1);
            PERFORM add_to_user_count(NEW.application_id, NEW.factors, 1);
        ELSE
            PERFORM add_to_user_count(
                application_id, factors, CASE TG_OP WHEN 'INSERT' THEN count(*) ELSE -count(*) END
            ) FROM changed GROUP BY application_id, factors;
        END IF;
        RETURN NULL;
    END $$";

const FACTORS_CHANGE: &str = "CREATE TRIGGER count_after_users_update AFTER UPDATE OF factors \
    ON users FOR EACH ROW WHEN (OLD.factors <> NEW.factors)";

fn event_is_counted() -> String {
    format!(
        "CREATE TRIGGER count_after_events_insert AFTER INSERT ON events \
         FOR EACH ROW WHEN (NEW.kind IN {COUNTED_KINDS})"
    )
}

fn count_event(slot: &str) -> String {
    format!(
        "INSERT INTO event_counts (application_id, day, kind, slot, events) \
         VALUES (NEW.application_id, NEW.{DAY_OF}, NEW.kind, {slot}, 1) \
         ON CONFLICT (application_id, day, kind, slot) DO UPDATE SET events = event_counts.events + 1"
    )
}

fn postgres_triggers() -> Vec<String> {
    let of_batch = |change: &str, rows: &str| {
        format!(
            "CREATE TRIGGER count_after_users_{change} AFTER {change} ON users \
             REFERENCING {rows} TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION count_users()"
        )
    };
    let count_event = format!(
        "CREATE FUNCTION count_event() RETURNS trigger
        LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
        DECLARE
            free bigint;
        BEGIN
            SELECT slot INTO free FROM event_counts
            WHERE application_id = NEW.application_id AND day = NEW.{DAY_OF} AND kind = NEW.kind
            LIMIT 1 FOR UPDATE SKIP LOCKED;
            {};
            RETURN NULL;
        END $$",
        count_event("coalesce(free, txid_current())")
    );
    vec![
        POSTGRES_ADD_USERS.to_owned(),
        POSTGRES_COUNT_USERS.to_owned(),
        of_batch("insert", "NEW"),
        of_batch("delete", "OLD"),
        format!("{FACTORS_CHANGE} EXECUTE FUNCTION count_users()"),
        count_event,
        format!("{} EXECUTE FUNCTION count_event()", event_is_counted()),
    ]
}

fn sqlite_triggers() -> Vec<String> {
    let add = "INSERT INTO user_counts (application_id, factors, slot, users) \
        VALUES (NEW.application_id, NEW.factors, 0, 1) \
        ON CONFLICT (application_id, factors, slot) DO UPDATE SET users = users + 1";
    let subtract = "UPDATE user_counts SET users = users - 1 \
        WHERE application_id = OLD.application_id AND factors = OLD.factors";
    vec![
        format!("CREATE TRIGGER count_after_users_insert AFTER INSERT ON users BEGIN {add}; END"),
        format!(
            "CREATE TRIGGER count_after_users_delete AFTER DELETE ON users BEGIN {subtract}; END"
        ),
        format!("{FACTORS_CHANGE} BEGIN {subtract}; {add}; END"),
        format!("{} BEGIN {}; END", event_is_counted(), count_event("0")),
    ]
}

fn first_counts() -> [String; 2] {
    [
        "INSERT INTO user_counts (application_id, factors, slot, users) \
         SELECT application_id, factors, 0, count(*) FROM users GROUP BY application_id, factors"
            .to_owned(),
        format!(
            "INSERT INTO event_counts (application_id, day, kind, slot, events) \
             SELECT application_id, {DAY_OF}, kind, 0, count(*) FROM events \
             WHERE kind IN {COUNTED_KINDS} GROUP BY application_id, {DAY_OF}, kind"
        ),
    ]
}

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        TenantTable::new("user_counts", &["factors", "slot"])
            .columns([text("factors"), big_integer("slot"), big_integer("users")])
            .create(manager)
            .await?;
        TenantTable::new("event_counts", &["day", "kind", "slot"])
            .columns([big_integer("day"), text("kind"), big_integer("slot"), big_integer("events")])
            .create(manager)
            .await?;
        let triggers = match manager.get_database_backend() {
            DbBackend::Postgres => postgres_triggers(),
            _ => sqlite_triggers(),
        };
        // Making a trigger stops writes to its table until commit, so the first counts miss none.
        for statement in triggers.into_iter().chain(first_counts()) {
            manager.get_connection().execute_unprepared(&statement).await?;
        }
        Ok(())
    }
}

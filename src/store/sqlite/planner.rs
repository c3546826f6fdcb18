//! Tells SQLite's query planner what a tenant table looks like.
//!
//! Left alone it assumes that `application_id = …` narrows a table to about ten rows, and so would
//! read all of an application's sessions to find one user's. Fixed figures, unlike those of
//! `ANALYZE`, give the same plans at any size.

use super::Turn;
use crate::store::{Result, statement::Statement};

/// For each index of a tenant table: the rows of the table, then how many share each further
/// column. The key of a table without rowids goes by the table's name. A partial index named
/// `few_…` is to be preferred to that key, but not to a range of another column.
const FIGURES: &str = r#"
    SELECT t.name, iif(i.origin = 'pk' AND t.wr, t.name, i.name), (
        SELECT '1000000000 ' || group_concat(CASE
            WHEN c.name = 'next_attempt_at' THEN 100000000
            WHEN c.name = 'application_id' THEN iif(i.name GLOB 'few_*', 400000, 1000000)
            WHEN c.name IN ('kind', 'state', 'factors') AND c.seqno = 1 THEN 100000
            WHEN c.name IN ('organization_id', 'group_id') AND c.seqno = 1 THEN 1000
            WHEN c.name = 'id' OR i."unique" THEN 1
            ELSE 10 END, ' ' ORDER BY c.seqno) || ' noskipscan'
        FROM pragma_index_info(i.name) AS c)
    FROM pragma_table_list AS t, pragma_index_list(t.name) AS i
    WHERE 'application_id' IN (SELECT name FROM pragma_table_info(t.name))"#;

/// Creates the table of figures if there is none, and has this connection read it.
const LOAD_FIGURES: &str = "ANALYZE sqlite_schema";

/// Writes only what differs, so that a full disk does not stop a start.
pub async fn describe_indexes(turn: Turn) -> Result<()> {
    let remove = format!("DELETE FROM sqlite_stat1 WHERE (tbl, idx, stat) NOT IN ({FIGURES})");
    let add = format!("INSERT INTO sqlite_stat1 {FIGURES} EXCEPT SELECT * FROM sqlite_stat1");
    for sql in [LOAD_FIGURES, &remove, &add, LOAD_FIGURES] {
        turn.change(Statement::plain(sql)).await?;
    }
    turn.commit().await
}

#[cfg(test)]
mod tests {
    use crate::store::{Location, Store};

    async fn migrated(folder: &tempfile::TempDir) -> rusqlite::Connection {
        let path = folder.path().join("db");
        Store::open(&Location::Sqlite(path.clone()), 1).await.unwrap().close().await.unwrap();
        rusqlite::Connection::open(path).unwrap()
    }

    #[track_caller]
    fn assert_plan(database: &rusqlite::Connection, table: &str, rest: &str, expected: &str) {
        let query = format!("EXPLAIN QUERY PLAN SELECT * FROM {table} WHERE {rest}");
        let plan: String = database.query_row(&query, [], |row| row.get(3)).unwrap();
        assert!(plan.contains(expected), "{query}: {plan}");
    }

    #[tokio::test]
    async fn no_query_reads_other_applications_or_passes_over_its_index() {
        let folder = tempfile::tempdir().unwrap();
        let database = migrated(&folder).await;
        let indexes = "SELECT t.name, i.name, c.name,
                (SELECT name FROM pragma_table_info(t.name) WHERE pk = 2)
            FROM pragma_table_list t, pragma_index_list(t.name) i, pragma_index_info(i.name) c
            WHERE i.origin = 'c' AND c.seqno = 1 AND c.name NOT IN ('next_attempt_at', 'id')";
        let mut indexes = database.prepare(indexes).unwrap();
        let indexes =
            indexes.query_map([], |row| <(String, String, String, String)>::try_from(row));
        let indexes: Vec<_> = indexes.unwrap().map(Result::unwrap).collect();
        assert!(indexes.len() > 15);
        for (table, index, column, key) in indexes {
            assert_plan(&database, &table, "application_id = 1", "(application_id=?)");
            let narrowed =
                format!("application_id = 1 AND {column} = 2 ORDER BY {key} DESC LIMIT 50");
            assert_plan(&database, &table, &narrowed, &index);
        }
    }

    #[tokio::test]
    async fn an_outbox_index_finds_what_is_due_and_not_what_is_finished() {
        let folder = tempfile::tempdir().unwrap();
        let database = migrated(&folder).await;
        let due = "next_attempt_at <= 1 ORDER BY next_attempt_at, id LIMIT 50";
        assert_plan(&database, "webhook_deliveries", due, "(next_attempt_at<?)");
        let due = due.replace("BY", "BY priority,");
        assert_plan(&database, "mail_outbox", &due, "mail_outbox_by_turn");
        assert_plan(&database, "logouts", "next_attempt_at <= 1", "all_logouts_by_next_attempt_at");
        let owed = "application_id = 1 AND session_id = 2 AND next_attempt_at IS NULL";
        assert_plan(&database, "logouts", owed, "session_id=?");
        let swept = "application_id = 1 AND id < 2 AND (id < 3 OR next_attempt_at IS NULL) LIMIT 1";
        assert_plan(&database, "webhook_deliveries", swept, "(application_id=? AND id<?)");
    }

    #[tokio::test]
    async fn a_start_writes_nothing_unless_an_analysis_has_replaced_the_figures() {
        let folder = tempfile::tempdir().unwrap();
        let database = migrated(&folder).await;
        let ask = |sql| database.query_row(sql, [], |row| row.get::<_, i64>(0)).unwrap();
        let version = ask("PRAGMA data_version");
        let figures = ask("SELECT count(*) FROM sqlite_stat1");
        migrated(&folder).await;
        assert_eq!(ask("PRAGMA data_version"), version);
        database.execute_batch("ANALYZE").unwrap();
        migrated(&folder).await;
        assert_eq!(
            ask("SELECT count(*) FROM sqlite_stat1 WHERE stat LIKE '1000000000 %'"),
            figures
        );
    }
}

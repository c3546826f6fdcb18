//! Tells SQLite's query planner what a tenant table looks like.
//!
//! Left alone it assumes that `application_id = …` narrows a table to about ten rows, and so would
//! read all of an application's sessions to find one user's. Fixed figures, unlike those of
//! `ANALYZE`, give the same plans at any size.

use super::Turn;
use crate::store::{Result, statement::Statement};

/// For each index: the rows of its table, then how many share each further column. The key of a
/// table without rowids goes by the table's name.
const DESCRIBE_NEW_INDEXES: &str = r#"
    INSERT INTO sqlite_stat1 (tbl, idx, stat)
    SELECT t.name, iif(i.origin = 'pk' AND t.wr, t.name, i.name) AS idx, (
        SELECT '1000000000 ' || group_concat(CASE
            WHEN c.name = 'application_id' THEN 1000000
            WHEN c.name = 'id' OR i."unique" THEN 1
            WHEN c.name = 'kind' AND c.seqno = 1 THEN 100000
            ELSE 10 END, ' ' ORDER BY c.seqno) || ' noskipscan'
        FROM pragma_index_info(i.name) AS c)
    FROM pragma_table_list AS t, pragma_index_list(t.name) AS i
    WHERE (SELECT name FROM pragma_index_info(i.name) WHERE seqno = 0) = 'application_id'
        AND idx NOT IN (SELECT known.idx FROM sqlite_stat1 AS known WHERE known.idx NOT NULL)"#;

/// Creates the table of figures if there is none, and has this connection read it.
const LOAD_FIGURES: &str = "ANALYZE sqlite_schema";

pub async fn describe_indexes(turn: Turn) -> Result<()> {
    for sql in [LOAD_FIGURES, DESCRIBE_NEW_INDEXES, LOAD_FIGURES] {
        turn.change(Statement::plain(sql)).await?;
    }
    turn.commit().await
}

#[cfg(test)]
mod tests {
    use crate::store::{Location, Store};

    #[tokio::test]
    async fn no_query_reads_other_applications_or_passes_over_its_index() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("db");
        Store::open(&Location::Sqlite(path.clone())).await.unwrap().close().await.unwrap();
        let database = rusqlite::Connection::open(path).unwrap();
        let indexes = "SELECT t.name, i.name, c.name,
                (SELECT name FROM pragma_table_info(t.name) WHERE pk = 2)
            FROM pragma_table_list t, pragma_index_list(t.name) i, pragma_index_info(i.name) c
            WHERE i.origin = 'c' AND c.seqno = 1";
        let mut indexes = database.prepare(indexes).unwrap();
        let indexes =
            indexes.query_map([], |row| <(String, String, String, String)>::try_from(row));
        let indexes: Vec<_> = indexes.unwrap().map(Result::unwrap).collect();
        assert!(indexes.len() > 15);
        for (table, index, column, key) in indexes {
            let plan = |rest: &str| -> String {
                let query = format!(
                    "EXPLAIN QUERY PLAN SELECT * FROM {table} WHERE application_id = 1 {rest}"
                );
                database.query_row(&query, [], |row| row.get(3)).unwrap()
            };
            assert!(plan("").contains("(application_id=?)"), "{}", plan(""));
            let narrowed = plan(&format!("AND {column} = 2 ORDER BY {key} DESC LIMIT 50"));
            assert!(narrowed.contains(&index), "{column}: {narrowed}");
        }
    }
}

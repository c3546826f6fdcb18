use sea_orm::DbErr;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    #[error("the unique index {index} refused a row")]
    Duplicate { index: String },
    #[error("{0}")]
    Failed(String),
}

impl Error {
    pub fn failed(cause: impl std::fmt::Display) -> Self {
        Self::Failed(cause.to_string())
    }

    /// Whether a row was refused because another in its application has its value in `column`.
    pub fn is_duplicate_in(&self, column: impl sea_orm::ColumnTrait) -> bool {
        let expected = index_name(&column.entity_name().to_string(), column.as_str());
        matches!(self, Self::Duplicate { index } if *index == expected)
    }
}

/// As the migrations name a tenant table's index.
fn index_name(table: &str, column: &str) -> String {
    format!("{table}_by_{column}")
}

impl From<DbErr> for Error {
    fn from(error: DbErr) -> Self {
        Self::failed(error)
    }
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        use rusqlite::ffi::{SQLITE_CONSTRAINT_PRIMARYKEY, SQLITE_CONSTRAINT_UNIQUE};
        let code = error.sqlite_error().map(|cause| cause.extended_code);
        if !matches!(code, Some(SQLITE_CONSTRAINT_UNIQUE | SQLITE_CONSTRAINT_PRIMARYKEY)) {
            return Self::failed(error);
        }
        // SQLite names no index. Its message ends with the last of the columns, as table.column.
        let message = error.to_string();
        let last_word = message.rsplit(' ').next().unwrap_or_default();
        let (table, column) = last_word.split_once('.').unwrap_or_default();
        Self::Duplicate { index: index_name(table, column) }
    }
}

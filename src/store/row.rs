//! Turns the rows of either database into values and models.

use rusqlite::types::FromSql;
use sea_orm::{
    ActiveModelTrait, ColumnTrait, ColumnType, DbErr, EntityTrait, Iterable, ProxyRow, Value,
    sea_query::ValueType,
};
use tokio_postgres::types::FromSqlOwned;
use uuid::Uuid;

use super::{Error, Result};

pub trait Table: EntityTrait<Model: Send + 'static> {
    fn model(complete: Self::ActiveModel) -> Result<Self::Model, DbErr>;
}

/// A table whose rows each belong to one application.
pub trait TenantRow: Table {
    const APPLICATION: Self::Column;
}

#[derive(Clone, Copy)]
pub(super) enum Row<'r> {
    Postgres(&'r tokio_postgres::Row),
    Sqlite(&'r rusqlite::Row<'r>),
}

/// One row, read from left to right.
pub(super) struct Cells<'r> {
    row: Row<'r>,
    position: usize,
}

impl<'r> Cells<'r> {
    pub fn of(row: Row<'r>) -> Self {
        Self { row, position: 0 }
    }

    fn next(&mut self, kind: &ColumnType) -> Result<Value> {
        Ok(match kind {
            ColumnType::Boolean => self.take::<bool>()?.into(),
            ColumnType::BigInteger => self.take::<i64>()?.into(),
            ColumnType::String(_) => self.take::<String>()?.into(),
            ColumnType::VarBinary(_) => self.take::<Vec<u8>>()?.into(),
            ColumnType::Uuid => self.take::<Uuid>()?.into(),
            _ => {
                return Err(Error::failed(format_args!("columns of type {kind:?} cannot be read")));
            }
        })
    }

    fn take<T: FromSqlOwned + FromSql>(&mut self) -> Result<Option<T>> {
        let position = self.position;
        self.position += 1;
        Ok(match self.row {
            Row::Postgres(row) => row.try_get(position)?,
            Row::Sqlite(row) => row.get(position)?,
        })
    }
}

pub(super) type Decode<T> = fn(&mut Cells) -> Result<T>;

pub(super) fn value<T: ValueType>(cells: &mut Cells) -> Result<T> {
    T::try_from(cells.next(&T::column_type())?).map_err(Error::failed)
}

pub(super) fn pair<A: ValueType, B: ValueType>(cells: &mut Cells) -> Result<(A, B)> {
    Ok((value(cells)?, value(cells)?))
}

/// For the table of migrations, which has only numbers and text.
pub(super) fn by_name(cells: &mut Cells) -> Result<ProxyRow> {
    let names: Vec<_> = match cells.row {
        Row::Postgres(row) => row.columns().iter().map(tokio_postgres::Column::name).collect(),
        Row::Sqlite(row) => row.as_ref().column_names().collect(),
    };
    let mut row = ProxyRow::default();
    for (position, name) in names.into_iter().enumerate() {
        let read = |kind| Cells { row: cells.row, position }.next(&kind);
        let value = read(ColumnType::BigInteger).or_else(|_| read(ColumnType::string(None)))?;
        row.values.insert(name.to_owned(), value);
    }
    Ok(row)
}

/// For a statement that selects the table's columns in the entity's order.
pub(super) fn model<E: Table>(cells: &mut Cells) -> Result<E::Model> {
    let mut row = <E::ActiveModel as ActiveModelTrait>::default();
    for column in E::Column::iter() {
        row.try_set(column, cells.next(column.def().get_column_type())?)?;
    }
    Ok(E::model(row)?)
}

//! Turns the rows of either database into values and models.

use rusqlite::types::FromSql;
use sea_orm::{
    ActiveModelTrait, ColumnTrait, ColumnType, DbErr, EntityTrait, Iterable, QueryResult,
    TryGetable, Value, sea_query::ValueType,
};
use uuid::Uuid;

use super::{Error, Result};

pub trait Table: EntityTrait<Model: Send + 'static> {
    fn model(complete: Self::ActiveModel) -> Result<Self::Model, DbErr>;
}

/// A table whose rows each belong to one application.
pub trait TenantRow: Table {
    const APPLICATION: Self::Column;
}

pub(super) enum Row<'r> {
    Postgres(&'r QueryResult),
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

    fn take<T: TryGetable + FromSql>(&mut self) -> Result<Option<T>> {
        let position = self.position;
        self.position += 1;
        Ok(match self.row {
            Row::Postgres(row) => row.try_get_by_index(position)?,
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

/// For a statement that selects the table's columns in the entity's order.
pub(super) fn model<E: Table>(cells: &mut Cells) -> Result<E::Model> {
    let mut row = <E::ActiveModel as ActiveModelTrait>::default();
    for column in E::Column::iter() {
        row.try_set(column, cells.next(column.def().get_column_type())?)?;
    }
    Ok(E::model(row)?)
}

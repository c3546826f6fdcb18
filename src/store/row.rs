//! Turns the rows of either database into values and models.

use sea_orm::{
    ActiveModelTrait, ColumnTrait, ColumnType, DbErr, EntityTrait, Iterable, Value,
    sea_query::ValueType,
};

use super::{Error, Result};

pub trait Table: EntityTrait<Model: Send + 'static> {
    fn model(complete: Self::ActiveModel) -> Result<Self::Model, DbErr>;
}

/// A table whose rows each belong to one application.
pub trait TenantRow: Table {
    const APPLICATION: Self::Column;
}

/// One row, read from left to right.
pub(super) trait Cells {
    fn next(&mut self, kind: &ColumnType) -> Result<Value>;
}

pub(super) type Decode<T> = fn(&mut dyn Cells) -> Result<T>;

pub(super) fn value<T: ValueType>(cells: &mut dyn Cells) -> Result<T> {
    T::try_from(cells.next(&T::column_type())?).map_err(Error::failed)
}

pub(super) fn pair<A: ValueType, B: ValueType>(cells: &mut dyn Cells) -> Result<(A, B)> {
    Ok((value(cells)?, value(cells)?))
}

/// For a statement that selects the table's columns in the entity's order.
pub(super) fn model<E: Table>(cells: &mut dyn Cells) -> Result<E::Model> {
    let mut row = <E::ActiveModel as ActiveModelTrait>::default();
    for column in E::Column::iter() {
        row.try_set(column, cells.next(column.def().get_column_type())?)?;
    }
    Ok(E::model(row)?)
}

pub(super) fn unsupported(kind: &ColumnType) -> Error {
    Error::failed(format_args!("columns of type {kind:?} cannot be read"))
}

//! A set of names without spaces, in one column.

use std::{collections::BTreeSet, convert::Infallible, fmt, ops::Deref, str::FromStr};

use sea_orm::{
    ColumnTrait, DeriveValueType, QueryFilter, UpdateMany,
    sea_query::{Expr, Func},
};

use super::{TenantRow, containing};

/// Stored with a space on both sides of each, so that SQL can find one and take it out.
#[derive(Clone, Debug, Default, PartialEq, Eq, DeriveValueType)]
#[sea_orm(value_type = "String")]
pub struct Names(BTreeSet<String>);

impl Names {
    pub fn to_vec(&self) -> Vec<String> {
        self.0.iter().cloned().collect()
    }

    /// Takes `name` out of `column` in every row.
    pub fn removal<E: TenantRow>(column: E::Column, name: &str) -> UpdateMany<E> {
        let spaced = format!(" {name} ");
        let arguments = [column.into_expr(), Expr::value(&spaced), Expr::value(" ")];
        E::update_many()
            .col_expr(column, Func::cust("replace").args(arguments).into())
            .filter(containing(column, &spaced))
    }
}

impl Deref for Names {
    type Target = BTreeSet<String>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T: Into<String>> FromIterator<T> for Names {
    fn from_iter<I: IntoIterator<Item = T>>(names: I) -> Self {
        Self(names.into_iter().map(Into::into).collect())
    }
}

impl fmt::Display for Names {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for name in &self.0 {
            write!(f, " {name}")?;
        }
        f.write_str(if self.0.is_empty() { "" } else { " " })
    }
}

impl FromStr for Names {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(text.split_whitespace().collect())
    }
}

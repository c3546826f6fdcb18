//! Cursor paging. Ids sort by creation, so the last id of a page is the cursor for the next.

use sea_orm::{ColumnTrait, ModelTrait, QueryFilter, QueryOrder, QuerySelect, Select, Value};
use uuid::Uuid;

use super::{Reader, Result, TenantRow};

#[derive(Clone, Copy)]
pub struct PageRequest {
    pub limit: u64,
    pub cursor: Option<Uuid>,
}

impl PageRequest {
    pub const MAX_LIMIT: u64 = 200;

    pub const fn first(limit: u64) -> Self {
        Self { limit, cursor: None }
    }

    /// The request for the page that follows `page`, if one does.
    pub fn after<T>(self, page: &Page<T>) -> Option<Self> {
        page.next_cursor.map(|cursor| Self { cursor: Some(cursor), ..self })
    }

    /// Newest first, with one row more than asked for to tell whether a page follows.
    pub(super) fn narrow<Q: QueryFilter + QueryOrder + QuerySelect>(
        self,
        query: Q,
        id: impl ColumnTrait,
    ) -> Q {
        let query = query.order_by_desc(id).limit(self.limit + 1);
        match self.cursor {
            Some(cursor) => query.filter(id.lt(cursor)),
            None => query,
        }
    }

    /// `items` are those from the cursor on, newest first.
    pub fn finish<M: ModelTrait>(
        self,
        mut items: Vec<M>,
        id: <M::Entity as sea_orm::EntityTrait>::Column,
    ) -> Page<M> {
        let limit = usize::try_from(self.limit).unwrap_or(usize::MAX);
        let has_more = items.len() > limit;
        items.truncate(limit);
        let next_cursor = match items.last().map(|row| row.get(id)) {
            Some(Value::Uuid(id)) if has_more => id,
            _ => None,
        };
        Page { items, next_cursor }
    }
}

pub struct Page<T> {
    pub items: Vec<T>,
    pub next_cursor: Option<Uuid>,
}

impl<T> Page<T> {
    /// For a list that is never long.
    pub fn whole(items: Vec<T>) -> Self {
        Self { items, next_cursor: None }
    }

    pub fn map<U>(self, convert: impl FnMut(T) -> U) -> Page<U> {
        Page { items: self.items.into_iter().map(convert).collect(), next_cursor: self.next_cursor }
    }

    pub fn try_map<U, E>(self, convert: impl FnMut(T) -> Result<U, E>) -> Result<Page<U>, E> {
        let items = self.items.into_iter().map(convert).collect::<Result<_, E>>()?;
        Ok(Page { items, next_cursor: self.next_cursor })
    }
}

impl Reader<'_> {
    pub async fn page<E: TenantRow>(
        &self,
        query: Select<E>,
        id: E::Column,
        request: PageRequest,
    ) -> Result<Page<E::Model>> {
        Ok(request.finish(self.all(request.narrow(query, id)).await?, id))
    }
}

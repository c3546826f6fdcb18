//! The few queries that cannot be scoped, because they find out which application is meant.

use futures_util::{
    StreamExt, TryStreamExt,
    stream::{self, BoxStream},
};
use sea_orm::{
    ColumnTrait, Condition, EntityTrait, QueryFilter, QueryOrder, QuerySelect, QueryTrait,
    sea_query::{Expr, ExprTrait as _},
};
use uuid::Uuid;

use super::{
    Error, Page, PageRequest, Result, Store, containing,
    entities::{allowed_origin, application, hostname, member, signing_key},
};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ApplicationRef {
    Id(Uuid),
    PublicKey(String),
    Slug(String),
    Hostname(String),
    /// The test environment of this application.
    TestOf(Uuid),
}

#[derive(Clone, Default)]
pub struct ApplicationFilter {
    /// Only those that this operator is a member of.
    pub member: Option<Uuid>,
    /// Only those with this text in their name or slug.
    pub containing: Option<String>,
    pub except: Option<Uuid>,
    pub with_deleted: bool,
    pub without_test_environments: bool,
}

impl Store {
    pub async fn find_application(
        &self,
        reference: &ApplicationRef,
    ) -> Result<Option<application::Model>> {
        use application::Column;
        let condition = match reference {
            // PostgreSQL answers NUL with an error, not with an empty result.
            ApplicationRef::PublicKey(text) | ApplicationRef::Slug(text) if text.contains('\0') => {
                return Ok(None);
            }
            ApplicationRef::Id(id) => Column::Id.eq(*id),
            ApplicationRef::TestOf(id) => Column::TestOf.eq(*id),
            ApplicationRef::PublicKey(key) => Column::PublicKey.eq(key),
            ApplicationRef::Slug(slug) => Column::Slug.eq(slug),
            ApplicationRef::Hostname(name) => {
                let owner = hostname::Entity::find().filter(hostname::Column::Hostname.eq(name));
                Column::Id.in_subquery(
                    owner.select_only().column(hostname::Column::ApplicationId).into_query(),
                )
            }
        };
        let query = application::Entity::find().filter(condition).filter(Column::Deleted.eq(false));
        self.read_unscoped().one(query).await
    }

    pub async fn applications(
        &self,
        filter: ApplicationFilter,
        request: PageRequest,
    ) -> Result<Page<application::Model>> {
        use application::Column;
        let of_member = |operator| {
            let memberships =
                member::Entity::find().filter(member::Column::OperatorId.eq(operator));
            Column::Id.in_subquery(
                memberships.select_only().column(member::Column::ApplicationId).into_query(),
            )
        };
        let named = |text: String| {
            Condition::any()
                .add(containing(Column::NameKey, &text))
                .add(containing(Column::Slug, &text))
        };
        let condition = Condition::all()
            .add_option(filter.member.map(of_member))
            .add_option(filter.containing.map(named))
            .add_option((!filter.with_deleted).then(|| Column::Deleted.eq(false)))
            .add_option(filter.without_test_environments.then(|| Column::TestOf.is_null()))
            .add_option(filter.except.map(|id| Column::Id.ne(id)));
        let query = request.narrow(application::Entity::find().filter(condition), Column::Id);
        Ok(request.finish(self.read_unscoped().all(query).await?, Column::Id))
    }

    /// Newest first, read a page at a time.
    pub fn every_application(
        &self,
        filter: ApplicationFilter,
    ) -> BoxStream<'_, Result<application::Model>> {
        let first = Some(PageRequest::first(PageRequest::MAX_LIMIT));
        let pages = stream::try_unfold((first, filter), move |(next, filter)| async move {
            let Some(request) = next else { return Ok::<_, Error>(None) };
            let page = self.applications(filter.clone(), request).await?;
            let next = request.after(&page);
            Ok(Some((stream::iter(page.items).map(Ok), (next, filter))))
        });
        pages.try_flatten().boxed()
    }

    /// A CORS preflight carries no application key, so it can only ask about all of them.
    pub async fn any_application_allows(&self, origin: &str) -> Result<bool> {
        let query =
            allowed_origin::Entity::find().filter(allowed_origin::Column::Origin.eq(origin));
        Ok(self.read_unscoped().one(query).await?.is_some())
    }

    /// In the order of their ids, so that nodes which start together lock them in one order.
    pub async fn applications_without_next_key(
        &self,
        limit: u64,
    ) -> Result<Vec<application::Model>> {
        use application::Column;
        let its_next_key = signing_key::Entity::find()
            .filter(
                signing_key::Column::ApplicationId.into_expr().equals(Column::Id.as_column_ref()),
            )
            .filter(signing_key::Column::IsNext.eq(true));
        let lacking = application::Entity::find()
            .filter(Expr::not_exists(its_next_key.into_query()))
            .filter(Column::Deleted.eq(false))
            .order_by_asc(Column::Id);
        self.read_unscoped().all(lacking.limit(limit)).await
    }
}

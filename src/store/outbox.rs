//! What waits to be delivered, across all applications.

use sea_orm::{
    ColumnTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect, QueryTrait,
    sea_query::{Expr, ExprTrait as _},
};
use uuid::Uuid;

use super::{
    Result, Store,
    entities::{logout, queued_mail, sms_message, smtp_server, webhook_delivery},
};
use crate::clock::Timestamp;

/// How many messages of each kind are waiting.
pub struct OutboxDepths {
    pub mail: u64,
    pub webhooks: u64,
    pub logouts: u64,
    pub sms: u64,
}

impl Store {
    /// Of the applications that have an SMTP server of their own, or of the others.
    pub async fn due_mail(
        &self,
        now: Timestamp,
        has_own_server: bool,
        except_applications: Vec<Uuid>,
        limit: u64,
    ) -> Result<Vec<queued_mail::Model>> {
        use queued_mail::Column;
        let owner = smtp_server::Column::ApplicationId.into_expr();
        let its_server = smtp_server::Entity::find()
            .filter(owner.equals(Column::ApplicationId.as_column_ref()))
            .into_query();
        let due = queued_mail::Entity::find()
            .filter(Column::NextAttemptAt.lte(now))
            .filter(Column::ApplicationId.is_not_in(except_applications))
            .filter(if has_own_server {
                Expr::exists(its_server)
            } else {
                Expr::not_exists(its_server)
            })
            .order_by_asc(Column::Priority)
            .order_by_asc(Column::NextAttemptAt)
            .order_by_asc(Column::Id);
        self.read_unscoped().all(due.limit(limit)).await
    }

    pub async fn due_deliveries(
        &self,
        now: Timestamp,
        except_webhooks: Vec<Uuid>,
        limit: u64,
    ) -> Result<Vec<webhook_delivery::Model>> {
        use webhook_delivery::Column;
        let due = webhook_delivery::Entity::find()
            .filter(Column::NextAttemptAt.lte(now))
            .filter(Column::WebhookId.is_not_in(except_webhooks))
            .order_by_asc(Column::NextAttemptAt)
            .order_by_asc(Column::Id);
        self.read_unscoped().all(due.limit(limit)).await
    }

    pub async fn due_logouts(
        &self,
        now: Timestamp,
        except_clients: Vec<Uuid>,
        limit: u64,
    ) -> Result<Vec<logout::Model>> {
        use logout::Column;
        let due = logout::Entity::find()
            .filter(Column::NextAttemptAt.lte(now))
            .filter(Column::Client.is_not_in(except_clients))
            .order_by_asc(Column::NextAttemptAt);
        self.read_unscoped().all(due.limit(limit)).await
    }

    pub async fn due_sms(
        &self,
        now: Timestamp,
        except_applications: Vec<Uuid>,
        limit: u64,
    ) -> Result<Vec<sms_message::Model>> {
        use sms_message::Column;
        let due = sms_message::Entity::find()
            .filter(Column::NextAttemptAt.lte(now))
            .filter(Column::ApplicationId.is_not_in(except_applications))
            .order_by_asc(Column::NextAttemptAt);
        self.read_unscoped().all(due.limit(limit)).await
    }

    pub async fn outbox_depths(&self) -> Result<OutboxDepths> {
        let texts =
            sms_message::Entity::find().filter(sms_message::Column::NextAttemptAt.is_not_null());
        let logouts = logout::Entity::find().filter(logout::Column::NextAttemptAt.is_not_null());
        let deliveries = webhook_delivery::Entity::find()
            .filter(webhook_delivery::Column::NextAttemptAt.is_not_null());
        let rows = self.read_unscoped();
        Ok(OutboxDepths {
            mail: rows.count(queued_mail::Entity::find()).await?,
            webhooks: rows.count(deliveries).await?,
            logouts: rows.count(logouts).await?,
            sms: rows.count(texts).await?,
        })
    }
}

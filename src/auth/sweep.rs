//! Deletes expired rows. Nothing depends on it for safety: every read checks the time itself.

use std::sync::Arc;

use chrono::TimeDelta;
use futures_util::TryStreamExt;
use sea_orm::{ColumnTrait, EntityTrait, ExprTrait, QueryFilter, QuerySelect, sea_query::Expr};
use uuid::Uuid;

use super::{accounts::abandoned, events::statistics, instance::settings::Settings};
use crate::{
    auth::{Instance, Result},
    clock::Timestamp,
    store::{
        ApplicationFilter, Extent, TenantRow,
        entities::{
            application, captured_message, client, client_grant, device, event, event_count,
            invitation, mail_entry, organization, provider_key, session, signing_key, sms_message,
            throttle, ticket, user, webhook_delivery,
        },
    },
};

/// Small enough that a request never waits long behind one batch.
const BATCH: u64 = 500;
/// Of webhooks, mail and text messages.
const DELIVERY_LOG: TimeDelta = TimeDelta::days(30);
const CAPTURED_KEPT_FOR: TimeDelta = TimeDelta::days(7);
/// A withdrawn key still shows that an ID token which a client sends back was ours.
const KEYS_FOR_HINTS: TimeDelta = TimeDelta::days(90);

impl Instance {
    /// Returns how many rows were deleted. An application that fails is passed over, and the first
    /// failure is reported once the others are done.
    pub async fn sweep(self: &Arc<Self>) -> Result<u64> {
        let mut deleted = 0;
        let mut first_failure = None;
        let filter = ApplicationFilter { with_deleted: true, ..Default::default() };
        let mut applications = self.store.every_application(filter);
        while let Some(row) = applications.try_next().await? {
            let outcome = match row.deleted {
                true => self.purge_application(row.id).await,
                false => self.sweep_application(&row).await,
            };
            match outcome {
                Ok(count) => deleted += count,
                Err(cause) => {
                    tracing::warn!(application = %row.id, %cause, "an application was not swept");
                    first_failure.get_or_insert(cause);
                }
            }
        }
        first_failure.map_or(Ok(deleted), Err)
    }

    /// The large tables go in batches, and the rest with the application's own row.
    async fn purge_application(&self, id: Uuid) -> Result<u64> {
        let all = || Expr::value(true);
        let deleted = self.purge::<event::Entity>(id, event::Column::Id, all()).await?
            + self
                .purge::<webhook_delivery::Entity>(id, webhook_delivery::Column::Id, all())
                .await?
            + self.purge::<mail_entry::Entity>(id, mail_entry::Column::Id, all()).await?
            + self.purge::<sms_message::Entity>(id, sms_message::Column::Id, all()).await?
            + self.purge::<user::Entity>(id, user::Column::Id, all()).await?
            + self.purge::<organization::Entity>(id, organization::Column::Id, all()).await?;
        Ok(deleted + self.purge::<application::Entity>(id, application::Column::Id, all()).await?)
    }

    async fn sweep_application(self: &Arc<Self>, row: &application::Model) -> Result<u64> {
        let id = row.id;
        let settings = Settings::from_stored(&row.settings)?;
        let now = self.clock.now();
        let events_kept_from = now - TimeDelta::days(settings.audit_retention_days.into());
        let oldest_event = events_kept_from.first_id();
        let day = event_count::Column::Day;
        let first_day_kept =
            Ord::max(statistics::first_day_shown(now), statistics::day_of(events_kept_from));
        let is_older = |than| webhook_delivery::Column::Id.lt(than);
        // This bound also ends the backlog of a receiver that is too slow to catch up.
        let oldest_delivery = (now - DELIVERY_LOG).first_id();
        let is_finished = webhook_delivery::Column::NextAttemptAt.is_null();
        // One range of the key, so that the rest of the log is not read.
        let is_old_delivery = is_older(Ord::max(oldest_delivery, oldest_event))
            .and(is_older(oldest_delivery).or(is_finished));
        let is_old_mail = mail_entry::Column::Id.lt(Ord::max(oldest_delivery, oldest_event));
        let is_old_text = sms_message::Column::Id.lt(Ord::max(oldest_delivery, oldest_event));
        let deleted = [
            self.purge::<sms_message::Entity>(id, sms_message::Column::Id, is_old_text).await?,
            self.sweep_captured(row, now).await?,
            self.purge::<mail_entry::Entity>(id, mail_entry::Column::Id, is_old_mail).await?,
            self.expire::<session::Entity>(
                id,
                session::Column::Id,
                session::Column::ExpiresAt,
                now,
            )
            .await?,
            self.expire::<ticket::Entity>(
                id,
                ticket::Column::Digest,
                ticket::Column::ExpiresAt,
                now,
            )
            .await?,
            self.expire::<throttle::Entity>(
                id,
                throttle::Column::Digest,
                throttle::Column::ExpiresAt,
                now,
            )
            .await?,
            self.expire::<device::Entity>(id, device::Column::Id, device::Column::ExpiresAt, now)
                .await?,
            self.expire::<signing_key::Entity>(
                id,
                signing_key::Column::Id,
                signing_key::Column::ExpiresAt,
                now,
            )
            .await?,
            self.expire::<invitation::Entity>(
                id,
                invitation::Column::Id,
                invitation::Column::ExpiresAt,
                now,
            )
            .await?,
            self.sweep_oauth(id, now).await?,
            abandoned::remove(self, id, &settings).await?,
            self.purge::<event::Entity>(id, event::Column::Id, event::Column::Id.lt(oldest_event))
                .await?,
            self.purge::<event_count::Entity>(id, day, day.lt(first_day_kept)).await?,
            self.purge::<webhook_delivery::Entity>(
                id,
                webhook_delivery::Column::Id,
                is_old_delivery,
            )
            .await?,
        ];
        Ok(deleted.into_iter().sum())
    }

    async fn sweep_captured(&self, row: &application::Model, now: Timestamp) -> Result<u64> {
        if row.test_of.is_none() {
            return Ok(0);
        }
        let key = captured_message::Column::Id;
        let is_old = key.lt((now - CAPTURED_KEPT_FOR).first_id());
        self.purge::<captured_message::Entity>(row.id, key, is_old).await
    }

    async fn sweep_oauth(&self, id: Uuid, now: Timestamp) -> Result<u64> {
        // Most applications have neither, and there may be very many.
        let rows = self.store.read(id);
        if rows.one(client::Entity::find()).await?.is_none()
            && rows.one(provider_key::Entity::find()).await?.is_none()
        {
            return Ok(0);
        }
        let (grant, code_expiry) = (client_grant::Column::Id, client_grant::Column::CodeExpiresAt);
        let (key, key_expiry) = (provider_key::Column::Id, provider_key::Column::ExpiresAt);
        Ok(self.expire::<client_grant::Entity>(id, grant, code_expiry, now).await?
            + self
                .expire::<client::Entity>(id, client::Column::Id, client::Column::ExpiresAt, now)
                .await?
            + self
                .expire::<provider_key::Entity>(id, key, key_expiry, now - KEYS_FOR_HINTS)
                .await?)
    }

    async fn expire<E: TenantRow>(
        &self,
        application: Uuid,
        key: E::Column,
        expiry: E::Column,
        by: Timestamp,
    ) -> Result<u64> {
        self.purge::<E>(application, key, ColumnTrait::lte(&expiry, by)).await
    }

    async fn purge<E: TenantRow>(
        &self,
        application: Uuid,
        key: E::Column,
        is_expired: Expr,
    ) -> Result<u64> {
        let expired = E::find().filter(is_expired);
        // Most tables have nothing to sweep, which a reader can tell without taking the writer.
        if self.store.read(application).all(expired.clone().limit(1)).await?.is_empty() {
            return Ok(0);
        }
        let mut total = 0;
        loop {
            let tx = self.store.begin(application, Extent::Bulk).await?;
            let deleted = tx.delete_selected(expired.clone().limit(BATCH), key).await?;
            tx.commit().await?;
            total += deleted;
            if deleted < BATCH {
                return Ok(total);
            }
        }
    }
}

//! Opening an instance, which needs every layer below.

use std::sync::Arc;

use futures_util::{FutureExt, TryFutureExt};

use super::{Config, Instance, StartError, events::webhooks, oauth::logout};
use crate::{
    clock::Clock,
    delivery::{Worker, mail::MailTransport},
};

impl Instance {
    pub async fn open(config: Config, clock: Clock) -> Result<Arc<Self>, StartError> {
        let instance = Self::connect(config, clock).await?;
        instance.ensure_operators_home().await?;
        instance.add_missing_next_keys().await?;
        Ok(Arc::new(instance))
    }

    pub fn outbox_worker(self: &Arc<Self>, transport: MailTransport) -> Worker {
        let instance = self.clone();
        let turn_off = move |application, webhook, lapse| {
            let turned_off = webhooks::turn_off(instance.clone(), application, webhook, lapse);
            turned_off.map_err(|error| error.to_string()).boxed()
        };
        let instance = self.clone();
        let prepare_logout = move |owed| {
            logout::prepare(instance.clone(), owed).map_err(|error| error.for_caller()).boxed()
        };
        let sms_folder = self.sms_folder.clone();
        Worker::new(
            &self.outbox,
            transport,
            Box::new(turn_off),
            Box::new(prepare_logout),
            sms_folder,
        )
    }
}

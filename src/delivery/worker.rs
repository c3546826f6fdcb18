//! Runs every channel. Each has slots of its own, so that none can hold up another.

use std::{path::PathBuf, sync::Arc};

use tokio::task::JoinHandle;
use tokio_util::sync::CancellationToken;

use super::{
    Outbox, Queue,
    dispatcher::Dispatcher,
    logout::{LogoutChannel, Prepare},
    mail::{MailChannel, MailTransport},
    sms::SmsChannel,
    turns::Slots,
    webhook::{TurnOff, WebhookChannel},
};
use crate::store;

const OWN_SERVER_SLOTS: Slots = Slots { total: 256, per_application: 3, per_lane: 3 };
const WEBHOOK_SLOTS: Slots = Slots { total: 512, per_application: 40, per_lane: 4 };
const LOGOUT_SLOTS: Slots = Slots { total: 256, per_application: 40, per_lane: 4 };

const SMS_SLOTS: Slots = Slots { total: 256, per_application: 8, per_lane: 8 };

pub struct Worker {
    mail: Arc<Dispatcher<MailChannel>>,
    /// Of the applications that have an SMTP server of their own.
    own_mail: Arc<Dispatcher<MailChannel>>,
    webhooks: Arc<Dispatcher<WebhookChannel>>,
    logouts: Arc<Dispatcher<LogoutChannel>>,
    sms: Arc<Dispatcher<SmsChannel>>,
}

impl Worker {
    pub fn new(
        outbox: &Arc<Outbox>,
        transport: MailTransport,
        turn_off: TurnOff,
        prepare: Prepare,
        sms_folder: Option<PathBuf>,
    ) -> Self {
        let share = transport.connections.div_ceil(2);
        let slots = Slots { total: transport.connections, per_application: share, per_lane: share };
        let own_mail = MailChannel::by_own_servers(outbox.clone(), transport.client_name.clone());
        let mail = MailChannel::by_transport(outbox.clone(), transport);
        let webhooks = WebhookChannel::new(outbox.clone(), turn_off);
        let logouts = LogoutChannel { outbox: outbox.clone(), prepare };
        let sms = SmsChannel { outbox: outbox.clone(), folder: sms_folder };
        Self {
            mail: Dispatcher::new(outbox.clone(), mail, slots),
            own_mail: Dispatcher::new(outbox.clone(), own_mail, OWN_SERVER_SLOTS),
            webhooks: Dispatcher::new(outbox.clone(), webhooks, WEBHOOK_SLOTS),
            logouts: Dispatcher::new(outbox.clone(), logouts, LOGOUT_SLOTS),
            sms: Dispatcher::new(outbox.clone(), sms, SMS_SLOTS),
        }
    }

    /// Until `stop`, and then until the messages under way are done.
    pub async fn run(self, stop: CancellationToken) {
        tokio::join!(
            self.mail.run(&stop),
            self.own_mail.run(&stop),
            self.webhooks.run(&stop),
            self.logouts.run(&stop),
            self.sms.run(&stop)
        );
    }

    /// One step of `run`, for those who move the clock themselves.
    pub async fn start_due(&self, queue: Queue) -> Result<Vec<JoinHandle<()>>, store::Error> {
        match queue {
            Queue::Mail => {
                let mut started = self.mail.start_due().await?;
                started.extend(self.own_mail.start_due().await?);
                Ok(started)
            }
            Queue::Webhooks => self.webhooks.start_due().await,
            Queue::Logouts => self.logouts.start_due().await,
            Queue::Sms => self.sms.start_due().await,
        }
    }
}

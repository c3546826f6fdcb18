//! What is recorded and sent when something happens: the audit log, webhooks, mail, SMS and figures.

pub mod audit;
pub mod captured;
pub mod links;
pub mod mail;
pub mod sms;
pub mod statistics;
pub mod webhooks;

//! What is recorded and sent when something happens: the audit log, webhooks, mail and figures.

pub mod audit;
pub mod links;
pub mod mail;
pub mod statistics;
pub mod webhooks;

const PRIVATE_TARGET: &str =
    "leads to a private address, which the server allows only with --allow-private-targets";

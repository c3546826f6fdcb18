//! Counts that slow down guessing and flooding, shared by all nodes.

pub(in crate::auth) mod known_addresses;
pub mod proof_of_work;
pub(in crate::auth) mod throttle;

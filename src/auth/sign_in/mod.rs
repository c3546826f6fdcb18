//! Signing in. Each way in proves a first method and hands a [`Flow`] to [`flow::advance`], which
//! alone turns it into a session.

pub mod anonymous;
pub mod challenge;
pub mod code;
pub(in crate::auth) mod directory;
mod flow;
pub(in crate::auth) mod guess;
pub mod magic_link;
mod new_device;
pub mod outside;
pub mod passkeys;
pub mod password_reset;
pub mod passwords;
pub mod sign_up;
pub mod step_up;
pub mod verification;

pub use flow::{Challenge, SignIn};
pub(in crate::auth) use flow::{Flow, advance};

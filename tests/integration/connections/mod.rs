//! Outside providers, against one that a test can make say anything. `tests/clients` has providers
//! that others wrote, and the directories.

mod failures;
mod id_tokens;
mod linking;
mod management;
mod moving;
mod pages;
pub mod provider;
mod quirks;
mod sign_in;
mod states;

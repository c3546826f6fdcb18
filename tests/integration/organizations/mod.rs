//! Roles, organizations and SCIM. `tests/clients` has Chromium and scim2-tester.

mod claims;
mod clients;
mod company;
mod connection;
mod domains;
mod invitations;
mod matrix;
mod members;
mod moving;
mod scim_accounts;
mod scim_dialects;

//! The hosted pages over plain HTTP, and so without JavaScript. `tests/clients` has them in Chromium.

mod account;
mod branding;
mod domains;
mod guards;
mod guesses;
mod impatience;
mod languages;
mod links;
mod passkey_domains;
mod sign_in;
mod sign_up;

const EMAIL: &str = "user@example.com";
const BACK: &str = "https://app.example.com/home";

//! Phone numbers, codes by SMS, and what keeps those from being pumped.

mod factor;
mod limits;
mod numbers;
mod pages;
mod senders;
mod sign_in;

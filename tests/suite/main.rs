//! Tests through the public API and the command. One binary, so that it links once.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod commands;
mod corpus;
mod documents;
mod findings;
mod formats;
mod methods;
mod originals;
mod properties;
mod support;
mod templates;

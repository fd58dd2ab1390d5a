//! Tests through the public API and the command. One binary, so that it links once.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod advice;
mod batches;
mod commands;
mod corpus;
mod devices;
mod documents;
mod false_passes;
mod filings;
mod findings;
mod format_1;
mod formats;
mod inputs;
mod manual;
mod markets;
mod methods;
mod originals;
mod outputs;
mod pictures;
mod populations;
mod preview;
mod properties;
mod release;
mod remedies;
mod review;
mod review_corpus;
mod review_drafts;
mod review_marks;
mod review_method;
mod review_mutation;
mod review_own;
mod review_pages;
mod review_slips;
mod statements;
mod stationery;
mod support;
mod table_layouts;
mod table_properties;
mod tables;
mod templates;
mod what_if;
mod word_template;
mod workbooks;

//! The reference graph, selections and edits.

#[path = "../common/records.rs"]
mod records;

mod attributes;
mod graph;
mod header;
mod hierarchy;
mod hostile;
mod nodes;
mod remove;
mod select;
mod split;
mod support;
mod units;

//! The reference graph, selections and edits.

mod attributes;
mod graph;
mod hostile;
mod remove;
mod select;
mod split;
mod support;
mod units;

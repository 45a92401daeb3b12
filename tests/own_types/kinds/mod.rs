//! The seven kinds of geometry that `shape = ...` can name.

#[cfg(feature = "shape")]
mod corpus;
mod foreign;
mod open_cascade;
mod oracle;
mod point_types;
mod properties;
mod random;
mod refusals;
mod types;

//! Types as users have them: `shape = ...`, `into` and `from`, and trees of them.

#[macro_use]
#[path = "../common/derived.rs"]
mod derived;
#[path = "../common/judges.rs"]
mod judges;
#[path = "../common/records.rs"]
mod records;

mod attributes;
mod conversions;
mod editing;
mod foreign_trees;
mod kinds;
mod placed;
#[cfg(feature = "shape")]
mod shapes;
mod support;
mod trees;

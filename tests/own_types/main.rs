//! Types as users have them: `shape = ...`, `into` and `from`, and trees of them.

mod attributes;
mod conversions;
mod editing;
mod kinds;
mod support;
mod trees;

//! The typed side of the crate, used as a program outside it would use it.

#[macro_use]
#[path = "../common/derived.rs"]
mod derived;
mod support;

mod attached;
mod children;
mod conformity;
mod design;
mod directory;
mod enums;
mod field_types;
mod files;
mod golden;
mod header;
mod links;
mod model;
mod nesting;
mod other_formats;
mod plain;
mod plain_symmetry;
mod properties;
mod read_errors;
mod refusals;
mod replace;
mod rules;
mod serde_attributes;
mod skip;
mod straddling;
mod threads;
mod trailing;
mod traits;

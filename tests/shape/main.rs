//! Geometry, topology, and their translation to and from entities.

#[path = "../common/judges.rs"]
mod judges;
#[path = "../common/records.rs"]
mod records;

mod export;
mod faces;
mod gallery;
mod geometry;
mod import;
mod open_cascade;
mod refusals;
mod structure;
mod support;
mod sweeps;

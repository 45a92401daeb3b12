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
mod odd_entities;
mod open_cascade;
mod projection;
mod receivers;
mod refusals;
mod structure;
mod support;
mod sweeps;

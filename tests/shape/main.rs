//! Geometry, topology, and their translation to and from entities.

#[path = "../common/judges.rs"]
mod judges;

mod export;
mod faces;
mod gallery;
mod geometry;
mod open_cascade;
mod refusals;
mod support;
mod sweeps;

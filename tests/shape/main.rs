//! Geometry, topology, and their translation to and from entities.

#[path = "../common/judges.rs"]
mod judges;
#[path = "../common/records.rs"]
mod records;

mod bodies;
mod coplanar;
mod export;
mod faces;
mod fitting;
mod gallery;
mod geometry;
mod import;
mod joins;
mod lofts;
mod mass;
mod odd_entities;
mod open_cascade;
mod outlines;
mod paths;
mod projection;
mod receivers;
mod refusals;
mod sewing;
mod structure;
mod support;
mod sweeps;

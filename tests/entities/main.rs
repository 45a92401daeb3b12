//! The standard entities: their layouts, constructors, pointers and reference page.

mod constructors;
mod fields;
#[path = "../common/judges.rs"]
mod judges;
mod leniency;
mod notation;
mod open_cascade;
mod pointers;
mod reference;
mod released;
mod samples;

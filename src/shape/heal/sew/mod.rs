//! Sewing: joining loose faces into shells, and closed shells into solids.
//!
//! # Design
//!
//! The builder joins faces as they come, at one tolerance, by merging vertices first. That will not
//! do for a file. Its gaps vary by orders of magnitude, and a tolerance that closes the widest
//! would also fuse thin walls and the parts that touch. So sewing sees all the faces before it
//! changes any, matches edges first, and merges only the vertices that those matches name.
//!
//! | Step | File |
//! |---|---|
//! | Gather the loose faces of one part, and put the results back in the tree | [`tree`], [`nodes`], [`soup`], [`spikes`] |
//! | Run the steps below, and again without the slivers that were in the way | [`pass`], [`slivers`] |
//! | Match open edges in *rounds*, each with a wider tolerance than the last | [`rounds`], [`reach`] |
//! | - divide them into *stretches* at T-junctions | [`stretch`], [`junctions`] |
//! | - find the *bundles* of stretches that take one path | [`bundles`], [`places`] |
//! | - choose the *pairs* in each bundle | [`pairing`], [`contact`] |
//! | Cut and merge the edges and the vertices | [`stitch`], [`pinholes`] |
//! | Part the shells, orient them, and drop those that are given twice | [`shells`], [`twins`] |
//! | Make solids, with their voids | [`enclosure`] |
//! | Say where the rest leaks | [`leaks`] |
//!
//! Matching changes nothing, so a cut that leads to no pair leaves no trace. No surface is changed
//! at all: a gap stays as wide as it was, and the body's tolerance grows to cover it.

mod budget;
mod bundles;
mod contact;
mod enclosure;
mod junctions;
mod leaks;
mod nodes;
mod options;
mod pairing;
mod pass;
mod pinholes;
mod places;
mod reach;
mod report;
mod rounds;
mod shells;
mod slivers;
mod soup;
mod spikes;
mod stitch;
mod stretch;
mod tree;
mod twins;

pub use options::SewOptions;
pub use report::{OpenEdge, RemovalReason, RemovedFace, Sewing};

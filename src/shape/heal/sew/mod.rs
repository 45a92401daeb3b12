//! Sewing: joining loose faces into shells and solids.

mod enclosure;
mod options;
mod report;

pub use options::SewOptions;
pub use report::{OpenEdge, RemovalReason, RemovedFace, Sewing};

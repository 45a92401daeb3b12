//! Sewing loose faces into shells and solids.

mod hostile;
mod random;
mod shells;
mod situations;
mod support;
mod voids;

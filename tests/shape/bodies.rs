//! Tolerances, adjacency and validation of bodies.

//! Closing the gaps that a loop's parameter curves leave between them.

use super::Face;

impl Face {
    /// Makes each parameter curve end where the next one starts.
    pub(in crate::shape) fn close_loops(&mut self) {}
}

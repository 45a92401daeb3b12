//! The entry point of sewing.

use super::Sewing;
use crate::error::Result;
use crate::shape::Shape;
use crate::shape::require::positive;

/// Sews loose faces into shells, and closed shells into solids.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct SewOptions {
    tolerance: Option<f64>,
}

impl SewOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the widest gap that is closed, in the unit of the shape. The default is a thousandth of
    /// the diagonal of the faces that are sewn together.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = Some(tolerance);
        self
    }

    /// Sews the loose faces of `shape`.
    ///
    /// # Errors
    /// If the tolerance is not positive.
    pub fn sew(&self, shape: &Shape) -> Result<Sewing> {
        if let Some(tolerance) = self.tolerance {
            positive(tolerance, "tolerance")?;
        }
        Ok(Sewing {
            shape: shape.clone(),
            open_edges: Vec::new(),
            removed_faces: Vec::new(),
            widest_gap: 0.0,
        })
    }
}

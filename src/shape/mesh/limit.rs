//! The limit on the size of a mesh.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::error::{Error, ErrorKind, Result};

/// No limit is higher than this, so that three vertices for each triangle fit in a `u32`.
const MAX_LIMIT: usize = 1 << 30;

/// Counts the triangles that are made, from any thread.
pub(super) struct Limit {
    max_triangles: usize,
    count: AtomicUsize,
}

impl Limit {
    pub fn new(max_triangles: usize) -> Self {
        Self { max_triangles: max_triangles.min(MAX_LIMIT), count: AtomicUsize::new(0) }
    }

    /// Refuses a shape of this size, since each of its faces and other items counts for at least one.
    pub fn check_shape_size(&self, size: usize) -> Result<()> {
        if size <= self.max_triangles {
            return Ok(());
        }
        let limit = self.max_triangles;
        let message = format!(
            "with all its instances, the shape has more faces, curves and groups than the limit of \
             {limit} triangles allows"
        );
        Err(Error::new(ErrorKind::Limit, message))
    }

    /// Refuses a mesh that is expected to have so many triangles.
    pub fn check_estimate(&self, triangles: f64) -> Result<()> {
        if triangles <= self.max_triangles as f64 {
            return Ok(());
        }
        Err(self.error(&format!("about {triangles:.1e} triangles")))
    }

    /// Counts triangles that have been made.
    pub fn add(&self, triangles: usize) {
        self.count.fetch_add(triangles.min(MAX_LIMIT + 1), Ordering::Relaxed);
    }

    /// How many more triangles may be made.
    pub fn room(&self) -> usize {
        self.max_triangles.saturating_sub(self.count.load(Ordering::Relaxed))
    }

    /// Refuses a mesh that has turned out larger than its estimate.
    pub fn check_count(&self) -> Result<()> {
        if self.count.load(Ordering::Relaxed) <= self.max_triangles {
            return Ok(());
        }
        Err(self.error("too many triangles"))
    }

    fn error(&self, size: &str) -> Error {
        let limit = self.max_triangles;
        let message = format!(
            "the mesh would have {size}, and the limit is {limit}; a larger deflection or angle \
             gives fewer"
        );
        Error::new(ErrorKind::Limit, message)
    }
}

use super::Vec3;

/// A box along the axes. The default is empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub min: Vec3,
    pub max: Vec3,
}

impl Default for Bounds {
    fn default() -> Self {
        Self { min: Vec3::INFINITY, max: Vec3::NEG_INFINITY }
    }
}

impl Bounds {
    pub fn with(self, point: Vec3) -> Self {
        Self { min: self.min.min(point), max: self.max.max(point) }
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn is_empty(&self) -> bool {
        self.min.x > self.max.x
    }

    pub fn contains(&self, other: &Self) -> bool {
        self.min.is_at_most(other.min) && other.max.is_at_most(self.max)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.min.is_at_most(other.max) && other.min.is_at_most(self.max)
    }

    /// The box with each side moved out by `margin`.
    pub fn padded(self, margin: f64) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// The distance from `point` to the box, which is 0 inside it.
    pub fn distance(&self, point: Vec3) -> f64 {
        point.distance(point.max(self.min).min(self.max))
    }

    pub fn diagonal(&self) -> f64 {
        if self.is_empty() { 0.0 } else { self.min.distance(self.max) }
    }

    /// The axis along which the box is longest. Of several, it is the first.
    pub fn longest_axis(&self) -> usize {
        let size = self.max - self.min;
        let axis = if size.y > size.x { 1 } else { 0 };
        if size.z > size[axis] { 2 } else { axis }
    }

    pub fn center(&self) -> Vec3 {
        self.min.midpoint(self.max)
    }

    pub fn range(&self, axis: usize) -> [f64; 2] {
        [self.min[axis], self.max[axis]]
    }
}

impl FromIterator<Vec3> for Bounds {
    fn from_iter<I: IntoIterator<Item = Vec3>>(points: I) -> Self {
        points.into_iter().fold(Self::default(), Self::with)
    }
}

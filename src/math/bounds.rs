//! Axis-aligned bounding boxes.

use super::Vec3;

/// An axis-aligned box. The default is empty: its `min` is above its `max`, so the first point
/// that is added replaces both.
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
    /// The box that holds only `point`.
    pub fn of_point(point: Vec3) -> Self {
        Self { min: point, max: point }
    }

    /// The box grown to hold `point`. A NaN coordinate replaces both limits along its axis.
    pub fn with(self, point: Vec3) -> Self {
        Self { min: self.min.min(point), max: self.max.max(point) }
    }

    /// As [`Bounds::with`], but a NaN coordinate changes nothing. It is slower, and is for points
    /// whose computation may have overflowed.
    pub fn with_ignoring_nan(self, point: Vec3) -> Self {
        let Self { min, max } = self;
        Self {
            min: Vec3::new(min.x.min(point.x), min.y.min(point.y), min.z.min(point.z)),
            max: Vec3::new(max.x.max(point.x), max.y.max(point.y), max.z.max(point.z)),
        }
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

    /// Whether the boxes share a point. Boxes that only touch do.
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

    /// The length of the diagonal, which is 0 for an empty box.
    pub fn diagonal(&self) -> f64 {
        if self.is_empty() { 0.0 } else { self.min.distance(self.max) }
    }

    /// The greatest magnitude of any coordinate in it, which sets the size of rounding errors.
    pub fn largest_coordinate(&self) -> f64 {
        self.min.abs().max(self.max.abs()).max_element()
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

    /// The least and the greatest coordinate along `axis`.
    pub fn range(&self, axis: usize) -> [f64; 2] {
        [self.min[axis], self.max[axis]]
    }

    /// The eight corners, with x changing fastest.
    pub fn corners(&self) -> [Vec3; 8] {
        // Bits 0, 1 and 2 of a corner's index pick the low or the high side in x, y and z.
        std::array::from_fn(|corner| {
            let coordinate = |axis: usize| self.range(axis)[(corner >> axis) & 1];
            Vec3::new(coordinate(0), coordinate(1), coordinate(2))
        })
    }
}

impl FromIterator<Vec3> for Bounds {
    fn from_iter<I: IntoIterator<Item = Vec3>>(points: I) -> Self {
        points.into_iter().fold(Self::default(), Self::with)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The box from (0, 0, 0) to (2, 3, 6).
    fn brick() -> Bounds {
        [Vec3::new(2.0, 0.0, 6.0), Vec3::new(0.0, 3.0, 0.0)].into_iter().collect()
    }

    #[test]
    fn an_empty_box_has_no_size_and_adds_nothing() {
        let empty = Bounds::default();
        assert!(empty.is_empty() && !empty.overlaps(&brick()));
        assert_eq!(empty.diagonal(), 0.0);
        assert_eq!(empty.union(brick()), brick());
        assert_eq!(empty.with(Vec3::X), Bounds::of_point(Vec3::X));
    }

    #[test]
    fn a_box_knows_its_measures() {
        assert_eq!(brick().diagonal(), 7.0);
        assert_eq!(brick().center(), Vec3::new(1.0, 1.5, 3.0));
        assert_eq!(brick().longest_axis(), 2);
        assert_eq!(Bounds::of_point(Vec3::X).padded(1.0).longest_axis(), 0);
        assert_eq!(brick().distance(Vec3::ONE), 0.0);
        assert_eq!(brick().distance(Vec3::new(-3.0, 7.0, 1.0)), 5.0);
    }

    #[test]
    fn boxes_that_touch_overlap() {
        let touching = Bounds::of_point(Vec3::splat(-1.0)).padded(1.0);
        assert!(brick().overlaps(&touching) && !brick().contains(&touching));
        assert!(!brick().overlaps(&touching.padded(-0.1)));
        assert!(brick().contains(&brick()));
    }

    #[test]
    fn the_corners_come_with_x_changing_fastest() {
        let corners = brick().corners().map(Vec3::to_array);
        assert_eq!(corners[..3], [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 3.0, 0.0]]);
        assert_eq!(corners[6..], [[0.0, 3.0, 6.0], [2.0, 3.0, 6.0]]);
    }

    #[test]
    fn nan_spoils_a_box_unless_it_is_ignored() {
        let point = Vec3::new(f64::NAN, 9.0, 1.0);
        assert!(brick().with(point).diagonal().is_nan());
        assert_eq!(brick().with_ignoring_nan(point), brick().with(Vec3::new(1.0, 9.0, 1.0)));
    }
}

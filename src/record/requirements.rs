//! What exported geometry needs the header of its file to say.

use super::Header;

/// The resolution and the coordinate bound that some geometry needs in its header.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HeaderRequirements {
    /// `None` leaves the header's resolution as it is.
    pub resolution: Option<f64>,
    /// Whether the user chose the resolution. It then holds whatever else is in the file.
    pub is_user_resolution: bool,
    /// It is 0 if it is not known.
    pub max_coordinate: f64,
    /// The number of entities that hold the geometry.
    pub entity_count: usize,
}

impl HeaderRequirements {
    /// Returns `header` with these requirements met. `is_alone` says that the file holds nothing
    /// but this geometry, so that the header's values are replaced. Otherwise they must stay true
    /// of the other entities too, and so can only grow.
    pub fn apply_to(self, header: Header, is_alone: bool) -> Header {
        let min_resolution =
            if is_alone || self.is_user_resolution { 0.0 } else { header.resolution() };
        let resolution = match self.resolution {
            Some(needed) => needed.max(min_resolution),
            None => header.resolution(),
        };

        let old_bound = header.max_coordinate();
        let bound = if is_alone {
            self.max_coordinate
        } else if old_bound == 0.0 || self.max_coordinate == 0.0 {
            // The extent of some entities is unknown, so that of the whole is too.
            0.0
        } else {
            old_bound.max(self.max_coordinate)
        };

        header.with_resolution(resolution).with_max_coordinate(bound)
    }
}

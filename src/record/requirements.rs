use super::Header;

/// What a header should say about some geometry.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HeaderRequirements {
    pub resolution: Option<f64>,
    /// The resolution is the user's own, so it holds whatever else is in the file.
    pub is_given: bool,
    pub max_coordinate: f64,
    /// The number of entities that hold the geometry.
    pub entities: usize,
}

impl HeaderRequirements {
    /// Beside other entities, the values only grow, and an unknown maximum stays unknown.
    pub fn stated_in(self, header: Header, is_alone: bool) -> Header {
        let (resolution, bound) = (header.resolution(), header.max_coordinate());
        let floor = if is_alone || self.is_given { 0.0 } else { resolution };
        let bound = match bound {
            _ if is_alone => self.max_coordinate,
            0.0 => 0.0,
            _ => bound.max(self.max_coordinate),
        };
        let resolution = self.resolution.map_or(resolution, |own| own.max(floor));
        header.with_resolution(resolution).with_max_coordinate(bound)
    }
}

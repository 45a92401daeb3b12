//! Joining two models.

use super::copy::Gaps;
use super::scale::Ratio;
use crate::error::Result;
use crate::model::Model;
use crate::record::{Global, Header, Param, Store, Version};

/// The largest number that the eight columns of a directory field hold.
const MAX_LINE_WEIGHT: i64 = 99_999_999;

impl Model {
    /// Appends the entities of `other`, with its lengths converted to this model's unit and scale.
    ///
    /// This model's ids stay. Those of `other` grow by twice this model's [`len`](Model::len). The
    /// header takes the coarser resolution and the later version. A pointer that dangles is
    /// dropped.
    ///
    /// # Errors
    /// As [`Model::convert_unit`] where the units differ, or if an [opaque](Model::is_opaque)
    /// entity of `other` may hold a pointer. The model is then unchanged.
    pub fn merge(&mut self, other: &Self) -> Result<()> {
        let converted = match Ratio::between(other.header(), self.header())? {
            Some(ratio) => &other.scaled(ratio, self.header())?,
            None => other,
        };

        let mut store = Store::new(self.store.encoding);
        for model in [&*self, converted] {
            model.graph().copy_into(&mut store, &vec![true; model.len()], Gaps::Closed)?;
        }
        for entry in &mut store.entries[self.len()..] {
            let weight = &mut entry.directory.line_weight;
            *weight = convert_line_weight(*weight, &converted.header, &self.header);
        }

        *self = self.with_records(merge_headers(&self.header, &converted.header), store);
        self.catalog.register_all(&other.catalog);
        Ok(())
    }
}

/// `ours`, widened to hold for the entities of `theirs` too. The two must have one unit.
fn merge_headers(ours: &Header, theirs: &Header) -> Header {
    // A bound of 0 means that none is known.
    let is_bound_unknown = ours.max_coordinate() == 0.0 || theirs.max_coordinate() == 0.0;
    let bound =
        if is_bound_unknown { 0.0 } else { ours.max_coordinate().max(theirs.max_coordinate()) };
    let resolution = ours.resolution().max(theirs.resolution());

    let header = ours.clone().with_resolution(resolution).with_max_coordinate(bound);
    with_later_version(header, theirs)
}

/// `header`, with the version of `other` if that is later, since its entities may need it.
fn with_later_version(header: Header, other: &Header) -> Header {
    // A reader takes a flag past the last version for the last.
    let version = other.version().code().min(Version::V5_3.code());

    if version > header.version().code() {
        header.with(Global::Version, Param::Integer(version))
    } else {
        header
    }
}

/// The line weight under the header `to` that is nearest in width to `weight` under `from`.
///
/// A weight counts steps of the header's greatest width. The default weight, 0, stays as it is.
fn convert_line_weight(weight: i32, from: &Header, to: &Header) -> i32 {
    let step_width = |header: &Header| header.max_line_width() / header.line_weights() as f64;
    let steps = (f64::from(weight) * step_width(from) / step_width(to)).round();
    if weight <= 0 || !steps.is_finite() {
        return weight;
    }

    let heaviest = to.line_weights().min(MAX_LINE_WEIGHT) as f64;
    steps.min(heaviest).max(1.0) as i32
}

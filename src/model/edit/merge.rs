//! Joining two models.

use super::Gaps;
use super::scale::Ratio;
use crate::error::Result;
use crate::model::Model;
use crate::record::{Global, Header, Param, Store, Version};

impl Model {
    /// Appends the entities of `other`, with its lengths converted to this model's unit and scale.
    ///
    /// This model's ids stay. Those of `other` grow by twice this model's [`len`](Model::len). The
    /// header takes the coarser resolution and the later version. A pointer that dangles is dropped.
    ///
    /// # Errors
    /// As [`Model::convert_unit`] where the units differ, or if an [opaque](Model::is_opaque)
    /// entity of `other` may hold a pointer. The model is then unchanged.
    pub fn merge(&mut self, other: &Self) -> Result<()> {
        let converted = match Ratio::between(other.header(), self.header())? {
            Some(ratio) => &other.scaled(ratio, self.header())?,
            None => other,
        };
        let mut store = Store::new(self.store().encoding);
        for model in [&*self, converted] {
            model.graph().copy_into(&mut store, &vec![true; model.len()], Gaps::Closed)?;
        }
        let (ours, theirs) = (self.header(), converted.header());
        for entry in &mut store.entries[self.len()..] {
            entry.directory.line_weight = same_weight(entry.directory.line_weight, theirs, ours);
        }
        let bounds = [ours, theirs].map(Header::max_coordinate);
        let bound = if bounds.contains(&0.0) { 0.0 } else { bounds[0].max(bounds[1]) };
        let resolution = ours.resolution().max(theirs.resolution());
        let header = ours.clone().with_resolution(resolution).with_max_coordinate(bound);
        *self = self.with_records(with_later_version(header, theirs), store);
        self.catalog.learn_from(other.catalog());
        Ok(())
    }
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

/// The line weight of `to` that is nearest in width to `weight` of `from`.
fn same_weight(weight: i32, from: &Header, to: &Header) -> i32 {
    let step = |header: &Header| header.max_line_width() / header.line_weights() as f64;
    let steps = (f64::from(weight) * step(from) / step(to)).round();
    if weight > 0 && steps.is_finite() {
        steps.min(to.line_weights().min(99_999_999) as f64).max(1.0) as i32
    } else {
        weight
    }
}

//! Collects the warnings and the losses of one read.

use super::{Error, ErrorKind, Place, Result, Warning, WarningKind, Weight};

/// The warnings and the losses so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Report {
    /// Whether damage is listed as a loss, rather than failing the read.
    pub recover: bool,
    /// At most one of each kind, sorted by line and then by kind.
    pub warnings: Vec<Warning>,
    pub losses: Vec<Error>,
}

impl Report {
    pub fn new(recover: bool) -> Self {
        Self { recover, ..Self::default() }
    }

    /// Counts one case of a broken rule.
    pub fn warn(&mut self, kind: WarningKind, place: Place) {
        self.add(Warning { kind, place, count: 1, is_doubtful: kind.weight() == Weight::Doubtful });
    }

    /// Marks one case as doubtful, although its kind usually is not. This counts nothing, so the
    /// case must also go to [`Report::warn`].
    pub fn mark_doubtful(&mut self, kind: WarningKind, place: Place) {
        self.add(Warning { kind, place, count: 0, is_doubtful: true });
    }

    /// Merges `warning` with any earlier one of its kind. The counts add up, and the place is that
    /// of the first doubtful case, or else of the first case. So the result does not depend on the
    /// order in which the lines were read.
    fn add(&mut self, mut warning: Warning) {
        if let Some(index) = self.warnings.iter().position(|old| old.kind == warning.kind) {
            let old = &mut self.warnings[index];
            old.count += warning.count;
            if !is_better_example(&warning, old) {
                return;
            }
            warning.count = old.count;
            self.warnings.remove(index);
        }

        let sort_key = |warning: &Warning| (warning.place.line, warning.kind as u8);
        let index = self.warnings.partition_point(|old| sort_key(old) <= sort_key(&warning));
        self.warnings.insert(index, warning);
    }

    /// Adds the report on another part of the same file.
    pub fn absorb(&mut self, other: Self) {
        for warning in other.warnings {
            self.add(warning);
        }
        self.losses.extend(other.losses);
    }

    /// Calls `add_title` on every place, so that a higher layer can name the entities' types.
    pub fn for_each_place(&mut self, add_title: impl Fn(&mut Place)) {
        for warning in &mut self.warnings {
            add_title(&mut warning.place);
        }
        for loss in &mut self.losses {
            add_title(loss.place_mut());
        }
    }

    /// Reports that data is lost. In a recovery, this lists the loss and returns `Ok`, so the
    /// caller must be able to go on. Otherwise it returns `error`, with the advice to recover.
    pub fn damage(&mut self, error: Error) -> Result<()> {
        if self.recover {
            self.losses.push(error);
            return Ok(());
        }
        Err(error.reworded(|cause| {
            format!("{cause}; use `recover` to read the entities that are whole")
        }))
    }

    /// Fails with the first warning, if there is any. This is what strict mode does.
    pub fn require_none(&self) -> Result<()> {
        let Some(first) = self.warnings.first() else { return Ok(()) };
        let message = format!("{} (refused in strict mode)", first.kind.message());
        Err(Error::new(ErrorKind::Strict(first.kind), message).at(first.place.clone()))
    }
}

/// Whether the user should be shown the place of `new` rather than that of `old`.
#[inline]
fn is_better_example(new: &Warning, old: &Warning) -> bool {
    if new.is_doubtful != old.is_doubtful {
        return new.is_doubtful;
    }
    new.place.line < old.place.line
}

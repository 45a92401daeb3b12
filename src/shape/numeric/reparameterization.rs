use super::{lerp, width};

/// How a parameter changes when conics become rational B-splines.
///
/// Each span, with half the angle that it sweeps, keeps its ends. Outside them nothing changes.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Reparameterization(pub Vec<([f64; 2], f64)>);

impl Reparameterization {
    /// That of an arc which has become a spline with these knots, in radians.
    pub fn of_arc(knots: &[f64]) -> Self {
        let spans =
            knots.windows(2).map(|pair| [pair[0], pair[1]]).filter(|&span| width(span) > 0.0);
        Self(spans.map(|span| (span, width(span) / 2.0)).collect())
    }

    pub fn is_identity(&self) -> bool {
        self.0.is_empty()
    }

    /// The new parameter, and its derivative by the old.
    pub fn apply(&self, parameter: f64) -> (f64, f64) {
        let span = self.0.partition_point(|(span, _)| span[1] < parameter);
        match self.0.get(span).filter(|(span, _)| span[0] <= parameter) {
            Some(&(span, half)) => {
                let tangent = (((parameter - span[0]) / width(span) - 0.5) * half).tan();
                let most = (half / 2.0).tan();
                (
                    lerp(span, 0.5 + 0.5 * tangent / most),
                    0.5 * half * (1.0 + tangent * tangent) / most,
                )
            }
            None => (parameter, 1.0),
        }
    }

    /// The same warp for a parameter that has been moved from one range to another.
    pub fn moved(&self, from: [f64; 2], to: [f64; 2]) -> Self {
        let moved = |end: f64| lerp(to, (end - from[0]) / width(from));
        Self(self.0.iter().map(|&(span, half)| (span.map(moved), half)).collect())
    }
}

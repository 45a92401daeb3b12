//! The gaps at each edge and each vertex. They are measured when asked for, so no change to a body
//! can leave them out of date.

use super::{Body, EdgeUse, Face, ParameterMap, VertexId};
use crate::math::Vec3;
use crate::shape::numeric::{divide, subdivide};
use crate::shape::{Curve, CurveKind, Surface, SurfaceKind};

/// Each piece between a curve's usual samples is cut into this many, which makes at least eight in a
/// curved span. The error of a fit has about two peaks there, so a sample is near the top of each.
const SAMPLE_PIECES: usize = 4;

/// A peak among the samples is climbed if it reaches this fraction of the highest. With samples as
/// dense as they are, a lower one cannot hide a higher top.
const MIN_PEAK: f64 = 0.8;

/// The most peaks that are climbed, highest first. An even gap has one at nearly every sample.
const MAX_PEAKS: usize = 3;

/// A peak is climbed by sampling the range between its neighbors in this many pieces.
const PEAK_PIECES: usize = 16;

impl Body {
    /// For each of [`Body::edges`], the widest gap between its curve and the paths that its faces'
    /// parameter curves take on their surfaces. It is 0 for an edge that no face uses.
    ///
    /// Unlike [`Body::tolerance`], these are measured, and have no upper limit. Each call measures
    /// the whole body anew.
    ///
    /// Each curve is sampled at least eight times in each curved span and compared with the other,
    /// and the widest places are sampled again more finely. So a result is seldom a percent too
    /// small, but it is no proven bound. It is infinite where the geometry is not finite.
    ///
    /// ```
    /// use iges::shape::{Curve, Profile};
    ///
    /// let pin = Profile::new(Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 1.0)?).extrude([0.0, 0.0, 9.0])?;
    /// assert!(pin.edge_tolerances().iter().all(|&gap| gap <= pin.tolerance()));
    /// # Ok::<(), iges::Error>(())
    /// ```
    pub fn edge_tolerances(&self) -> Vec<f64> {
        let mut tolerances = vec![0.0_f64; self.edges.len()];
        for face in &self.faces {
            for edge_use in face.loops.iter().flatten() {
                let Some(edge) = edge_use.edge else { continue };
                let gap = gap_of_use(&self[edge].curve, &face.surface, edge_use);
                tolerances[edge.0] = tolerances[edge.0].max(gap);
            }
        }
        tolerances
    }

    /// For each of [`Body::vertices`], the farthest from it that an edge ends, or that a parameter
    /// curve ends on its surface. It is 0 for a vertex that no face uses.
    ///
    /// Unlike [`Body::tolerance`], these are measured, and have no upper limit. Each call measures
    /// the whole body anew. A result is infinite where the geometry is not finite.
    ///
    /// ```
    /// use iges::shape::{Curve, Profile};
    ///
    /// let pin = Profile::new(Curve::circle([0.0; 3], [0.0, 0.0, 1.0], 1.0)?).extrude([0.0, 0.0, 9.0])?;
    /// assert!(pin.vertex_tolerances().iter().all(|&gap| gap <= pin.tolerance()));
    /// # Ok::<(), iges::Error>(())
    /// ```
    pub fn vertex_tolerances(&self) -> Vec<f64> {
        let mut tolerances = vec![0.0_f64; self.vertices.len()];
        let mut cover = |vertices: [VertexId; 2], points: [Vec3; 2]| {
            for (vertex, point) in vertices.into_iter().zip(points) {
                // `min` turns NaN into its other argument.
                let gap = point.distance(self[vertex].into()).min(f64::INFINITY);
                tolerances[vertex.0] = tolerances[vertex.0].max(gap);
            }
        };

        for edge in self.used_edges() {
            cover([edge.start, edge.end], edge.curve.ends());
        }
        for Face { surface, loops, .. } in &self.faces {
            for edge_uses in loops {
                for (edge_use, next) in edge_uses.iter().zip(edge_uses.iter().cycle().skip(1)) {
                    let ends = edge_use.parameter_curve.ends().map(|uv| surface.at(uv.xy()));
                    cover([edge_use.vertex, next.vertex], ends);
                }
            }
        }
        tolerances
    }
}

/// The widest gap between an edge and the image of one of its parameter curves. Either may have a
/// spike that the other's samples would miss, so it is measured from both.
fn gap_of_use(edge_curve: &Curve, surface: &Surface, edge_use: &EdgeUse) -> f64 {
    let from_edge = ParameterMap::new(edge_curve, surface, edge_use);

    // Two straight lines are farthest apart at an end, and a mesh has very many of them.
    let is_flat = matches!(surface.kind(), SurfaceKind::Plane { .. });
    if is_flat && edge_use.is_straight() && edge_curve.as_line().is_some() {
        let [at_start, at_end] = edge_curve.range().map(|end| from_edge.at(end).distance);
        return at_start.max(at_end);
    }

    let parameter_curve = edge_use.parameter_curve.clone();
    let range = parameter_curve.range();
    let image =
        Curve::new(CurveKind::OnSurface { surface: surface.clone(), parameter_curve }, range);
    let from_image = ParameterMap::between(&image, edge_curve.clone(), edge_use.forward);
    widest_gap(edge_curve, &from_edge).max(widest_gap(&image, &from_image))
}

/// The greatest distance from `curve` to the one that `map` takes it to.
fn widest_gap(curve: &Curve, map: &ParameterMap<'_>) -> f64 {
    let gaps_at = |parameters: &[f64]| map.along(parameters).into_iter().map(|foot| foot.distance);
    let parameters = subdivide(&curve.sample_parameters(), SAMPLE_PIECES);
    let gaps: Vec<f64> = gaps_at(&parameters).collect();
    let mut widest = gaps.iter().copied().fold(0.0, f64::max);

    let neighbors = |index: usize| [index.saturating_sub(1), (index + 1).min(gaps.len() - 1)];
    let is_peak = |&index: &usize| {
        let gap = gaps[index];
        gap > MIN_PEAK * widest && neighbors(index).into_iter().all(|other| gaps[other] <= gap)
    };
    let mut peaks: Vec<usize> = (0..gaps.len()).filter(is_peak).collect();
    peaks.sort_by(|&a, &b| gaps[b].total_cmp(&gaps[a]));

    for peak in peaks.into_iter().take(MAX_PEAKS) {
        let range = neighbors(peak).map(|index| parameters[index]);
        let finer: Vec<f64> = divide(range, PEAK_PIECES).collect();
        widest = gaps_at(&finer).fold(widest, f64::max);
    }
    widest
}

//! [`Body::validate`], which checks what the design note of the parent module promises.

use super::closing::{gap_after, gap_of_rounding};
use super::{Body, EdgeId, EdgeUse, Face, FaceId, VertexId, loop_area, loop_bounds, with_face};
use crate::error::{Error, Result};
use crate::math::{Vec2, Vec3};
use crate::shape::Surface;
use crate::shape::numeric::subdivide;

/// A loop is closed if its gaps are within this many times the rounding that closing leaves. Its
/// curves may have been transformed, reversed or cut since, and each of those rounds again.
const ROUNDING_MARGIN: f64 = 100.0;

/// A loop that seems to run the wrong way is sampled this many times more finely. The chords of a
/// curved sliver may cross where its sides do not.
const FINER_SAMPLING: usize = 64;

impl Body {
    /// Checks that the body is a well-formed boundary representation:
    ///
    /// - Every id is in range, and the geometry of each face is finite.
    /// - Each face has a loop, and no loop is empty.
    /// - In a loop, each edge starts at the vertex where the one before it ends, and a run along a
    ///   pole stays at one vertex.
    /// - In parameter space, each loop is closed to within rounding. The outer one runs
    ///   counter-clockwise, and the holes clockwise.
    /// - In each shell of a solid, every edge is used exactly twice, in opposite directions as seen
    ///   from the fronts of the faces. No face is in two shells.
    ///
    /// It does not look for loops or faces that cross, and does not judge gaps in space, which
    /// [`Body::edge_tolerances`] measures. It takes about linear time.
    ///
    /// A body that you build passes. An imported one fails if its file gives a solid a shell that
    /// is open, or in which more than two faces meet at an edge.
    ///
    /// ```
    /// let points = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    /// let faces = [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]];
    /// iges::shape::Body::from_mesh(&points, faces)?.validate()?;
    /// # Ok::<(), iges::Error>(())
    /// ```
    ///
    /// # Errors
    /// At the first fault. The error names the face or the edge.
    pub fn validate(&self) -> Result<()> {
        if !(self.tolerance.is_finite() && self.tolerance >= 0.0) {
            return Err(Error::invalid(format!("the body's tolerance is {}", self.tolerance)));
        }
        for (index, edge) in self.edges.iter().enumerate() {
            for vertex in [edge.start, edge.end] {
                require_in_range("vertex", vertex.0, self.vertices.len())
                    .map_err(|error| with_place(error, "edge", index))?;
            }
        }
        for (index, face) in self.faces.iter().enumerate() {
            self.check_face(face)
                .map_err(|error| with_face(error, FaceId(index), &face.attributes))?;
        }

        let mut is_in_shell = vec![false; self.faces.len()];
        for (index, solid) in self.solids.iter().enumerate() {
            for shell in solid.shells() {
                self.check_shell(shell, &mut is_in_shell)
                    .map_err(|error| with_place(error, "solid", index))?;
            }
        }
        Ok(())
    }

    fn check_face(&self, face: &Face) -> Result<()> {
        if face.loops.is_empty() {
            return Err(Error::invalid("it has no loop"));
        }
        for (index, edge_uses) in face.loops.iter().enumerate() {
            self.check_loop(&face.surface, edge_uses)
                .and_then(|()| check_direction(edge_uses, index == 0))
                .map_err(|error| with_place(error, "loop", index))?;
        }
        Ok(())
    }

    fn check_loop(&self, surface: &Surface, edge_uses: &[EdgeUse]) -> Result<()> {
        if edge_uses.is_empty() {
            return Err(Error::invalid("it is empty"));
        }
        for (edge_use, next) in edge_uses.iter().zip(edge_uses.iter().cycle().skip(1)) {
            self.check_numbers(surface, edge_use)?;
            self.check_vertices(edge_use, next.vertex)?;
        }

        let max_gap = ROUNDING_MARGIN * gap_of_rounding(loop_bounds(edge_uses));
        for (index, edge_use) in edge_uses.iter().enumerate() {
            let gap = gap_after(edge_uses, index).length();
            if gap > max_gap {
                let name = describe_use(edge_use);
                return Err(Error::invalid(format!(
                    "it is open in parameter space, by {gap:.3e} after {name}"
                )));
            }
        }
        Ok(())
    }

    /// Checks that the ids of an edge use are in range, and that all it refers to is finite.
    fn check_numbers(&self, surface: &Surface, edge_use: &EdgeUse) -> Result<()> {
        require_in_range("vertex", edge_use.vertex.0, self.vertices.len())?;
        if let Some(edge) = edge_use.edge {
            require_in_range("edge", edge.0, self.edges.len())?;
        }

        let culprit = if !Vec3::from(self[edge_use.vertex]).is_finite() {
            "first vertex"
        } else if edge_use.edge.is_some_and(|edge| self[edge].curve.require_finite().is_err()) {
            "curve"
        } else if edge_use.parameter_curve.require_finite().is_err() {
            "parameter curve"
        } else if !surface.at(edge_use.start_uv()).is_finite() {
            "surface"
        } else {
            return Ok(());
        };
        Err(Error::invalid(format!("the {culprit} of {} is not finite", describe_use(edge_use))))
    }

    /// Checks that an edge use leads from its own vertex to that of the next.
    fn check_vertices(&self, edge_use: &EdgeUse, next_vertex: VertexId) -> Result<()> {
        let [start, end] = match edge_use.edge.map(|edge| &self[edge]) {
            Some(edge) if edge_use.forward => [edge.start, edge.end],
            Some(edge) => [edge.end, edge.start],
            None => [edge_use.vertex; 2],
        };
        if [start, end] == [edge_use.vertex, next_vertex] {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "{} leads from vertex {} to {}, but the loop goes from vertex {} to {}",
            describe_use(edge_use),
            start.0,
            end.0,
            edge_use.vertex.0,
            next_vertex.0
        )))
    }

    /// Checks one shell of a solid, and marks its faces in `is_in_shell`.
    fn check_shell(&self, shell: &[FaceId], is_in_shell: &mut [bool]) -> Result<()> {
        if shell.is_empty() {
            return Err(Error::invalid("a shell has no face"));
        }

        let mut uses = Vec::new();
        for &id in shell {
            require_in_range("face", id.0, self.faces.len())?;
            let face = &self[id];
            if std::mem::replace(&mut is_in_shell[id.0], true) {
                let error = Error::invalid("it is in two shells, or twice in one");
                return Err(with_face(error, id, &face.attributes));
            }
            for edge_use in face.loops.iter().flatten() {
                let Some(edge) = edge_use.edge else { continue };
                uses.push(ShellUse { edge, face: id, forward: edge_use.forward != face.reversed });
            }
        }

        uses.sort_unstable_by_key(|shell_use| (shell_use.edge, shell_use.face));
        for of_edge in uses.chunk_by(|a, b| a.edge == b.edge) {
            let face = of_edge[0].face;
            check_pair(of_edge).map_err(|error| with_face(error, face, &self[face].attributes))?;
        }
        Ok(())
    }
}

/// A use of an edge by a face of a shell.
struct ShellUse {
    edge: EdgeId,
    face: FaceId,
    /// Whether the loop runs the way the edge does, as seen from the front of the face.
    forward: bool,
}

/// Checks that the uses of one edge in a shell are two, and opposed. There is at least one.
fn check_pair(uses: &[ShellUse]) -> Result<()> {
    let fault = match uses {
        [first, second] if first.forward != second.forward => return Ok(()),
        [_, second] => {
            format!("runs the same way in face {}, so their fronts disagree", second.face.0)
        }
        [_] => "has no other face in its shell".to_owned(),
        _ => format!("is used {} times in its shell, and must be used twice", uses.len()),
    };
    Err(Error::invalid(format!("edge {} {fault}", uses[0].edge.0)))
}

/// Checks which way a closed loop runs. A hole may have no area, as a slit has none.
fn check_direction(edge_uses: &[EdgeUse], is_outer: bool) -> Result<()> {
    let is_right = |area: f64| if is_outer { area > 0.0 } else { area <= 0.0 };
    if is_right(loop_area(edge_uses)) || is_right(fine_area(edge_uses)) {
        return Ok(());
    }
    Err(Error::invalid(if is_outer {
        "it is the outer loop, and does not run counter-clockwise in parameter space"
    } else {
        "it is a hole, and does not run clockwise in parameter space"
    }))
}

/// As [`loop_area`], from many more samples.
fn fine_area(edge_uses: &[EdgeUse]) -> f64 {
    let origin = edge_uses[0].start_uv();
    let mut corners: Vec<Vec2> = Vec::new();
    for EdgeUse { parameter_curve: curve, .. } in edge_uses {
        let parameters = subdivide(&curve.sample_parameters(), FINER_SAMPLING);
        corners.extend(parameters.into_iter().map(|parameter| curve.at(parameter).xy() - origin));
    }
    corners.windows(2).map(|pair| pair[0].perp_dot(pair[1]) / 2.0).sum()
}

fn require_in_range(noun: &str, index: usize, count: usize) -> Result<()> {
    if index < count {
        return Ok(());
    }
    Err(Error::invalid(format!("it names {noun} {index}, and the body has {count}")))
}

fn with_place(error: Error, noun: &str, index: usize) -> Error {
    error.reworded(|message| format!("{noun} {index}: {message}"))
}

fn describe_use(edge_use: &EdgeUse) -> String {
    match edge_use.edge {
        Some(edge) => format!("edge {}", edge.0),
        None => "the run along a pole".to_owned(),
    }
}

#[cfg(test)]
mod tests;

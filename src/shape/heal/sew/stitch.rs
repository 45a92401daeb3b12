//! Carrying out the matches: edges are cut, and edges and vertices are merged.

use super::pinholes::close_pinholes;
use super::reach::Reach;
use super::rounds::Match;
use super::soup::{Soup, rough_length};
use crate::error::Result;
use crate::math::Vec3;
use crate::shape::body::{EdgeCut, EdgeMerge};
use crate::shape::numeric::DisjointSets;
use crate::shape::{Body, Curve, EdgeId, VertexId};

/// The faces of a soup, with shared edges and vertices.
pub(super) struct Stitched {
    /// It has the faces of the soup, in the same order.
    pub body: Body,
    /// For each face, the widest gap that was closed at one of its edges or vertices.
    pub gaps: Vec<f64>,
}

/// One side of a match: a part of an edge of the soup.
#[derive(Clone, Copy)]
struct Side {
    edge: EdgeId,
    range: [f64; 2],
    match_index: usize,
    /// Its position in the match.
    position: usize,
}

/// Makes one edge of each match.
pub(super) fn stitch(soup: &Soup, matches: &[Match], reach: Reach) -> Result<Stitched> {
    let mut body = soup.body.clone();
    let matched_edges = cut_out_matches(&mut body, matches, reach)?;

    let mut vertices = DisjointSets::new(body.vertices.len());
    let mut merges = Vec::with_capacity(matches.len());
    let mut gaps = vec![0.0_f64; body.faces.len()];
    for (Match { stretches, alignment }, mut edges) in matches.iter().zip(matched_edges) {
        // An edge that is given in space is kept before one that is computed from a surface.
        edges.sort_by_key(|&edge| body[edge].curve.nesting_depth());
        let [kept, duplicate] = edges;
        merges.push(EdgeMerge { duplicate, kept, runs_alike: alignment.runs_alike });

        let mut ends = [body[duplicate].start, body[duplicate].end];
        if !alignment.runs_alike {
            ends.reverse();
        }
        vertices.join(body[kept].start.0, ends[0].0);
        vertices.join(body[kept].end.0, ends[1].0);

        for stretch in stretches {
            let gap = &mut gaps[stretch.border.face.0];
            *gap = gap.max(alignment.gap);
        }
    }
    body.merge_edges(&merges);

    close_pinholes(&mut body, soup, &mut vertices, reach);
    let spreads = body.merge_vertices(&mut vertices);
    for (face, gap) in body.faces.iter().zip(&mut gaps) {
        let corners = face.loops.iter().flatten().map(|edge_use| spreads[edge_use.vertex.0]);
        *gap = corners.fold(*gap, f64::max);
    }
    Ok(Stitched { body, gaps })
}

/// Cuts the edges so that each side of each match is a whole edge, and returns those edges.
fn cut_out_matches(body: &mut Body, matches: &[Match], reach: Reach) -> Result<Vec<[EdgeId; 2]>> {
    let mut sides = Vec::with_capacity(2 * matches.len());
    for (match_index, Match { stretches, .. }) in matches.iter().enumerate() {
        for (position, stretch) in stretches.iter().enumerate() {
            let range = stretch.curve.range();
            sides.push(Side { edge: stretch.border.edge, range, match_index, position });
        }
    }
    sides.sort_by(|a, b| a.edge.cmp(&b.edge).then(a.range[0].total_cmp(&b.range[0])));

    let mut cuts = Vec::new();
    // For each side, the cut at which it starts, or `None` if it starts with its edge.
    let mut starting_cuts = Vec::with_capacity(sides.len());
    for sides in sides.chunk_by_mut(|a, b| a.edge == b.edge) {
        let edge = sides[0].edge;
        let curve = body[edge].curve.clone();
        absorb_remnants(&curve, sides, reach);

        let mut last_cut = curve.range()[0];
        let first_cut = cuts.len();
        for side in sides {
            if side.range[0] > last_cut {
                cuts.push(add_cut(body, edge, side.range[0]));
            }
            starting_cuts.push((cuts.len() > first_cut).then(|| cuts.len() - 1));
            if side.range[1] < curve.range()[1] {
                cuts.push(add_cut(body, edge, side.range[1]));
            }
            last_cut = side.range[1];
        }
    }

    // The faces were accepted with whatever lies between their two kinds of curve.
    let after_cuts = body.cut_edges(&cuts, f64::INFINITY)?;
    let mut matched_edges = vec![[EdgeId(0); 2]; matches.len()];
    for (side, cut) in sides.iter().zip(starting_cuts) {
        matched_edges[side.match_index][side.position] =
            cut.map_or(side.edge, |cut| after_cuts[cut]);
    }
    Ok(matched_edges)
}

/// Extends the matched parts of an edge over the bits between them that are too short to match.
fn absorb_remnants(curve: &Curve, sides: &mut [Side], reach: Reach) {
    let is_remnant =
        |range: [f64; 2]| range[0] < range[1] && rough_length(&curve.part(range)) <= reach.widest;
    let [mut previous_end, end] = curve.range();
    for side in sides.iter_mut() {
        if is_remnant([previous_end, side.range[0]]) {
            side.range[0] = previous_end;
        }
        previous_end = side.range[1];
    }
    if let Some(last) = sides.last_mut()
        && is_remnant([previous_end, end])
    {
        last.range[1] = end;
    }
}

/// Adds the vertex for a cut.
fn add_cut(body: &mut Body, edge: EdgeId, parameter: f64) -> EdgeCut {
    let point: Vec3 = body[edge].curve.at(parameter);
    body.vertices.push(point.into());
    EdgeCut { edge, parameter, vertex: VertexId(body.vertices.len() - 1) }
}

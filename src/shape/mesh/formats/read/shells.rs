//! Parting a soup into shells: the sets of polygons that are joined by their sides.
//!
//! Two polygons that are alone on an edge are joined. More than two meet where solids touch, or
//! where a sheet stands on a solid. Those are paired by the file's groups if it has any, and
//! otherwise by their order about the edge, as in a radial-edge structure.

use std::collections::{HashMap, HashSet};
use std::f64::consts::TAU;

use super::notes::{MeshNoteKind, Notes};
use super::soup::Soup;
use crate::shape::numeric::DisjointSets;

/// Polygons within twice this angle of each other, in radians, count as lying against each other.
/// Rounding to `f32` tilts a small polygon by about a tenth as much.
const CONTACT_ANGLE: f64 = 1e-4;

pub(super) struct Shell {
    /// Indices into [`Soup::polygons`], in order.
    pub polygons: Vec<usize>,
    /// Whether each side has a partner.
    pub is_closed: bool,
}

/// Which sides are partners, where more than two meet.
#[derive(Default)]
pub(super) struct Pairing(HashMap<Side, Side>);

impl Pairing {
    /// A key that a side shares with its partner alone.
    pub fn edge_key(&self, polygon: usize, ends: [usize; 2]) -> ([usize; 2], Option<Side>) {
        let side = Side::new(polygon, ends);
        (side.ends, self.0.get(&side).map(|&partner| partner.min(side)))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Side {
    /// Its points, the lesser first.
    pub ends: [usize; 2],
    polygon: usize,
    /// Whether it runs from the first of `ends` to the second.
    is_forward: bool,
}

impl Side {
    fn new(polygon: usize, [start, end]: [usize; 2]) -> Self {
        Self { ends: [start.min(end), start.max(end)], polygon, is_forward: start < end }
    }
}

/// The sides of all polygons, with those of each edge together.
pub(super) fn sorted_sides(soup: &Soup) -> Vec<Side> {
    let mut sides = Vec::new();
    for (index, polygon) in soup.polygons.iter().enumerate() {
        let ends = polygon.sides().filter(|[start, end]| start != end);
        sides.extend(ends.map(|ends| Side::new(index, ends)));
    }
    sides.sort_unstable();
    sides
}

pub(super) fn find(soup: &Soup, notes: &mut Notes) -> (Vec<Shell>, Pairing) {
    let sets = DisjointSets::new(soup.polygons.len());
    let mut joiner = Joiner { soup, sets, open: Vec::new(), pairing: Pairing::default() };

    let sides = sorted_sides(soup);
    let mut crowded_edges = Vec::new();
    for edge in sides.chunk_by(|a, b| a.ends == b.ends) {
        match edge {
            [only] => joiner.open.push(only.polygon),
            [first, second] => joiner.sets.join(first.polygon, second.polygon),
            _ => crowded_edges.push(edge),
        }
    }

    // A patch that is already open is part of no solid, and must not take the partner of one that
    // is.
    let open_patches = joiner.open_roots();
    let mut in_open_patch = |side: &Side| open_patches.contains(&joiner.sets.root(side.polygon));
    let crowded_edges: Vec<Vec<Side>> = crowded_edges
        .into_iter()
        .map(|edge| edge.iter().copied().filter(|side| !in_open_patch(side)).collect())
        .collect();
    for edge in crowded_edges {
        let rest = joiner.join_within_groups(edge);
        joiner.join_radially(rest);
    }

    let open_roots = joiner.open_roots();
    let shell =
        |polygons: Vec<usize>| Shell { is_closed: !open_roots.contains(&polygons[0]), polygons };
    let mut shells = joiner.sets.sets().into_iter().map(shell).collect();
    drop_stray_copies(soup, &mut shells, notes);
    (shells, joiner.pairing)
}

struct Joiner<'a> {
    soup: &'a Soup,
    sets: DisjointSets,
    /// The polygons that have a side with no partner.
    open: Vec<usize>,
    pairing: Pairing,
}

impl Joiner<'_> {
    fn open_roots(&mut self) -> HashSet<usize> {
        self.open.iter().map(|&polygon| self.sets.root(polygon)).collect()
    }

    fn pair(&mut self, first: Side, second: Side) {
        self.sets.join(first.polygon, second.polygon);
        self.pairing.0.extend([(first, second), (second, first)]);
    }

    /// Joins each two sides that are the only ones of their group, and returns the others.
    fn join_within_groups(&mut self, sides: Vec<Side>) -> Vec<Side> {
        let polygons = &self.soup.polygons;
        let group_of = |side: &Side| polygons[side.polygon].group.number;

        let mut rest = Vec::new();
        for group in sides.chunk_by(|a, b| group_of(a) == group_of(b)) {
            match group {
                &[first, second] => self.pair(first, second),
                _ => rest.extend(group),
            }
        }
        rest
    }

    /// Joins each two sides that have a wedge of material between them.
    ///
    /// Turning counter-clockwise about the edge, one enters a solid through a backward side and
    /// leaves it through a forward one. Those nest like brackets.
    fn join_radially(&mut self, sides: Vec<Side>) {
        let mut around: Vec<(f64, Side)> = sides.iter().map(|it| (self.angle(it), *it)).collect();
        around.sort_by(|a, b| a.0.total_cmp(&b.0));

        let mut entries = Vec::new();
        let mut early_exits = Vec::new();
        for (_, side) in around {
            if !side.is_forward {
                entries.push(side);
            } else if let Some(entry) = entries.pop() {
                self.pair(entry, side);
            } else {
                early_exits.push(side);
            }
        }

        // These wedges lie across the angle 0.
        for exit in early_exits {
            match entries.pop() {
                Some(entry) => self.pair(entry, exit),
                None => self.open.push(exit.polygon),
            }
        }
        self.open.extend(entries.iter().map(|entry| entry.polygon));
    }

    /// The direction in which a side's polygon leaves the edge. It is moved a little into the
    /// polygon's own solid, so that of two in contact, one solid is left before the next is
    /// entered.
    fn angle(&self, side: &Side) -> f64 {
        let [start, end] = side.ends.map(|point| self.soup.points[point]);
        let axis = (end - start).normalize_or_zero();
        let x_axis = axis.any_perpendicular().normalize_or_zero();

        let sense = if side.is_forward { 1.0 } else { -1.0 };
        let inward = self.soup.normal(&self.soup.polygons[side.polygon]).cross(axis) * sense;
        let angle = inward.dot(axis.cross(x_axis)).atan2(inward.dot(x_axis));
        (angle - sense * CONTACT_ANGLE).rem_euclid(TAU)
    }
}

/// Drops each polygon that is a shell by itself, and has the points of another polygon. It is a
/// repeat that faces the other way, or that is in another group.
fn drop_stray_copies(soup: &Soup, shells: &mut Vec<Shell>, notes: &mut Notes) {
    let point_set = |polygon: usize| {
        let mut corners = soup.polygons[polygon].corners.clone();
        corners.sort_unstable();
        corners
    };
    if shells.iter().all(|shell| shell.polygons.len() > 1) {
        return;
    }

    let larger_shells = shells.iter().filter(|shell| shell.polygons.len() > 1);
    let mut seen: HashSet<Vec<usize>> =
        larger_shells.flat_map(|shell| &shell.polygons).map(|&it| point_set(it)).collect();
    shells.retain(|shell| match shell.polygons[..] {
        [only] if !seen.insert(point_set(only)) => {
            notes.add(MeshNoteKind::Repeated, soup.polygons[only].location);
            false
        }
        _ => true,
    });
}

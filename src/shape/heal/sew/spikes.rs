//! Removing spikes: places where a loop runs along an edge and straight back.
//!
//! Some programs write the rim of a tube three times over. Those uses enclose nothing, but they
//! hide that the rim is open.

use crate::shape::numeric::tolerance::OFF_CENTER;
use crate::shape::{EdgeUse, Face};

/// A use retraces another if they are within this fraction of its length in parameter space. The
/// two sides of a seam are much farther apart.
const RETRACE_GAP: f64 = 1e-6;

/// Removes the spikes of a face. A loop that is nothing else is left as it is.
pub(super) fn remove_spikes(face: &mut Face) {
    for edge_uses in &mut face.loops {
        let following = edge_uses.iter().cycle().skip(1);
        if !edge_uses.iter().zip(following).any(|(there, back)| retraces(there, back)) {
            continue;
        }

        let mut kept: Vec<EdgeUse> = Vec::new();
        for edge_use in edge_uses.iter() {
            if kept.pop_if(|last| retraces(last, edge_use)).is_none() {
                kept.push(edge_use.clone());
            }
        }
        // The loop may start at the tip of a spike.
        let mut rest = &kept[..];
        while let [first, inner @ .., last] = rest
            && retraces(last, first)
        {
            rest = inner;
        }
        if !rest.is_empty() {
            *edge_uses = rest.to_vec();
        }
    }
}

fn retraces(there: &EdgeUse, back: &EdgeUse) -> bool {
    if there.edge.is_none() || there.edge != back.edge || there.forward == back.forward {
        return false;
    }
    let [start, _] = there.parameter_curve.ends();
    let [_, end] = back.parameter_curve.ends();
    start.distance(end)
        <= RETRACE_GAP * start.distance(there.parameter_curve.at_fraction(OFF_CENTER))
}

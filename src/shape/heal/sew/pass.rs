//! Sewing one soup of faces: the steps in order.

use super::RemovalReason;
use super::reach::Reach;
use super::rounds::match_open_edges;
use super::shells::{SewnBody, Shell, find_shells, into_bodies, remove_repeated};
use super::slivers::{find_slivers, needless_slivers};
use super::soup::Soup;
use super::stitch::stitch;
use super::twins::find_twins;
use crate::error::Result;
use crate::shape::FaceId;

/// The most faces that are kept in one place. Two parts may touch there, but not three.
const MAX_TWINS: usize = 2;

/// What became of a soup.
pub(super) struct SewnSoup {
    pub bodies: Vec<SewnBody>,
    /// The faces that are in none of the bodies, by their ids in the soup.
    pub removed: Vec<(FaceId, RemovalReason)>,
    pub widest_gap: f64,
}

/// # Errors
/// If too many edges crowd one place.
pub(super) fn sew_soup(soup: &Soup, tolerance: Option<f64>) -> Result<SewnSoup> {
    let reach = Reach::new(soup.bounds().diagonal(), tolerance);
    let mut pass = Pass { soup, reach, removed: Vec::new() };

    let faces = pass.without_surplus_twins()?;
    let mut shells = pass.sew_faces(&faces)?;
    pass.remove_repeated_shells(&mut shells)?;
    pass.remove_slivers(&mut shells)?;

    let widest_gap = widest_gap(&shells);
    pass.removed.sort_by_key(|&(face, _)| face);
    Ok(SewnSoup { bodies: into_bodies(soup, shells), removed: pass.removed, widest_gap })
}

struct Pass<'a> {
    soup: &'a Soup,
    reach: Reach,
    removed: Vec<(FaceId, RemovalReason)>,
}

impl Pass<'_> {
    /// All the faces but those that are the third or later in one place.
    fn without_surplus_twins(&mut self) -> Result<Vec<FaceId>> {
        let first_twins = find_twins(self.soup, self.reach.tightest)?;
        let mut counts = vec![0; first_twins.len()];
        let mut faces = Vec::new();
        for (face, first_twin) in self.soup.face_ids().zip(first_twins) {
            counts[first_twin.0] += 1;
            if counts[first_twin.0] <= MAX_TWINS {
                faces.push(face);
            } else {
                self.removed.push((face, RemovalReason::Duplicate));
            }
        }
        Ok(faces)
    }

    /// Sews some of the soup's faces, which are in increasing order.
    fn sew_faces(&self, faces: &[FaceId]) -> Result<Vec<Shell>> {
        let is_whole_soup = faces.len() == self.soup.origins.len();
        let subset = (!is_whole_soup).then(|| self.soup.subset(faces));
        let soup = subset.as_ref().unwrap_or(self.soup);

        let matches = match_open_edges(soup, self.reach)?;
        let mut shells = find_shells(soup, &stitch(soup, &matches, self.reach)?);
        for face in shells.iter_mut().flat_map(|shell| &mut shell.faces) {
            *face = faces[face.0];
        }
        Ok(shells)
    }

    fn remove_repeated_shells(&mut self, shells: &mut Vec<Shell>) -> Result<()> {
        if shells.len() < 2 {
            return Ok(());
        }
        // A face that is given twice may be as far from its twin as from its neighbors.
        let tolerance = (2.0 * widest_gap(shells)).min(self.reach.widest).max(self.reach.tightest);
        let first_twins = find_twins(self.soup, tolerance)?;
        let faces = remove_repeated(shells, &first_twins).into_iter().flat_map(|shell| shell.faces);
        self.removed.extend(faces.map(|face| (face, RemovalReason::Duplicate)));
        Ok(())
    }

    /// Sews the shells again without their slivers, and leaves out those that are not missed. A
    /// closed shell that has none stays as it is.
    fn remove_slivers(&mut self, shells: &mut Vec<Shell>) -> Result<()> {
        let mut slivers: Vec<FaceId> =
            shells.iter().flat_map(|shell| find_slivers(self.soup, shell, self.reach)).collect();
        if slivers.is_empty() {
            return Ok(());
        }
        slivers.sort_unstable();
        let is_settled = |shell: &Shell| {
            shell.volume.is_some()
                && shell.faces.iter().all(|face| slivers.binary_search(face).is_err())
        };

        let unsettled = shells.iter().filter(|shell| !is_settled(shell));
        let mut faces: Vec<FaceId> = unsettled.flat_map(|shell| shell.faces.clone()).collect();
        faces.sort_unstable();
        let without = |left_out: &[FaceId]| -> Vec<FaceId> {
            faces.iter().copied().filter(|face| left_out.binary_search(face).is_err()).collect()
        };

        let mut resewn = self.sew_faces(&without(&slivers))?;
        let others = shells.iter().filter(|shell| is_settled(shell)).chain(&resewn);
        let needless = needless_slivers(self.soup, &slivers, others, self.reach);
        if needless.is_empty() {
            return Ok(());
        }
        if needless.len() < slivers.len() {
            resewn = self.sew_faces(&without(&needless))?;
        }

        shells.retain(is_settled);
        shells.extend(resewn);
        self.removed.extend(needless.into_iter().map(|face| (face, RemovalReason::Sliver)));
        Ok(())
    }
}

fn widest_gap(shells: &[Shell]) -> f64 {
    shells.iter().flat_map(|shell| &shell.gaps).copied().fold(0.0, f64::max)
}

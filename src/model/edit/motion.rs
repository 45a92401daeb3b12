//! Moving entities from where they are.

use crate::entities::{
    CircularArray, NetworkInstance, RectangularArray, SubfigureInstance, Transform,
};
use crate::error::{EntityId, Error, Result};
use crate::layout::Link;
use crate::math::Placement;
use crate::model::graph::spread;
use crate::model::placement::is_placing;
use crate::model::{Graph, Model};
use crate::record::Ref;

impl Model {
    /// Moves entities by `motion`, in the space of their parents. A group moves by its members. An
    /// entity that is a part of another of them moves only with that one. A node moves with its
    /// coordinate systems. The header's bound on the coordinates grows, or becomes unknown.
    ///
    /// # Errors
    /// As [`Model::set_placement`]; or if an array's pattern would have to leave its plane. The
    /// model is then unchanged.
    pub fn move_by(
        &mut self,
        ids: impl IntoIterator<Item = impl Into<EntityId>>,
        motion: Placement,
    ) -> Result<()> {
        Transform::new(motion)?;
        let graph = self.graph();
        let outermost = Self::outermost(&graph, self.marks(ids)?);
        let (nodes, others): (Vec<EntityId>, Vec<EntityId>) =
            outermost.iter().partition(|&&id| self.is_node(id));

        let mut moved = self.clone();
        for id in others {
            moved.move_one(id, &motion).map_err(|error| self.with_entity(id, error))?;
        }
        moved.move_nodes(&graph, &nodes, &motion)?;

        // A parent may scale or turn the motion of its part, so only a free entity's is known.
        let has_parent = |index: usize| graph.inward(index).any(|(_, edge)| is_placing(edge));
        if outermost.iter().filter_map(|id| id.index()).any(has_parent) {
            moved.forget_max_coordinate();
        } else if !outermost.is_empty() {
            moved.widen_max_coordinate(&motion);
        }

        *self = moved;
        Ok(())
    }

    /// Makes the header's bound on the coordinates (Global 20) hold for what `motion` has moved.
    ///
    /// The old bound is a cube about the origin. The new one holds that cube, and its moved copy.
    fn widen_max_coordinate(&mut self, motion: &Placement) {
        let old = self.header.max_coordinate();
        if old <= 0.0 {
            return;
        }

        let reach =
            |[x, y, z, offset]: [f64; 4]| (x.abs() + y.abs() + z.abs()) * old + offset.abs();
        let new = motion.rows().map(reach).into_iter().fold(old, f64::max);
        if new.is_finite() {
            self.header = self.header.clone().with_max_coordinate(new);
        } else {
            self.forget_max_coordinate();
        }
    }

    /// Makes the header say that no bound on the coordinates is known.
    pub(in crate::model) fn forget_max_coordinate(&mut self) {
        if self.header.max_coordinate() != 0.0 {
            self.header = self.header.clone().with_max_coordinate(0.0);
        }
    }

    /// What must be moved so that each marked entity moves once.
    fn outermost(graph: &Graph<'_>, mut marks: Vec<bool>) -> Vec<EntityId> {
        let is_group = |index: usize| graph.type_and_form(index).0 == 402;
        spread(&mut marks, |index| graph.held(index).filter(move |_| is_group(index)));
        let parts = |index: usize| {
            graph.outward(index).filter(|(_, edge)| is_placing(edge)).map(|(part, _)| part)
        };
        let mut is_carried = vec![false; marks.len()];
        for part in (0..marks.len()).filter(|&index| marks[index]).flat_map(parts) {
            is_carried[part] = true;
        }
        spread(&mut is_carried, parts);
        // Matrices, colors, properties, views and parameter-space curves have no place of their own.
        let has_place = |index: usize| {
            !matches!(graph.type_and_form(index).0, 0 | 124 | 302..=306 | 310..=316 | 322 | 402..=406 | 410 | 422)
                && graph
                    .inward(index)
                    .all(|(_, edge)| edge.link != Link::Physical || is_placing(edge))
        };
        let moves = |&index: &usize| marks[index] && !is_carried[index] && has_place(index);
        (0..marks.len()).filter(moves).map(EntityId::from_index).collect()
    }

    fn move_one(&mut self, id: EntityId, motion: &Placement) -> Result<()> {
        // An instance's position acts after its matrix, so it has to turn as well.
        let turned = |position: [f64; 3]| motion.apply_to_vector(position);
        let spin = || {
            let [[cos, sin, _], _, z, _] = motion.columns();
            let stays_flat = z[2] > 1.0 - 1e-12 && motion.determinant() > 0.0;
            let refusal =
                || Error::invalid("an array's pattern can be turned only about the z axis");
            stays_flat.then(|| sin.atan2(cos)).ok_or_else(refusal)
        };
        match self.record(id)?.directory.entity_type {
            408 => {
                let old: SubfigureInstance = self.get(Ref::new(id))?;
                self.set(
                    Ref::new(id),
                    &SubfigureInstance { translation: turned(old.translation), ..old },
                )?;
            }
            420 => {
                let old: NetworkInstance = self.get(Ref::new(id))?;
                self.set(
                    Ref::new(id),
                    &NetworkInstance { translation: turned(old.translation), ..old },
                )?;
            }
            412 => {
                let old: RectangularArray = self.get(Ref::new(id))?;
                let (corner, rotation) = (turned(old.corner), old.rotation + spin()?);
                self.set(Ref::new(id), &RectangularArray { corner, rotation, ..old })?;
            }
            414 => {
                let old: CircularArray = self.get(Ref::new(id))?;
                let (center, start_angle) = (turned(old.center), old.start_angle + spin()?);
                self.set(Ref::new(id), &CircularArray { center, start_angle, ..old })?;
            }
            _ => {}
        }
        // The file's own matrix may scale, which is not this edit's fault.
        self.put_matrix(id, Transform::unchecked(self.placement(id)?.then(motion)))
    }
}

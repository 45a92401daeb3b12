//! Moving entities from where they are.

use crate::entities::{
    CircularArray, NetworkInstance, RectangularArray, SubfigureInstance, Transform,
};
use crate::error::{EntityId, Error, Result};
use crate::layout::Link;
use crate::math::Placement;
use crate::model::graph::{mark_reachable, marked};
use crate::model::placement::is_placing;
use crate::model::{Graph, Model};

/// A motion keeps the z axis if the z component of its image is within this of 1. That is a tilt of
/// 1.4e-6 radians: well above the rounding in a product of rotations, and too small to be meant.
const UPRIGHT_TOLERANCE: f64 = 1e-12;

impl Model {
    /// Moves entities by `motion`, in the space of their parents. A group moves by its members. If
    /// one of the entities is a part of another, it moves only with that one. A node moves with its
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
        // This refuses a motion that is not rigid.
        Transform::new(motion)?;
        let graph = self.graph();
        let outermost = graph.outermost(self.marks(ids)?);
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

        // A row of the matrix gives one coordinate, which is greatest at a corner of the cube.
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

    /// Moves one entity that is neither a group nor a node.
    fn move_one(&mut self, id: EntityId, motion: &Placement) -> Result<()> {
        self.turn_instance(id, motion)?;

        // The file's own matrix may scale, and this edit should not be refused for that.
        let placement = self.placement(id)?.then(motion);
        self.put_matrix(id, Transform::unchecked(placement))
    }

    /// Turns the position of an instance, or the pattern of an array. Those act after the entity's
    /// matrix, so to change the matrix is not enough. Other entities are left alone.
    fn turn_instance(&mut self, id: EntityId, motion: &Placement) -> Result<()> {
        match self.record(id)?.directory.entity_type {
            408 => self.update(id, |instance: &mut SubfigureInstance| {
                instance.translation = motion.apply_to_vector(instance.translation);
                Ok(())
            }),
            420 => self.update(id, |instance: &mut NetworkInstance| {
                instance.translation = motion.apply_to_vector(instance.translation);
                Ok(())
            }),
            412 => self.update(id, |array: &mut RectangularArray| {
                array.corner = motion.apply_to_vector(array.corner);
                array.rotation += angle_about_z(motion)?;
                Ok(())
            }),
            414 => self.update(id, |array: &mut CircularArray| {
                array.center = motion.apply_to_vector(array.center);
                array.start_angle += angle_about_z(motion)?;
                Ok(())
            }),
            _ => Ok(()),
        }
    }
}

/// The angle by which `motion` turns about the z axis. It fails if the motion tilts or mirrors.
fn angle_about_z(motion: &Placement) -> Result<f64> {
    let [x_axis, _, z_axis, _] = motion.columns();
    let is_upright = z_axis[2] > 1.0 - UPRIGHT_TOLERANCE && motion.determinant() > 0.0;
    if !is_upright {
        return Err(Error::invalid("an array's pattern can be turned only about the z axis"));
    }
    Ok(x_axis[1].atan2(x_axis[0]))
}

impl Graph<'_> {
    /// The entities to move so that each marked one moves just once.
    fn outermost(&self, mut marks: Vec<bool>) -> Vec<EntityId> {
        // A group (402) has no matrix, so it moves by its members.
        mark_reachable(&mut marks, |index| {
            self.member_indexes(index).filter(move |_| self.entity_type(index) == 402)
        });

        // The parts of a marked entity, at any depth, are carried along by it.
        let mut is_carried = vec![false; marks.len()];
        for part in marked(&marks).flat_map(|index| self.placed_parts(index)) {
            is_carried[part] = true;
        }
        mark_reachable(&mut is_carried, |index| self.placed_parts(index));

        marked(&marks)
            .filter(|&index| !is_carried[index] && self.has_place(index))
            .map(EntityId::from_index)
            .collect()
    }

    fn placed_parts(&self, index: usize) -> impl Iterator<Item = usize> {
        self.outward(index).filter(|(_, edge)| is_placing(edge)).map(|(part, _)| part)
    }

    /// Whether an entity lies somewhere in model space, so that it can be moved.
    fn has_place(&self, index: usize) -> bool {
        let entity_type = self.entity_type(index);
        let is_null_or_matrix = matches!(entity_type, 0 | 124);
        // Of an associativity, a font, a macro, a text template, a color, units or a table.
        let is_definition = matches!(entity_type, 302..=306 | 310..=316 | 322);
        // An associativity, a drawing, a property, a view or an attribute table.
        let is_structure = matches!(entity_type, 402..=406 | 410 | 422);
        if is_null_or_matrix || is_definition || is_structure {
            return false;
        }

        let is_in_parameter_space =
            self.inward(index).any(|(_, edge)| edge.link == Link::Physical && !is_placing(edge));
        !is_in_parameter_space
    }
}

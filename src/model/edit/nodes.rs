//! Moving the nodes (134) of a finite element mesh.
//!
//! A node's matrix is a coordinate system. Its form says whether the node's coordinates are
//! Cartesian, cylindrical or spherical, so an ordinary matrix cannot take its place.

use std::collections::{HashMap, HashSet};

use crate::entities::{Node, Transform, TransformForm};
use crate::error::{EntityId, Result};
use crate::math::Placement;
use crate::model::{Graph, Model};
use crate::record::Ref;

/// A node's coordinate system. `None` is the global Cartesian one.
type System = Option<Ref<Transform>>;

/// Who uses a coordinate system.
#[derive(Clone, Copy, PartialEq)]
enum SystemUsers {
    /// Only what is being moved, so the system may be changed where it is.
    AllMove,
    /// Also something that must stay, so the system is copied.
    SomeStay,
}

/// Whether two placements differ by more than a translation.
fn differ_in_axes(a: &Placement, b: &Placement) -> bool {
    a.columns()[..3] != b.columns()[..3]
}

/// One motion of some nodes. It moves each of their systems once, however many share it.
struct NodeMotion<'a> {
    /// The graph of the model as it was before the motion.
    graph: &'a Graph<'a>,
    nodes: HashSet<EntityId>,
    motion: &'a Placement,
    moved_systems: HashMap<System, Ref<Transform>>,
}

impl NodeMotion<'_> {
    fn move_node(&mut self, model: &mut Model, id: EntityId) -> Result<()> {
        let mut node: Node = model.get(Ref::new(id))?;
        node.transform = Some(self.move_system(model, node.transform)?);

        // Displacements are given along the axes of this system, so it must go with the node.
        if node.displacement_system.is_some() || differ_in_axes(self.motion, &Placement::IDENTITY) {
            node.displacement_system = Some(self.move_system(model, node.displacement_system)?);
        }

        model.set(Ref::new(id), &node)
    }

    fn move_system(&mut self, model: &mut Model, system: System) -> Result<Ref<Transform>> {
        if let Some(&moved) = self.moved_systems.get(&system) {
            return Ok(moved);
        }

        let placement = match system {
            Some(matrix) => self.graph.model.matrix_chain(matrix.id(), Some(matrix.id()))?,
            None => Placement::IDENTITY,
        };
        let users = system.map(|matrix| self.graph.users(matrix)).unwrap_or_default();
        let do_all_move = users.iter().all(|user| self.nodes.contains(user));
        let users = if do_all_move { SystemUsers::AllMove } else { SystemUsers::SomeStay };

        let moved = model.place_system(system, users, placement.then(self.motion))?;
        self.moved_systems.insert(system, moved);
        Ok(moved)
    }
}

impl Model {
    pub(in crate::model) fn is_node(&self, id: EntityId) -> bool {
        self.directory(id).is_some_and(|entry| entry.entity_type() == 134)
    }

    /// Moves nodes by moving their systems. `graph` is that of the model before any motion.
    pub(super) fn move_nodes(
        &mut self,
        graph: &Graph<'_>,
        nodes: &[EntityId],
        motion: &Placement,
    ) -> Result<()> {
        let mut node_motion = NodeMotion {
            graph,
            nodes: nodes.iter().copied().collect(),
            motion,
            moved_systems: HashMap::new(),
        };

        for &id in nodes {
            node_motion.move_node(self, id).map_err(|error| graph.model.with_entity(id, error))?;
        }
        Ok(())
    }

    /// Puts the system of a node's coordinates at `placement`.
    pub(in crate::model) fn place_node(
        &mut self,
        id: EntityId,
        placement: Placement,
    ) -> Result<()> {
        // A pointer to anything but a valid matrix is dropped, as for any entity that is placed.
        let old = self.record(id)?.directory.transform().map(Ref::<Transform>::new);
        let old = old.filter(|&matrix| self.get(matrix).is_ok());
        let is_shared = old.is_some_and(|matrix| !self.encoder().is_used_once(matrix.id()));
        let users = if is_shared { SystemUsers::SomeStay } else { SystemUsers::AllMove };

        let new = self.place_system(old, users, placement)?;
        self.edit_directory(id, |entry| entry.set_transform(Some(new.id())))
    }

    /// Puts a system at `placement`, or a copy of it if some of its users must stay.
    ///
    /// The forms of a system restrict its axes: those of a Cartesian one are the global axes. So a
    /// turn goes into an ordinary matrix, which acts after the system's.
    fn place_system(
        &mut self,
        system: System,
        users: SystemUsers,
        placement: Placement,
    ) -> Result<Ref<Transform>> {
        let mut matrix = match system {
            Some(old) => self.get(old)?,
            None => Transform {
                form: TransformForm::Cartesian,
                rows: Placement::IDENTITY.rows(),
                transform: None,
            },
        };

        let mut outer = Placement::IDENTITY;
        if matrix.transform.is_some() || differ_in_axes(&matrix.placement(), &placement) {
            matrix.rows = Placement::IDENTITY.rows();
            outer = placement;
        } else {
            matrix.rows = placement.rows();
        }
        // The mirroring may have gone into the outer matrix.
        if matrix.form == TransformForm::Reflection {
            matrix.form = Transform::unchecked(matrix.placement()).form;
        }

        let new = match system {
            Some(old) if users == SystemUsers::AllMove => {
                self.set(old, &matrix)?;
                old
            }
            _ => self.add(&matrix)?,
        };
        self.put_matrix(new.id(), Transform::unchecked(outer))?;
        Ok(new)
    }
}

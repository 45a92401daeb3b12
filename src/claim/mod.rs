//! Decides which field of a group or a model each entity belongs to.
//!
//! # Design
//!
//! A group (402) is one flat list of members, but a user's group has many fields, and those hold
//! lists, maps and other groups. We call such a value a *tree*. This module holds the rules by
//! which a tree lies in a file, so that `ser` and `de` agree on them.
//!
//! A *container* is a value whose entities are listed together: a file, a struct with
//! `shape = group`, the value of a map, or an item of a list that is not itself an entity. Its
//! [`Plan`] has a [`Slot`] for each field that holds members. Nested models and tuples add their
//! own slots, so they need no group.
//!
//! | In Rust | In the file |
//! |---|---|
//! | an entity | One member |
//! | a list of entities | One member for each |
//! | a list of anything else | An unnamed group for each item, called a *bundle* |
//! | a map | A group for each key, which has the key as its name |
//! | a slot that could be taken for another | A *wrapper*: one group that has the field's name |
//!
//! No matrix moves a 402, so a group with a `transform` is an instance (408) of a subfigure (308).
//! A subfigure moves only what it lists itself, so each group inside one is a subfigure too, and is
//! listed through a *helper instance* that does not move it. [`Claimer::contents`] sees through
//! those, and the rest of this module treats all three types alike.
//!
//! # Reading
//!
//! Other programs' files have no wrappers, so reading does not depend on them. A member goes to the
//! slot whose wrapper it is, or else to the slot that it fits best (`fit.rs`). A member that no
//! slot takes is passed over in a group (`assign.rs`). In a file it is searched for more
//! (`search.rs`).

mod assign;
mod contents;
mod fit;
mod plan;
mod search;

use std::any::Any;
use std::collections::HashMap;
use std::sync::Arc;

pub(crate) use assign::Assignment;
pub(crate) use contents::{EMPTY_MARKER, UNNAMED, WRAPPER_LABEL, definition_name, is_group};
pub(crate) use plan::{Arity, Container, Item, Plan, Slot, Step, is_tree};

use crate::error::{EntityId, Error, Result};
use crate::layout::{Catalog, Fit};
use crate::math::Placement;
use crate::record::{Header, Store};

/// What only a whole model can say about its entities. `Model` implements it.
pub(crate) trait Surroundings: Sync {
    /// What the entity's own chain of matrices does.
    fn placement(&self, id: EntityId) -> Result<Placement>;

    /// Each place where `parent` puts the child that its parameter at `position` names.
    fn child_placements(&self, parent: EntityId, position: usize) -> Result<Vec<Placement>>;

    fn header(&self) -> &Header;

    /// Refuses this many occurrences, if they are more than the file's size allows.
    fn check_occurrences(&self, count: usize) -> Result<()>;

    /// The error for `what`, a plural noun, that are nested deeper than is allowed.
    fn too_deep(&self, what: &str) -> Error;

    fn as_any(&self) -> &dyn Any;
}

/// What has been worked out so far in one read or write.
#[derive(Clone, Debug, Default)]
pub(crate) struct Memo {
    plans: HashMap<plan::ContainerKey, Arc<Plan>>,
    /// How well each group fits each container that it was tried for.
    fits: HashMap<(EntityId, plan::ContainerKey), Fit>,
    /// The number of groups whose fit is being worked out.
    depth: usize,
    /// The number of members that have been listed. Instances can multiply them exponentially.
    listed: usize,
}

impl Memo {
    /// Forgets what depends on the records, which may have changed.
    pub fn forget_records(&mut self) {
        self.fits = HashMap::new();
        self.listed = 0;
    }

    pub fn plan(&mut self, container: Container) -> Arc<Plan> {
        let plan = self.plans.entry(container.key());
        Arc::clone(plan.or_insert_with(|| Arc::new(Plan::new(container))))
    }
}

/// Applies the rules to the records of a store.
pub(crate) struct Claimer<'m, 'a> {
    pub store: &'m Store,
    pub catalog: &'m Catalog,
    /// It is `None` in writing, where placements do not matter and are left as the identity.
    pub surroundings: Option<&'m dyn Surroundings>,

    pub memo: &'a mut Memo,
}

//! What the commands that take `--select` share.

use iges::{EntityId, Graph, Selection};

use crate::failure::Failure;
use crate::input::Source;

pub const HELP: &str = "\
Selections:
  D41  D1..D99                    entities by DE number
  type=126  type=126.1  form=1    by type and form
  level=3  color=red  color=#ff8000
  name='bolt*'  label=FACE?       * is any text, ? is one character
  points curves surfaces faces solids
  roots visible blanked independent all
  within(...)                     and their members, through groups and subfigures
  uses(...)  users(...)           and all that they use, or that uses them
  not  and  or  ( )               in order of binding

A comma lists several values: --select 'type=110,126 and not within(name=jig)'";

/// The entities that `selection` picks, of which there must be some.
pub fn require(
    graph: &Graph<'_>,
    selection: &Selection,
    source: &Source<'_>,
) -> Result<Vec<EntityId>, Failure> {
    let ids = graph.select(selection);
    if ids.is_empty() {
        let name = source.name();
        return Err(Failure::File(format!(
            "{name}: the selection picks no entity; `iges list` shows them all"
        )));
    }
    Ok(ids)
}

//! What the commands that take `--select` share.

use iges::{EntityId, Graph, Selection};

use crate::failure::Failure;
use crate::input::Source;

pub const HELP: &str = "\
Selections, for --select:
  D41  D1..D99                    by id (DE number), as `iges list` shows it
  type=126  type=126.1  form=1    by type number and form (subtype), as `iges info` shows them
  level=3                         by level (layer)
  color=red  color=#ff8000        by color
  name='bolt*'  label=FACE?       by name or short label; * is any text, ? is one character
  points curves surfaces          by kind of geometry
  faces solids                    a face is a surface trimmed to a boundary
  visible blanked                 entities that are shown, or hidden
  roots                           entities that no other entity uses
  independent                     entities that the file marks as standing on their own
  all                             every entity
  within(X)                       X and its members, through groups and subfigures (reused parts)
  uses(X)  users(X)               X and all that it uses, or all that uses it
  not  and  or  ( )               combine selections; `not` binds tightest, and `or` loosest

A comma lists alternatives: --select 'type=110,126 and not within(name=jig)'";

/// Returns the entities that `selection` picks, and fails if it picks none.
pub fn require(
    graph: &Graph<'_>,
    selection: &Selection,
    source: &Source<'_>,
) -> Result<Vec<EntityId>, Failure> {
    let ids = graph.select(selection);
    if ids.is_empty() {
        return Err(source.refusal("the selection picks no entity; `iges list` shows them all"));
    }
    Ok(ids)
}

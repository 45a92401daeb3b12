//! Finds what is wrong with a model, and fixes what has only one right answer.
//!
//! [`check`](crate::check()) tests a model against the rules of IGES 5.3, and against what
//! importers need. [The guide](crate::guide::check) lists the rules.
//!
//! ```
//! use iges::check::{Rule, Severity};
//! use iges::entities::CircularArc;
//!
//! let mut arc = CircularArc::circle([0.0; 3], 10.0)?;
//! arc.end = [0.0, 12.0];
//! let mut model = iges::Model::default();
//! let id = model.add(&arc)?.id();
//!
//! let report = iges::check(&model);
//! let finding = &report.findings()[0];
//! assert_eq!((finding.rule(), finding.severity()), (Rule::ArcRadius, Severity::Error));
//! assert_eq!(finding.entity(), Some(id));
//! # Ok::<(), iges::Error>(())
//! ```

// # Design
//
// ## Invariants
//
// - Any model may be checked, however invalid. No rule panics or recurses, and a rule validates
//   its numbers before it hands them to `math`. The module works without the `shape` feature.
// - The work is about linear in the size of the model. A rule decodes only the current entity, and
//   learns about that entity's children from the `SummaryCache`. So a curve that a thousand others
//   use is not decoded a thousand times. The rule for shells must visit shared loops again, and
//   draws on a budget to do so.
// - A fault is reported once, where it is. An entity that cannot be decoded is marked, and
//   `Checker::read` then returns `None`. An entity that is invalid or in a cycle has no summary.
//   A rule that meets either returns in silence.
// - Checking never changes the model, and after `fix` a second `fix` finds nothing to do.
//
// ## The passes
//
// `run.rs` runs them in this order. Those from 2 to 6 skip Null entities.
//
// 1. The Global section: `header`.
// 2. Each record, in file order and with nothing decoded: `directory`, `parameters`, `pointers`.
//    These mark the entities that cannot be decoded.
// 3. `cycles` reports each cycle, and sorts the entities so that children precede their parents.
// 4. `status` visits parents first, since a use flag is inherited. It finds out which curves are
//    in a surface's parameter space, where the tolerance is different.
// 5. The rules of each entity type, children first. Each returns the entity's summary.
// 6. In file order, the rules that need the summaries of parents or siblings (`composites`,
//    `trims`, `faces`), and the advice about `importers`.
// 7. `reading` adds the reader's warnings and losses, except those that were found again above.
//
// ## Severities
//
// An error means that geometry is wrong or will be lost, and anything else is a warning. A
// formality is a warning that no receiver is expected to notice. Call `Checker::error`, `warn` or
// `formality` where the rule alone decides. Otherwise pass `Checker::report` a severity from
// `tolerance.rs`: `default_severity` where it depends on whether the entity is geometry, and
// `distance_severity` or `gap_severity` where it depends on how far off a point is.
//
// ## Fixes
//
// If a finding has exactly one right answer, call `Checker::suggest_fix` straight after reporting
// it. That marks the finding as fixable. `fix` runs the same passes, collects the suggestions, and
// applies them at the end. So a fix must not uncover another finding, and must change no
// coordinate or DE number.
//
// ## Adding a rule
//
// 1. Add a line to the table in `rule.rs`. The name is public, and can never change.
// 2. Report it from the earliest pass that knows enough, which is usually 5: see `check_entity`
//    in `run.rs`. If it needs more about a child, add that to the child's `Summary`.
// 3. Word the message as "what is wrong; what to do". JSON output does not name the field, so the
//    message should.
// 4. Plant a case in `tests/check/planted.rs`, and run the check tests with `UPDATE_DOCS=1` to add
//    the rule to `docs/check.md`.

// The machinery.
mod checker;
mod curve_summary;
mod fix;
mod report;
mod require;
mod rule;
pub(crate) mod run;
mod summary;
mod tolerance;

// The rules for the file as a whole, and for entities of any type.
mod cycles;
mod directory;
mod header;
mod importers;
mod parameters;
mod pointers;
mod reading;
mod status;

// The rules for each family of entities.
mod annotation;
mod composites;
mod conics;
mod curves;
mod definitions;
mod elements;
mod faces;
mod knots;
mod matrices;
mod nurbs;
mod solids;
mod structure;
mod surfaces;
mod topology;
mod trims;
mod unbounded;

pub use fix::{Change, fix};
pub use report::{Finding, Report, Severity};
pub use rule::Rule;

//! Finds what is wrong with a model, and mends what has only one right answer.
//!
//! [`check`](crate::check()) holds a model to the rules of IGES 5.3, and to what importers need.
//! `docs/check.md` in the repository lists the rules.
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

mod annotation;
mod checker;
mod curves;
mod cycles;
mod definitions;
mod directory;
mod elements;
mod facts;
mod fit;
mod fix;
mod header;
mod importers;
mod matrices;
mod nurbs;
mod pointers;
mod reading;
mod report;
mod rule;
pub(crate) mod run;
mod solids;
mod status;
mod structure;
mod surfaces;
mod topology;
mod trace;
mod trims;
mod unbounded;

pub use fix::{Change, fix};
pub use report::{Finding, Report, Severity};
pub use rule::Rule;

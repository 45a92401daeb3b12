//! Plain data: records, their parameters and directory entries, and the header.
//!
//! A record has two forms. The public one is [`Record`], which owns a vector of [`Param`]s. Inside
//! a model, each parameter is a [`Cell`] of eight bytes, and the cells of many records share a
//! [`Page`]. An [`Entry`] holds a record's [`Directory`] and says where its cells are, and the
//! [`Store`] owns all entries and pages. Code reads a record through a [`RecordView`], whose
//! [`Params`] unpack each cell into a [`Value`].

mod cell;
mod color;
mod date;
mod directory;
mod encoding;
mod entry;
mod global;
pub(crate) mod handoff;
mod header;
mod header_serde;
pub(crate) mod json_number;
mod label;
mod page;
mod param;
mod reference;
mod requirements;
mod shared;
mod status;
mod store;
mod text;
mod unit;
mod value;

pub(crate) use cell::Cell;
pub use color::{Color, Rgb};
pub use date::Date;
pub use directory::{CodeOrEntity, Directory};
pub use encoding::Encoding;
pub(crate) use entry::{Entry, RecordView};
pub(crate) use global::{Delimiters, GLOBALS, Global, GlobalKind};
pub(crate) use header::DEFAULT_RESOLUTION_MM;
pub use header::{DraftingStandard, Header, Version};
pub(crate) use label::Label;
pub(crate) use page::{Page, Params};
pub use param::{Param, Record};
pub use reference::Ref;
pub(crate) use requirements::HeaderRequirements;
pub use shared::Shared;
pub(crate) use shared::{SharedOffer, SharedValue};
pub(crate) use status::Status;
pub use status::{Hierarchy, Subordinate, Usage};
pub(crate) use store::{Store, is_on_level};
pub use text::Text;
pub(crate) use text::refuse_controls;
pub use unit::Unit;
pub(crate) use unit::millimeters_of;
pub(crate) use value::Value;

use crate::error::{Error, ErrorKind};

/// The most lines that a section can have, since a sequence number has seven columns.
pub(crate) const MAX_SECTION_LINES: usize = 9_999_999;

/// The error for a `section` that would have more than [`MAX_SECTION_LINES`].
#[cold]
pub(crate) fn too_many_lines(section: &str) -> Error {
    let message = format!(
        "the {section} section needs more than the 9,999,999 lines that IGES can number; split the model over several files"
    );
    Error::new(ErrorKind::Limit, message)
}

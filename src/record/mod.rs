//! Plain data: records, their parameters and directory entries, and the header.

mod cell;
mod color;
mod date;
mod directory;
mod encoding;
pub(crate) mod handoff;
mod header;
mod header_serde;
pub(crate) mod json_number;
mod param;
mod reference;
mod requirements;
mod shared;
mod status;
mod store;
mod text;
mod unit;

pub(crate) use cell::{Cell, Page, Params, Value};
pub use color::{Color, Rgb};
pub use date::Date;
pub(crate) use directory::Label;
pub use directory::{CodeOrEntity, Directory};
pub use encoding::Encoding;
pub(crate) use header::{Delimiters, GLOBALS, Global, GlobalKind};
pub use header::{DraftingStandard, Header, Version};
pub use param::{Param, Record};
pub use reference::Ref;
pub(crate) use requirements::HeaderRequirements;
pub use shared::Shared;
pub(crate) use shared::SharedValue;
pub(crate) use status::Status;
pub use status::{Hierarchy, Subordinate, Usage};
pub(crate) use store::{Entry, RecordView, Store};
pub use text::Text;
pub(crate) use text::refuse_controls;
pub use unit::Unit;
pub(crate) use unit::millimeters_of;

use crate::error::{Error, ErrorKind};

/// Seven columns number the lines of a section.
pub(crate) const MAX_SECTION_LINES: usize = 9_999_999;

#[cold]
pub(crate) fn too_many_lines(section: &str) -> Error {
    let message = format!(
        "the {section} section needs more than the 9,999,999 lines that IGES can number; split the model over several files"
    );
    Error::new(ErrorKind::Limit, message)
}

//! The commands, one to a file.

mod check;
mod completions;
mod convert;
mod draw;
mod edit;
mod extract;
mod info;
mod list;
mod measure;
mod merge;
mod show;
mod tree;

pub use check::Check;
pub use completions::Completions;
pub use convert::Convert;
pub use draw::Draw;
pub use edit::Edit;
pub use extract::Extract;
pub use info::Info;
pub use list::List;
pub use measure::Measure;
pub use merge::Merge;
pub use show::Show;
pub use tree::Tree;

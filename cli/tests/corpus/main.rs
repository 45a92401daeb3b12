//! The real files of the corpus, through the command, before independent judges.

#[path = "../../../tests/common/judges.rs"]
mod judges;

mod geometry;
mod noise;
mod rewriting;
mod support;

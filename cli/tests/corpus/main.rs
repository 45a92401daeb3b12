//! The real files of the corpus, through the command, before independent judges.

#[path = "../../../tests/common/judges.rs"]
mod judges;

mod area;
mod geometry;
mod mesh_files;
mod meshing;
mod noise;
mod reports;
mod rewriting;
mod sewing;
mod support;

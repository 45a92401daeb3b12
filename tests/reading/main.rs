//! Files as people really have them: odd, damaged, hostile, or not IGES at all.

mod compressed;
mod cuts;
mod damage;
mod delimiters;
mod directory;
mod encodings;
mod files;
mod geometry;
mod global;
mod limits;
mod lines;
mod not_iges;
mod records;
mod support;
mod values;
mod warnings;

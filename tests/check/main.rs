//! `iges::check`, `fix`, and the write option.

mod fixing;
mod formalities;
mod limits;
mod manual;
mod planted;
mod sound;
mod support;
mod text;

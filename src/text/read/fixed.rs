//! The Directory and Parameter sections of a file in the usual, fixed form, however it is shaped.

use std::io::BufRead;

use super::directory::{self, Fields, Listed};
use super::lexer::Gathered;
use super::line::Section;
use super::sections::Sections;
use super::stream::Located;
use crate::error::{EntityId, Error, Place, Result, WarningKind};
use crate::record::Delimiters;
use crate::text::{DATA, NULL_TYPE};

struct Pending {
    /// `None` if the entry was lost.
    listed: Option<Listed>,
    line: usize,
}

pub(super) struct Fixed {
    entries: Vec<Pending>,
    /// The entries that are not lost, in the order of their parameters.
    order: Vec<u32>,
    next: usize,
    /// The number of the current line, if it is a parameter line that no record has used yet.
    held: Option<usize>,
    /// An entity that was lost with the end of the directory, and has been reported.
    last_unlisted: usize,
    /// The input ended before the parameters of the last entity did.
    pub was_cut: bool,
}

impl Fixed {
    /// Reads the Directory section.
    pub fn open<R: BufRead>(sections: &mut Sections<R>) -> Result<Self> {
        let mut entries: Vec<Pending> = Vec::new();
        let mut first_half: Option<(usize, Fields)> = None;
        while let Some(number) = sections.take(Section::Directory)? {
            let (index, line, is_second) =
                ((number - 1) / 2, sections.line.number, number % 2 == 0);
            let id = EntityId::from_index(index);
            entries.resize_with(index + 1, || Pending { listed: None, line });
            let Some(fields) = directory::realigned(sections.line.payload(), is_second) else {
                let message = "the directory line is not 80 columns long, and its fields cannot be told apart";
                sections.report.damage(Error::damaged(Place::entity(line, id), message))?;
                continue;
            };
            match first_half.replace((number, fields)) {
                Some((previous, first)) if is_second && previous + 1 == number => {
                    match directory::parse(
                        [&first, &fields],
                        id,
                        [entries[index].line, line],
                        &mut sections.report,
                    ) {
                        Ok(listed) => entries[index].listed = Some(listed),
                        Err(error) => sections.report.damage(error)?,
                    }
                }
                _ => {}
            }
        }
        let has_parameters = sections.peek()?.is_some();
        if !has_parameters && !sections.report.recover {
            let message =
                "the file is cut off before its first parameter, so there is nothing to recover";
            return Err(Error::damaged(sections.end_place(), message));
        }
        if sections.count(Section::Directory) % 2 == 1 && has_parameters {
            let place =
                Place::entity(sections.line.number, EntityId::from_index(entries.len() - 1));
            sections
                .report
                .damage(Error::damaged(place, "the directory entry has no second line"))?;
        }
        let mut order: Vec<u32> = (0..entries.len() as u32)
            .filter(|&index| entries[index as usize].listed.is_some())
            .collect();
        // A Null entity's pointer is arbitrary, so it gives way to any other entity's.
        order.sort_by_key(|&index| {
            entries[index as usize]
                .listed
                .map(|listed| (listed.pointer, listed.directory.entity_type == NULL_TYPE))
        });
        Ok(Self { entries, order, next: 0, held: None, last_unlisted: 0, was_cut: false })
    }

    pub fn entity_count(&self) -> usize {
        self.entries.len()
    }

    /// The number of the next parameter line, which becomes the current line.
    fn upcoming<R: BufRead>(&mut self, sections: &mut Sections<R>) -> Result<Option<usize>> {
        if self.held.is_none() {
            self.held = sections.take(Section::Parameter)?;
        }
        Ok(self.held)
    }

    /// Passes over the parameter lines before number `end`, which no entity claims.
    fn pass_strays<R: BufRead>(
        &mut self,
        sections: &mut Sections<R>,
        end: usize,
        delimiters: Delimiters,
    ) -> Result<()> {
        while self.upcoming(sections)?.is_some_and(|number| number < end) {
            self.held = None;
            let (_, _, back_pointer) = sections.line.parameters(delimiters);
            let (owner, place) = (back_pointer.unwrap_or(0), Place::line(sections.line.number));
            match self.entries.get(owner / 2) {
                None if owner != self.last_unlisted => {
                    self.last_unlisted = owner;
                    let message = format!(
                        "these parameters belong to D{owner}, which the Directory section lacks"
                    );
                    sections.report.damage(Error::damaged(place, message))?;
                }
                Some(Pending { listed: Some(_), .. }) => {
                    sections.report.warn(WarningKind::StrayLine, place)
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Gathers the parameters of the next entity that has them all.
    pub fn next<R: BufRead>(
        &mut self,
        sections: &mut Sections<R>,
        delimiters: Delimiters,
        text: &mut Gathered,
    ) -> Result<Option<Located>> {
        while let Some(&index) = self.order.get(self.next) {
            self.next += 1;
            let Pending { listed: Some(listed), line } = self.entries[index as usize] else {
                continue;
            };
            let id = EntityId::from_index(index as usize);
            text.clear();
            let outcome = self.gather(sections, id, listed, delimiters, text)?;
            let is_null = listed.directory.entity_type == NULL_TYPE;
            let fault = match outcome {
                Ok(complete) => {
                    return Ok(Some(Located { id, directory: listed.directory, complete }));
                }
                Err(_) if is_null && !(self.was_cut && listed.line_count > 0) => {
                    return Ok(Some(Located { id, directory: listed.directory, complete: true }));
                }
                Err(fault) => fault,
            };
            let line = if self.was_cut { sections.source.number } else { line };
            let place = Place {
                type_and_form: Some(listed.directory.type_and_form()),
                ..Place::entity(line, id)
            };
            sections.report.damage(Error::damaged(place, fault))?;
        }
        self.pass_strays(sections, usize::MAX, delimiters)?;
        Ok(None)
    }

    /// The inner result says whether the directory's line count was met, or why lines are lacking.
    fn gather<R: BufRead>(
        &mut self,
        sections: &mut Sections<R>,
        id: EntityId,
        listed: Listed,
        delimiters: Delimiters,
        text: &mut Gathered,
    ) -> Result<Result<bool, String>> {
        let first = usize::try_from(listed.pointer).unwrap_or(0);
        let count = usize::try_from(listed.line_count).unwrap_or(0);
        let is_null = listed.directory.entity_type == NULL_TYPE;
        if is_null && count == 0 {
            return Ok(Ok(true));
        }
        self.pass_strays(sections, first, delimiters)?;
        let following =
            self.order.get(self.next).and_then(|&index| self.entries[index as usize].listed);
        let end = following
            .filter(|next| next.directory.entity_type != NULL_TYPE)
            .map_or(usize::MAX, |next| next.pointer.max(0) as usize);
        let (mut owner, mut is_open) = (None, true);
        while self.upcoming(sections)? == Some(first + text.line_count()) {
            let (data, overruns, back_pointer) = sections.line.parameters(delimiters);
            let (taken, points_back) =
                (text.line_count(), back_pointer == Some(id.number() as usize));
            let is_own = match taken {
                // Of several entities that claim one record, it goes to the one that it names.
                0 => points_back || end != first,
                _ if first + taken >= end && end != first => false,
                _ if back_pointer == owner => taken < count || points_back || is_open,
                _ => is_open && taken < count,
            };
            if !is_own {
                break;
            }
            let place = Place::entity(sections.line.number, id);
            if overruns {
                sections.report.warn(WarningKind::Column65, place.clone());
            }
            if !points_back && !is_null {
                sections.report.warn(WarningKind::BackPointer, place);
            }
            owner = if taken == 0 { back_pointer } else { owner };
            is_open = !data.trim_ascii_end().ends_with(&[delimiters.record]);
            text.push(data, DATA, sections.line.number);
            self.held = None;
        }
        let taken = text.line_count();
        let lacks_lines = taken < count.max(1);
        self.was_cut = lacks_lines && self.held.is_none() && sections.peek()?.is_none();
        let skips = self.held.is_some_and(|number| number > first + taken);
        Ok(match taken {
            _ if self.was_cut => {
                Err("the file is cut off before the end of this entity's parameters".to_owned())
            }
            0 if first == 0
                || self.held.is_none() && first > sections.count(Section::Parameter) =>
            {
                Err(format!(
                    "the directory points to parameter line {}, which the file lacks",
                    listed.pointer
                ))
            }
            0 => Err(format!(
                "the directory points to parameter line {first}, which is missing or belongs to another entity"
            )),
            _ if lacks_lines && skips => {
                Err("lines of this entity's parameters are missing".to_owned())
            }
            _ => {
                if taken != count {
                    sections.report.warn(
                        WarningKind::LineCount,
                        Place::entity(self.entries[id.number() as usize / 2].line, id),
                    );
                }
                Ok(taken == count)
            }
        })
    }
}

//! Matches the directory entries of the fixed form with their parameter lines.
//!
//! The whole directory is read first, and sorted by parameter pointer. One pass over the Parameter
//! section then gives each entity its lines. Four things say which lines those are: the pointer,
//! the line count, the back-pointers and the record delimiter. Real files get each of the last
//! three wrong, so [`Claim::takes`] weighs them against each other.

use std::io::BufRead;

use super::GatheredEntity;
use super::line::Section;
use super::realign::aligned_fields;
use super::sections::Sections;
use crate::error::{EntityId, Error, Place, Result, WarningKind};
use crate::record::Delimiters;
use crate::text::columns::{DATA_WIDTH, FieldLine};
use crate::text::read::directory::{self, FileEntry};
use crate::text::read::lexer::Completeness;
use crate::text::read::record_text::RecordText;

pub(super) struct Fixed {
    /// One for each entity, in directory order.
    slots: Vec<Slot>,
    /// The indices of the entities that are not lost, in the order of their parameters.
    order: Vec<u32>,
    /// The position in `order` of the next entity to gather.
    next_in_order: usize,
    /// The sequence number of the current line, if it is a parameter line that is still unused.
    unused_line: Option<usize>,
    /// The last back-pointer that was reported for leading beyond the directory. It keeps the
    /// other lines of that record from being reported too.
    last_unknown_owner: usize,
    /// Whether the input ended before the parameters of an entity did.
    pub is_cut_off: bool,
}

/// An entity's place in the directory.
#[derive(Clone, Copy)]
struct Slot {
    /// `None` if the entry was lost.
    entry: Option<FileEntry>,
    /// The input line on which the entry starts.
    line_number: usize,
}

/// What came of gathering the lines of one entity.
enum Outcome {
    Gathered(Completeness),
    /// Lines are missing, for this reason.
    Lost(String),
}

/// An entity's claim to parameter lines, and what the lines that it has taken have shown.
struct Claim {
    id: EntityId,
    is_null: bool,
    /// The sequence number of its first line, or 0 if the directory's pointer is not positive.
    first: usize,
    /// The number of lines that the directory states.
    stated_count: usize,
    /// The sequence number at which the next entity's lines start.
    next_first: usize,
    taken: usize,
    /// The back-pointer on the first line, right or wrong.
    first_back_pointer: Option<usize>,
    /// Whether the last line that was taken ends with the record delimiter.
    is_closed: bool,
}

impl Claim {
    fn is_named_by(&self, back_pointer: Option<usize>) -> bool {
        back_pointer == Some(self.id.number() as usize)
    }

    /// Whether the next line, which has `back_pointer`, belongs to this entity.
    fn takes(&self, back_pointer: Option<usize>) -> bool {
        // Of several entities that point to one record, it goes to the one that it names.
        let is_contested = self.next_first == self.first;
        if self.taken == 0 {
            return !is_contested || self.is_named_by(back_pointer);
        }
        if !is_contested && self.first + self.taken >= self.next_first {
            return false;
        }

        // A line with the same back-pointer as the first needs one more sign that it belongs. A
        // line with another needs both the count and the missing delimiter on its side.
        let is_counted = self.taken < self.stated_count;
        if back_pointer == self.first_back_pointer {
            is_counted || !self.is_closed || self.is_named_by(back_pointer)
        } else {
            is_counted && !self.is_closed
        }
    }
}

impl Fixed {
    /// Reads the Directory section.
    pub fn read_directory<R: BufRead>(sections: &mut Sections<R>) -> Result<Self> {
        let slots = read_slots(sections)?;

        let has_more_lines = sections.peek_section()?.is_some();
        if !has_more_lines && !sections.report.recover {
            let message =
                "the file is cut off before its first parameter, so there is nothing to recover";
            return Err(Error::damaged(sections.end_place(), message));
        }
        if has_more_lines && sections.count(Section::Directory) % 2 == 1 {
            let place =
                Place::entity(sections.current.number, EntityId::from_index(slots.len() - 1));
            let message = "the directory entry has no second line";
            sections.report.damage(Error::damaged(place, message))?;
        }

        Ok(Self {
            order: parameter_order(&slots),
            slots,
            next_in_order: 0,
            unused_line: None,
            last_unknown_owner: 0,
            is_cut_off: false,
        })
    }

    pub fn entity_count(&self) -> usize {
        self.slots.len()
    }

    /// Gathers into `text` the lines of the next entity that has them all. Each entity before it
    /// that does not is reported as a loss.
    pub fn next<R: BufRead>(
        &mut self,
        sections: &mut Sections<R>,
        delimiters: Delimiters,
        text: &mut RecordText,
    ) -> Result<Option<GatheredEntity>> {
        while let Some(&index) = self.order.get(self.next_in_order) {
            self.next_in_order += 1;
            let index = index as usize;
            let Some(entry) = self.slots[index].entry else { continue };

            // A Null entity needs no parameters, unless their loss shows that the file is cut off.
            let completeness = match self.gather(sections, index, &entry, delimiters, text)? {
                Outcome::Gathered(completeness) => completeness,
                Outcome::Lost(_)
                    if entry.is_null() && !(self.is_cut_off && entry.line_count > 0) =>
                {
                    Completeness::Certain
                }
                Outcome::Lost(reason) => {
                    self.report_loss(sections, index, &entry, reason)?;
                    continue;
                }
            };
            let id = EntityId::from_index(index);
            return Ok(Some(GatheredEntity { id, directory: entry.directory, completeness }));
        }

        self.skip_stray_lines(sections, usize::MAX, delimiters)?;
        Ok(None)
    }

    fn report_loss<R: BufRead>(
        &self,
        sections: &mut Sections<R>,
        index: usize,
        entry: &FileEntry,
        reason: String,
    ) -> Result<()> {
        let line_number = if self.is_cut_off {
            sections.source.line_number
        } else {
            self.slots[index].line_number
        };
        let mut place = Place::entity(line_number, EntityId::from_index(index));
        place.type_and_form = Some(entry.directory.type_and_form());
        sections.report.damage(Error::damaged(place, reason))
    }

    /// Replaces `text` with the lines of the entity at `index`, whose directory entry is `entry`.
    fn gather<R: BufRead>(
        &mut self,
        sections: &mut Sections<R>,
        index: usize,
        entry: &FileEntry,
        delimiters: Delimiters,
        text: &mut RecordText,
    ) -> Result<Outcome> {
        text.clear();
        let mut claim = self.claim(index, entry);
        if claim.is_null && claim.stated_count == 0 {
            return Ok(Outcome::Gathered(Completeness::Certain));
        }

        self.skip_stray_lines(sections, claim.first, delimiters)?;
        self.take_lines(sections, &mut claim, delimiters, text)?;

        if let Some(reason) = self.find_missing_lines(sections, &claim, entry)? {
            return Ok(Outcome::Lost(reason));
        }
        if claim.taken != claim.stated_count {
            let place = Place::entity(self.slots[index].line_number, claim.id);
            sections.report.warn(WarningKind::LineCount, place);
            return Ok(Outcome::Gathered(Completeness::Uncertain));
        }
        Ok(Outcome::Gathered(Completeness::Certain))
    }

    fn claim(&self, index: usize, entry: &FileEntry) -> Claim {
        // A Null entity's pointer is arbitrary, so it sets no bound on the entity before it.
        let next_index = self.order.get(self.next_in_order);
        let next_first = match next_index.and_then(|&next| self.slots[next as usize].entry.as_ref())
        {
            Some(next) if !next.is_null() => next.parameter_pointer.max(0) as usize,
            _ => usize::MAX,
        };

        Claim {
            id: EntityId::from_index(index),
            is_null: entry.is_null(),
            first: entry.parameter_pointer.max(0) as usize,
            stated_count: entry.line_count.max(0) as usize,
            next_first,
            taken: 0,
            first_back_pointer: None,
            is_closed: false,
        }
    }

    /// Adds consecutive lines to `text` for as long as `claim` takes them.
    fn take_lines<R: BufRead>(
        &mut self,
        sections: &mut Sections<R>,
        claim: &mut Claim,
        delimiters: Delimiters,
        text: &mut RecordText,
    ) -> Result<()> {
        while self.next_unused_line(sections)? == Some(claim.first + claim.taken) {
            let line = sections.current.split_parameters(delimiters);
            if !claim.takes(line.back_pointer) {
                break;
            }

            let line_number = sections.current.number;
            if line.overruns {
                sections.report.warn(WarningKind::Column65, Place::entity(line_number, claim.id));
            }
            if !claim.is_named_by(line.back_pointer) && !claim.is_null {
                sections
                    .report
                    .warn(WarningKind::BackPointer, Place::entity(line_number, claim.id));
            }

            if claim.taken == 0 {
                claim.first_back_pointer = line.back_pointer;
            }
            claim.taken += 1;
            claim.is_closed = line.data.trim_ascii_end().ends_with(&[delimiters.record]);
            text.push_line(line.data, DATA_WIDTH, line_number);
            self.unused_line = None;
        }
        Ok(())
    }

    /// Says why `claim` lacks lines, and notes whether the file is cut off. Returns `None` if it
    /// lacks none, or if nothing but the stated count suggests that it does.
    fn find_missing_lines<R: BufRead>(
        &mut self,
        sections: &mut Sections<R>,
        claim: &Claim,
        entry: &FileEntry,
    ) -> Result<Option<String>> {
        let is_short = claim.taken < claim.stated_count.max(1);
        let is_section_over = self.unused_line.is_none();
        self.is_cut_off = is_short && is_section_over && sections.peek_section()?.is_none();
        if self.is_cut_off {
            let reason = "the file is cut off before the end of this entity's parameters";
            return Ok(Some(reason.to_owned()));
        }

        if claim.taken == 0 {
            let is_beyond_end = is_section_over && claim.first > sections.count(Section::Parameter);
            let problem = if claim.first == 0 || is_beyond_end {
                "the file lacks"
            } else {
                "is missing or belongs to another entity"
            };
            let pointer = entry.parameter_pointer;
            return Ok(Some(format!(
                "the directory points to parameter line {pointer}, which {problem}"
            )));
        }

        let gap_follows = self.unused_line.is_some_and(|next| next > claim.first + claim.taken);
        if is_short && gap_follows {
            return Ok(Some("lines of this entity's parameters are missing".to_owned()));
        }
        Ok(None)
    }

    /// Makes the first unused parameter line the current one, and returns its sequence number.
    fn next_unused_line<R: BufRead>(
        &mut self,
        sections: &mut Sections<R>,
    ) -> Result<Option<usize>> {
        if self.unused_line.is_none() {
            self.unused_line = sections.take(Section::Parameter)?;
        }
        Ok(self.unused_line)
    }

    /// Skips the parameter lines before sequence number `end`, which no entity has claimed.
    fn skip_stray_lines<R: BufRead>(
        &mut self,
        sections: &mut Sections<R>,
        end: usize,
        delimiters: Delimiters,
    ) -> Result<()> {
        while self.next_unused_line(sections)?.is_some_and(|sequence| sequence < end) {
            self.unused_line = None;
            let owner = sections.current.split_parameters(delimiters).back_pointer.unwrap_or(0);
            let place = Place::line(sections.current.number);

            match self.slots.get(owner / 2) {
                Some(Slot { entry: Some(_), .. }) => {
                    sections.report.warn(WarningKind::StrayLine, place);
                }
                None if owner != self.last_unknown_owner => {
                    self.last_unknown_owner = owner;
                    let message = format!(
                        "these parameters belong to D{owner}, which the Directory section lacks"
                    );
                    sections.report.damage(Error::damaged(place, message))?;
                }
                // The loss of the owner has been reported already.
                _ => {}
            }
        }
        Ok(())
    }
}

/// Reads every directory entry. One that is damaged or lacks a line leaves an empty slot.
fn read_slots<R: BufRead>(sections: &mut Sections<R>) -> Result<Vec<Slot>> {
    let mut slots: Vec<Slot> = Vec::new();
    // The sequence number and the fields of the last line that could be split.
    let mut previous: Option<(usize, FieldLine)> = None;

    while let Some(sequence) = sections.take(Section::Directory)? {
        let index = (sequence - 1) / 2;
        let line_in_entry = (sequence - 1) % 2;
        let id = EntityId::from_index(index);
        let line_number = sections.current.number;
        slots.resize(index + 1, Slot { entry: None, line_number });

        let Some(fields) = aligned_fields(sections.current.payload(), line_in_entry) else {
            let message =
                "the directory line is not 80 columns long, and its fields cannot be told apart";
            sections.report.damage(Error::damaged(Place::entity(line_number, id), message))?;
            continue;
        };

        if line_in_entry == 1
            && let Some((previous_sequence, first)) = &previous
            && previous_sequence + 1 == sequence
        {
            let line_numbers = [slots[index].line_number, line_number];
            match directory::parse([first, &fields], id, line_numbers, &mut sections.report) {
                Ok(entry) => slots[index].entry = Some(entry),
                Err(error) => sections.report.damage(error)?,
            }
        }
        previous = Some((sequence, fields));
    }
    Ok(slots)
}

/// The indices of the entries that were not lost, sorted by their parameter pointers.
fn parameter_order(slots: &[Slot]) -> Vec<u32> {
    let mut order: Vec<u32> =
        (0..slots.len() as u32).filter(|&index| slots[index as usize].entry.is_some()).collect();

    // A Null entity's pointer is arbitrary, so it comes after any other entity with the same one.
    order.sort_by_key(|&index| {
        slots[index as usize].entry.map(|entry| (entry.parameter_pointer, entry.is_null()))
    });
    order
}

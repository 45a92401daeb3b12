//! The text of one record, joined from its lines.

/// The data columns of a record's lines, end to end, so that a field may run across a line break.
#[derive(Default)]
pub(super) struct RecordText {
    pub bytes: Vec<u8>,
    lines: Vec<JoinedLine>,
}

struct JoinedLine {
    /// The offset in `bytes` after the line's last column.
    end: usize,
    /// Its line number in the input.
    number: usize,
}

impl RecordText {
    pub fn clear(&mut self) {
        self.bytes.clear();
        self.lines.clear();
    }

    /// Adds the data of one line, padded with blanks to `width`. A line may have lost its trailing
    /// blanks, and those count if a string runs on to the next line.
    pub fn push_line(&mut self, data: &[u8], width: usize, line_number: usize) {
        let end = self.bytes.len() + data.len().max(width);
        self.bytes.extend_from_slice(data);
        self.bytes.resize(end, b' ');
        self.lines.push(JoinedLine { end, number: line_number });
    }

    pub fn line_count(&self) -> usize {
        self.lines.len()
    }

    /// The number of the input line that holds `offset`. Beyond the text it is that of the last
    /// line, and it is 0 if there is no line.
    pub fn line_at(&self, offset: usize) -> usize {
        let index = self.lines.partition_point(|line| line.end <= offset);
        self.lines.get(index).or(self.lines.last()).map_or(0, |line| line.number)
    }

    pub fn first_line(&self) -> usize {
        self.line_at(0)
    }

    pub fn last_line(&self) -> usize {
        self.line_at(usize::MAX)
    }
}

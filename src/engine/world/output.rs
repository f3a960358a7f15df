//! The text that goals have written, until the caller or a `with_output_to/2` takes it.

use super::Part;
use crate::term::AtomMarks;

/// The column at which `text` ends, if it starts at `column`.
pub fn column_after(column: usize, text: &str) -> usize {
    let (start, last_line) =
        text.rsplit_once('\n').map_or((column, text), |(_, last_line)| (0, last_line));
    last_line.chars().fold(start, |column, c| if c == '\t' { (column | 7) + 1 } else { column + 1 })
}

/// The output that was pending when a goal began to write into text instead.
struct Capture {
    text: String,
    column: usize,
    /// The bytes of this text and of that of all captures around it.
    outer_bytes: usize,
}

#[derive(Default)]
pub struct Output {
    text: String,
    /// The characters written since the last line break.
    column: usize,
    /// One for each `with_output_to/2` under way.
    captures: Vec<Capture>,
}

impl Output {
    pub fn column(&self) -> usize {
        self.column
    }

    /// Tells that the caller has ended the line.
    pub fn start_line(&mut self) {
        self.column = 0;
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub fn is_captured(&self) -> bool {
        !self.captures.is_empty()
    }

    pub fn write(&mut self, text: &str) {
        self.text.push_str(text);
        self.column = column_after(self.column, text);
    }

    /// Lends the text, so that a term can be appended to it without a copy.
    pub fn lend(&mut self) -> String {
        std::mem::take(&mut self.text)
    }

    /// Takes back what [`Self::lend`] gave, which is new from the byte `start` on.
    pub fn take_back(&mut self, text: String, start: usize) {
        self.column = column_after(self.column, &text[start..]);
        self.text = text;
    }

    /// Hands the caller what goals have written, if anything.
    pub fn drain(&mut self, take: impl FnOnce(&str)) {
        const KEPT_CAPACITY: usize = 1 << 16;
        if !self.is_empty() && !self.is_captured() {
            take(&self.text);
            self.text.clear();
            self.text.shrink_to(KEPT_CAPACITY);
        }
    }

    pub fn begin_capture(&mut self) {
        let outer_bytes = self.bytes() + size_of::<Capture>();
        let text = std::mem::take(&mut self.text);
        let column = std::mem::take(&mut self.column);
        self.captures.push(Capture { text, column, outer_bytes });
    }

    /// Gives what was written since the newest capture began, if there is one.
    pub fn end_capture(&mut self) -> Option<String> {
        let outer = self.captures.pop()?;
        self.column = outer.column;
        Some(std::mem::replace(&mut self.text, outer.text))
    }
}

impl Part for Output {
    #[inline]
    fn bytes(&self) -> usize {
        self.text.len() + self.captures.last().map_or(0, |capture| capture.outer_bytes)
    }

    fn mark_atoms(&self, _: &mut AtomMarks) {}
}

//! Where the labels of a block stand while it is being put together.

use crate::engine::code::{FIXED_LABELS, Instruction, Label, Site};

/// Code that rarely runs goes after the rest, so that the common path needs no jumps around it.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Section {
    #[default]
    Usual,
    Rare,
}

pub type Emitted = (Instruction, Site);

/// Where each label that is not one of the fixed ones stands.
#[derive(Default)]
pub struct Labels(pub Vec<(Section, usize)>);

impl Labels {
    pub fn add(&mut self, offset: usize) -> Label {
        self.0.push((Section::Usual, offset));
        (FIXED_LABELS + self.0.len() - 1) as Label
    }

    /// The position of a label once the hot and cold sections are joined.
    pub fn offset(&self, label: Label) -> Option<usize> {
        Some(self.0[(label as usize).checked_sub(FIXED_LABELS)?].1)
    }

    pub fn move_all(&mut self, moved: impl Fn(usize) -> usize) {
        for (_, offset) in &mut self.0 {
            *offset = moved(*offset);
        }
    }
}

//! Instructions on their way into the code, with labels that are placed later.

use std::sync::Arc;

use crate::engine::code::{Code, Escape, FIXED_LABELS, Instruction, Label, Site, Slot};
use crate::syntax::ReadTerm;

/// What rarely runs goes after the rest, so that the usual way needs no jumps around it.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Section {
    #[default]
    Usual,
    Rare,
}

#[derive(Default)]
pub struct Assembler {
    sections: [Vec<(Instruction, Site)>; 2],
    pub section: Section,
    /// Where each label that is not one of the fixed ones stands.
    labels: Vec<(Section, usize)>,
    /// What the next instruction gets, but for its address.
    pub site: Site,
    frame_size: usize,
}

impl Assembler {
    pub fn clear(&mut self) {
        self.sections.iter_mut().for_each(Vec::clear);
        self.labels.clear();
        (self.section, self.site, self.frame_size) = (Section::Usual, Site::default(), 0);
    }

    pub fn emit(&mut self, instruction: Instruction, address: usize) {
        let site = Site { address: address as u32, ..self.site };
        self.sections[self.section as usize].push((instruction, site));
    }

    pub fn new_label(&mut self) -> Label {
        self.labels.push((Section::Usual, 0));
        (FIXED_LABELS + self.labels.len() - 1) as Label
    }

    /// Makes a label lead to the next instruction.
    pub fn place(&mut self, label: Label) {
        self.labels[label as usize - FIXED_LABELS] =
            (self.section, self.sections[self.section as usize].len());
    }

    pub fn here(&mut self) -> Label {
        let label = self.new_label();
        self.place(label);
        label
    }

    pub fn lengths(&self) -> [usize; 2] {
        self.sections.each_ref().map(Vec::len)
    }

    pub fn truncate(&mut self, lengths: [usize; 2]) {
        self.sections
            .iter_mut()
            .zip(lengths)
            .for_each(|(section, length)| section.truncate(length));
    }

    /// Tells the instructions since `lengths` the size of their frame.
    pub fn close_frame(&mut self, lengths: [usize; 2], size: usize) {
        self.frame_size = self.frame_size.max(size);
        let emitted =
            self.sections.iter_mut().zip(lengths).flat_map(|(section, from)| &mut section[from..]);
        emitted
            .filter_map(|(instruction, _)| instruction.frame_size_mut())
            .for_each(|own| *own = size as Slot);
    }

    /// Makes one block of it all, and returns what has become of `entry`.
    pub fn finish(&mut self, code: &mut Code, terms: Vec<Arc<ReadTerm>>, entry: Label) -> Label {
        let ([usual, rare], labels) = (self.lengths(), &self.labels);
        let located =
            move |start: Label, label: Label| match (label as usize).checked_sub(FIXED_LABELS) {
                Some(index) => {
                    let (section, offset) = labels[index];
                    start + (offset + if section == Section::Rare { usual } else { 0 }) as Label
                }
                None => label,
            };
        let start = code.add(usual + rare, terms, self.frame_size, |start| {
            self.sections.iter_mut().flat_map(|section| section.drain(..)).map(
                move |(mut instruction, mut site)| {
                    instruction.for_each_label(|label| *label = located(start, *label));
                    if let Escape::ToEvaluator(label) | Escape::Undecided(label) = &mut site.escape
                    {
                        *label = located(start, *label);
                    }
                    (instruction, site)
                },
            )
        });
        located(start, entry)
    }
}

//! Instructions on their way into the code, with labels that are placed later.

use std::sync::Arc;

use super::labels::{Emitted, Labels, Section};
use super::layout;
use crate::engine::code::{Code, FIXED_LABELS, Instruction, Label, Site, Waking};
use crate::syntax::ReadTerm;

#[derive(Default)]
pub struct Assembler {
    sections: [Vec<Emitted>; 2],
    pub section: Section,
    labels: Labels,
    /// The site that the next instruction gets, apart from its address.
    pub site: Site,
    frame_size: usize,
}

impl Assembler {
    pub fn clear(&mut self) {
        self.sections.iter_mut().for_each(Vec::clear);
        self.labels.0.clear();
        self.section = Section::Usual;
        self.site = Site::default();
        self.frame_size = 0;
    }

    pub fn emit(&mut self, instruction: Instruction, address: usize) {
        let site = Site { address: address as u32, ..self.site };
        self.sections[self.section as usize].push((instruction, site));
    }

    /// Notes that the latest instructions give the result of `is/2`.
    pub fn mark_as_result(&mut self, count: usize) {
        let latest = self.sections[self.section as usize].iter_mut().rev().take(count);
        for (_, site) in latest {
            site.is_result = true;
        }
    }

    /// Treats the instructions since `lengths` as one unification, which wakes goals only at its end.
    pub fn wake_at_end(&mut self, lengths: [usize; 2], waking: Waking) {
        let section = self.section as usize;
        let steps = self.sections[section][lengths[section]..].iter_mut();
        let from_last = steps.filter(|(instruction, _)| instruction.unifies()).rev();
        for (index, (_, site)) in from_last.enumerate() {
            site.waking = if index == 0 { waking } else { Waking::Later };
        }
    }

    pub fn new_label(&mut self) -> Label {
        self.labels.add(0)
    }

    /// Makes a label lead to the next instruction.
    pub fn place(&mut self, label: Label) {
        self.labels.0[label as usize - FIXED_LABELS] =
            (self.section, self.sections[self.section as usize].len());
    }

    pub fn here(&mut self) -> Label {
        let label = self.new_label();
        self.place(label);
        label
    }

    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.sections.iter().flatten().map(|(instruction, _)| instruction)
    }

    pub fn lengths(&self) -> [usize; 2] {
        self.sections.each_ref().map(Vec::len)
    }

    pub fn truncate(&mut self, lengths: [usize; 2]) {
        for (section, length) in self.sections.iter_mut().zip(lengths) {
            section.truncate(length);
        }
    }

    /// Tells the instructions since `lengths` the size of their frame.
    pub fn close_frame(&mut self, lengths: [usize; 2], size: usize) {
        self.frame_size = self.frame_size.max(size);
        let emitted =
            self.sections.iter_mut().zip(lengths).flat_map(|(section, from)| &mut section[from..]);
        for own in emitted.filter_map(|(instruction, _)| instruction.frame_size_mut()) {
            *own = size as u16;
        }
    }

    fn join_sections(&mut self) {
        let [usual, rare] = &mut self.sections;
        for (section, offset) in &mut self.labels.0 {
            if std::mem::take(section) == Section::Rare {
                *offset += usual.len();
            }
        }
        usual.append(rare);
    }

    /// For code that was not emitted in the order in which it runs.
    pub fn put_in_order(&mut self, entry: Label) {
        self.join_sections();
        let emitted = std::mem::take(&mut self.sections[0]);
        self.sections[0] = layout::follow_jumps(emitted, &mut self.labels, entry);
    }

    /// Adds all emitted instructions to the code as one block, and returns the final label of
    /// `entry`.
    pub fn finish(&mut self, code: &mut Code, terms: Vec<Arc<ReadTerm>>, entry: Label) -> Label {
        self.join_sections();
        let emitted = &mut self.sections[0];
        let labels = &self.labels;
        layout::fuse(emitted, labels);
        let located = |start: Label, label: Label| {
            labels.offset(label).map_or(label, |offset| start + offset as Label)
        };
        let start = code.add(emitted.len(), terms, self.frame_size, |start| {
            emitted.drain(..).map(move |(mut instruction, mut site)| {
                let locate = |label: &mut Label| *label = located(start, *label);
                instruction.for_each_label(locate);
                if let Some(label) = site.fallback.label_mut() {
                    locate(label);
                }
                (instruction, site)
            })
        });
        located(start, entry)
    }
}

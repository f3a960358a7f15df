//! Instructions on their way into the code, with labels that are placed later.

use std::sync::Arc;

use crate::engine::code::{Code, Escape, FAIL, FIXED_LABELS, Instruction, Label, Site, Slot, Ways};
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

    /// Notes that the latest instructions give the result of `is/2`.
    pub fn mark_as_result(&mut self, count: usize) {
        let latest = self.sections[self.section as usize].iter_mut().rev().take(count);
        latest.for_each(|(_, site)| site.is_result = true);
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

    /// The instruction that a label of the usual section leads to, and its offset.
    fn usual_at(&self, label: Label) -> Option<(usize, &(Instruction, Site))> {
        let &(section, offset) = self.labels.get((label as usize).checked_sub(FIXED_LABELS)?)?;
        (section == Section::Usual).then_some((offset, self.sections[0].get(offset)?))
    }

    /// Lets an instruction do the work of the one that follows it, where that is common. The other
    /// stays in its place for whatever else leads there.
    fn fuse(&mut self) {
        use Instruction::*;
        for index in (0..self.sections[0].len()).rev() {
            let (ref instruction, site) = self.sections[0][index];
            self.sections[0][index] = match *instruction {
                Jump(label) => match self.usual_at(label) {
                    Some((_, &(Return, site))) => (Return, site),
                    Some((_, &(UnifyAndReturn { left, right }, site))) => {
                        (UnifyAndReturn { left, right }, site)
                    }
                    Some((_, &(LastCall(call), site))) => (LastCall(call), site),
                    _ => continue,
                },
                Unify { left, right } | UnifyOr { left, right, otherwise: FAIL }
                    if matches!(self.sections[0].get(index + 1), Some((Return, _))) =>
                {
                    (UnifyAndReturn { left, right }, site)
                }
                IfShape { slot, ways, shape } => match self.usual_at(ways.equal) {
                    Some((offset, &(MatchNewNew { slot: matched, parts, shape: same }, _)))
                        if (matched, same) == (slot, shape) =>
                    {
                        let equal = self.new_label();
                        self.labels[equal as usize - FIXED_LABELS].1 = offset + 1;
                        (IfPair { slot, parts, ways: Ways { equal, ..ways }, shape }, site)
                    }
                    _ => continue,
                },
                _ => continue,
            };
        }
    }

    /// Makes one block of it all, and returns what has become of `entry`.
    pub fn finish(&mut self, code: &mut Code, terms: Vec<Arc<ReadTerm>>, entry: Label) -> Label {
        self.fuse();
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

//! The order of a predicate's instructions, and the pairs among them that become one.

use super::labels::{Emitted, Labels};
use crate::engine::code::{FAIL, Instruction, Label, Slot};

/// Puts the instructions that `entry` leads to in the order in which they usually run: a jump
/// gives way to its target, unless that has a place already.
pub fn follow_jumps(emitted: Vec<Emitted>, labels: &mut Labels, entry: Label) -> Vec<Emitted> {
    let mut unplaced: Vec<Option<Emitted>> = emitted.into_iter().map(Some).collect();
    let mut places = vec![0; unplaced.len()];
    let mut ordered = Vec::with_capacity(unplaced.len());
    let mut starts: Vec<usize> = labels.offset(entry).into_iter().collect();
    while let Some(mut offset) = starts.pop() {
        while let Some((mut instruction, mut site)) = unplaced[offset].take() {
            places[offset] = ordered.len();
            if let Instruction::Jump(label) = instruction
                && let Some(target) = labels.offset(label).filter(|&at| unplaced[at].is_some())
            {
                offset = target;
                continue;
            }
            instruction.for_each_label(|label| starts.extend(labels.offset(*label)));
            starts.extend(site.fallback.label_mut().and_then(|label| labels.offset(*label)));
            let goes_on = instruction.falls_through();
            ordered.push((instruction, site));
            if !goes_on {
                break;
            }
            offset += 1;
            if unplaced[offset].is_none() {
                ordered.push((Instruction::Jump(labels.add(offset)), site));
            }
        }
    }
    labels.move_all(|offset| places.get(offset).copied().unwrap_or(0));
    ordered
}

/// Lets an instruction do the work of the one that follows it, where that is common. The other
/// stays in its place for whatever else leads there.
pub fn fuse(emitted: &mut [Emitted], labels: &Labels) {
    use Instruction::*;
    for offset in (0..emitted.len()).rev() {
        let (ref instruction, site) = emitted[offset];
        emitted[offset] = match (instruction, emitted.get(offset + 1)) {
            (&Jump(label), _) => match labels.offset(label).and_then(|at| emitted.get(at)) {
                Some(&(Return, site)) => (Return, site),
                Some(&(UnifyAndReturn { left, right, otherwise }, site)) => {
                    (UnifyAndReturn { left, right, otherwise }, site)
                }
                Some(&(LastCall(call), site)) => (LastCall(call), site),
                _ => continue,
            },
            (&Unify { left, right }, Some((Return, _))) => {
                (UnifyAndReturn { left, right, otherwise: FAIL }, site)
            }
            (&UnifyOr { left, right, otherwise }, Some((Return, _))) => {
                (UnifyAndReturn { left, right, otherwise }, site)
            }
            (
                &IfShape { slot, targets, shape },
                Some(&(MatchNewNew { slot: matched, parts, shape: same }, _)),
            ) if (matched, same) == (slot, shape) => (IfPair { slot, parts, targets, shape }, site),
            _ => continue,
        };
    }
    if let Some(first) = emitted.first_chunk_mut() {
        fuse_copying_loop(first);
    }
}

/// Recognizes a predicate that starts as `append/3` does.
fn fuse_copying_loop(first: &mut [Emitted; Instruction::COPYING_LOOP_LENGTH + 1]) {
    use Instruction::*;
    let [(taking, _), _, (putting, _), (call, _), (LastCall(general), _)] = first else { return };
    if let IfPair { slot: from, parts: [item, rest], shape, .. } = *taking
        && let MatchKnownNew { slot: to, parts, shape: built } = *putting
        && let CallInPlace { procedure, moves: [(Slot::NONE, _), ..] } = *call
        && (rest, parts, built) == (from, [item, to], shape)
        && from != to
        && general.arguments.iter().all(|argument| argument != item)
    {
        *call = CopyItems { procedure, from, to, shape };
    }
}

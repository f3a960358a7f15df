//! The last step of clause selection: running the first clause that is left, with a choice point
//! for the others only where it cannot be avoided.

use super::guard::Path;
use super::outline::Demand;
use super::selection::{GuardVerdict, KnownFacts, Selection};
use super::{UnitKind, outline};
use crate::engine::code::{FAIL, Instruction, Label, Slot, TypeTest, Waking};
use crate::term::{Cell, Heap};

/// What is left to do of a head's unification, as far as the branches so far can tell.
#[derive(Default)]
struct Unmatched {
    /// The variables of the parts that are known to match.
    variables: Vec<Cell>,
    /// The places at which the call has an unbound variable, and the head something to bind it to.
    outputs: Vec<Path>,
    may_fail: bool,
}

impl Unmatched {
    fn add_arguments(&mut self, heap: &Heap, known: &KnownFacts, term: Cell, path: &[u32]) {
        for (index, argument) in (0..).zip(heap.args(term)) {
            let path = [path, &[index]].concat();
            if argument.is_var() {
                self.may_fail |= self.variables.contains(&argument);
                self.variables.push(argument);
            } else {
                match known.has_seen(&path) {
                    Some(true) => self.add_arguments(heap, known, argument, &path),
                    Some(false) => self.outputs.push(path),
                    None => self.may_fail = true,
                }
            }
            if self.may_fail {
                return;
            }
        }
    }
}

impl Selection<'_, '_> {
    /// Runs the first clause, with the others as its alternative.
    pub(super) fn enter(&mut self, known: &KnownFacts) -> Option<Label> {
        let (clause, verdict) = known.clauses[0];
        let outline = &self.outlines[clause];
        let is_alone = known.clauses.len() == 1;
        let is_last_resort = verdict == GuardVerdict::Holds && (is_alone || outline.cuts);
        let rest = match outline.rest {
            Some(rest) if is_last_resort => rest,
            _ => return self.enter_with_choice(known),
        };
        if outline.is_flat() {
            let is_open = |&(slot, demand): &(Slot, Demand)| {
                matches!(demand, Demand::SameAs(_))
                    || known.has_seen(&[slot.index() as u32 - 1]) != Some(true)
            };
            let demands: Vec<_> = outline.demands().filter(is_open).collect();
            // One unification can fail without a choice point to undo it.
            if is_alone || demands.len() <= 1 {
                return self.meet_demands(known, demands, rest);
            }
        }
        if is_alone {
            return Some(self.without_opening(clause));
        }
        let term = &outline.read.term;
        let mut unmatched = Unmatched::default();
        unmatched.add_arguments(&term.heap, known, term.heap.head_and_body(term.term())[0], &[]);
        match &unmatched.outputs[..] {
            _ if unmatched.may_fail => self.enter_with_choice(known),
            [] => Some(self.without_opening(clause)),
            // Binding one variable cannot fail, unless it has constraints. Two may be the same one.
            [output] => {
                let otherwise = self.enter_with_choice(known)?;
                let committed = self.without_opening(clause);
                let (slot, mut code) = Self::reach(output, self.scratch(0));
                code.push(Instruction::HasType { test: TypeTest::PlainVar, slot, otherwise });
                code.push(Instruction::Jump(committed));
                Some(self.run_of(code, clause))
            }
            _ => self.enter_with_choice(known),
        }
    }

    /// Unifies a flat head, and goes on at `rest`.
    fn meet_demands(
        &mut self,
        known: &KnownFacts,
        demands: Vec<(Slot, Demand)>,
        rest: Label,
    ) -> Option<Label> {
        if demands.is_empty() {
            return Some(rest);
        }
        let clause = known.clauses[0].0;
        let otherwise = self.branch(known.without_first())?;
        let meet = |(slot, demand)| match demand {
            Demand::Constant(constant) => Instruction::MatchConstant { slot, constant, otherwise },
            Demand::SameAs(left) if otherwise == FAIL => Instruction::Unify { left, right: slot },
            Demand::SameAs(left) => Instruction::UnifyOr { left, right: slot, otherwise },
        };
        let start = self.compiler.out.lengths();
        let code = demands.into_iter().map(meet).chain([Instruction::Jump(rest)]);
        let label = self.run_of(code, clause);
        self.compiler.out.wake_at_end(start, self.waking_without_opening(clause));
        Some(label)
    }

    fn waking_without_opening(&self, clause: usize) -> Waking {
        if self.outlines[clause].cuts { Waking::Once } else { Waking::Now }
    }

    /// The clause without its guard and its cut, for when the first has held and the second has
    /// nothing to remove.
    fn without_opening(&mut self, clause: usize) -> Label {
        let outline = &self.outlines[clause];
        if !outline.can_be_shortened() {
            return outline.entry;
        }
        if let Some(label) = self.shortened[clause] {
            return label;
        }
        self.compiler.out.site.term = clause as u32;
        let label = self.compiler.out.here();
        let waking = self.waking_without_opening(clause);
        let mut code = self.compiler.clause_of(self.target, outline.read, UnitKind::Clause);
        code.head_waking = waking;
        let (parameters, _) = outline::parts(&outline.read.term);
        let body = outline.body_tails().nth(outline.opening_goals());
        let fits = code.compile(&parameters, body, 0).is_some();
        *self.shortened[clause].insert(if fits { label } else { outline.entry })
    }

    fn enter_with_choice(&mut self, known: &KnownFacts) -> Option<Label> {
        let clause = known.clauses[0].0;
        let outline = &self.outlines[clause];
        if known.clauses.len() == 1 {
            return Some(outline.entry);
        }
        let mut code = Vec::new();
        if let Some([left, right]) = outline.repeated_variable(|path| known.can_reach(path)) {
            let otherwise = self.branch(known.without_first())?;
            let (left, left_peeks) = Self::reach(left, self.scratch(0));
            let (right, right_peeks) = Self::reach(right, self.scratch(1));
            code.extend(left_peeks.into_iter().chain(right_peeks));
            code.push(Instruction::MayUnify { left, right, otherwise });
        }
        let arity = self.arity as u16;
        code.push(if outline.overwrites_arguments {
            let others = self.branch(known.without_first())?;
            let alternative =
                self.run_of([Instruction::Trust { arity }, Instruction::Jump(others)], clause);
            Instruction::Try { arity, alternative }
        } else {
            let alternative = self.alternative(known.without_first())?;
            Instruction::Either { mark: self.scratch(0), frame_size: 1 + arity, alternative }
        });
        code.push(Instruction::Jump(outline.entry));
        Some(self.run_of(code, clause))
    }

    /// What backtracking runs, for a choice point that keeps the arguments where they are.
    fn alternative(&mut self, known: KnownFacts) -> Option<Label> {
        let first = known.clauses[0].0;
        let outline = &self.outlines[first];
        let keeps_choice = known.clauses.len() > 1
            && !outline.overwrites_arguments
            && self.has_nothing_to_test(&known);
        let code = if keeps_choice {
            let alternative = self.alternative(known.without_first())?;
            [Instruction::Retry { alternative }, Instruction::Jump(outline.entry)]
        } else {
            [Instruction::Or, Instruction::Jump(self.branch(known)?)]
        };
        Some(self.run_of(code, first))
    }
}

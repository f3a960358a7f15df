//! The branches that choose among a predicate's clauses. They look at the arguments and try the
//! guards, binding nothing, and leave a choice point only if two clauses remain.

use rustc_hash::FxHashMap;

use super::outline::{Demand, Guard, Outline, Path};
use super::{CompileTarget, Compiler, UnitKind};
use crate::engine::code::{BranchTargets, FAIL, Instruction, Label, Outcomes, Slot};
use crate::engine::code::{Fallback, Waking};
use crate::term::Cell;

/// With more branches than this, a search of the database is used instead.
const MAX_BRANCHES: usize = 1500;
const MAX_BRANCH_DEPTH: usize = 150;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum GuardVerdict {
    Untried,
    /// The guard holds, or there is none.
    Holds,
    /// The guard cannot be decided ahead, so the clause itself must run it.
    Open,
}

/// What is known on the way to a branch.
#[derive(Clone, PartialEq, Eq, Hash)]
struct KnownFacts {
    /// The clauses that may still match, each with the verdict on its guard.
    clauses: Vec<(usize, GuardVerdict)>,
    /// The paths looked at, and whether they hold the symbol that those clauses have there.
    seen: Vec<(Path, bool)>,
}

impl KnownFacts {
    fn has_seen(&self, wanted: &[u32]) -> Option<bool> {
        self.seen.iter().find(|(path, _)| path == wanted).map(|&(_, is_bound)| is_bound)
    }

    fn without_first(&self) -> KnownFacts {
        KnownFacts { clauses: self.clauses[1..].to_vec(), seen: self.seen.clone() }
    }

    /// The outermost path on the way to this one that has yet to be looked at, if the way is open.
    fn next_toward<'p>(&self, path: &'p [u32]) -> Option<&'p [u32]> {
        let outer = (1..=path.len())
            .map(|length| &path[..length])
            .find(|outer| self.has_seen(outer) != Some(true))?;
        self.has_seen(outer).is_none().then_some(outer)
    }
}

/// What a branch does.
enum Decision<'a> {
    Look(&'a [u32]),
    TryGuard(usize, &'a Guard),
    Enter,
}

struct Selection<'a, 's> {
    compiler: &'a mut Compiler,
    setting: &'a mut CompileTarget<'s>,
    outlines: &'a [Outline<'a>],
    arity: usize,
    cached: FxHashMap<KnownFacts, Label>,
    depth: usize,
}

/// Emits the branches, and returns where a call starts.
pub fn select(
    compiler: &mut Compiler,
    setting: &mut CompileTarget,
    outlines: &[Outline],
    arity: usize,
) -> Option<Label> {
    let verdict = |outline: &Outline| {
        if outline.guard.is_some() { GuardVerdict::Untried } else { GuardVerdict::Holds }
    };
    let all = KnownFacts {
        clauses: outlines.iter().map(verdict).enumerate().collect(),
        seen: Vec::new(),
    };
    let start = compiler.out.lengths();
    compiler.out.close_frame(start, arity + 2);
    Selection { compiler, setting, outlines, arity, cached: FxHashMap::default(), depth: 0 }
        .branch(all)
        .filter(|&entry| entry != FAIL)
}

impl<'a> Selection<'a, '_> {
    fn emit(&mut self, instruction: Instruction, clause: usize) {
        self.compiler.out.site.term = clause as u32;
        self.compiler.out.emit(instruction, self.outlines[clause].read.term.root);
    }

    fn scratch(&self) -> Slot {
        Slot::argument(self.arity)
    }

    /// Emits a run of consecutive instructions, and returns its label.
    fn run_of(
        &mut self,
        instructions: impl IntoIterator<Item = Instruction>,
        clause: usize,
    ) -> Label {
        let label = self.compiler.out.here();
        for instruction in instructions {
            self.emit(instruction, clause);
        }
        label
    }

    fn branch(&mut self, mut known: KnownFacts) -> Option<Label> {
        let outlines = self.outlines;
        if known.clauses.is_empty() {
            return Some(FAIL);
        }
        // Dropping the facts that no remaining clause needs lets more branches share their code.
        known.seen.retain(|(path, _)| {
            known.clauses.iter().any(|&(clause, _)| outlines[clause].symbol_at(path).is_some())
        });
        if let Some(&label) = self.cached.get(&known) {
            return Some(label);
        }
        if self.cached.len() > MAX_BRANCHES || self.depth > MAX_BRANCH_DEPTH {
            return None;
        }
        self.depth += 1;
        let label = match self.decision(&known) {
            Decision::Look(path) => self.look(&known, path),
            Decision::TryGuard(index, guard) => self.try_guard(&known, index, guard),
            Decision::Enter => self.enter(&known),
        }?;
        self.depth -= 1;
        self.cached.insert(known, label);
        Some(label)
    }

    fn decision(&self, known: &KnownFacts) -> Decision<'a> {
        let outlines = self.outlines;
        let [(first, verdict), _, ..] = known.clauses[..] else { return Decision::Enter };
        // A clause that cuts at once leaves no choice point, so only that clause needs to be
        // examined.
        let deciding = if outlines[first].cuts && verdict != GuardVerdict::Open {
            1
        } else {
            known.clauses.len()
        };
        let tells_apart = |(path, symbol): &&(Path, Cell)| {
            !symbol.is_var()
                && known
                    .clauses
                    .iter()
                    .any(|&(clause, _)| outlines[clause].symbol_at(path) != Some(*symbol))
        };
        let subterms =
            known.clauses[..deciding].iter().flat_map(|&(clause, _)| &outlines[clause].subterms);
        let paths = subterms.filter(tells_apart).filter_map(|(path, _)| known.next_toward(path));
        if let Some(path) = paths.min_by_key(|path| (path[0], path.len())) {
            return Decision::Look(path);
        }
        for (index, &(clause, verdict)) in known.clauses[..deciding.min(2)].iter().enumerate() {
            let Some(guard) =
                outlines[clause].guard.as_ref().filter(|_| verdict == GuardVerdict::Untried)
            else {
                continue;
            };
            let mut around = guard.variables.iter().map(|(_, path)| &path[..path.len() - 1]);
            if let Some(path) = around.clone().find_map(|outer| known.next_toward(outer)) {
                return Decision::Look(path);
            }
            if around.all(|outer| outer.is_empty() || known.has_seen(outer) == Some(true)) {
                return Decision::TryGuard(index, guard);
            }
        }
        Decision::Enter
    }

    /// The slot of what stands at a path, after the instructions that put it into `target`.
    fn reach(path: &[u32], target: Slot) -> (Slot, Vec<Instruction>) {
        let mut slot = Slot::argument(path[0] as usize);
        let peek = |&index: &u32| Instruction::Peek {
            target,
            source: std::mem::replace(&mut slot, target),
            index,
        };
        let peeks = path[1..].iter().map(peek).collect();
        (slot, peeks)
    }

    fn look(&mut self, known: &KnownFacts, path: &[u32]) -> Option<Label> {
        let outlines = self.outlines;
        let first = known.clauses[0].0;
        let after = |keeps: &dyn Fn(Cell) -> bool, is_bound| {
            let mut known = known.clone();
            known.clauses.retain(|&(clause, _)| outlines[clause].symbol_at(path).is_none_or(keeps));
            known.seen.push((path.to_vec(), is_bound));
            known
        };
        let mut cases: Vec<(Cell, Label)> = Vec::new();
        for symbol in
            known.clauses.iter().filter_map(|&(clause, _)| outlines[clause].symbol_at(path))
        {
            if cases.iter().all(|&(other, _)| other != symbol) {
                cases.push((symbol, self.branch(after(&|own| own == symbol, true))?));
            }
        }
        let mut otherwise = self.branch(after(&|_| false, false))?;
        let unbound = self.branch(after(&|_| true, false))?;
        let (slot, mut code) = Self::reach(path, self.scratch());
        // A list is more often a pair than empty, so the pair is tested first.
        cases.sort_by_key(|(symbol, _)| !symbol.is_compound());
        let test = |(symbol, equal): (Cell, Label), otherwise| {
            let targets = |unusual| BranchTargets { unbound, unusual };
            match symbol.is_number() {
                true => [
                    Instruction::IfNumber { slot, targets: targets(equal), number: symbol },
                    Instruction::Jump(otherwise),
                ],
                false => [
                    Instruction::IfShape {
                        slot,
                        targets: targets(otherwise),
                        shape: symbol.shape(),
                    },
                    Instruction::Jump(equal),
                ],
            }
        };
        if let [_, second] = cases[..] {
            otherwise = self.run_of(test(second, otherwise), first);
        }
        match cases[..] {
            [only] | [only, _] => code.extend(test(only, otherwise)),
            _ => code.push(Instruction::Switch { slot, unbound, otherwise, cases: cases.into() }),
        }
        Some(self.run_of(code, first))
    }

    fn try_guard(&mut self, known: &KnownFacts, index: usize, guard: &Guard) -> Option<Label> {
        let outlines = self.outlines;
        let clause = known.clauses[index].0;
        let after = |outcomes: Option<Outcomes>| {
            let mut known = known.clone();
            known.clauses.retain_mut(|(clause, verdict)| {
                let Some(other) =
                    outlines[*clause].guard.as_ref().filter(|_| *verdict == GuardVerdict::Untried)
                else {
                    return true;
                };
                let holds = outcomes.map(|outcomes| other.follows_from(guard, outcomes));
                *verdict = match holds {
                    None => GuardVerdict::Open,
                    Some(None) => GuardVerdict::Untried,
                    Some(Some(_)) => GuardVerdict::Holds,
                };
                holds != Some(Some(false))
            });
            known
        };
        let fails = self.branch(after(Some(guard.holds_for.negated())))?;
        let holds = self.branch(after(Some(guard.holds_for)))?;
        let undecided = self.branch(after(None))?;
        self.compiler.out.site.term = clause as u32;
        let label = self.compiler.out.here();
        let mut code =
            self.compiler.clause_of(self.setting, outlines[clause].read, UnitKind::Clause);
        for _ in 0..self.arity {
            code.new_slot();
        }
        for (address, path) in &guard.variables {
            if !code.variables.all[*address].known {
                let (slot, peeks) = Self::reach(path, code.new_slot());
                for peek in peeks {
                    code.emit(peek, guard.address);
                }
                code.assign(*address, slot);
            }
        }
        let fallback = match guard.takes_only_integers {
            true => Fallback::ToSolver(undecided),
            false => Fallback::Undecided(undecided),
        };
        code.compare_as_numbers(guard.holds_for, guard.address, fails, fallback);
        code.emit(Instruction::Jump(holds), guard.address);
        code.close();
        Some(label)
    }

    /// Runs the first clause, with the others as its alternative.
    fn enter(&mut self, known: &KnownFacts) -> Option<Label> {
        let (clause, verdict) = known.clauses[0];
        let is_alone = known.clauses.len() == 1;
        let outline = &self.outlines[clause];
        if let Some(rest) =
            outline.rest.filter(|_| verdict == GuardVerdict::Holds && (is_alone || outline.cuts))
        {
            let is_open = |&(slot, demand): &(Slot, Demand)| {
                matches!(demand, Demand::SameAs(_))
                    || known.has_seen(&[slot.index() as u32 - 1]) != Some(true)
            };
            let demands: Vec<_> = outline.demands().filter(is_open).collect();
            // One unification can fail without a choice point to undo it.
            if is_alone || demands.len() <= 1 {
                if demands.is_empty() {
                    return Some(rest);
                }
                let otherwise = self.branch(known.without_first())?;
                let meet = |(slot, demand)| match demand {
                    Demand::Constant(constant) => {
                        Instruction::MatchConstant { slot, constant, otherwise }
                    }
                    Demand::SameAs(left) if otherwise == FAIL => {
                        Instruction::Unify { left, right: slot }
                    }
                    Demand::SameAs(left) => Instruction::UnifyOr { left, right: slot, otherwise },
                };
                let start = self.compiler.out.lengths();
                let code = demands.into_iter().map(meet).chain([Instruction::Jump(rest)]);
                let label = self.run_of(code, clause);
                let waking = if outline.cuts { Waking::Once } else { Waking::Now };
                self.compiler.out.wake_at_end(start, waking);
                return Some(label);
            }
        }
        if is_alone {
            return Some(outline.entry);
        }
        let rest = known.without_first();
        let arity = self.arity as u16;
        let choice = if outline.overwrites_arguments {
            let others = self.branch(rest)?;
            let alternative =
                self.run_of([Instruction::Trust { arity }, Instruction::Jump(others)], clause);
            Instruction::Try { arity, alternative }
        } else {
            let alternative = self.alternative(rest)?;
            Instruction::Either { mark: self.scratch(), frame_size: 1 + arity, alternative }
        };
        Some(self.run_of([choice, Instruction::Jump(outline.entry)], clause))
    }

    /// What backtracking runs, for a choice point that keeps the arguments where they are.
    fn alternative(&mut self, known: KnownFacts) -> Option<Label> {
        let first = known.clauses[0].0;
        let outline = &self.outlines[first];
        let code = match self.decision(&known) {
            Decision::Enter if known.clauses.len() > 1 && !outline.overwrites_arguments => {
                let alternative = self.alternative(known.without_first())?;
                [Instruction::Retry { alternative }, Instruction::Jump(outline.entry)]
            }
            _ => [Instruction::Or, Instruction::Jump(self.branch(known)?)],
        };
        Some(self.run_of(code, first))
    }
}

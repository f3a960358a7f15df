//! The branches that choose among a predicate's clauses. They look at the arguments and try the
//! guards, binding nothing, and leave a choice point only if two clauses remain.

use rustc_hash::FxHashMap;

use super::guard::{Guard, GuardTest, Path};
use super::outline::Outline;
use super::{CompileTarget, Compiler, UnitKind};
use crate::engine::code::{
    BranchTargets, FAIL, Fallback, Instruction, Label, Orderings, Slot, TypeTest,
};
use crate::sort::CompactSort;
use crate::term::Cell;

/// With more branches than this, a search of the database is used instead.
const MAX_BRANCHES: usize = 1500;
const MAX_BRANCH_DEPTH: usize = 150;
/// The slots after the arguments, which hold the parts that a branch looks at.
const SCRATCH_SLOTS: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum GuardVerdict {
    Untried,
    /// The guard holds, or there is none.
    Holds,
    /// The guard cannot be decided ahead, so the clause itself must run it.
    Open,
}

/// What is known on the way to a branch.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct KnownFacts {
    /// The clauses that may still match, each with the verdict on its guard.
    pub clauses: Vec<(usize, GuardVerdict)>,
    /// The paths looked at, and whether they hold the symbol that those clauses have there.
    seen: Vec<(Path, bool)>,
}

impl KnownFacts {
    pub fn has_seen(&self, wanted: &[u32]) -> Option<bool> {
        self.seen.iter().find(|(path, _)| path == wanted).map(|&(_, is_bound)| is_bound)
    }

    /// Whether the compound around a path is known to be there.
    pub fn can_reach(&self, path: &[u32]) -> bool {
        path.len() == 1 || self.has_seen(&path[..path.len() - 1]) == Some(true)
    }

    pub fn without_first(&self) -> KnownFacts {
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

pub struct Selection<'a, 's> {
    pub compiler: &'a mut Compiler,
    pub target: &'a mut CompileTarget<'s>,
    pub outlines: &'a [Outline<'a>],
    pub arity: usize,
    /// For each clause, its code without the opening goals, once that is needed.
    pub shortened: Vec<Option<Label>>,
    cached: FxHashMap<KnownFacts, Label>,
    depth: usize,
}

/// Emits the branches, and returns where a call starts.
pub fn select(
    compiler: &mut Compiler,
    target: &mut CompileTarget,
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
    compiler.out.close_frame(start, 1 + arity + SCRATCH_SLOTS);
    let shortened = vec![None; outlines.len()];
    let cached = FxHashMap::default();
    Selection { compiler, target, outlines, arity, shortened, cached, depth: 0 }
        .branch(all)
        .filter(|&entry| entry != FAIL)
}

impl<'a> Selection<'a, '_> {
    fn emit(&mut self, instruction: Instruction, clause: usize) {
        self.compiler.out.site.term = clause as u32;
        self.compiler.out.emit(instruction, self.outlines[clause].read.term.root);
    }

    pub fn scratch(&self, index: usize) -> Slot {
        debug_assert!(index < SCRATCH_SLOTS);
        Slot::argument(self.arity + index)
    }

    /// Emits a run of consecutive instructions, and returns its label.
    pub fn run_of(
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

    pub fn branch(&mut self, mut known: KnownFacts) -> Option<Label> {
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

    pub fn has_nothing_to_test(&self, known: &KnownFacts) -> bool {
        matches!(self.decision(known), Decision::Enter)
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
            let (GuardVerdict::Untried, Some(guard)) = (verdict, &outlines[clause].guard) else {
                continue;
            };
            let mut around = guard.variables.iter().map(|(_, path)| &path[..path.len() - 1]);
            if let Some(path) = around.find_map(|outer| known.next_toward(outer)) {
                return Decision::Look(path);
            }
            if guard.variables.iter().all(|(_, path)| known.can_reach(path)) {
                return Decision::TryGuard(index, guard);
            }
        }
        // A compound that all clauses share is often a list, at whose end they all fail.
        let shared = outlines[first].subterms.iter().find(|(_, symbol)| symbol.is_compound());
        shared.and_then(|(path, _)| known.next_toward(path)).map_or(Decision::Enter, Decision::Look)
    }

    /// The slot of what stands at a path, after the instructions that put it into `target`.
    pub fn reach(path: &[u32], target: Slot) -> (Slot, Vec<Instruction>) {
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
        let (slot, mut code) = Self::reach(path, self.scratch(0));
        // A list is more often a pair than empty, so the pair is tested first.
        cases.compact_sort_by_key(|(symbol, _)| !symbol.is_compound());
        let test = |(symbol, equal): (Cell, Label), otherwise| {
            let targets = |unusual| BranchTargets { unbound, unusual };
            if symbol.is_number() {
                [
                    Instruction::IfNumber { slot, targets: targets(equal), number: symbol },
                    Instruction::Jump(otherwise),
                ]
            } else {
                [
                    Instruction::IfShape {
                        slot,
                        targets: targets(otherwise),
                        shape: symbol.shape(),
                    },
                    Instruction::Jump(equal),
                ]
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
        let after = |holds: Option<bool>| {
            let mut known = known.clone();
            known.clauses.retain_mut(|(clause, verdict)| {
                let (GuardVerdict::Untried, Some(other)) = (*verdict, &outlines[*clause].guard)
                else {
                    return true;
                };
                let follows = holds.and_then(|holds| other.follows_from(guard, holds));
                // Arithmetic that has met an error or a term would likely meet it again.
                let is_open = holds.is_none()
                    && (matches!(guard.test, GuardTest::Compare { .. })
                        || std::ptr::eq(other, guard));
                *verdict = match follows {
                    _ if is_open => GuardVerdict::Open,
                    None => GuardVerdict::Untried,
                    Some(_) => GuardVerdict::Holds,
                };
                follows != Some(false)
            });
            known
        };
        let fails = self.branch(after(Some(false)))?;
        let holds = self.branch(after(Some(true)))?;
        let undecided = self.branch(after(None))?;
        Some(match guard.test {
            GuardTest::HasType(test) => {
                self.test_type(clause, guard, test, [holds, fails, undecided])
            }
            GuardTest::Compare { holds_for, takes_only_integers } => {
                let fallback = if takes_only_integers {
                    Fallback::ToSolver(undecided)
                } else {
                    Fallback::Undecided(undecided)
                };
                self.compare(clause, guard, holds_for, [holds, fails], fallback)
            }
        })
    }

    fn test_type(
        &mut self,
        clause: usize,
        guard: &Guard,
        test: TypeTest,
        [holds, fails, undecided]: [Label; 3],
    ) -> Label {
        use Instruction::{HasType, Jump};
        let (slot, mut code) = Self::reach(&guard.variables[0].1, self.scratch(0));
        let fails_if_bound =
            [HasType { test: TypeTest::Nonvar, slot, otherwise: undecided }, Jump(fails)];
        if test == TypeTest::Var {
            code.extend(fails_if_bound);
        } else {
            let otherwise = self.run_of(fails_if_bound, clause);
            code.extend([HasType { test, slot, otherwise }, Jump(holds)]);
        }
        self.run_of(code, clause)
    }

    fn compare(
        &mut self,
        clause: usize,
        guard: &Guard,
        holds_for: Orderings,
        [holds, fails]: [Label; 2],
        fallback: Fallback,
    ) -> Label {
        let outlines = self.outlines;
        self.compiler.out.site.term = clause as u32;
        let label = self.compiler.out.here();
        let mut code =
            self.compiler.clause_of(self.target, outlines[clause].read, UnitKind::Clause);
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
        code.compare_as_numbers(holds_for, guard.address, fails, fallback);
        code.emit(Instruction::Jump(holds), guard.address);
        code.close();
        label
    }
}

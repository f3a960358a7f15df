//! `call/N`. A plain goal becomes a call. A control construct is compiled, as a skeleton with
//! its data left out, so that the next goal of the same form finds the code ready.

use rustc_hash::FxHashMap;

use super::code::{BlockId, CodePoint, Header};
use super::compile::{Inline, Unit};
use super::machine::{Machine, Solving};
use super::program::Space;
use super::run::Control;
use crate::eval::Functions;
use crate::term::error::{Exception, Formal, Representation, Type};
use crate::term::{Cell, Extent, Heap, Indicator, MAX_ARITY, Snapshot, atom};

/// The compounds in one skeleton. The rest of a longer goal is compiled when it is reached.
const SKELETON_SIZE: usize = 100;
const CACHED_GOALS: usize = 512;

#[derive(Default)]
pub struct GoalCache {
    compiled: FxHashMap<Box<[Cell]>, BlockId>,
    skeleton: Skeleton,
}

#[derive(Default)]
struct Skeleton {
    heap: Heap,
    /// The variables that stand for what was left out, and what they stand for.
    parameters: Vec<usize>,
    arguments: Vec<Cell>,
    compounds: usize,
    has_bad_goal: bool,
    cut_short: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Goal,
    /// The left of a disjunction, where an if-then must stay in sight.
    FirstBranch,
    Expression,
    Data,
}

impl Skeleton {
    fn of(&mut self, source: &Heap, functions: &Functions, goal: Cell) {
        self.heap.clear();
        self.parameters.clear();
        self.arguments.clear();
        (self.compounds, self.has_bad_goal, self.cut_short) = (0, false, false);
        let root = self.heap.push(goal);
        self.fill(source, functions, root, Role::Goal);
    }

    /// Replaces the source's cell at `address` by its skeleton.
    fn fill(&mut self, source: &Heap, functions: &Functions, address: usize, role: Role) {
        let term = source.deref(self.heap[address]);
        let has_room = self.compounds < SKELETON_SIZE;
        let inline = term.indicator().and_then(Inline::of);
        let is_goal = matches!(role, Role::Goal | Role::FirstBranch);
        let is_function = || {
            term.indicator()
                .and_then(|found| functions.get(found))
                .is_some_and(|found| found.is_strict())
        };
        self.has_bad_goal |= is_goal && term.is_number();
        let roles = match (role, inline) {
            (Role::Expression, _) if has_room && is_function() => [Role::Expression; 2],
            (Role::Expression | Role::Data, _) => return self.leave_out(address, term),
            _ if term.is_var() || term.arity() > SKELETON_SIZE => {
                let argument = self.heap.push(term);
                self.heap[address] = Cell::compound(atom::CALL, 1, argument);
                return self.leave_out(argument, term);
            }
            (Role::FirstBranch, Some(Inline::IfThen)) => [Role::Goal; 2],
            _ if !has_room && term.is_compound() => {
                self.cut_short = true;
                return self.leave_out(address, term);
            }
            (_, Some(Inline::Or)) => [Role::FirstBranch, Role::Goal],
            (_, Some(Inline::And | Inline::IfThen | Inline::Not)) => [Role::Goal; 2],
            (_, Some(Inline::Is)) => [Role::Data, Role::Expression],
            (_, Some(Inline::Compare(_))) => [Role::Expression; 2],
            _ => [Role::Data; 2],
        };
        let first = self.heap.len();
        self.heap[address] = if term.is_compound() { term.at(first) } else { term };
        self.compounds += 1;
        for argument in term.arguments() {
            self.heap.push(source[argument]);
        }
        for index in 0..term.arity() {
            self.fill(source, functions, first + index, roles[index.min(1)]);
        }
    }

    fn leave_out(&mut self, address: usize, term: Cell) {
        self.heap[address] = Cell::var(address);
        self.parameters.push(address);
        self.arguments.push(term);
    }
}

/// Whether every goal in a control construct could be called.
fn check_body(heap: &Heap, body: Cell) -> Result<(), Exception> {
    let (mut pending, mut seen) = (vec![body], rustc_hash::FxHashSet::default());
    while let Some(goal) = pending.pop() {
        if goal.is_number() {
            return Err(Exception::type_error(Type::Callable, body));
        }
        if goal.indicator().and_then(Inline::of).is_some_and(Inline::is_control)
            && goal.is_compound()
        {
            if seen.insert(goal.address()) {
                pending.extend(heap.args(goal));
            } else if matches!(heap.extent(goal), Extent::Cyclic(_)) {
                return Err(Exception::cyclic());
            }
        }
    }
    Ok(())
}

impl Machine {
    /// `call/N`, or `'$continue'(Goal, Cut)`: the rest of a body, whose cut is the body's own.
    pub(super) fn call_goal(&mut self, called: Indicator) -> Solving {
        let (frame, goal) = (self.state.frame, self.state.argument(0));
        let mut header = self.state.header(frame);
        let Some(Indicator { name, arity: own }) = goal.indicator() else {
            return Err(Exception::expected(Type::Callable, goal).within(called));
        };
        let continuing = called.name == atom::CONTINUE;
        let extra = if continuing { 0 } else { called.arity - 1 };
        let target = Indicator::new(name, own + extra);
        if target.arity > MAX_ARITY {
            return Err(Formal::Representation(Representation::MaxArity).into());
        }
        let inline = Inline::of(target).is_some();
        if continuing && inline {
            header = Header { cut: self.state.argument(1).address() as u32, ..header };
        }
        self.grow_stack(frame + 1 + target.arity);
        let super::state::State { stack, heap, .. } = &mut self.state;
        stack.copy_within(frame + 2..frame + 2 + extra, frame + 1 + own);
        stack[frame + 1..][..own].copy_from_slice(&heap.cells()[goal.arguments()]);
        if !inline {
            return Ok(Control::Call(self.program.resolve(
                &self.notation.atoms,
                target,
                Space::User,
            )));
        }
        let goal = if extra == 0 {
            goal
        } else {
            heap.compound(name, &stack[frame + 1..][..target.arity])
        };
        let mut skeleton = std::mem::take(&mut self.goals.skeleton);
        let block = self
            .compiled_goal(&mut skeleton, goal, continuing)
            .map_err(|error| error.within(called))?;
        self.open_frame(frame, header, &skeleton.arguments);
        self.goals.skeleton = skeleton;
        self.state.at = CodePoint { block, pc: 0 };
        Ok(Control::Continue)
    }

    fn compiled_goal(
        &mut self,
        skeleton: &mut Skeleton,
        goal: Cell,
        checked: bool,
    ) -> Result<BlockId, Exception> {
        skeleton.of(&self.state.heap, &self.environment.functions, goal);
        if skeleton.has_bad_goal || (skeleton.cut_short && !checked) {
            check_body(&self.state.heap, goal)?;
        }
        if let Some(&block) = self.goals.compiled.get(skeleton.heap.cells()) {
            return Ok(block);
        }
        if self.goals.compiled.len() >= CACHED_GOALS {
            self.goals.compiled.drain().for_each(|(_, block)| self.program.retire_block(block));
        }
        let term = Snapshot { heap: skeleton.heap.clone(), root: 0 };
        let block =
            self.compile(term, Unit::Goal { parameters: &skeleton.parameters }, Space::User, goal)?;
        self.goals.compiled.insert(skeleton.heap.cells().into(), block);
        Ok(block)
    }
}

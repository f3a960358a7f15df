//! Values that depend on the unknowns of an equation.
//!
//! An equation is evaluated once, by the ordinary evaluator, with a symbol for each unknown. An
//! operation on such a value simplifies nothing and checks no domain. It only adds a node to a
//! [`Tape`]. Any question about the value, such as its sign, is a fault.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::expression::{Expression, NegativeBase, Node, NodeId};
use super::symbol::{Symbol, SymbolKind};
use super::symbolic::Monomial;
use super::{Kernel, Symbolic};
use crate::number::{Context, EquationFault, Fault, MemoryMeter, NumberResult};

/// All that has been worked out from the unknowns of one equation or system.
pub struct Tape {
    recording: Mutex<Recording>,
    /// Whether a program has looked at one of its values as a term, and so has branched on it.
    was_examined: AtomicBool,
    memory: MemoryMeter,
}

#[derive(Clone, Default)]
pub struct Recording {
    pub expression: Expression,
    /// The nodes that have been handed to [`Tape::keep_results`].
    pub results: Vec<NodeId>,
    charged_bytes: usize,
}

impl Drop for Tape {
    fn drop(&mut self) {
        self.memory.remove_shared(self.recording().charged_bytes);
    }
}

fn branches() -> Fault {
    EquationFault::Branches.into()
}

impl Tape {
    /// So many new unknowns, on one new tape.
    pub fn unknowns(cx: &Context, count: usize) -> NumberResult<Vec<Symbolic>> {
        let tape = Arc::new(Tape {
            recording: Mutex::default(),
            was_examined: false.into(),
            memory: cx.memory.clone(),
        });
        (0..count).map(|index| tape.record(cx, [], |it, []| Ok(it.unknown(index)))).collect()
    }

    fn recording(&self) -> MutexGuard<'_, Recording> {
        self.recording.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn note_examined(&self) {
        self.was_examined.store(true, Relaxed);
    }

    /// Notes on the tape of the first value, which is an unknown, that the others are the results.
    pub fn keep_results(cx: &Context, values: Vec<Symbolic>) -> NumberResult<Symbolic> {
        let tape = values.first().and_then(Symbolic::tape).ok_or(Fault::Undefined)?;
        let mut recording = tape.recording();
        for value in &values[1..] {
            let node = tape.node_for(cx, &mut recording.expression, value, 0)?;
            recording.results.push(node);
        }
        Ok(Symbolic::default())
    }

    pub fn finished(&self) -> NumberResult<Recording> {
        if self.was_examined.load(Relaxed) { Err(branches()) } else { Ok(self.recording().clone()) }
    }

    /// The value of the node that `build` adds for the nodes of some operands.
    fn record<const N: usize>(
        self: &Arc<Self>,
        cx: &Context,
        operands: [&Symbolic; N],
        build: impl FnOnce(&mut Expression, [NodeId; N]) -> NumberResult<NodeId>,
    ) -> NumberResult<Symbolic> {
        let mut recording = self.recording();
        let mut nodes = [0; N];
        for (node, operand) in nodes.iter_mut().zip(operands) {
            *node = self.node_for(cx, &mut recording.expression, operand, 0)?;
        }
        let result = build(&mut recording.expression, nodes)?;
        let bytes = recording.expression.bytes();
        self.memory.add_shared(bytes - std::mem::replace(&mut recording.charged_bytes, bytes));
        Ok(Monomial::of(Symbol::new(cx, SymbolKind::Unknown(self.clone(), result))?, 1).into())
    }

    /// A value is usually one node. A negation or a total may have made it a sum of several.
    fn node_for(
        self: &Arc<Self>,
        cx: &Context,
        expression: &mut Expression,
        value: &Symbolic,
        depth: usize,
    ) -> NumberResult<NodeId> {
        const MAX_DEPTH: usize = 64;
        let mut sum = expression.constant(0);
        if value.tape().is_none() {
            return Ok(expression.constant(value.clone()));
        }
        for monomial in &value.monomials {
            let mut product = expression.constant(monomial.coefficient.clone());
            for (symbol, power) in &monomial.factors {
                let factor = match &symbol.kind {
                    _ if symbol.tape().is_none() => {
                        expression.constant(Monomial::of(symbol.clone(), 1))
                    }
                    SymbolKind::Unknown(tape, node) if Arc::ptr_eq(tape, self) => *node,
                    SymbolKind::Of(Kernel::Identity, inner) if depth < MAX_DEPTH => {
                        self.node_for(cx, expression, inner, depth + 1)?
                    }
                    _ => return Err(branches()),
                };
                let factor = expression.add(cx, Node::IntegerPower(factor, (*power).into()))?;
                product = expression.add(cx, Node::Multiply(product, factor))?;
            }
            sum = expression.add(cx, Node::Add(sum, product))?;
        }
        Ok(sum)
    }
}

/// Records an operation if one of its operands depends on an unknown.
#[inline]
pub fn traced<const N: usize>(
    cx: &Context,
    operands: [&Symbolic; N],
    operation: impl FnOnce([NodeId; N]) -> Node,
) -> Option<NumberResult<Symbolic>> {
    let tape = operands.iter().find_map(|operand| operand.tape())?;
    Some(tape.record(cx, operands, |expression, nodes| expression.add(cx, operation(nodes))))
}

impl Symbolic {
    /// The tape of the unknowns that the value depends on, if it does.
    #[inline]
    pub fn tape(&self) -> Option<&Arc<Tape>> {
        self.symbols().find_map(Symbol::tape)
    }

    /// One of three values, as this one is below, at or above zero.
    pub fn select(
        &self,
        cx: &Context,
        [below, at, above]: [&Symbolic; 3],
    ) -> NumberResult<Symbolic> {
        traced(cx, [self, below, at, above], |[test, cases @ ..]| Node::Select(test, cases))
            .unwrap_or_else(|| {
                Ok([below, at, above][(self.sign(cx)? as isize + 1) as usize].clone())
            })
    }

    /// Records a function if its argument depends on an unknown.
    pub(super) fn traced_function(
        &self,
        cx: &Context,
        kernel: Kernel,
    ) -> Option<NumberResult<Symbolic>> {
        Some(self.tape()?.record(cx, [self], |expression, [x]| match kernel {
            Kernel::Identity => Ok(x),
            Kernel::Abs => {
                let opposite = expression.add(cx, Node::Negate(x))?;
                expression.add(cx, Node::Select(x, [opposite, x, x]))
            }
            // Its derivative is no function of ours.
            Kernel::LogGamma => Err(branches()),
            _ => expression.add(cx, Node::Apply(kernel, x)),
        }))
    }

    /// Records a power if its base or its exponent depends on an unknown.
    pub(super) fn traced_power(
        &self,
        cx: &Context,
        exponent: &Symbolic,
        rule: NegativeBase,
    ) -> Option<NumberResult<Symbolic>> {
        traced(cx, [self, exponent], |[base, exponent]| Node::Power(base, exponent, rule))
    }
}

//! An expression in unknowns, as a graph in which each node comes after its operands.

use num_traits::One;
use rustc_hash::FxHashMap;

use super::{Kernel, Symbolic};
use crate::number::{Context, Exact, Fault, NumberResult, RoundingMode, long};

pub type NodeId = usize;

/// What a power is where its base is negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NegativeBase {
    Undefined,
    /// The same as for the base's magnitude.
    Even,
    /// The negation of that.
    Odd,
    /// The exponent varies, and the power exists where it is an integer.
    AtIntegers,
    /// It also exists where the exponent has an odd denominator, as in the calculator.
    AtOddRoots,
    /// It exists at an integer, and at the inverse of an odd one, as for `root/2`.
    AtOddDegrees,
}

impl NegativeBase {
    /// Whether it depends on the value of the exponent.
    pub fn varies(self) -> bool {
        !matches!(self, NegativeBase::Undefined | NegativeBase::Even | NegativeBase::Odd)
    }

    /// What a rule that varies comes to at one exponent.
    pub(super) fn at(self, cx: &Context, exponent: &Symbolic) -> NumberResult<Self> {
        let Some(ratio) = exponent.ratio_if_rational(cx)? else {
            return Ok(NegativeBase::Undefined);
        };
        let has_odd_root = ratio.denominator.bit(0)
            && (self == NegativeBase::AtOddRoots
                || self == NegativeBase::AtOddDegrees && long::is_unit(&ratio.numerator));
        Ok(if !ratio.denominator.is_one() && !has_odd_root {
            NegativeBase::Undefined
        } else if ratio.numerator.bit(0) {
            NegativeBase::Odd
        } else {
            NegativeBase::Even
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// By its index among the unknowns.
    Unknown(usize),
    /// By its index among the constants.
    Constant(usize),
    Negate(NodeId),
    Add(NodeId, NodeId),
    Multiply(NodeId, NodeId),
    Divide(NodeId, NodeId),
    /// The exponent is at most [`MAX_INTEGER_POWER`] from zero.
    IntegerPower(NodeId, i64),
    Power(NodeId, NodeId, NegativeBase),
    Apply(Kernel, NodeId),
    /// To an integer.
    Round(RoundingMode, NodeId),
    /// One of three nodes, for a test that is below, at or above zero.
    Select(NodeId, [NodeId; 3]),
}

pub const MAX_INTEGER_POWER: i64 = 1 << 16;

impl Node {
    pub fn map_operands(self, mut map: impl FnMut(NodeId) -> NodeId) -> Node {
        use Node::*;
        match self {
            Unknown(_) | Constant(_) => self,
            Negate(a) => Negate(map(a)),
            Add(a, b) => Add(map(a), map(b)),
            Multiply(a, b) => Multiply(map(a), map(b)),
            Divide(a, b) => Divide(map(a), map(b)),
            IntegerPower(a, count) => IntegerPower(map(a), count),
            Power(a, b, rule) => Power(map(a), map(b), rule),
            Apply(kernel, a) => Apply(kernel, map(a)),
            Round(mode, a) => Round(mode, map(a)),
            Select(test, cases) => Select(map(test), cases.map(map)),
        }
    }

    pub fn operands(self) -> impl Iterator<Item = NodeId> {
        let mut operands = [None; 4];
        let mut count = 0;
        self.map_operands(|operand| {
            operands[count] = Some(operand);
            count += 1;
            operand
        });
        operands.into_iter().flatten()
    }

    /// The exact value of an operation, from those of its operands.
    pub fn value(self, cx: &Context, of: impl Fn(NodeId) -> Symbolic) -> NumberResult<Symbolic> {
        use Node::*;
        match self {
            Unknown(_) | Constant(_) => unreachable!("a leaf is no operation"),
            Negate(a) => Ok(of(a).negated()),
            Add(a, b) => of(a).plus(cx, &of(b)),
            Multiply(a, b) => of(a).times(cx, &of(b)),
            Divide(a, b) => of(a).divided_by(cx, &of(b)),
            IntegerPower(a, count) => of(a).power(cx, &count.into()),
            Power(a, b, rule) => of(a).power_by_rule(cx, &of(b), rule),
            Apply(kernel, a) => of(a).apply(cx, kernel),
            Round(mode, a) => Ok(Exact::scaled(of(a).round(cx, 0, mode)?, 0).into()),
            Select(test, cases) => Ok(of(cases[(of(test).sign(cx)? as isize + 1) as usize])),
        }
    }
}

/// Equal nodes are one node, and an operation on constants is a constant.
#[derive(Clone, Default)]
pub struct Expression {
    nodes: Vec<Node>,
    ids: FxHashMap<Node, NodeId>,
    constants: Vec<Symbolic>,
    constant_ids: FxHashMap<u64, NodeId>,
    constant_bytes: usize,
}

impl std::ops::Index<NodeId> for Expression {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }
}

impl Expression {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn bytes(&self) -> usize {
        4 * size_of_val(&self.nodes[..]) + self.constant_bytes
    }

    pub fn constants(&self) -> &[Symbolic] {
        &self.constants
    }

    pub fn as_constant(&self, id: NodeId) -> Option<&Symbolic> {
        if let Node::Constant(index) = self[id] { Some(&self.constants[index]) } else { None }
    }

    fn intern(&mut self, node: Node) -> NodeId {
        *self.ids.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    pub fn unknown(&mut self, index: usize) -> NodeId {
        self.intern(Node::Unknown(index))
    }

    pub fn constant(&mut self, value: impl Into<Symbolic>) -> NodeId {
        let value = value.into();
        let digest = value.digest();
        let earlier = self.constant_ids.get(&digest).copied();
        if let Some(id) =
            earlier.filter(|&id| self.as_constant(id).is_some_and(|it| it.is_same(&value)))
        {
            return id;
        }
        self.constant_bytes += value.bytes();
        self.constants.push(value);
        let id = self.intern(Node::Constant(self.constants.len() - 1));
        self.constant_ids.insert(digest, id);
        id
    }

    /// Adds an operation on nodes that are here already.
    pub fn add(&mut self, cx: &Context, node: Node) -> NumberResult<NodeId> {
        cx.poll()?;
        cx.memory.check_scratch(self.bytes())?;
        if node.operands().all(|operand| self.as_constant(operand).is_some()) {
            let value = node.value(cx, |id| self.as_constant(id).cloned().unwrap_or_default())?;
            return Ok(self.constant(value));
        }
        let is = |id, n: i64| self.as_constant(id).is_some_and(|it| it.is_same(&n.into()));
        if let Node::Power(base, exponent, rule) = node
            && rule.varies()
            && let Some(exponent) = self.as_constant(exponent)
        {
            return self.add_constant_power(cx, base, exponent.clone(), rule);
        }
        Ok(match node {
            Node::Add(kept, zero) | Node::Add(zero, kept) if is(zero, 0) => kept,
            Node::Multiply(kept, one) | Node::Multiply(one, kept) if is(one, 1) => kept,
            Node::IntegerPower(kept, 1) => kept,
            Node::Multiply(a, b) if a == b => self.intern(Node::IntegerPower(a, 2)),
            Node::Add(a, b) => self.intern(Node::Add(a.min(b), a.max(b))),
            Node::Multiply(a, b) => self.intern(Node::Multiply(a.min(b), a.max(b))),
            _ => self.intern(node),
        })
    }

    fn add_constant_power(
        &mut self,
        cx: &Context,
        base: NodeId,
        exponent: Symbolic,
        rule: NegativeBase,
    ) -> NumberResult<NodeId> {
        let count = exponent.fraction().map_or(Ok(None), |fraction| fraction.to_word(cx))?;
        if let Some(count) = count.filter(|count| count.unsigned_abs() <= MAX_INTEGER_POWER as u64)
        {
            return self.add(cx, Node::IntegerPower(base, count));
        }
        // The question matters only for a negative base, so it may stay open until one is met.
        let rule = match rule.at(cx, &exponent) {
            Err(Fault::Undecided(_)) => rule,
            settled => settled?,
        };
        let exponent = self.constant(exponent);
        Ok(self.intern(Node::Power(base, exponent, rule)))
    }

    /// The nodes that have no value at some values of their operands.
    pub fn partial_nodes(&self) -> Vec<NodeId> {
        use Kernel::*;
        let is_partial = |&id: &NodeId| match self[id] {
            Node::Divide(_, divisor) => self.as_constant(divisor).is_none(),
            Node::IntegerPower(_, count) => count < 0,
            Node::Power(..) => true,
            Node::Apply(kernel, _) => {
                matches!(kernel, Sqrt | Log | Tan | Asin | Acos | Acosh | Atanh)
            }
            _ => false,
        };
        (0..self.len()).filter(is_partial).collect()
    }

    /// The nodes that some nodes are made of, themselves included, in their order.
    pub fn support(&self, roots: &[NodeId]) -> Vec<NodeId> {
        let mut is_needed = vec![false; roots.iter().max().map_or(0, |last| last + 1)];
        for &root in roots {
            is_needed[root] = true;
        }
        for id in (0..is_needed.len()).rev() {
            if is_needed[id] {
                for operand in self[id].operands() {
                    is_needed[operand] = true;
                }
            }
        }
        (0..is_needed.len()).filter(|&id| is_needed[id]).collect()
    }

    /// One node as an expression of its own, in which `replace` may put another node for any.
    pub fn extract(
        &self,
        cx: &Context,
        root: NodeId,
        replace: impl Fn(NodeId) -> Option<Replacement>,
    ) -> NumberResult<(Expression, NodeId)> {
        let mut part = Expression::default();
        let mut copies = vec![0; root + 1];
        for id in self.support(&[root]) {
            copies[id] = match (replace(id), self[id]) {
                (Some(Replacement::Operand(operand)), _) => copies[operand],
                (Some(Replacement::Value(value)), _) => part.constant(value),
                (None, Node::Unknown(index)) => part.unknown(index),
                (None, Node::Constant(index)) => part.constant(self.constants[index].clone()),
                (None, node) => part.add(cx, node.map_operands(|operand| copies[operand]))?,
            };
        }
        Ok((part, copies[root]))
    }

    /// Adds the node `id` minus a value.
    pub fn minus_constant(
        &mut self,
        cx: &Context,
        id: NodeId,
        value: &Symbolic,
    ) -> NumberResult<NodeId> {
        let opposite = self.constant(value.clone().negated());
        self.add(cx, Node::Add(id, opposite))
    }

    /// The exact value of the last of `nodes`, which has each node's operands before it, where the one
    /// unknown is `x`. It is `None` if any of them has no value there. Those in `known` have the
    /// values given if they have any, which spares proving that again.
    pub fn value_at(
        &self,
        cx: &Context,
        nodes: &[NodeId],
        x: &Symbolic,
        known: &[(NodeId, Symbolic)],
    ) -> NumberResult<Option<Symbolic>> {
        let mut known: FxHashMap<NodeId, Symbolic> = known.iter().cloned().collect();
        let mut values: FxHashMap<NodeId, Symbolic> = FxHashMap::default();
        for &id in nodes {
            cx.poll()?;

            let value = match self[id] {
                Node::Unknown(_) => Ok(x.clone()),
                Node::Constant(index) => Ok(self.constants[index].clone()),
                node => node.value(cx, |operand| values[&operand].clone()),
            };
            match value {
                Err(Fault::Undefined | Fault::ZeroDivisor) => return Ok(None),
                value => values.insert(id, known.remove(&id).unwrap_or(value?)),
            };
        }
        Ok(Some(nodes.last().and_then(|last| values.remove(last)).unwrap_or_default()))
    }
}

#[derive(Clone)]
pub enum Replacement {
    Operand(NodeId),
    Value(Symbolic),
}

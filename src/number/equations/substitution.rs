//! Turns an equation into a quotient of polynomials in one repeated part, such as `sin(x)`, `2^x` or
//! `tan(x/2)`. That is solved exactly, also where its sides only touch.

use num_integer::Integer;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::expand::expand;
use crate::number::proven::{Expression, Kernel, Node, NodeId};
use crate::number::{Context, NumberResult, Symbolic};

/// A higher multiple of the common unit would give a polynomial of too high a degree.
const MAX_MULTIPLE: i64 = 64;

pub struct Substitution {
    /// The node of the original expression that the new unknown stands for.
    pub part: NodeId,
    pub expression: Expression,
    pub root: NodeId,
    /// For a tangent: a node that is zero at its poles, and one of them. The equation has the same
    /// value at each.
    pub poles: Option<(NodeId, Symbolic)>,
}

/// A function of `offset + slope * x`.
struct Leaf {
    id: NodeId,
    kernel: Kernel,
    offset: Symbolic,
    slope: Symbolic,
}

/// The nodes that a root is a quotient of polynomials in, and those on the way to them in rising order.
fn leaves_and_joints(expression: &Expression, root: NodeId) -> (Vec<NodeId>, Vec<NodeId>) {
    let mut is_reached = vec![false; root + 1];
    is_reached[root] = true;
    let (mut leaves, mut joints) = (Vec::new(), Vec::new());
    for id in (0..=root).rev() {
        match expression[id] {
            _ if !is_reached[id] => {}
            Node::Unknown(_)
            | Node::Power(..)
            | Node::Apply(..)
            | Node::Round(..)
            | Node::Select(..) => leaves.push(id),
            node => {
                node.operands().for_each(|operand| is_reached[operand] = true);
                joints.push(id);
            }
        }
    }
    joints.reverse();
    (leaves, joints)
}

fn leaf(cx: &Context, expression: &Expression, id: NodeId) -> NumberResult<Option<Leaf>> {
    let (kernel, argument, factor) = match expression[id] {
        Node::Apply(kernel, argument) => (kernel, argument, 1.into()),
        Node::Power(base, argument, _)
            if let Some(base) = expression.as_constant(base)
                && base.sign(cx)?.is_gt() =>
        {
            (Kernel::Exp, argument, base.clone().apply(cx, Kernel::Log)?)
        }
        _ => return Ok(None),
    };
    let Some([offset, slope]) = expand::<Vec<Symbolic>>(cx, expression, argument)?
        .and_then(|line| <[_; 2]>::try_from(line).ok())
    else {
        return Ok(None);
    };
    let (offset, slope) = (offset.times(cx, &factor)?, slope.times(cx, &factor)?);
    Ok(slope.sign(cx)?.is_ne().then_some(Leaf { id, kernel, offset, slope }))
}

/// The greatest slope of which all the leaves' slopes are small multiples, and those multiples.
fn common_unit(cx: &Context, leaves: &[Leaf]) -> NumberResult<Option<(Symbolic, Vec<i64>)>> {
    let mut ratios = Vec::new();
    let mut divisor: i64 = 1;
    for leaf in leaves {
        let ratio = leaf
            .slope
            .divided_by(cx, &leaves[0].slope)?
            .fraction()
            .map(|it| it.as_ratio(cx))
            .transpose()?;
        let parts = ratio.and_then(|it| it.numerator.to_i32().zip(it.denominator.to_i32()));
        let Some((numerator, denominator)) = parts else { return Ok(None) };
        divisor = divisor.lcm(&denominator.into());
        if divisor > MAX_MULTIPLE {
            return Ok(None);
        }
        ratios.push((i64::from(numerator), i64::from(denominator)));
    }
    let multiples: Vec<i64> =
        ratios.iter().map(|(numerator, denominator)| numerator * divisor / denominator).collect();
    let unit = leaves[0].slope.divided_by(cx, &divisor.into())?;
    Ok(multiples.iter().all(|multiple| multiple.abs() <= MAX_MULTIPLE).then_some((unit, multiples)))
}

/// Builds the expression in the new unknown.
struct Builder<'a> {
    cx: &'a Context,
    expression: Expression,
    unknown: NodeId,
}

impl Builder<'_> {
    fn add(&mut self, node: Node) -> NumberResult<NodeId> {
        self.expression.add(self.cx, node)
    }

    fn scaled(&mut self, node: NodeId, factor: impl Into<Symbolic>) -> NumberResult<NodeId> {
        let factor = self.expression.constant(factor);
        self.add(Node::Multiply(node, factor))
    }

    /// The leaf, where the unknown is `exp(unit * x)`.
    fn exponential(&mut self, leaf: &Leaf, multiple: i64) -> NumberResult<NodeId> {
        let power = self.add(Node::IntegerPower(self.unknown, multiple))?;
        let rising = self.scaled(power, leaf.offset.clone().apply(self.cx, Kernel::Exp)?)?;
        if leaf.kernel == Kernel::Exp {
            return Ok(rising);
        }
        let falling = self.add(Node::IntegerPower(rising, -1))?;
        let opposite = self.add(Node::Negate(falling))?;
        let (sum, difference) =
            (self.add(Node::Add(rising, falling))?, self.add(Node::Add(rising, opposite))?);
        let two = self.expression.constant(2);
        self.add(match leaf.kernel {
            Kernel::Sinh => Node::Divide(difference, two),
            Kernel::Cosh => Node::Divide(sum, two),
            _ => Node::Divide(difference, sum),
        })
    }

    /// The leaf, where the unknown `t` is `tan(unit * x / 2)`. The cosine and the sine of `unit * x` are
    /// then the parts of `(1 + i t)^2 / (1 + t^2)`, and a multiple of the angle is a power of that.
    fn wave(&mut self, leaf: &Leaf, multiple: i64) -> NumberResult<NodeId> {
        let [real, imaginary] =
            [Kernel::Cos, Kernel::Sin].map(|kernel| leaf.offset.clone().apply(self.cx, kernel));
        let [mut real, mut imaginary] =
            [self.expression.constant(real?), self.expression.constant(imaginary?)];
        let turn = self.scaled(self.unknown, multiple.signum())?;
        for _ in 0..2 * multiple.abs() {
            let gained = self.add(Node::Multiply(real, turn))?;
            let lost = self.add(Node::Multiply(imaginary, turn))?;
            let lost = self.add(Node::Negate(lost))?;
            real = self.add(Node::Add(real, lost))?;
            imaginary = self.add(Node::Add(imaginary, gained))?;
        }
        let square = self.add(Node::IntegerPower(self.unknown, 2))?;
        let norm = self.expression.minus_constant(self.cx, square, &(-1).into())?;
        let length = self.add(Node::IntegerPower(norm, multiple.abs()))?;
        self.add(match leaf.kernel {
            Kernel::Sin => Node::Divide(imaginary, length),
            Kernel::Cos => Node::Divide(real, length),
            _ => Node::Divide(imaginary, real),
        })
    }
}

impl Substitution {
    /// It may add the part to the original expression.
    pub fn find(
        cx: &Context,
        original: &mut Expression,
        root: NodeId,
    ) -> NumberResult<Option<Self>> {
        use Kernel::*;
        let (ids, joints) = leaves_and_joints(original, root);
        let mut expression = Expression::default();
        let unknown = expression.unknown(0);
        let mut builder = Builder { cx, expression, unknown };
        let mut copies: FxHashMap<NodeId, NodeId> = FxHashMap::default();
        let (part, poles) = if let [only] = ids[..]
            && !matches!(original[only], Node::Unknown(_))
        {
            copies.insert(only, unknown);
            (only, None)
        } else {
            let leaves: Option<Vec<Leaf>> =
                ids.iter().map(|&id| leaf(cx, original, id)).collect::<NumberResult<_>>()?;
            let Some(leaves) = leaves.filter(|leaves| !leaves.is_empty()) else { return Ok(None) };
            let are_waves = leaves.iter().all(|leaf| matches!(leaf.kernel, Sin | Cos | Tan));
            let are_exponentials =
                leaves.iter().all(|leaf| matches!(leaf.kernel, Exp | Sinh | Cosh | Tanh));
            let common =
                if are_waves || are_exponentials { common_unit(cx, &leaves)? } else { None };
            let Some((unit, multiples)) = common else { return Ok(None) };
            for (leaf, multiple) in leaves.iter().zip(multiples) {
                let copy = if are_waves {
                    builder.wave(leaf, multiple)?
                } else {
                    builder.exponential(leaf, multiple)?
                };
                copies.insert(leaf.id, copy);
            }
            add_part(cx, original, root, &unit, are_waves)?
        };
        for id in joints {
            let copy = match original.as_constant(id) {
                Some(value) => builder.expression.constant(value.clone()),
                None => builder.add(original[id].map_operands(|operand| copies[&operand]))?,
            };
            copies.insert(id, copy);
        }
        Ok(Some(Substitution { part, expression: builder.expression, root: copies[&root], poles }))
    }
}

/// Adds `exp(unit * x)`, or `tan(unit * x / 2)` with what [`Substitution::poles`] needs.
fn add_part(
    cx: &Context,
    original: &mut Expression,
    root: NodeId,
    unit: &Symbolic,
    is_tangent: bool,
) -> NumberResult<(NodeId, Option<(NodeId, Symbolic)>)> {
    let is_unknown = |&id: &NodeId| matches!(original[id], Node::Unknown(_));
    let unknown = original.support(&[root]).into_iter().find(is_unknown).unwrap_or(root);
    let factor =
        original.constant(if is_tangent { unit.divided_by(cx, &2.into())? } else { unit.clone() });
    let argument = original.add(cx, Node::Multiply(unknown, factor))?;
    if !is_tangent {
        return Ok((original.add(cx, Node::Apply(Kernel::Exp, argument))?, None));
    }
    let poles = (
        original.add(cx, Node::Apply(Kernel::Cos, argument))?,
        Symbolic::pi(cx)?.divided_by(cx, unit)?,
    );
    Ok((original.add(cx, Node::Apply(Kernel::Tan, argument))?, Some(poles)))
}

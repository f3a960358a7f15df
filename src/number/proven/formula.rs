//! A value as an expression that the calculator reads back to exactly that value.

use num_traits::{One, Signed};

use super::symbol::{IsolatedZero, Symbol, SymbolKind};
use super::symbolic::Monomial;
use super::{NegativeBase, Node, Symbolic};
use crate::number::{Context, Exact, Kind, Number, text};

/// Symbols share their parts, so a value can be far longer written out than it is in memory. The
/// limit on symbols also bounds the recursion here.
const MAX_SYMBOLS: u32 = 500;
const MAX_EQUATION_BYTES: usize = 1 << 20;

pub struct FormulaWriter<'a> {
    cx: &'a Context,
    /// The queries to run before the formula. Each gives a variable a solution that has no closed form.
    pub equations: Vec<String>,
}

/// How loosely the outermost operation of a text binds.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Precedence {
    #[default]
    Primary,
    Product,
    /// A product that starts with a minus.
    Signed,
    Sum,
}

#[derive(Clone, Default)]
struct Formula {
    text: String,
    precedence: Precedence,
}

impl Formula {
    fn new(precedence: Precedence, text: String) -> Self {
        let is_signed = text.starts_with('-') && precedence < Precedence::Signed;
        let precedence = if is_signed { Precedence::Signed } else { precedence };
        Formula { text, precedence }
    }

    fn call(name: &str, argument: &str) -> Self {
        Formula::new(Precedence::Primary, format!("{name}({argument})"))
    }

    /// The text, in brackets if it binds more loosely than its place allows.
    fn within(self, allowed: Precedence) -> String {
        if self.precedence > allowed { format!("({})", self.text) } else { self.text }
    }

    fn plus(self, other: Formula) -> Self {
        let text = match other.text.strip_prefix('-') {
            Some(rest) => self.text + " - " + rest,
            None => self.text + " + " + &other.text,
        };
        Formula::new(Precedence::Sum, text)
    }

    fn combined(self, sign: char, other: Formula) -> Self {
        let allowed = if sign == '*' { Precedence::Product } else { Precedence::Primary };
        let text = format!("{}{sign}{}", self.within(Precedence::Signed), other.within(allowed));
        Formula::new(Precedence::Product, text)
    }

    fn raised(self, exponent: Formula) -> Self {
        let [base, exponent] = [self, exponent].map(|part| part.within(Precedence::Primary));
        Formula::new(Precedence::Product, format!("{base}^{exponent}"))
    }

    fn raised_to_count(self, count: i64) -> Self {
        if count == 1 {
            self
        } else {
            self.raised(Formula::new(Precedence::Primary, count.to_string()))
        }
    }
}

impl<'a> FormulaWriter<'a> {
    pub fn new(cx: &'a Context) -> Self {
        FormulaWriter { cx, equations: Vec::new() }
    }

    /// `None` if the value has no exact form of a reasonable length.
    pub fn write(&mut self, number: &Number) -> Option<String> {
        let literal =
            |number| text::literal(self.cx, number).ok().map(|it| text::without_prefixes(&it));
        match number.carried_exactly() {
            Number::Symbolic(value) if value.tree_size() > MAX_SYMBOLS => None,
            Number::Symbolic(value) => Some(self.sum(value)?.text),
            number if number.kind().is_float() => {
                Some(format!("{}({})", number.kind().name(), literal(number)?))
            }
            number if number.kind() == Kind::Rational => Some(literal(number)?.replace('r', "/")),
            number => literal(number),
        }
    }

    fn sum(&mut self, value: &Symbolic) -> Option<Formula> {
        let terms: Option<Vec<_>> = value.monomials.iter().map(|it| self.monomial(it)).collect();
        let zero = || Formula::new(Precedence::Primary, "0".into());
        Some(terms?.into_iter().reduce(Formula::plus).unwrap_or_else(zero))
    }

    fn monomial(&mut self, Monomial { coefficient, factors }: &Monomial) -> Option<Formula> {
        /// A larger power of ten is written as an exponent.
        const MAX_ZEROS: i64 = 20;
        let mut coefficient = coefficient.clone();
        if coefficient.exponent.abs() <= MAX_ZEROS && !coefficient.denominator.is_one()
            || (1..=MAX_ZEROS).contains(&coefficient.exponent)
        {
            coefficient = coefficient.as_ratio(self.cx).ok()?;
        }
        let Exact { numerator, denominator, exponent } = coefficient;
        let digits = |n| text::digits(self.cx, n, 10).ok();
        let primary = |text| Formula::new(Precedence::Primary, text);
        let mut parts = Vec::new();
        if factors.is_empty() || exponent != 0 || !numerator.abs().is_one() {
            parts.push(primary(text::scaled(&digits(numerator.abs())?, -exponent)));
        }
        let divisor = if denominator.is_one() { None } else { Some(primary(digits(denominator)?)) };
        for (symbol, power) in factors {
            parts.push(self.symbol(symbol)?.raised_to_count((*power).into()));
        }
        let mut size = parts.into_iter().reduce(|product, factor| product.combined('*', factor))?;
        if let Some(divisor) = divisor {
            size = size.combined('/', divisor);
        }
        Some(Formula::new(size.precedence, format!("{}{}", text::sign(&numerator), size.text)))
    }

    fn symbol(&mut self, symbol: &Symbol) -> Option<Formula> {
        Some(match &symbol.kind {
            SymbolKind::Pi => Formula::new(Precedence::Primary, "pi".into()),
            SymbolKind::Surd(n) => {
                Formula::call("sqrt", &text::digits(self.cx, n.clone(), 10).ok()?)
            }
            SymbolKind::Of(kernel, argument) => {
                Formula::call(kernel.name(), &self.sum(argument)?.text)
            }
            SymbolKind::Root(root) => self.solution(&root.value.equation(self.cx).ok()?)?,
            SymbolKind::Within(_) | SymbolKind::Unknown(..) => return None,
        })
    }

    /// Adds the query that finds a zero, and gives the variable that holds it.
    fn solution(
        &mut self,
        IsolatedZero { expression, root, ends }: &IsolatedZero,
    ) -> Option<Formula> {
        /// It stands for the unknown until the zeros among the constants have their variables.
        const UNKNOWN: &str = "?";
        let nodes = expression.support(&[*root]);
        let mut uses_left = vec![0; expression.len()];
        for operand in nodes.iter().flat_map(|&id| expression[id].operands()) {
            uses_left[operand] += 1;
        }
        let mut written = vec![Formula::default(); expression.len()];
        for &id in &nodes {
            let take = |operand: usize| {
                uses_left[operand] -= 1;
                let formula = &mut written[operand];
                if uses_left[operand] == 0 { std::mem::take(formula) } else { formula.clone() }
            };
            let formula = match (expression[id], expression.as_constant(id)) {
                (_, Some(value)) if value.tree_size() <= MAX_SYMBOLS => self.sum(value)?,
                (Node::Unknown(_), _) => Formula::new(Precedence::Primary, UNKNOWN.into()),
                (node, _) => operation(node, take)?,
            };
            if formula.text.len() + self.equations.iter().map(String::len).sum::<usize>()
                > MAX_EQUATION_BYTES
            {
                return None;
            }
            written[id] = formula;
        }
        let [low, high] = [self.sum(&ends[0])?.text, self.sum(&ends[1])?.text];
        let variable = format!("Root{}", self.equations.len() + 1);
        let side = written[*root].text.replace(UNKNOWN, &variable);
        self.equations.push(format!("?- solve({side} = 0, {variable}, {low}, {high})"));
        Some(Formula::new(Precedence::Primary, variable))
    }
}

/// An operation of a curve that is smooth where its zero lies.
fn operation(node: Node, mut take: impl FnMut(usize) -> Formula) -> Option<Formula> {
    Some(match node {
        Node::Negate(a) => {
            Formula::new(Precedence::Signed, format!("-{}", take(a).within(Precedence::Product)))
        }
        Node::Add(a, b) => take(a).plus(take(b)),
        Node::Multiply(a, b) => match [take(a), take(b)] {
            [a, b] if b.text.starts_with(|c: char| c == '-' || c.is_ascii_digit()) => {
                b.combined('*', a)
            }
            [a, b] => a.combined('*', b),
        },
        Node::Divide(a, b) => take(a).combined('/', take(b)),
        Node::IntegerPower(a, count) => take(a).raised_to_count(count),
        Node::Power(a, b, rule @ (NegativeBase::Even | NegativeBase::Odd)) => {
            let base = take(a).text;
            let size = Formula::call("abs", &base).raised(take(b));
            if rule == NegativeBase::Odd {
                Formula::call("sign", &base).combined('*', size)
            } else {
                size
            }
        }
        Node::Power(a, b, _) => take(a).raised(take(b)),
        Node::Apply(kernel, a) => Formula::call(kernel.name(), &take(a).text),
        Node::Unknown(_) | Node::Constant(_) | Node::Round(..) | Node::Select(..) => return None,
    })
}

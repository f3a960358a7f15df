//! Drawn expression trees, written as people write them, against exact fractions.

use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Zero};
use quorem::{Options, Session};

/// How tightly a text binds, from a sum up to a number or a bracket.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Negation,
    Power,
    Primary,
}

#[derive(Clone)]
struct Drawn {
    text: String,
    binding: Binding,
    value: BigRational,
}

/// Draws a tree and writes it in one pass, with no bracket that the rules of paper do not need.
struct Author {
    generator: Rng,
    /// If parts are to be named, the lines that name them.
    lines: Option<Vec<String>>,
}

impl Author {
    fn space(&mut self) -> &'static str {
        ["", "", " ", "  "][self.generator.usize(..4)]
    }

    fn operand(&mut self, part: &Drawn, least: Binding) -> String {
        if part.binding >= least {
            part.text.clone()
        } else {
            format!("({}{}{})", self.space(), part.text, self.space())
        }
    }

    fn literal(&mut self) -> Drawn {
        let hundredths = self.generator.u32(..3000);
        let (text, numerator) = match self.generator.u8(..4) {
            0 => (format!("{}.{:02}", hundredths / 100, hundredths % 100), hundredths),
            1 => (format!(".{:02}", hundredths % 100), hundredths % 100),
            _ => ((hundredths / 100).to_string(), hundredths / 100 * 100),
        };
        Drawn {
            text,
            binding: Binding::Primary,
            value: BigRational::new(numerator.into(), 100.into()),
        }
    }

    fn infix(&mut self, left: &Drawn, signs: &[&str], right: &Drawn, binding: Binding) -> String {
        let tighter = if binding == Binding::Sum { Binding::Product } else { Binding::Negation };
        let sign = self.generator.choice(signs).unwrap();
        let left = self.operand(left, binding);
        let right = self.operand(right, tighter);
        format!("{left}{}{sign}{}{right}", self.space(), self.space())
    }

    fn power(&mut self, base: &Drawn) -> Drawn {
        let exponent = self.generator.i32(if base.value.is_zero() { 1..4 } else { -2..4 });
        let raised = ["⁻²", "⁻¹", "⁰", "¹", "²", "³"][(exponent + 2) as usize];
        let written = self.operand(base, Binding::Primary);
        let text = if self.generator.bool() {
            format!("{written}{raised}")
        } else {
            format!("{written}{}^{}{exponent}", self.space(), self.space())
        };
        Drawn { text, binding: Binding::Power, value: Pow::pow(&base.value, exponent) }
    }

    fn tree(&mut self, depth: u32) -> Drawn {
        if depth == 0 {
            return self.literal();
        }
        let left = self.tree(depth - 1);
        let right_depth = self.generator.u32(..depth);
        let right = self.tree(right_depth);
        let (x, y) = (&left.value, &right.value);
        let (text, binding, value) = match self.generator.u8(..8) {
            0 => (self.infix(&left, &["+"], &right, Binding::Sum), Binding::Sum, x + y),
            1 => (self.infix(&left, &["-", "−"], &right, Binding::Sum), Binding::Sum, x - y),
            2 | 3 if !y.is_zero() => {
                (self.infix(&left, &["/", "÷"], &right, Binding::Product), Binding::Product, x / y)
            }
            4 => (
                format!("-{}{}", self.space(), self.operand(&left, Binding::Negation)),
                Binding::Negation,
                -x,
            ),
            5 => return self.power(&left),
            6 => (format!("({})({})", left.text, right.text), Binding::Product, x * y),
            _ => (
                self.infix(&left, &["*", "×", "·"], &right, Binding::Product),
                Binding::Product,
                x * y,
            ),
        };
        self.perhaps_named(Drawn { text, binding, value })
    }

    fn perhaps_named(&mut self, part: Drawn) -> Drawn {
        let Some(lines) = &mut self.lines else { return part };
        let number = lines.len();
        let (name, sign) = match self.generator.u8(..6) {
            0 => (format!("part{number}"), "="),
            1 => (format!("Part{number}"), "is"),
            2 => (format!("Term{number}"), "="),
            _ => return part,
        };
        lines.push(format!("{name} {sign} {}", part.text));
        Drawn { text: name, binding: Binding::Primary, ..part }
    }
}

fn check_drawn_trees(names_parts: bool) {
    let mut options = Options::default();
    options.calculator = true;
    for seed in 0..3000 {
        let mut author =
            Author { generator: Rng::with_seed(seed), lines: names_parts.then(Vec::new) };
        let tree = author.tree(1 + seed as u32 % 5);
        let mut lines = author.lines.unwrap_or_default();
        lines.push(format!("{} to fraction", tree.text));
        let script = lines.join("\n");
        let replies = Session::with_options(options.clone()).run(&script);
        let errors: Vec<_> = replies.iter().filter_map(|reply| reply.error()).collect();
        assert!(errors.is_empty(), "{script}\n{}", errors[0]);
        let shown = replies.last().unwrap().value().unwrap().text();
        let (numerator, denominator) = shown.split_once('/').unwrap_or((shown, "1"));
        let [numerator, denominator]: [BigInt; 2] =
            [numerator, denominator].map(|n| n.parse().unwrap());
        assert_eq!(BigRational::new(numerator, denominator), tree.value, "{script}");
    }
}

#[test]
fn an_expression_has_the_value_of_its_tree() {
    check_drawn_trees(false);
}

#[test]
fn naming_a_part_never_changes_the_value() {
    check_drawn_trees(true);
}

//! `divisions/2`: the ways to divide two numbers side by side, and who divides in each.

use std::fmt::Write;

use super::layout::{PAGE_WIDTH, abbreviated, wrap};
use super::{Environment, languages};
use crate::number::RoundingMode::{Ceiling, Floor, HalfEven, TowardZero};
use crate::number::widen::common_kind;
use crate::number::{
    Context, DivisionMode, Kind, Number, NumberResult, RoundingMode, WordOp, dispatch, division,
    symbolic, text,
};
use crate::syntax::Notation;

const MODES: [DivisionMode; 5] = [
    DivisionMode::Rounding(TowardZero),
    DivisionMode::Rounding(Floor),
    DivisionMode::Rounding(Ceiling),
    DivisionMode::Rounding(HalfEven),
    DivisionMode::Euclidean,
];

/// The pairs of operators, each with the mode that it has on exact types.
const OPERATORS: [(&str, [WordOp; 2], RoundingMode); 2] = [
    ("// and rem", [WordOp::Quotient, WordOp::Rem], TowardZero),
    ("div and mod", [WordOp::Div, WordOp::Mod], Floor),
];

/// Any float fits this, with its sign and its exponent.
const NUMBER_WIDTH: usize = 24;

/// A way to divide, with its quotient and remainder.
struct Row<'a> {
    name: &'a str,
    results: [Number; 2],
    who: String,
}

/// `quo/3` and `rem/3`, as the context's arithmetic has them.
fn divide(cx: &Context, x: &Number, y: &Number, mode: DivisionMode) -> NumberResult<[Number; 2]> {
    type Operation = fn(&Context, Number, Number, DivisionMode) -> NumberResult;
    let apply = |on_concrete: Operation, on_symbolic: Operation| {
        let with_mode = |operation: Operation| {
            move |cx: &Context, [x, y]: [Number; 2]| operation(cx, x, y, mode)
        };
        let operands = [x.clone(), y.clone()];
        dispatch::finish(
            cx,
            dispatch::apply(cx, operands, with_mode(on_concrete), Some(with_mode(on_symbolic)))?,
        )
    };
    Ok([
        apply(division::quotient_in_mode, symbolic::quotient_in_mode)?,
        apply(division::remainder_in_mode, symbolic::remainder_in_mode)?,
    ])
}

pub fn divisions(
    environment: &Environment,
    notation: &Notation,
    x: &Number,
    y: &Number,
) -> NumberResult<String> {
    // The table itself shows what a warning would tell.
    let cx = &Context { warns: false, ..environment.cx.clone() };
    let mut operands = [symbolic::as_operand(cx, x.clone())?, symbolic::as_operand(cx, y.clone())?];
    symbolic::follow_floats(cx, &mut operands)?;
    let [x, y] = &operands;
    let elsewhere = languages::Operands::of(x, y);
    let mut rows = Vec::new();
    for mode in MODES {
        let who = elsewhere.as_ref().and_then(|operands| operands.who_divides(mode));
        let name = notation.atoms.name(mode.into());
        rows.push(Row { name, results: divide(cx, x, y, mode)?, who: who.unwrap_or_default() });
    }
    let kind = common_kind(x.kind(), y.kind());
    for (name, operators, mode) in OPERATORS {
        let apply = |op| {
            environment.functions.of_word(op).compute(
                cx,
                [x.clone(), y.clone(), Number::Int(0)],
                None,
            )
        };
        // Some dialects refuse floats here.
        if kind.is_float()
            && let [Ok(quotient), Ok(remainder)] = operators.map(apply)
            && [quotient.clone(), remainder.clone()]
                != divide(cx, x, y, DivisionMode::Rounding(mode))?
        {
            let who = "quorem's operators, which round at each step".into();
            rows.push(Row { name, results: [quotient, remainder], who });
        }
    }
    let mut out = table(cx, notation, &rows);
    if let Some(remark) = remark(cx, kind, elsewhere.is_some()) {
        wrap(&mut out, remark, 0, PAGE_WIDTH);
    }
    Ok(out)
}

fn remark(cx: &Context, kind: Kind, is_known_elsewhere: bool) -> Option<&'static str> {
    match kind {
        Kind::Decimal if cx.arithmetic.is_exact() => {
            Some("These are exact values. For the binary floats of most languages, write float(X).")
        }
        _ if is_known_elsewhere => None,
        _ => Some("Other languages would first convert one of these operands, and may change it."),
    }
}

fn table(cx: &Context, notation: &Notation, rows: &[Row]) -> String {
    /// Beside wide numbers, the last column goes on lines of its own.
    const LEAST_LAST_WIDTH: usize = 26;
    let shown = |number: &Number| {
        let text = abbreviated(cx, number, NUMBER_WIDTH);
        if notation.plain_numbers { text::without_prefixes(&text) } else { text }
    };
    let heading = ("mode", ["quotient", "remainder"].map(String::from), "the same remainder is");
    let cells = rows.iter().map(|row| (row.name, row.results.each_ref().map(shown), &*row.who));
    let lines: Vec<_> = std::iter::once(heading).chain(cells).collect();
    let [left, right] = [0, 1]
        .map(|column| lines.iter().map(|line| line.1[column].chars().count()).max().unwrap_or(0));
    let mut out = String::new();
    for (name, [quotient, remainder], who) in lines {
        let start = format!("{name:11}  {quotient:>left$}  {remainder:>right$}  ");
        let indent = start.chars().count();
        if who.is_empty() {
            let _ = writeln!(out, "{}", start.trim_end());
        } else if indent + LEAST_LAST_WIDTH <= PAGE_WIDTH {
            out += &start;
            wrap(&mut out, who, indent, PAGE_WIDTH);
        } else {
            let _ = write!(out, "{}\n    ", start.trim_end());
            wrap(&mut out, who, 4, PAGE_WIDTH);
        }
    }
    out
}

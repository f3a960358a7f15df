//! The steps that the evaluator recorded, laid out for people.

use std::fmt::Write;

use num_traits::Signed;

use super::layout::{abbreviated, wrap};
use super::step::EvaluationStep;
use super::{Evaluator, Function, PAGE_WIDTH, languages};
use crate::number::widen::compare_exactly;
use crate::number::{
    Arithmetic, Carry, Context, Dialect, DivisionMode, Exact, Kind, Number, RoundingMode, Substep,
    WordOp, decimal, division, long, symbolic, text,
};
use crate::syntax::{Fixity, Notation};
use crate::term::error::Exception;

/// The width of the first column.
const LABEL: usize = 10;

/// One line of an explanation, laid out as `label  step = value  remark`.
struct ExplanationLine {
    label: &'static str,
    step: String,
    value: String,
    remark: String,
}

struct Explanation<'a> {
    cx: &'a Context,
    notation: &'a Notation,
    lines: Vec<ExplanationLine>,
}

/// The explanation of the latest explained evaluation, ending in its value.
pub fn explanation(
    evaluator: &mut Evaluator,
    cx: &Context,
    notation: &Notation,
) -> Result<String, Exception> {
    let Some((steps, mut value)) = evaluator.take_explained() else { return Ok(String::new()) };
    let mut explanation = Explanation { cx, notation, lines: Vec::new() };
    for step in &steps {
        cx.signal.check()?;
        explanation.step(step);
    }
    if cx.arithmetic.rounds_answers() {
        value = symbolic::rounded_answer(cx, value, Carry::Shown)?;
        if let Number::Rounded(rounded) = &value {
            explanation.last_rounding(
                &rounded.exact,
                &rounded.shown,
                format!("to {} digits", cx.precision),
            );
        }
    }
    if let Some(step) = steps.iter().rfind(|step| step.function.is_some_and(|it| it.is_remainder)) {
        explanation.compare_with_languages(step);
    }
    // A line that the deadline has cut short must not be shown.
    cx.signal.check()?;
    explanation.line("result", kind_of(&value), text::literal(cx, &value)?, "");
    Ok(explanation.layout())
}

fn kind_of(number: &Number) -> String {
    match decimal::parts(number) {
        _ if number.is_symbolic() => "not rounded".into(),
        Ok((_, scale)) if number.kind() == Kind::Decimal => format!("decimal, scale {scale}"),
        _ => number.kind().name().into(),
    }
}

impl Explanation<'_> {
    /// The value of a number. A symbolic one is given to far more than `digits`, if they are decided.
    fn precise_value(&self, number: &Number, digits: i64) -> Option<Exact> {
        match number.carried(self.cx) {
            Number::Symbolic(symbolic) => symbolic.fraction().or_else(|| {
                let rounded =
                    symbolic.round_significant(self.cx, digits + 30, RoundingMode::HalfEven);
                Some(rounded.ok()?.0)
            }),
            concrete => Some(Exact::from(concrete)),
        }
    }

    /// The value of a number, to far more digits than what it was rounded to.
    fn value_before_rounding(&self, number: &Number, result: &Number) -> Option<Exact> {
        let (coefficient, _) = decimal::parts(result).ok().unzip();
        self.precise_value(
            number,
            coefficient.map_or(self.cx.precision, |digits| long::digits(&digits)),
        )
    }

    fn operand(&self, number: &Number) -> String {
        abbreviated(self.cx, number, 20)
    }

    /// An operand that follows an operator.
    fn right_operand(&self, number: &Number) -> String {
        let text = self.operand(number);
        if text.starts_with('-') { format!("({text})") } else { text }
    }

    fn line(
        &mut self,
        label: &'static str,
        step: String,
        value: String,
        remark: impl Into<String>,
    ) {
        let shown = |text: String| {
            if self.notation.plain_numbers { text::without_prefixes(&text) } else { text }
        };
        let [step, value, remark] = [step, value, remark.into()].map(shown);
        self.lines.push(ExplanationLine { label, step, value, remark });
    }

    fn computed(
        &mut self,
        label: &'static str,
        step: String,
        value: &Number,
        remark: impl Into<String>,
    ) {
        self.line(label, step, abbreviated(self.cx, value, 60), remark);
    }

    /// The first `digits` digits of a value, with `…` if it has more.
    fn leading(&self, value: Exact, digits: i64) -> String {
        let Ok((cut, whole)) = value.round_significant(self.cx, digits, RoundingMode::TowardZero)
        else {
            return "…".into();
        };
        let sign = if cut.numerator.is_negative() { "-" } else { "" };
        let spare = if whole { (-cut.exponent).max(0).unsigned_abs() } else { 0 };
        let (coefficient, zeros) = long::remove_factor(cut.numerator, &10.into(), spare);
        let figures = coefficient.magnitude().to_string();
        let scale = -cut.exponent - zeros as i64;
        let more = if whole { "" } else { "…" };
        let exponent = figures.len() as i64 - 1 - scale;
        match usize::try_from(scale) {
            _ if figures == "0" => figures,
            Ok(places) if exponent >= -5 => {
                format!("{sign}{}{more}", text::with_point(&figures, places))
            }
            _ => {
                format!("{sign}{}{more}e{exponent}", text::with_point(&figures, figures.len() - 1))
            }
        }
    }

    /// How far `rounded` lies from `exact`, and whether above it; `None` if nothing was lost.
    fn distance(&self, exact: Exact, rounded: &Number) -> Option<(String, bool)> {
        let gap = self
            .precise_value(rounded, self.cx.precision)?
            .plus(self.cx, &exact.negated())
            .ok()
            .filter(|gap| !gap.is_zero())?;
        Some((self.leading(gap.clone().abs(), 3), gap.numerator.is_positive()))
    }

    /// Adds a line that says in words what was lost.
    fn lost(&mut self, words: String) {
        self.line("lost", String::new(), String::new(), words);
    }

    fn loss(&mut self, exact: Exact, rounded: &Number) {
        if let Some((amount, above)) = self.distance(exact.clone(), rounded) {
            let way = if above { "up" } else { "down" };
            self.lost(format!("{amount}, in rounding {way} from {}", self.leading(exact, 22)));
        }
    }

    fn widening(&mut self, from: &Number, to: &Number) {
        let exact = if compare_exactly(from, to).is_eq() { ", exactly" } else { "" };
        self.computed(
            "widen",
            self.operand(from),
            to,
            format!("{} to {}{exact}", from.kind().name(), to.kind().name()),
        );
        self.loss(Exact::from(from), to);
        if to.kind() == Kind::Decimal
            && let Ok(written) = text::as_written(from.clone())
            && let Some((amount, above)) = self.distance(Exact::from(&written), to)
        {
            let side = if above { "above" } else { "below" };
            self.lost(format!(
                "{amount}, since the float {from} lies that far {side} {}",
                self.operand(&written)
            ));
        }
    }

    fn quotient(
        &mut self,
        [x, y]: [&Number; 2],
        float: Option<&Number>,
        mode: RoundingMode,
        whole: &Number,
    ) {
        let Ok(exact) = Exact::quotient(x, y) else { return };
        let division = format!("{} / {}", self.operand(x), self.right_operand(y));
        let shown = match float {
            Some(float) => {
                self.computed("divide", division, float, kind_of(float));
                self.loss(exact, float);
                self.operand(float)
            }
            None => {
                let shown = self.leading(exact, 20);
                self.line("divide", division, shown.clone(), "the exact quotient");
                shown
            }
        };
        self.computed("round", shown, whole, mode.direction());
    }

    fn call(&self, step: &EvaluationStep, operands: &[Number]) -> String {
        let name = self.notation.atoms.name(step.name);
        match operands {
            [] => name.into(),
            [x, y] if self.notation.operators.get(step.name, Fixity::Infix).is_some() => {
                format!("{} {name} {}", self.operand(x), self.right_operand(y))
            }
            _ => {
                let mode = step.mode.map(|mode| self.notation.atoms.name(mode.into()).to_owned());
                let rest = mode.or_else(|| (operands.len() > 8).then(|| "…".into()));
                format!(
                    "{name}({})",
                    operands
                        .iter()
                        .take(8)
                        .map(|operand| self.operand(operand))
                        .chain(rest)
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            }
        }
    }

    /// What the step's own function gives for the same values, as inside `mp/2`.
    fn unrounded(
        &self,
        step: &EvaluationStep,
        operands: &[Number],
        precision: i64,
    ) -> Option<Exact> {
        let roomy = Context {
            arithmetic: Arithmetic::MultiPrecision,
            dialect: Dialect::Default,
            ..self.cx.at_precision(precision + 30)
        };
        let mut exact = [const { Number::Int(0) }; 3];
        for (exact, operand) in exact.iter_mut().zip(operands) {
            *exact = if operand.kind().is_float() {
                decimal::exactly(&roomy, operand.clone()).ok()?
            } else {
                operand.clone()
            };
        }
        let function = step.function.filter(|function| !function.converts);
        let value = function
            .map_or(Ok(exact[0].clone()), |function| function.compute(&roomy, exact, step.mode));
        self.precise_value(&value.ok()?, precision)
    }

    fn last_rounding(&mut self, exact: &Number, result: &Number, remark: String) {
        self.computed("round", self.operand(exact), result, remark);
        if let Some(exact) = self.value_before_rounding(exact, result) {
            self.loss(exact, result);
        }
    }

    fn step(&mut self, step: &EvaluationStep) {
        let mut operands: Vec<Number> =
            step.operands.iter().map(|operand| operand.carried(self.cx).clone()).collect();
        let result = step.result.carried(self.cx);
        let Some(function) = step.function else {
            if !step.ends_multi_precision {
                return self.computed("call", self.call(step, &operands), result, kind_of(result));
            }
            return self.last_rounding(&operands[0], result, "to the digits asked of mp".into());
        };
        let mut whole_quotient = None;
        let mut subtrahend = None;
        let mut rounding = None;
        let mut precision = None;
        for substep in &step.substeps {
            match substep {
                Substep::Widened { from, to } => {
                    self.widening(from, to);
                    if let Some(operand) = operands.iter_mut().find(|operand| *operand == from) {
                        *operand = to.clone();
                    }
                }
                Substep::Quotient { dividend, divisor, float, mode, whole } => {
                    self.quotient([dividend, divisor], float.as_ref(), *mode, whole);
                    whole_quotient = Some(whole);
                }
                Substep::Product { whole, divisor, product } => {
                    self.computed(
                        "multiply",
                        format!("{} * {}", self.operand(whole), self.right_operand(divisor)),
                        product,
                        kind_of(product),
                    );
                    self.loss(Exact::from(whole).times(&Exact::from(divisor)), product);
                    subtrahend = Some(product);
                }
                Substep::Rounded(mode) => rounding = Some(*mode),
                Substep::RoundedToPrecision(digits, mode) => precision = Some((*digits, *mode)),
            }
        }
        let unrounded = match (whole_quotient, subtrahend, rounding, &operands[..]) {
            (Some(_), ..) if !function.is_remainder => None,
            (_, Some(product), _, [x, _]) => {
                self.computed(
                    "subtract",
                    format!("{} - {}", self.operand(x), self.right_operand(product)),
                    result,
                    kind_of(result),
                );
                Exact::from(x).plus(self.cx, &Exact::from(product).negated()).ok()
            }
            (Some(whole), _, _, [x, y]) => {
                let equation = format!(
                    "{} - {} * {}",
                    self.operand(x),
                    self.right_operand(whole),
                    self.right_operand(y)
                );
                self.computed("subtract", equation, result, kind_of(result));
                Exact::from(x)
                    .plus(self.cx, &Exact::from(whole).times(&Exact::from(y)).negated())
                    .ok()
            }
            (_, _, Some(mode), [x, ..]) => {
                self.computed(
                    "round",
                    self.call(step, &operands),
                    result,
                    format!("{}; {}", mode.direction(), kind_of(result)),
                );
                self.value_before_rounding(x, result)
            }
            _ => {
                let remark = precision.map_or_else(
                    || kind_of(result),
                    |(digits, mode)| format!("decimal of {digits} digits, {}", mode.direction()),
                );
                self.computed(verb(function), self.call(step, &operands), result, remark);
                let digits =
                    precision.map(|(digits, _)| digits).or(result.kind().is_float().then_some(17));
                match digits {
                    Some(digits) if function.is_strict() => self.unrounded(step, &operands, digits),
                    _ => None,
                }
            }
        };
        if let Some(exact) = unrounded {
            self.loss(exact, result);
        }
    }

    /// Adds a note on what other languages give for the operands of a remainder.
    fn compare_with_languages(&mut self, step: &EvaluationStep) {
        let [x, y] = [0, 1].map(|index| step.operands[index].carried(self.cx));
        let Some(operands) = languages::Operands::of(x, y) else { return };
        let usual = [RoundingMode::TowardZero, RoundingMode::Floor].map(DivisionMode::Rounding);
        let mut note = String::new();
        for mode in step.mode.as_ref().map_or(&usual[..], std::slice::from_ref) {
            let (Some(who), Ok(rest)) = (
                operands.who_divides(*mode),
                division::remainder_in_mode(self.cx, x.clone(), y.clone(), *mode),
            ) else {
                continue;
            };
            let [x, y, rest] = [x, y, &rest].map(|number| abbreviated(self.cx, number, 24));
            let mode = self.notation.atoms.name((*mode).into());
            wrap(
                &mut note,
                &format!("rem({x}, {y}, {mode}) = {rest} is {who}"),
                0,
                PAGE_WIDTH - LABEL,
            );
        }
        for (index, line) in note.lines().enumerate() {
            self.line(if index == 0 { "note" } else { "" }, String::new(), String::new(), line);
        }
    }

    /// Aligns the columns. A remark that does not fit its line goes below it.
    fn layout(&self) -> String {
        let width = |text: &str| text.chars().count();
        let widest = |column: fn(&ExplanationLine) -> &str, most: usize| {
            self.lines
                .iter()
                .map(|line| width(column(line)))
                .filter(|&width| width <= most)
                .max()
                .unwrap_or(0)
        };
        let steps = widest(|line| &line.step, 28);
        let values = widest(|line| &line.value, 12);
        let mut out = String::new();
        for ExplanationLine { label, step, value, remark } in &self.lines {
            if value.is_empty() {
                let _ = writeln!(out, "{label:LABEL$}{remark}");
                continue;
            }
            let fits = |line: &String| width(line) + 3 + width(value) <= PAGE_WIDTH;
            let aligned = format!("{label:LABEL$}{step:steps$}");
            let tight = format!("{label:LABEL$}{step}");
            let mut line = [aligned, tight.clone()].into_iter().find(fits).unwrap_or_else(|| {
                let _ = writeln!(out, "{tight}");
                " ".repeat(LABEL)
            });
            // A bare number does not equal what it is rounded or widened to.
            let becomes = *label == "widen" || (*label == "round" && !step.ends_with(')'));
            let _ = write!(line, " {} {value:values$}  ", if becomes { '→' } else { '=' });
            if !remark.is_empty() && width(&line) + width(remark) > PAGE_WIDTH {
                let indent = (LABEL + steps + 3).min(PAGE_WIDTH.saturating_sub(width(remark)));
                let _ = writeln!(
                    out,
                    "{}",
                    std::mem::replace(&mut line, " ".repeat(indent)).trim_end()
                );
            }
            let _ = writeln!(out, "{}", (line + remark).trim_end());
        }
        out
    }
}

fn verb(function: &Function) -> &'static str {
    match function.word {
        Some(WordOp::Add) => "add",
        Some(WordOp::Subtract) => "subtract",
        Some(WordOp::Multiply) => "multiply",
        Some(WordOp::Divide) => "divide",
        _ => "apply",
    }
}

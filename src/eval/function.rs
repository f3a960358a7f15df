//! A row of the table of functions, and how it is applied.

use super::names::CalculatorNames;
use super::varying::VaryingState;
use crate::number::equations::money::Arguments;
use crate::number::{
    Context, DivisionMode, Fault, Number, NumberResult, RoundingMode, Symbolic, WordOp, decimal,
    dispatch, symbolic,
};
use crate::term::error::{Domain, Exception, Formal};
use crate::term::{Atom, Cell};

#[derive(Clone, Copy)]
pub enum Implementation {
    Constant(fn(&Context) -> NumberResult),
    Unary(fn(&Context, Number) -> NumberResult),
    Binary(fn(&Context, Number, Number) -> NumberResult),
    Ternary(fn(&Context, Number, Number, Number) -> NumberResult),
    /// Two numbers and a rounding mode.
    WithMode(fn(&Context, Number, Number, RoundingMode) -> NumberResult),
    WithDivisionMode(fn(&Context, Number, Number, DivisionMode) -> NumberResult),
    /// Has a value that changes from call to call.
    Varying(fn(&VaryingState) -> NumberResult),
    /// Reads the session, and changes nothing.
    Recalled(fn(&CalculatorNames, &Context) -> NumberResult),
    VaryingUnary(fn(&VaryingState, Number) -> NumberResult),
    /// Of three or more arguments, or of the items of one list.
    Many(fn(&Context, Vec<Number>) -> NumberResult),
    OfList(fn(&Context, Vec<Number>) -> NumberResult),
    Exact(ExactFunction),
    /// `mp/2` and `explain/1` change how their argument is walked, so the evaluator does them.
    MultiPrecision,
    Explained,
    /// These choose which arguments are evaluated, and how often, so the evaluator does them too.
    Conditional,
    /// Combines the values of an expression over an index with this operation.
    Indexed(WordOp),
    Shadowed,
    Captured,
}

/// A function whose arguments are evaluated exactly in every mode, as that of `mp/2` is.
#[derive(Clone, Copy)]
pub struct ExactFunction {
    pub least_arity: u8,
    pub greatest_arity: u8,
    /// What its leading arguments are. Any others are like the last of these.
    pub parameters: &'static [Parameter],
    pub apply: fn(&Context, Arguments) -> NumberResult<Symbolic>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parameter {
    Number,
    Numbers,
    /// A list of numbers, or just one.
    NumberOrNumbers,
    /// It is read as it stands, so `2026-01-15` is no subtraction.
    Date,
    Dates,
}

impl ExactFunction {
    pub fn parameter(&self, index: usize) -> Parameter {
        self.parameters[index.min(self.parameters.len() - 1)]
    }
}

impl Parameter {
    pub fn is_date(self) -> bool {
        matches!(self, Parameter::Date | Parameter::Dates)
    }
}

/// Who may take a built-in's name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Provenance {
    /// ISO's: it cannot be redefined, and on its own in a file it is run.
    Iso,
    /// A user's function of this name and arity cannot take its place.
    Core,
    /// Added since: a user's own definition hides it, so that no program changes its meaning.
    Extension,
}

/// What a function or predicate needs of its arguments, where the ISO error does not tell that. The
/// message for the error is chosen by it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Requirement {
    NonzeroStep,
    NonzeroWeights,
    CoprimeToModulus,
    /// A negative power needs a base other than zero, and other than an integer under `^`.
    InvertibleBase,
    EarlierAnswer,
    LogarithmDomain,
    NonnegativeRadicand,
    TerminatingDecimal,
}

/// What the manual, `help/1` and completion say of a function or predicate.
#[derive(Clone, Copy)]
pub struct Manual {
    /// A call with named arguments, such as `round(X, Places)`.
    pub usage: &'static str,
    pub summary: &'static str,
    /// Something to type at the prompt, and what it prints. A test runs them all.
    pub example: [&'static str; 2],
}

pub struct Function {
    pub name: &'static str,
    pub implementation: Implementation,
    /// The same operation on machine words, which the machine does inline.
    pub word: Option<WordOp>,
    /// The same operation where an operand is symbolic. Without it, every operand must have a last
    /// digit or be a fraction.
    pub on_symbolic: Option<Implementation>,
    pub provenance: Provenance,
    /// Whether its exact value is its argument, which it only gives another type.
    pub converts: bool,
    /// Whether it rounds a decimal to places, which the machine does inline.
    pub rounds_to_places: bool,
    /// Whether it rounds to a whole number.
    pub rounds_to_whole: bool,
    /// Whether its value is what a division leaves.
    pub is_remainder: bool,
    pub requirement: Option<Requirement>,
    pub manual: Manual,
}

impl Function {
    pub fn arities(&self) -> std::ops::RangeInclusive<usize> {
        match self.implementation {
            Implementation::Exact(function) => self.arity()..=function.greatest_arity.into(),
            _ => self.arity()..=self.arity(),
        }
    }

    /// The least, if it has several.
    pub fn arity(&self) -> usize {
        match self.implementation {
            Implementation::Exact(function) => function.least_arity.into(),
            Implementation::Constant(_)
            | Implementation::Varying(_)
            | Implementation::Recalled(_) => 0,
            Implementation::Unary(_)
            | Implementation::VaryingUnary(_)
            | Implementation::Explained
            | Implementation::OfList(_) => 1,
            Implementation::Binary(_)
            | Implementation::MultiPrecision
            | Implementation::Captured => 2,
            Implementation::Indexed(_) => 4,
            Implementation::Ternary(_)
            | Implementation::WithMode(_)
            | Implementation::WithDivisionMode(_)
            | Implementation::Conditional
            | Implementation::Shadowed
            | Implementation::Many(_) => 3,
        }
    }

    /// Whether the last argument is a rounding mode, and so not evaluated.
    pub fn takes_mode(&self) -> bool {
        matches!(
            self.implementation,
            Implementation::WithMode(_) | Implementation::WithDivisionMode(_)
        )
    }

    pub fn takes_euclidean(&self) -> bool {
        matches!(self.implementation, Implementation::WithDivisionMode(_))
    }

    /// The mode that a dereferenced term names, if this function has it.
    #[inline]
    pub fn mode(&self, term: Cell) -> Result<DivisionMode, Exception> {
        match term.as_atom().and_then(Atom::division_mode) {
            Some(mode) if mode != DivisionMode::Euclidean || self.takes_euclidean() => Ok(mode),
            _ if term.is_var() => Err(Formal::Instantiation.into()),
            _ => Err(Exception::domain_error(Domain::RoundingMode, term)),
        }
    }

    /// Whether its first argument is a list.
    pub fn takes_list(&self) -> bool {
        match self.implementation {
            Implementation::OfList(_) => true,
            Implementation::Exact(function) => function.parameter(0) == Parameter::Numbers,
            _ => false,
        }
    }

    pub fn takes_dates(&self) -> bool {
        matches!(self.implementation, Implementation::Exact(function) if function.parameters.iter().any(|it| it.is_date()))
    }
    /// Whether the function is applied to its own number of evaluated arguments, as nearly all are.
    pub fn is_strict(&self) -> bool {
        !matches!(
            self.implementation,
            Implementation::MultiPrecision
                | Implementation::Explained
                | Implementation::Many(_)
                | Implementation::OfList(_)
                | Implementation::Exact(_)
        ) && !self.is_lazy()
    }

    /// Whether it decides for itself which of its arguments are expressions.
    pub fn is_lazy(&self) -> bool {
        use Implementation::{Captured, Conditional, Indexed, Shadowed};
        matches!(self.implementation, Conditional | Indexed(_) | Shadowed | Captured)
    }

    /// Whether it takes a test, an index or a date, in which a word need not have a value.
    pub fn has_unevaluated_arguments(&self) -> bool {
        self.is_lazy() || self.takes_dates()
    }

    /// Whether its first argument is a goal that chooses between the other two.
    pub fn is_conditional(&self) -> bool {
        matches!(self.implementation, Implementation::Conditional)
    }

    /// Whether its second argument is an index, which has a value of its own in the first.
    pub fn has_index(&self) -> bool {
        matches!(self.implementation, Implementation::Indexed(_))
    }

    /// Whether it is an operation on machine words other than `^`, which can take long and is a
    /// predicate too.
    pub fn is_basic(&self) -> bool {
        self.word.is_some_and(|op| op != WordOp::Power)
    }

    /// Whether its arguments need not be integers.
    pub fn takes_fractions(&self) -> bool {
        self.on_symbolic.is_some()
    }

    /// Whether two calls in one query may differ.
    pub fn is_random(&self) -> bool {
        matches!(self.implementation, Implementation::Varying(_) | Implementation::VaryingUnary(_))
    }

    /// Whether its value follows from two numbers at most.
    pub fn is_pure_on_numbers(&self) -> bool {
        matches!(
            self.implementation,
            Implementation::Constant(_) | Implementation::Unary(_) | Implementation::Binary(_)
        )
    }

    /// Applies a strict function to its evaluated arguments.
    #[inline]
    pub(super) fn apply(
        &self,
        cx: &Context,
        varying: &VaryingState,
        names: &CalculatorNames,
        operands: [Number; 3],
        mode: Option<DivisionMode>,
    ) -> NumberResult {
        let result = match self.implementation {
            Implementation::Varying(draw) => draw(varying),
            Implementation::Recalled(recall) => recall(names, cx),
            Implementation::VaryingUnary(draw) => {
                let [x, ..] = operands;
                draw(varying, symbolic::to_concrete(cx, x)?)
            }
            _ => self.compute(cx, operands, mode),
        };
        dispatch::finish(cx, result?)
    }

    /// A quicker [`Self::apply`] for integers and floats of one word, where arithmetic is not exact. It
    /// gives `None` for an error, which the general path then finds again and reports.
    #[inline(always)]
    pub fn apply_to_words(&self, cx: &Context, x: Number, y: Number) -> Option<Number> {
        debug_assert!(!cx.arithmetic.is_exact());
        if !self.is_pure_on_numbers() {
            return None;
        }
        let result = self.implementation.run(cx, [x, y, Number::Int(0)], None);
        result.ok().filter(|result| cx.check_digits(result).is_ok())
    }

    /// Applies a function whose value depends on its arguments alone.
    #[inline(always)]
    pub(super) fn compute(
        &self,
        cx: &Context,
        mut operands: [Number; 3],
        mode: Option<DivisionMode>,
    ) -> NumberResult {
        if self.rounds_to_whole
            && cx.arithmetic.rounds_answers()
            && cx.keeps_floats()
            && operands[0].kind().is_float()
        {
            // Every whole value is an integer in the calculator, also the floor of a float.
            operands[0] = decimal::exactly(cx, operands[0].clone())?;
        }
        let on_symbolic = self.on_symbolic.as_ref().map(|implementation| {
            move |cx: &Context, operands| implementation.run(cx, operands, mode)
        });
        dispatch::apply(
            cx,
            operands,
            |cx, operands| self.implementation.run(cx, operands, mode),
            on_symbolic,
        )
    }
}

impl Implementation {
    #[inline(always)]
    fn run(self, cx: &Context, [x, y, z]: [Number; 3], mode: Option<DivisionMode>) -> NumberResult {
        match self {
            Implementation::Constant(implementation) => implementation(cx),
            Implementation::Unary(implementation) => implementation(cx, x),
            Implementation::Binary(implementation) => implementation(cx, x, y),
            Implementation::Ternary(implementation) => implementation(cx, x, y, z),
            Implementation::WithMode(implementation)
                if let Some(DivisionMode::Rounding(mode)) = mode =>
            {
                implementation(cx, x, y, mode)
            }
            Implementation::WithDivisionMode(implementation) if let Some(mode) = mode => {
                implementation(cx, x, y, mode)
            }
            _ => Err(Fault::Undefined),
        }
    }
}

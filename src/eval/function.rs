//! A row of the table of functions, and how it is found and applied.

use super::table::{EXPLAINED, FUNCTION_FAMILIES};
use super::{Environment, Manual};
use crate::number::{Context, Fault, Mode, Number, Outcome, WordOp, proving};
use crate::term::error::{Domain, Exception, Formal};
use crate::term::{Atom, Atoms, Cell, Indicator, atom};

#[derive(Clone, Copy)]
pub enum Operation {
    Constant(fn(&Context) -> Outcome),
    Unary(fn(&Context, Number) -> Outcome),
    Binary(fn(&Context, Number, Number) -> Outcome),
    Ternary(fn(&Context, Number, Number, Number) -> Outcome),
    /// Two numbers and a rounding mode.
    WithMode(fn(&Context, Number, Number, Mode) -> Outcome),
    /// Has a value that changes from call to call.
    Varying(fn(&Environment) -> Outcome),
    /// Reads the session, and changes nothing.
    Recalled(fn(&Environment) -> Outcome),
    VaryingUnary(fn(&Environment, Number) -> Outcome),
    /// Of three or more arguments, or of the items of one list.
    Many(fn(&Environment, Vec<Number>) -> Outcome),
    OfList(fn(&Environment, Vec<Number>) -> Outcome),
    /// `mp/2` and `explain/1` change how their argument is walked, so the evaluator does them.
    Precise,
    Explained,
}

/// Who may take a built-in's name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// ISO's: it cannot be redefined, and on its own in a file it is run.
    Iso,
    /// In the first release.
    Own,
    /// Added since: a user's own definition hides it, so that no program changes its meaning.
    Yielding,
}

pub struct Function {
    pub name: &'static str,
    pub operation: Operation,
    /// The same operation on machine words, which the solver does inline.
    pub word: Option<WordOp>,
    /// The same operation where an operand is a form of `mp/2`. Without it, the operands must
    /// be fractions.
    pub on_forms: Option<Operation>,
    pub standing: Standing,
    /// Whether its exact value is its argument, which it only gives another type.
    pub converts: bool,
    /// Whether it rounds a decimal to places, which the solver does inline.
    pub rounds_to_places: bool,
    pub manual: Manual,
}

impl Function {
    pub fn arity(&self) -> usize {
        match self.operation {
            Operation::Constant(_) | Operation::Varying(_) | Operation::Recalled(_) => 0,
            Operation::Unary(_)
            | Operation::VaryingUnary(_)
            | Operation::Explained
            | Operation::OfList(_) => 1,
            Operation::Binary(_) | Operation::Precise => 2,
            Operation::Ternary(_) | Operation::WithMode(_) | Operation::Many(_) => 3,
        }
    }

    /// Whether the last argument is a rounding mode, and so not evaluated.
    pub fn takes_mode(&self) -> bool {
        matches!(self.operation, Operation::WithMode(_))
    }

    /// Whether the function is applied to its own number of evaluated arguments, as nearly all are.
    pub fn is_strict(&self) -> bool {
        !matches!(
            self.operation,
            Operation::Precise | Operation::Explained | Operation::Many(_) | Operation::OfList(_)
        )
    }

    /// Whether its arguments need not be integers.
    pub fn takes_fractions(&self) -> bool {
        self.on_forms.is_some()
    }

    /// Whether two calls in one query may differ.
    pub fn is_random(&self) -> bool {
        matches!(self.operation, Operation::Varying(_) | Operation::VaryingUnary(_))
    }

    /// Whether its value follows from two numbers at most.
    pub fn is_pure_on_numbers(&self) -> bool {
        matches!(
            self.operation,
            Operation::Constant(_) | Operation::Unary(_) | Operation::Binary(_)
        )
    }

    /// Applies a strict function, which ignores the operands beyond its own and any unused mode.
    #[inline]
    pub fn apply(
        &'static self,
        environment: &Environment,
        operands: [Number; 3],
        mode: Mode,
    ) -> Outcome {
        let cx = &environment.cx;
        let result = match self.operation {
            Operation::Varying(operation) | Operation::Recalled(operation) => {
                operation(environment)
            }
            Operation::VaryingUnary(operation) => {
                let [x, ..] = operands;
                operation(environment, proving::plain(cx, x)?)
            }
            _ => self.compute(cx, operands, mode),
        }?;
        cx.admit(&result)?;
        match (cx.proving, cx.calculating) {
            (false, _) => Ok(result),
            (true, false) => proving::working_value(cx, result),
            (true, true) => proving::simplified(cx, result),
        }
    }

    /// Applies a function whose value depends on its arguments alone.
    #[inline(always)]
    pub(super) fn compute(&self, cx: &Context, operands: [Number; 3], mode: Mode) -> Outcome {
        if cx.proving || operands.iter().any(Number::is_real) {
            return self.compute_with_forms(cx, operands, mode);
        }
        self.operation.run(cx, operands, mode)
    }

    fn compute_with_forms(&self, cx: &Context, operands: [Number; 3], mode: Mode) -> Outcome {
        let each = |convert: fn(&Context, Number) -> Outcome, [x, y, z]: [Number; 3]| {
            Outcome::Ok([convert(cx, x)?, convert(cx, y)?, convert(cx, z)?])
        };
        let operands = each(proving::working_value, operands)?;
        let Some(on_forms) = self.on_forms.filter(|_| cx.proving) else {
            return self.operation.run(cx, each(proving::plain, operands)?, mode);
        };
        if !operands.iter().any(Number::is_real) {
            match self
                .operation
                .run(cx, operands.clone(), mode)
                .and_then(|x| cx.admit(&x).map(|()| x))
            {
                // What is too long to write out may still have a form.
                Err(Fault::Digits) => {}
                result => return result,
            }
        }
        on_forms.run(cx, operands, mode)
    }
}

impl Operation {
    #[inline(always)]
    fn run(self, cx: &Context, [x, y, z]: [Number; 3], mode: Mode) -> Outcome {
        match self {
            Operation::Constant(operation) => operation(cx),
            Operation::Unary(operation) => operation(cx, x),
            Operation::Binary(operation) => operation(cx, x, y),
            Operation::Ternary(operation) => operation(cx, x, y, z),
            Operation::WithMode(operation) => operation(cx, x, y, mode),
            _ => Err(Fault::Undefined),
        }
    }
}

/// The mode that a dereferenced term names.
#[inline]
pub fn rounding_mode(term: Cell) -> Result<Mode, Exception> {
    term.as_atom().and_then(Atom::mode).ok_or_else(|| match term.is_var() {
        true => Formal::Instantiation.into(),
        false => Exception::domain_error(Domain::RoundingMode, term),
    })
}

/// The table, indexed by atom and arity.
pub struct Functions {
    by_atom: Vec<[Option<&'static Function>; 4]>,
    by_word: [&'static Function; WordOp::COUNT],
}

impl Functions {
    pub(super) fn new(atoms: &mut Atoms) -> Self {
        let mut functions = Functions { by_atom: Vec::new(), by_word: [&EXPLAINED; WordOp::COUNT] };
        functions.add(atom::EXPLAINED, &EXPLAINED);
        for function in FUNCTION_FAMILIES.iter().flat_map(|family| family.rows) {
            functions.add(atoms.intern(function.name), function);
        }
        atoms.keep_all();
        functions
    }

    fn add(&mut self, name: Atom, function: &'static Function) {
        self.by_atom.resize(self.by_atom.len().max(name.index() + 1), [None; 4]);
        self.by_atom[name.index()][function.arity()] = Some(function);
        function.word.into_iter().for_each(|op| self.by_word[op as usize] = function);
    }

    #[inline]
    pub fn get(&self, indicator: Indicator) -> Option<&'static Function> {
        let row = self.by_atom.get(indicator.name.index())?;
        let takes_more = |function: &&Function| matches!(function.operation, Operation::Many(_));
        row.get(indicator.arity).copied().unwrap_or_else(|| row[3].filter(takes_more))
    }

    #[inline]
    pub fn of_word(&self, op: WordOp) -> &'static Function {
        self.by_word[op as usize]
    }

    /// The name and arity under which a function is found.
    pub fn indicator(&self, function: &'static Function) -> Option<Indicator> {
        let is_it = |row: &[Option<&Function>; 4]| {
            row[function.arity()].is_some_and(|own| std::ptr::eq(own, function))
        };
        Some(Indicator::new(Atom::at(self.by_atom.iter().position(is_it)?), function.arity()))
    }
}

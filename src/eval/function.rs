//! A row of the table of functions, and how it is found and applied.

use super::table::{FUNCTION_FAMILIES, INTERNAL};
use super::{Environment, Manual};
use crate::number::{Context, Fault, Mode, Number, Outcome, WordOp, proving};
use crate::term::error::{Domain, Exception, Formal};
use crate::term::{Atom, Atoms, Cell, Indicator};

#[derive(Clone, Copy)]
pub enum Code {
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
    pub code: Code,
    /// The same operation on machine words, which the solver does inline.
    pub word: Option<WordOp>,
    /// The same operation where an operand is a form of `mp/2`. Without it, the operands must
    /// be fractions.
    pub on_forms: Option<Code>,
    pub standing: Standing,
    /// Whether its exact value is its argument, which it only gives another type.
    pub converts: bool,
    pub manual: Manual,
}

impl Function {
    pub fn arity(&self) -> usize {
        match self.code {
            Code::Constant(_) | Code::Varying(_) | Code::Recalled(_) => 0,
            Code::Unary(_) | Code::VaryingUnary(_) | Code::Explained => 1,
            Code::Binary(_) | Code::Precise => 2,
            Code::Ternary(_) | Code::WithMode(_) => 3,
        }
    }

    /// Whether the last argument is a rounding mode, and so not evaluated.
    pub fn takes_mode(&self) -> bool {
        matches!(self.code, Code::WithMode(_))
    }

    /// Whether the function is applied to evaluated arguments, as nearly all are.
    pub fn is_strict(&self) -> bool {
        !matches!(self.code, Code::Precise | Code::Explained)
    }

    /// Whether two calls in one query may differ.
    pub fn is_random(&self) -> bool {
        matches!(self.code, Code::Varying(_) | Code::VaryingUnary(_))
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
        let result = match self.code {
            Code::Varying(code) | Code::Recalled(code) => code(environment),
            Code::VaryingUnary(code) => {
                let [x, ..] = operands;
                code(environment, proving::plain(cx, x)?)
            }
            _ => self.compute(cx, operands, mode),
        }?;
        cx.admit(&result)?;
        if cx.proving { proving::working_value(cx, result) } else { Ok(result) }
    }

    /// Applies a function whose value depends on its arguments alone.
    #[inline(always)]
    pub(super) fn compute(&self, cx: &Context, operands: [Number; 3], mode: Mode) -> Outcome {
        if cx.proving || operands.iter().any(Number::is_real) {
            return self.compute_with_forms(cx, operands, mode);
        }
        self.code.run(cx, operands, mode)
    }

    fn compute_with_forms(&self, cx: &Context, operands: [Number; 3], mode: Mode) -> Outcome {
        let each = |convert: fn(&Context, Number) -> Outcome, [x, y, z]: [Number; 3]| {
            Outcome::Ok([convert(cx, x)?, convert(cx, y)?, convert(cx, z)?])
        };
        let operands = each(proving::working_value, operands)?;
        let Some(on_forms) = self.on_forms.filter(|_| cx.proving) else {
            return self.code.run(cx, each(proving::plain, operands)?, mode);
        };
        if !operands.iter().any(Number::is_real) {
            match self.code.run(cx, operands.clone(), mode).and_then(|x| cx.admit(&x).map(|()| x)) {
                // What is too long to write out may still have a form.
                Err(Fault::Digits) => {}
                result => return result,
            }
        }
        on_forms.run(cx, operands, mode)
    }
}

impl Code {
    #[inline(always)]
    fn run(self, cx: &Context, [x, y, z]: [Number; 3], mode: Mode) -> Outcome {
        match self {
            Code::Constant(code) => code(cx),
            Code::Unary(code) => code(cx, x),
            Code::Binary(code) => code(cx, x, y),
            Code::Ternary(code) => code(cx, x, y, z),
            Code::WithMode(code) => code(cx, x, y, mode),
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
pub struct Functions(Vec<[Option<&'static Function>; 4]>);

impl Functions {
    pub(super) fn new(atoms: &mut Atoms) -> Self {
        let mut by_atom = Vec::new();
        for function in FUNCTION_FAMILIES.iter().flat_map(|family| family.rows).chain(INTERNAL) {
            let index = atoms.intern(function.name).index();
            by_atom.resize(by_atom.len().max(index + 1), [None; 4]);
            by_atom[index][function.arity()] = Some(function);
        }
        atoms.keep_all();
        Functions(by_atom)
    }

    #[inline]
    pub fn get(&self, indicator: Indicator) -> Option<&'static Function> {
        *self.0.get(indicator.name.index())?.get(indicator.arity)?
    }
}

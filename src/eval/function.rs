//! A row of the table of functions, and how it is found and applied.

use super::table::{FUNCTION_FAMILIES, INTERNAL};
use super::{Environment, Manual};
use crate::number::{Context, Fault, Mode, Number, Outcome, WordOp};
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
    VaryingUnary(fn(&Environment, Number) -> Outcome),
    /// `mp/2` and `explain/1` change how their argument is walked, so the evaluator does them.
    Precise,
    Explained,
}

pub struct Function {
    pub name: &'static str,
    pub code: Code,
    /// The same operation on machine words, which the solver does inline.
    pub word: Option<WordOp>,
    pub iso: bool,
    pub manual: Manual,
}

impl Function {
    pub fn arity(&self) -> usize {
        match self.code {
            Code::Constant(_) | Code::Varying(_) => 0,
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

    /// Whether a call changes or reads more than its arguments show; `ans` does neither.
    pub fn is_random(&self) -> bool {
        matches!(self.code, Code::Varying(_) | Code::VaryingUnary(_)) && self.name != "ans"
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
        let [x, y, z] = operands;
        let result = match self.code {
            Code::Varying(code) => code(environment),
            Code::VaryingUnary(code) => code(environment, x),
            _ if Context::is_heavy(&x) || Context::is_heavy(&y) || Context::is_heavy(&z) => {
                cx.offload_if(true, move |cx| self.compute(cx, [x, y, z], mode))
            }
            _ => self.compute(cx, [x, y, z], mode),
        }?;
        cx.admit(&result)?;
        Ok(result)
    }

    /// Applies a function whose value depends on its arguments alone.
    #[inline(always)]
    pub(super) fn compute(&self, cx: &Context, [x, y, z]: [Number; 3], mode: Mode) -> Outcome {
        match self.code {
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

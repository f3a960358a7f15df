//! The Prolog flags.

use super::{EditMode, OnUnknown, World};
use crate::number::{Arithmetic, Dialect, FractionLiterals, MAX_PRECISION};
use crate::syntax::{DoubleQuotes, Grammar};
use crate::term::error::{Action, Cause, Domain, Exception, Formal, Object, Type};
use crate::term::{Atom, Cell, Heap, MAX_ARITY, atom, named_enum};

named_enum! { Flag {
    IntegerRoundingFunction "integer_rounding_function"
    Bounded "bounded"
    DoubleQuotes "double_quotes"
    Iso "iso"
    DecimalPrecision "decimal_precision"
    DecimalRounding "decimal_rounding"
    FractionLiterals "fraction_literals"
    MaxDigits "max_digits"
    ProvenArithmetic "proven_arithmetic"
    PaperNotation "paper_notation"
    LineTerms "line_terms"
    RecallVariables "recall_variables"
    PlainNumbers "plain_numbers"
    AnswerPlaces "answer_places"
    AnswerBase "answer_base"
    Argv "argv"
    Dialect "dialect"
    Warnings "warnings"
    PreferRationals "prefer_rationals"
    Unknown "unknown"
    MaxArity "max_arity"
    EditMode "edit_mode"
} }

impl Flag {
    pub fn summary(self) -> &'static str {
        match self {
            Flag::IntegerRoundingFunction => "how // rounds; fixed",
            Flag::Bounded => "whether integers have limits; fixed",
            Flag::DoubleQuotes => "\"text\" as chars, codes, atom or string",
            Flag::Iso => "true for ISO arithmetic and syntax only",
            Flag::DecimalPrecision => "digits of a rounded decimal, 1 to 100000",
            Flag::DecimalRounding => "the mode in which it is rounded",
            Flag::FractionLiterals => "19.99 reads as a float or a decimal",
            Flag::MaxDigits => "the most digits in one number",
            Flag::ProvenArithmetic => "every expression is worked as by mp/2",
            Flag::PaperNotation => "-2^2, 1+-2, .75, 5! and 15% as on paper",
            Flag::LineTerms => "a line needs no full stop",
            Flag::RecallVariables => "an unbound X in arithmetic is $X",
            Flag::PlainNumbers => "numbers are written without 0d or 0f",
            Flag::AnswerPlaces => "the places that answers show, or none",
            Flag::AnswerBase => "2 (binary), 8 (octal), 10 or 16 (hex)",
            Flag::Dialect => "swi for SWI-Prolog's arithmetic",
            Flag::Warnings => "whether to warn of surprising floats",
            Flag::PreferRationals => "1 / 3 is a rational, not a float",
            Flag::Unknown => "an unknown call: error, fail or warning",
            Flag::MaxArity => "the most arguments of a term; fixed",
            Flag::EditMode => "the keys of the prompt: emacs or vi",
            Flag::Argv => "the words after --script FILE",
        }
    }
}

/// The flags that decide how a text is read, and what its arithmetic gives.
#[derive(Clone, Copy)]
pub struct Modes {
    dialect: Dialect,
    arithmetic: Arithmetic,
    fraction_literals: FractionLiterals,
    recalls_variables: bool,
    grammar: Grammar,
    line_terms: bool,
    plain_numbers: bool,
    double_quotes: DoubleQuotes,
}

impl Modes {
    pub const CALCULATOR: Modes = Modes {
        dialect: Dialect::Default,
        arithmetic: Arithmetic::Calculator,
        fraction_literals: FractionLiterals::Decimal,
        recalls_variables: true,
        grammar: Grammar::Paper,
        line_terms: true,
        plain_numbers: true,
        double_quotes: DoubleQuotes::Chars,
    };

    /// Under these, every clause that is written with its types reads back as itself.
    #[cfg(feature = "playground")]
    pub const LITERAL: Modes = Modes {
        dialect: Dialect::Default,
        arithmetic: Arithmetic::Widening,
        fraction_literals: FractionLiterals::Float,
        recalls_variables: false,
        grammar: Grammar::Prolog,
        line_terms: false,
        plain_numbers: false,
        double_quotes: DoubleQuotes::String,
    };
}

impl World {
    /// The flag that a dereferenced term names.
    pub fn flag_named(&self, name: Cell) -> Result<Flag, Exception> {
        let atom = name.as_atom().ok_or_else(|| Exception::expected(Type::Atom, name))?;
        Flag::named(self.notation.atoms.name(atom))
            .ok_or_else(|| Exception::domain_error(Domain::PrologFlag, name))
    }

    /// Returns the modes that were in force.
    pub fn replace_modes(&mut self, new: Modes) -> Modes {
        use std::mem::replace;
        let World { environment, notation, .. } = self;
        Modes {
            dialect: replace(&mut environment.cx.dialect, new.dialect),
            arithmetic: replace(&mut environment.cx.arithmetic, new.arithmetic),
            fraction_literals: replace(
                &mut environment.cx.fraction_literals,
                new.fraction_literals,
            ),
            recalls_variables: replace(&mut environment.recalls_variables, new.recalls_variables),
            grammar: replace(&mut notation.grammar, new.grammar),
            line_terms: replace(&mut notation.line_terms, new.line_terms),
            plain_numbers: replace(&mut notation.plain_numbers, new.plain_numbers),
            double_quotes: replace(&mut notation.double_quotes, new.double_quotes),
        }
    }

    /// Each dialect starts with its own reading of `"text"`.
    pub fn set_dialect_flag(&mut self, dialect: Dialect) {
        if std::mem::replace(&mut self.settings.dialect_flag, dialect) != dialect {
            self.notation.double_quotes =
                if dialect == Dialect::Swi { DoubleQuotes::String } else { DoubleQuotes::Chars };
        }
        self.set_iso_flag(self.environment.cx.dialect == Dialect::Iso);
    }

    /// ISO's rules win while the flag `iso` is on. The flag `dialect` keeps its value meanwhile, and
    /// applies again afterwards.
    pub fn set_iso_flag(&mut self, is_on: bool) {
        self.environment.cx.dialect = if is_on { Dialect::Iso } else { self.settings.dialect_flag };
    }

    pub fn flag(&mut self, heap: &mut Heap, flag: Flag) -> Cell {
        let cx = &self.environment.cx;
        let notation = &mut self.notation;
        let truth = |is_on| if is_on { atom::TRUE } else { atom::FALSE }.into();
        match flag {
            Flag::ProvenArithmetic => truth(cx.arithmetic == Arithmetic::Calculator),
            Flag::Dialect => notation
                .atoms
                .intern(if self.settings.dialect_flag == Dialect::Swi { "swi" } else { "default" })
                .into(),
            Flag::Warnings => truth(cx.warns),
            Flag::PreferRationals => truth(cx.prefers_rationals),
            Flag::Unknown => notation.atoms.intern(self.settings.on_unknown.name()).into(),
            Flag::MaxArity => MAX_ARITY.into(),
            Flag::EditMode => notation.atoms.intern(self.settings.edit_mode.name()).into(),
            Flag::PaperNotation => truth(notation.grammar == Grammar::Paper),
            Flag::LineTerms => truth(notation.line_terms),
            Flag::RecallVariables => truth(self.environment.recalls_variables),
            Flag::PlainNumbers => truth(notation.plain_numbers),
            Flag::AnswerPlaces => notation.answers.places.map_or(atom::NONE.into(), Cell::from),
            Flag::AnswerBase => Cell::int(notation.answers.base.into()),
            Flag::Argv => {
                let words =
                    self.settings.argv.iter().map(|word| notation.atoms.intern(word).into());
                heap.list(&words.collect::<Vec<Cell>>())
            }
            Flag::IntegerRoundingFunction => atom::TOWARD_ZERO.into(),
            Flag::Bounded => atom::FALSE.into(),
            Flag::DoubleQuotes => notation.atoms.intern(notation.double_quotes.name()).into(),
            Flag::Iso => truth(cx.dialect == Dialect::Iso),
            Flag::DecimalPrecision => Cell::int(cx.precision),
            Flag::DecimalRounding => Atom::from(cx.rounding).into(),
            Flag::FractionLiterals => {
                let is_decimal = cx.fraction_literals == FractionLiterals::Decimal;
                notation.atoms.intern(if is_decimal { "decimal" } else { "float" }).into()
            }
            Flag::MaxDigits => Cell::int(cx.max_digits.try_into().unwrap_or(i64::MAX)),
        }
    }

    pub fn set_flag(&mut self, heap: &mut Heap, name: Cell, value: Cell) -> Result<(), Exception> {
        /// SWI-Prolog's flags for its own speed and messages, which change no result.
        const TUNING_FLAGS: [&str; 11] = [
            "verbose",
            "optimise",
            "stack_limit",
            "answer_write_options",
            "encoding",
            "gc",
            "table_space",
            "generate_debug_info",
            "last_call_optimisation",
            "optimise_unify",
            "verbose_load",
        ];
        if value.is_var() {
            return Err(Formal::Instantiation.into());
        }
        let word_of = |term: Cell| term.as_atom().map_or("", |atom| self.notation.atoms.name(atom));
        if self.settings.dialect_flag.rules().ignores_tuning_flags
            && TUNING_FLAGS.contains(&word_of(name))
        {
            return Ok(());
        }
        let flag = self.flag_named(name)?;
        let forbidden = || Exception::permission_error(Action::Modify, Object::Flag, name);
        let is_raised =
            |digits: i64| digits > 0 && digits.unsigned_abs() > self.environment.cx.max_digits;
        match (flag, word_of(value)) {
            (Flag::IntegerRoundingFunction, "down" | "toward_zero")
            | (Flag::Bounded, "true" | "false")
            | (Flag::Argv | Flag::MaxArity, _) => return Err(forbidden()),
            (Flag::MaxDigits, _)
                if self.settings.are_limits_capped && value.as_int().is_some_and(is_raised) =>
            {
                return Err(forbidden().because(Cause::CappedDigits));
            }
            _ => {}
        }
        // The machine reads the flags anew when it starts again.
        self.budget.call_for_checkpoint();
        self.assign_flag(flag, value).ok_or_else(|| {
            Exception::domain_error(Domain::FlagValue, heap.compound(atom::PLUS, &[name, value]))
        })
    }

    /// `None` if the flag cannot have this value.
    fn assign_flag(&mut self, flag: Flag, value: Cell) -> Option<()> {
        let cx = &mut self.environment.cx;
        let notation = &mut self.notation;
        let word = value.as_atom().map_or("", |atom| notation.atoms.name(atom));
        let boolean = word.parse::<bool>().ok();
        let within = |least: i64, most: i64| value.as_int().filter(|n| (least..=most).contains(n));
        match (flag, word) {
            (Flag::Dialect, "swi") => self.set_dialect_flag(Dialect::Swi),
            (Flag::Dialect, "default") => self.set_dialect_flag(Dialect::Default),
            (Flag::Iso, _) => self.set_iso_flag(boolean?),
            (Flag::ProvenArithmetic, "true") => cx.arithmetic = Arithmetic::Calculator,
            (Flag::ProvenArithmetic, "false") => cx.arithmetic = Arithmetic::Widening,
            (Flag::FractionLiterals, "float") => cx.fraction_literals = FractionLiterals::Float,
            (Flag::FractionLiterals, "decimal") => cx.fraction_literals = FractionLiterals::Decimal,
            (Flag::PaperNotation, "true") => notation.grammar = Grammar::Paper,
            (Flag::PaperNotation, "false") => notation.grammar = Grammar::Prolog,
            (Flag::Warnings, _) => cx.warns = boolean?,
            (Flag::PreferRationals, _) => cx.prefers_rationals = boolean?,
            (Flag::Unknown, _) => self.settings.on_unknown = OnUnknown::named(word)?,
            (Flag::EditMode, _) => self.settings.edit_mode = EditMode::named(word)?,
            (Flag::LineTerms, _) => notation.line_terms = boolean?,
            (Flag::RecallVariables, _) => self.environment.recalls_variables = boolean?,
            (Flag::PlainNumbers, _) => notation.plain_numbers = boolean?,
            (Flag::AnswerPlaces, "none") => notation.answers.places = None,
            (Flag::AnswerPlaces, _) => {
                notation.answers.places = Some(within(0, MAX_PRECISION)? as usize)
            }
            (Flag::AnswerBase, _) => {
                notation.answers.base =
                    value.as_int().filter(|base| matches!(base, 2 | 8 | 10 | 16))? as u8
            }
            (Flag::DoubleQuotes, _) => notation.double_quotes = DoubleQuotes::named(word)?,
            (Flag::DecimalPrecision, _) => cx.precision = within(1, MAX_PRECISION)?,
            (Flag::DecimalRounding, _) => cx.rounding = value.as_atom()?.mode()?,
            (Flag::MaxDigits, _) => cx.max_digits = within(1, i64::MAX)?.unsigned_abs(),
            _ => return None,
        }
        Some(())
    }
}

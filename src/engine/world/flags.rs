//! The Prolog flags.

use super::World;
use crate::number::MAX_PRECISION;
use crate::syntax::{DoubleQuotes, FractionLiterals};
use crate::term::error::{Action, Domain, Exception, Formal, Object, Type, named_enum};
use crate::term::{Atom, Cell, Heap, atom};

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
            Flag::Argv => "the words after --script FILE",
        }
    }
}

impl World {
    /// The flag that a dereferenced term names.
    pub fn flag_named(&self, name: Cell) -> Result<Flag, Exception> {
        let atom = name.as_atom().ok_or_else(|| Exception::expected(Type::Atom, name))?;
        Flag::named(self.notation.atoms.name(atom))
            .ok_or_else(|| Exception::domain_error(Domain::PrologFlag, name))
    }

    /// The calculator's flags, all at once.
    pub fn become_calculator(&mut self) {
        let (environment, notation) = (&mut self.environment, &mut self.notation);
        (environment.cx.calculating, environment.cx.proving) = (true, true);
        (notation.paper, notation.line_terms, notation.plain_numbers) = (true, true, true);
        (notation.fraction_literals, environment.recalls_variables) =
            (FractionLiterals::Decimal, true);
    }

    pub fn set_swi(&mut self, is_on: bool) {
        if std::mem::replace(&mut self.environment.cx.swi, is_on) != is_on {
            self.notation.double_quotes =
                if is_on { DoubleQuotes::String } else { DoubleQuotes::Chars };
        }
    }

    pub fn flag(&mut self, heap: &mut Heap, flag: Flag) -> Cell {
        let (cx, notation) = (&self.environment.cx, &mut self.notation);
        let truth = |is_on| if is_on { atom::TRUE } else { atom::FALSE }.into();
        match flag {
            Flag::ProvenArithmetic => truth(cx.calculating),
            Flag::Dialect => notation.atoms.intern(if cx.swi { "swi" } else { "default" }).into(),
            Flag::Warnings => truth(cx.warns),
            Flag::PaperNotation => truth(notation.paper),
            Flag::LineTerms => truth(notation.line_terms),
            Flag::RecallVariables => truth(self.environment.recalls_variables),
            Flag::PlainNumbers => truth(notation.plain_numbers),
            Flag::AnswerPlaces => notation.answers.places.map_or(atom::NONE.into(), Cell::from),
            Flag::AnswerBase => Cell::int(notation.answers.base.into()),
            Flag::Argv => {
                let words = self.words.iter().map(|word| notation.atoms.intern(word).into());
                heap.list(&words.collect::<Vec<Cell>>())
            }
            Flag::IntegerRoundingFunction => atom::TOWARD_ZERO.into(),
            Flag::Bounded => atom::FALSE.into(),
            Flag::DoubleQuotes => notation.atoms.intern(notation.double_quotes.name()).into(),
            Flag::Iso => truth(cx.iso),
            Flag::DecimalPrecision => Cell::int(cx.precision),
            Flag::DecimalRounding => Atom::from(cx.rounding).into(),
            Flag::FractionLiterals => {
                notation.atoms.intern(notation.fraction_literals.name()).into()
            }
            Flag::MaxDigits => Cell::int(cx.max_digits.try_into().unwrap_or(i64::MAX)),
        }
    }

    pub fn set_flag(&mut self, heap: &mut Heap, name: Cell, value: Cell) -> Result<(), Exception> {
        if value.is_var() {
            return Err(Formal::Instantiation.into());
        }
        /// SWI-Prolog's flags for its own speed and chatter, which change no result.
        const IGNORED: [&str; 5] =
            ["verbose", "optimise", "stack_limit", "answer_write_options", "encoding"];
        if self.environment.cx.swi
            && name.as_atom().is_some_and(|name| IGNORED.contains(&self.notation.atoms.name(name)))
        {
            return Ok(());
        }
        let flag = self.flag_named(name)?;
        let (cx, notation) = (&mut self.environment.cx, &mut self.notation);
        let word = value.as_atom().map_or("", |atom| notation.atoms.name(atom));
        let (boolean, count) =
            (word.parse::<bool>().ok(), value.as_int().filter(|&count| count > 0));
        let fixed = || Err(Exception::permission_error(Action::Modify, Object::Flag, name));
        let set = match flag {
            Flag::IntegerRoundingFunction if matches!(word, "down" | "toward_zero") => {
                return fixed();
            }
            Flag::Bounded if boolean.is_some() => return fixed(),
            Flag::Argv => return fixed(),
            Flag::Dialect => matches!(word, "swi" | "default")
                .then_some(word == "swi")
                .map(|is_on| self.set_swi(is_on)),
            Flag::Warnings => boolean.map(|is_on| cx.warns = is_on),
            Flag::IntegerRoundingFunction | Flag::Bounded => None,
            Flag::ProvenArithmetic => {
                boolean.map(|is_on| (cx.calculating, cx.proving) = (is_on, is_on))
            }
            Flag::PaperNotation => boolean.map(|is_on| notation.paper = is_on),
            Flag::LineTerms => boolean.map(|is_on| notation.line_terms = is_on),
            Flag::RecallVariables => {
                boolean.map(|is_on| self.environment.recalls_variables = is_on)
            }
            Flag::PlainNumbers => boolean.map(|is_on| notation.plain_numbers = is_on),
            Flag::AnswerPlaces => {
                let places = value.as_int().filter(|places| (0..=MAX_PRECISION).contains(places));
                (places.is_some() || value == atom::NONE.into())
                    .then(|| notation.answers.places = places.map(|places| places as usize))
            }
            Flag::AnswerBase => count
                .filter(|base| matches!(base, 2 | 8 | 10 | 16))
                .map(|base| notation.answers.base = base as u8),
            Flag::DoubleQuotes => {
                DoubleQuotes::named(word).map(|reading| notation.double_quotes = reading)
            }
            Flag::Iso => boolean.map(|iso| cx.iso = iso),
            Flag::DecimalPrecision => {
                count.filter(|&digits| digits <= MAX_PRECISION).map(|digits| cx.precision = digits)
            }
            Flag::DecimalRounding => {
                value.as_atom().and_then(Atom::mode).map(|mode| cx.rounding = mode)
            }
            Flag::FractionLiterals => FractionLiterals::named(word).map(|reading| {
                (notation.fraction_literals, cx.prefers_decimals) =
                    (reading, reading == FractionLiterals::Decimal)
            }),
            Flag::MaxDigits => count.map(|digits| cx.max_digits = digits.unsigned_abs()),
        };
        // The machine looks at the flags when it starts again.
        self.budget.call_for_checkpoint();
        set.ok_or_else(|| {
            Exception::domain_error(Domain::FlagValue, heap.compound(atom::PLUS, &[name, value]))
        })
    }
}

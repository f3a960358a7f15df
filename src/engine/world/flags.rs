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
} }

impl Flag {
    pub fn summary(self) -> &'static str {
        match self {
            Flag::IntegerRoundingFunction => "how // rounds; fixed",
            Flag::Bounded => "whether integers have limits; fixed",
            Flag::DoubleQuotes => "\"text\" reads as chars, codes or atom",
            Flag::Iso => "true for ISO arithmetic and syntax only",
            Flag::DecimalPrecision => "digits of a rounded decimal, 1 to 100000",
            Flag::DecimalRounding => "the mode in which it is rounded",
            Flag::FractionLiterals => "19.99 reads as a float or a decimal",
            Flag::MaxDigits => "the most digits in one number",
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

    pub fn flag(&mut self, flag: Flag) -> Cell {
        let (cx, notation) = (&self.environment.cx, &mut self.notation);
        match flag {
            Flag::IntegerRoundingFunction => atom::TOWARD_ZERO.into(),
            Flag::Bounded => atom::FALSE.into(),
            Flag::DoubleQuotes => notation.atoms.intern(notation.double_quotes.name()).into(),
            Flag::Iso => if cx.iso { atom::TRUE } else { atom::FALSE }.into(),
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
            Flag::IntegerRoundingFunction | Flag::Bounded => None,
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
            Flag::FractionLiterals => {
                FractionLiterals::named(word).map(|reading| notation.fraction_literals = reading)
            }
            Flag::MaxDigits => count.map(|digits| cx.max_digits = digits.unsigned_abs()),
        };
        set.ok_or_else(|| {
            Exception::domain_error(Domain::FlagValue, heap.compound(atom::PLUS, &[name, value]))
        })
    }
}

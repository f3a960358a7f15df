//! Binary operations on exact numbers that need no allocation. The general operations start with these.

use crate::number::{Kind, Number, WideDecimal, WordFraction, WordOp};

impl WordOp {
    /// On integers, rationals and decimals. An integer may stand beside either of the others.
    #[inline(always)]
    pub fn exact_numbers(self, x: &Number, y: &Number) -> Option<Number> {
        let on_words = match (x, y) {
            (&Number::Int(a), &Number::Int(b)) => self.ints(a, b).map(Number::Int),
            (&Number::Decimal(a, s), &Number::Decimal(b, t)) => {
                self.decimals((a, s), (b, t)).map(|(n, scale)| Number::Decimal(n, scale))
            }
            _ => None,
        };
        on_words.or_else(|| self.on_two_words(x, y))
    }

    fn on_two_words(self, x: &Number, y: &Number) -> Option<Number> {
        match x.kind().max(y.kind()) {
            Kind::Integer => self.wides(x.wide_integer()?, y.wide_integer()?).map(Number::from),
            Kind::Rational => {
                WordFraction::of(x)?.operate(self, WordFraction::of(y)?).map(Number::from)
            }
            Kind::Decimal => {
                WideDecimal::of(x)?.operate(self, WideDecimal::of(y)?).map(Number::from)
            }
            Kind::Float32 | Kind::Float => None,
        }
    }
}

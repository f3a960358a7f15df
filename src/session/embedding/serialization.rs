//! The feature `serde`: a number is the string of its literal, so that neither a digit nor the
//! type or scale is lost in a format that has only floats.

use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use super::Number;

/// Gives the literal, such as `"0d19.90"`.
impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let number =
            self.to_internal().map_err(|_| ser::Error::custom("the number is not finite"))?;
        serializer.collect_str(&number)
    }
}

/// Takes a literal as a string. Where a format describes itself, as JSON does, it takes an integer
/// too. It refuses a float, which may have lost digits already.
impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(LiteralVisitor)
        } else {
            deserializer.deserialize_str(LiteralVisitor)
        }
    }
}

struct LiteralVisitor;

impl Visitor<'_> for LiteralVisitor {
    type Value = Number;

    fn expecting(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str("an integer, or a number as a string such as \"0d19.90\"")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Number, E> {
        text.parse().map_err(|_| E::invalid_value(de::Unexpected::Str(text), &self))
    }

    fn visit_i64<E: de::Error>(self, integer: i64) -> Result<Number, E> {
        Ok(integer.into())
    }

    fn visit_u64<E: de::Error>(self, integer: u64) -> Result<Number, E> {
        Ok(integer.into())
    }
}

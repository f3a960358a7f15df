//! What a Rust program needs beyond text in and text out.

mod foreign;
mod formula;
mod number;
mod solutions;

pub use formula::Formula;
pub use number::{Number, NumberError};
pub use solutions::Solutions;
#[cfg(feature = "playground")]
pub(crate) use solutions::{NextSolution, OpenQuery};

use crate::engine::ExternalValue;
use crate::session::{Diagnostic, Session};

impl Session {
    /// A caller's value for a variable, if it is a number within the limits.
    #[inline]
    fn admitted(&self, name: &str, value: &Number) -> Result<ExternalValue, Diagnostic> {
        let number =
            value.to_internal().ok().filter(|number| self.engine.cx().check_digits(number).is_ok());
        number.map(ExternalValue::Number).ok_or_else(|| {
            Diagnostic::error(format!(
                "the value of {name} is not finite, or has more digits than max_digits"
            ))
        })
    }
}

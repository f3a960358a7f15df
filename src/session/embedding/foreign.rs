//! Functions written in Rust. Each is a clause of the user's that calls it.

use crate::eval::Provenance;
use crate::session::{Diagnostic, Number, Session};
use crate::syntax::WriteOptions;
use crate::term::{Heap, Indicator};

impl Session {
    /// Defines a function, or replaces an earlier definition. The text of an `Err` becomes the
    /// message of an `evaluation_error(undefined)`.
    ///
    /// # Errors
    ///
    /// If a built-in of this name and arity does not yield.
    ///
    /// ```
    /// let mut session = quorem::Session::new();
    /// session.define_function("rate", 1, |year| match u16::try_from(&year[0]) {
    ///     Ok(2024) => Ok("0d0.19".parse().unwrap()),
    ///     _ => Err("no rate is known for this year".into()),
    /// })?;
    /// assert_eq!(session.evaluate("100 * rate(2024)")?.to_string(), "0d19.00");
    /// assert_eq!(session.evaluate("rate(1)").unwrap_err().message(), "rate/1: no rate is known for this year");
    /// # Ok::<(), quorem::Diagnostic>(())
    /// ```
    pub fn define_function(
        &mut self,
        name: &str,
        arity: usize,
        function: impl Fn(&[Number]) -> Result<Number, String> + Send + 'static,
    ) -> Result<(), Diagnostic> {
        let indicator = Indicator::new(self.engine.settings().0.atoms.intern(name), arity);
        if arity > 255
            || self
                .engine
                .function(indicator)
                .is_some_and(|own| own.provenance != Provenance::Extension)
        {
            return Err(Diagnostic::error(format!(
                "{name}/{arity} is built in, or has over 255 arguments"
            )));
        }
        let index = self.engine.add_foreign(
            name,
            Box::new(move |arguments| {
                let value =
                    function(&arguments.iter().map(Number::from_internal).collect::<Vec<_>>())?;
                value.to_internal().map_err(|_| "the value is not finite".into())
            }),
        );
        let quoted = self
            .engine
            .writer(&Heap::default())
            .to_string(indicator.name.into(), WriteOptions::QUOTED)
            .unwrap_or_default();
        let arguments: Vec<String> = (0..arity).map(|index| format!("X{index}")).collect();
        let head = arguments.iter().map(|argument| format!("{argument}, ")).collect::<String>();
        let clause =
            format!("{quoted}({head}Y) :- '$foreign'({index}, [{}], Y).", arguments.join(", "));
        self.consult(&format!("{name}/{arity}"), &clause)
            .into_iter()
            .find_map(|reply| reply.error)
            .map_or(Ok(()), Err)
    }
}

//! How hints name a mode or a limit: the command has options, and the library has fields.

use super::Wording;
use crate::engine::FrontEnd;

#[derive(Clone, Copy)]
pub enum Mode {
    Calculator,
    Decimal,
    Iso,
    Swi,
}

#[derive(Clone, Copy)]
pub enum Limit {
    Digits,
    Memory,
    Solutions,
    Time,
}

impl Wording<'_> {
    fn for_front_end(&self, of_command: &'static str, of_library: &'static str) -> &'static str {
        match self.engine.settings().front_end {
            FrontEnd::Command | FrontEnd::Page => of_command,
            FrontEnd::Library => of_library,
        }
    }

    /// What turns a mode on.
    pub fn option(&self, mode: Mode) -> &'static str {
        match mode {
            Mode::Calculator => self.for_front_end("--calc", "Options::calculator"),
            Mode::Decimal => self.for_front_end("--decimal", "Options::decimal_literals"),
            Mode::Iso => self.for_front_end("--iso", "Options::iso"),
            Mode::Swi => self.for_front_end("--swi", "Options::swi"),
        }
    }

    pub fn how_to_raise(&self, limit: Limit) -> String {
        match limit {
            Limit::Digits if self.engine.settings().are_limits_capped => {
                "the program that embeds quorem sets this limit".into()
            }
            Limit::Digits => {
                let option = self.for_front_end("--max-digits N", "Options::max_digits");
                format!("raise it with {option} or set_prolog_flag(max_digits, N)")
            }
            Limit::Memory => {
                let option = self.for_front_end("--max-memory", "Options::max_memory");
                format!("look for a recursion without end, or raise the limit with {option}")
            }
            Limit::Solutions => {
                let option = self.for_front_end("--max-solutions", "Options::max_solutions");
                format!("raise the limit with {option}")
            }
            Limit::Time => {
                let option = self.for_front_end("--timeout SECONDS", "Options::timeout");
                format!("raise it with {option}")
            }
        }
    }
}

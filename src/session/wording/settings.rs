//! How hints name a mode or a limit: the command has options, the library has fields, and the page
//! has a switch.

use super::Wording;
use crate::engine::FrontEnd;
use crate::number::{Dialect, FractionLiterals};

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
    /// The one of three texts that is for the command, the library or the page.
    fn for_front_end(&self, [command, library, page]: [&'static str; 3]) -> &'static str {
        match self.engine.settings().front_end {
            FrontEnd::Command => command,
            FrontEnd::Library => library,
            FrontEnd::Page => page,
        }
    }

    /// What turns a mode on.
    pub fn option(&self, mode: Mode) -> &'static str {
        self.for_front_end(match mode {
            Mode::Calculator => ["--calc", "Options::calculator", "the Calculator mode"],
            Mode::Decimal => {
                ["--decimal", "Options::decimal_literals", "the flag fraction_literals"]
            }
            Mode::Iso => ["--iso", "Options::iso", "the ISO mode"],
            Mode::Swi => ["--swi", "Options::swi", "the SWI mode"],
        })
    }

    pub fn is_on(&self, mode: Mode) -> bool {
        let cx = self.engine.cx();
        match mode {
            Mode::Calculator => self.engine.is_calculator(),
            Mode::Decimal => cx.fraction_literals == FractionLiterals::Decimal,
            Mode::Iso => cx.dialect == Dialect::Iso,
            Mode::Swi => cx.dialect == Dialect::Swi,
        }
    }

    /// The end of a hint that offers a mode in place of the `{}`, unless that mode is on already.
    pub fn offer(&self, mode: Mode, words: &str) -> String {
        if self.is_on(mode) { String::new() } else { words.replace("{}", self.option(mode)) }
    }

    pub fn how_to_raise(&self, limit: Limit) -> String {
        const ENDLESS: &str = "look for a recursion without end";
        let settings = self.engine.settings();
        let option = |command, library| self.for_front_end([command, library, ""]);
        match limit {
            Limit::Memory if settings.front_end == FrontEnd::Page => ENDLESS.into(),
            _ if settings.front_end == FrontEnd::Page => "this page has a fixed limit".into(),
            Limit::Digits if settings.are_limits_capped => {
                "the program that embeds quorem sets this limit".into()
            }
            Limit::Digits => {
                let option = option("--max-digits N", "Options::max_digits");
                format!("raise it with {option} or set_prolog_flag(max_digits, N)")
            }
            Limit::Memory => {
                let option = option("--max-memory", "Options::max_memory");
                format!("{ENDLESS}, or raise the limit with {option}")
            }
            Limit::Solutions => {
                let option = option("--max-solutions", "Options::max_solutions");
                format!("raise the limit with {option}")
            }
            Limit::Time => {
                let option = option("--timeout SECONDS", "Options::timeout");
                format!("raise it with {option}")
            }
        }
    }
}

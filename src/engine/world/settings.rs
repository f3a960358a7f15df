//! The settings that neither arithmetic nor the reader needs. Those two have theirs in the
//! `Context` and the `Notation`.

use crate::number::Dialect;
use crate::term::error::CauseWording;
use crate::term::named_enum;

named_enum! {
    /// What a call of an unknown predicate does.
    OnUnknown { Error "error" Fail "fail" Warning "warning" }
}

named_enum! {
    /// The keys with which the prompt edits a line.
    EditMode { Emacs "emacs" Vi "vi" }
}

/// What the user works with, which decides who draws a plot, and what help and hints speak of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FrontEnd {
    Library,
    Command,
    Page,
}

pub struct Settings {
    /// The flag `dialect`. The context has the dialect in force, which is ISO's while the flag `iso`
    /// is on.
    pub(super) dialect_flag: Dialect,
    pub on_unknown: OnUnknown,
    pub edit_mode: EditMode,
    /// In a sandbox, a program may lower a limit but not raise it.
    pub are_limits_capped: bool,
    pub is_tracing: bool,
    pub argv: Vec<String>,
    pub front_end: FrontEnd,
    /// A ball carries its cause in words, which the engine gets from its caller.
    pub cause_wording: CauseWording,
}

impl Settings {
    pub fn new(cause_wording: CauseWording) -> Self {
        Settings {
            dialect_flag: Dialect::Default,
            on_unknown: OnUnknown::Error,
            edit_mode: EditMode::Emacs,
            are_limits_capped: false,
            is_tracing: false,
            argv: Vec::new(),
            front_end: FrontEnd::Library,
            cause_wording,
        }
    }
}

//! Answers as text, for a script or for the prompt.

use std::fmt::Write;

use super::magnitude::magnitude;
use super::output::Output;
use crate::session::{Diagnostic, Ending, Listener, Severity, Solution, Value};
use crate::syntax::is_symbol;
use crate::term::error::INTERRUPTED;

/// At the prompt, a run of more digits than this is shortened.
const MAX_SHOWN_DIGITS: usize = 2000;
const DIGITS_KEPT: usize = 24;
const MAX_POSTPONED: usize = 10;

/// The person at the prompt, who can be asked whether to go on.
pub trait InteractiveUser {
    /// Whether to ask after each solution.
    fn decides(&self) -> bool;
    fn is_calculating(&self) -> bool;
    /// Shows a solution, ends its line with `;` or `.`, and tells whether another is wanted.
    fn wants_more(&mut self, solution: &str) -> bool;
    /// `None` is Ctrl-D or Ctrl-C.
    fn types_line(&mut self) -> Option<String>;
    /// Runs `write`, which returns the column that it has reached, with the elapsed time off the screen.
    fn writing(&mut self, write: &mut dyn FnMut() -> usize);
}

/// How much of the answer to a query has been printed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Answer {
    /// The term is no query.
    Unasked,
    /// No solution has been printed yet, so a failure must print `false`.
    Awaited,
    /// A solution stands on the line, and whether `;` or `.` ends it is not yet known.
    Open { needs_space: bool },
}

pub struct TextPrinter<'a> {
    output: &'a mut Output,
    user: Option<&'a mut dyn InteractiveUser>,
    answers: Vec<Answer>,
    line: String,
    /// What is to follow the open solution on its line.
    aside: String,

    /// Warnings wait here until the answer is complete, so that they do not break its line.
    postponed: Vec<Diagnostic>,
}

/// `text` with each very long run of digits cut in the middle, if it has one.
fn shortened(text: &str) -> Option<String> {
    let shorten = |run: &[u8]| {
        let run = String::from_utf8_lossy(run);
        let figures = run.trim_start_matches(['0', '.']).bytes().filter(u8::is_ascii_digit).count();
        match run.len() {
            length
                if length > MAX_SHOWN_DIGITS && run.starts_with(|c: char| c.is_ascii_digit()) =>
            {
                format!(
                    "{}…{} ({figures} digits)",
                    &run[..DIGITS_KEPT],
                    &run[length - DIGITS_KEPT..]
                )
            }
            _ => run.into_owned(),
        }
    };
    let is_figure = |byte: &u8| byte.is_ascii_digit() || *byte == b'.';
    let runs = text.as_bytes().chunk_by(|a, b| is_figure(a) == is_figure(b));
    (text.len() > MAX_SHOWN_DIGITS)
        .then(|| runs.map(shorten).collect::<String>())
        .filter(|short| short.len() < text.len())
}

impl<'a> TextPrinter<'a> {
    pub fn new(output: &'a mut Output, user: Option<&'a mut dyn InteractiveUser>) -> Self {
        TextPrinter {
            output,
            user,
            answers: Vec::new(),
            line: String::new(),
            aside: String::new(),
            postponed: Vec::new(),
        }
    }

    fn with_output(&mut self, mut write: impl FnMut(&mut Output)) {
        match &mut self.user {
            Some(user) => user.writing(&mut || {
                write(self.output);
                self.output.column
            }),
            None => write(self.output),
        }
    }

    /// Ends the line of an open solution.
    fn close_solution(&mut self, more_follows: bool) {
        let Some(answer @ &mut Answer::Open { needs_space }) = self.answers.last_mut() else {
            return;
        };
        *answer = Answer::Awaited;
        let ending = if more_follows { " ;" } else { &" ."[usize::from(!needs_space)..] };
        let aside = std::mem::take(&mut self.aside);
        self.with_output(|output| {
            [ending, &aside, "\n"].into_iter().for_each(|part| output.write(part))
        });
    }

    /// At the calculator's prompt, a dim comment with the size of a number that is hard to read.
    fn aside_for(&self, value: &Value) -> String {
        let size = self
            .user
            .as_ref()
            .filter(|user| user.is_calculating())
            .and_then(|_| magnitude(&value.text));
        size.map_or_else(String::new, |size| self.output.palette.faint(&format!("  % {size}")))
    }

    fn shorten(&mut self, value: &mut Value, command: impl FnOnce() -> String) {
        if let Some(short) = self.user.as_ref().and_then(|_| shortened(&value.text)) {
            value.text = short;
            self.postponed.truncate(3);
            self.postponed.push(Diagnostic::new(
                Severity::Note,
                format!("to see all the digits, type {}", command()),
            ));
        }
    }
}

impl Listener for TextPrinter<'_> {
    fn begin(&mut self, _: usize, asked: bool) {
        self.close_solution(true);
        self.answers.push(if asked { Answer::Awaited } else { Answer::Unasked });
    }

    fn output(&mut self, text: &str) {
        self.close_solution(true);
        self.with_output(|output| output.write(text));
    }

    fn value(&mut self, mut value: Value) {
        let aside = self.aside_for(&value);
        self.shorten(&mut value, || "_N is ans, print(_N).".into());
        self.with_output(|output| {
            output.start_line();
            output.write(&output.palette.strong(&value.text));
            output.write(&aside);
            output.write("\n");
        });
    }

    fn solution(&mut self, mut solution: Solution, may_be_more: bool) -> bool {
        self.close_solution(true);
        if let [(_, only)] = &solution.bindings[..] {
            self.aside = self.aside_for(only);
        }
        for (name, value) in &mut solution.bindings {
            self.shorten(value, || format!("print(${name})."));
        }
        let mut line = std::mem::take(&mut self.line);
        line.clear();
        line.shrink_to(MAX_SHOWN_DIGITS);
        let _ = write!(line, "{solution}");
        let needs_space = line.ends_with(is_symbol);
        if self.output.palette.enabled {
            line = self.output.palette.strong(&line);
        }
        self.with_output(Output::start_line);
        if let Some(user) = self.user.as_mut().filter(|user| may_be_more && user.decides()) {
            return user.wants_more(&line);
        }
        self.with_output(|output| output.write(&line));
        self.line = line;
        self.answers.pop();
        self.answers.push(Answer::Open { needs_space });
        true
    }

    fn diagnostic(&mut self, diagnostic: Diagnostic) {
        let after_answer = matches!(self.answers.last(), Some(Answer::Open { .. }))
            || (self.user.is_some() && diagnostic.is_note());
        if after_answer && self.postponed.len() < MAX_POSTPONED {
            self.postponed.push(diagnostic);
        } else {
            self.with_output(|output| output.diagnostic(&diagnostic));
        }
    }

    fn end(&mut self, ending: Ending) {
        if matches!(ending, Ending::Exhausted) && self.answers.last() == Some(&Answer::Awaited) {
            self.with_output(|output| {
                output.start_line();
                output.write(&output.palette.failure("false."));
                output.write("\n");
            });
        }
        self.close_solution(matches!(ending, Ending::Error(_)));
        let asked = self.answers.pop() != Some(Answer::Unasked);
        if let Ending::Error(error) = ending {
            // What a query wrote before its error must not run into the next answer.
            self.with_output(|output| {
                if asked {
                    output.start_line()
                }
            });
            if self.user.is_some() && error.term() == Some(INTERRUPTED) {
                // The terminal has echoed ^C.
                self.with_output(|output| output.write("\n"));
            }
            self.postponed.push(error);
        }
        for diagnostic in std::mem::take(&mut self.postponed) {
            self.with_output(|output| output.diagnostic(&diagnostic));
        }
    }

    fn flush(&mut self) {
        self.output.send();
    }

    fn error_output(&mut self, text: &str) {
        self.close_solution(true);
        self.with_output(|output| output.error_text(text));
    }

    fn ask_for_line(&mut self) -> Option<String> {
        self.with_output(Output::start_line);
        self.user.as_mut()?.types_line()
    }

    fn is_closed(&self) -> bool {
        self.output.is_closed()
    }

    fn is_interactive(&self) -> bool {
        self.user.is_some()
    }

    fn asks_for_more(&self) -> bool {
        self.user.as_ref().is_some_and(|user| user.decides())
    }
}

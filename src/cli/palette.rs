//! Colours, and when to use them.

use clap::ColorChoice;
use colored::{ColoredString, Colorize};

use crate::session::{Highlight, Severity, Style};

#[derive(Clone, Copy)]
pub struct Palette {
    pub enabled: bool,
}

pub fn is_dumb_terminal() -> bool {
    std::env::var_os("TERM").is_some_and(|name| name == "dumb")
}

impl Palette {
    pub fn new(choice: ColorChoice, is_terminal: bool) -> Self {
        let declined = || {
            std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
                || is_dumb_terminal()
        };
        let enabled = match choice {
            ColorChoice::Auto => is_terminal && !declined(),
            choice => choice == ColorChoice::Always,
        };
        if enabled {
            // colored has one switch for both streams, so each palette decides for itself.
            colored::control::set_override(true);
            // A Windows console shows colour codes as text until it is told to obey them.
            #[cfg(windows)]
            let _ = colored::control::set_virtual_terminal(true);
        }
        Palette { enabled }
    }

    fn paint(self, text: &str, style: impl FnOnce(&str) -> ColoredString) -> String {
        if self.enabled { style(text).to_string() } else { text.into() }
    }

    pub fn diagnostic(self, style: Style, text: &str) -> String {
        self.paint(text, |text| match style {
            Style::Alert(Severity::Error) => text.red().bold(),
            Style::Alert(Severity::Warning) => text.yellow().bold(),
            Style::Alert(Severity::Note) => text.cyan().bold(),
            Style::Frame => text.blue(),
        })
    }

    pub fn syntax(self, highlight: Highlight, text: &str) -> String {
        self.paint(text, |text| match highlight {
            Highlight::Number => text.cyan(),
            Highlight::Variable => text.yellow(),
            Highlight::Known => text.magenta(),
            Highlight::Quoted => text.green(),
            Highlight::Comment => text.dimmed(),
            Highlight::Fault => text.red(),
            Highlight::Plain | Highlight::Bracket(_) => text.normal(),
        })
    }

    pub fn strong(self, text: &str) -> String {
        self.paint(text, |text| text.bold())
    }

    pub fn faint(self, text: &str) -> String {
        self.paint(text, |text| text.dimmed())
    }

    pub fn matching_bracket(self, text: &str) -> String {
        self.paint(text, |text| text.bold().underline())
    }

    pub fn failure(self, text: &str) -> String {
        self.paint(text, |text| text.red())
    }
}

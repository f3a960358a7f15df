//! Standard output, buffered until the session would wait, and standard error in step with it.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use unicode_width::UnicodeWidthStr;

use super::blocking::Blocking;
use super::palette::Palette;
use crate::session::{Diagnostic, io_error_text};

const BUFFER_BYTES: usize = 32 << 10;

pub struct Output {
    buffer: Vec<u8>,
    pub palette: Palette,
    pub error_palette: Palette,
    pub is_terminal: bool,
    errors_to_terminal: bool,
    pub has_written: bool,
    /// Whether the last thing written did not end its line.
    mid_line: bool,
    /// On a terminal, the columns that the unfinished line takes at most.
    pub column: usize,
    /// The first failed write; nothing is written after it.
    failure: Option<io::Error>,
}

impl Output {
    pub fn new(color: clap::ColorChoice) -> Self {
        let is_terminal = io::stdout().is_terminal();
        let errors_to_terminal = io::stderr().is_terminal();
        let palette = Palette::new(color, is_terminal);
        let error_palette = Palette::new(color, errors_to_terminal);
        Output {
            buffer: Vec::new(),
            palette,
            error_palette,
            is_terminal,
            errors_to_terminal,
            has_written: false,
            mid_line: false,
            column: 0,
            failure: None,
        }
    }

    pub fn write(&mut self, text: &str) {
        self.has_written |= !text.is_empty();
        self.mid_line = text.bytes().last().map_or(self.mid_line, |last| last != b'\n');
        let _ = Write::write(self, text.as_bytes());
        if self.is_terminal {
            let (start, line) =
                text.rsplit_once('\n').map_or((self.column, text), |(_, line)| (0, line));
            self.column = start + line.width() + 7 * line.matches('\t').count();
            self.send();
        }
    }

    pub fn start_line(&mut self) {
        if self.mid_line {
            self.write("\n");
        }
    }

    pub fn send(&mut self) {
        if !self.buffer.is_empty() {
            let buffer = std::mem::take(&mut self.buffer);
            self.send_bytes(&buffer);
            self.buffer = buffer;
            self.buffer.clear();
        }
    }

    fn send_bytes(&mut self, bytes: &[u8]) {
        let mut stdout = Blocking(io::stdout().lock());
        if self.failure.is_none() {
            self.failure = stdout.write_all(bytes).and_then(|()| stdout.flush()).err();
        }
    }

    pub fn is_closed(&self) -> bool {
        self.failure.is_some()
    }

    pub fn diagnostic(&mut self, diagnostic: &Diagnostic) {
        if self.is_terminal {
            self.start_line();
        }
        self.send();
        let text = diagnostic.render(self.errors_to_terminal, &|style, text| {
            self.error_palette.diagnostic(style, text)
        });
        self.error_text(&text);
    }

    pub fn error_text(&mut self, text: &str) {
        self.send();
        // A closed pipe ends the run here too. Any other failure has nowhere left to be reported.
        let failure = Blocking(io::stderr()).write_all(text.as_bytes()).err();
        if self.failure.is_none() {
            self.failure = failure.filter(|failure| failure.kind() == io::ErrorKind::BrokenPipe);
        }
    }

    /// Sends the rest. A closed pipe ends the run quietly; any other failure is an error.
    pub fn close(mut self, status: u8) -> ExitCode {
        if self.is_terminal {
            self.start_line();
        }
        self.send();
        let Some(failure) =
            self.failure.as_ref().filter(|failure| failure.kind() != io::ErrorKind::BrokenPipe)
        else {
            return status.into();
        };
        self.diagnostic(&Diagnostic::error(format!(
            "cannot write to standard output: {}",
            io_error_text(failure)
        )));
        status.max(super::FAILURE).into()
    }
}

/// Never fails: a failure is kept for [`Output::is_closed`] and [`Output::close`].
impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.buffer.len() + bytes.len() > BUFFER_BYTES {
            self.send();
        }
        if bytes.len() > BUFFER_BYTES {
            self.send_bytes(bytes)
        } else {
            self.buffer.extend_from_slice(bytes)
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.send();
        Ok(())
    }
}

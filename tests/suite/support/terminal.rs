//! The command in a pseudo-terminal of 80 columns, and the screen that it draws.

use std::io::{Read, Write};
use std::num::NonZero;
use std::path::Path;
use std::process::Child;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use pty_process::blocking::{Command, Pty};

const ROWS: NonZero<u16> = NonZero::new(100).unwrap();
const COLUMNS: NonZero<u16> = NonZero::new(80).unwrap();
const PATIENCE: Duration = Duration::from_secs(30);

pub struct Terminal {
    pty: Arc<Pty>,
    pub child: Child,
    chunks: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
    /// Every byte written to the terminal.
    pub raw: Vec<u8>,
    prompt: &'static str,
}

impl Terminal {
    /// Starts quorem with `home` as its home and working folder, and waits for the prompt.
    pub fn open(home: &Path, arguments: &[&str], variables: &[(&str, &str)]) -> Self {
        let mut terminal = Terminal::start(home, arguments, variables);
        terminal.ends_with(terminal.prompt);
        terminal
    }

    pub fn start(home: &Path, arguments: &[&str], variables: &[(&str, &str)]) -> Self {
        let (pty, pts) = pty_process::blocking::open().unwrap();
        pty.resize(pty_process::Size::new(ROWS.get(), COLUMNS.get())).unwrap();
        let command = Command::new(super::QUOREM).args(arguments).current_dir(home).env_clear();
        let child = command
            .env("HOME", home)
            .env("TERM", "xterm")
            .envs(variables.iter().copied())
            .spawn(pts)
            .unwrap();
        let pty = Arc::new(pty);
        let (sender, chunks) = mpsc::channel();
        let reading = pty.clone();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = (&*reading).read(&mut buffer) {
                sender.send(buffer[..length].to_vec()).ok();
            }
        });
        Terminal {
            pty,
            child,
            chunks,
            emulator: vt100::Parser::new(ROWS, COLUMNS, 0),
            raw: Vec::new(),
            prompt: if arguments.contains(&"-c") { "calc>" } else { "?-" },
        }
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
        self
    }

    /// The rows of the screen, without trailing space.
    pub fn screen(&self) -> String {
        let rows: Vec<String> = self
            .emulator
            .screen()
            .rows(0, COLUMNS.get())
            .map(|row| row.trim_end().into())
            .collect();
        rows.join("\n").trim_end().into()
    }

    pub fn wait_until(&mut self, what: &str, holds: impl Fn(&Self) -> bool) -> &mut Self {
        let deadline = Instant::now() + PATIENCE;
        while !holds(self) {
            let chunk =
                self.chunks.recv_timeout(deadline.saturating_duration_since(Instant::now()));
            let chunk = chunk.unwrap_or_else(|_| {
                panic!("waited for {what:?}, but the screen is:\n{}", self.screen())
            });
            self.emulator.process(&chunk);
            self.raw.extend(chunk);
        }
        self
    }

    pub fn ends_with(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |terminal| terminal.screen().ends_with(text))
    }

    /// Enters a line, and waits for its answer and the next prompt.
    pub fn answers(&mut self, line: &str, answer: &str) -> &mut Self {
        let screen = format!("{line}\n{answer}\n{}", self.prompt);
        self.press(line).press("\r").ends_with(&screen)
    }

    /// The cell at a column of the row that the cursor is on.
    pub fn cell(&self, column: u16) -> &vt100::Cell {
        let screen = self.emulator.screen();
        screen.cell(screen.cursor_position().0, column).unwrap()
    }

    /// Whether the terminal is in its usual mode, and not raw.
    pub fn echoes(&self) -> bool {
        rustix::termios::tcgetattr(&*self.pty)
            .unwrap()
            .local_modes
            .contains(rustix::termios::LocalModes::ECHO)
    }

    pub fn status(&mut self) -> Option<i32> {
        self.child.wait().unwrap().code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

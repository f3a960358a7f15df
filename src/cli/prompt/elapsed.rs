//! The elapsed time of a long query, shown at the cursor and wiped before anything else is.

use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use crate::cli::palette::Palette;

const QUIET_TIME: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(100);

#[derive(Default)]
struct Clock {
    started: Option<Instant>,
    /// The columns that the time takes on the screen.
    shown: usize,
    /// The columns that output has taken on this line.
    column: usize,
}

fn lock(clock: &Mutex<Clock>) -> MutexGuard<'_, Clock> {
    clock.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Writes `text` and steps back over it, with nothing that a dumb terminal lacks.
fn overlay(text: &str, width: usize) {
    let _ = io::stderr().write_all(format!("{text}{}", "\x08".repeat(width)).as_bytes());
}

impl Clock {
    fn wipe(&mut self) {
        if self.shown > 0 {
            overlay(&" ".repeat(self.shown), std::mem::take(&mut self.shown));
        }
    }
}

pub struct Elapsed {
    clock: Arc<Mutex<Clock>>,
    ticker: Option<Thread>,
}

impl Elapsed {
    pub fn new(palette: Palette) -> Self {
        let clock = Arc::new(Mutex::new(Clock::default()));
        let watched = clock.clone();
        let ticker = io::stderr()
            .is_terminal()
            .then(|| thread::Builder::new().spawn(move || tick(&watched, palette)).ok());
        Elapsed { clock, ticker: ticker.flatten().map(|handle| handle.thread().clone()) }
    }

    pub fn start(&self) {
        *lock(&self.clock) = Clock { started: Some(Instant::now()), shown: 0, column: 0 };
        self.ticker.iter().for_each(Thread::unpark);
    }

    pub fn stop(&self) {
        let mut clock = lock(&self.clock);
        clock.wipe();
        clock.started = None;
    }

    pub fn hidden(&self, write: &mut dyn FnMut() -> usize) {
        let mut clock = lock(&self.clock);
        clock.wipe();
        clock.column = write();
    }
}

fn tick(clock: &Mutex<Clock>, palette: Palette) {
    loop {
        let mut clock = lock(clock);
        let running = clock.started.map(|started| started.elapsed());
        if let Some(elapsed) = running.filter(|&elapsed| elapsed >= QUIET_TIME) {
            // A backspace cannot follow text that has wrapped, so the text must fit its line.
            let width =
                terminal_size::terminal_size_of(io::stderr()).map_or(80, |(width, _)| width.0);
            let free_columns = usize::from(width).saturating_sub(clock.column);
            let seconds = elapsed.as_secs_f64();
            let texts = [
                format!("  % {seconds:.1} s elapsed; Ctrl-C stops"),
                format!("  % {seconds:.1} s"),
            ];
            let text = texts.into_iter().find(|text| text.len() < free_columns).unwrap_or_default();
            if text.len() < clock.shown {
                clock.wipe();
            }
            clock.shown = text.len();
            overlay(&palette.faint(&text), text.len());
        }
        drop(clock);
        if running.is_some() { thread::sleep(REFRESH) } else { thread::park() }
    }
}

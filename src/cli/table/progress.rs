//! A bar on standard error, once a table has taken a while, if that is a terminal.

use std::io::{self, IsTerminal, Read, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use crate::number::text::grouped;

const QUIET_TIME: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(100);
const BAR_WIDTH: u64 = 20;

pub struct ProgressBar {
    size: Option<u64>,
    bytes_read: Arc<AtomicU64>,
    due: Option<Instant>,
    /// The columns that it takes on the screen.
    shown: usize,
}

/// Tells the bar how much of the files has been read.
pub struct ByteCounter(Arc<AtomicU64>);

impl ByteCounter {
    pub fn counting<R: Read>(&self, input: R) -> impl Read + use<R> {
        Counting(input, self.0.clone())
    }
}

struct Counting<R>(R, Arc<AtomicU64>);

impl<R: Read> Read for Counting<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| _ = self.1.fetch_add(count as u64, Relaxed))
    }
}

impl ProgressBar {
    pub fn new(size: Option<u64>) -> Self {
        let due = io::stderr().is_terminal().then(|| Instant::now() + QUIET_TIME);
        ProgressBar { size, bytes_read: Arc::default(), due, shown: 0 }
    }

    pub fn counter(&self) -> ByteCounter {
        ByteCounter(self.bytes_read.clone())
    }

    pub fn show(&mut self, rows: u64) {
        if self.due.is_none_or(|due| Instant::now() < due) {
            return;
        }
        let bar = self.size.map_or(String::new(), |size| {
            let percent = (self.bytes_read.load(Relaxed) * 100 / size).min(100);
            let done = "#".repeat((percent * BAR_WIDTH / 100) as usize);
            format!("[{done:.<width$}] {percent:3}%  ", width = BAR_WIDTH as usize)
        });
        let mut text = format!("{bar}{} rows", grouped(&rows.to_string()));
        text.truncate(
            terminal_size::terminal_size_of(io::stderr())
                .map_or(80, |(width, _)| usize::from(width.0))
                .saturating_sub(1),
        );
        let _ = write!(io::stderr(), "\r{text}\r");
        self.due = Some(Instant::now() + REFRESH);
        self.shown = text.len();
    }

    pub fn wipe(&mut self) {
        if self.shown > 0 {
            let _ = write!(io::stderr(), "\r{}\r", " ".repeat(std::mem::take(&mut self.shown)));
        }
    }
}

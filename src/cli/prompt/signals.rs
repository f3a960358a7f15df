//! Signals at the prompt.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;

use signal_hook::consts::SIGINT;

use crate::session::InterruptHandle;

/// Ctrl-C where the editor does not see it: in a query, and on a terminal that gives whole lines.
#[derive(Clone, Default)]
pub struct Interruptions {
    is_reading: Arc<AtomicBool>,
    came: Arc<AtomicBool>,
}

impl Interruptions {
    pub fn listen(&self, query: InterruptHandle) {
        let own = self.clone();
        on_interrupt(move || {
            query.interrupt();
            if own.is_reading.load(SeqCst) {
                own.came.store(true, SeqCst);
                let _ = io::stdout().write_all(b"\n?- ").and_then(|()| io::stdout().flush());
            }
        });
    }

    pub fn start_reading(&self) {
        self.is_reading.store(true, SeqCst);
    }

    /// Tells whether Ctrl-C came while the line was read.
    pub fn finish_reading(&self) -> bool {
        self.is_reading.store(false, SeqCst);
        self.came.swap(false, SeqCst)
    }
}

/// Calls `handle` at each Ctrl-C, on a thread of its own.
#[cfg(unix)]
fn on_interrupt(handle: impl Fn() + Send + 'static) {
    if let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT]) {
        let _ = std::thread::Builder::new().spawn(move || signals.forever().for_each(|_| handle()));
    }
}

/// Elsewhere a signal can only set a flag, which a thread has to poll.
#[cfg(not(unix))]
fn on_interrupt(handle: impl Fn() + Send + 'static) {
    let came = Arc::new(AtomicBool::new(false));
    if signal_hook::flag::register(SIGINT, came.clone()).is_err() {
        return;
    }
    let _ = std::thread::Builder::new().spawn(move || {
        loop {
            std::thread::sleep(std::time::Duration::from_millis(20));
            if came.swap(false, SeqCst) {
                handle();
            }
        }
    });
}

/// The editor leaves the terminal raw while it waits, and a signal that kills would leave it so.
#[cfg(unix)]
pub fn restore_terminal_when_killed() {
    use rustix::termios::{OptionalActions, tcgetattr, tcsetattr};
    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM};
    const END_BRACKETED_PASTE: &[u8] = b"\x1b[?2004l";

    let (Ok(usual), Ok(mut signals)) =
        (tcgetattr(io::stdin()), signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGQUIT]))
    else {
        return;
    };
    let _ = std::thread::Builder::new().spawn(move || {
        for signal in signals.forever() {
            let _ = tcsetattr(io::stdin(), OptionalActions::Now, &usual);
            if !crate::cli::palette::is_dumb_terminal() {
                let _ = rustix::io::write(io::stdout(), END_BRACKETED_PASTE);
            }
            let _ = rustix::io::write(io::stdout(), b"\n");
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}

#[cfg(not(unix))]
pub fn restore_terminal_when_killed() {}

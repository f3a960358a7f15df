//! Input that the time limit and Ctrl-C can cut short.

use std::io::{self, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::time::Duration;

use crate::number::Signal;

/// How often a wait for input looks at the signal.
const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// Fails once the signal is raised, and goes on where it was after the signal is cleared.
pub struct Stoppable {
    signal: Signal,
    input: Upstream,
}

enum Upstream {
    Direct(Box<dyn Read + Send>),
    Threaded(ReadingThread),
}

/// A read cannot be cancelled, so a thread makes it, and it is the wait that is cut short. The
/// thread reads only on request, so it takes nothing that another process was meant to get.
struct ReadingThread {
    requests: SyncSender<usize>,
    replies: Receiver<io::Result<Vec<u8>>>,
    is_reading: bool,
    unread: io::Cursor<Vec<u8>>,
}

impl Stoppable {
    /// With `may_block`, even a read that never returns can be stopped. That takes a thread.
    pub fn new(input: impl Read + Send + 'static, signal: Signal, may_block: bool) -> Self {
        let has_threads = cfg!(not(target_family = "wasm"));
        let input = if may_block && has_threads {
            Upstream::Threaded(ReadingThread::start(input))
        } else {
            Upstream::Direct(Box::new(input))
        };
        Stoppable { signal, input }
    }
}

fn check(signal: &Signal) -> io::Result<()> {
    signal.check().map_err(|_| io::Error::other("the query was stopped"))
}

fn no_thread() -> io::Error {
    io::Error::other("no thread could be started to read it")
}

fn receive<T>(replies: &Receiver<T>, signal: &Signal) -> io::Result<T> {
    loop {
        match replies.recv_timeout(POLL_INTERVAL) {
            Ok(reply) => return Ok(reply),
            Err(RecvTimeoutError::Timeout) => check(signal)?,
            Err(RecvTimeoutError::Disconnected) => return Err(no_thread()),
        }
    }
}

/// Does work that may block on a thread of its own, and waits for it until the signal is raised.
pub fn wait_for<T: Send + 'static>(
    signal: &Signal,
    work: impl FnOnce() -> io::Result<T> + Send + 'static,
) -> io::Result<T> {
    let (reply, replies) = sync_channel(1);
    std::thread::Builder::new().spawn(move || reply.send(work()))?;
    receive(&replies, signal)?
}

impl Read for Stoppable {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        check(&self.signal)?;
        match &mut self.input {
            Upstream::Direct(input) => input.read(buffer),
            Upstream::Threaded(thread) => thread.read(buffer, &self.signal),
        }
    }
}

impl ReadingThread {
    fn start(mut input: impl Read + Send + 'static) -> Self {
        let (requests, lengths) = sync_channel(1);
        let (reply, replies) = sync_channel(1);
        // If the thread cannot be started, its channels close, and the first read says so.
        let _ = std::thread::Builder::new().spawn(move || {
            for length in lengths {
                let mut bytes = vec![0; length];
                let read = input.read(&mut bytes).map(|count| {
                    bytes.truncate(count);
                    bytes
                });
                if reply.send(read).is_err() {
                    return;
                }
            }
        });
        ReadingThread { requests, replies, is_reading: false, unread: io::Cursor::default() }
    }

    fn read(&mut self, buffer: &mut [u8], signal: &Signal) -> io::Result<usize> {
        if let count @ 1.. = self.unread.read(buffer)? {
            return Ok(count);
        }
        if !std::mem::replace(&mut self.is_reading, true) {
            self.requests.send(buffer.len()).map_err(|_| no_thread())?;
        }
        let reply = receive(&self.replies, signal)?;
        self.is_reading = false;
        self.unread = io::Cursor::new(reply?);
        self.unread.read(buffer)
    }
}

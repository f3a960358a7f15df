//! A running quorem that is asked one query at a time, so that a fault names its query.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use super::capped;

/// A query that takes this long under a limit of a fraction of a second has escaped the limit. The
/// margin is wide so that a busy machine does not fail the test.
const PATIENCE: Duration = Duration::from_secs(8);

pub struct Probe {
    child: Child,
    replies: Receiver<String>,
    /// Files that a query writes go here. It has a named pipe, `pipe`, to which nothing writes.
    _folder: tempfile::TempDir,
}

impl Probe {
    pub fn start(arguments: &[&str], program: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        assert!(Command::new("mkfifo").arg(folder.path().join("pipe")).status().unwrap().success());
        let mut command = capped(arguments);
        command.arg("--json").current_dir(folder.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        let (sender, replies) = channel();
        std::thread::spawn(move || {
            output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        writeln!(child.stdin.as_mut().unwrap(), "{program}").unwrap();
        Probe { child, replies, _folder: folder }
    }

    /// The reply as a line of JSON, or what happened instead.
    pub fn ask(&mut self, query: &str) -> Result<String, String> {
        let ended = || format!("the process ended at {query}");
        writeln!(self.child.stdin.as_mut().unwrap(), "{query}").map_err(|_| ended())?;
        self.replies.recv_timeout(PATIENCE).map_err(|error| match error {
            RecvTimeoutError::Timeout => format!("no answer to {query}"),
            RecvTimeoutError::Disconnected => ended(),
        })
    }

    pub fn peak_mebibytes(&self) -> usize {
        super::peak_mebibytes(&self.child)
    }
}

impl Drop for Probe {
    fn drop(&mut self) {
        // The process may have ended already.
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

//! A standard stream that is waited for, even if another program has made it non-blocking.

use std::io::{self, Read, Write};
use std::time::Duration;

pub struct Blocking<Stream>(pub Stream);

fn retry_while_blocked<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match attempt() {
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                std::thread::sleep(Duration::from_millis(1))
            }
            result => return result,
        }
    }
}

impl<Stream: Read> Read for Blocking<Stream> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        retry_while_blocked(|| self.0.read(buffer))
    }
}

impl<Stream: Write> Write for Blocking<Stream> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        retry_while_blocked(|| self.0.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        retry_while_blocked(|| self.0.flush())
    }
}

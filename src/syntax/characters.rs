//! Text that a program reads by the character, the line or the field.

use std::io;

/// Text that arrives in pieces.
pub trait Characters {
    /// The text that is at hand, after waiting for some if need be. It is empty only at the end.
    fn available(&mut self) -> io::Result<&str>;

    fn consume(&mut self, bytes: usize);
}

/// How much of a text to read.
pub enum Portion {
    /// The next character, which is left to be read again.
    Peek,
    /// This many characters, or all that are left.
    Count(usize),
    /// Up to the first of these characters, which is read too.
    Until(String),
}

pub struct Piece {
    pub text: String,
    /// The character that ended a field, unless the input did.
    pub separator: Option<char>,
}

impl Portion {
    /// Fails with [`io::ErrorKind::FileTooLarge`] once the text is longer than `max_bytes`.
    pub fn read(&self, source: &mut impl Characters, max_bytes: usize) -> io::Result<Piece> {
        let mut text = String::new();
        let mut wanted = if let Portion::Count(count) = *self { count } else { usize::MAX };
        while wanted > 0 {
            let available = source.available()?;
            let (end, separator) = match self {
                _ if available.is_empty() => break,
                Portion::Peek => {
                    text.extend(available.chars().next());
                    break;
                }
                Portion::Count(_) => {
                    let taken = available.chars().take(wanted).inspect(|_| wanted -= 1);
                    (taken.map(char::len_utf8).sum(), None)
                }
                Portion::Until(separators) => {
                    let found = match separators.as_bytes() {
                        &[only] => available.find(char::from(only)),
                        _ => available.find(|c| separators.contains(c)),
                    };
                    let end = found.unwrap_or(available.len());
                    (end, available[end..].chars().next())
                }
            };
            text.push_str(&available[..end]);
            source.consume(end + separator.map_or(0, char::len_utf8));
            if text.len() > max_bytes {
                return Err(io::ErrorKind::FileTooLarge.into());
            }
            if separator.is_some() {
                return Ok(Piece { text, separator });
            }
        }
        Ok(Piece { text, separator: None })
    }
}

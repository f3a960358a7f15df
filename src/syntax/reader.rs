//! A stream of text, cut into terms: in linear time, with memory for one term, and never
//! waiting for more input than the term at hand needs.

use std::io::{self, BufRead};
use std::sync::Arc;

use super::chars::is_layout;
use super::decode::Decoder;
use super::excerpt::advanced;
use super::{Lexer, Notation, ReadTerm, SyntaxError, SyntaxFault, Token, TokenKind, parser};
use crate::number::{Context, Number, basic};

const MAX_TERM_BYTES: usize = 64 << 20;
/// What a token costs while its term is read and compiled.
const BYTES_PER_TOKEN: usize = 120;
/// How much of the line before and after a term is kept for messages.
const CONTEXT_BYTES: usize = 120;
/// From this length on, an unfinished token is not scanned again after every read.
const LONG_TOKEN_BYTES: usize = 64 << 10;

/// Whether the last term needs its full stop.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FinalStop {
    Required,
    RequiredByIso,
    Optional,
}

pub enum Next {
    Term,
    Unreadable(SyntaxError),
    End,
}

pub struct Reader<'a> {
    decoder: Decoder<'a>,
    origin: Arc<str>,
    final_stop: FinalStop,
    buffer: String,
    more_input: bool,
    /// A token that ends by this offset is whole, since layout follows it.
    settled: usize,
    /// The offset, line and column of the term being read.
    start: usize,
    position: (usize, usize),
    /// Bytes of that term scanned so far.
    scanned: usize,
    tokens: Vec<Token>,
    scratch: parser::Scratch,
    met_binary: bool,
    guess_reported: bool,
}

/// Called before each read, which may block.
type Waiting<'a> = &'a mut dyn FnMut();

impl<'a> Reader<'a> {
    pub fn new(origin: &str, input: impl BufRead + 'a, final_stop: FinalStop) -> Self {
        Reader {
            decoder: Decoder::new(Box::new(input)),
            origin: origin.into(),
            final_stop,
            buffer: String::new(),
            more_input: true,
            settled: 0,
            start: 0,
            position: (1, 1),
            scanned: 0,
            tokens: Vec::new(),
            scratch: parser::Scratch::default(),
            met_binary: false,
            guess_reported: false,
        }
    }

    /// Reads the next term into `out`; of an unreadable term, only the excerpt.
    pub fn next(
        &mut self,
        notation: &mut Notation,
        cx: &Context,
        out: &mut ReadTerm,
        waiting: Waiting,
    ) -> io::Result<Next> {
        let scan = self.scan(notation.lexer(cx), waiting)?;
        if self.tokens.is_empty() && scan.is_ok() {
            return Ok(Next::End);
        }
        let text = &self.buffer[self.start..];
        let parsed = scan.and_then(|()| {
            parser::parse(text, &self.tokens, notation, cx.iso, &mut self.scratch, out)
        });
        self.quote(out, parsed.is_err_and(|error| error.fault == SyntaxFault::TooMuchText));
        if self.tokens.capacity() > LONG_TOKEN_BYTES {
            (self.tokens, self.scratch) = Default::default();
        }
        let Err(error) = parsed else { return Ok(Next::Term) };
        let whole = |fault| Next::Unreadable(SyntaxError { fault, span: (0..1).into() });
        if self.looks_binary() {
            self.met_binary = true;
            self.skip_lines(
                waiting,
                |line| line.len() > 2 && line.ends_with('.') && !line.contains(is_junk),
                false,
            )?;
            return Ok(whole(SyntaxFault::BinaryData));
        }
        if error.fault == SyntaxFault::TooMuchText {
            let one_line = !self.buffer[self.start..][..self.scanned].contains('\n');
            self.skip_lines(waiting, |line| one_line || line.ends_with('.'), true)?;
        }
        Ok(Next::Unreadable(error))
    }

    /// True once, for the first term whose text may have been read as Windows-1252.
    pub fn take_encoding_guess(&mut self, term: &ReadTerm) -> bool {
        let due = self.decoder.guessed && !self.met_binary && !self.guess_reported;
        let report =
            due && (!term.spelling.excerpt.text.is_ascii() || self.buffer[self.start..].is_ascii());
        self.guess_reported |= report;
        report
    }

    fn unscanned(&self) -> &str {
        &self.buffer[self.start + self.scanned..]
    }

    /// Drops what has been scanned.
    fn advance(&mut self) {
        self.position = advanced(self.position, &self.buffer[self.start..][..self.scanned]);
        self.start += std::mem::take(&mut self.scanned);
    }

    fn pass_layout(&mut self, length: usize) {
        self.scanned += length;
        if self.tokens.is_empty() {
            self.advance();
        }
    }

    fn fill(&mut self, waiting: Waiting) -> io::Result<()> {
        let spent = self.buffer.floor_char_boundary(self.start.saturating_sub(CONTEXT_BYTES));
        self.buffer.drain(..spent);
        (self.start, self.settled) = (self.start - spent, self.settled.saturating_sub(spent));
        if spent > 4 * LONG_TOKEN_BYTES {
            self.buffer.shrink_to_fit();
        }
        waiting();
        let old = self.buffer.len();
        self.more_input = self.decoder.fill(&mut self.buffer)?;
        match self.buffer[old..].rfind(is_layout) {
            _ if !self.more_input => self.settled = self.buffer.len(),
            Some(layout) => self.settled = old + layout,
            None => {}
        }
        Ok(())
    }

    /// Reads on until the unfinished token is worth scanning again: when it has doubled, or when
    /// the writer may be waiting for an answer.
    fn fill_token(&mut self, waiting: Waiting) -> io::Result<()> {
        let enough = (2 * self.unscanned().len()).min(MAX_TERM_BYTES + 1);
        loop {
            self.fill(waiting)?;
            let text = self.unscanned();
            let paused = text.ends_with(". ") || (text.ends_with('\n') && !text.ends_with("\\\n"));
            if !self.more_input || paused || text.len() < LONG_TOKEN_BYTES || text.len() >= enough {
                return Ok(());
            }
        }
    }

    /// Passes over the rest of a comment without holding it, and tells whether it was closed.
    fn pass_comment(&mut self, closer: &str, waiting: Waiting) -> io::Result<bool> {
        loop {
            let text = self.unscanned();
            if let Some(end) = text.find(closer) {
                self.pass_layout(end + closer.len());
                return Ok(true);
            }
            self.pass_layout(text.len() - usize::from(self.more_input && text.ends_with('*')));
            if !self.more_input || self.scanned > MAX_TERM_BYTES {
                return Ok(false);
            }
            self.fill(waiting)?;
        }
    }

    /// Collects the tokens of one term, and finds its end even after a bad one.
    fn scan(&mut self, lexer: Lexer, waiting: Waiting) -> io::Result<Result<(), SyntaxError>> {
        self.advance();
        self.tokens.clear();
        let most_tokens = lexer.cx.max_memory / BYTES_PER_TOKEN;
        let (mut first_error, mut last_comment) = (None, None);
        loop {
            if self.unscanned().starts_with(' ') && !self.tokens.is_empty() {
                self.scanned += 1;
            }
            let offset = self.scanned;
            let at = |fault, length: usize| SyntaxError {
                fault,
                span: (offset..offset + length).into(),
            };
            let too_long =
                Ok(Err(SyntaxError { fault: SyntaxFault::TooMuchText, span: (0..1).into() }));
            let text = self.unscanned();
            if offset > MAX_TERM_BYTES {
                return too_long;
            }
            if text.starts_with('%')
                || (self.position == (1, 1) && offset == 0 && text.starts_with("#!"))
            {
                last_comment = last_comment.or(Some(at(SyntaxFault::CommentBeforeStop, 1)));
                self.pass_comment("\n", waiting)?;
                continue;
            }
            if text.starts_with("/*") {
                last_comment = last_comment.or(Some(at(SyntaxFault::CommentBeforeStop, 2)));
                let opening =
                    (self.position, self.tokens.is_empty().then(|| first_line(text).to_owned()));
                self.pass_layout(2);
                if self.pass_comment("*/", waiting)? || self.more_input {
                    continue;
                }
                if let (position, Some(line)) = opening {
                    // The comment was dropped as it was read; its start is put back to be quoted.
                    (self.position, self.start, self.scanned, self.buffer) =
                        (position, 0, line.len(), line);
                }
                return Ok(Err(at(SyntaxFault::UnclosedComment, 2)));
            }
            let whole = |(kind, length): &(TokenKind, usize)| {
                *kind == TokenKind::Space || self.start + offset + length <= self.settled
            };
            let Some((kind, length)) =
                lexer.first(text).filter(|token| !self.more_input || whole(token))
            else {
                if !self.more_input {
                    return Ok(first_error
                        .map_or_else(|| self.finish_at_end_of_input(lexer, last_comment), Err));
                }
                if offset + text.len() > MAX_TERM_BYTES {
                    return too_long;
                }
                self.fill_token(waiting)?;
                continue;
            };
            if kind == TokenKind::Space {
                self.pass_layout(length);
                continue;
            }
            (self.scanned, last_comment) = (offset + length, None);
            let last = matches!(kind, TokenKind::End | TokenKind::Bad(SyntaxFault::UnclosedQuote));
            match kind {
                _ if first_error.is_some() => {}
                TokenKind::Bad(fault) => first_error = Some(at(fault, length)),
                _ if self.tokens.len() > most_tokens => {
                    first_error = Some(at(SyntaxFault::TooManyTokens, length))
                }
                _ => {}
            }
            if first_error.is_none() || self.tokens.is_empty() {
                self.tokens.push(Token { kind, span: (offset..self.scanned).into() });
            }
            if last {
                return Ok(first_error.map_or(Ok(()), Err));
            }
        }
    }

    fn finish_at_end_of_input(
        &mut self,
        lexer: Lexer,
        comment: Option<SyntaxError>,
    ) -> Result<(), SyntaxError> {
        let Some(end) = self.tokens.last().map(|last| last.span.range().end) else { return Ok(()) };
        let span = (end..end).into();
        match (self.final_stop, comment) {
            (_, Some(comment)) => return Err(comment),
            (FinalStop::Optional, _) => {}
            (FinalStop::RequiredByIso, _) if !lexer.cx.iso => {}
            _ => return Err(SyntaxError { fault: SyntaxFault::MissingStop, span }),
        }
        self.tokens.push(Token { kind: TokenKind::End, span });
        Ok(())
    }

    fn quote(&self, out: &mut ReadTerm, start_only: bool) {
        let before = &self.buffer
            [self.buffer.floor_char_boundary(self.start.saturating_sub(CONTEXT_BYTES))..self.start];
        let before =
            if self.position.1 == 1 { "" } else { before.rsplit('\n').next().unwrap_or(before) };
        let end = self.start + if start_only { 0 } else { self.scanned };
        let excerpt = &mut out.spelling.excerpt;
        excerpt.text.clear();
        excerpt.text.push_str(
            &self.buffer[self.start - before.len()..end + first_line(&self.buffer[end..]).len()],
        );
        (excerpt.lead, (excerpt.line, excerpt.column)) = (before.len(), self.position);
        if !Arc::ptr_eq(&excerpt.origin, &self.origin) {
            excerpt.origin = self.origin.clone();
        }
    }

    fn looks_binary(&self) -> bool {
        let text = &self.buffer[self.start..];
        let sample = &text[..text.floor_char_boundary(400)];
        let is_control = |c: &char| c.is_ascii_control() && !c.is_whitespace() && *c != '\x1b';
        first_line(text).contains(is_junk) && sample.chars().filter(is_control).count() >= 8
    }

    /// Drops lines until one that `stops`, which goes too if `inclusive`.
    fn skip_lines(
        &mut self,
        waiting: Waiting,
        stops: impl Fn(&str) -> bool,
        inclusive: bool,
    ) -> io::Result<()> {
        self.advance();
        // The line at hand has been read in part, so it never starts anything.
        let mut partial = true;
        loop {
            let text = self.unscanned();
            let Some(end) = text.find('\n').or((!self.more_input).then_some(text.len())) else {
                if text.len() > LONG_TOKEN_BYTES {
                    (self.scanned, partial) =
                        (text.floor_char_boundary(text.len() - CONTEXT_BYTES), true);
                    self.advance();
                }
                self.fill(waiting)?;
                continue;
            };
            let found =
                text.is_empty() || ((inclusive || !partial) && stops(text[..end].trim_end()));
            if inclusive || !found {
                (self.scanned, partial) = (text.len().min(end + 1), false);
                self.advance();
            }
            if found {
                return Ok(());
            }
        }
    }
}

fn is_junk(c: char) -> bool {
    !c.is_ascii() || (c.is_ascii_control() && !c.is_whitespace())
}

/// The start of the first line of `text`.
#[inline]
fn first_line(text: &str) -> &str {
    let start = &text[..text.floor_char_boundary(CONTEXT_BYTES)];
    &start[..start.bytes().position(|byte| byte == b'\n').unwrap_or(start.len())]
}

/// The one term of `text`, with or without a full stop.
pub fn parse_term(
    text: &str,
    notation: &mut Notation,
    cx: &Context,
) -> Result<ReadTerm, SyntaxFault> {
    let mut reader = Reader::new("", text.as_bytes(), FinalStop::Optional);
    let mut term = ReadTerm::default();
    let mut next =
        |out: &mut ReadTerm| reader.next(notation, cx, out, &mut || {}).unwrap_or(Next::End);
    match (next(&mut term), next(&mut ReadTerm::default())) {
        (Next::Term, Next::End) => Ok(term),
        (Next::Unreadable(error), _) => Err(error.fault),
        (Next::End, _) => Err(SyntaxFault::MissingStop),
        (Next::Term, _) => Err(SyntaxFault::OperatorExpected),
    }
}

/// The number that `text` spells, after any layout and sign.
pub fn parse_number(text: &str, lexer: Lexer) -> Result<Number, SyntaxFault> {
    let mut tokens = lexer.tokens(text).skip_while(|token| token.kind.is_layout()).peekable();
    let is_sign = |token: &Token| matches!(&text[token.span.range()], "-" | "+");
    let negative = tokens.next_if(is_sign).is_some_and(|sign| &text[sign.span.range()] == "-");
    match (tokens.next().map(|token| token.kind), tokens.next()) {
        (Some(TokenKind::Number(n)), None) if negative => {
            basic::negated(n).map_err(|_| SyntaxFault::IllegalNumber)
        }
        (Some(TokenKind::Number(n)), None) => Ok(n),
        (Some(TokenKind::Bad(fault @ SyntaxFault::TooManyDigits)), _) => Err(fault),
        _ => Err(SyntaxFault::IllegalNumber),
    }
}

//! A stream of text, cut into terms: in linear time, with memory for one term, and never
//! waiting for more input than the term at hand needs.

use std::io::{self, BufRead};

use super::line_state::LineState;
use super::paper::CommentRule;
use super::window::{Waiting, Window, WindowCharacters, first_line};
use super::{
    Grammar, Lexer, Notation, Piece, Portion, ReadTerm, Span, SyntaxError, SyntaxFault, Token,
    TokenKind, full_width, parser,
};
use crate::number::{Context, Number, basic};

pub const MAX_TERM_BYTES: usize = 64 << 20;
/// What a token costs while its term is read, compiled and run.
const BYTES_PER_TOKEN: usize = 120;
/// Buffers that a term of more tokens has grown are not kept.
const KEPT_TOKENS: usize = 1 << 16;

/// More white space than this after a term is text.
const MAX_BLANK_BYTES: usize = 64 << 10;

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
    window: Window<'a>,
    final_stop: FinalStop,
    tokens: Vec<Token>,
    scratch: parser::Scratch,
    /// Whether binary data has been reported and no term has been read since.
    in_binary: bool,
    may_report_guess: bool,
    /// Whether the flag `line_terms` applies to this text.
    pub obeys_lines: bool,
    pub comment_rule: CommentRule,
}

type Scanned = Result<(), SyntaxError>;

/// An error of a whole term, marked at its start.
fn of_whole_term(fault: SyntaxFault) -> SyntaxError {
    SyntaxError { fault, span: Span::START }
}

fn is_junk(c: char) -> bool {
    !c.is_ascii() || (c.is_ascii_control() && !c.is_whitespace())
}

/// Whether a text starts with a full-width sign, or with a number that has one.
fn starts_with_full_width(text: &str) -> bool {
    let after_digits = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = after_digits.strip_prefix('.').unwrap_or(after_digits);
    rest.starts_with(|c| full_width::narrow(c).is_some())
}

/// Whether a text ends before it shows if the point after its first digits is a full stop.
fn awaits_rest_of_line(text: &str) -> bool {
    let after_digits = text.trim_start_matches(|c: char| c.is_ascii_digit());
    after_digits
        .strip_prefix(". ")
        .is_some_and(|rest| matches!(rest.trim_start_matches(' '), "" | "+" | "-" | "/"))
}

fn looks_binary(text: &str) -> bool {
    let sample = &text[..text.floor_char_boundary(400)];
    let is_control = |c: &char| c.is_ascii() && is_junk(*c) && *c != '\x1b';
    first_line(text).contains(is_junk) && sample.chars().filter(is_control).count() >= 8
}

impl<'a> Reader<'a> {
    pub fn new(origin: &str, input: impl BufRead + Send + 'a, final_stop: FinalStop) -> Self {
        let window = Window::new(origin, input);
        let scratch = parser::Scratch::default();
        Reader {
            window,
            final_stop,
            tokens: Vec::new(),
            scratch,
            in_binary: false,
            may_report_guess: true,
            obeys_lines: false,
            comment_rule: CommentRule::ProseOnly,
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
        loop {
            // If the wait for input is cut short, the next read starts this term again.
            let scanned = self
                .scan(notation, notation.lexer(cx), waiting)
                .inspect_err(|_| self.window.scanned = 0)?;
            if self.tokens.is_empty() && scanned.is_ok() {
                return Ok(Next::End);
            }
            let text = self.window.text();
            let length = self.window.scanned;
            let parsed = scanned.and_then(|()| {
                parser::parse(text, &self.tokens, notation, cx, &mut self.scratch, out)
            });
            if parsed.is_err_and(|error| error.fault == SyntaxFault::Stopped) {
                self.window.scanned = 0;
                return Err(io::Error::other("the query was stopped"));
            }
            let too_long = parsed.is_err_and(|error| error.fault == SyntaxFault::TooMuchText);
            self.window.quote(if too_long { 0 } else { length }, &mut out.source_map.excerpt);
            if self.tokens.capacity() > KEPT_TOKENS {
                (self.tokens, self.scratch) = Default::default();
            }
            let was_in_binary = std::mem::take(&mut self.in_binary);
            let Err(error) = parsed else { return Ok(Next::Term) };
            if was_in_binary || looks_binary(text) {
                self.in_binary = true;
                self.may_report_guess = false;
                let could_be_term =
                    |line: &str| line.len() > 2 && line.ends_with('.') && !line.contains(is_junk);
                self.window.skip_lines(could_be_term, false, waiting)?;
                if was_in_binary {
                    continue;
                }
                return Ok(Next::Unreadable(of_whole_term(SyntaxFault::BinaryData)));
            }
            if too_long {
                let one_line = !text[..length].contains('\n');
                self.window.skip_lines(|line| one_line || line.ends_with('.'), true, waiting)?;
            }
            return Ok(Next::Unreadable(error));
        }
    }

    /// Reads characters instead of a term.
    pub fn text(
        &mut self,
        portion: &Portion,
        max_bytes: usize,
        waiting: Waiting,
    ) -> io::Result<Piece> {
        portion.read(&mut WindowCharacters { window: &mut self.window, waiting }, max_bytes)
    }

    /// Passes over what is left of a line that has been read in part, if that is blank.
    pub fn pass_blank_rest_of_line(&mut self, waiting: Waiting) -> io::Result<()> {
        self.window.advance();
        while self.window.position.1 > 1 {
            let text = self.window.unscanned();
            match text.find(|c: char| c == '\n' || !c.is_whitespace()) {
                Some(end) if text[end..].starts_with('\n') => self.window.scanned = end + 1,
                None if !self.window.more_input => self.window.scanned = text.len(),
                None if text.len() < MAX_BLANK_BYTES => {
                    self.window.fill(waiting)?;
                    continue;
                }
                _ => {}
            }
            break;
        }
        Ok(())
    }

    /// True once, after a byte has been taken as Windows-1252.
    pub fn take_any_encoding_guess(&mut self) -> bool {
        self.window.guessed_encoding() && std::mem::take(&mut self.may_report_guess)
    }

    /// True once, for the first term whose text may have been read as Windows-1252.
    pub fn take_encoding_guess(&mut self, term: &ReadTerm) -> bool {
        let report = self.may_report_guess
            && self.window.guessed_encoding()
            && (!term.source_map.excerpt.text.is_ascii() || self.window.text().is_ascii());
        self.may_report_guess &= !report;
        report
    }

    /// Layout before a term is dropped at once, so that any amount of it takes no memory.
    fn pass_layout(&mut self, length: usize) {
        self.window.scanned += length;
        if self.tokens.is_empty() {
            self.window.advance();
        }
    }

    /// Passes over the rest of a comment, and tells whether it was closed.
    fn pass_comment(&mut self, closer: &str, waiting: Waiting) -> io::Result<bool> {
        loop {
            let text = self.window.unscanned();
            if let Some(end) = text.find(closer) {
                self.pass_layout(end + closer.len());
                return Ok(true);
            }
            self.pass_layout(
                text.len() - usize::from(self.window.more_input && text.ends_with('*')),
            );
            if !self.window.more_input || self.window.scanned > MAX_TERM_BYTES {
                return Ok(false);
            }
            self.window.fill(waiting)?;
        }
    }

    /// Passes over a block comment, unless the input ends inside it.
    fn pass_block_comment(&mut self, waiting: Waiting) -> io::Result<bool> {
        let opening = self
            .tokens
            .is_empty()
            .then(|| (self.window.position, first_line(self.window.unscanned()).to_owned()));
        self.pass_layout(2);
        let passed = self.pass_comment("*/", waiting)? || self.window.more_input;
        if let Some((position, line)) = opening
            && !passed
        {
            self.window.restore(position, line);
        }
        Ok(passed)
    }

    /// Collects the tokens of one term, and finds its end even after a bad one.
    fn scan(&mut self, notation: &Notation, lexer: Lexer, waiting: Waiting) -> io::Result<Scanned> {
        self.window.advance();
        self.tokens.clear();
        let mut tokens_left = lexer.cx.memory.scratch_bytes() / BYTES_PER_TOKEN;
        let mut first_error = None;
        let mut last_comment = None;
        let mut operand_end = None;
        let mut line = (self.obeys_lines && notation.line_terms).then(LineState::default);
        let has_plain_rules = line.is_none() && lexer.grammar == Grammar::Prolog;
        loop {
            if self.tokens.len() > parser::LONG_TERM_TOKENS && lexer.cx.signal.is_raised() {
                return Ok(Err(of_whole_term(SyntaxFault::Stopped)));
            }
            if has_plain_rules && first_error.is_none() && last_comment.is_none() {
                tokens_left -= self.scan_plain_tokens(lexer, tokens_left.saturating_sub(1));
            }
            if self.window.unscanned().starts_with(' ') {
                self.pass_layout(1);
            }
            if !has_plain_rules && self.prepare_text(lexer.grammar, line.is_some(), waiting)? {
                continue;
            }
            let offset = self.window.scanned;
            let text = self.window.unscanned();
            let at = |fault, length: usize| SyntaxError {
                fault,
                span: (offset..offset + length).into(),
            };
            let is_first = offset == 0 && self.window.position == (1, 1);
            let token = match text.as_bytes() {
                _ if offset > MAX_TERM_BYTES => None,
                [b'%', ..]
                    if let Some(sign) = operand_end.and_then(|end| {
                        lexer.percent(self.comment_rule, &self.window.text()[end..offset], text)
                    }) =>
                {
                    Some(sign)
                }
                [b'%' | b'\n', ..] if let Some(end) = line.as_ref().and_then(LineState::end) => {
                    return Ok(self.stop_at(end, first_error));
                }
                [first @ b'%', ..] | [first @ b'#', b'!', ..] if *first == b'%' || is_first => {
                    last_comment = last_comment.or(Some(at(SyntaxFault::CommentBeforeStop, 1)));
                    self.pass_comment("\n", waiting)?;
                    continue;
                }
                [b'#', b' ' | b'\t' | b'\r' | b'\n', ..] | [b'#'] | [b'#', 0xc2, 0xa0, ..]
                    if line.is_some() && self.tokens.is_empty() =>
                {
                    self.pass_comment("\n", waiting)?;
                    continue;
                }
                [b'/', b'*', ..] => {
                    last_comment = last_comment.or(Some(at(SyntaxFault::CommentBeforeStop, 2)));
                    if self.pass_block_comment(waiting)? {
                        continue;
                    }
                    return Ok(Err(at(SyntaxFault::UnclosedComment, 2)));
                }
                _ => lexer.first(text),
            };
            let (kind, length) = match token {
                Some((TokenKind::Space, length)) => {
                    self.pass_layout(layout_within_term(&text[..length], line.as_ref()));
                    continue;
                }
                Some((kind, length)) if self.window.is_whole(length) => (kind, length),
                _ if offset + text.len() > MAX_TERM_BYTES => {
                    return Ok(Err(of_whole_term(SyntaxFault::TooMuchText)));
                }
                _ if self.window.more_input => {
                    self.window.fill_token(MAX_TERM_BYTES, waiting)?;
                    continue;
                }
                _ if let Some(end) = line.as_ref().and_then(LineState::end) => {
                    return Ok(self.stop_at(end, first_error));
                }
                _ => {
                    return Ok(first_error
                        .map_or_else(|| self.finish_at_end_of_input(lexer, last_comment), Err));
                }
            };
            self.window.scanned = offset + length;
            last_comment = None;
            let spelled = &self.window.text()[offset..offset + length];
            operand_end = (lexer.grammar == Grammar::Paper
                && kind.takes_percent(spelled, self.comment_rule))
            .then_some(offset + length);
            if let Some(line) = &mut line {
                line.note(notation, &kind, spelled, offset + length);
            }
            let last = matches!(kind, TokenKind::End | TokenKind::Bad(SyntaxFault::UnclosedQuote));
            let token = Token { kind, span: (offset..offset + length).into() };
            self.keep_token(token, &mut tokens_left, &mut first_error);
            if last {
                return Ok(first_error.map_or(Ok(()), Err));
            }
        }
    }

    /// Reads on where the next token depends on what follows it, or narrows full-width signs. Tells
    /// whether it has done either.
    #[inline]
    fn prepare_text(
        &mut self,
        grammar: Grammar,
        ends_with_line: bool,
        waiting: Waiting,
    ) -> io::Result<bool> {
        let text = self.window.unscanned();
        let is_paper = grammar == Grammar::Paper;
        let needs_more = || match text.as_bytes() {
            [b'%', ..] => is_paper && first_line(text) == text,
            [b'#'] => ends_with_line,
            [b'0'..=b'9', ..] => is_paper && awaits_rest_of_line(text),
            _ => false,
        };
        if self.window.more_input && self.window.scanned <= MAX_TERM_BYTES && needs_more() {
            self.window.fill(waiting)?;
        } else if is_paper && starts_with_full_width(text) {
            self.window.narrow_line();
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Adds a token to the term, unless an error has been found in it or this is one.
    #[inline]
    fn keep_token(
        &mut self,
        token: Token,
        tokens_left: &mut usize,
        first_error: &mut Option<SyntaxError>,
    ) {
        let Token { ref kind, span } = token;
        // Each character of a text in double quotes becomes an item of a list.
        let cost = if *kind == TokenKind::Text { span.range().len() } else { 1 };
        *tokens_left = tokens_left.saturating_sub(cost);
        let fault = match *kind {
            TokenKind::Bad(fault) => Some(fault),
            _ => (*tokens_left == 0).then_some(SyntaxFault::TooManyTokens),
        };
        *first_error = first_error.or(fault.map(|fault| SyntaxError { fault, span }));
        if first_error.is_none() || self.tokens.is_empty() {
            self.tokens.push(token);
        }
    }

    /// The fast path of [`Self::scan`]: collects up to `most` plain ASCII tokens, and returns how many.
    #[inline]
    fn scan_plain_tokens(&mut self, lexer: Lexer, most: usize) -> usize {
        let text = self.window.text();
        let end = self.window.settled_length().min(MAX_TERM_BYTES);
        let before = self.tokens.len();
        let mut scanned = self.window.scanned;
        // The first token is left out, since layout before it is dropped, and it may be a `#!`.
        while before > 0 && self.tokens.len() - before < most {
            let start = scanned + usize::from(text.as_bytes().get(scanned) == Some(&b' '));
            let token = lexer.first_if_common(&text[start..]);
            let Some((kind, length)) = token.filter(|(_, length)| start + length <= end) else {
                break;
            };
            scanned = start + length;
            self.tokens.push(Token { kind, span: (start..scanned).into() });
        }
        self.window.scanned = scanned;
        self.tokens.len() - before
    }

    /// Ends the term where its full stop would stand.
    fn stop_at(&mut self, end: usize, error: Option<SyntaxError>) -> Scanned {
        self.tokens.push(Token { kind: TokenKind::End, span: (end..end).into() });
        error.map_or(Ok(()), Err)
    }

    fn finish_at_end_of_input(&mut self, lexer: Lexer, comment: Option<SyntaxError>) -> Scanned {
        let Some(end) = self.tokens.last().map(|last| last.span.range().end) else { return Ok(()) };
        let span = (end..end).into();
        match (self.final_stop, comment) {
            (_, Some(comment)) => return Err(comment),
            (FinalStop::Optional, _) => {}
            (FinalStop::RequiredByIso, _) if lexer.cx.rules().extended_syntax => {}
            _ => return Err(SyntaxError { fault: SyntaxFault::MissingStop, span }),
        }
        self.stop_at(end, None)
    }
}

/// The one term of `text`, with or without a full stop.
pub fn parse_term(
    text: &str,
    notation: &mut Notation,
    cx: &Context,
) -> Result<ReadTerm, SyntaxFault> {
    let mut reader = Reader::new("", text.as_bytes(), FinalStop::Optional);
    let mut term = ReadTerm::default();
    let mut next = |out: &mut ReadTerm| {
        reader
            .next(notation, cx, out, &mut || {})
            .unwrap_or(Next::Unreadable(of_whole_term(SyntaxFault::Stopped)))
    };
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
    let is_sign = |token: &Token| match &text[token.span.range()] {
        "+" => lexer.cx.rules().extended_syntax,
        sign => sign == "-",
    };
    let negative = tokens.next_if(is_sign).is_some_and(|sign| &text[sign.span.range()] == "-");
    let allows_layout = negative && lexer.cx.rules().joins_sign_across_layout;
    while allows_layout && tokens.next_if(|token| token.kind.is_layout()).is_some() {}
    match (tokens.next().map(|token| token.kind), tokens.next()) {
        (Some(TokenKind::Number(n)), None) if negative => {
            basic::negated(n).map_err(|_| SyntaxFault::IllegalNumber)
        }
        (Some(TokenKind::Number(n)), None) => Ok(n),
        (Some(TokenKind::Bad(fault @ SyntaxFault::TooManyDigits)), _) => Err(fault),
        _ => Err(SyntaxFault::IllegalNumber),
    }
}

/// How much of some white space belongs to the term. A line break ends one that is complete.
fn layout_within_term(layout: &str, line: Option<&LineState>) -> usize {
    if line.and_then(LineState::end).is_none() {
        return layout.len();
    }
    layout.find('\n').unwrap_or(layout.len())
}

//! Tokens to a term, by operator precedence, on an explicit stack.
//!
//! Outside ISO mode it also accepts what SWI-Prolog users write: an operator as a plain operand
//! (`Op = mod`), and an argument or prefix operator of too high a priority (`assertz(a :- b)`).

mod paper;

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::chars::untypeset;
use super::{
    DoubleQuotes, Fixity, Grammar, Notation, Operator, ReadTerm, Span, SyntaxError, SyntaxFault,
    Token, TokenKind, Variable, quoted,
};
use crate::number::{Context, Number, basic};
use crate::term::{Atom, Cell, MAX_ARITY, atom};

const TOP: u16 = 1200;
const ARGUMENT: u16 = 999;
/// The signal stops the reading of a longer term. A short one, such as a library's clause, is finished.
pub const LONG_TERM_TOKENS: usize = 1 << 16;

#[derive(Clone, Copy)]
struct ParsedNode {
    cell: Cell,
    span: Span,
    priority: u16,
}

/// What an operand may be: its highest priority, and whether `,` and `|` end it.
#[derive(Clone, Copy)]
struct Bounds {
    priority: u16,
    in_sequence: bool,
}

/// A term that waits for an operand. Operands read so far are in `Scratch::nodes`.
#[derive(Clone, Copy)]
enum Open {
    Operator { name: Atom, priority: u16 },
    Parentheses,
    Braces,
    Arguments(Atom),
    List,
    ListTail,
}

struct OpenTerm {
    open: Open,
    span: Span,
    first_node: usize,
    outer: Bounds,
}

/// Stacks that are kept from one term to the next.
#[derive(Default)]
pub struct Scratch {
    frames: Vec<OpenTerm>,
    nodes: Vec<ParsedNode>,
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    previous: &'a Token,
    notation: &'a mut Notation,
    is_strict: bool,
    joins_sign_across_layout: bool,
    out: &'a mut ReadTerm,
    stacks: &'a mut Scratch,
    bounds: Bounds,
    variable_index: FxHashMap<&'a str, usize>,
    /// The latest name looked up; an operator is looked at once for each term that it ends.
    latest_name: Option<(Span, Atom)>,
}

type Parse<T> = Result<T, SyntaxError>;

fn error<T>(fault: SyntaxFault, span: Span) -> Parse<T> {
    Err(SyntaxError { fault, span })
}

/// Fills in all of `out` but its excerpt. `tokens` has no layout and closes with `End`.
pub fn parse(
    text: &str,
    tokens: &[Token],
    notation: &mut Notation,
    cx: &Context,
    stacks: &mut Scratch,
    out: &mut ReadTerm,
) -> Parse<()> {
    let rules = cx.rules();
    let is_long = tokens.len() > LONG_TERM_TOKENS;
    out.term.heap.clear();
    out.source_map.spans.clear();
    out.source_map.variables.clear();
    stacks.frames.clear();
    stacks.nodes.clear();
    let bounds = Bounds { priority: TOP, in_sequence: false };
    let variable_index = FxHashMap::default();
    let grammar = notation.grammar;
    let mut parser = Parser {
        text,
        tokens,
        previous: &tokens[0],
        notation,
        is_strict: !rules.extended_syntax,
        joins_sign_across_layout: rules.joins_sign_across_layout,
        out,
        stacks,
        bounds,
        variable_index,
        latest_name: None,
    };
    let mut operand = None;
    loop {
        if is_long && cx.signal.is_raised() {
            return error(SyntaxFault::Stopped, Span::START);
        }
        operand = match operand {
            None if grammar == Grammar::Paper => parser.paper_operand()?,
            None => parser.operand()?,
            Some(node)
                if parser.stacks.frames.is_empty() && parser.peek(0).kind == TokenKind::End =>
            {
                parser.out.term.root = parser.store(node);
                return Ok(());
            }
            Some(node) if grammar == Grammar::Paper => parser.after_paper_operand(node)?,
            Some(node) => parser.after_operand(node)?,
        };
    }
}

impl<'a> Parser<'a> {
    /// Looks ahead; the final `End` repeats for ever.
    fn peek(&self, ahead: usize) -> &'a Token {
        &self.tokens[ahead.min(self.tokens.len() - 1)]
    }

    fn spelled(&self, ahead: usize) -> &'a str {
        &self.text[self.peek(ahead).span.range()]
    }

    fn next(&mut self) -> &'a Token {
        let token = self.peek(0);
        self.previous = token;
        self.tokens = &self.tokens[usize::from(self.tokens.len() > 1)..];
        token
    }

    fn take(&mut self, punctuation: char) -> Option<Span> {
        (self.peek(0).kind == TokenKind::Punctuation(punctuation)).then(|| self.next().span)
    }

    /// Whether the token `ahead` is `kind` and touches `before`.
    fn adjoins(&self, before: Span, ahead: usize, kind: &TokenKind) -> bool {
        let token = self.peek(ahead);
        token.kind == *kind && token.span.range().start == before.range().end
    }

    fn unquoted(&self, token: &Token) -> String {
        let mut text = String::new();
        quoted::scan(&self.text[token.span.range()], self.is_strict, |c| text.push(c));
        text
    }

    fn name(&mut self, token: &Token) -> Option<Atom> {
        if let Some((_, name)) = self.latest_name.filter(|(span, _)| *span == token.span) {
            return Some(name);
        }
        let text = &self.text[token.span.range()];
        let spelled: Cow<str> = match token.kind {
            TokenKind::Name if text.is_ascii() => text.into(),
            TokenKind::Name => text.chars().map(untypeset).collect(),
            TokenKind::QuotedName => self.unquoted(token).into(),
            _ => return None,
        };
        let name = match *spelled.as_bytes() {
            [only] => self.notation.atoms.intern_char(only.into()),
            _ => self.notation.atoms.intern(&spelled),
        };
        self.latest_name = Some((token.span, name));
        Some(name)
    }

    /// The name of a token that may be an operator; `','` and `'|'` in quotes never are.
    fn operator_name(&mut self, token: &Token) -> Option<Atom> {
        self.name(token).filter(|&name| name != atom::COMMA && name != atom::BAR)
    }

    fn store(&mut self, node: ParsedNode) -> usize {
        self.out.source_map.spans.push(node.span);
        self.out.term.heap.push(node.cell)
    }

    fn open(&mut self, open: Open, span: Span) -> Parse<Option<ParsedNode>> {
        let sequence =
            Bounds { priority: if self.is_strict { ARGUMENT } else { TOP }, in_sequence: true };
        let inner = match open {
            Open::Parentheses | Open::Braces => Bounds { priority: TOP, in_sequence: false },
            _ => sequence,
        };
        self.wait(open, span, inner)
    }

    fn wait(&mut self, open: Open, span: Span, inner: Bounds) -> Parse<Option<ParsedNode>> {
        let outer = std::mem::replace(&mut self.bounds, inner);
        self.stacks.frames.push(OpenTerm {
            open,
            span,
            first_node: self.stacks.nodes.len(),
            outer,
        });
        Ok(None)
    }

    /// Reads a whole operand, or else opens a term and returns `None`.
    fn operand(&mut self) -> Parse<Option<ParsedNode>> {
        let token = self.next();
        let span = token.span;
        let primary = |cell| Ok(Some(ParsedNode { cell, span, priority: 0 }));
        match token.kind {
            TokenKind::Number(ref number) => primary(self.out.term.heap.number(number.clone())),
            TokenKind::Variable => primary(self.variable(span)),
            TokenKind::Text => primary(self.text_term(token)),
            TokenKind::Punctuation('(') => self.open(Open::Parentheses, span),
            TokenKind::Punctuation('[') => match self.take(']') {
                Some(end) => self.named(atom::NIL, span.to(end)),
                None => self.open(Open::List, span),
            },
            TokenKind::Punctuation('{') => match self.take('}') {
                Some(end) => self.named(atom::CURLY, span.to(end)),
                None => self.open(Open::Braces, span),
            },
            _ => match self.name(token) {
                Some(name) => self.named(name, span),
                None => error(SyntaxFault::OperandExpected, span),
            },
        }
    }

    fn named(&mut self, name: Atom, span: Span) -> Parse<Option<ParsedNode>> {
        let primary = |cell, span| Ok(Some(ParsedNode { cell, span, priority: 0 }));
        if self.adjoins(span, 0, &TokenKind::Punctuation('(')) {
            self.next();
            return self.open(Open::Arguments(name), span);
        }
        if let (atom::MINUS, TokenKind::Number(number)) = (name, &self.peek(0).kind)
            && (self.joins_sign_across_layout
                || self.peek(0).span.range().start == span.range().end)
        {
            let span = span.to(self.next().span);
            let negative = basic::negated(number.clone())
                .or_else(|_| error(SyntaxFault::IllegalNumber, span))?;
            return primary(self.out.term.heap.number(negative), span);
        }
        if name == atom::COMMA || name == atom::BAR || !self.notation.operators.contains(name) {
            if !self.is_strict
                && &self.text[span.range()] == "$"
                && self.adjoins(span, 0, &TokenKind::Variable)
            {
                let span = span.to(self.next().span);
                return primary(self.variable(span), span);
            }
            return match self.reserved(name, Fixity::Prefix) {
                Some(operator) if self.starts_reserved_operand(name) => {
                    self.prefix(name, operator, span)
                }
                _ => primary(name.into(), span),
            };
        }
        match self.notation.operators.get(name, Fixity::Prefix) {
            Some(operator) if self.operand_follows() => self.prefix(name, operator, span),
            _ if self.is_strict && !self.stands_alone() => {
                error(SyntaxFault::OperatorAsOperand, span)
            }
            _ => primary(name.into(), span),
        }
    }

    /// Whether the next token can be the operand of a reserved prefix operator. A declaration such
    /// as `table` takes a name, and the signs of constraints take any term.
    fn starts_reserved_operand(&mut self, operator: Atom) -> bool {
        let is_sign = self.notation.atoms.name(operator).starts_with('#');
        match self.peek(0).kind {
            TokenKind::Name | TokenKind::QuotedName => match self.following_operator() {
                None => true,
                // In `#\ -X` and `#\ #\ X`, what could be an infix operator starts the operand.
                Some((name, _)) => is_sign && self.is_prefix(name) && !self.closes(1),
            },
            TokenKind::Variable | TokenKind::Number(_) | TokenKind::Punctuation('(') => is_sign,
            _ => false,
        }
    }

    fn is_prefix(&self, name: Atom) -> bool {
        self.notation.operators.get(name, Fixity::Prefix).is_some()
            || self.reserved(name, Fixity::Prefix).is_some()
    }

    fn prefix(&mut self, name: Atom, operator: Operator, span: Span) -> Parse<Option<ParsedNode>> {
        let most = self.bounds.priority;
        if self.is_strict && operator.priority > most {
            return error(SyntaxFault::PriorityClash, span);
        }
        let inner = Bounds { priority: operator.right().min(most), ..self.bounds };
        self.wait(Open::Operator { name, priority: operator.priority.min(most) }, span, inner)
    }

    fn closes(&self, ahead: usize) -> bool {
        matches!(
            self.peek(ahead).kind,
            TokenKind::End | TokenKind::Punctuation(')' | ']' | '}' | ',' | '|')
        )
    }

    /// Whether the token `ahead` can only be an infix operator.
    fn is_only_infix(&mut self, ahead: usize) -> bool {
        let token = self.peek(ahead);
        let is =
            |parser: &Self, name, fixity| parser.notation.operators.get(name, fixity).is_some();
        self.operator_name(token)
            .is_some_and(|name| is(self, name, Fixity::Infix) && !is(self, name, Fixity::Prefix))
            && !self.adjoins(token.span, ahead + 1, &TokenKind::Punctuation('('))
    }

    /// Tells `- a` and `dynamic mod/2` from `f(-)` and `- = a`.
    fn operand_follows(&mut self) -> bool {
        !self.closes(0) && (!self.is_only_infix(0) || self.closes(1) || self.is_only_infix(1))
    }

    /// Whether the atom just read is all of an argument, or all that is between brackets.
    fn stands_alone(&self) -> bool {
        let after_operator =
            matches!(self.stacks.frames.last(), Some(OpenTerm { open: Open::Operator { .. }, .. }));
        let before_operator = matches!(self.peek(0).kind, TokenKind::Punctuation(',' | '|'))
            && !self.bounds.in_sequence;
        self.closes(0) && !after_operator && !before_operator
    }

    fn variable(&mut self, span: Span) -> Cell {
        /// Up to this many names, a search is quicker than a table.
        const FEW: usize = 8;
        let text = self.text;
        let variables = &mut self.out.source_map.variables;
        let name = &text[span.range()];
        let among_few =
            variables.iter().take(FEW).position(|known| &text[known.name.range()] == name);
        if let Some(index) = among_few.or_else(|| self.variable_index.get(name).copied()) {
            variables[index].repeated = true;
            return Cell::var(variables[index].address);
        }
        let address = self.out.term.heap.len();
        if name != "_" {
            if variables.len() >= FEW {
                self.variable_index.insert(name, variables.len());
            }
            variables.push(Variable { name: span, address, repeated: false, is_given: false });
        }
        Cell::var(self.store(ParsedNode { cell: Cell::var(address), span, priority: 0 }))
    }

    fn text_term(&mut self, token: &Token) -> Cell {
        let text = self.unquoted(token);
        let heap = &mut self.out.term.heap;
        let atoms = &mut self.notation.atoms;
        let items: Vec<Cell> = match if self.text[token.span.range()].starts_with('`') {
            DoubleQuotes::Codes
        } else {
            self.notation.double_quotes
        } {
            DoubleQuotes::String => {
                let cell = atoms.intern(&text).into();
                return Cell::compound(
                    atom::STRING,
                    1,
                    self.store(ParsedNode { cell, span: token.span, priority: 0 }),
                );
            }
            DoubleQuotes::Atom => return atoms.intern(&text).into(),
            DoubleQuotes::Chars => text.chars().map(|c| atoms.intern_char(c).into()).collect(),
            DoubleQuotes::Codes => {
                text.chars().map(|c| heap.number(Number::Int(u32::from(c).into()))).collect()
            }
        };
        let list = heap.list(&items);
        self.out.source_map.spans.resize(heap.len(), token.span);
        list
    }

    /// The infix or postfix operator that the next token is, if any.
    fn following_operator(&mut self) -> Option<(Atom, Operator)> {
        let token = self.peek(0);
        let name = match token.kind {
            TokenKind::Punctuation(',') if !self.bounds.in_sequence => atom::COMMA,
            TokenKind::Punctuation('|') if !self.bounds.in_sequence => atom::BAR,
            _ => self.operator_name(token)?,
        };
        let operators = &self.notation.operators;
        Some((
            name,
            operators
                .get(name, Fixity::Infix)
                .or_else(|| operators.get(name, Fixity::Postfix))
                .or_else(|| self.reserved(name, Fixity::Infix))?,
        ))
    }

    fn reserved(&self, name: Atom, fixity: Fixity) -> Option<Operator> {
        if self.is_strict {
            return None;
        }
        Operator::reserved(self.notation.atoms.name(name), fixity)
    }

    /// Whether an infix or postfix operator can have `left` as its operand here.
    fn can_take(&self, left: ParsedNode, operator: Operator) -> bool {
        operator.priority <= self.bounds.priority && left.priority <= operator.left()
    }

    /// Opens the term of an operator that follows its first operand. A postfix one is whole at once.
    fn open_infix(
        &mut self,
        left: ParsedNode,
        name: Atom,
        operator: Operator,
        span: Span,
    ) -> Parse<Option<ParsedNode>> {
        let inner = Bounds { priority: operator.right(), ..self.bounds };
        self.wait(Open::Operator { name, priority: operator.priority }, span, inner)?;
        self.stacks.nodes.push(left);
        if operator.specifier.fixity() == Fixity::Infix { Ok(None) } else { self.close() }
    }

    /// Continues from an operand: with an operator, or by handing it to the term that waits.
    fn after_operand(&mut self, node: ParsedNode) -> Parse<Option<ParsedNode>> {
        let following = self.following_operator();
        if let Some((name, operator)) = following
            && self.can_take(node, operator)
        {
            let span = self.next().span;
            return self.open_infix(node, name, operator, span);
        }
        self.stacks.nodes.push(node);
        let token = self.peek(0);
        let punctuation = if let TokenKind::Punctuation(c) = token.kind { c } else { ' ' };
        let waiting = self.stacks.frames.last_mut().map(|frame| &mut frame.open);
        match (waiting, punctuation) {
            (Some(Open::Operator { .. }), _) => return self.close(),
            (Some(Open::Arguments(_) | Open::List), ',') => {}
            (Some(open @ Open::List), '|') => *open = Open::ListTail,
            (Some(Open::Parentheses | Open::Arguments(_)), ')')
            | (Some(Open::List | Open::ListTail), ']')
            | (Some(Open::Braces), '}') => {
                self.next();
                return self.close();
            }
            (_, ')' | ']' | '}') => return error(SyntaxFault::UnmatchedBracket, token.span),
            _ if following.is_some() => return self.unexpected(SyntaxFault::PriorityClash),
            (_, ',' | '|') => return self.unexpected(SyntaxFault::UnexpectedPunctuation),
            _ => return self.unexpected(SyntaxFault::OperatorExpected),
        }
        self.next();
        Ok(None)
    }

    /// The error for a next token that neither continues nor closes what is open.
    fn unexpected<T>(&self, fault: SyntaxFault) -> Parse<T> {
        match self.bracket_left_open() {
            Some(bracket) => error(SyntaxFault::UnclosedBracket, bracket),
            None => error(fault, self.peek(0).span),
        }
    }

    /// The innermost open bracket, if the term or its line ends here and no later token closes it.
    fn bracket_left_open(&self) -> Option<Span> {
        let next = self.peek(0);
        if next.kind != TokenKind::End && self.is_on_one_line(self.previous, next) {
            return None;
        }
        let mut depth = 0;
        let is_closed = self.tokens.iter().any(|token| {
            depth += i32::from(matches!(token.kind, TokenKind::Punctuation('(' | '[' | '{')));
            depth -= i32::from(matches!(token.kind, TokenKind::Punctuation(')' | ']' | '}')));
            depth < 0
        });
        if is_closed {
            return None;
        }
        let is_bracket = |frame: &&OpenTerm| !matches!(frame.open, Open::Operator { .. });
        let frame = self.stacks.frames.iter().rfind(is_bracket)?;
        let after_name = frame.span.range().end;
        Some(if matches!(frame.open, Open::Arguments(_)) {
            (after_name..after_name + 1).into()
        } else {
            frame.span
        })
    }

    /// Builds the innermost open term from its operands.
    fn close(&mut self) -> Parse<Option<ParsedNode>> {
        let Some(OpenTerm { open, span, first_node, outer }) = self.stacks.frames.pop() else {
            return Ok(None);
        };
        self.bounds = outer;
        let heap = &mut self.out.term.heap;
        let spans = &mut self.out.source_map.spans;
        let mut operands = self.stacks.nodes.drain(first_node..);
        let mut compound =
            |name, priority, arguments: &mut dyn ExactSizeIterator<Item = ParsedNode>| {
                let cell = Cell::compound(name, arguments.len(), heap.len());
                for argument in arguments {
                    heap.push(argument.cell);
                    spans.push(argument.span);
                }
                ParsedNode { cell, span, priority }
            };
        Ok(match open {
            _ if matches!(open, Open::Arguments(_)) && operands.len() > MAX_ARITY => {
                return error(SyntaxFault::TooManyArguments, span);
            }
            Open::Parentheses => operands.next().map(|inner| ParsedNode { priority: 0, ..inner }),
            Open::Operator { name, priority } => Some(compound(name, priority, &mut operands)),
            Open::Arguments(name) => Some(compound(name, 0, &mut operands)),
            Open::Braces => Some(compound(atom::CURLY, 0, &mut operands)),
            Open::List | Open::ListTail => {
                let nil = ParsedNode { cell: atom::NIL.into(), span, priority: 0 };
                let tail =
                    if matches!(open, Open::List) { Some(nil) } else { operands.next_back() };
                tail.map(|tail| {
                    operands.rfold(tail, |rest, item| {
                        compound(atom::DOT, 0, &mut [item, rest].into_iter())
                    })
                })
            }
        })
    }
}

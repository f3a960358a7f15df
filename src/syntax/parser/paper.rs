//! The calculator's grammar, as `grammar/paper.ebnf` states it.
//!
//! It is asked first at the two points where the parser decides anything: before an operand, and
//! after one. It reads what is written otherwise on paper than in Prolog, and leaves the rest to
//! Prolog's rules. The result is an ordinary term, so `√2` is `sqrt(2)` and `2pi` is `2*pi`.

use super::{Open, OpenTerm, Parse, ParsedNode, Parser, error};
use crate::syntax::paper::{Sign, lowered};
use crate::syntax::{Fixity, Operator, Span, Specifier, SyntaxFault, Token, TokenKind};
use crate::term::{Atom, Cell, atom};

const ROOT: Operator = Operator { priority: 200, specifier: Specifier::Fy };
const PRODUCT: Operator = Operator { priority: 400, specifier: Specifier::Yfx };
const COMPARISON: Operator = Operator { priority: 700, specifier: Specifier::Xfx };
/// Looser than `is` and `=`, so that `to hex` applies to the whole line.
const CONVERSION: Operator = Operator { priority: 800, specifier: Specifier::Xfx };

type Step = Parse<Option<ParsedNode>>;

fn primary(cell: Cell, span: Span) -> ParsedNode {
    ParsedNode { cell, span, priority: 0 }
}

impl Parser<'_> {
    pub(super) fn paper_operand(&mut self) -> Step {
        let token = self.peek(0);
        match token.kind {
            TokenKind::Sign(Sign::SquareRoot) => self.take_prefix(atom::SQRT, ROOT),
            TokenKind::Sign(Sign::CubeRoot) => self.take_prefix(atom::CBRT, ROOT),
            // In Prolog, the minus of `-2^2` is part of the number.
            TokenKind::Name
                if matches!(self.peek(1).kind, TokenKind::Number(_))
                    && self.name(token) == Some(atom::MINUS)
                    && let Some(minus) = self.minus_before(2) =>
            {
                self.take_prefix(atom::MINUS, minus)
            }
            TokenKind::Name if let Some(name) = self.function_before_a_space() => {
                self.next();
                self.next();
                self.open(Open::Arguments(name), token.span)
            }
            _ => self.operand(),
        }
    }

    pub(super) fn after_paper_operand(&mut self, node: ParsedNode) -> Step {
        if node.priority == 0
            && let Some(node) = self.with_suffix(node)?
        {
            return Ok(Some(node));
        }
        if let Some((name, operator)) = self.paper_operator() {
            if self.spelled(0) == "of" {
                self.check_product()?;
            }
            self.check_percentage(node, Some(operator))?;
            return self.infix(node, name, operator, true);
        }
        if self.is_product_without_sign() {
            self.check_product()?;
            return self.infix(node, atom::STAR, PRODUCT, false);
        }
        if let Some(bracket) = self.reopen_as_prefix_minus(node)? {
            return Ok(Some(bracket));
        }
        if self.is_percentage(node) {
            let following = self.following_operator().map(|(_, operator)| operator);
            self.check_percentage(node, following)?;
        }
        self.after_operand(node)
    }

    fn take_prefix(&mut self, name: Atom, operator: Operator) -> Step {
        let span = self.next().span;
        self.prefix(name, operator, span)
    }

    /// The prefix minus, if the token `ahead` is applied before it, as the power in `-2^2` is.
    fn minus_before(&self, ahead: usize) -> Option<Operator> {
        let binds_tighter = matches!(self.spelled(ahead), "^" | "**" | "!")
            || self.peek(ahead).kind == TokenKind::Sign(Sign::Superscript);
        if binds_tighter { self.notation.operators.get(atom::MINUS, Fixity::Prefix) } else { None }
    }

    pub(super) fn is_on_one_line(&self, first: &Token, second: &Token) -> bool {
        !self.text[first.span.range().end..second.span.range().start].contains('\n')
    }

    /// The name in `sin (1)`.
    fn function_before_a_space(&mut self) -> Option<Atom> {
        let token = self.peek(0);
        let is_call = self.peek(1).kind == TokenKind::Punctuation('(')
            && self.spelled(0).starts_with(char::is_alphabetic)
            && self.is_on_one_line(token, self.peek(1));
        if !is_call {
            return None;
        }
        self.name(token).filter(|&name| !self.notation.operators.contains(name))
    }

    /// At the `)` of `-(5-7)^2`, what follows shows that the bracket is an operand and the minus a
    /// prefix, where Prolog would read a compound. This turns the open compound into that prefix,
    /// and returns the bracket. Looking ahead from the minus would take quadratic time.
    fn reopen_as_prefix_minus(&mut self, inner: ParsedNode) -> Step {
        let Some(&OpenTerm { open: Open::Arguments(atom::MINUS), span, first_node, outer }) =
            self.stacks.frames.last()
        else {
            return Ok(None);
        };
        let is_quoted = self.text[span.range()].starts_with('\'');
        let is_only_argument = self.stacks.nodes.len() == first_node
            && self.peek(0).kind == TokenKind::Punctuation(')');
        if !is_only_argument || is_quoted {
            return Ok(None);
        }
        let Some(minus) = self.minus_before(1) else {
            return Ok(None);
        };
        self.next();
        self.stacks.frames.pop();
        self.bounds = outer;
        self.prefix(atom::MINUS, minus, span)?;
        Ok(Some(ParsedNode { priority: 0, ..inner }))
    }

    fn compound(&mut self, name: Atom, arguments: &[ParsedNode], span: Span) -> ParsedNode {
        let first = self.out.term.heap.len();
        for &argument in arguments {
            self.store(argument);
        }
        primary(Cell::compound(name, arguments.len(), first), span)
    }

    /// An operand with the `!`, `%`, `°` or raised exponent that follows it, if one does.
    fn with_suffix(&mut self, node: ParsedNode) -> Step {
        let token = self.peek(0);
        let span = token.span;
        let constant = |cell| primary(cell, span);
        let suffixed = match (&token.kind, self.spelled(0)) {
            (TokenKind::Name, "!") if self.text[span.range().end..].starts_with('!') => {
                // `5!!` is the double factorial in some tools, and `(5!)!` in others.
                return error(SyntaxFault::OperatorExpected, span);
            }
            (TokenKind::Name, "!") => self.compound(atom::FACTORIAL, &[node], span),
            (TokenKind::Sign(Sign::Percent), _) => {
                self.compound(atom::STAR, &[node, constant(Cell::decimal(1, 2))], span)
            }
            (TokenKind::Sign(Sign::Superscript), raised) => {
                let digits: String = raised.chars().filter_map(lowered).collect();
                let Ok(exponent) = digits.parse() else {
                    return error(SyntaxFault::IllegalNumber, span);
                };
                self.compound(atom::CARET, &[node, constant(Cell::int(exponent))], span)
            }
            (TokenKind::Sign(Sign::Degree), _) => self.in_degrees(node, span)?,
            (TokenKind::Name, "deg") if self.following_operator().is_none() => {
                self.in_degrees(node, span)?
            }
            _ => return Ok(None),
        };
        self.next();
        Ok(Some(suffixed))
    }

    /// The angle is built from `pi`, since a program may define `radians/1` for itself.
    fn in_degrees(&mut self, node: ParsedNode, span: Span) -> Parse<ParsedNode> {
        if self.left_operand_of(&[atom::SLASH]).is_some_and(|left| left.cell.is_number()) {
            return error(SyntaxFault::AmbiguousDegree, span);
        }
        let half_turn = [primary(atom::PI.into(), span), primary(Cell::int(180), span)];
        let degree = self.compound(atom::SLASH, &half_turn, span);
        Ok(self.compound(atom::STAR, &[node, degree], span))
    }

    /// The left operand of the innermost open term, if that is one of these infix operators.
    fn left_operand_of(&self, names: &[Atom]) -> Option<ParsedNode> {
        let frame = self.stacks.frames.last()?;
        match (frame.open, &self.stacks.nodes[frame.first_node..]) {
            (Open::Operator { name, .. }, &[left]) if names.contains(&name) => Some(left),
            _ => None,
        }
    }

    /// The infix operator that the next token is on paper. One that a program has declared wins.
    fn paper_operator(&mut self) -> Option<(Atom, Operator)> {
        let follows_percent = self.previous.kind == TokenKind::Sign(Sign::Percent);
        let found = match (&self.peek(0).kind, self.spelled(0)) {
            (TokenKind::Sign(Sign::Times), _) => (atom::STAR, PRODUCT),
            (TokenKind::Sign(Sign::NotEqual), _) => (atom::NOT_EQUAL, COMPARISON),
            (TokenKind::Sign(Sign::AtLeast), _) => (atom::AT_LEAST, COMPARISON),
            (TokenKind::Sign(Sign::AtMost), _) | (TokenKind::Name, "<=") => {
                (atom::AT_MOST, COMPARISON)
            }
            (TokenKind::Name, "of") if follows_percent => (atom::STAR, PRODUCT),
            (TokenKind::Name, "to") => (atom::TO, CONVERSION),
            _ => return None,
        };
        self.following_operator().is_none().then_some(found)
    }

    /// Whether the next token starts a factor, as in `2pi` and `(1+2)(3+4)`. A number never does,
    /// so `1 000` and `2 1/2` stay errors. Neither does a word after a bracket and a space, which is
    /// more likely a goal whose comma is missing.
    fn is_product_without_sign(&mut self) -> bool {
        let previous = self.previous;
        let next = self.peek(0);
        let is_word = match next.kind {
            TokenKind::Punctuation('(') | TokenKind::Sign(Sign::SquareRoot | Sign::CubeRoot) => {
                false
            }
            TokenKind::Variable => true,
            TokenKind::Name if self.spelled(0).starts_with(char::is_alphabetic) => true,
            _ => return false,
        };
        let touches = previous.span.range().end == next.span.range().start;
        let ends_factor = match previous.kind {
            TokenKind::Number(_) | TokenKind::Sign(Sign::Superscript) => true,
            TokenKind::Punctuation(')') => touches || !is_word,
            TokenKind::Name => matches!(&self.text[previous.span.range()], "!" | "pi" | "π" | "τ"),
            _ => false,
        };
        ends_factor
            && self.is_on_one_line(previous, next)
            && (self.following_operator().is_none() || self.is_value_named_in())
    }

    /// In `12 in`, the word is a value that the user has named, and not the operator of `3 in 1..5`.
    fn is_value_named_in(&mut self) -> bool {
        let starts_domain = matches!(self.peek(1).kind, TokenKind::Number(_) | TokenKind::Variable)
            || self.spelled(2) == ".."
            || self.spelled(3) == "..";
        let is_declared =
            self.name(self.peek(0)).is_some_and(|name| self.notation.operators.contains(name));
        !starts_domain && !is_declared
    }

    /// Refuses `6/2(1+2)`, which is 9 in some tools and 1 in others, and its like with `^` and `√`.
    fn check_product(&self) -> Parse<()> {
        match self.stacks.frames.last().map(|frame| frame.open) {
            Some(Open::Operator { name: atom::STAR | atom::MINUS | atom::PLUS, .. }) => Ok(()),
            Some(Open::Operator { priority, .. }) if priority <= PRODUCT.priority => {
                error(SyntaxFault::AmbiguousProduct, self.peek(0).span)
            }
            _ => Ok(()),
        }
    }

    fn is_percentage(&self, node: ParsedNode) -> bool {
        &self.text[node.span.range()] == "%"
    }

    /// Refuses `200 + 15%`, which is 230 on a desk calculator and 200.15 elsewhere. With 1 or another
    /// percentage on the left, nobody means the first.
    fn check_percentage(&self, right: ParsedNode, following: Option<Operator>) -> Parse<()> {
        let ends_sum = following.is_none_or(|operator| operator.priority > self.bounds.priority);
        match self.left_operand_of(&[atom::PLUS, atom::MINUS]) {
            Some(left)
                if ends_sum
                    && self.is_percentage(right)
                    && !self.is_percentage(left)
                    && left.cell != Cell::int(1) =>
            {
                error(SyntaxFault::PercentAdded, right.span)
            }
            _ => Ok(()),
        }
    }

    /// Makes `node` the left operand of an operator, after closing any that binds more tightly.
    fn infix(&mut self, node: ParsedNode, name: Atom, operator: Operator, has_token: bool) -> Step {
        let span = self.peek(0).span;
        if self.can_take(node, operator) {
            if has_token {
                self.next();
            }
            return self.open_infix(node, name, operator, span);
        }
        if !matches!(self.stacks.frames.last(), Some(OpenTerm { open: Open::Operator { .. }, .. }))
        {
            return error(SyntaxFault::PriorityClash, span);
        }
        self.stacks.nodes.push(node);
        self.close()
    }
}

//! Mends for what people really type: other languages' signs, decimal commas, mistyped names.

use crate::engine::Place;
use crate::engine::help::{Role, closest, topics};
use crate::session::Session;
use crate::syntax::{Excerpt, Fixity, SyntaxError, SyntaxFault, Token, TokenKind, is_alphanumeric};
use crate::term::{Atom, Indicator, atom};

pub struct Mend {
    /// Better words for the fault than the parser's own.
    pub cause: Option<String>,
    pub advice: String,
}

fn mend(cause: impl Into<String>, advice: impl Into<String>) -> Option<Mend> {
    Some(Mend { cause: Some(cause.into()), advice: advice.into() })
}

/// Signs from elsewhere, and what Prolog has in their place.
const FOREIGN_SIGNS: &[(&[&str], &str)] = &[
    (&["<=", "≤"], "=< for less than or equal"),
    (&["=>", "≥"], ">= for greater than or equal"),
    (&["!=", "<>", "/=", "≠"], "=\\= to compare numbers, or \\= for terms"),
    (&["&&"], "a comma for and"),
    (&["||"], "; for or"),
    (&[":="], "is to evaluate, as in X is 1 + 2"),
    (&["·"], "* to multiply"),
];

const PERCENT_ADVICE: &str = "for a remainder, write mod or rem";

/// How much text is searched for a decimal comma.
const SEARCHED_BYTES: usize = 4096;

fn arguments(counts: &[usize]) -> String {
    let listed: Vec<String> = counts.iter().map(usize::to_string).collect();
    let joined = match listed.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
        None => String::new(),
    };
    format!("{joined} argument{}", if counts == [1] { "" } else { "s" })
}

impl Session {
    fn is_infix(&self, name: &str) -> bool {
        let notation = self.engine.notation();
        notation
            .atoms
            .find(name)
            .is_some_and(|name| notation.operators.get(name, Fixity::Infix).is_some())
    }

    pub(in crate::session) fn mend_for_syntax(
        &self,
        error: SyntaxError,
        excerpt: &Excerpt,
    ) -> Option<Mend> {
        use SyntaxFault::*;
        let [before, marked, after] = excerpt.split(error.span);
        let (before, from_mark) = (&before[excerpt.lead..], &excerpt.text[before.len()..]);

        if error.fault == CommentBeforeStop && marked == "%" {
            return mend(
                "% starts a comment, which hides the rest of this line and its full stop",
                PERCENT_ADVICE,
            );
        }
        if !matches!(
            error.fault,
            OperatorExpected
                | PriorityClash
                | IllegalCharacter
                | OperandExpected
                | UnexpectedPunctuation
        ) || marked.len() > 200
        {
            return None;
        }
        if marked == "\x1b" {
            return mend(
                "this is a terminal's colour code, not text",
                "save or copy the text without its colours",
            );
        }
        let foreign = FOREIGN_SIGNS.iter().find_map(|(signs, ours)| {
            Some((signs.iter().find(|sign| from_mark.starts_with(**sign))?, ours))
        });
        if let Some((sign, ours)) = foreign {
            return mend(format!("{sign} is not a Prolog operator"), format!("write {ours}"));
        }
        let leading_digits =
            |text: &str| text.chars().take_while(char::is_ascii_digit).take(20).collect::<String>();
        let fraction =
            if marked.ends_with('.') { leading_digits(after) } else { leading_digits(marked) };
        if !fraction.is_empty() && (marked.ends_with('.') || before.ends_with('.')) {
            return mend("a number needs a digit before its point", format!("write 0.{fraction}"));
        }
        if marked != marked.to_lowercase() && self.is_infix(&marked.to_lowercase()) {
            return mend(
                format!("{marked} is a variable, since it starts with a capital"),
                format!("write {}", marked.to_lowercase()),
            );
        }
        if matches!(error.fault, OperatorExpected | PriorityClash)
            && before.trim_end_matches([' ', '\t']).ends_with('\n')
        {
            let previous = before.trim_end().rsplit('\n').next().unwrap_or("");
            let hides_stop = previous
                .split_once('%')
                .is_some_and(|(code, comment)| !code.trim().is_empty() && comment.ends_with('.'));
            let advice =
                "end that line with a full stop, or with a comma if the goals belong together";
            return if hides_stop {
                mend(
                    "the line before has no full stop: % starts a comment, which hides it",
                    PERCENT_ADVICE,
                )
            } else {
                mend("the line before has no full stop", advice)
            };
        }
        (error.fault == OperatorExpected)
            .then(|| self.mend_for_missing_operator(before, marked))
            .flatten()
    }

    fn mend_for_missing_operator(&self, before: &str, marked: &str) -> Option<Mend> {
        let previous = before.trim_end().rsplit(|c| !is_alphanumeric(c)).next().unwrap_or("");
        let advise = |advice: &str| Some(Mend { cause: None, advice: advice.into() });
        match marked {
            "(" if previous.starts_with(char::is_uppercase) => mend(
                format!("{previous} is a variable, since it starts with a capital"),
                format!("write {}(…)", previous.to_lowercase()),
            ),
            "(" if previous.starts_with(char::is_lowercase) => {
                advise("a name and its bracket have no space between them")
            }
            "." => mend(
                "a full stop needs a space or a line break after it",
                "add one, or for a fraction write digits on both sides of the point",
            ),
            "!" => advise("for a factorial, write factorial(N)"),
            _ if marked.strip_suffix('-').is_some_and(|sign| self.is_infix(sign)) => mend(
                format!("{marked} reads as one unknown operator"),
                format!("put a space before the minus: {} -1", &marked[..marked.len() - 1]),
            ),
            _ if self.engine.cx().iso && before.ends_with(|c: char| c.is_ascii_digit()) => {
                advise("--iso reads only ISO's number literals")
            }
            _ if previous.starts_with(|c: char| c.is_ascii_digit())
                && marked.starts_with(|c: char| c == '(' || c.is_alphabetic()) =>
            {
                advise("to multiply, write *")
            }
            _ => None,
        }
    }

    /// For a term with a comma between digits.
    pub(in crate::session) fn mend_for_comma(&self, excerpt: &Excerpt) -> Option<Mend> {
        let text = &excerpt.text[excerpt.lead..];
        let lexer = self.engine.notation().lexer(self.engine.cx());
        let tokens: Vec<Token> = lexer
            .tokens(&text[..text.floor_char_boundary(SEARCHED_BYTES)])
            .take_while(|token| token.kind != TokenKind::End)
            .collect();
        let joins = |window: &[Token]| {
            matches!(
                (&window[0].kind, &window[1].kind, &window[2].kind),
                (TokenKind::Number(_), TokenKind::Punctuation(','), TokenKind::Number(_))
            )
        };
        let first = tokens.windows(3).position(joins)?;
        let commas =
            tokens[first..].windows(3).step_by(2).take_while(|window| joins(window)).count();
        let written = &text[tokens[first].span.to(tokens[first + 2 * commas].span).range()];
        let in_threes = written.split('.').next()?.split(',').skip(1).all(|group| group.len() == 3);
        let advice = match in_threes {
            true => format!("write {} or {}", written.replace(',', ""), written.replace(',', "_")),
            false => {
                format!("for a fraction, write {}", written.replace('.', "").replace(',', "."))
            }
        };
        mend(format!("{written} is not one number: a comma separates goals or arguments"), advice)
    }

    pub(in crate::session) fn is_function_name(&self, name: Atom) -> bool {
        (0..=3).any(|arity| self.engine.function(Indicator { name, arity }).is_some())
    }

    /// The names and arities that can be evaluated, or else called.
    fn known(&self, role: Role) -> impl Iterator<Item = (&str, usize)> {
        let built_in = topics()
            .filter(move |topic| topic.role == role)
            .flat_map(|topic| topic.arities.map(move |arity| (topic.name, arity)));
        /// Keeps the cost of an error apart from the size of the program.
        const SEARCHED_PREDICATES: usize = 500;
        let users = self.engine.user_predicates(SEARCHED_PREDICATES).filter_map(move |found| {
            Some((
                self.engine.notation().atoms.name(found.name),
                found.arity.checked_sub((role == Role::Function).into())?,
            ))
        });
        built_in.map(|(name, arity)| -> (&str, usize) { (name, arity) }).chain(users)
    }

    pub(in crate::session) fn mends_for_name(
        &self,
        unknown: Indicator,
        as_function: bool,
        place: Option<Place>,
    ) -> Vec<String> {
        let (name, iso) = (self.engine.notation().atoms.name(unknown.name), self.engine.cx().iso);
        if self.engine.is_function(unknown) {
            return vec![match (as_function, iso) {
                (true, _) => "--iso does not call your predicates as functions".into(),
                (false, _) => format!(
                    "{} is a function; evaluate it with is, as in X is 1 + 2",
                    self.indicator_text(unknown)
                ),
            }];
        }
        // On its own, a term may have been meant as an expression, a query or a fact.
        let stands_alone = !as_function
            && place.is_some_and(|place| {
                place.address == place.term.root && !place.term.term().is(atom::NECK, 2)
            });
        let roles: &[Role] = match (as_function, stands_alone) {
            (true, _) => &[Role::Function],
            (_, true) => &[Role::Predicate, Role::Function],
            _ => &[Role::Predicate],
        };
        for &role in roles {
            let mut arities: Vec<usize> = self
                .known(role)
                .filter(|(known, _)| *known == name)
                .map(|(_, arity)| arity)
                .collect();
            arities.sort_unstable();
            arities.dedup();
            if !arities.is_empty() {
                return vec![format!(
                    "{name} takes {}, not {}",
                    arguments(&arities),
                    unknown.arity
                )];
            }
        }
        let candidates = |same_arity: bool| {
            roles
                .iter()
                .flat_map(|&role| self.known(role))
                .filter(move |(_, arity)| (*arity == unknown.arity) == same_arity)
        };
        let near = [true, false]
            .into_iter()
            .find_map(|same_arity| closest(name, candidates(same_arity).map(|(name, _)| name)));
        let mut hints: Vec<String> =
            near.map(|near| format!("did you mean {near}?")).into_iter().collect();
        if stands_alone && let Some(place) = place {
            let fact = self.brief(&place.term.heap, place.term.term());
            let fact = if place.term.heap.subterms(place.term.term()).any(|term| term.is_var()) {
                "Fact"
            } else {
                &fact
            };
            hints.push(format!("here a term on its own is a query; to define a fact, write assertz({fact}), or type it after [user]."));
        } else if as_function
            && unknown.arity == 0
            && hints.is_empty()
            && name.starts_with(char::is_lowercase)
        {
            hints.push("a variable starts with a capital letter".into());
        }
        hints
    }
}

//! Errors in plain words. A ball is worded from its term, so a program's own ISO errors read the
//! same as ours.

use super::ball::{CaughtBall, as_indicator};
use super::settings::{Limit, Mode};
use crate::engine::{Flag, Place};
use crate::eval::Requirement;
use crate::number::{Kind, MAX_PRECISION, Number, RoundingMode, rounding};
use crate::syntax::SyntaxFault;
use crate::term::error::{Action, Domain, Evaluation, Object, Representation, Resource, Type};
use crate::term::{Cell, Indicator, atom};

/// A message, and hints.
pub type Message = (String, Vec<String>);

pub fn plain(message: impl Into<String>) -> Message {
    (message.into(), Vec::new())
}

/// A hint for an atom such as `'12,50'`. Three digits after the comma might be thousands.
fn with_decimal_point(atom: &str) -> Option<String> {
    let (whole, part) = atom.trim_matches('\'').split_once(',')?;
    let are_digits =
        |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    (are_digits(whole.strip_prefix('-').unwrap_or(whole)) && are_digits(part) && part.len() != 3)
        .then(|| format!("a number takes a decimal point: write {whole}.{part}"))
}

pub fn hinted(message: impl Into<String>, hint: impl Into<String>) -> Message {
    (message.into(), vec![hint.into()])
}

impl CaughtBall<'_> {
    /// Wording a ball can also narrow its place.
    pub fn words(&mut self) -> Message {
        if let Some(detail) =
            self.detail.map(|detail| self.wording.engine.notation().atoms.name(detail))
        {
            return plain(self.within(&detail[..detail.floor_char_boundary(400)]));
        }
        let words = self.is_error.then(|| self.formal(self.term)).flatten();
        words.unwrap_or_else(|| {
            plain(format!("uncaught exception: {}", self.wording.brief(self.heap, self.term)))
        })
    }

    fn name(&self, term: Cell) -> &str {
        term.indicator().map_or("", |found| self.wording.engine.notation().atoms.name(found.name))
    }

    pub(super) fn show(&self, term: Cell) -> String {
        as_indicator(self.heap, term).map_or_else(
            || self.wording.brief(self.heap, term),
            |found| self.wording.indicator_text(found),
        )
    }

    /// What the function or predicate that raised the error needs of its arguments.
    fn requirement(&self) -> Option<Requirement> {
        let (definitions, raiser) = (self.wording.engine.definitions(), self.context?);
        match definitions.function(raiser) {
            Some(function) => function.requirement,
            None => definitions.builtin(raiser)?.requirement,
        }
    }

    /// `mod/2`, or words that can stand for it.
    pub(super) fn raiser(&self) -> String {
        self.context.map_or("this".into(), |context| self.wording.indicator_text(context))
    }

    /// A detail, led by the name of a user's function if that raised it.
    pub fn within(&self, detail: &str) -> String {
        let users = self.context.filter(|&context| {
            self.wording.engine.definitions().function(context).is_none()
                && self.wording.engine.definitions().is_function(context)
        });
        users.map_or(detail.into(), |_| format!("{}: {detail}", self.raiser()))
    }

    pub fn formal(&mut self, formal: Cell) -> Option<Message> {
        let arguments: Vec<Cell> = self.heap.args(formal).take(4).collect();
        Some(match (self.name(formal), &arguments[..]) {
            ("instantiation_error", []) => self.unbound(),
            ("type_error", &[expected, culprit]) => self.wrong_type(expected, culprit),
            ("domain_error", &[domain, culprit]) => self.outside_domain(domain, culprit),
            ("existence_error", &[object, culprit]) => {
                self.missing(Object::named(self.name(object))?, culprit)
            }
            ("permission_error", &[action, object, culprit]) => self.forbidden(
                Action::named(self.name(action))?,
                Object::named(self.name(object))?,
                culprit,
            ),
            ("evaluation_error", &[fault]) => self.no_value(Evaluation::named(self.name(fault))?),
            ("resource_error", &[resource]) => {
                self.past_limit(Resource::named(self.name(resource))?)
            }
            ("syntax_error", &[fault]) => syntax_words(SyntaxFault::named(self.name(fault))?),
            ("format", &[mistake]) => hinted(
                format!("format: {}", self.name(mistake)),
                "help(format) lists the directives",
            ),
            ("representation_error", &[limit]) => {
                plain(match Representation::named(self.name(limit))? {
                    Representation::AcyclicTerm => "this term contains itself, so it has no end",
                    Representation::CharacterCode => "no character has this code",
                    Representation::MaxArity => "a term can have at most 16,777,215 arguments",
                })
            }
            _ => return None,
        })
    }

    fn unbound(&mut self) -> Message {
        let is_function = |found| self.wording.engine.definitions().function(found).is_some();
        let in_arithmetic = self.context.is_none_or(is_function);
        let at_raiser = |place: &Place| {
            let marked = place.term.heap[place.address];
            marked.is_var() || marked.indicator() == self.context || self.context.is_none()
        };
        self.place = self.place.map(|place| {
            if in_arithmetic && at_raiser(&place) { place.unbound_argument() } else { place }
        });
        match self.place.filter(|place| place.term.heap[place.address].is_var()) {
            Some(place) => {
                let name = place.source_map.excerpt.slice(place.span());
                let is_query = !place.term.term().is(atom::NECK, 2);
                let earlier = self
                    .wording
                    .engine
                    .history()
                    .get(name)
                    .filter(|value| is_query && !value.term().is_var());
                let hint =
                    earlier.map(|_| format!("for its value in an earlier answer, write ${name}"));
                let hint = hint.or_else(|| place.is_in_backward_is().then(|| {
                    "is/2 only works from right to left; to find an unknown, use #= for integers, or solve/2".into()
                }));
                (format!("{name} has no value yet"), hint.into_iter().collect())
            }
            None => {
                plain(format!("{} needs a value where it got an unbound variable", self.raiser()))
            }
        }
    }

    fn wrong_type(&mut self, expected: Cell, culprit: Cell) -> Message {
        let wording = self.wording;
        let shown = self.show(culprit);
        let number = self.heap.as_number(culprit);
        let wanted = match Type::named(self.name(expected)) {
            Some(Type::Evaluable) => return self.unknown(culprit, true),
            Some(Type::IntegerDomain) => return self.not_a_domain(culprit),
            Some(Type::Callable) => {
                let suggestion =
                    self.place.and_then(|place| wording.suggestion_for_comma(place, None));
                let marked = self
                    .place
                    .map(|place| place.term.heap.get(place.address))
                    .filter(|marked| marked.is_number());
                let goal = self
                    .place
                    .zip(marked)
                    .map_or(shown, |(place, marked)| wording.brief(&place.term.heap, marked));
                return suggestion.map_or(plain(format!("{goal} is not a goal")), |suggestion| {
                    hinted(suggestion.cause.unwrap_or_default(), suggestion.advice)
                });
            }
            Some(Type::Float) if self.requirement() == Some(Requirement::InvertibleBase) => {
                return hinted(
                    format!("{shown} to a negative power is not an integer"),
                    "** gives a float, and 1 rdiv X^N an exact fraction",
                );
            }
            Some(Type::Decimal) if number.is_some() => {
                "a decimal such as 0d19.99, or an integer".into()
            }
            Some(Type::Number) if self.context.is_none() => {
                let message = format!("{shown} is text, not a number");
                return (message, with_decimal_point(&shown).into_iter().collect());
            }
            Some(Type::NotNegative) => "a natural number".into(),
            Some(Type::Atomic) => "an atom or a number".into(),
            Some(Type::Compound) => "a term with enough arguments".into(),
            Some(Type::Pair) => "Key-Value pairs".into(),
            Some(Type::PredicateIndicator) => "Name/Arity".into(),
            Some(Type::Text) => "text".into(),
            Some(Type::Atom | Type::Integer) => format!("an {}", self.name(expected)),
            _ => format!("a {}", self.show(expected)),
        };
        let kind = number
            .as_ref()
            .map_or(String::new(), |number| format!("the {} ", number.kind().name()));
        let message = format!("{} needs {wanted}, but got {kind}{shown}", self.raiser());
        let is_whole = |number: &Number| {
            let fraction = || rounding::fractional_part(wording.engine.cx(), number.clone());
            number.is_concrete()
                && number.kind() > Kind::Rational
                && fraction().is_ok_and(|fraction| fraction.is_zero())
        };
        let needs_integer = Type::named(self.name(expected)) == Some(Type::Integer);
        let not_an_integer = if needs_integer { number } else { None };
        match not_an_integer {
            Some(_) if !wording.engine.cx().rules().extended_syntax => plain(message),
            Some(number)
                if is_whole(&number)
                    && !wording.engine.cx().arithmetic.rounds_answers()
                    && !wording.is_on(Mode::Swi) =>
            {
                hinted(
                    message,
                    format!(
                        "floor, ceiling, round and truncate keep their argument's type, so floor(4.5) is 4.0; write integer(floor(X)) for the integer 4, or run with {}",
                        wording.option(Mode::Swi)
                    ),
                )
            }
            Some(_) => {
                hinted(message, "integer(X) drops the fraction, and integer(round(X)) rounds it")
            }
            None if Type::named(self.name(expected)) == Some(Type::Number) => {
                (message, with_decimal_point(&shown).into_iter().collect())
            }
            None => plain(message),
        }
    }

    fn unknown(&mut self, culprit: Cell, as_function: bool) -> Message {
        let as_function = as_function
            || self.given_place.is_some_and(|place| self.wording.is_meant_as_expression(place));
        let role = if as_function { "function" } else { "predicate" };
        let message = match as_indicator(self.heap, culprit) {
            Some(Indicator { name, arity: 0 })
                if as_function && self.wording.engine.is_calculator() =>
            {
                format!("{} has no value", self.show(name.into()))
            }
            _ => format!("there is no {role} {}", self.show(culprit)),
        };
        let Some(indicator) = as_indicator(self.heap, culprit) else { return plain(message) };
        self.place = self.given_place.map(|place| place.narrowed(indicator));
        if matches!(indicator.name, atom::STRING | atom::DOT) {
            self.hides_term = true;
            return not_a_value(indicator, as_function);
        }
        // Arguments that a comma has split, or else a term that it has.
        let split = (indicator.name != atom::COMMA
            && !self.wording.engine.definitions().is_function(indicator))
        .then_some(indicator);
        match self.place.and_then(|place| self.wording.suggestion_for_comma(place, split)) {
            Some(suggestion) if split.is_none() => {
                hinted(suggestion.cause.unwrap_or(message), suggestion.advice)
            }
            comma => {
                let hints = self.wording.hints_for_unknown_name(indicator, as_function, self.place);
                (
                    message,
                    hints.into_iter().chain(comma.map(|suggestion| suggestion.advice)).collect(),
                )
            }
        }
    }

    fn outside_domain(&self, domain: Cell, culprit: Cell) -> Message {
        let raiser = self.raiser();
        let shown = self.show(culprit);
        let needs = |wanted: &str| plain(format!("{raiser} needs {wanted}, but got {shown}"));
        match (Domain::named(self.name(domain)), self.heap.unpack(culprit, atom::PLUS)) {
            (Some(Domain::RoundingMode), _) => self.no_such_mode(culprit),
            (Some(Domain::FlagValue), Some([flag, value])) => match Flag::named(self.name(flag)) {
                Some(Flag::DecimalRounding) => self.no_such_mode(value),
                known => (
                    format!("the flag {} cannot be {}", self.show(flag), self.show(value)),
                    known
                        .map(|flag| format!("{}: {}", flag.name(), flag.summary()))
                        .into_iter()
                        .collect(),
                ),
            },
            (Some(Domain::PrologFlag), _) => {
                hinted(format!("there is no flag {shown}"), "flags. lists them")
            }
            (Some(Domain::Precision), _) => needs(&format!("from 1 to {MAX_PRECISION} digits")),
            (Some(Domain::NotNegative), _) => needs("a number from 0 up"),
            (Some(Domain::Positive), _) => needs("an integer from 1 up"),
            (Some(Domain::OperatorPriority), _) => needs("a priority from 0 to 1200"),
            (Some(Domain::OperatorSpecifier), _) => {
                needs("one of xfx, xfy, yfx, fy, fx, xf and yf")
            }
            (Some(Domain::Aggregate), _) => {
                needs("count, sum(X), max(X), min(X), bag(X) or set(X)")
            }
            (Some(Domain::RandomOption), _) => needs("seed(N)"),
            (Some(Domain::ConstraintExpression), _) => self.not_an_integer_expression(culprit),
            (Some(Domain::ReifiableConstraint), _) => {
                needs("a comparison such as X #> 4, X in Domain, or a truth value of 0 or 1")
            }
            (Some(Domain::WhenCondition), _) => {
                needs("nonvar(X), ground(X) or ?=(X, Y), or several joined by , and ;")
            }
            (Some(Domain::ConstraintRelation), _) => needs("one of #=, #\\=, #<, #=<, #> and #>="),
            (Some(Domain::LabelingOption), _) => hinted(
                format!("labeling/2 has no option {shown}"),
                "its options are leftmost, ff, ffc, min, max, up, down, step, enum, bisect, min(Expr) and max(Expr)",
            ),
            (Some(Domain::ConsistentOptions), _) => {
                plain(format!("the option {shown} of labeling/2 contradicts an earlier one"))
            }
            _ => needs(&format!("a valid {}", self.show(domain).replace('_', " "))),
        }
    }

    fn no_such_mode(&self, mode: Cell) -> Message {
        let readings = match self.name(mode) {
            "up" => "write ceiling for toward plus infinity, or away_from_zero as Java means it",
            "down" => {
                "write floor for toward minus infinity, as ISO Prolog means it, or toward_zero as Java does"
            }
            "euclidean" => return plain("euclidean is a mode of quo/3 and rem/3 only"),
            _ => {
                let engine = self.wording.engine;
                let function =
                    self.context.and_then(|raiser| engine.definitions().function(raiser));
                let mut names = RoundingMode::ALL
                    .map(|mode| engine.notation().atoms.name(mode.into()))
                    .to_vec();
                if function.is_some_and(|function| function.takes_euclidean()) {
                    names.push("euclidean");
                }
                return hinted(
                    format!("there is no rounding mode {}", self.show(mode)),
                    format!("the modes are {}", names.join(", ")),
                );
            }
        };
        (
            format!("the mode {} is ambiguous for negative numbers: {readings}", self.name(mode)),
            Vec::new(),
        )
    }

    fn missing(&mut self, object: Object, culprit: Cell) -> Message {
        match object {
            Object::Procedure => self.unknown(culprit, false),
            Object::Variable if !self.name(culprit).starts_with(char::is_lowercase) => {
                plain(format!("no earlier answer has a value for {}", self.name(culprit)))
            }
            Object::Stream => plain(format!("there is no open stream {}", self.show(culprit))),
            Object::SourceSink => plain(format!("there is no file {}", self.show(culprit))),
            _ => plain(format!(
                "there is no {} {}",
                object.name().replace('_', " "),
                self.show(culprit)
            )),
        }
    }

    fn forbidden(&self, action: Action, object: Object, culprit: Cell) -> Message {
        let shown = self.show(culprit);
        let users = as_indicator(self.heap, culprit)
            .is_some_and(|found| self.wording.engine.definitions().is_user_predicate(found));
        match object {
            Object::Flag => plain(format!("the flag {shown} cannot be changed")),
            Object::StaticProcedure if users => hinted(
                format!("{shown} comes from a file and cannot be changed"),
                format!("declare it there with :- dynamic {shown}."),
            ),
            Object::StaticProcedure => {
                plain(format!("{shown} is part of ISO Prolog and cannot be changed"))
            }
            Object::PrivateProcedure => {
                plain(format!("{shown} is built in, so it has no clauses to show"))
            }
            Object::Operator => plain(format!("{shown} cannot be made this kind of operator")),
            _ => plain(format!("no permission to {} {shown}", action.name())),
        }
    }

    fn no_value(&self, fault: Evaluation) -> Message {
        use Requirement::*;
        match (fault, self.requirement()) {
            (Evaluation::ZeroDivisor, Some(NonzeroStep)) => plain("the step to round to is zero"),
            (Evaluation::ZeroDivisor, Some(NonzeroWeights)) => plain("the weights add up to zero"),
            (Evaluation::Undefined, Some(CoprimeToModulus)) => {
                plain("there is no inverse: the number and the modulus share a factor")
            }
            (Evaluation::ZeroDivisor, Some(InvertibleBase)) => {
                plain("zero to a negative power is a division by zero")
            }
            (Evaluation::ZeroDivisor, _) => plain("division by zero"),
            (Evaluation::Undefined, Some(EarlierAnswer)) => {
                plain("ans has no value: no answer has had a number yet")
            }
            (Evaluation::Undefined, Some(LogarithmDomain)) => {
                plain("a logarithm needs a number above zero, and a base other than one")
            }
            (Evaluation::Undefined, Some(NonnegativeRadicand)) => {
                plain("a negative number has no square root")
            }
            (Evaluation::Undefined, _) => {
                plain(format!("{} has no value for these arguments", self.raiser()))
            }
            (Evaluation::FloatOverflow, _) => hinted(
                "the result is out of range",
                "floats end near 1.8e308 and float32 near 3.4e38; decimals, as in 0d1E+400, reach exponents of two billion",
            ),
            (Evaluation::Inexact, Some(TerminatingDecimal)) => {
                hinted("this fraction has no exact decimal", "decimal(X, Places) rounds it")
            }
            (Evaluation::Inexact, _) => {
                plain("the result would have to be rounded, which the mode exact forbids")
            }
        }
    }

    fn past_limit(&self, resource: Resource) -> Message {
        let cx = self.wording.engine.cx();
        match resource {
            Resource::Digits => hinted(
                format!(
                    "the result would have more than {} digits, the limit of max_digits",
                    cx.max_digits
                ),
                self.wording.how_to_raise(Limit::Digits),
            ),
            Resource::Memory => hinted(
                format!("out of memory: the limit is {} MiB", cx.memory.limit().div_ceil(1 << 20)),
                self.wording.how_to_raise(Limit::Memory),
            ),
            Resource::Time => hinted(
                format!(
                    "out of time: the limit for one query is {} s",
                    self.wording.timeout.unwrap_or_default().as_secs_f64()
                ),
                self.wording.how_to_raise(Limit::Time),
            ),
            Resource::Input => hinted(
                "this term is longer than the limit of 64 MiB of text",
                "the limit is fixed; split the data into several terms",
            ),
            Resource::Streams => hinted(
                "too many files are open",
                "close each one after reading it, as setup_call_cleanup/3 does",
            ),
            Resource::Nesting => plain("this is nested too deeply"),
        }
    }
}

/// For a list or a string that was evaluated or called. Their functors mean nothing to a user.
fn not_a_value(indicator: Indicator, as_function: bool) -> Message {
    match (indicator.name, as_function) {
        (atom::DOT, true) => hinted(
            "a list is not a number",
            "sum, mean and the like take a list, and maplist/3 works on each item",
        ),
        (atom::DOT, false) => plain("a list is not a goal"),
        _ => hinted("a string is not a goal", "write the name without double quotes"),
    }
}

fn syntax_words(fault: SyntaxFault) -> Message {
    use SyntaxFault::*;
    match fault {
        AmbiguousDegree => plain("this degree sign could belong to the divisor or to the quotient"),
        AmbiguousProduct => plain("calculators disagree on whether this product comes first"),
        PercentOff => plain("a percentage off a value could mean the discount, or what is left"),
        BinaryData => plain("this is binary data, not text; it is skipped"),
        CommentBeforeStop => plain("a comment follows this term, and its full stop is missing"),
        CurlyQuote => hinted("a curly quote cannot quote text", "write a straight ' or \""),
        IllegalCharacter => plain("this character cannot stand here"),
        IllegalEscape => hinted("this text has an unknown escape", "write \\\\ for a backslash"),
        IllegalNumber => plain("this is not a valid number"),
        MissingStop => hinted("the text ends before the term does", "end it with a full stop"),
        NumberOutOfRange => hinted(
            "this number is out of range for its type",
            "a decimal such as 0d1E+400 has exponents up to two billion",
        ),
        OperandExpected => plain("a term is missing here"),
        OperatorAsOperand => hinted("an operator cannot be an operand", "put brackets around it"),
        OperatorExpected => plain("an operator is missing before this"),
        PercentAdded => plain("calculators disagree on what adding a percentage means"),
        PercentOrRemainder => {
            plain("% between two values is a remainder in some tools, and a percentage in others")
        }
        PriorityClash => hinted(
            "these operators cannot be combined without brackets",
            "add brackets to show what belongs together",
        ),
        UnclosedBracket => plain("this bracket is never closed"),
        UnclosedComment => plain("this comment is never closed with */"),
        UnclosedQuote => plain("this quote is not closed on its line"),
        UnexpectedPunctuation => plain("this sign cannot stand here"),
        UnmatchedBracket => plain("this bracket closes nothing that is open"),
        Stopped => plain("reading this term was stopped"),
        TooManyArguments | TooManyDigits | TooManyTokens | TooMuchText => {
            plain("this term is too large")
        }
    }
}

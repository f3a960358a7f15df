//! Errors as data, and their one translation into ISO terms.

pub use super::cause::{Cause, CauseWording, FormatFault, LibraryCause};
use super::{Atoms, Cell, Heap, Indicator, atom, named_enum};
use crate::number::{Fault, Kind, Number, Range, StopReason};

/// The ball of a query that was interrupted.
pub const INTERRUPTED: &str = "interrupted";

named_enum! { Type {
    Assoc "assoc" Atom "atom" Atomic "atomic" Callable "callable" Character "character" Compound "compound"
    Decimal "decimal" Evaluable "evaluable" Float "float" Integer "integer" List "list"
    Number "number" Pair "pair" PredicateIndicator "predicate_indicator" Rational "rational"
    Text "text" NotNegative "not_less_than_zero" IntegerDomain "clpfd_domain" Equation "equation" Date "date"
} }

named_enum! { Domain {
    Aggregate "aggregate_spec" CharType "char_type" FlagValue "flag_value" NonEmptyAtom "non_empty_atom"
    NonEmptyList "non_empty_list" NotNegative "not_less_than_zero" Positive "not_less_than_one"
    OperatorPriority "operator_priority" OperatorSpecifier "operator_specifier" Order "order"
    Plot "plot" Precision "precision" PrologFlag "prolog_flag" RandomOption "random_option"
    RoundingMode "rounding_mode" Stream "stream_or_alias" TableOption "csv_option" WriteOption "write_option"
    ConstraintExpression "clpfd_expression" ReifiableConstraint "clpfd_reifiable_expression"
    ConstraintRelation "scalar_product_relation" LabelingOption "labeling_option" WhenCondition "when_condition"
    ConsistentOptions "consistent_labeling_options"
} }

named_enum! { Action { Access "access" Create "create" Input "input" Load "load" Modify "modify" Open "open" } }

named_enum! { Object {
    Flag "flag" Operator "operator" PrivateProcedure "private_procedure" Procedure "procedure"
    SourceSink "source_sink" StaticProcedure "static_procedure" Stream "stream" Variable "variable"
} }

named_enum! { Representation {
    AcyclicTerm "acyclic_term" CharacterCode "character_code" MaxArity "max_arity"
} }

named_enum! { Evaluation {
    FloatOverflow "float_overflow" Inexact "inexact" Undefined "undefined"
    ZeroDivisor "zero_divisor"
} }

named_enum! { Resource {
    Digits "digits" Input "input" Memory "memory" Nesting "nesting" Streams "streams" Time "time"
} }

/// The first argument of `error/2`. Its cells lie on the heap where the error arose.
#[derive(Clone, Debug)]
pub enum Formal {
    Instantiation,
    Uninstantiation(Culprit),
    Type(Type, Culprit),
    Domain(Domain, Culprit),
    Existence(Object, Culprit),
    Permission(Action, Object, Culprit),
    Representation(Representation),
    Evaluation(Evaluation),
    Resource(Resource),
    Syntax(&'static str),
    Format(FormatFault),
    /// Any term, from a built-in that is written in Prolog.
    Term(Cell),
}

#[derive(Clone, Debug)]
pub enum Culprit {
    Term(Cell),
    Number(Number),
    Indicator(Indicator),
}

impl From<Cell> for Culprit {
    fn from(term: Cell) -> Self {
        Culprit::Term(term)
    }
}

impl From<Indicator> for Culprit {
    fn from(indicator: Indicator) -> Self {
        Culprit::Indicator(indicator)
    }
}

#[derive(Clone, Debug)]
pub struct Raised {
    pub formal: Formal,
    /// The function or predicate at fault, where the raiser knows it.
    pub context: Option<Indicator>,
    pub cause: Option<Cause>,
}

/// Why a goal or an evaluation ends with neither success nor failure.
#[derive(Clone, Debug)]
pub enum Exception {
    Error(Box<Raised>),
    Throw(Cell),
    /// Ends the query past every `catch/3`.
    Stopped(StopReason),
}

impl Exception {
    pub fn type_error(expected: Type, culprit: impl Into<Culprit>) -> Self {
        Formal::Type(expected, culprit.into()).into()
    }

    pub fn domain_error(domain: Domain, culprit: impl Into<Culprit>) -> Self {
        Formal::Domain(domain, culprit.into()).into()
    }

    pub fn permission_error(action: Action, object: Object, culprit: impl Into<Culprit>) -> Self {
        Formal::Permission(action, object, culprit.into()).into()
    }

    /// The error for a dereferenced term that is not of the expected type, or is unbound.
    pub fn expected(expected: Type, found: Cell) -> Self {
        if found.is_var() {
            Formal::Instantiation.into()
        } else {
            Self::type_error(expected, found)
        }
    }

    /// For a user's function whose predicate has failed.
    pub fn no_value(function: Indicator) -> Self {
        Exception::from(Formal::Evaluation(Evaluation::Undefined))
            .within(function)
            .because(Cause::FunctionFailed)
    }

    /// For one whose predicate has given something other than a number.
    pub fn not_a_value(function: Indicator, given: Cell) -> Self {
        Exception::expected(Type::Number, given)
            .within(function)
            .because(Cause::FunctionGaveNoNumber)
    }

    pub fn cyclic() -> Self {
        Formal::Representation(Representation::AcyclicTerm).into()
    }

    pub fn out_of_memory() -> Self {
        Formal::Resource(Resource::Memory).into()
    }

    pub fn is_out_of_memory(&self) -> bool {
        matches!(self, Exception::Error(raised) if matches!(raised.formal, Formal::Resource(Resource::Memory)))
    }

    /// Names the function or predicate at fault, unless one is named already.
    pub fn within(mut self, context: impl Into<Option<Indicator>>) -> Self {
        if let Exception::Error(raised) = &mut self {
            raised.context = raised.context.or(context.into());
        }
        self
    }

    pub fn because(mut self, cause: Cause) -> Self {
        if let Exception::Error(raised) = &mut self {
            raised.cause = Some(cause);
        }
        self
    }

    /// The ball: `error(Formal, context(Name/Arity, Detail))` for an error.
    pub fn into_term(self, heap: &mut Heap, atoms: &mut Atoms, wording: CauseWording) -> Cell {
        let Raised { formal, context, cause } = match self {
            Exception::Error(raised) => *raised,
            Exception::Throw(ball) => return ball,
            Exception::Stopped(StopReason::Interrupt) => return atoms.intern(INTERRUPTED).into(),
            Exception::Stopped(StopReason::Timeout) => {
                return Exception::from(Formal::Resource(Resource::Time))
                    .into_term(heap, atoms, wording);
            }
        };
        let formal = formal.into_term(heap, atoms, wording);
        let place = match context {
            Some(context) => heap.indicator(context),
            None => heap.new_var(),
        };
        let detail =
            cause.map_or_else(|| heap.new_var(), |cause| atoms.intern(&wording(&cause)).into());
        let context = heap.compound(atom::CONTEXT, &[place, detail]);
        heap.compound(atom::ERROR, &[formal, context])
    }
}

impl Formal {
    fn into_term(self, heap: &mut Heap, atoms: &mut Atoms, wording: CauseWording) -> Cell {
        let words;
        let (functor, names, culprit) = match &self {
            Formal::Instantiation => ("instantiation_error", vec![], None),
            Formal::Uninstantiation(culprit) => ("uninstantiation_error", vec![], Some(culprit)),
            Formal::Type(expected, culprit) => ("type_error", vec![expected.name()], Some(culprit)),
            Formal::Domain(domain, culprit) => ("domain_error", vec![domain.name()], Some(culprit)),
            Formal::Existence(object, culprit) => {
                ("existence_error", vec![object.name()], Some(culprit))
            }
            Formal::Permission(action, object, culprit) => {
                ("permission_error", vec![action.name(), object.name()], Some(culprit))
            }
            Formal::Representation(limit) => ("representation_error", vec![limit.name()], None),
            Formal::Evaluation(fault) => ("evaluation_error", vec![fault.name()], None),
            Formal::Resource(resource) => ("resource_error", vec![resource.name()], None),
            Formal::Syntax(fault) => ("syntax_error", vec![*fault], None),
            Formal::Format(fault) => {
                words = wording(&Cause::Format(*fault));
                ("format", vec![words.as_str()], None)
            }
            Formal::Term(term) => return *term,
        };
        let mut arguments: Vec<Cell> = names.iter().map(|name| atoms.intern(name).into()).collect();
        arguments.extend(culprit.map(|culprit| match culprit {
            Culprit::Term(term) => *term,
            Culprit::Number(number) => heap.number(number.clone()),
            Culprit::Indicator(indicator) => heap.indicator(*indicator),
        }));
        heap.compound(atoms.intern(functor), &arguments)
    }
}

impl From<Formal> for Exception {
    fn from(formal: Formal) -> Self {
        Exception::Error(Box::new(Raised { formal, context: None, cause: None }))
    }
}

impl From<StopReason> for Exception {
    fn from(why: StopReason) -> Self {
        Exception::Stopped(why)
    }
}

impl From<Fault> for Exception {
    fn from(fault: Fault) -> Self {
        let evaluation = |fault| Exception::from(Formal::Evaluation(fault));
        match fault {
            Fault::ZeroDivisor => evaluation(Evaluation::ZeroDivisor),
            Fault::Undefined => evaluation(Evaluation::Undefined),
            Fault::Overflow => evaluation(Evaluation::FloatOverflow),
            Fault::Inexact => evaluation(Evaluation::Inexact),
            Fault::Undecided(open) => {
                evaluation(Evaluation::Undefined).because(Cause::Undecided(open))
            }
            Fault::Irrational => evaluation(Evaluation::Inexact).because(Cause::Irrational),
            Fault::FloatOnly => evaluation(Evaluation::Inexact).because(Cause::FloatOnly),
            Fault::Equation(why) => {
                evaluation(Evaluation::Undefined).because(Cause::Equation(why, Vec::new()))
            }
            Fault::Digits => Formal::Resource(Resource::Digits).into(),
            Fault::Memory => Exception::out_of_memory(),
            Fault::Stopped(why) => why.into(),
            Fault::Type(kind, culprit) => {
                let expected = match kind {
                    Kind::Integer => Type::Integer,
                    Kind::Rational => Type::Rational,
                    Kind::Float32 | Kind::Float => Type::Float,
                    Kind::Decimal => Type::Decimal,
                };
                Exception::type_error(expected, Culprit::Number(*culprit))
            }
            Fault::Range(range, culprit) => {
                let domain = match range {
                    Range::NotNegative => Domain::NotNegative,
                    Range::Positive => Domain::Positive,
                    Range::Precision => Domain::Precision,
                };
                Exception::domain_error(domain, Culprit::Number(*culprit))
            }
        }
    }
}

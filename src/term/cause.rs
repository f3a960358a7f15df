//! The causes of errors that their ISO terms cannot tell. They are data here, and the session has
//! the words for them.

use std::io;

use super::named_enum;
use crate::number::{EquationFault, Undecided};

#[derive(Clone, Debug)]
pub enum Cause {
    // Arithmetic.
    Undecided(Box<Undecided>),
    /// A function needs every digit of a value that has no last one.
    Irrational,
    FloatOnly,
    /// The predicate of a user's function has failed.
    FunctionFailed,
    FunctionGaveNoNumber,
    /// A function written in Rust has given this reason of its own.
    Foreign(String),
    AmountFinerThanShares,
    NoKnownFraction,
    FractionInOtherBase,
    EmptyPlotRange,
    CurveCount,

    // Equations and constraints.
    /// With the name of each unknown that has one.
    Equation(Box<EquationFault>, Vec<Option<String>>),
    NotAnEquation,
    NotADate,
    BoundUnknown,
    BoundIndex,
    TestInFormula,
    /// A variable to label has no finite domain. It is at this index of its list.
    InfiniteDomain {
        name: Option<String>,
        index: usize,
    },
    ConstrainedToInteger,
    ConstraintsUnderIso,
    /// The name of a library of constraints that is not built in.
    MissingSolver(String),

    // Programs.
    NothingToList,
    TableAfterClauses,
    /// This tabled call depends on itself.
    TabledCycle(String),
    NotAConstant,
    CappedDigits,
    /// More cleanup goals than this would run inside each other.
    NestedCleanups(usize),
    MissingLibrary,
    Library(LibraryCause),
    Format(FormatFault),

    // Files and streams.
    FilesDenied,
    StandardInputDenied,
    AliasTaken,
    /// This many are open already.
    TooManyStreams(usize),
    /// More files than this would consult each other.
    NestedFiles(usize),
    ConsultedAlready {
        file: String,
    },
    UnreadableFile {
        file: String,
        reason: String,
    },
    UnreadableInput(io::ErrorKind),
    TextTooLong,
    /// A term that a program has read is not valid. The fault has the name of its atom.
    Syntax {
        file: String,
        line: usize,
        column: usize,
        fault: &'static str,
    },
    /// An error that was worded when a file was read, with its place if it has one.
    Reported {
        place: Option<(String, usize)>,
        message: String,
    },
}

named_enum! {
    /// The causes that built-ins written in Prolog give to `'$raise'/3`.
    LibraryCause {
        BoundPlotVariable "bound_plot_variable" OpenCost "open_cost" NoMain "no_main"
        NoWriting "no_writing" NoPrompt "no_prompt" TableModes "table_modes"
    }
}

/// A fault in the template or the arguments of `format/2`.
#[derive(Clone, Copy, Debug)]
pub enum FormatFault {
    TooManyArguments,
    TooFewArguments,
    UnknownDirective(char),
    UnfinishedDirective,
    /// The directive with this letter has no radix from 2 to 36.
    Radix(char),
}

/// Gives the words for a cause.
pub type CauseWording = fn(&Cause) -> String;

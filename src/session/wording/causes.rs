//! The words for the typed causes and notes that the layers below give.

use super::equations::equation_text;
use crate::engine::Note;
use crate::number::Undecided;
use crate::term::error::{Cause, FormatFault, LibraryCause};

/// The text that a ball carries in its context, and that a message shows.
pub fn cause_text(cause: &Cause) -> String {
    use Cause::*;
    let text = match cause {
        Undecided(open) => &undecided(open),
        Foreign(reason) => reason,
        Equation(fault, names) => &equation_text(fault, names),
        InfiniteDomain { name, index } => &infinite_domain(name.as_deref(), *index),
        MissingSolver(library) => &missing_solver(library),
        Library(cause) => library_cause(*cause),
        Format(fault) => &format_fault(*fault),
        TabledCycle(call) => &format!(
            "the tabled call {call} depends on itself, which quorem's tables cannot resolve"
        ),
        NestedCleanups(limit) => {
            &format!("cleanup goals may run inside each other only {limit} deep")
        }
        TooManyStreams(limit) => &format!("{limit} files are open, which is the limit"),
        NestedFiles(limit) => &format!("files may consult files only {limit} deep"),
        ConsultedAlready { file } => &format!("cannot read {file}: it is being consulted already"),
        UnreadableFile { file, reason } => &format!("cannot read {file}: {reason}"),
        UnreadableInput(kind) => &format!("this input cannot be read: {kind}"),
        Syntax { file, line, column, fault } => {
            let fault = fault.replace('_', " ");
            &format!("there is a syntax error at {file}:{line}:{column}: {fault}")
        }
        Reported { place: Some((file, line)), message } => &format!("{file}:{line}: {message}"),
        Reported { place: None, message } => message,
        NoKnownFraction => "this value is not known to be a fraction, so none would state it",
        FractionInOtherBase => "only a whole number can be shown in another base; round it first",
        ConstraintsUnderIso => "ISO Prolog has no constraints; they need the flag iso to be off",
        MissingLibrary => "quorem has no library of this name",
        AliasTaken => "another stream has this alias",
        AmountFinerThanShares => {
            "the amount has more places than the shares, so they could not add up to it"
        }
        BoundUnknown => {
            "each unknown of solve must be a variable of its own that has no value yet, such as X"
        }
        BoundIndex => {
            "the index of a sum or a product must be a name such as k, or a variable that has no value"
        }
        CappedDigits => "in this session a program may lower max_digits, but not raise it",
        ConstrainedToInteger => {
            "this variable has an integer constraint, so it can only be an integer"
        }
        CurveCount => "a plot takes from one to six expressions",
        EmptyPlotRange => "a plot needs Low below High",
        FilesDenied => "this session is denied files",
        FloatOnly => "this function has only the precision of a float, so mp/2 cannot use it",
        FunctionFailed => "the function's predicate has no solution for these arguments",
        FunctionGaveNoNumber => "a function must give a number as its last argument",
        Irrational => "this function needs every digit of its argument, and these do not end",
        NotAConstant => {
            "nb_setarg/3 takes only an atom, or a number that fits a machine word; nb_setval/2 takes any term"
        }
        NotADate => "this is no date; write a day of the calendar as 2026-01-31, quoted or not",
        NotAnEquation => {
            "solve needs an equation, as in solve(X^2 = 2, X), or two lists, as in solve([X + Y = 3, X - Y = 1], [X, Y])"
        }
        NothingToList => "you have defined no predicate of this name",
        StandardInputDenied => "this session is denied standard input",
        TableAfterClauses => "table must come before the clauses",
        TestInFormula => "a formula calls no predicate, so a test in it can only compare values",
        TextTooLong => "this text is longer than the limit of 64 MiB for one read",
    };
    text.into()
}

pub fn note_text(note: &Note) -> String {
    match note {
        Note::Time { calls, seconds } => format!("{calls} calls, {seconds:.3} seconds of CPU"),
        Note::UnknownPredicate { name, arity } => {
            format!("there is no predicate {name}/{arity}, so the call fails")
        }
        Note::GuessedEncoding(file) => {
            format!("{file} is not UTF-8, so it is read as Windows-1252")
        }
        Note::MissingSolver(library) => missing_solver(library),
        Note::UnknownDirective(letter) => format!(
            "writef has no directive %{letter}, so it is written as it stands and takes no argument"
        ),
    }
}

fn library_cause(cause: LibraryCause) -> &'static str {
    match cause {
        LibraryCause::BoundPlotVariable => "the second argument must be a variable",
        LibraryCause::OpenCost => {
            "the expression to optimise still has no value when all variables of the list have theirs; add its variables to the list"
        }
        LibraryCause::NoMain => "there is no predicate main/0 or main/1",
        LibraryCause::NoWriting => {
            "quorem writes no files; write to standard output, and redirect that"
        }
        LibraryCause::NoPrompt => {
            "quorem shows no prompt of its own when a program reads; write it before the read"
        }
        LibraryCause::TableModes => "table takes Name/Arity; quorem has no modes of answers",
    }
}

fn format_fault(fault: FormatFault) -> String {
    match fault {
        FormatFault::TooManyArguments => "too many arguments".into(),
        FormatFault::TooFewArguments => "not enough arguments".into(),
        FormatFault::UnknownDirective(letter) => format!("unknown directive ~{letter}"),
        FormatFault::UnfinishedDirective => "the template ends in the middle of a directive".into(),
        FormatFault::Radix(letter) => {
            format!("~{letter} needs a radix from 2 to 36, as in ~16{letter}")
        }
    }
}

fn missing_solver(library: &str) -> String {
    format!(
        "library({library}) is not built in; solve/2 solves equations on all real numbers, and #= on integers"
    )
}

fn infinite_domain(name: Option<&str>, index: usize) -> String {
    let (subject, example) = match name {
        Some(name) => (name.into(), format!("as in {name} in 1..100")),
        None => (format!("item {} of the list", index + 1), "with in or ins".into()),
    };
    format!(
        "{subject} has no finite domain, so it has too many values to try; give it bounds first, {example}"
    )
}

fn undecided(Undecided { near, within }: &Undecided) -> String {
    let near = near.to_string().replace("0d", "");
    match within.filter(|&exponent| exponent < 0 && near.len() < 200) {
        Some(exponent) => {
            let round = if exponent < -1000 { exponent / 1000 * 1000 } else { exponent };
            format!(
                "this cannot be decided: a value is within 1E{round} of {near}, but may lie on either side of it"
            )
        }
        None => {
            "this cannot be decided: 20,000 more digits of working precision are not enough".into()
        }
    }
}

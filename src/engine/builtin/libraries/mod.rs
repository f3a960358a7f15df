//! What programs written for SWI-Prolog call: a file of rows and a file of clauses for each library.
//! Every name here yields to a user's own. Where an example binds `X`, a test has SWI-Prolog run it too.

mod collections;
mod control;
mod input_output;
mod strings;
mod tabling;
mod terms;

use super::{Definition, Predicate, row};
use crate::eval::Family;

pub static FAMILIES: &[Family<Predicate>] = &[
    Family { title: "lists", rows: collections::LISTS },
    Family { title: "apply and yall", rows: collections::APPLY },
    Family { title: "pairs", rows: collections::PAIRS },
    Family { title: "ordsets", rows: collections::ORDSETS },
    Family { title: "assoc", rows: collections::ASSOC },
    Family { title: "random", rows: collections::RANDOM },
    Family { title: "aggregate and solution_sequences", rows: control::SOLUTIONS },
    Family { title: "Control and directives", rows: control::ROWS },
    Family { title: "Tabling and global variables", rows: tabling::ROWS },
    Family { title: "error, and terms", rows: terms::ROWS },
    Family { title: "Strings and characters", rows: strings::ROWS },
    Family { title: "Input and output", rows: input_output::ROWS },
];

/// A row whose name and arity are those of its usage, such as `sumlist(List, Sum)`.
const fn entry(
    usage: &'static str,
    definition: Definition,
    summary: &'static str,
    example: [&'static str; 2],
) -> Predicate {
    let (bytes, mut index, mut name_end, mut arity, mut depth) =
        (usage.as_bytes(), 0, usage.len(), 0, 0);
    while index < bytes.len() {
        match bytes[index] {
            b'(' if depth == 0 => (name_end, arity, depth) = (index, 1, 1),
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth -= 1,
            b',' if depth == 1 => arity += 1,
            _ => {}
        }
        index += 1;
    }
    row(usage.split_at(name_end).0, arity, usage, definition, summary, example).extension()
}

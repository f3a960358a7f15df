//! Why an equation, or a question about money over time, has no answer to give.

use crate::number::Number;

#[derive(Clone, Debug, PartialEq)]
pub enum EquationFault {
    /// A question was asked of a value that depends on an unknown.
    Branches,
    NeedsRange,
    ReversedRange,
    /// Solutions near this place could be neither proven nor ruled out.
    Undecided(Number),
    /// Every value between these two is a solution, or without them every value at all.
    FillsInterval(Option<[Number; 2]>),
    /// The equation with this index is not linear.
    NotLinear(usize),
    /// The unknowns with these indices can have any value.
    FreeUnknowns(Vec<usize>),
    NoPeriods,
    /// The timing of payments is neither 0 nor 1.
    Timing,
    /// The payments never bring the balance to its final value.
    NeverRepaid,
    /// The balance is at its final value all the time.
    EveryTerm,
    RateTooLow,
    /// No rate fits, and whether that is because all money flows one way.
    NoRate {
        flows_one_way: bool,
    },
    SeveralRates(Vec<Number>),
    EveryRate,
}

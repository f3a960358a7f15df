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
    /// The search gave up here, because the sides are close over a long way.
    StayClose(Number),
    /// As for `Undecided`, next to a pole, a jump or the edge of a domain.
    UndecidedAtBreak(Number),
    /// The same, where a negative number has an exponent that varies.
    NegativeBase(Number),
    /// Every value between these ends is a solution. An end is missing where there is no bound.
    FillsInterval([Option<Number>; 2]),
    /// The reason, and the solutions that are proven elsewhere.
    Besides(Box<EquationFault>, Vec<Number>),
    /// Why the one equation that a system comes to has no answer, and the index of its unknown.
    InSystem(usize, Box<EquationFault>),
    NotLinear,
    /// The equations with these indices are both left with several unknowns.
    NotReducible([usize; 2]),
    TooFewEquations,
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
    SeveralRates(RateFunction, Vec<Number>),
    /// A period is not a whole number from 1 to the number of periods, or a span of them runs backwards.
    NoSuchPeriod,
    /// The number of periods in a year is not a positive integer.
    PeriodsInYear,
    /// There are so many flows, and so many dates.
    UnequalLists(usize, usize),
    EveryRate,
}

/// The functions that take a guess.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RateFunction {
    Rate,
    Irr,
    Xirr,
}

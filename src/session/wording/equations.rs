//! The words for why an equation, or a question about money, has no answer.

use crate::number::{EquationFault, Number, RateFunction, text};

fn plain(number: &Number) -> String {
    text::without_prefixes(&number.to_string())
}

fn listed(items: Vec<String>) -> String {
    const MAX_LISTED: usize = 12;
    if items.len() <= MAX_LISTED {
        return crate::eval::listed(&items);
    }
    format!("{} and {} more", items[..MAX_LISTED].join(", "), items.len() - MAX_LISTED)
}

fn filled_text(ends: &[Option<Number>; 2], unknown: &str) -> String {
    let place = match ends.each_ref().map(|end| end.as_ref().map(plain)) {
        [Some(low), Some(high)] => format!("between {low} and {high}"),
        [Some(low), None] => format!("above {low}"),
        [None, Some(high)] => format!("below {high}"),
        [None, None] => {
            return format!(
                "the equation holds for every value of {unknown} at which it is defined"
            );
        }
    };
    format!(
        "the solutions fill an interval: the equation holds for every value {place} at which it is defined"
    )
}

/// `names` has the name of each unknown that has one.
pub fn equation_text(fault: &EquationFault, names: &[Option<String>]) -> String {
    use EquationFault::*;
    let name_of = |index: usize| names.get(index).cloned().flatten();
    let x = name_of(0).unwrap_or("the unknown".into());
    match fault {
        Branches => format!(
            "solve cannot follow code that branches on {x}, or that needs its digits; write a choice with min, max, abs or sign, or solve each case on its own"
        ),
        NeedsRange => format!(
            "this equation needs a range to search, as in solve(Equation, {}, Low, High), since its sides cannot be proven to stay apart far out",
            name_of(0).unwrap_or("X".into())
        ),
        ReversedRange => "the range is empty: its low end comes first".into(),
        Undecided(place) => format!(
            "solutions near {} can be neither proven nor ruled out: the two sides may only touch there, or be equal on a whole interval; try a range without that place",
            plain(place)
        ),
        StayClose(place) => format!(
            "solutions near {} can be neither proven nor ruled out: the two sides stay too close over a long way, or are equal there; try a shorter range, or a form in which less cancels",
            plain(place)
        ),
        UndecidedAtBreak(place) => format!(
            "solutions near {} can be neither proven nor ruled out: a side has a pole, jumps or loses its value there, and solutions may crowd around it; try a range without that place",
            plain(place)
        ),
        NegativeBase(place) => format!(
            "solutions near {} can be neither proven nor ruled out: a negative number has a power there only for some exponents; try a range in which the base is positive",
            plain(place)
        ),
        FillsInterval(ends) => filled_text(ends, &x),
        Besides(reason, proven) => {
            let proven = listed(proven.iter().map(plain).collect());
            format!("{}; proven elsewhere: {proven}", equation_text(reason, names))
        }
        InSystem(unknown, reason) => {
            let name = name_of(*unknown);
            let reason = equation_text(reason, std::slice::from_ref(&name));
            format!("the system comes to one equation in {}, and {reason}", name.unwrap_or(format!("unknown {}", unknown + 1)))
        }
        NotLinear => "an equation is not linear".into(),
        NotReducible([first, second]) => format!(
            "equations {} and {} are not linear and give no unknown outright; solve takes one such equation in a system",
            first + 1,
            second + 1
        ),
        TooFewEquations => "there are more unknowns than equations, so their solutions cannot be listed".into(),
        FreeUnknowns(indices) => {
            let name = |&index: &usize| name_of(index).unwrap_or(format!("unknown {}", index + 1));
            let verb = if indices.len() == 1 { "is" } else { "are" };
            let names = listed(indices.iter().map(name).collect());
            format!("there are many solutions: {names} {verb} free to take any value")
        }
        NoPeriods => "the number of periods must be above zero".into(),
        Timing => "the timing is 0 for payments at the end of each period, or 1 for its start".into(),
        NeverRepaid => "this payment never repays the loan, or reaches the final value; it must outweigh the interest, and money paid out is negative".into(),
        EveryTerm => "the balance never changes, so any number of periods fits".into(),
        RateTooLow => "the formula has no value at this rate; it must be above -100%".into(),
        NoRate { flows_one_way: true } => {
            "no rate fits, since all the money flows one way; money paid out is negative, and money received is positive".into()
        }
        NoRate { .. } => "no rate above -100% fits these payments".into(),
        SeveralRates(function, rates) => {
            let call = match function {
                RateFunction::Rate => "rate(Periods, Payment, Present, Future, Timing",
                RateFunction::Irr => "irr(Flows",
                RateFunction::Xirr => "xirr(Flows, Dates",
            };
            let guess = rates.last().map(plain).unwrap_or_default();
            let rates = listed(rates.iter().map(plain).collect());
            format!("several rates fit these payments: {rates}; a guess picks the nearest, as in {call}, {guess})")
        }
        NoSuchPeriod => "a period is a whole number from 1 to the number of periods, and the first comes before the last".into(),
        PeriodsInYear => "the number of periods in a year must be a whole number from 1 up".into(),
        UnequalLists(flows, dates) => format!("each flow needs one date, but the lists have {flows} and {dates} items"),
        EveryRate => "every rate fits, since no money flows".into(),
    }
}

//! The words for why an equation, or a question about money, has no answer.

use crate::number::{EquationFault, Number, text};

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
            "this equation needs a range to search, as in solve(Equation, {}, Low, High)",
            name_of(0).unwrap_or("X".into())
        ),
        ReversedRange => "the range is empty: its low end comes first".into(),
        Undecided(place) => format!(
            "solutions near {} can be neither proven nor ruled out: the two sides may only touch there, or be equal on a whole interval; try a range without that place",
            plain(place)
        ),
        FillsInterval(Some([low, high])) => format!(
            "the solutions fill an interval: the equation holds for every value between {} and {} at which it is defined",
            plain(low),
            plain(high)
        ),
        FillsInterval(None) => {
            format!("the equation holds for every value of {x} at which it is defined")
        }
        NotLinear(index) => format!(
            "equation {} is not linear, and solve takes several equations only if all are",
            index + 1
        ),
        FreeUnknowns(indices) => {
            let name = |&index: &usize| name_of(index).unwrap_or(format!("unknown {}", index + 1));
            let verb = if indices.len() == 1 { "is" } else { "are" };
            let names = listed(indices.iter().map(name).collect());
            format!("there are many solutions: {names} {verb} free to take any value")
        }
        NoPeriods => "the number of periods must be above zero".into(),
        Timing => "the fifth argument is 0 for payments at the end of each period, or 1 for its start".into(),
        NeverRepaid => "this payment never repays the loan, or reaches the final value; it must outweigh the interest, and money paid out is negative".into(),
        EveryTerm => "the balance never changes, so any number of periods fits".into(),
        RateTooLow => "the rate must be above -100%".into(),
        NoRate { flows_one_way: true } => {
            "no rate fits, since all the money flows one way; money paid out is negative, and money received is positive".into()
        }
        NoRate { .. } => "no rate above -100% fits these payments".into(),
        SeveralRates(rates) => {
            format!("several rates fit these payments: {}", listed(rates.iter().map(plain).collect()))
        }
        EveryRate => "every rate fits, since no money flows".into(),
    }
}

//! Notices a total that is likely not what was meant, since its signs are kept elsewhere.

use super::plan::{Label, Plan, Source};
use super::totals::AggregateKind;
use crate::number::Number;
use crate::session::wording::Diagnostic;
use crate::session::wording::table::RowLocation;
use crate::table::{Columns, Side, SideWords, unwrapped};

/// A column that says debit or credit, and what it has said beside the amounts of a summed one.
struct SideColumn {
    column: usize,
    words: &'static SideWords,
    spellings: Vec<(String, Option<Side>)>,
}

/// What the rows that were counted have shown of one summed column.
#[derive(Default)]
struct Signs {
    has_negative: bool,
    has_positive: bool,
    has_empty: bool,
    sides: Vec<SideColumn>,
}

pub struct SignWatch(Vec<Signs>);

/// The terms of each sum of columns.
fn sums(plan: &Plan) -> impl Iterator<Item = &[(usize, bool)]> {
    plan.aggregates.iter().filter_map(|aggregate| match aggregate {
        (AggregateKind::Sum, Source::Columns(terms)) => Some(&terms[..]),
        _ => None,
    })
}

impl SideColumn {
    fn note(&mut self, cell: &str) {
        const MAX_SPELLINGS: usize = 16;
        let is_new = || !self.spellings.iter().any(|(known, _)| known == cell);
        if self.spellings.len() < MAX_SPELLINGS && is_new() {
            self.spellings.push((cell.into(), self.words.side_of(cell)));
        }
    }

    fn spellings_of(&self, side: Side) -> Vec<String> {
        let of_side = self.spellings.iter().filter(|(_, own)| *own == Some(side));
        of_side.map(|(spelling, _)| format!("\"{spelling}\"")).collect()
    }

    fn warning(&self, summed: usize, has_empty: bool, columns: &Columns) -> Option<Diagnostic> {
        let [debits, credits] = [Side::Debit, Side::Credit].map(|side| self.spellings_of(side));
        let message = format!(
            "the amounts in {} have no sign, and {} says {} or {}; both kinds are added",
            columns.title(summed),
            columns.title(self.column),
            debits.first()?,
            credits.first()?
        );
        let is_holding = self.words.is_about_trades() && columns.holds_quantities(summed);
        let [amount, side] = [summed, self.column].map(|column| columns.variable(column));
        let test = match if is_holding { &credits[..] } else { &debits[..] } {
            [only] => format!("{side} == {only}"),
            several => format!("member({side}, [{}])", several.join(", ")),
        };
        let empty = if has_empty { " --empty 0" } else { "" };
        let hint = format!("for the net, write --total 'if({test}, -{amount}, {amount})'{empty}");
        Some(Diagnostic::warning(message).hint([hint]))
    }
}

impl SignWatch {
    pub fn new(plan: &Plan, columns: &Columns) -> Self {
        let mut signs: Vec<Signs> = (0..columns.count).map(|_| Signs::default()).collect();
        // Whoever groups by the side has seen it.
        let sets_groups = |column: usize| {
            plan.groups.iter().any(|grouping| match grouping.label {
                Label::Column(own) => own == column,
                Label::Variable(_) => plan.bindings.iter().any(|it| it.column == column),
            })
        };
        for terms in sums(plan) {
            let &[(summed, _)] = terms else { continue };
            let sides = columns.sides_of(summed).filter(|&(column, _)| !sets_groups(column));
            let watched = |(column, words)| SideColumn { column, words, spellings: Vec::new() };
            signs[summed].sides = sides.map(watched).collect();
        }
        SignWatch(signs)
    }

    #[inline]
    pub fn note(&mut self, column: usize, amount: &Number, place: &RowLocation) {
        let signs = &mut self.0[column];
        if amount.is_negative() {
            signs.has_negative = true;
            signs.sides.clear();
        } else if !amount.is_zero() {
            signs.has_positive = true;
            for side in &mut signs.sides {
                side.note(unwrapped(place.text(side.column)));
            }
        }
    }

    pub fn note_empty(&mut self, column: usize) {
        self.0[column].has_empty = true;
    }

    /// For `Credit - Debit`, where the debits have their minus already.
    fn double_negative(&self, terms: &[(usize, bool)], columns: &Columns) -> Option<Diagnostic> {
        let is_doubled = |&(column, is_negated): &(usize, bool)| {
            is_negated && self.0[column].has_negative && !self.0[column].has_positive
        };
        let &(column, _) = terms.iter().find(|term| is_doubled(term))?;
        // With every column subtracted, the sign is being turned on purpose.
        terms.iter().find(|(_, is_negated)| !is_negated)?;
        let written = |term: &(usize, bool)| {
            let sign = if term.1 && !is_doubled(term) { '-' } else { '+' };
            format!("{sign} {}", columns.variable(term.0))
        };
        let formula = terms.iter().map(written).collect::<Vec<_>>().join(" ");
        let message = format!(
            "the amounts in {} are negative already, so subtracting them adds them",
            columns.title(column)
        );
        let hint = format!("for the net, write --total '{}'", formula.trim_start_matches("+ "));
        Some(Diagnostic::warning(message).hint([hint]))
    }

    pub fn warning(&self, plan: &Plan, columns: &Columns) -> Option<Diagnostic> {
        sums(plan).find_map(|terms| match *terms {
            [(summed, _)] => {
                let Signs { sides, has_empty, .. } = &self.0[summed];
                sides.iter().find_map(|side| side.warning(summed, *has_empty, columns))
            }
            _ => self.double_negative(terms, columns),
        })
    }
}

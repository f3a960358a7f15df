//! The sums by which a summary row is recognized. They are only ever compared, so they are kept as
//! wrapping fixed-point integers, in constant time and memory. No answer comes from them.

use super::{MarkEvidence, Record};
use crate::number::Number;

const PLACES: i32 = 12;

/// A row's amounts, one for each summed column. One that is empty or too long counts as zero.
#[derive(Default)]
pub struct Amounts(Vec<i128>);

impl Clone for Amounts {
    fn clone(&self) -> Self {
        Amounts(self.0.clone())
    }

    fn clone_from(&mut self, source: &Self) {
        self.0.clone_from(&source.0);
    }
}

fn fixed_point(number: &Number) -> i128 {
    match *number {
        Number::Int(n) => i128::from(n) * 10i128.pow(PLACES as u32),
        Number::Decimal(n, scale @ 0..=PLACES) => {
            i128::from(n) * 10i128.pow((PLACES - scale) as u32)
        }
        _ => 0,
    }
}

impl Amounts {
    /// Tells whether any of the cells is a number. With no summed column, every row has its amount.
    pub fn read(&mut self, cells: &Record, summed: &[usize], mut evidence: MarkEvidence) -> bool {
        let mut has_number = summed.is_empty();
        self.0.clear();
        for &column in summed {
            let amount = evidence.read(cells.get(column).unwrap_or(""));
            has_number |= !matches!(amount, Ok(None));
            self.0.push(amount.ok().flatten().map_or(0, |amount| fixed_point(&amount.number)));
        }
        has_number
    }
}

#[derive(Clone, Copy, Default)]
struct ColumnSums {
    all: i128,
    positive: i128,
    /// Since the latest summary row.
    section: i128,
}

pub struct RunningSums {
    columns: Vec<ColumnSums>,
    rows: u64,
    section_rows: u64,
}

impl RunningSums {
    pub fn new(count: usize) -> Self {
        RunningSums { columns: vec![ColumnSums::default(); count], rows: 0, section_rows: 0 }
    }

    pub fn rows(&self) -> u64 {
        self.rows
    }

    pub fn add(&mut self, amounts: &Amounts) {
        self.rows += 1;
        self.section_rows += 1;
        for (sums, &amount) in self.columns.iter_mut().zip(&amounts.0) {
            sums.all = sums.all.wrapping_add(amount);
            sums.positive = sums.positive.wrapping_add(amount.max(0));
            sums.section = sums.section.wrapping_add(amount);
        }
    }

    pub fn start_section(&mut self) {
        self.section_rows = 0;
        for sums in &mut self.columns {
            sums.section = 0;
        }
    }

    fn any(&self, amounts: &Amounts, holds: impl Fn(ColumnSums, i128) -> bool) -> bool {
        self.columns
            .iter()
            .zip(&amounts.0)
            .any(|(&sums, &amount)| amount != 0 && holds(sums, amount))
    }

    pub fn equals_all(&self, amounts: &Amounts) -> bool {
        self.any(amounts, |sums, amount| sums.all == amount)
    }

    /// Whether a row has the sum of at least `least` rows: of all, of those of one sign, or of its section.
    pub fn closes(&self, amounts: &Amounts, least: u64) -> bool {
        let is_of_one_sign = |sums: ColumnSums, amount: i128| {
            let negative = sums.all.wrapping_sub(sums.positive);
            self.rows > 3 && [sums.positive, negative].contains(&amount)
        };
        (self.rows >= least && (self.equals_all(amounts) || self.any(amounts, is_of_one_sign)))
            || (self.section_rows >= least
                && self.any(amounts, |sums, amount| sums.section == amount))
    }

    /// Whether a row that has been added is as much as all the others together.
    pub fn is_half(&self, amounts: &Amounts) -> bool {
        self.any(amounts, |sums, amount| sums.all == amount.wrapping_mul(2))
    }
}

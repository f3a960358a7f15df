//! Sums over the rows, for each group.

use rustc_hash::FxHashMap;

use crate::eval::Environment;
use crate::number::{Number, Outcome, RoundingMode, WordOp, decimal, symbolic};
use crate::table::folded;

/// A sum is exact while it is a fraction of at most this size. Past that, and for irrational
/// values, it goes on with this many spare digits, so that it takes no more room with each row.
const EXACT_BYTES: usize = 8 << 10;
const SPARE_DIGITS: i64 = 40;

#[derive(Clone)]
pub struct Sum {
    value: Number,
    is_rounded: bool,
}

impl Sum {
    pub const ZERO: Sum = Sum { value: Number::Int(0), is_rounded: false };

    #[inline]
    pub fn add(&mut self, environment: &Environment, term: Number) -> Outcome<()> {
        if let Some(sum) = WordOp::Add.exact_numbers(&self.value, &term) {
            self.value = sum;
            return Ok(());
        }
        let add = environment.functions.of_word(WordOp::Add);
        self.value = add.apply(
            environment,
            [self.value.clone(), term, Number::Int(0)],
            RoundingMode::HalfUp,
        )?;
        if let Number::Symbolic(real) = &self.value
            && (real.bytes() > EXACT_BYTES || real.fraction().is_none())
        {
            let cx = &environment.cx;
            (self.value, self.is_rounded) =
                (real.to_precision(&cx.at_precision(cx.precision + SPARE_DIGITS))?, true);
        }
        Ok(())
    }

    /// The answer, and the value that it was rounded from.
    pub fn result(&self, environment: &Environment) -> Outcome<[Number; 2]> {
        let answer = symbolic::rounded_answer(&environment.cx, self.value.clone())?;
        let answer = if self.is_rounded {
            decimal::to_precision(&environment.cx, (&answer).into(), 0)?
        } else {
            answer
        };
        Ok([answer, self.value.clone()])
    }
}

/// The groups, in the order in which they first appear.
#[derive(Default)]
pub struct Totals {
    indexes: FxHashMap<Vec<String>, usize>,
    sums: Vec<Vec<Sum>>,
    pub bytes: usize,
    /// What the latest row added, and how many rows have added something.
    pub last: Vec<Number>,
    pub rows: u64,
}

impl Totals {
    pub fn of_group(&mut self, key: &[String], count: usize) -> &mut [Sum] {
        let known = if key.is_empty() {
            (!self.sums.is_empty()).then_some(0)
        } else {
            self.indexes.get(key).copied()
        };
        let index = known.unwrap_or_else(|| {
            self.bytes += 128
                + key.iter().map(|cell| cell.len() + 48).sum::<usize>()
                + count * size_of::<Sum>();
            self.indexes.insert(key.to_vec(), self.sums.len());
            self.sums.push(vec![Sum::ZERO; count]);
            self.sums.len() - 1
        });
        &mut self.sums[index]
    }

    pub fn groups(&self) -> impl Iterator<Item = (&[String], &[Sum])> {
        let mut keys: Vec<_> = self.indexes.iter().collect();
        keys.sort_unstable_by_key(|(_, index)| **index);
        keys.into_iter().map(|(key, &index)| (&key[..], &self.sums[index][..]))
    }

    /// The first two groups whose labels differ only in case, spaces, encoding or a final point.
    pub fn lookalikes(&self) -> Option<[String; 2]> {
        let plain = |label: &String| -> String {
            folded(label.trim_end_matches('.')).filter(|c| !c.is_whitespace()).collect()
        };
        let mut seen = FxHashMap::default();
        self.groups().find_map(|(key, _)| {
            let earlier = seen.insert(key.iter().map(plain).collect::<Vec<_>>(), key)?;
            Some([earlier.join(", "), key.join(", ")])
        })
    }

    /// Whether, in any total, the last row adds as much as all the others.
    pub fn ends_in_total(&self, environment: &Environment) -> bool {
        let doubles = |(index, last): (usize, &Number)| {
            let mut rest = Sum::ZERO;
            let negated = crate::number::basic::negated(last.clone()).ok()?;
            for term in self
                .sums
                .iter()
                .map(|sums| sums[index].value.clone())
                .chain([negated.clone(), negated])
            {
                rest.add(environment, term).ok()?;
            }
            Some(rest.value.is_zero() && !last.is_zero())
        };
        self.rows > 2 && self.last.iter().enumerate().any(|total| doubles(total) == Some(true))
    }
}

//! A linear sum that is zero, is not zero, or is at most zero.
//!
//! The least value of the sum says how far each term can rise above its own least value, and the
//! greatest says how far it can fall.

use num_integer::Integer;

use super::{Progress, PropagationResult};
use crate::constraint::agenda::Events;
use crate::constraint::domain::WORD_LIMIT;
use crate::constraint::variables::{Narrowing, Variables};
use crate::constraint::{Extended, Inconsistent, Interval, Sum, Variable};

/// How a sum compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    AtMost,
}

#[derive(Clone)]
pub struct Linear {
    sum: Sum,
    relation: Relation,
    words: WordSum,
    /// Whether it is an equation like `X = Y + Z`. Once only two of its variables are open, each
    /// passes the holes in its domain on to the other.
    passes_holes: bool,
}

/// The same sum on machine words.
#[derive(Clone, Default)]
struct WordSum {
    terms: Box<[(Variable, i64)]>,
    constant: i64,
    /// Nothing overflows while every value is nearer to zero than this.
    limit: i64,
}

impl WordSum {
    fn of(sum: &Sum) -> Option<Self> {
        let word = |number: &Extended| if number.bits() <= 60 { number.as_small() } else { None };
        let terms: Box<[_]> = (sum.terms.iter())
            .map(|(variable, coefficient)| Some((*variable, word(coefficient)?)))
            .collect::<Option<_>>()?;
        let weight =
            terms.iter().try_fold(1_i64, |weight, term| weight.checked_add(term.1.abs()))?;
        Some(WordSum { terms, constant: word(&sum.constant)?, limit: WORD_LIMIT / weight })
    }
}

/// What the domains say about a sum on machine words.
struct WordExtent {
    range: Interval<i64>,
    /// The largest difference between the values of one term.
    widest_term: i64,
}

/// A sum of bounds, of which some may be infinite in the same direction.
struct BoundSum {
    finite: Extended,
    infinite_count: usize,
}

impl BoundSum {
    fn add(&mut self, bound: &Extended) {
        if bound.is_finite() {
            self.finite = self.finite.plus(bound)
        } else {
            self.infinite_count += 1
        }
    }

    /// The sum without one of its bounds, if that is finite.
    fn without(&self, bound: &Extended) -> Option<Extended> {
        match (self.infinite_count, bound.is_finite()) {
            (0, _) => Some(self.finite.minus(bound)),
            (1, false) => Some(self.finite.clone()),
            _ => None,
        }
    }
}

fn term_range(variables: &Variables, (variable, coefficient): &(Variable, Extended)) -> Interval {
    let Interval { low, high } = variables.bounds::<Extended>(*variable);
    Interval::point(low.times(coefficient)).hull(Interval::point(high.times(coefficient)))
}

/// Divides out the common factor of the coefficients, which shows at once that `2X - 2Y = 1` has no
/// solution.
fn reduced(mut sum: Sum, relation: Relation) -> Sum {
    let divisor = sum.terms.iter().try_fold(0_u64, |divisor, (_, coefficient)| {
        Some(divisor.gcd(&coefficient.as_small()?.unsigned_abs()))
    });
    let Some(divisor @ 2..) = divisor.and_then(|divisor| i64::try_from(divisor).ok()) else {
        return sum;
    };
    let divisor = Extended::from(divisor);
    if relation != Relation::AtMost && sum.constant.exact_div(&divisor).is_none() {
        // The sum is never zero, and any other sum that is never zero can stand for it.
        return Sum::from(1);
    }
    for (_, coefficient) in &mut sum.terms {
        *coefficient = coefficient.floor_div(&divisor);
    }
    sum.constant = sum.constant.ceil_div(&divisor);
    sum
}

impl Linear {
    pub(in crate::constraint) fn new(variables: &Variables, sum: Sum, relation: Relation) -> Self {
        let sum = reduced(sum.normalized(variables), relation);
        let has_unit_coefficients =
            || sum.terms.iter().all(|(_, coefficient)| coefficient.abs() == Extended::ONE);
        let passes_holes =
            relation == Relation::Equal && sum.terms.len() <= 3 && has_unit_coefficients();
        Linear { words: WordSum::of(&sum).unwrap_or_default(), sum, relation, passes_holes }
    }

    pub fn sum(&self) -> &Sum {
        &self.sum
    }

    pub fn relation(&self) -> Relation {
        self.relation
    }

    pub(in crate::constraint) fn negation(&self, variables: &Variables) -> Linear {
        let sum = self.sum.clone();
        match self.relation {
            Relation::Equal => Linear::new(variables, sum, Relation::NotEqual),
            Relation::NotEqual => Linear::new(variables, sum, Relation::Equal),
            Relation::AtMost => Linear::new(variables, Sum::from(1).minus(sum), Relation::AtMost),
        }
    }

    /// `(X, Y, Offset)` for a sum that compares `X` with `Y + Offset`.
    pub(in crate::constraint) fn as_difference(&self) -> Option<(Variable, Variable, i64)> {
        match *self.words.terms {
            [(left, 1), (right, -1)] | [(right, -1), (left, 1)] => {
                Some((left, right, -self.words.constant))
            }
            _ => None,
        }
    }

    pub(super) fn rename(&mut self, renamed: impl Fn(Variable) -> Variable) {
        let general = self.sum.terms.iter_mut().map(|(variable, _)| variable);
        for variable in general.chain(self.words.terms.iter_mut().map(|(variable, _)| variable)) {
            *variable = renamed(*variable);
        }
    }

    /// The changes to a variable with this coefficient that can lead to others.
    pub(super) fn events(&self, coefficient: &Extended) -> Events {
        match self.relation {
            Relation::Equal if self.passes_holes => Events::ANY,
            Relation::Equal => Events::BOUNDS,
            Relation::NotEqual => Events::FIXED,
            Relation::AtMost if coefficient.is_negative() => Events::HIGH.with(Events::FIXED),
            Relation::AtMost => Events::LOW.with(Events::FIXED),
        }
    }

    #[inline]
    fn word_extent(&self, variables: &Variables) -> Option<WordExtent> {
        let WordSum { terms, constant, limit } = &self.words;
        let mut extent = WordExtent { range: Interval::point(*constant), widest_term: 0 };
        for &(variable, coefficient) in terms {
            let Interval { low, high } = variables.bounds::<i64>(variable);
            if low <= -limit || high >= *limit {
                return None;
            }
            let at_low = coefficient * low;
            let at_high = coefficient * high;
            extent.range.low += at_low.min(at_high);
            extent.range.high += at_low.max(at_high);
            extent.widest_term = extent.widest_term.max((at_high - at_low).abs());
        }
        (*limit > 0).then_some(extent)
    }

    fn term_ranges(&self, variables: &Variables) -> impl Iterator<Item = Interval> {
        self.sum.terms.iter().map(|term| term_range(variables, term))
    }

    /// The least and the greatest value of the sum. After the signal it gives up, and rules nothing out.
    fn range(&self, variables: &Variables) -> Interval {
        if let Some(WordExtent { range, .. }) = self.word_extent(variables) {
            return Interval::new(range.low, range.high);
        }
        let add = |sum: Interval, term: Interval| {
            variables.check_signal().ok()?;
            Some(Interval { low: sum.low.plus(&term.low), high: sum.high.plus(&term.high) })
        };
        let constant = Interval::point(self.sum.constant.clone());
        self.term_ranges(variables).try_fold(constant, add).unwrap_or(Interval::ALL)
    }

    /// The `N` terms whose variables are open, if there are just so many, and the sum of the rest.
    fn open_terms<const N: usize>(
        &self,
        variables: &Variables,
    ) -> Option<([&(Variable, Extended); N], Extended)> {
        let mut open = [self.sum.terms.first()?; N];
        let mut count = 0;
        let mut rest = self.sum.constant.clone();
        for term @ (variable, coefficient) in &self.sum.terms {
            match variables.domain(*variable).value() {
                Some(value) => rest = rest.plus(&value.times(coefficient)),
                None => {
                    *open.get_mut(count)? = term;
                    count += 1;
                }
            }
        }
        (count == N).then_some((open, rest))
    }

    /// If one variable is open: that variable, and any integer at which it makes the sum zero.
    fn last_unknown(&self, variables: &Variables) -> Option<(Variable, Option<Extended>)> {
        let ([(variable, coefficient)], rest) = self.open_terms(variables)?;
        Some((*variable, rest.negated().exact_div(coefficient)))
    }

    /// Whether it holds for all values that are left, or for none, if that is plain to see.
    pub fn truth(&self, variables: &Variables) -> Option<bool> {
        let Interval { low, high } = self.range(variables);
        let zero = Extended::ZERO;
        if self.relation == Relation::AtMost {
            return (low > zero || high <= zero).then_some(high <= zero);
        }
        let misses_zero = |(variable, root): (Variable, Option<Extended>)| {
            root.is_none_or(|root| !variables.domain(variable).contains(&root))
        };
        let is_zero = if low > zero || high < zero {
            false
        } else if low == high {
            true
        } else if self.last_unknown(variables).is_some_and(misses_zero) {
            false
        } else {
            return None;
        };
        Some(is_zero == (self.relation == Relation::Equal))
    }

    #[inline]
    pub(in crate::constraint) fn propagate(&self, variables: &mut Variables) -> PropagationResult {
        if self.relation == Relation::NotEqual {
            return self.avoid_zero(variables);
        }
        let progress = match self.word_extent(variables) {
            Some(extent) if self.relation == Relation::Equal => {
                self.equate_words(variables, extent)
            }
            Some(extent) => self.limit_words(variables, extent),
            None => self.narrow_generally(variables),
        }?;
        let has_holes = |&(variable, _): &(Variable, _)| variables.domain(variable).has_holes();
        if self.passes_holes && self.sum.terms.iter().any(has_holes) {
            let changes = variables.changes;
            self.pass_holes(variables)?;
            if variables.changes != changes {
                return Ok(Progress::Partial);
            }
        }
        Ok(progress)
    }

    fn avoid_zero(&self, variables: &mut Variables) -> PropagationResult {
        if let Some((variable, root)) = self.last_unknown(variables) {
            if let Some(root) = root {
                variables.remove(variable, root)?;
            }
            return Ok(Progress::Entailed);
        }
        match self.truth(variables) {
            Some(true) => Ok(Progress::Entailed),
            Some(false) => Err(Inconsistent),
            None => Ok(Progress::Fixpoint),
        }
    }

    /// Narrows each term that can rise by more than `-range.low` or fall by more than `max_fall`,
    /// and brings the extent up to date.
    #[inline(always)]
    fn narrow_words(
        &self,
        variables: &mut Variables,
        extent: &mut WordExtent,
        max_fall: impl Fn(&Interval<i64>) -> i64,
    ) -> Narrowing {
        let range = &mut extent.range;
        extent.widest_term = 0;
        for &(variable, coefficient) in &self.words.terms {
            let old = variables.bounds::<i64>(variable);
            let factor = coefficient.abs();
            let mut width = factor * (old.high - old.low);
            if width > (-range.low).min(max_fall(range)) {
                let steps = |slack: i64| if factor == 1 { slack } else { slack.div_euclid(factor) };
                let rise = steps(-range.low);
                let fall = steps(max_fall(range));
                let (up, down) = if coefficient > 0 { (rise, fall) } else { (fall, rise) };
                variables
                    .narrow(variable, Interval { low: old.high - down, high: old.low + up })?;
                let new = variables.bounds::<i64>(variable);
                let low_moved = coefficient * (new.low - old.low);
                let high_moved = coefficient * (new.high - old.high);
                range.low += low_moved.max(high_moved);
                range.high += low_moved.min(high_moved);
                width = factor * (new.high - new.low);
            }
            extent.widest_term = extent.widest_term.max(width);
        }
        Ok(())
    }

    #[inline]
    fn equate_words(&self, variables: &mut Variables, mut extent: WordExtent) -> PropagationResult {
        /// After these, the other constraints get their turn, and the limits are looked at.
        const ROUNDS: usize = 4;
        for _ in 0..ROUNDS {
            let Interval { low, high } = extent.range;
            if low > 0 || high < 0 {
                return Err(Inconsistent);
            }
            if extent.widest_term <= high.min(-low) {
                return Ok(if low == high { Progress::Entailed } else { Progress::Fixpoint });
            }
            self.narrow_words(variables, &mut extent, |range| range.high)?;
        }
        Ok(Progress::Partial)
    }

    #[inline]
    fn limit_words(&self, variables: &mut Variables, mut extent: WordExtent) -> PropagationResult {
        if extent.range.low > 0 {
            return Err(Inconsistent);
        }
        if extent.widest_term > -extent.range.low {
            self.narrow_words(variables, &mut extent, |_| 4 * WORD_LIMIT)?;
        }
        Ok(if extent.range.high <= 0 { Progress::Entailed } else { Progress::Fixpoint })
    }

    #[inline(never)]
    fn narrow_generally(&self, variables: &mut Variables) -> PropagationResult {
        if let Some(holds) = self.truth(variables) {
            return if holds { Ok(Progress::Entailed) } else { Err(Inconsistent) };
        }

        let [mut least, mut greatest] =
            [(); 2].map(|()| BoundSum { finite: self.sum.constant.clone(), infinite_count: 0 });
        for range in self.term_ranges(variables) {
            variables.check_signal()?;
            least.add(&range.low);
            greatest.add(&range.high);
        }
        for term @ (variable, coefficient) in &self.sum.terms {
            variables.check_signal()?;
            let range = term_range(variables, term);
            let others = Interval {
                low: least.without(&range.low).unwrap_or(Extended::MinusInfinity),
                high: match greatest.without(&range.high) {
                    Some(high) if self.relation == Relation::Equal => high,
                    _ => Extended::Infinity,
                },
            };
            // The term cancels the others, and this is what that leaves for its magnitude.
            let multiple = others.negated_if(!coefficient.is_negative());
            let factor = coefficient.abs();
            let low = multiple.low.ceil_div(&factor);
            variables
                .narrow(*variable, Interval { low, high: multiple.high.floor_div(&factor) })?;
        }
        Ok(Progress::Partial)
    }

    #[inline(never)]
    fn pass_holes(&self, variables: &mut Variables) -> Narrowing {
        let Some(([first, second], rest)) = self.open_terms(variables) else { return Ok(()) };
        for ((target, sign), (source, other_sign)) in [(first, second), (second, first)] {
            let source = variables.domain(*source);
            let shift = rest.times(sign).negated();
            let image = if sign == other_sign {
                source.negated().shifted(&shift)
            } else {
                source.shifted(&shift)
            };
            variables.restrict(*target, &image)?;
        }
        Ok(())
    }
}

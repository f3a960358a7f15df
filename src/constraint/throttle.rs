//! Ends a propagation that creeps through vast domains, as that of `X > Y, Y > X, X > 0` would.
//!
//! A constraint that is passed over stays in force. It is never passed over after one of its
//! variables has become fixed, so it is always checked in the end.

use rustc_hash::FxHashMap;

use super::agenda::ConstraintId;
use super::propagators::CREEPING_BITS;
use super::variables::Variables;
use super::{Constraint, Extended};

/// Where all domains are finite, throttling starts after this many steps, about a tenth of a second.
pub const UNTHROTTLED_STEPS: usize = 1 << 22;
/// How often a constraint on a vast domain then runs, unless a variable of it becomes fixed.
const MAX_RUNS: u32 = 12;
/// A domain is vast if its bounds are further apart than this.
const VAST_SPAN: i64 = 1 << 22;

#[derive(Default)]
struct Runs {
    count: u32,
    open_variables: usize,
    /// The bits of the longest bound at the first of these runs.
    first_bits: u64,
}

/// The record of one propagation.
#[derive(Default)]
pub struct Throttle(FxHashMap<ConstraintId, Runs>);

impl Throttle {
    /// Whether a constraint may run once more.
    #[cold]
    pub fn admits(
        &mut self,
        variables: &Variables,
        id: ConstraintId,
        constraint: &Constraint,
    ) -> bool {
        let mut open_variables = 0;
        let mut has_vast_domain = false;
        let mut is_infinite = false;
        let mut bits = 0;
        constraint.for_each_variable(|variable| {
            let bounds = variables.bounds::<Extended>(variable);
            open_variables += usize::from(!bounds.is_point());
            is_infinite |= !variables.domain(variable).is_finite();
            bits = bits.max(bounds.low.bits()).max(bounds.high.bits());
            has_vast_domain |= bounds.high.minus(&bounds.low) > VAST_SPAN.into();
        });
        let runs = self.0.entry(id).or_default();
        if !has_vast_domain || runs.open_variables != open_variables {
            *runs = Runs { count: 0, open_variables, first_bits: bits };
        }
        runs.count += 1;
        // Bounds that are squared at each run would soon have thousands of digits.
        let is_soaring = is_infinite
            && runs.count > MAX_RUNS / 3
            && bits > CREEPING_BITS.max(4 * runs.first_bits);
        runs.count <= MAX_RUNS && !is_soaring
    }
}

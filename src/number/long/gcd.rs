//! The greatest common divisor in subquadratic time, by Möller's form of the half-gcd: the steps
//! of Euclid's algorithm on the leading halves of two numbers are also steps on the whole.
//!
//! Every matrix here has determinant one, so whatever steps are taken, the gcd is kept.

use dashu_base::{BitTest, ExtendedGcd, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::product::{product, signed_product};
use super::quotient::div_rem;
use crate::number::{Signal, StopReason};

/// Below this many bits, dashu's quadratic gcd is quicker.
pub const HALF_GCD_BITS: usize = 100_000;
/// Below this many bits, a pair is reduced a word at a time and not by halves.
const RECURSION_BITS: usize = 1_500;

type Pair = [UBig; 2];

/// Takes a reduced pair back to the pair that it came from.
struct Matrix([Pair; 2]);

impl Matrix {
    const IDENTITY: Matrix = Matrix([[UBig::ONE, UBig::ZERO], [UBig::ZERO, UBig::ONE]]);

    fn then(&mut self, Matrix([top, bottom]): &Matrix) {
        for row in &mut self.0 {
            *row = [0, 1].map(|at| product(&row[0], &top[at]) + product(&row[1], &bottom[at]));
        }
    }

    /// The inverse of the matrix, applied to a pair of any signs.
    fn undo(&self, [a, b]: &[IBig; 2]) -> [IBig; 2] {
        let Matrix([[p, q], [r, s]]) = self;
        [signed_product(a, s) - signed_product(b, q), signed_product(b, p) - signed_product(a, r)]
    }
}

/// A pair on its way down to two numbers above `2^floor` that differ by no more than that.
struct Reduction {
    pair: Pair,
    matrix: Matrix,
    floor: usize,
}

fn bits(pair: &Pair) -> usize {
    pair[0].bit_len().max(pair[1].bit_len())
}

impl Reduction {
    /// Reduces a pair to about half its length. The matrix's entries are then below half of
    /// either number. `None` if no step can be taken.
    fn of(pair: Pair, signal: &Signal) -> Result<Option<Self>, StopReason> {
        let length = bits(&pair);
        let floor = length / 2 + 1;
        if pair.iter().any(|n| n.bit_len() <= floor) {
            return Ok(None);
        }
        if let [Ok(a), Ok(b)] = pair.each_ref().map(u128::try_from) {
            return Ok(Self::of_words([a, b], floor));
        }
        let mut reduction = Reduction { pair, matrix: Matrix::IDENTITY, floor };
        let width = if length < RECURSION_BITS { 128 } else { length.div_ceil(2) };
        let mut moved = false;
        loop {
            signal.check()?;
            // With at least this much dropped, steps on what is left stay above the floor.
            let now = bits(&reduction.pair);
            let dropped = (2 * floor + 1).saturating_sub(now).max(now.saturating_sub(width));
            if !(reduction.step_by_leading_bits(dropped, signal)? || reduction.step()) {
                return Ok(moved.then_some(reduction));
            }
            moved = true;
        }
    }

    fn of_words([mut a, mut b]: [u128; 2], floor: usize) -> Option<Self> {
        let least = 1u128 << floor;
        let [mut p, mut q, mut r, mut s] = [1u64, 0, 0, 1];
        let times = |slack: u128, step: u128| {
            if slack >> 1 < step { 1 } else { (slack / step) as u64 }
        };
        while a.abs_diff(b) > least {
            if a > b {
                let count = times(a - least - 1, b);
                a -= u128::from(count) * b;
                q += count * p;
                s += count * r;
            } else {
                let count = times(b - least - 1, a);
                b -= u128::from(count) * a;
                p += count * q;
                r += count * s;
            }
        }
        let matrix = Matrix([[p.into(), q.into()], [r.into(), s.into()]]);
        (q > 0 || r > 0).then(|| Reduction { pair: [a.into(), b.into()], matrix, floor })
    }

    fn step_by_leading_bits(
        &mut self,
        dropped: usize,
        signal: &Signal,
    ) -> Result<bool, StopReason> {
        let leading = self.pair.each_ref().map(|n| n >> dropped);
        let Some(Reduction { pair: [a, b], matrix, .. }) = Reduction::of(leading, signal)? else {
            return Ok(false);
        };
        let trailing = std::mem::take(&mut self.pair).map(|n| n.split_bits(dropped).0.into());
        let [x, y] = matrix.undo(&trailing);
        self.pair = [x + (a << dropped), y + (b << dropped)].map(|n| {
            debug_assert!(n > IBig::ZERO);
            n.unsigned_abs()
        });
        self.matrix.then(&matrix);
        Ok(true)
    }

    /// Takes the smaller number from the larger as often as leaves that above the floor.
    fn step(&mut self) -> bool {
        let larger = usize::from(self.pair[1] > self.pair[0]);
        let smaller = 1 - larger;
        let above = (UBig::ONE << self.floor) + UBig::ONE;
        if self.pair[larger] < &self.pair[smaller] + &above {
            return false;
        }
        let (count, rest) = div_rem(&self.pair[larger] - &above, &self.pair[smaller]);
        self.pair[larger] = rest + above;
        for row in &mut self.matrix.0 {
            row[smaller] += product(&row[larger], &count);
        }
        true
    }
}

/// Shortens a pair until dashu can finish, and tells `follow` of each matrix.
fn shorten(
    mut pair: Pair,
    signal: &Signal,
    mut follow: impl FnMut(&Matrix),
) -> Result<Pair, StopReason> {
    while bits(&pair) >= HALF_GCD_BITS && !pair.iter().any(UBig::is_zero) {
        // Reducing the leading two thirds needs a smaller matrix than reducing all of it would.
        let dropped = bits(&pair) / 3;
        let mut reduction = Reduction { pair, matrix: Matrix::IDENTITY, floor: 0 };
        if !reduction.step_by_leading_bits(dropped, signal)? {
            let larger = usize::from(reduction.pair[1] > reduction.pair[0]);
            let dividend = std::mem::take(&mut reduction.pair[larger]);
            (reduction.matrix.0[larger][1 - larger], reduction.pair[larger]) =
                div_rem(dividend, &reduction.pair[1 - larger]);
        }
        follow(&reduction.matrix);
        pair = reduction.pair;
    }
    Ok(pair)
}

pub fn gcd(pair: Pair, signal: &Signal) -> Result<UBig, StopReason> {
    let [a, b] = shorten(pair, signal, |_| {})?;
    Ok(if b.is_zero() { a } else { a.gcd(b) })
}

/// A number that times `n` is 1 modulo `modulus`, which is not zero.
pub fn inverse(n: UBig, modulus: UBig, signal: &Signal) -> Result<Option<IBig>, StopReason> {
    // Each number of the pair is its factor times `n`, modulo the modulus.
    let mut factors = [IBig::ONE, IBig::ZERO];
    let [a, b] = shorten([n, modulus], signal, |matrix| factors = matrix.undo(&factors))?;
    let (common, x, y) = a.gcd_ext(b);
    Ok(common.is_one().then(|| x * &factors[0] + y * &factors[1]))
}

//! pi and log(2), by binary splitting. Each thread keeps the longest value that it has needed.

use std::cell::RefCell;
use std::ops::Range;
use std::thread::LocalKey;

use dashu_int::{IBig, UBig};

use super::{Ball, EnclosureResult, Magnitude};
use crate::number::long::product::{product, signed_product};
use crate::number::{Signal, StopReason};

/// A longer constant is not kept, since no limit on memory counts it.
const MAX_CACHED_BITS: usize = 1 << 20;

type ConstantCache = RefCell<Option<(usize, Ball)>>;

thread_local! {
    static PI: ConstantCache = const { RefCell::new(None) };
    static LOG_2: ConstantCache = const { RefCell::new(None) };
}

fn cached(
    store: &'static LocalKey<ConstantCache>,
    bits: usize,
    compute: impl Fn(usize) -> EnclosureResult,
) -> EnclosureResult {
    let known = store.with_borrow(|cached| {
        cached.as_ref().filter(|(known, _)| *known >= bits).map(|(_, ball)| ball.leading(bits))
    });
    if let Some(ball) = known {
        return Ok(ball);
    }
    let longer = bits + 256;
    let ball = compute(longer + 16)?;
    if longer <= MAX_CACHED_BITS {
        store.set(Some((longer, ball.clone())));
    }
    Ok(ball.cut(bits))
}

/// For a run of terms `weight(k) * ratio(0) * ... * ratio(k)`: the product of the ratios is
/// `above / below`, and the sum is `sum / below`.
struct BinarySplit {
    above: UBig,
    below: UBig,
    sum: IBig,
}

impl BinarySplit {
    fn term(above: u128, below: u128, weight: i64) -> Self {
        BinarySplit { above: above.into(), below: below.into(), sum: IBig::from(above) * weight }
    }

    fn of(
        terms: Range<u64>,
        term: &impl Fn(u64) -> BinarySplit,
        signal: &Signal,
    ) -> Result<Self, StopReason> {
        let middle = terms.start.midpoint(terms.end);
        if middle == terms.start {
            return Ok(term(middle));
        }
        let left = BinarySplit::of(terms.start..middle, term, signal)?;
        let right = BinarySplit::of(middle..terms.end, term, signal)?;
        signal.check()?;
        Ok(BinarySplit {
            above: product(&left.above, &right.above),
            below: product(&left.below, &right.below),
            sum: signed_product(&left.sum, &right.below) + signed_product(&right.sum, &left.above),
        })
    }

    /// A positive sum, whose remaining terms add up to less than `2^-bits`.
    fn value(self, bits: usize) -> EnclosureResult {
        let [sum, below] =
            [self.sum.into_parts().1, self.below].map(|n| Ball::exactly(n, 0).cut(bits));
        Ok(sum.divided_by(&below, bits)?.widened(Magnitude::two_to(-(bits as i64))))
    }
}

/// The Chudnovskys' series. It alternates, and term `k` is below `2^(30 - 47k) (k + 1)`.
pub fn pi(bits: usize, signal: &Signal) -> EnclosureResult {
    let term = |k: u64| {
        let weight = (13_591_409 + 545_140_134 * k as i64) * if k % 2 == 1 { -1 } else { 1 };
        match u128::from(k) {
            0 => BinarySplit::term(1, 1, weight),
            k => {
                let mut term =
                    BinarySplit::term((6 * k - 5) * (2 * k - 1) * (6 * k - 1), k.pow(3), weight);
                term.below *= 640_320u64.pow(3) / 24;
                term
            }
        }
    };
    cached(&PI, bits, |bits| {
        let sum = BinarySplit::of(0..bits as u64 / 47 + 3, &term, signal)?.value(bits)?;
        Ball::from(10_005).sqrt(bits, signal)?.times(&426_880.into(), bits).divided_by(&sum, bits)
    })
}

/// `18 atanh(1/26) - 2 atanh(1/4801) + 8 atanh(1/8749)`. The terms of `atanh(1/n)` from `k` on
/// add up to less than `n^-2k`.
pub fn log_2(bits: usize, signal: &Signal) -> EnclosureResult {
    cached(&LOG_2, bits, |bits| {
        let arc = |times: u64, n: u128| -> EnclosureResult {
            let term = |k: u64| match u128::from(k) {
                0 => BinarySplit::term(1, n, 1),
                k => BinarySplit::term(2 * k - 1, (2 * k + 1) * n * n, 1),
            };
            let terms = bits as u64 / u64::from((n * n).ilog2()) + 1;
            Ok(BinarySplit::of(0..terms, &term, signal)?.value(bits)?.times(&times.into(), bits))
        };
        Ok(arc(18, 26)?.minus(&arc(2, 4801)?, bits).plus(&arc(8, 8749)?, bits))
    })
}

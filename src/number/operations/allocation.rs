//! Splitting an amount so that nothing is lost.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use crate::number::{
    Context, Exact, Fault, Kind, Number, NumberResult, Range, RoundingMode, decimal, long, text,
};
use crate::sort::CompactSort;

/// Shares at the amount's scale, in proportion to the weights. Each is rounded toward zero, and
/// the units left over go to the largest remainders, the earlier on a tie.
pub fn allocate(cx: &Context, amount: &Number, weights: Vec<Number>) -> NumberResult<Vec<Number>> {
    let (units, scale) = decimal::parts(amount)?;
    if let Some(negative) = weights.iter().find(|weight| weight.is_negative()) {
        return Err(Fault::Range(Range::NotNegative, Box::new(negative.clone())));
    }
    let mut weight_bytes = 0;
    let mut longest_weight = 0;
    // A weight such as `0d1E+9000000` is small until it is written out as a ratio.
    let to_ratio = |weight| {
        let ratio = Exact::from(&text::as_written(weight)?).as_ratio(cx)?;
        longest_weight = longest_weight.max(ratio.bits());
        weight_bytes += 2 * size_of::<Exact>() as u64 + ratio.bits() / 8;
        cx.memory.check_scratch(usize::try_from(2 * weight_bytes).unwrap_or(usize::MAX))?;
        cx.poll()?;
        Ok(ratio)
    };
    let weights = weights.into_iter().map(to_ratio).collect::<NumberResult<Vec<Exact>>>()?;
    let mut common = BigInt::from(1);
    for Exact { denominator, .. } in &weights {
        common = long::multiply(
            &common,
            &long::divide_exactly(denominator, &long::gcd(&common, denominator, &cx.signal)?),
        );
        cx.check_limits(long::log10(&common))?;
    }
    // Each weight gets a share and a remainder.
    let bytes_per_weight = 128 + (common.bits() + units.bits() + longest_weight) / 4;
    let bytes = weight_bytes + weights.len() as u64 * bytes_per_weight;
    cx.memory.check_scratch(usize::try_from(bytes).unwrap_or(usize::MAX))?;
    let whole = |weight: &Exact| {
        long::multiply(&weight.numerator, &long::divide_exactly(&common, &weight.denominator))
    };
    let mut total = BigInt::ZERO;
    for weight in &weights {
        cx.poll()?;
        total += whole(weight);
    }
    if !total.is_positive() {
        return Err(Fault::ZeroDivisor);
    }
    let mut shares = Vec::new();
    let mut remainders = Vec::new();
    let mut left = units.abs();
    for (index, weight) in weights.iter().enumerate() {
        cx.poll()?;
        let product = long::multiply(&units.abs(), &whole(weight));
        let share = RoundingMode::TowardZero.divide(&product, &total)?.0;
        remainders.push((long::multiply(&share, &total) - product, index));
        left -= &share;
        shares.push(share);
    }
    remainders.compact_sort();
    for (_, index) in remainders.into_iter().take(left.to_usize().unwrap_or(0)) {
        shares[index] += 1;
    }
    let signed = shares.into_iter().map(|share| share * units.signum());
    signed
        .map(|share| {
            if amount.kind() == Kind::Integer {
                Ok(share.into())
            } else {
                decimal::new(share, scale)
            }
        })
        .collect()
}

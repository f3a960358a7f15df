//! Splitting an amount so that nothing is lost.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use crate::number::{
    Context, Exact, Fault, Kind, Number, Outcome, Range, RoundingMode, decimal, long, text,
};

/// Shares at the amount's scale, in proportion to the weights. Each is rounded toward zero, and
/// the units left over go to the largest remainders, the earlier on a tie.
pub fn allocate(cx: &Context, amount: &Number, weights: Vec<Number>) -> Outcome<Vec<Number>> {
    let (units, scale) = decimal::parts(amount)?;
    if let Some(negative) = weights.iter().find(|weight| weight.is_negative()) {
        return Err(Fault::Range(Range::NotNegative, negative.clone()));
    }
    let ratio = |weight| Exact::from(&text::as_written(weight)?).as_ratio(cx);
    let weights = weights.into_iter().map(ratio).collect::<Outcome<Vec<Exact>>>()?;
    let mut common = BigInt::from(1);
    for Exact { denominator, .. } in &weights {
        common =
            long::multiply(&common, &(denominator / long::gcd(&common, denominator, &cx.signal)?));
        cx.check_limits(long::log10(&common))?;
    }
    if weights.len() as u64 * (common.bits() + units.bits()) > cx.max_memory as u64 {
        return Err(Fault::Memory);
    }
    let whole = |weight: &Exact| &weight.numerator * (&common / &weight.denominator);
    let total: BigInt = weights.iter().map(whole).sum();
    if !total.is_positive() {
        return Err(Fault::ZeroDivisor);
    }
    let (mut shares, mut remainders, mut left) = (Vec::new(), Vec::new(), units.abs());
    for (index, weight) in weights.iter().enumerate() {
        cx.poll()?;
        let product = long::multiply(&units.abs(), &whole(weight));
        let share = RoundingMode::TowardZero.divide(&product, &total)?.0;
        remainders.push((long::multiply(&share, &total) - product, index));
        left -= &share;
        shares.push(share);
    }
    remainders.sort_unstable();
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

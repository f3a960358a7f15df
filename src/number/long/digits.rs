//! Base conversion, by halves.

use dashu_base::BitTest;
use dashu_int::UBig;

use super::product::{power, product};
use super::quotient::Divisor;
use crate::number::{Signal, StopReason};

/// Up to this many digits, dashu converts directly.
pub const LEAF_DIGITS: usize = 6000;

/// A place at which a number's digits are split in halves. The factors of two in the radix become a
/// shift, which leaves a shorter power to divide by.
struct Cut<Power> {
    places: usize,
    twos: usize,
    odd_power: Power,
}

/// The cuts for a number of this many digits, the widest last.
fn cuts(digits: usize, radix: u32) -> Vec<Cut<UBig>> {
    let levels = digits.div_ceil(LEAF_DIGITS).next_power_of_two().ilog2();
    let mut cuts: Vec<Cut<UBig>> = Vec::new();
    for level in 0..levels {
        let places = digits.div_ceil(1 << levels) << level;
        let odd_power = match cuts.last() {
            Some(narrower) => product(&narrower.odd_power, &narrower.odd_power),
            None => power(&UBig::from(radix >> radix.trailing_zeros()), places as u64),
        };
        cuts.push(Cut { places, twos: radix.trailing_zeros() as usize * places, odd_power });
    }
    cuts
}

pub fn write(n: UBig, radix: u8, signal: &Signal) -> Result<String, StopReason> {
    let bits_per_digit = f64::from(radix).log2();
    let most = (n.bit_len() as f64 / bits_per_digit) as usize + 2;
    if most <= LEAF_DIGITS || radix.is_power_of_two() {
        return Ok(n.in_radix(radix).to_string());
    }
    let prepare = |Cut { places, twos, odd_power }| {
        // The widest cuts are used too seldom to pay for a reciprocal of full length.
        let pieces = if 4 * places >= most { 2.0 } else { 1.0 };
        let bits = (places as f64 * bits_per_digit / pieces) as usize;
        signal.check().map(|()| Cut { places, twos, odd_power: Divisor::new(odd_power, bits) })
    };
    let cuts: Vec<_> =
        cuts(most, radix.into()).into_iter().map(prepare).collect::<Result<_, _>>()?;
    let mut out = String::with_capacity(most);
    // Each part waits with the count of cuts left for it, and the width that it must fill.
    let mut parts = vec![(n, cuts.len(), 0)];
    while let Some((part, level, width)) = parts.pop() {
        signal.check()?;
        let Some(cut) = cuts[..level].last() else {
            let digits =
                if part.is_zero() { String::new() } else { part.in_radix(radix).to_string() };
            out.extend(std::iter::repeat_n('0', usize::saturating_sub(width, digits.len())));
            out += &digits;
            continue;
        };
        let (lowest, upper) = part.split_bits(cut.twos);
        let (high, middle) = cut.odd_power.div_rem(upper);
        let low_width = if width == 0 && high.is_zero() { 0 } else { cut.places };
        parts.push(((middle << cut.twos) | lowest, level - 1, low_width));
        parts.push((high, level - 1, width.min(cut.places)));
    }
    Ok(out)
}

pub fn read(digits: &str, radix: u32) -> Option<UBig> {
    let cuts = if radix.is_power_of_two() { Vec::new() } else { cuts(digits.len(), radix) };
    read_halves(digits, radix, &cuts)
}

fn read_halves(digits: &str, radix: u32, cuts: &[Cut<UBig>]) -> Option<UBig> {
    match cuts.split_last() {
        None => UBig::from_str_radix(digits, radix).ok(),
        Some((cut, narrower)) if digits.len() <= cut.places => read_halves(digits, radix, narrower),
        Some((cut, narrower)) => {
            let (high, low) = digits.split_at_checked(digits.len() - cut.places)?;
            let high = product(&read_halves(high, radix, narrower)?, &cut.odd_power);
            Some((high << cut.twos) + read_halves(low, radix, narrower)?)
        }
    }
}

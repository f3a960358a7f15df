//! Prime factors. Small primes are divided out and perfect powers are split by their root. What is
//! left goes to Pollard's rho method if it fits a machine word, and else to Lenstra's elliptic curves.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};

use super::primes::{is_prime, small_primes};
use crate::number::{Context, NumberResult, long};
use crate::sort::CompactSort;

/// Smaller primes are divided out first.
const TRIAL_BITS: u64 = 12;

/// The factors of a positive integer in rising order, unless that takes more than `max_curves`.
pub fn factors(cx: &Context, mut n: BigInt, max_curves: u64) -> NumberResult<Option<Vec<BigInt>>> {
    let mut found: Vec<BigInt> = Vec::new();
    for prime in small_primes(if n.bits() > 64 { 1 << TRIAL_BITS } else { 0 }) {
        cx.poll()?;
        let times;
        (n, times) = long::remove_factor(n, &prime.into(), u64::MAX);
        found.extend(std::iter::repeat_n(prime.into(), times as usize));
    }
    let mut pending = vec![n];
    let mut curves = 0..max_curves;
    while let Some(n) = pending.pop() {
        if let Some(word) = n.to_u64() {
            found.extend(word_factors(word).into_iter().map(BigInt::from));
        } else if let Some((root, degree)) = as_perfect_power(cx, &n)? {
            pending.extend(vec![root; degree as usize]);
        } else if is_prime(cx, &n)? {
            found.push(n);
        } else {
            let divisor = curves.find_map(|index| try_curve(cx, &n, index).transpose());
            let Some(divisor) = divisor.transpose()? else { return Ok(None) };
            pending.extend([&n / &divisor, divisor]);
        }
    }
    found.compact_sort();
    Ok(Some(found))
}

/// The prime factors of a machine word, in any order. This takes milliseconds at most.
fn word_factors(mut n: u64) -> Vec<u64> {
    let mut found = Vec::new();
    for divisor in [2].into_iter().chain((3..200).step_by(2)) {
        while n.is_multiple_of(divisor) && n > 0 {
            found.push(divisor);
            n /= divisor;
        }
    }
    let mut pending = vec![n];
    while let Some(n) = pending.pop() {
        if n <= 1 {
            continue;
        }
        if machine_prime::is_prime(n) {
            found.push(n);
        } else {
            let divisor = proper_divisor(n);
            pending.extend([divisor, n / divisor]);
        }
    }
    found
}

/// Splits an odd composite by Brent's form of Pollard's rho method.
fn proper_divisor(n: u64) -> u64 {
    /// This many differences are multiplied together for each gcd.
    const BATCH: u64 = 128;
    if n.isqrt().pow(2) == n {
        return n.isqrt();
    }
    let multiply_add = |a: u64, b: u64, c: u64| {
        ((u128::from(a) * u128::from(b) + u128::from(c)) % u128::from(n)) as u64
    };
    let mut increment = 1;
    loop {
        // A batch may hold every factor at once, so later attempts take a gcd at each step.
        let batch = if increment == 1 { BATCH } else { 1 };
        let mut current = 2;
        let mut landmark = current;
        let mut product = 1;
        for step in 1u64.. {
            current = multiply_add(current, current, increment);
            product = multiply_add(product, current.abs_diff(landmark), 0);
            if step.is_multiple_of(batch) {
                match num_integer::gcd(product, n) {
                    1 => {}
                    divisor if divisor < n => return divisor,
                    _ => break,
                }
            }
            if step.is_power_of_two() {
                landmark = current;
            }
        }
        increment += 1;
    }
}

/// No curve splits the power of a prime.
fn as_perfect_power(cx: &Context, n: &BigInt) -> NumberResult<Option<(BigInt, u64)>> {
    for degree in small_primes(n.bits() / TRIAL_BITS + 1) {
        cx.poll()?;
        if let (root, true) = long::root(n, degree, &cx.signal)? {
            return Ok(Some((root, degree)));
        }
    }
    Ok(None)
}

/// The coordinates X and Z.
type Point = (BigInt, BigInt);

/// A curve in Montgomery's form, modulo `n`, given by (A + 2) / 4 as a fraction.
struct EllipticCurve<'a> {
    cx: &'a Context,
    n: &'a BigInt,
    shape: (BigInt, BigInt),
}

impl EllipticCurve<'_> {
    fn times(&self, a: &BigInt, b: &BigInt) -> BigInt {
        long::multiply(a, b) % self.n
    }

    fn square(&self, a: BigInt) -> BigInt {
        self.times(&a, &a)
    }

    fn double(&self, (x, z): &Point) -> Point {
        let sum = self.square(x + z);
        let gap = self.square(x - z);
        let cross = &sum - &gap;
        let scaled = self.times(&gap, &self.shape.1);
        (
            self.times(&sum, &scaled),
            self.times(&cross, &(self.times(&cross, &self.shape.0) + &scaled)),
        )
    }

    /// The sum of two points whose difference is known.
    fn add(&self, (x, z): &Point, (u, w): &Point, difference: &Point) -> Point {
        let a = self.times(&(x - z), &(u + w));
        let b = self.times(&(x + z), &(u - w));
        (
            self.times(&difference.1, &self.square(&a + &b)),
            self.times(&difference.0, &self.square(a - b)),
        )
    }

    fn multiple(&self, point: &Point, count: u64) -> NumberResult<Point> {
        let mut low = point.clone();
        let mut high = self.double(point);
        for bit in (0..count.ilog2()).rev() {
            self.cx.poll()?;
            let sum = self.add(&low, &high, point);
            (low, high) = if count >> bit & 1 == 1 {
                (sum, self.double(&high))
            } else {
                (self.double(&low), sum)
            };
        }
        Ok(low)
    }

    /// A product that a prime factor of `n` divides if the point's order modulo that factor is a
    /// prime up to `bound`.
    fn second_stage(&self, point: &Point, bound: u64) -> NumberResult<BigInt> {
        const STRIDE: u64 = 210;
        let offsets = (1..STRIDE / 2).filter(|&offset| num_integer::gcd(offset, STRIDE) == 1);
        let near = offsets
            .map(|offset| Ok((offset, self.multiple(point, offset)?)))
            .collect::<NumberResult<Vec<_>>>()?;
        let stride = self.multiple(point, STRIDE)?;
        let mut here = stride.clone();
        let mut next = self.double(&stride);
        let mut product = point.1.clone();
        for middle in (STRIDE..bound).step_by(STRIDE as usize) {
            for (offset, (x, z)) in &near {
                self.cx.poll()?;
                if [middle - offset, middle + offset]
                    .into_iter()
                    .any(|n| machine_prime::is_prime(n))
                {
                    product =
                        self.times(&product, &(self.times(&here.0, z) - self.times(x, &here.1)));
                }
            }
            (next, here) = (self.add(&next, &stride, &here), next);
        }
        Ok(product)
    }
}

/// A proper divisor of `n`, if the curve of this number, from Suyama's family, finds one. Later
/// curves work harder.
fn try_curve(cx: &Context, n: &BigInt, index: u64) -> NumberResult<Option<BigInt>> {
    let seed = BigInt::from(index + 6);
    let bound = 60 + 70 * index;
    let (u, v): (BigInt, BigInt) = (&seed * &seed - 5, seed * 4);
    let curve =
        EllipticCurve { cx, n, shape: ((&v - &u).pow(3) * (&u * 3 + &v), u.pow(3) * &v * 16) };
    let mut point = (u.pow(3), v.pow(3));
    let shared = |value: &BigInt| long::gcd(&value.abs(), n, &cx.signal);
    for (step, prime) in small_primes(bound).enumerate() {
        point = curve.multiple(&point, prime.pow(bound.ilog(prime)))?;
        // Small factors would all turn up together at the end.
        if step < 40 && !shared(&point.1)?.is_one() {
            break;
        }
    }
    let mut divisor = shared(&point.1)?;
    if divisor.is_one() {
        divisor = shared(&curve.second_stage(&point, 60 * bound)?)?;
    }
    Ok((!divisor.is_one() && divisor != *n).then_some(divisor))
}

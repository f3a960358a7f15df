//! Prime factors. Machine words go to machine-factor, which cannot be stopped but needs only
//! milliseconds; longer numbers are split by Lenstra's elliptic curves, which can.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};

use super::primes::{is_prime, small_primes};
use crate::number::{Context, Outcome, long};

/// Smaller primes are divided out first.
const TRIAL_BITS: u64 = 12;

/// The factors of a positive integer in rising order, unless that takes more than `most_curves`.
pub fn factors(cx: &Context, mut n: BigInt, max_curves: u64) -> Outcome<Option<Vec<BigInt>>> {
    let mut found: Vec<BigInt> = Vec::new();
    for prime in small_primes(if n.bits() > 64 { 1 << TRIAL_BITS } else { 0 }) {
        cx.poll()?;
        let times;
        (n, times) = long::remove_factor(n, &prime.into(), u64::MAX);
        found.extend(std::iter::repeat_n(prime.into(), times as usize));
    }
    let (mut pending, mut curves) = (vec![n], 0..max_curves);
    while let Some(n) = pending.pop() {
        if let Some(word) = n.to_u64() {
            let parts = (word > 1).then(|| machine_factor::factorize(word));
            for machine_factor::Factorization { factors, powers, len } in parts.iter() {
                let powers = factors.iter().zip(powers).take(*len);
                found.extend(powers.flat_map(|(&prime, &times)| vec![prime.into(); times.into()]));
            }
        } else if is_prime(cx, &n)? {
            found.push(n);
        } else if let Some((root, degree)) = as_perfect_power(cx, &n)? {
            pending.extend(vec![root; degree as usize]);
        } else {
            let divisor = curves.find_map(|index| try_curve(cx, &n, index).transpose());
            let Some(divisor) = divisor.transpose()? else { return Ok(None) };
            pending.extend([&n / &divisor, divisor]);
        }
    }
    found.sort_unstable();
    Ok(Some(found))
}

/// No curve splits the power of a prime.
fn as_perfect_power(cx: &Context, n: &BigInt) -> Outcome<Option<(BigInt, u64)>> {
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
        let (sum, gap) = (self.square(x + z), self.square(x - z));
        let (cross, scaled) = (&sum - &gap, self.times(&gap, &self.shape.1));
        (
            self.times(&sum, &scaled),
            self.times(&cross, &(self.times(&cross, &self.shape.0) + &scaled)),
        )
    }

    /// The sum of two points whose difference is known.
    fn add(&self, (x, z): &Point, (u, w): &Point, difference: &Point) -> Point {
        let (a, b) = (self.times(&(x - z), &(u + w)), self.times(&(x + z), &(u - w)));
        (
            self.times(&difference.1, &self.square(&a + &b)),
            self.times(&difference.0, &self.square(a - b)),
        )
    }

    fn multiple(&self, point: &Point, count: u64) -> Outcome<Point> {
        let (mut low, mut high) = (point.clone(), self.double(point));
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
    fn second_stage(&self, point: &Point, bound: u64) -> Outcome<BigInt> {
        const STRIDE: u64 = 210;
        let offsets = (1..STRIDE / 2).filter(|&offset| num_integer::gcd(offset, STRIDE) == 1);
        let near = offsets
            .map(|offset| Ok((offset, self.multiple(point, offset)?)))
            .collect::<Outcome<Vec<_>>>()?;
        let stride = self.multiple(point, STRIDE)?;
        let (mut here, mut next, mut product) =
            (stride.clone(), self.double(&stride), point.1.clone());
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
fn try_curve(cx: &Context, n: &BigInt, index: u64) -> Outcome<Option<BigInt>> {
    let (seed, bound) = (BigInt::from(index + 6), 60 + 70 * index);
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

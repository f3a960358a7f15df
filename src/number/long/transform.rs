//! Exact products by a number-theoretic transform.
//!
//! The factors are cut into digits of 84 bits, and their convolution is computed modulo four
//! primes below 2^49, one in each lane of a vector of floats. Floats only carry integers here:
//! a fused multiply-add recovers what a product rounds away, so no step has an error, and the
//! comments give the bound, in multiples of the prime `p`, that keeps each value below 2^53.
//!
//! Node `j` of the transform holds a polynomial modulo `x^m - w[j]^2`. Its children `2j` and
//! `2j + 1` hold it modulo `x^(m/2) - w[j]` and `x^(m/2) + w[j]`. Only as many leaves are computed
//! as the product has digits, so time does not jump at powers of two.

use std::array::from_fn;
use std::ops::{Add, Mul, Neg, Sub};

const HALF_DIGIT_BITS: usize = 42;
const DIGIT_BITS: usize = 2 * HALF_DIGIT_BITS;
/// Each prime is one more than a multiple of this power of two, the longest transform.
const LEVELS: usize = 24;
/// The longest product. A sum of its 2^23 products of digits is below 2^191, far inside the
/// product of the primes, which is above 2^195.
pub const MAX_WORDS: usize = (DIGIT_BITS << LEVELS) / 64 - 4;

const PRIMES: [u64; 4] =
    [0x1_fae1_3400_0001, 0x1_fae1_2900_0001, 0x1_fae1_1900_0001, 0x1_fae1_0a00_0001];

const fn power_modulo(base: u64, mut exponent: u64, prime: u64) -> u64 {
    let mut result = 1;
    let mut square = base as u128;
    let prime = prime as u128;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = result * square % prime;
        }
        square = square * square % prime;
        exponent = exponent >> 1;
    }
    result as u64
}

/// Residues for the four primes at once.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Lanes([f64; 4]);

/// A constant whose residue for the prime `$prime` is `$residue`, at most `p/2` in size.
macro_rules! lanes {
    (|$prime:ident| $residue:expr) => {{
        let mut lanes = [0.0; 4];
        let mut lane = 0;
        while lane < 4 {
            let $prime = PRIMES[lane];
            let residue: u64 = $residue;
            lanes[lane] = residue as f64 - if residue > $prime / 2 { $prime as f64 } else { 0.0 };
            lane += 1;
        }
        Lanes(lanes)
    }};
}

const ZERO: Lanes = Lanes([0.0; 4]);
const HALF: Lanes = lanes!(|prime| prime.div_ceil(2));
const MODULI: [f64; 4] = [PRIMES[0] as f64, PRIMES[1] as f64, PRIMES[2] as f64, PRIMES[3] as f64];
const INVERSES: [f64; 4] = [1.0 / MODULI[0], 1.0 / MODULI[1], 1.0 / MODULI[2], 1.0 / MODULI[3]];
/// Adding and subtracting this rounds a value below 2^51 to an integer.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// `ROOTS[k]` has order `2^(k + 2)`, and is the square of the next.
const ROOTS: [Lanes; LEVELS - 1] = {
    let mut roots = [ZERO; LEVELS - 1];
    let mut level = 0;
    while level < roots.len() {
        roots[level] = lanes!(|prime| {
            let mut nonresidue = 2;
            while power_modulo(nonresidue, prime / 2, prime) == 1 {
                nonresidue += 1;
            }
            power_modulo(nonresidue, prime >> (level + 2), prime)
        });
        level += 1;
    }
    roots
};

/// For each prime, the inverse of the product of the other three.
const COFACTOR_INVERSES: Lanes = lanes!(|prime| {
    let mut product = 1;
    let mut other = 0;
    while other < 4 {
        if PRIMES[other] != prime {
            product = product * PRIMES[other] as u128 % prime as u128;
        }
        other += 1;
    }
    power_modulo(product as u64, prime - 2, prime)
});

impl Add for Lanes {
    type Output = Lanes;

    #[inline(always)]
    fn add(self, other: Lanes) -> Lanes {
        Lanes::each(|lane| self.0[lane] + other.0[lane])
    }
}

impl Sub for Lanes {
    type Output = Lanes;

    #[inline(always)]
    fn sub(self, other: Lanes) -> Lanes {
        Lanes::each(|lane| self.0[lane] - other.0[lane])
    }
}

impl Neg for Lanes {
    type Output = Lanes;

    #[inline(always)]
    fn neg(self) -> Lanes {
        ZERO - self
    }
}

impl Mul for Lanes {
    type Output = Lanes;

    /// The product modulo `p`. If the whole product is at most `4p^2`, the quotient is below 2^51
    /// and off by less than one, so the result is exact and at most `p`.
    #[inline(always)]
    fn mul(self, other: Lanes) -> Lanes {
        let high = Lanes::each(|lane| self.0[lane] * other.0[lane]);
        let low = Lanes::each(|lane| self.0[lane].mul_add(other.0[lane], -high.0[lane]));
        debug_assert!(high.0.iter().zip(MODULI).all(|(x, p)| x.abs() <= 4.0001 * p * p));
        high.reduced() + low
    }
}

impl Lanes {
    #[inline(always)]
    fn each(value: impl Fn(usize) -> f64) -> Lanes {
        Lanes([value(0), value(1), value(2), value(3)])
    }

    /// The same residues, at most `p/2` and a rounding.
    #[inline(always)]
    fn reduced(self) -> Lanes {
        let quotient = Lanes::each(|lane| self.0[lane].mul_add(INVERSES[lane], ROUNDER) - ROUNDER);
        Lanes::each(|lane| quotient.0[lane].mul_add(-MODULI[lane], self.0[lane]))
    }
}

/// Proof that the processor has fused multiply-add, without which this is far too slow.
#[derive(Clone, Copy)]
pub struct Vectors(#[cfg(target_arch = "x86_64")] pulp::x86::V3);

impl Vectors {
    #[cfg(target_arch = "x86_64")]
    pub fn detect() -> Option<Self> {
        pulp::x86::V3::try_new().map(Vectors)
    }

    #[cfg(not(target_arch = "x86_64"))]
    pub fn detect() -> Option<Self> {
        cfg!(target_arch = "aarch64").then_some(Vectors())
    }

    /// Runs inlined code with the vector instructions switched on.
    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        return self.0.vectorize(work);
        #[cfg(not(target_arch = "x86_64"))]
        work()
    }

    /// The product of two numbers that have at most [`MAX_WORDS`] words together, none empty.
    pub fn multiply(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let digits = |words: &[u64]| (64 * words.len()).div_ceil(DIGIT_BITS);
        let length = (digits(a) + digits(b) - 1).next_multiple_of(LEAF);
        let size = length.next_power_of_two();
        let transform = Transform::new(self, size);
        let spectrum = |words: &[u64]| {
            let mut values = Vec::with_capacity(size);
            self.run(
                #[inline(always)]
                || {
                    for index in 0..digits(words) {
                        values.push(digit(words, index));
                    }
                },
            );
            values.resize(size, ZERO);
            transform.forward_part(&mut values, 0, length);
            values
        };
        let mut values = spectrum(a);
        let other = (a != b).then(|| spectrum(b));
        self.run(
            #[inline(always)]
            || {
                for (index, value) in values[..length].iter_mut().enumerate() {
                    *value = value.reduced() * other.as_ref().map_or(*value, |other| other[index]);
                }
            },
        );
        drop(other);
        values[length..].fill(ZERO);
        transform.inverse_part(&mut values, 0, length);
        let mut words = self.run(
            #[inline(always)]
            || recombine(&values[..length], size.ilog2()),
        );
        words.truncate(a.len() + b.len());
        words
    }
}

#[inline(always)]
fn digit(words: &[u64], index: usize) -> Lanes {
    let word = |at: usize| u128::from(words.get(at).copied().unwrap_or(0));
    let half = |bit: usize| {
        let window = (word(bit / 64 + 1) << 64 | word(bit / 64)) >> (bit % 64);
        Lanes([(window as i64 & ((1 << HALF_DIGIT_BITS) - 1)) as f64; 4])
    };
    let low = half(index * DIGIT_BITS);
    let high = half(index * DIGIT_BITS + HALF_DIGIT_BITS);
    // A product with a power of two is exact as it is.
    low + Lanes::each(|lane| high.0[lane] * (1u64 << HALF_DIGIT_BITS) as f64).reduced()
}

/// An integer modulo 2^192.
#[derive(Clone, Copy)]
struct Triple {
    low: u128,
    high: u64,
}

impl Triple {
    /// The product of the primes, less the one at `omitted`.
    const fn of_primes(omitted: usize) -> Triple {
        let mut product = Triple { low: 1, high: 0 };
        let mut lane = 0;
        while lane < 4 {
            if lane != omitted {
                product = product.times(PRIMES[lane]);
            }
            lane += 1;
        }
        product
    }

    #[inline(always)]
    const fn times(self, factor: u64) -> Triple {
        let first = (self.low as u64) as u128 * factor as u128;
        let second = (self.low >> 64) * factor as u128 + (first >> 64);
        let high = self.high.wrapping_mul(factor).wrapping_add((second >> 64) as u64);
        Triple { low: second << 64 | (first as u64) as u128, high }
    }

    #[inline(always)]
    fn plus(self, other: Triple) -> Triple {
        let (low, carry) = self.low.overflowing_add(other.low);
        Triple { low, high: self.high.wrapping_add(other.high).wrapping_add(carry.into()) }
    }
}

/// The words of the number whose digits, times `2^levels`, have these residues.
#[inline(always)]
fn recombine(values: &[Lanes], levels: u32) -> Vec<u64> {
    let cofactors: [Triple; 4] = from_fn(Triple::of_primes);
    let modulus = Triple::of_primes(4);
    let less_modulus = Triple { low: !modulus.low + 1, high: !modulus.high };
    let mut scale = COFACTOR_INVERSES;
    for _ in 0..levels {
        scale = (scale * HALF).reduced();
    }
    let mut words = Vec::with_capacity(values.len() * DIGIT_BITS / 64 + 4);
    let mut sum = Triple { low: 0, high: 0 };
    let mut waiting = 0u128;
    let mut waiting_bits = 0;
    for &value in values.iter().chain(&[ZERO; 3]) {
        // The digit is the sum of share times cofactor, less a multiple of the modulus. It is
        // under a sixteenth of the modulus, so rounding the sum of share over prime finds which.
        let shares = value * scale + Lanes(MODULI) + Lanes(MODULI);
        let mut multiple = 0.5;
        for lane in 0..4 {
            multiple += shares.0[lane] * INVERSES[lane];
            sum = sum.plus(cofactors[lane].times(shares.0[lane] as i64 as u64));
        }
        sum = sum.plus(less_modulus.times(multiple as i64 as u64));
        for half in [sum.low, sum.low >> HALF_DIGIT_BITS] {
            waiting |= (half & ((1 << HALF_DIGIT_BITS) - 1)) << waiting_bits;
            waiting_bits += HALF_DIGIT_BITS;
            if waiting_bits >= 64 {
                words.push(waiting as u64);
                waiting >>= 64;
                waiting_bits -= 64;
            }
        }
        let carry = sum.low >> DIGIT_BITS | u128::from(sum.high) << (128 - DIGIT_BITS);
        sum = Triple { low: carry, high: 0 };
    }
    words
}

/// Transforms are cut off at a multiple of this.
const LEAF: usize = 16;
/// Nodes of up to this many values stay in the first cache, and are done level by level.
const CACHED: usize = 512;

struct Transform {
    vectors: Vectors,
    /// The root at which each node splits, at most `p/2`.
    roots: Vec<Lanes>,
}

#[inline(always)]
fn quarters(node: &mut [Lanes]) -> impl Iterator<Item = [&mut Lanes; 4]> {
    let quarter = node.len() / 4;
    let (front, back) = node.split_at_mut(2 * quarter);
    let (a, b) = front.split_at_mut(quarter);
    let (c, d) = back.split_at_mut(quarter);
    a.iter_mut().zip(b).zip(c).zip(d).map(|(((a, b), c), d)| [a, b, c, d])
}

impl Transform {
    fn new(vectors: Vectors, size: usize) -> Self {
        let mut roots = vec![Lanes([1.0; 4]); size / 2];
        vectors.run(
            #[inline(always)]
            || {
                for (level, &step) in ROOTS[..size.ilog2() as usize - 1].iter().enumerate() {
                    let (known, new) = roots.split_at_mut(1 << level);
                    for (root, &earlier) in new.iter_mut().zip(&*known) {
                        *root = (earlier * step).reduced();
                    }
                }
            },
        );
        Transform { vectors, roots }
    }

    /// The roots between two powers of two are, in reverse, their own inverses negated.
    #[inline(always)]
    fn inverse_root(&self, node: usize) -> Lanes {
        match node.checked_ilog2() {
            Some(level) => -self.roots[(3 << level) - 1 - node],
            None => self.roots[0],
        }
    }

    /// One level down. Takes values up to `3p`, and gives up to `1.5p`.
    #[inline(always)]
    fn split(&self, values: &mut [Lanes], node: usize) {
        let root = self.roots[node];
        let (left, right) = values.split_at_mut(values.len() / 2);
        for (a, b) in left.iter_mut().zip(right) {
            let u = a.reduced();
            let v = *b * root;
            *a = u + v;
            *b = u - v;
        }
    }

    /// Two levels down. Takes values up to `3p`, and gives up to `2.5p`.
    #[inline(always)]
    fn split_twice(&self, values: &mut [Lanes], node: usize) {
        let root = self.roots[node];
        let left = self.roots[2 * node];
        let right = self.roots[2 * node + 1];
        for [a, b, c, d] in quarters(values) {
            let first = a.reduced();
            let third = *c * root;
            let fourth = *d * root;
            let u = first + third;
            let v = (*b + fourth) * left;
            let x = first - third;
            let y = (*b - fourth) * right;
            *a = u + v;
            *b = u - v;
            *c = x + y;
            *d = x - y;
        }
    }

    /// One level up, for the first `count` pairs, doubled. Takes and gives values up to `2p`.
    #[inline(always)]
    fn join(&self, values: &mut [Lanes], node: usize, count: usize) {
        let root = self.inverse_root(node);
        let (left, right) = values.split_at_mut(values.len() / 2);
        for (a, b) in left[..count].iter_mut().zip(right) {
            (*a, *b) = ((*a + *b).reduced(), (*a - *b) * root);
        }
    }

    /// Two levels up. Takes and gives values up to `2p`, and multiplies none above `8p`.
    #[inline(always)]
    fn join_twice(&self, values: &mut [Lanes], node: usize) {
        let root = self.inverse_root(node);
        let left = self.inverse_root(2 * node);
        let right = self.inverse_root(2 * node + 1);
        for [a, b, c, d] in quarters(values) {
            let u = *a + *b;
            let v = (*a - *b) * left;
            let x = *c + *d;
            let y = (*c - *d) * right;
            *a = (u + x).reduced();
            *b = v + y;
            *c = (u - x) * root;
            *d = (v - y) * root;
        }
    }

    fn forward(&self, values: &mut [Lanes], node: usize) {
        let size = values.len();
        self.vectors.run(
            #[inline(always)]
            || {
                if size > CACHED {
                    self.split_twice(values, node);
                    let children = values.chunks_exact_mut(size / 4).zip(4 * node..);
                    return children.for_each(|(part, child)| self.forward(part, child));
                }
                let mut count = 1;
                if size.ilog2() % 2 == 1 {
                    self.split(values, node);
                    count = 2;
                }
                while count < size / 4 {
                    for (part, child) in values.chunks_exact_mut(size / count).zip(count * node..) {
                        self.split_twice(part, child);
                    }
                    count *= 4;
                }
                for (part, child) in values.as_chunks_mut::<4>().0.iter_mut().zip(count * node..) {
                    self.split_twice(part, child);
                }
            },
        );
    }

    /// Undoes [`Self::forward`], times the node's size.
    fn inverse(&self, values: &mut [Lanes], node: usize) {
        let size = values.len();
        self.vectors.run(
            #[inline(always)]
            || {
                if size > CACHED {
                    let children = values.chunks_exact_mut(size / 4).zip(4 * node..);
                    for (part, child) in children {
                        self.inverse(part, child);
                    }
                    return self.join_twice(values, node);
                }
                for (part, child) in values.as_chunks_mut::<4>().0.iter_mut().zip(size / 4 * node..)
                {
                    self.join_twice(part, child);
                }
                let mut count = size / 16;
                while count > 0 {
                    for (part, child) in values.chunks_exact_mut(size / count).zip(count * node..) {
                        self.join_twice(part, child);
                    }
                    count /= 4;
                }
                if size.ilog2() % 2 == 1 {
                    self.join(values, node, size / 2);
                }
            },
        );
    }

    /// Computes the first `wanted` leaves only.
    fn forward_part(&self, values: &mut [Lanes], node: usize, wanted: usize) {
        if wanted == values.len() {
            return self.forward(values, node);
        }
        if wanted == 0 {
            return;
        }
        self.vectors.run(
            #[inline(always)]
            || self.split(values, node),
        );
        let (left, right) = values.split_at_mut(values.len() / 2);
        self.forward_part(left, 2 * node, wanted.min(left.len()));
        self.forward_part(right, 2 * node + 1, wanted.saturating_sub(left.len()));
    }

    /// Given the first `leaves` leaves, followed by the remaining coefficients, finds the first
    /// coefficients. All coefficients are times the node's size, and all values up to `2p`.
    fn inverse_part(&self, values: &mut [Lanes], node: usize, leaves: usize) {
        if leaves == values.len() {
            return self.inverse(values, node);
        }
        if leaves == 0 {
            return;
        }
        let root = self.roots[node];
        let half = values.len() / 2;
        self.vectors.run(
            #[inline(always)]
            || {
                let (left, right) = values.split_at_mut(half);
                if let Some(in_right) = leaves.checked_sub(half) {
                    self.inverse(left, 2 * node);
                    for (a, b) in left.iter_mut().zip(&mut *right).skip(in_right) {
                        *b = (*a - *b * root).reduced();
                        *a = (*a + *b).reduced();
                    }
                    self.inverse_part(right, 2 * node + 1, in_right);
                    return self.join(values, node, in_right);
                }
                for (a, b) in left.iter_mut().zip(&*right).skip(leaves) {
                    *a = (*a + *b * root) * HALF;
                }
                self.inverse_part(left, 2 * node, leaves);
                for (a, b) in left[..leaves].iter_mut().zip(&*right) {
                    *a = (*a + *a - *b * root).reduced();
                }
            },
        );
    }
}

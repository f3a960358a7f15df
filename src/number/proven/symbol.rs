//! The irrational factors of a form. Symbols share their arguments, so a long calculation is a
//! graph; each keeps its narrowest ball so far.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use dashu_base::BitTest;
use num_bigint::BigInt;

use super::Real;
use super::enclosure::{self, Ball, Enclosed, Kernel};
use crate::number::{Context, Fault, Gauge, Outcome};

/// Symbols of up to this weight may be walked by recursion.
const LIGHT: u32 = 64;

pub enum Meaning {
    Pi,
    /// The square root of a positive integer that is no square.
    Surd(BigInt),
    Of(Kernel, Real),
    /// One value in this ball, of which no more can be learned.
    Within(Ball),
}

pub struct Symbol {
    pub meaning: Meaning,
    /// The symbols in it, written out as a tree; saturating.
    pub weight: u32,
    /// The bits of the longest number in it.
    pub length: usize,
    /// A ball, and the precision that it was computed at.
    known: Mutex<Option<(usize, Ball)>>,
    gauge: Gauge,
}

fn ball_bytes(known: &Option<(usize, Ball)>) -> usize {
    known.as_ref().map_or(0, |(_, ball)| ball.size.bit_len() / 8)
}

impl Symbol {
    pub fn new(cx: &Context, meaning: Meaning) -> Outcome<Arc<Self>> {
        let (weight, length) = match &meaning {
            Meaning::Of(_, argument) => (argument.weight().saturating_add(1), argument.length()),
            Meaning::Surd(n) => (1, n.bits() as usize),
            Meaning::Pi | Meaning::Within(_) => (1, 0),
        };
        let symbol =
            Symbol { meaning, weight, length, known: Mutex::new(None), gauge: cx.gauge.clone() };
        symbol.charge(cx, symbol.own_bytes())?;
        Ok(Arc::new(symbol))
    }

    fn own_bytes(&self) -> usize {
        const ALLOCATIONS: usize = 96;
        let held = match &self.meaning {
            Meaning::Of(_, argument) => argument.bytes(),
            _ => self.length / 8,
        };
        size_of::<Symbol>() + ALLOCATIONS + held
    }

    fn charge(&self, cx: &Context, bytes: usize) -> Outcome<()> {
        self.gauge.add(bytes);
        if self.gauge.bytes() > cx.max_memory { Err(Fault::Memory) } else { Ok(()) }
    }

    pub fn is_light(&self) -> bool {
        self.weight <= LIGHT
    }

    pub fn argument_of(&self, wanted: Kernel) -> Option<&Real> {
        match &self.meaning {
            Meaning::Of(kernel, argument) if *kernel == wanted => Some(argument),
            _ => None,
        }
    }

    pub fn radicand(&self) -> Option<&BigInt> {
        if let Meaning::Surd(radicand) = &self.meaning { Some(radicand) } else { None }
    }

    pub fn is_positive(&self) -> bool {
        use Kernel::{Cosh, Erfc, Exp, Sqrt};
        matches!(
            self.meaning,
            Meaning::Pi | Meaning::Surd(_) | Meaning::Of(Exp | Cosh | Erfc | Sqrt, _)
        )
    }

    /// True only of symbols that are sure to have one value.
    pub fn is_same(&self, other: &Symbol) -> bool {
        std::ptr::eq(self, other)
            || match (&self.meaning, &other.meaning) {
                (Meaning::Pi, Meaning::Pi) => true,
                (Meaning::Surd(a), Meaning::Surd(b)) => a == b,
                (Meaning::Of(f, x), Meaning::Of(g, y)) => {
                    f == g && self.weight == other.weight && self.is_light() && x.is_same(y)
                }
                _ => false,
            }
    }

    fn known(&self) -> MutexGuard<'_, Option<(usize, Ball)>> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_known_to(&self, bits: usize) -> bool {
        self.known().as_ref().is_some_and(|(known, _)| *known >= bits)
    }

    pub fn enclose(&self, cx: &Context, bits: usize) -> Enclosed {
        if let Some((_, ball)) = self.known().as_ref().filter(|(known, _)| *known >= bits) {
            return Ok(ball.leading(bits));
        }
        // Heavy symbols are computed from the bottom up, so that each finds its own ready.
        let mut pending: Vec<&Symbol> = self.heavy_parts().collect();
        while let Some(&symbol) = pending.last() {
            let waiting = pending.len();
            if !symbol.is_known_to(bits) {
                pending.extend(symbol.heavy_parts().filter(|part| !part.is_known_to(bits)));
                if pending.len() > waiting {
                    continue;
                }
                symbol.compute(cx, bits)?;
            }
            pending.pop();
        }
        self.compute(cx, bits)
    }

    fn heavy_parts(&self) -> impl Iterator<Item = &Symbol> {
        let argument = match &self.meaning {
            Meaning::Of(_, argument) if !self.is_light() => Some(argument),
            _ => None,
        };
        argument.into_iter().flat_map(Real::symbols).filter(|symbol| !symbol.is_light())
    }

    fn compute(&self, cx: &Context, bits: usize) -> Enclosed {
        cx.poll()?;
        let ball = match &self.meaning {
            Meaning::Pi => enclosure::pi(bits, &cx.signal)?,
            Meaning::Surd(n) => Ball::from(n).cut(bits).sqrt(bits, &cx.signal)?,
            Meaning::Within(ball) => ball.clone(),
            Meaning::Of(kernel, argument) => {
                let mut x = argument.enclose(cx, bits)?;
                // What counts of an angle is its digits after the point.
                if matches!(kernel, Kernel::Sin | Kernel::Cos | Kernel::Tan)
                    && let whole_bits @ 16.. = x.lower().bits()
                    && self.is_light()
                {
                    let longer = bits.saturating_add(whole_bits.try_into().unwrap_or(usize::MAX));
                    cx.judge_bits(longer)?;
                    x = argument.enclose(cx, longer)?;
                }
                kernel.enclose(cx, &x, bits)?.cut(bits)
            }
        };
        let known = Some((bits, ball.clone()));
        let bytes = ball_bytes(&known);
        self.gauge.remove(ball_bytes(&std::mem::replace(&mut *self.known(), known)));
        self.charge(cx, bytes)?;
        Ok(ball)
    }

    /// Gives back its memory, and hands over its argument.
    fn release(&mut self) -> Option<Real> {
        self.gauge.remove(self.own_bytes() + ball_bytes(&self.known().take()));
        self.length = 0;
        let meaning = std::mem::replace(&mut self.meaning, Meaning::Pi);
        // What is left is dropped, and so released, once more.
        self.gauge.add(self.own_bytes());
        if let Meaning::Of(_, argument) = meaning { Some(argument) } else { None }
    }
}

/// A chain of a million symbols must not be dropped by recursion.
impl Drop for Symbol {
    fn drop(&mut self) {
        if !self.is_light() {
            self.weight = 0;
            let mut arguments: Vec<Real> = self.release().into_iter().collect();
            while let Some(argument) = arguments.pop() {
                for mut symbol in argument.into_symbols().filter_map(Arc::into_inner) {
                    symbol.weight = 0;
                    arguments.extend(symbol.release());
                }
            }
        }
        self.gauge.remove(self.own_bytes() + ball_bytes(&self.known()));
    }
}

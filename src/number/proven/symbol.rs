//! The irrational factors of a symbolic value. Symbols share their arguments, so a long calculation
//! is a graph. Each symbol caches its narrowest ball so far.

use std::hash::BuildHasher;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use dashu_base::BitTest;
use num_bigint::BigInt;
use rustc_hash::FxBuildHasher;

use super::enclosure::{self, Ball, EnclosureResult};
use super::{Expression, Kernel, NodeId, Symbolic, Tape};
use crate::number::{Context, EquationFault, Fault, MemoryMeter, NumberResult};

/// Symbols up to this tree size may be walked by recursion.
const MAX_SHALLOW_SIZE: u32 = 64;

pub enum SymbolKind {
    Pi,
    /// The square root of a positive integer that is no square.
    Surd(BigInt),
    Of(Kernel, Symbolic),
    /// One value in this ball, of which no more can be learned.
    Within(Ball),
    /// A solution of an equation.
    Root(Root),
    /// A value that depends on the unknowns of an equation which is being recorded.
    Unknown(Arc<Tape>, NodeId),
}

/// One value, which can be enclosed to any precision.
pub trait Refine: Send + Sync {
    fn enclose(&self, cx: &Context, bits: usize) -> EnclosureResult;
    fn equation(&self, cx: &Context) -> NumberResult<IsolatedZero>;
}

/// The only zero of an expression between two points.
pub struct IsolatedZero {
    pub expression: Expression,
    pub root: NodeId,
    pub ends: [Symbolic; 2],
}

pub struct Root {
    pub value: Box<dyn Refine>,
    /// The tree size of the constants in its equation.
    pub constants_size: u32,
}

pub struct Symbol {
    pub kind: SymbolKind,
    /// The number of symbols in it if it were written out as a tree. The count saturates.
    pub tree_size: u32,
    /// The bits of the longest number in it.
    pub length: usize,
    /// The tape of any unknown within it.
    tape: Option<Arc<Tape>>,
    /// A ball, and the precision that it was computed at.
    cached: Mutex<Option<(usize, Ball)>>,
    memory: MemoryMeter,
}

fn ball_bytes(cached: &Option<(usize, Ball)>) -> usize {
    cached.as_ref().map_or(0, |(_, ball)| ball.mantissa.bit_len() / 8)
}

impl Symbol {
    pub fn new(cx: &Context, kind: SymbolKind) -> NumberResult<Arc<Self>> {
        let (tree_size, length) = match &kind {
            SymbolKind::Of(_, argument) => {
                (argument.tree_size().saturating_add(1), argument.length())
            }
            SymbolKind::Surd(n) => (1, n.bits() as usize),
            SymbolKind::Root(root) => (root.constants_size + 1, 0),
            SymbolKind::Pi | SymbolKind::Within(_) | SymbolKind::Unknown(..) => (1, 0),
        };
        let tape = match &kind {
            SymbolKind::Unknown(tape, _) => Some(tape.clone()),
            SymbolKind::Of(_, argument) => argument.tape().cloned(),
            _ => None,
        };
        let symbol = Symbol {
            kind,
            tree_size,
            length,
            tape,
            cached: Mutex::new(None),
            memory: cx.memory.clone(),
        };
        symbol.charge(symbol.own_bytes())?;
        Ok(Arc::new(symbol))
    }

    #[inline]
    pub fn tape(&self) -> Option<&Arc<Tape>> {
        self.tape.as_ref()
    }

    pub fn own_bytes(&self) -> usize {
        const ALLOCATIONS: usize = 96;
        let held = match &self.kind {
            SymbolKind::Of(_, argument) => argument.bytes(),
            _ => self.length / 8,
        };
        size_of::<Symbol>() + ALLOCATIONS + held
    }

    /// About the bytes of the symbol with all that it is made of.
    pub fn estimated_bytes(&self) -> usize {
        self.own_bytes() * self.tree_size.min(MAX_SHALLOW_SIZE) as usize
    }

    /// A hash that is equal for symbols that are the same.
    pub fn digest(&self) -> u64 {
        match &self.kind {
            SymbolKind::Pi => 1,
            SymbolKind::Surd(radicand) => FxBuildHasher.hash_one(radicand),
            SymbolKind::Of(kernel, argument) if self.is_shallow() => {
                FxBuildHasher.hash_one((*kernel as u8, argument.digest()))
            }
            _ => FxBuildHasher.hash_one(std::ptr::from_ref(self)),
        }
    }

    fn charge(&self, bytes: usize) -> NumberResult<()> {
        self.memory.add_shared(bytes);
        self.memory.check_scratch(0)
    }

    pub fn is_shallow(&self) -> bool {
        self.tree_size <= MAX_SHALLOW_SIZE
    }

    pub fn argument_of(&self, wanted: Kernel) -> Option<&Symbolic> {
        match &self.kind {
            SymbolKind::Of(kernel, argument) if *kernel == wanted => Some(argument),
            _ => None,
        }
    }

    pub fn radicand(&self) -> Option<&BigInt> {
        if let SymbolKind::Surd(radicand) = &self.kind { Some(radicand) } else { None }
    }

    /// Whether the symbol is known to be above zero. A square root becomes a symbol only once its
    /// argument has been proven positive.
    pub fn is_positive(&self) -> bool {
        use Kernel::{Cosh, Erfc, Exp, Sqrt};
        matches!(
            self.kind,
            SymbolKind::Pi | SymbolKind::Surd(_) | SymbolKind::Of(Exp | Cosh | Erfc | Sqrt, _)
        )
    }

    /// True only of symbols that are sure to have one value.
    pub fn is_same(&self, other: &Symbol) -> bool {
        std::ptr::eq(self, other)
            || match (&self.kind, &other.kind) {
                (SymbolKind::Pi, SymbolKind::Pi) => true,
                (SymbolKind::Surd(a), SymbolKind::Surd(b)) => a == b,
                (SymbolKind::Of(f, x), SymbolKind::Of(g, y)) => {
                    f == g && self.tree_size == other.tree_size && self.is_shallow() && x.is_same(y)
                }
                _ => false,
            }
    }

    fn cached(&self) -> MutexGuard<'_, Option<(usize, Ball)>> {
        self.cached.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_cached_to(&self, bits: usize) -> bool {
        self.cached().as_ref().is_some_and(|(cached, _)| *cached >= bits)
    }

    pub fn enclose(&self, cx: &Context, bits: usize) -> EnclosureResult {
        if let Some((_, ball)) = self.cached().as_ref().filter(|(cached, _)| *cached >= bits) {
            return Ok(ball.leading(bits));
        }
        // Deep symbols are computed from the bottom up, so that each finds its arguments cached and
        // nothing recurses.
        let mut pending: Vec<&Symbol> = self.deep_parts().collect();
        while let Some(&symbol) = pending.last() {
            let waiting = pending.len();
            if !symbol.is_cached_to(bits) {
                pending.extend(symbol.deep_parts().filter(|part| !part.is_cached_to(bits)));
                if pending.len() > waiting {
                    continue;
                }
                symbol.compute(cx, bits)?;
            }
            pending.pop();
        }
        self.compute(cx, bits)
    }

    fn deep_parts(&self) -> impl Iterator<Item = &Symbol> {
        let argument = match &self.kind {
            SymbolKind::Of(_, argument) if !self.is_shallow() => Some(argument),
            _ => None,
        };
        argument.into_iter().flat_map(Symbolic::symbols).filter(|symbol| !symbol.is_shallow())
    }

    fn compute(&self, cx: &Context, bits: usize) -> EnclosureResult {
        cx.poll()?;
        let ball = match &self.kind {
            SymbolKind::Pi => enclosure::pi(bits, &cx.signal)?,
            SymbolKind::Surd(n) => Ball::from(n).cut(bits).sqrt(bits, &cx.signal)?,
            SymbolKind::Within(ball) => ball.clone(),
            SymbolKind::Root(root) => root.value.enclose(cx, bits)?,
            SymbolKind::Unknown(..) => return Err(Fault::from(EquationFault::Branches).into()),
            SymbolKind::Of(kernel, argument) => {
                let mut x = argument.enclose(cx, bits)?;
                // What counts of an angle is its digits after the point.
                if matches!(kernel, Kernel::Sin | Kernel::Cos | Kernel::Tan)
                    && let whole_bits @ 16.. = x.lower().bits()
                    && self.is_shallow()
                {
                    let longer = bits.saturating_add(whole_bits.try_into().unwrap_or(usize::MAX));
                    cx.check_precision(longer)?;
                    x = argument.enclose(cx, longer)?;
                }
                kernel.enclose(cx, &x, bits)?.cut(bits)
            }
        };
        let cached = Some((bits, ball.clone()));
        let bytes = ball_bytes(&cached);
        self.memory.remove_shared(ball_bytes(&std::mem::replace(&mut *self.cached(), cached)));
        self.charge(bytes)?;
        Ok(ball)
    }

    /// Gives back its memory, and hands over its argument.
    fn release(&mut self) -> Option<Symbolic> {
        self.memory.remove_shared(self.own_bytes() + ball_bytes(&self.cached().take()));
        self.length = 0;
        let kind = std::mem::replace(&mut self.kind, SymbolKind::Pi);
        // What is left is dropped, and so released, once more.
        self.memory.add_shared(self.own_bytes());
        if let SymbolKind::Of(_, argument) = kind { Some(argument) } else { None }
    }
}

/// A chain of a million symbols must not be dropped by recursion.
impl Drop for Symbol {
    fn drop(&mut self) {
        if !self.is_shallow() {
            self.tree_size = 0;
            let mut arguments: Vec<Symbolic> = self.release().into_iter().collect();
            while let Some(argument) = arguments.pop() {
                for mut symbol in argument.into_symbols().filter_map(Arc::into_inner) {
                    symbol.tree_size = 0;
                    arguments.extend(symbol.release());
                }
            }
        }
        self.memory.remove_shared(self.own_bytes() + ball_bytes(&self.cached()));
    }
}

//! Arithmetic whose exact operands or result are too long for a cell. `None` means the general path.

use crate::engine::code::{Binary, Comparison, LastUses};
use crate::number::{Context, Kind, Number, RoundingMode, direct, rounding};
use crate::term::{Cell, Heap, NumberSpace};

#[inline(always)]
pub fn operate(heap: &mut Heap, cx: &Context, it: &Binary, [a, b]: [Cell; 2]) -> Option<Cell> {
    let (mut left, mut right) = (NumberSpace::default(), NumberSpace::default());
    let x = heap.borrow_number(a, &mut left)?;
    let y = heap.borrow_number(b, &mut right)?;
    if let Some(wide) = direct::on_wides(it.op, x, y) {
        return Some(store(heap, wide, [a, b], it.last_uses));
    }
    if let Some(long) = direct::on_long_integers(it.op, x, y) {
        return Some(store(heap, long, [a, b], it.last_uses));
    }
    if it.last_uses == 0
        && let Some(sum) = direct::long_sum(cx, it.op, x, y)
    {
        return Some(heap.number(sum));
    }
    if it.takes_only_integers {
        return None;
    }
    if let Some(fraction) = direct::on_word_fractions(cx, it.op, x, y) {
        return Some(store(heap, fraction, [a, b], it.last_uses));
    }
    if let Some(decimal) = direct::on_wide_decimals(cx, it.op, x, y) {
        return Some(store(heap, decimal, [a, b], it.last_uses));
    }
    let long = direct::on_long_fractions(cx, it.op, x, y)?;
    Some(store(heap, long, [a, b], it.last_uses))
}

#[inline(always)]
pub fn compare(heap: &mut Heap, it: Comparison, [a, b]: [Cell; 2]) -> Option<bool> {
    let (mut left, mut right) = (NumberSpace::default(), NumberSpace::default());
    let x = heap.borrow_number(a, &mut left)?;
    let y = heap.borrow_number(b, &mut right)?;
    if it.takes_only_integers && x.kind().max(y.kind()) != Kind::Integer {
        return None;
    }
    let order = direct::compare(x, y)?;
    discard_temporaries(heap, [a, b], it.last_uses);
    Some(it.holds_for.contains(order))
}

/// Rounds a boxed decimal. The result is short or shorter than it, and so within the limits.
pub fn round(
    heap: &mut Heap,
    decimal: Cell,
    places: i64,
    mode: RoundingMode,
    last_uses: LastUses,
) -> Option<Cell> {
    let mut space = NumberSpace::default();
    let x = heap
        .borrow_number(decimal, &mut space)
        .filter(|x| x.is_concrete() && x.kind() == Kind::Decimal)?;
    let result = rounding::decimal_at_places(x, places, mode)?;
    Some(store(heap, result, [decimal], last_uses))
}

/// Puts a result in the place of the operands that are dead.
#[inline(always)]
fn store<const N: usize>(
    heap: &mut Heap,
    result: impl Into<Number>,
    operands: [Cell; N],
    last_uses: LastUses,
) -> Cell {
    discard_temporaries(heap, operands, last_uses);
    heap.number_in_place(result.into())
}

/// The last operand goes first, because it lies on top of the heap.
#[inline(always)]
fn discard_temporaries<const N: usize>(heap: &mut Heap, operands: [Cell; N], last_uses: LastUses) {
    for index in (0..N).rev().filter(|index| last_uses >> index & 1 == 1) {
        heap.discard_number(operands[index]);
    }
}

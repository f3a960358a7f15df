//! Text for a page of fixed width.

use std::fmt::Write;

use crate::number::{Context, Exact, Number, RoundingMode, Symbolic, decimal};

/// The columns that explanations, help and messages are laid out for.
pub const PAGE_WIDTH: usize = 80;

/// Appends `text` as lines of `width` that continue at `indent`, starting there too.
pub fn wrap(out: &mut String, text: &str, indent: usize, width: usize) {
    let mut column = indent;
    for (index, word) in text.split(' ').enumerate() {
        let breaks = index > 0 && column + 1 + word.chars().count() > width;
        let gap = if breaks { format!("\n{:indent$}", "") } else { " ".repeat(index.min(1)) };
        column = if breaks { indent } else { column + gap.len() } + word.chars().count();
        let _ = write!(out, "{gap}{word}");
    }
    out.push('\n');
}

/// A number in at most `width` characters.
pub fn abbreviated(cx: &Context, number: &Number, width: usize) -> String {
    /// Writing out a longer number would take a noticeable time.
    const MAX_SHOWN_BYTES: usize = 128 << 10;
    let number = number.carried(cx);
    if let Number::Symbolic(symbolic) = number {
        return first_digits(cx, symbolic, width).unwrap_or_else(|| "<undecided>".into());
    }
    if number.boxed_bytes() > MAX_SHOWN_BYTES {
        return format!("<near 10^{:.0}>", Exact::from(number).log10());
    }
    match number.to_string() {
        whole if whole.len() <= width => whole,
        long => format!("{}…{}", &long[..width - 6], &long[long.len() - 5..]),
    }
}

/// The proven first digits of a symbolic value, or all of them if they end.
fn first_digits(cx: &Context, value: &Symbolic, width: usize) -> Option<String> {
    if let Some(fraction) = value.fraction()
        && let Ok(Some(whole)) = fraction.terminating(cx, 0)
    {
        return Some(abbreviated(cx, &whole, width));
    }
    let leading = value.round_significant(cx, 12, RoundingMode::TowardZero);
    // Where the value may be a short decimal, cutting its digits off is undecided, but rounding is not.
    let (leading, _) =
        leading.or_else(|_| value.round_significant(cx, 12, RoundingMode::HalfEven)).ok()?;
    let digits = decimal::new(leading.numerator, -leading.exponent).ok()?.to_string();
    Some(if digits.contains('E') { digits.replace('E', "…E") } else { digits + "…" })
}

/// `a`, `a and b`, or `a, b and c`.
pub fn listed(items: &[impl AsRef<str>]) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

//! The solutions of an equation in one unknown, or the reason why they cannot be listed.

use super::cells::Cells;
use super::cover::Effort;
use super::findings::{Range, Zeros};
use super::places::{compare, shown, shown_apart, sorted_once};
use super::zeros::zeros;
use crate::number::proven::{Expression, NodeId};
use crate::number::{Context, EquationFault, Fault, NumberResult, Symbolic};
use crate::sort::try_sort;

/// The values of the unknown at which a node is zero and every node has a value, in rising order.
pub fn solutions(
    cx: &Context,
    expression: &Expression,
    root: NodeId,
    range: &Range,
) -> NumberResult<Vec<Symbolic>> {
    if let Some([low, high]) = range.window()
        && compare(cx, &low, &high)?.is_gt()
    {
        return Err(EquationFault::ReversedRange.into());
    }
    let mut found = zeros(cx, expression.clone(), root, range, &mut { Effort::FULL })?;
    let mut cells = Cells::new(cx, expression, root, zeros);
    let mut suspects = std::mem::take(&mut found.stretches);
    suspects.dedup_by(|a, b| a.is_same(b));
    for suspect in &suspects {
        found.merge(cells.zeros(suspect)?);
    }
    let Zeros { points, stretches, gaps } = found;
    // The points are in order already, unless the cells have added some.
    let points = if suspects.is_empty() { points } else { sorted_once(cx, points)? };
    let stretches = joined(cx, stretches, |seam| {
        points.iter().any(|point| point.is_same(seam))
            || cells.value_at(&(seam.clone(), None)).is_ok_and(|value| value.is_none())
    })?;
    let reason = match (stretches.first(), gaps.first()) {
        (None, None) => return Ok(points),
        (None, Some((_, reason))) => reason.clone(),
        (Some(Range { low: Some(low), high: Some(high) }), _) => EquationFault::FillsInterval([
            Some(shown_apart(cx, low, high)?),
            Some(shown_apart(cx, high, low)?),
        ]),
        (Some(Range { low, high }), _) => {
            let end = |end: &Option<Symbolic>| end.as_ref().map(|end| shown(cx, end)).transpose();
            EquationFault::FillsInterval([end(low)?, end(high)?])
        }
    };
    let mut proven = Vec::new();
    for point in &points {
        // The end of a stretch is left out, and so is that of a gap, where a stretch may go on.
        let mut unlisted = stretches.iter().chain(gaps.iter().map(|(range, _)| range));
        if !unlisted.any(|range| range.ends().any(|end| end.is_same(point)))
            && !stretches.iter().any(|stretch| stretch.contains(cx, point).unwrap_or(true))
        {
            proven.push(shown(cx, point)?);
        }
    }
    Err(if proven.is_empty() { reason } else { EquationFault::Besides(Box::new(reason), proven) }
        .into())
}

/// Open ranges in rising order, joined where they meet at a seam that may be passed over.
fn joined(
    cx: &Context,
    stretches: Vec<Range>,
    may_pass: impl Fn(&Symbolic) -> bool,
) -> NumberResult<Vec<Range>> {
    let starts_later = |a: &Range, b: &Range| match (&a.low, &b.low) {
        (Some(a), Some(b)) => Ok::<_, Fault>(compare(cx, a, b).is_ok_and(|order| order.is_gt())),
        (a, _) => Ok(a.is_some()),
    };
    let mut joined: Vec<Range> = Vec::new();
    for next in try_sort(stretches.iter().collect(), starts_later)? {
        let goes_on = |last: &&mut Range| match (&last.high, &next.low) {
            (Some(seam), Some(start)) => seam.is_same(start) && may_pass(seam),
            _ => false,
        };
        match joined.last_mut() {
            Some(last) if last.is_same(next) => {}
            last => match last.filter(goes_on) {
                Some(last) => last.high.clone_from(&next.high),
                None => joined.push(next.clone()),
            },
        }
    }
    Ok(joined)
}

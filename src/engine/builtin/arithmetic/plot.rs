//! The native parts of `plot/4`. The expressions are evaluated in Prolog, between the two.

use crate::engine::builtin::checks::CheckResult;
use crate::engine::builtin::{Access, GoalResult};
use crate::engine::world::{FrontEnd, Request};
use crate::eval::{Plot, PlotSeries};
use crate::number::{Number, float};
use crate::syntax::{VariableNames, WriteOptions};
use crate::term::Cell;
use crate::term::error::{Cause, Domain, Exception};

fn range(access: &Access, low: Cell, high: Cell) -> CheckResult<(f64, f64)> {
    match (float::to_f64(&access.number(low)?)?, float::to_f64(&access.number(high)?)?) {
        (low, high) if low < high => Ok((low, high)),
        _ => Err(Exception::domain_error(Domain::Plot, high).because(Cause::EmptyPlotRange)),
    }
}

pub fn points(access: &mut Access, low: Cell, high: Cell, points: Cell) -> GoalResult {
    let (low, high) = range(access, low, high)?;
    let positions =
        (0..Plot::SAMPLES).map(|index| Number::Float(Plot::position(low, high, index) + 0.0));
    access.unify_numbers(points, positions.collect())
}

/// `curves` is a list of `Expression-Values`.
pub fn draw(
    access: &mut Access,
    variable: Cell,
    low: Cell,
    high: Cell,
    curves: Cell,
) -> GoalResult {
    let (low, high) = range(access, low, high)?;
    let heap = &access.store.heap;
    let name = access.world.query.name_of(access.store, variable).unwrap_or("X");
    let names = VariableNames::from_iter([(variable, name.into())]);
    let options = WriteOptions {
        names: Some(&names),
        spacious: true,
        brief: Some(40),
        ..WriteOptions::QUOTED
    };
    let mut series = Vec::new();
    for curve in access.items(curves)? {
        let to_float = |value| float::to_f64(&access.number(value).ok()?).ok();
        let values = access.items(heap.arg(curve, 1))?.into_iter().map(to_float).collect();
        access.cx().poll()?;
        series.push(PlotSeries {
            name: access.writer().to_string(heap.arg(curve, 0), options)?,
            values,
        });
    }
    if !(1..=Plot::MAX_SERIES).contains(&series.len()) {
        let refusal = Exception::domain_error(Domain::Plot, Cell::from(series.len()));
        return Err(refusal.because(Cause::CurveCount));
    }
    let plot = Plot { low, high, series };
    if access.world.settings.front_end == FrontEnd::Page && !access.world.output.is_captured() {
        access.ask(Request::Draw(plot))
    } else {
        access.write_lines(&plot.to_string())
    }
}

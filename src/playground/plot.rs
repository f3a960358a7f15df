//! A plot as the page draws it.

use serde::Serialize;

use crate::eval::{Plot, PlotSeries};

#[derive(Serialize)]
pub struct PagePlot {
    curves: Vec<PlottedCurve>,
    across: [String; 3],
    up: [String; 3],
    zero: [f64; 2],
}

#[derive(Serialize)]
struct PlottedCurve {
    name: String,
    /// Stretches without a jump, as points from 0 to 1 across and up.
    strokes: Vec<Vec<[f32; 2]>>,
}

impl From<Plot> for PagePlot {
    fn from(plot: Plot) -> Self {
        let across = (plot.low, plot.high);
        let up = plot.range();
        let share = |value: f64, (low, high): (f64, f64)| {
            ((value / 2.0 - low / 2.0) / (high / 2.0 - low / 2.0)).clamp(-9.0, 9.0)
        };
        let curve = |series: PlotSeries| {
            let heights: Vec<Option<f64>> =
                series.values.iter().map(|value| value.map(|value| share(value, up))).collect();
            PlottedCurve { name: series.name, strokes: strokes(&heights) }
        };
        PagePlot {
            curves: plot.series.into_iter().map(curve).collect(),
            across: Plot::labels(across),
            up: Plot::labels(up),
            zero: [share(0.0, across), share(0.0, up)],
        }
    }
}

/// A step is a jump if it is far larger than one beside it, or leaves the picture on the other side.
fn strokes(heights: &[Option<f64>]) -> Vec<Vec<[f32; 2]>> {
    let step = |index: usize| {
        Some(heights.get(index).copied()?? - heights.get(index.checked_sub(1)?).copied()??)
    };
    let joins = |index: usize| {
        let beside = [index.wrapping_sub(1), index + 1].into_iter().filter_map(step).map(f64::abs);
        step(index)
            .is_some_and(|own| own.abs() < 1.0 && own.abs() <= 4.0 * beside.fold(0.0005, f64::max))
    };
    let mut strokes: Vec<Vec<[f32; 2]>> = Vec::new();
    for (index, height) in
        heights.iter().enumerate().filter_map(|(index, height)| Some((index, (*height)?)))
    {
        let point = [index as f32 / (heights.len() - 1) as f32, height as f32];
        match strokes.last_mut() {
            Some(stroke) if joins(index) => stroke.push(point),
            _ => strokes.push(vec![point]),
        }
    }
    strokes
}

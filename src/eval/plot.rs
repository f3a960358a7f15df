//! `plot/4`: sampled values, drawn in characters. Only samples are drawn and nothing joins them,
//! so a jump is never bridged; there are several to a column, so a slope has no gaps.

use std::fmt::{self, Write};

use crate::sort::CompactSort;

const COLUMNS: usize = 61;
const ROWS: usize = 17;
const MARKS: [char; 6] = ['*', 'o', 'x', '#', '%', '&'];
const SHARED: char = '@';

pub struct PlotSeries {
    pub name: String,
    /// The value at each of [`Plot::SAMPLES`] even steps, where there is one.
    pub values: Vec<Option<f64>>,
}

pub struct Plot {
    pub low: f64,
    pub high: f64,
    pub series: Vec<PlotSeries>,
}

/// A label with three digits more than it takes to tell apart values that are `span` apart.
fn label(value: f64, span: f64) -> String {
    let digits = ((value.abs() / span).log10().floor() + 3.0).clamp(0.0, 16.0) as usize;
    match format!("{value:.digits$e}").parse::<f64>().unwrap_or(value) {
        _ if value.abs() < span / 1e4 => "0".into(),
        short if (1e-4..1e9).contains(&short.abs()) => short.to_string(),
        short => format!("{short:e}"),
    }
}

/// Widens a range to multiples of 1, 2 or 5 times a power of ten, with at most eight steps inside.
fn rounded_outward(low: f64, high: f64) -> (f64, f64) {
    /// A value that passes a round number only by the error of a float does not widen the range.
    const SLACK: f64 = 1e-9;
    let least_step = high / 8.0 - low / 8.0;
    let power = 10f64.powf(least_step.log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|factor| factor * power);
    let step = steps.into_iter().find(|&step| step >= least_step).unwrap_or(10.0 * power);
    let below = ((low / step + SLACK).floor() * step).min(low);
    let above = ((high / step - SLACK).ceil() * step).max(high);
    if below.is_finite() && above.is_finite() { (below, above) } else { (low, high) }
}

impl Plot {
    pub const SAMPLES: usize = 8 * (COLUMNS - 1) + 1;
    pub const MAX_SERIES: usize = MARKS.len();

    /// The position of a sample. It is exact at the whole numbers that the steps meet.
    pub fn position(low: f64, high: f64, index: usize) -> f64 {
        let steps = (Plot::SAMPLES - 1) as f64;
        let taken = index as f64;
        let exact = (low * (steps - taken) + high * taken) / steps;
        if exact.is_finite() { exact } else { low * (1.0 - taken / steps) + high * (taken / steps) }
    }

    /// The least and greatest value to show. Beside a pole, the few that would flatten all the
    /// others are left out.
    pub fn range(&self) -> (f64, f64) {
        let mut values: Vec<f64> =
            self.series.iter().flat_map(|series| &series.values).flatten().copied().collect();
        values.compact_sort_by(f64::total_cmp);
        let within =
            |cut: usize| values.get(cut).copied().zip(values.iter().rev().nth(cut).copied());
        let all = within(0).unwrap_or_default();
        let most = within(values.len() / 25).unwrap_or_default();
        let is_flattened = most.0 < most.1 && all.1 - all.0 > 8.0 * (most.1 - most.0);
        match if is_flattened { most } else { all } {
            (least, greatest) if least < greatest => rounded_outward(least, greatest),
            (only, _) => rounded_outward(only - only.abs().max(1.0), only + only.abs().max(1.0)),
        }
    }

    /// The labels of both ends and the middle of an axis.
    pub fn labels((low, high): (f64, f64)) -> [String; 3] {
        [low, low.midpoint(high), high].map(|value| label(value, high / 2.0 - low / 2.0))
    }
}

/// Which of `count` places from `low` to `high` a value falls on.
fn place(value: f64, (low, high): (f64, f64), count: usize) -> Option<usize> {
    let share = (value / 2.0 - low / 2.0) / (high / 2.0 - low / 2.0);
    (0.0..=1.0).contains(&share).then(|| (share * (count - 1) as f64).round() as usize)
}

impl fmt::Display for Plot {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let across = (self.low, self.high);
        let up = self.range();
        let zero = (place(0.0, up, ROWS), place(0.0, across, COLUMNS));
        let mut grid: [[char; COLUMNS]; ROWS] = std::array::from_fn(|row| {
            std::array::from_fn(|column| {
                match (Some(row) == zero.0, Some(column) == zero.1 && column > 0) {
                    (true, true) => '┼',
                    (true, false) => '─',
                    (false, true) => '│',
                    (false, false) => ' ',
                }
            })
        });
        let mut is_cut = false;
        for (series, mark) in self.series.iter().zip(MARKS) {
            for (index, value) in series.values.iter().enumerate() {
                let column = place(index as f64, (0.0, (Plot::SAMPLES - 1) as f64), COLUMNS);
                let row = value.and_then(|value| place(value, up, ROWS));
                is_cut |= value.is_some() && row.is_none();
                if let Some(cell) = row.zip(column).map(|(row, column)| &mut grid[row][column]) {
                    *cell = if *cell != mark && cell.is_ascii_graphic() { SHARED } else { mark };
                }
            }
        }
        let [bottom, halfway, top] = Plot::labels(up);
        // The line that is drawn across is zero, so it gets the label between the ends.
        let between = match zero.0 {
            Some(row @ 1..) if row < ROWS - 1 => (row, "0".into()),
            _ => (ROWS / 2, halfway),
        };
        let heights = [(0, bottom), between, (ROWS - 1, top)];
        let margin = heights.iter().map(|(_, label)| label.len()).max().unwrap_or(0);
        for (row, cells) in grid.iter().enumerate().rev() {
            let label = heights.iter().find(|(its_row, _)| *its_row == row);
            let (label, tick) = label.map_or(("", '│'), |(_, label)| (label, '┤'));
            writeln!(out, "{label:>margin$} {tick}{}", String::from_iter(cells).trim_end())?;
        }
        let [left, middle, right] = Plot::labels(across);
        let half = "─".repeat(COLUMNS / 2 - 1);
        writeln!(out, "{:margin$} └┬{half}┬{half}┬", "")?;
        writeln!(out, "{:margin$}  {left:20}{middle:^21}{right:>20}", "")?;
        let mut legend = String::new();
        for (series, mark) in self.series.iter().zip(MARKS) {
            let is_full = legend
                .lines()
                .last()
                .is_some_and(|line| line.len() + series.name.len() > COLUMNS - 6);
            write!(legend, "{}{mark} {}", if is_full { "\n" } else { "    " }, series.name)?;
        }
        if grid.as_flattened().contains(&SHARED) {
            write!(
                legend,
                "    {SHARED} {}",
                if self.series.len() == 2 { "both" } else { "several" }
            )?;
        }
        let notice = is_cut.then_some("(values beyond this range are left out)");
        legend
            .lines()
            .chain(notice)
            .try_for_each(|line| writeln!(out, "{:margin$}  {}", "", line.trim()))
    }
}

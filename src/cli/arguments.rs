//! The command line.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

use clap::{ColorChoice, CommandFactory, FromArgMatches, Parser, ValueHint};

use crate::session::Options;

const EXAMPLES: &str = "\
Examples:
  quorem                            open the prompt; help. shows the way
  quorem -e '0d5.00 rem 2'          print 0d1.00
  quorem loan.pl -g main            load a program and run a goal
  echo 'X is 7 // 2.' | quorem      answer a script

Exit status: 0; 1 after an uncaught error or a failed directive; 2 for wrong
usage or an unreadable file; N after halt(N).";

/// A Prolog-style calculator for arithmetic that has to be right.
#[derive(Parser)]
#[command(name = "quorem", version, after_help = EXAMPLES, args_override_self = true)]
pub struct Arguments {
    /// Programs to run; - is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// Answer QUERY after the files; repeatable
    #[arg(short = 'e', value_name = "QUERY", allow_hyphen_values = true)]
    queries: Vec<String>,
    /// Run GOAL once after the files, with no answer
    #[arg(short = 'g', value_name = "GOAL", allow_hyphen_values = true)]
    goals: Vec<String>,
    /// Then open the prompt
    #[arg(short)]
    pub interactive: bool,
    /// Print one line of JSON for each query
    #[arg(long)]
    pub json: bool,
    /// Keep to ISO arithmetic and syntax
    #[arg(long)]
    iso: bool,
    /// Read 19.99 as the decimal 0d19.99
    #[arg(long)]
    decimal: bool,
    /// Stop at the first error
    #[arg(long)]
    fail_fast: bool,
    /// Solutions to print for one query [default: 1000]
    #[arg(long, value_name = "N")]
    max_solutions: Option<NonZeroUsize>,
    /// Digits in one number [default: 10000000]
    #[arg(long, value_name = "N")]
    max_digits: Option<NonZeroU64>,
    /// Memory to use, such as 200M or 2G [default: 1G]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_memory: Option<usize>,
    /// Time for one query [default: none]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Use colour: auto, always or never [default: auto]
    #[arg(
        long,
        value_name = "WHEN",
        default_value = "auto",
        hide_default_value = true,
        hide_possible_values = true
    )]
    pub color: ColorChoice,
    /// Print completions for bash, zsh, fish and others
    #[arg(long, value_name = "SHELL", hide_possible_values = true)]
    completions: Option<clap_complete::Shell>,
    /// Print the man page
    #[arg(long)]
    man: bool,
}

pub enum Task {
    File(PathBuf),
    Query(String),
    Goal(String),
}

#[derive(Debug, thiserror::Error)]
enum BadValue {
    #[error("expected a size of at least 1M, such as 200M or 2G")]
    Size,
    #[error("expected a number of seconds above zero, such as 5 or 0.5")]
    Seconds,
}

fn size(text: &str) -> Result<usize, BadValue> {
    let (amount, unit) =
        text.split_at(text.find(|c: char| c.is_alphabetic()).unwrap_or(text.len()));
    let unit = unit.to_uppercase();
    let power = ["", "K", "M", "G", "T"]
        .iter()
        .position(|&known| ["", "B", "IB"].iter().any(|end| unit == format!("{known}{end}")));
    let bytes = power
        .zip(amount.trim().parse::<f64>().ok())
        .map(|(power, amount)| amount * 1024f64.powi(power as i32));
    bytes
        .filter(|&bytes| bytes >= 1024.0 * 1024.0)
        .map(|bytes| bytes as usize)
        .ok_or(BadValue::Size)
}

fn seconds(text: &str) -> Result<Duration, BadValue> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or(BadValue::Seconds)
}

/// The arguments, and what they ask for: the files, then `-e` and `-g` in the order given.
pub fn parse() -> Result<(Arguments, Vec<Task>), clap::Error> {
    let matches = Arguments::command().try_get_matches()?;
    let arguments = Arguments::from_arg_matches(&matches)?;
    let positions = |name| matches.indices_of(name).into_iter().flatten();
    let queries = positions("queries").zip(arguments.queries.iter().cloned().map(Task::Query));
    let mut after_files: Vec<_> = queries
        .chain(positions("goals").zip(arguments.goals.iter().cloned().map(Task::Goal)))
        .collect();
    after_files.sort_by_key(|(position, _)| *position);
    let tasks = arguments
        .files
        .iter()
        .cloned()
        .map(Task::File)
        .chain(after_files.into_iter().map(|(_, task)| task))
        .collect();
    Ok((arguments, tasks))
}

impl Arguments {
    pub fn options(&self) -> Options {
        let default = Options::default();
        Options {
            iso: self.iso,
            decimal_literals: self.decimal,
            fail_fast: self.fail_fast,
            max_solutions: self.max_solutions.map_or(default.max_solutions, NonZeroUsize::get),
            max_digits: self.max_digits.map_or(default.max_digits, NonZeroU64::get),
            max_memory: self.max_memory.unwrap_or(default.max_memory),
            timeout: self.timeout,
        }
    }

    /// The completions or the man page, if one was asked for.
    pub fn generated_text(&self) -> Option<Vec<u8>> {
        let mut text = Vec::new();
        match self.completions {
            Some(shell) => {
                clap_complete::generate(shell, &mut Arguments::command(), "quorem", &mut text)
            }
            None if self.man => {
                clap_mangen::Man::new(Arguments::command()).render(&mut text).ok()?
            }
            None => return None,
        }
        Some(text)
    }
}

//! The command line.

use std::ffi::OsString;
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::error::ErrorKind;
use clap::{
    ArgMatches, Args, ColorChoice, CommandFactory, FromArgMatches, Parser, ValueHint, value_parser,
};
use encoding_rs::Encoding;

use super::{manual, split_sum};
use crate::engine::FrontEnd;
use crate::number::MAX_PRECISION;
use crate::session::tables::Job;
use crate::session::{Options, Session, escaped};
use crate::sort::CompactSort;
use crate::syntax::{NumberStyle, is_alphanumeric};
use crate::table::{DateOrder, DecimalMark, FormOptions};

const EXAMPLES: &str = "\
Examples:
  quorem                            open the prompt; help. shows the way
  quorem -c '19.99 * 3'             print 59.97
  quorem --csv a.csv --total Net    add up a column exactly
  quorem loan.pl -g main            load a program and run a goal
  echo 'X is 7 // 2.' | quorem      answer a script

Exit status: 0; 1 after an uncaught error or a failed directive; 2 for wrong
usage or an unreadable file; N after halt(N).";

/// A Prolog-style calculator for arithmetic that has to be right.
#[derive(Parser)]
#[command(name = "quorem", version, after_help = EXAMPLES, args_override_self = true)]
pub struct CommandLine {
    /// Programs to run, or with -c also lines; - is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// Print completions for bash, zsh, fish and others
    #[arg(long, value_name = "SHELL", hide_possible_values = true)]
    completions: Option<clap_complete::Shell>,
    /// Print the man page
    #[arg(long)]
    man: bool,
    #[command(flatten, next_help_heading = "What to run")]
    pub work: WorkOptions,
    #[command(flatten, next_help_heading = "Arithmetic")]
    arithmetic: ArithmeticOptions,
    #[command(flatten, next_help_heading = "Output")]
    pub output: OutputOptions,
    #[command(flatten, next_help_heading = "Tables")]
    pub table: TableOptions,
    #[command(flatten, next_help_heading = "Limits")]
    limits: LimitOptions,
}

#[derive(Args)]
pub struct WorkOptions {
    /// Answer QUERY after the files; repeatable
    #[arg(short = 'e', value_name = "QUERY", allow_hyphen_values = true)]
    queries: Vec<String>,
    /// Run GOAL once after the files, with no answer
    #[arg(short = 'g', value_name = "GOAL", allow_hyphen_values = true)]
    goals: Vec<String>,
    /// Then open the prompt
    #[arg(short)]
    pub interactive: bool,
    /// Bind Name to a number, or else an atom
    #[arg(long = "let", value_name = "Name=VALUE", value_parser = binding)]
    bindings: Vec<(String, String)>,
    /// Exit with 0 if true, 1 if false, 2 on an error
    #[arg(long, value_name = "QUERY", allow_hyphen_values = true)]
    pub test: Option<String>,
    /// Load FILE, and call main with the words after it
    #[arg(long, value_name = "FILE", num_args = 1.., allow_hyphen_values = true)]
    script: Vec<String>,
    /// Stop at the first error
    #[arg(long)]
    fail_fast: bool,
}

#[derive(Args)]
struct ArithmeticOptions {
    /// Be a calculator: exact, and a line is a term
    #[arg(short, long, conflicts_with = "iso")]
    calc: bool,
    /// Read 19.99 as the decimal 0d19.99
    #[arg(long)]
    decimal: bool,
    /// Round decimals that do not end [default: 34]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=MAX_PRECISION))]
    digits: Option<u32>,
    /// Follow SWI-Prolog's arithmetic and strings
    #[arg(long, conflicts_with = "iso")]
    swi: bool,
    /// Keep to ISO arithmetic and syntax
    #[arg(long)]
    iso: bool,
}

#[derive(Args)]
pub struct OutputOptions {
    /// Write numbers without 0d or 0f
    #[arg(long)]
    plain: bool,
    /// Show answers with N places
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(..=MAX_PRECISION))]
    places: Option<u32>,
    /// Show integers in base 2, 8 or 16
    #[arg(long, value_name = "BASE", value_parser = base)]
    base: Option<u8>,
    /// Print one line of JSON for each query
    #[arg(long)]
    pub json: bool,
    /// Use colour: auto, always or never [default: auto]
    #[arg(
        long,
        value_name = "WHEN",
        default_value = "auto",
        hide_default_value = true,
        hide_possible_values = true
    )]
    pub color: ColorChoice,
}

#[derive(Args)]
pub struct TableOptions {
    /// Run -e for each row, as --calc; repeatable
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, conflicts_with_all = ["iso", "interactive", "test"])]
    pub csv: Vec<PathBuf>,
    /// Print a sum, or count, mean(X) and the like
    #[arg(long, value_name = "EXPR", requires = "csv", allow_hyphen_values = true)]
    total: Vec<String>,
    /// Total for each value of a column or expression
    #[arg(long, value_name = "EXPR", requires = "total")]
    by: Vec<String>,
    /// Count an empty cell as VALUE
    #[arg(long, value_name = "VALUE", requires = "csv", allow_hyphen_values = true)]
    empty: Option<String>,
    /// Leave out no row, and refuse empty cells
    #[arg(long, requires = "csv")]
    strict: bool,
    /// Such as windows-1250 or gbk [default: found]
    #[arg(long, value_name = "NAME", requires = "csv", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    /// In 01/02/2026: dmy or mdy [default: found]
    #[arg(long, value_name = "ORDER", requires = "csv", value_parser = date_order)]
    date_order: Option<DateOrder>,
    /// Between cells: , ; | or tab [default: found]
    #[arg(long, value_name = "SIGN", requires = "csv", value_parser = separator)]
    separator: Option<u8>,
    /// Before a fraction: . or , [default: found]
    #[arg(long, value_name = "SIGN", requires = "csv", value_parser = mark)]
    decimal_mark: Option<DecimalMark>,
    /// The first row names the columns
    #[arg(long, requires = "csv", overrides_with = "no_header")]
    header: bool,
    /// The first row is data
    #[arg(long, requires = "csv")]
    no_header: bool,
    /// Do not put ' before cells that look like formulas
    #[arg(long, requires = "csv")]
    pub verbatim: bool,
}

#[derive(Args)]
struct LimitOptions {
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
}

pub enum Task {
    File(PathBuf),
    Query(String),
    /// The line for a `--let` of a name in lower case.
    Assignment(String),
    Goal(String),
    Test(String),
    /// Calls `main`.
    Main,
}

#[derive(Debug)]
enum BadValue {
    Size,
    Seconds,
    Binding,
    Base,
    Separator,
    DecimalMark,
    Encoding,
    DateOrder,
}

impl std::fmt::Display for BadValue {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(match self {
            BadValue::Size => "expected a size of at least 1M, such as 200M or 2G",
            BadValue::Seconds => "expected a number of seconds above zero, such as 5 or 0.5",
            BadValue::Binding => "expected Name=VALUE, where Name starts with a capital letter, or with --calc any letter",
            BadValue::Base => "expected 2, 8, 10 or 16",
            BadValue::Separator => "expected one sign, such as , or ; or the word tab",
            BadValue::DecimalMark => "expected . or ,",
            BadValue::Encoding => {
                "expected the name of an encoding, such as utf-8, windows-1250, gbk or shift_jis"
            }
            BadValue::DateOrder => "expected dmy or mdy",
        })
    }
}

impl std::error::Error for BadValue {}

fn separator(text: &str) -> Result<u8, BadValue> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        b"comma" => Ok(b','),
        b"semicolon" => Ok(b';'),
        b"bar" => Ok(b'|'),
        &[sign] if !sign.is_ascii_alphanumeric() && !b"\"\n\r".contains(&sign) => Ok(sign),
        _ => Err(BadValue::Separator),
    }
}

fn mark(text: &str) -> Result<DecimalMark, BadValue> {
    match text {
        "." | "point" => Ok(DecimalMark::Point),
        "," | "comma" => Ok(DecimalMark::Comma),
        _ => Err(BadValue::DecimalMark),
    }
}

fn encoding(text: &str) -> Result<&'static Encoding, BadValue> {
    Encoding::for_label_no_replacement(text.as_bytes()).ok_or(BadValue::Encoding)
}

fn date_order(text: &str) -> Result<DateOrder, BadValue> {
    match text {
        "dmy" => Ok(DateOrder::DayFirst),
        "mdy" => Ok(DateOrder::MonthFirst),
        _ => Err(BadValue::DateOrder),
    }
}

fn binding(text: &str) -> Result<(String, String), BadValue> {
    let is_name =
        |name: &str| name.starts_with(char::is_alphabetic) && name.chars().all(is_alphanumeric);
    let (name, value) =
        text.split_once('=').filter(|(name, _)| is_name(name)).ok_or(BadValue::Binding)?;
    Ok((name.into(), value.into()))
}

fn base(text: &str) -> Result<u8, BadValue> {
    text.parse().ok().filter(|base| matches!(base, 2 | 8 | 10 | 16)).ok_or(BadValue::Base)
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

/// The calculator's line may start with a minus, as `-2^2` does. If such a word is no option, it is
/// read again with a space before it.
fn matches(words: Vec<OsString>) -> Result<ArgMatches, clap::Error> {
    let refusal = match CommandLine::command().try_get_matches_from(&words) {
        Err(error) if error.kind() == ErrorKind::UnknownArgument => error,
        parsed => return parsed,
    };
    let is_line = |word: &str| {
        let Some(rest) = word.strip_prefix('-').filter(|rest| !rest.starts_with('-')) else {
            return false;
        };
        let has_option = rest.starts_with(['c', 'e', 'g', 'i']) && !rest.contains('(');
        rest == "pi" || (!has_option && rest.contains(|c: char| !c.is_ascii_alphabetic()))
    };
    let spaced = words.iter().map(|word| match word.to_str() {
        Some(text) if is_line(text) => format!(" {text}").into(),
        _ => word.clone(),
    });
    let again = CommandLine::command().try_get_matches_from(spaced);
    again.ok().filter(|matches| matches.get_flag("calc")).ok_or(refusal)
}

/// An argument of the calculator is a line, unless it is a file or has the name of a program.
fn file_or_line(path: &Path, arguments: &CommandLine) -> Task {
    let is_file = |path: &Path| path.exists() && !path.is_dir();
    let line = path.to_str().filter(|text| {
        let is_program =
            *text == "-" || text.ends_with(".pl") || is_file(Path::new(&format!("{text}.pl")));
        arguments.arithmetic.calc && arguments.table.csv.is_empty() && !is_program && !is_file(path)
    });
    line.map_or_else(|| Task::File(path.into()), |line| Task::Query(line.trim_start().into()))
}

/// The files that a pattern such as `*.csv` stands for, where the shell has left it as it is.
fn expanded(path: PathBuf) -> Vec<PathBuf> {
    let pattern = path.to_str().filter(|text| text.contains(['*', '?']) && !path.exists());
    let options =
        glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
    let paths = pattern.and_then(|pattern| glob::glob_with(pattern, options).ok());
    let found: Vec<PathBuf> = paths.into_iter().flatten().flatten().collect();
    if found.is_empty() { vec![path] } else { found }
}

/// The shell makes `--csv a.csv b.csv` of `--csv *.csv`. So an argument is a further table if its
/// name ends as a table's does, and any other is a program.
fn gather_tables(arguments: &mut CommandLine, matches: &ArgMatches) {
    let extension = |path: &Path| path.extension().map(|extension| extension.to_ascii_lowercase());
    let mut extensions: Vec<OsString> =
        arguments.table.csv.iter().filter_map(|path| extension(path)).collect();
    extensions.extend(["csv".into(), "tsv".into()]);
    let has_tables = !arguments.table.csv.is_empty();
    let is_table = |(_, path): &(usize, PathBuf)| {
        has_tables && extension(path).is_some_and(|own| own != "pl" && extensions.contains(&own))
    };
    let positions = |name| matches.indices_of(name).into_iter().flatten();
    let (mut tables, programs): (Vec<_>, Vec<_>) =
        positions("files").zip(std::mem::take(&mut arguments.files)).partition(is_table);
    tables.extend(positions("csv").zip(std::mem::take(&mut arguments.table.csv)));
    tables.compact_sort();
    arguments.table.csv = tables.into_iter().flat_map(|(_, path)| expanded(path)).collect();
    arguments.files = programs.into_iter().map(|(_, path)| path).collect();
}

fn is_variable(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

fn wrong_usage(message: String) -> clap::Error {
    clap::Error::raw(ErrorKind::ValueValidation, message + "\n")
}

/// The calculator assigns a name in lower case. Its value must be a number, since it becomes a line.
fn assignment(arguments: &CommandLine, name: &str, value: &str) -> Result<Task, clap::Error> {
    if !arguments.arithmetic.calc && arguments.table.csv.is_empty() {
        return Err(wrong_usage(format!(
            "in --let {name}=…, the name must start with a capital letter; only --calc takes any"
        )));
    }
    let digits = value.trim().trim_end_matches('%').replace('_', "");
    if digits.parse::<f64>().is_err() || !digits.contains(|c: char| c.is_ascii_digit()) {
        return Err(wrong_usage(format!(
            "--let {name}=… needs a number such as 19.99 or 7%; a text needs a name with a capital"
        )));
    }
    Ok(Task::Assignment(format!("{name} = {value}")))
}

/// The arguments, and what they ask for: the files, then `-e` and `-g` in the order given.
pub fn parse() -> Result<(CommandLine, Vec<Task>), clap::Error> {
    let matches = matches(std::env::args_os().collect())?;
    let mut arguments = CommandLine::from_arg_matches(&matches)?;
    gather_tables(&mut arguments, &matches);
    if arguments.arithmetic.calc
        && let Some(sum) = split_sum::rejoined(&arguments.files)
    {
        return Err(wrong_usage(format!(
            "the shell has split this sum into words; put it in quotes: quorem -c '{}'",
            escaped(&sum)
        )));
    }
    let names = arguments.work.bindings.iter().filter(|(name, _)| !is_variable(name));
    let assignments: Vec<Task> =
        names.map(|(name, value)| assignment(&arguments, name, value)).collect::<Result<_, _>>()?;
    let positions = |name| matches.indices_of(name).into_iter().flatten();
    let queries = positions("queries").zip(arguments.work.queries.iter().cloned().map(Task::Query));
    let mut after_files: Vec<_> =
        positions("goals").zip(arguments.work.goals.iter().cloned().map(Task::Goal)).collect();
    // With a table, the queries run for each row instead.
    if arguments.table.csv.is_empty() {
        after_files.extend(queries);
    }
    after_files.compact_sort_by_key(|(position, _)| *position);
    let script = arguments.work.script.first();
    let tasks = assignments
        .into_iter()
        .chain(arguments.files.iter().map(|path| file_or_line(path, &arguments)))
        .chain(script.map(|path| Task::File(path.into())))
        .chain(after_files.into_iter().map(|(_, task)| task))
        .chain(script.map(|_| Task::Main))
        .chain(arguments.work.test.clone().map(Task::Test))
        .collect();
    Ok((arguments, tasks))
}

impl CommandLine {
    pub fn session(&self) -> Session {
        let CommandLine { work, arithmetic, output, limits, .. } = self;
        let default = Options::default();
        let mut session = Session::with_options(Options {
            iso: arithmetic.iso,
            swi: arithmetic.swi,
            decimal_literals: arithmetic.decimal,
            calculator: arithmetic.calc || !self.table.csv.is_empty(),
            decimal_precision: arithmetic.digits.unwrap_or(default.decimal_precision),
            decimal_rounding: default.decimal_rounding,
            sandboxed: false,
            fail_fast: work.fail_fast,
            max_solutions: limits.max_solutions.map_or(default.max_solutions, NonZeroUsize::get),
            max_digits: limits.max_digits.map_or(default.max_digits, NonZeroU64::get),
            max_memory: limits.max_memory.unwrap_or(default.max_memory),
            timeout: limits.timeout,
        });
        let notation = session.engine().notation_mut();
        notation.plain_numbers |= output.plain;
        notation.answers = NumberStyle {
            places: output.places.map(|places| places as usize),
            base: output.base.unwrap_or(10),
        };
        let settings = session.engine().settings_mut();
        settings.front_end = FrontEnd::Command;
        settings.argv = work.script.iter().skip(1).cloned().collect();
        for (name, text) in work.bindings.iter().filter(|(name, _)| is_variable(name)) {
            session.give_text(name, text);
        }
        session
    }

    pub fn table_job(&self) -> Job {
        let TableOptions { total, by, empty, separator, decimal_mark, header, no_header, .. } =
            &self.table;
        let choices = FormOptions {
            separator: *separator,
            mark: *decimal_mark,
            has_header: (*header || *no_header).then_some(*header),

            date_order: self.table.date_order,
        };
        Job {
            choices,
            queries: self.work.queries.clone(),
            totals: total.clone(),
            groups: by.clone(),
            empty: empty.clone(),
            is_strict: self.table.strict,
            encoding: self.table.encoding,
        }
    }

    /// The completions or the man page, if one was asked for.
    pub fn generated_text(&self) -> Option<Vec<u8>> {
        match self.completions {
            Some(shell) => Some(manual::completions(CommandLine::command(), shell)),
            None if self.man => manual::man_page(CommandLine::command()).ok(),
            None => None,
        }
    }
}

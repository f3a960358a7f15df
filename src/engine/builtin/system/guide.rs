//! The texts of `help` that are no row of a table: the overviews, the calculator's notation, and
//! what differs there in the rows.

pub const CALCULATOR_PROMPT: &str = "calc> ";

pub(super) const OVERVIEW: &str = "\
End what you type with a full stop; a whole expression needs none.

  0d5.00 rem 2.                 an expression prints its value
  X is floor(-3.14).            a query prints its answers; ; asks for the next
  ans * 2.   Y is $X + 1.       the latest number, and the latest value of X
  twice(X, Y) :- Y is 2 * X.    a clause; now twice(21) is a function too
  explain((-7) mod 2).          why a value is what it is
  solve(X^2 = 2, X).            an equation; 10 #= X + 3 is for integers

Numbers:  42  1r3 (rational)  3.14 (float)  0f2.5 (float32)  0d19.99 (decimal)
";

pub(super) const CALCULATOR_OVERVIEW: &str = "\
Type a sum and press Enter. It is worked out exactly, and rounded at most once.

  15% of 200   2pi   5!   √2    write it as you would on paper
  net = 3 * 19.99               keeps a value; ans is the latest number
  f(x) = x^2 - 2                defines a function
  data = [1, 3, 5]              a list, for sum, mean, stdev and the like
  if(x < 0, 0, x)               cases; sum(1/k^2, k, 1, 9) adds over an index
  listing                       your names and functions, as lines to keep
  round(net * 1.19, 2)          rounds to places, with ties away from zero
  sin(30°)   cos(60 deg)        angles are in radians unless you say so
  255 to hex                    or bin, fraction, sci, deg, 2 places, 4 digits
  solve(x^2 = 2, x)             the solutions of an equation
  inspect(255)                  what a number is made of
  plot(sin(x), x, 0, 7)         a picture
";

pub(super) const IN_A_TERMINAL: &str = "
For a plain calculator, in which 0.1 + 0.2 is 0.3, start quorem -c.

  help(mod).  apropos(round).   look up a name, or search for a word
  flags.  listing.              the settings, and your clauses
  consult('loan.pl').  [user].  load a program, or type one in
  halt.                         leave, as Ctrl-D does; Ctrl-C ends a query
";

pub(super) const CALCULATOR_IN_A_TERMINAL: &str = "
  help(mod)   apropos(percent)  look up a name, or search for a word
  quit                          leave, as Ctrl-D does; Ctrl-C ends a long sum
";

pub(super) const ON_A_PAGE: &str = "
  help(mod).  apropos(round).   look up a name, or search for a word

Clauses go in the Program box, which also takes the calculator's names and
functions. What you define is kept in this browser, and a link carries it.
";

pub(super) const TABLES: &str = "\
quorem --csv FILE reads a table, and binds each column to its variable.
  -e 'Gross is Net * 1.19'      adds a column; a test such as Net > 0 filters
  --total Net --by 'month(Date)'   adds up, for each group
These functions are made for tables:
";

/// The functions that are made for the queries and totals of a table, and what they give.
#[rustfmt::skip]
pub const TABLE_FUNCTIONS: &[(&str, &str)] = &[
    ("running(Expr)", "The sum of Expr over the rows so far, this one included."),
    ("previous(Expr)", "The value or date of Expr in the row before. The first row has none."),
    ("contains(Cell, Text)", "A filter: the cell has the text in it, whatever their case."),
    ("year(Date)", "The year of a date, such as 2026."),
    ("quarter(Date)", "The quarter of a date, such as 2026-Q1."),
    ("month(Date)", "The month of a date, such as 2026-01."),
    ("days(From, To)", "The days from one date to another. It also works outside a table."),
    ("count", "In --total, the number of rows. sum, mean, median, min, max and stdev of an expression also run over the rows there."),
];

/// What people search for that is no function: something to type, and what it does.
#[rustfmt::skip]
pub(super) const RECIPES: &[(&str, &str)] = &[
    ("15% of 200", "In the calculator, a percentage. To add 15 percent, write 200 * (1 + 15%)."),
    ("sin(30°)", "In the calculator, an angle in degrees; 30 deg is the same."),
    ("asin(0.5) to deg", "In the calculator, shows an angle in degrees."),
    ("255 to hex", "In the calculator, shows an integer in hexadecimal; also to bin for binary and to oct for octal."),
    ("0.75 to fraction", "In the calculator, shows an answer as a fraction."),
    ("1/3 to 5 places", "In the calculator, shows an answer rounded to places; to 4 digits rounds to significant digits."),
    ("2^100 to sci", "In the calculator, shows an answer in scientific notation."),
    ("net = 3 * 19.99", "In the calculator, assigns a value to a variable."),
    ("f(x) = x^2 - 2", "In the calculator, defines a function."),
    ("1000 * (1 + 0.05/12)^120", "Compound interest: 1000 after 120 months at 5 percent a year."),
    ("pmt(0.01, 24, 1000)", "The payment on a loan of 1000 over 24 months, at 1 percent interest a month."),
    ("solve(1.05^N = 2, N)", "The years until a sum has doubled, at 5 percent interest."),
];

/// The rows whose summary is untrue of the calculator, by usage.
#[rustfmt::skip]
pub(super) const CALCULATOR_SUMMARIES: &[(&str, &str)] = &[
    ("X / Y", "The exact quotient. If it does not end, the answer is rounded once."),
    ("X ^ Y", "The power. A negative X has one if the denominator of Y is odd."),
    ("X ** Y", "The same as X ^ Y."),
    ("pow(X, Y)", "The same as X ^ Y."),
    ("X rdiv Y", "The same as X / Y. For a fraction, write 100/3 to fraction."),
    ("erf(X)", "The error function."),
    ("erfc(X)", "1 - erf(X)."),
    ("lgamma(X)", "The logarithm of the size of gamma(X)."),
    ("X = Y", "Assigns to a name in lower case, defines a function, or compares two values. Other terms are unified."),
    ("X \\= Y", "Two values differ, or two other terms do not unify."),
    ("X == Y", "Two values are equal, or two other terms are identical."),
    ("X \\== Y", "Two values differ, or two other terms are not identical. != is the same."),
];

/// The examples that help cannot work out for the calculator, and that print something else there.
#[rustfmt::skip]
pub(super) const CALCULATOR_EXAMPLES: &[(&str, [&str; 2])] = &[
    ("X is Expression", ["X is 1/3 + 1/6", "X = 0.5."]),
    ("X =\\= Y", ["0.1 + 0.2 =\\= 0.3", "false."]),
    ("X == Y", ["0.1 + 0.2 == 0.3", "true."]),
    ("X \\= Y", ["1.0 \\= 1.00", "false."]),
    ("X @=< Y", ["1 @=< a", "true."]),
    ("float(X)", ["X is float(0.1) * 3", "X = 0.30000000000000004."]),
    ("decimal(X)", ["X is decimal(float(0.375))", "X = 0.375."]),
    ("fma(X, Y, Z)", ["fma(float(0.1), 10, -1)", "5.551115123125783e-17"]),
    ("nexttoward(X, Y)", ["nexttoward(float(1), 2)", "1.0000000000000002"]),
    ("help", ["help", "Type a sum and press Enter. …"]),
];

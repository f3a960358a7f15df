//! The prompt, in a pseudo-terminal.

use tempfile::TempDir;
use vt100::Color;

use crate::support::terminal::Terminal;
use crate::support::{QUOREM, finish, folder_with};

const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";
const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";

fn open() -> (Terminal, TempDir) {
    let home = folder_with(&[("loan.pl", "rate(5).\n")]);
    (Terminal::open(home.path(), &[], &[]), home)
}

#[test]
fn answers_and_leaves_with_status_zero_despite_errors() {
    for leave in [CTRL_D, "halt.\r"] {
        let (mut terminal, _home) = open();
        terminal.answers("X is floor(-3.14).", "X = -4.0.").answers("0d5.00 rem 2.", "0d1.00");
        terminal.press("1 / 0.\r").ends_with("evaluation_error(zero_divisor)\n?-");
        assert_eq!(terminal.press(leave).status(), Some(0));
    }
}

#[test]
fn the_calculator_starts_from_its_init_file() {
    let home = folder_with(&[(
        ".config/quorem/init.calc",
        "# rates\nvat = 19%\ngross(x) = x * (1 + vat)\n",
    )]);
    let mut terminal = Terminal::open(home.path(), &["-c"], &[]);
    terminal.press("# nothing\r").answers("gross(100)", "119.00");
    assert!(!String::from_utf8_lossy(&terminal.raw).contains("vat"));
}

#[test]
fn one_key_asks_for_more_solutions() {
    let (mut terminal, _home) = open();
    terminal
        .press("member(X, [1, 2, 3]).\r")
        .ends_with("X = 1")
        .press(";")
        .ends_with("X = 1 ;\nX = 2");
    terminal.press("\r").ends_with("X = 2 .\n?-");
    terminal
        .press("member(X, [4, 5]), X < 5.\r")
        .ends_with("X = 4")
        .press(" ")
        .ends_with("X = 4 ;\nfalse.\n?-");
    terminal.press("repeat.\r").ends_with("true").press(CTRL_C).ends_with("true .\n?-");
}

#[test]
fn syntax_is_coloured_and_brackets_are_matched() {
    let (mut terminal, _home) = open();
    terminal.press("f(X, 12, [')'])").ends_with("])");
    let underlined = |terminal: &Terminal| {
        (0..20).filter(|&column| terminal.cell(column).underline()).collect::<Vec<_>>()
    };
    terminal.wait_until("round brackets", |terminal| underlined(terminal) == [4, 17]);
    let colours = [3, 5, 8, 14].map(|column| terminal.cell(column).fgcolor());
    assert_eq!(colours, [Color::Default, Color::Idx(3), Color::Idx(6), Color::Idx(2)]);
    terminal
        .press(LEFT)
        .press(LEFT)
        .wait_until("square brackets", |terminal| underlined(terminal) == [12, 16]);
}

#[test]
fn pure_arithmetic_is_previewed_dimly() {
    let (mut terminal, _home) = open();
    terminal.press("X is 6 * 7").ends_with("X is 6 * 7  % = 42");
    assert!(terminal.cell(19).dim());
    terminal.press(".\r").ends_with("X is 6 * 7.\nX = 42.\n?-");
    terminal.answers("f(_, 1) :- write(effect). true.", "true.");
    for line in [
        "f(1) + 1",
        "random(9) + 1",
        "9 ^ 9 ^ 9",
        "mp(atan(2), 90000)",
        "mp(floor(sin(1) ^ 2 + cos(1) ^ 2), 5)",
        "sin(0d1E+9000000)",
    ] {
        terminal.press(line).ends_with(line).press(CTRL_C).ends_with("\n?-");
    }
    terminal
        .press("(1+0d1E-80) ** (10^80)")
        .ends_with("% = 0d2.718281828459045235360287471352662")
        .press(CTRL_C)
        .ends_with("\n?-");
    terminal.press("ans + 1").ends_with("% = 43").press(CTRL_C).ends_with("\n?-");
    assert!(!terminal.answers("ans.", "42").screen().contains("\neffect"));
}

#[test]
fn tab_completes_names_and_files() {
    let (mut terminal, _home) = open();
    terminal.answers("gross_price(1) :- true. true.", "true.");
    let cases = [
        ("X is signif", "X is significant"),
        ("gross_", "gross_price"),
        ("current_prolog_flag(integer_r", "(integer_rounding_function"),
        ("round(1, 2, half_e", "2, half_even"),
        ("consult('lo", "consult('loan.pl'"),
        ("[lo", "[loan"),
        ("half_", "half_down  half_even  half_up\n?- half_"),
    ];
    for (typed, completed) in cases {
        terminal.press(typed).press("\t").ends_with(completed).press(CTRL_C).ends_with("\n?-");
    }
}

#[test]
fn an_empty_line_supplies_the_full_stop_unless_a_comment_hides_it() {
    let (mut terminal, _home) = open();
    terminal
        .press("true, X is 1 +\r")
        .ends_with("+\n|")
        .press("2\r")
        .ends_with("|  2\n|  % waiting for a full stop; Enter ends the term here")
        .press("\r")
        .ends_with("X = 3.\n?-");
    terminal
        .press("X is 5 % 2.\r")
        .ends_with("2.\n|  % waiting for a full stop; Enter ends the term here")
        .press("\r")
        .ends_with("write mod or rem\n?-");
    assert!(!terminal.screen().contains("X = 5"));
}

#[test]
fn a_paste_of_several_queries_answers_each() {
    let (mut terminal, _home) = open();
    terminal
        .press("\x1b[200~member(X, [1, 2]).\nY is\n 3.\x1b[201~\r")
        .ends_with("X = 1 ;\nX = 2.\nY = 3.\n?-");
    terminal.press("A = 1.\rB = 2.\r").ends_with("A = 1.\n?- B = 2.\nB = 2.\n?-");
}

#[test]
fn output_without_a_newline_stays() {
    open().0.answers(":- write(kept).", "kept").answers("write(too).", "too\ntrue.");
}

#[test]
fn earlier_answers_help_and_user_clauses() {
    let (mut terminal, _home) = open();
    terminal.answers("X is 20.", "X = 20.").answers("$X + ans + 2.", "42");
    terminal
        .press("[user].\r")
        .ends_with("[user].\n|:")
        .press("size(3).\r")
        .ends_with("size(3).\n|:")
        .press(CTRL_D)
        .ends_with("?-");
    terminal.answers("size(S).", "S = 3.");
    terminal.press("help.\r").ends_with("Ctrl-C ends a query\ntrue.\n?-");
    terminal.press("help(mod).\r").ends_with("    ?- -5 mod 2.\n    1\ntrue.\n?-");
    terminal.press("flags.\r").ends_with("emacs or vi\ntrue.\n?-");
    terminal.press("apropos(round_to).\r").ends_with("in a rounding mode.\ntrue.\n?-");
}

#[test]
fn history_survives_a_kill_and_a_second_prompt() {
    let home = folder_with(&[]);
    let [mut first, mut second] = [(); 2].map(|()| Terminal::open(home.path(), &[], &[]));
    first.press("X = 'a\\\\n',\rY = 1.\r").ends_with("Y = 1.\n?-");
    second.answers("Z = 2.", "Z = 2.");
    first.answers("W = 3.", "W = 3.");
    drop((first, second));
    let stored = std::fs::read_to_string(home.path().join(".local/state/quorem/history")).unwrap();
    assert_eq!(stored, "X = 'a\\\\\\\\n',\\nY = 1.\nZ = 2.\nW = 3.\n");
    let mut third = Terminal::open(home.path(), &[], &[]);
    third
        .press(UP)
        .ends_with("?- W = 3.")
        .press(UP)
        .ends_with("?- Z = 2.")
        .press(UP)
        .ends_with("?- X = 'a\\\\n',\nY = 1.");
}

#[test]
fn history_can_be_moved_or_be_impossible() {
    let home =
        folder_with(&[("elsewhere", "Old = 1."), (".local", "a file where a folder should be")]);
    Terminal::open(home.path(), &[], &[("QUOREM_HISTORY", "elsewhere")]).answers("1.", "1");
    assert_eq!(std::fs::read_to_string(home.path().join("elsewhere")).unwrap(), "Old = 1.\n1.\n");
    let mut without = Terminal::open(home.path(), &[], &[]);
    without.answers("2.", "2").press(UP).ends_with("?- 2.");
    assert_eq!(without.screen().lines().count(), 4);
}

#[test]
fn the_init_file_is_for_the_prompt_only() {
    let home =
        folder_with(&[(".config/quorem/init.pl", "vat(0d0.19).\n"), ("loan.pl", "rate(5).\n")]);
    Terminal::open(home.path(), &["loan.pl", "-i"], &[]).answers("rate * vat.", "0d0.95");
    let piped =
        finish(std::process::Command::new(QUOREM).env_clear().env("HOME", home.path()), b"vat(X).");
    assert!(piped.stderr.contains("existence_error"));
}

#[test]
fn ctrl_c_clears_the_line_or_ends_the_query() {
    let (mut terminal, _home) = open();
    terminal.answers("kept :- true. true.", "true.");
    terminal.press("half typed,\r").ends_with("\n|").press(CTRL_C).ends_with("\n?-");
    for endless in ["catch((repeat, fail), _, true).\r", "mp(lgamma(0.3), 30000).\r"] {
        terminal
            .press(endless)
            .ends_with("s elapsed; Ctrl-C stops")
            .press(CTRL_C)
            .ends_with("interrupted\n?-");
    }
    assert!(!terminal.answers("kept.", "true.").screen().contains("elapsed"));
}

#[test]
fn a_long_number_is_shortened_but_never_in_a_pipe() {
    let (mut terminal, _home) = open();
    let shortened = format!("X = 1{}…{} (3001 digits).", "0".repeat(23), "0".repeat(24));
    terminal.answers(
        "X is 10 ^ 3000.",
        &format!("{shortened}\nnote: to see all the digits, type print($X)."),
    );
    terminal.press("print($X).\r").ends_with("0\ntrue.\n?-");
    assert!(String::from_utf8_lossy(&terminal.raw).contains(&"0".repeat(3000)));
    assert_eq!(crate::support::run(&[], "10 ^ 3000.").stdout.len(), 3002);
}

#[test]
fn notes_are_for_people_only() {
    let (mut terminal, _home) = open();
    terminal.answers("0d19.99 * 0.5.", "0d9.995");
    terminal.answers(
        "float(3).",
        "false.\nnote: on its own, float/1 tests a type; to convert, write X is float(…)",
    );
    assert_eq!(crate::support::run(&[], "0d19.99 * 0.5. float(3).").stderr, "");
}

#[test]
fn colour_can_be_declined() {
    let home = folder_with(&[]);
    let is_coloured = |arguments: &[&str], variables: &[(&str, &str)]| {
        let mut terminal = Terminal::open(home.path(), arguments, variables);
        terminal.press("X is 1 / 0.\r").ends_with("zero_divisor)\n?-");
        let raw = String::from_utf8_lossy(&terminal.raw);
        raw.split("\x1b[").skip(1).any(|sequence| {
            sequence.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';').starts_with('m')
        })
    };
    assert!(is_coloured(&[], &[]) && is_coloured(&["--color", "always"], &[("NO_COLOR", "1")]));
    assert!(!is_coloured(&[], &[("NO_COLOR", "1")]) && !is_coloured(&["--color", "never"], &[]));
    let mut dumb = Terminal::open(home.path(), &[], &[("TERM", "dumb")]);
    dumb.press("member(X, [1, 2]).\r").ends_with("X = 1").press(";\r").ends_with("X = 2.\n?-");
    assert!(!dumb.raw.contains(&0x1b));
}

#[test]
fn enter_answers_what_is_whole() {
    let (mut terminal, home) = open();
    terminal.answers("2+3", "5").answers("X is ans * 2", "X = 10.").answers("$X", "10");
    terminal.press(".\r1 +\r").ends_with("?- .\n?- 1 +\n|").answers("2", "3");
    terminal
        .press("X = 1\r")
        .ends_with("X = 1\n|  % waiting for a full stop; Enter ends the term here")
        .answers(".", "X = 1.");
    assert_eq!(terminal.press("quit\r").status(), Some(0));
    let mut terminal = Terminal::open(home.path(), &["-c"], &[]);
    terminal.answers("X = 0.10", "X = 0.10.").press("X * 15%").ends_with("% = 0.0150");
    terminal.press("\r(1 /\r").ends_with("0.0150\ncalc> (1 /\n    |").answers("3) * 3", "1");
    terminal
        .press("2 * (3\r")
        .ends_with("| % waiting for a closing bracket; Enter ends the term here")
        .answers(")", "6");
    terminal
        .answers("log(1)", "0\nnote: log is the natural logarithm; log10 and log2 are the others");
    terminal.answers("log(e)", "1");
    assert!(terminal.screen().starts_with(concat!(
        "quorem ",
        env!("CARGO_PKG_VERSION"),
        " calculator."
    )));
    assert_eq!(terminal.press("exit\r").status(), Some(0));
}

#[test]
fn the_question_never_eats_input() {
    let (mut terminal, home) = open();
    terminal
        .press("member(X, [1, 2]).\r")
        .ends_with("X = 1")
        .press("\x1b12+5.\r")
        .ends_with("?- 12+5.\n17\n?-");
    terminal
        .press("member(X, [3, 4]).\r")
        .ends_with("X = 3")
        .press("\x1b")
        .ends_with("X = 3 .\n?-")
        .answers("12+6.", "18");
    terminal.press("member(X, [1, 2]).\r125*2.\r").ends_with("X = 1 .\n?- 125*2.\n250\n?-");
    let mut dumb = Terminal::open(home.path(), &[], &[("TERM", "dumb")]);
    dumb.press("member(X, [1, 2]).\r").ends_with("X = 1").press("125*2.\r").ends_with("250\n?-");
}

#[test]
fn likely_slips_get_a_note() {
    let (mut terminal, _home) = open();
    terminal.press("f(N, F) :- N > 0, F is 2 * N.\rf(N, F) :- N < 0, F is N.\r");
    terminal.ends_with("F is N.\n?-").answers("f(1, 2).", "true.").answers("f(0, X).", "false.");
    terminal
        .press("f(0, 1).\r")
        .ends_with("program after [user].\n?-")
        .answers("f(0, 2).", "false.");
    terminal.press("f(M, F) :- M > 0, F is 3 * M.\r").ends_with("abolish(f/2). drops both\n?-");
    terminal.answers("Price is 2", "Price = 2.").press("Price * 3\r").ends_with("write $Price\n?-");
    terminal.press("[user].\r").ends_with("?- [user].\n|:").press("g(1).\r").ends_with("g(1).\n|:");
    terminal.press(CTRL_D).ends_with("true.\n?-");
    terminal.press("mp(pi, 3000)\r").ends_with("print(_N).\n?-");
    assert!(terminal.screen().contains("(3000 digits)"));
}

#[test]
fn a_signal_that_kills_leaves_the_terminal_as_it_was() {
    for signal in ["-TERM", "-HUP", "-QUIT"] {
        let (mut terminal, _home) = open();
        assert!(!terminal.echoes());
        finish(
            std::process::Command::new("sh")
                .args(["-c", &format!("kill {signal} {}", terminal.child.id())]),
            b"",
        );
        assert_eq!(terminal.status(), None);
        assert!(terminal.echoes());
    }
}

#[test]
fn the_elapsed_time_fits_what_is_left_of_the_line() {
    let (mut terminal, _home) = open();
    terminal.press("format(\"~`-t~65|\"), repeat, fail.\r").wait_until("the time", |terminal| {
        terminal.screen().contains("% 1.3 s") || terminal.screen().contains("% 2.")
    });
    terminal.press(CTRL_C).ends_with("interrupted\n?-");
    assert!(
        !terminal.screen().contains("elapsed") && !terminal.screen().contains(" s\n"),
        "{}",
        terminal.screen()
    );
}

#[test]
fn ctrl_c_clears_an_entry_on_a_dumb_terminal() {
    let home = folder_with(&[]);
    let mut terminal = Terminal::open(home.path(), &[], &[("TERM", "dumb")]);
    terminal.press("100 +\r").ends_with("|").press(CTRL_C).ends_with("\n?-").answers("2 * 3.", "6");
}

#[test]
fn the_calculator_lists_all_solutions_and_tells_magnitudes() {
    let home = folder_with(&[]);
    let mut terminal = Terminal::open(home.path(), &["-c"], &[]);
    terminal.answers("solve(x^2 = 4, x)", "x = -2 ;\nx = 2.");
    terminal.answers("2^64", "18446744073709551616  % 1.845E+19");
    terminal.answers("h = 1/40000", "h = 0.000025.  % 2.500E-5");
    terminal.press("+ 5\r").ends_with("write ans + 5\n5\ncalc>");
}

#[test]
fn writing_a_text_in_double_quotes_gets_one_note() {
    let (mut terminal, _home) = open();
    terminal.press("write(\"hi\").\r").ends_with("format/1\n?-");
    terminal.answers("write(\"hi\").", "[h,i]\ntrue.");
}

#[test]
fn the_flag_edit_mode_gives_vi_keys() {
    let (mut terminal, _home) = open();
    terminal.answers("set_prolog_flag(edit_mode, vi).", "true.");
    terminal.press("member(X, [1, 2]).\r").ends_with("X = 1").press("\r").ends_with("X = 1 .\n?-");
    terminal.press("91 + 1\x1b0x\r").ends_with("1 + 1\n2\n?-");
}

#[test]
fn a_paste_is_not_drawn_again_for_each_key() {
    let (mut terminal, _home) = open();
    let sum = vec!["sin(1)"; 500].join(" + ");
    terminal.press(&format!("{sum} > 0.\r")).ends_with("true.\n?-");
    assert!(terminal.raw.len() < 100 * sum.len(), "{} bytes", terminal.raw.len());
}

#[test]
fn a_program_that_runs_nothing_mentions_the_prompt() {
    let home = folder_with(&[("loan.pl", "rate(5).\n")]);
    let mut terminal = Terminal::start(home.path(), &["loan.pl"], &[]);
    terminal.wait_until("the note", |terminal| terminal.screen().contains("add -i"));
    assert_eq!(terminal.status(), Some(0));
}

#[test]
fn the_folders_of_the_history_are_private() {
    use std::os::unix::fs::PermissionsExt;
    let (mut terminal, home) = open();
    terminal.answers("1 + 1", "2");
    for folder in [".local", ".local/state/quorem"] {
        let mode = home.path().join(folder).metadata().unwrap().permissions().mode();
        assert_eq!(mode & 0o777, 0o700, "{folder}");
    }
}

//! Snapshots of what users read when something is wrong. Review changes with `cargo insta review`.

use crate::support::{folder_with, run, run_in};

/// Compares with the stored snapshot, whose header would otherwise repeat all the scripts.
macro_rules! snapshot {
    ($text:expr) => {
        insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!($text) })
    };
}

/// Each script, and what it prints on standard error.
fn messages(scripts: &[&str]) -> String {
    scripts.iter().map(|script| format!("?- {script}\n{}\n", run(&[], script).stderr)).collect()
}

#[test]
fn typing_mistakes() {
    snapshot!(messages(&[
        "X is 3,14.",
        "X is 1,000 + 5.",
        "X is (1,234,567.89).",
        "X is .5.",
        "X is 2*.25.",
        "X is 5 MOD 2.",
        "X is Floor(2.5).",
        "1 <= 2.",
        "1 != 2.",
        "X is 2*-1.",
        "X is 2(3 + 4).",
        "X is 5 % 2.",
        "X is 5 % 2.\nY is 3.",
        "X = “abc”.",
        "X is 1\nY is 2.",
        "X is round(1 + (2 * 3).",
        "X = 'abc.",
        "X = 1.0e999.",
    ]));
}

#[test]
fn unknown_names() {
    snapshot!(messages(&[
        "X is flor(2.5).",
        "flor(2.5).",
        "X is floor(1, 2).",
        "X is round(1, 2, 3, 4).",
        "lenght([], N), true.",
        "X is x + 1.",
        "X = 1, X + 1.",
        "parent(tom, bob).",
        "$Total.",
    ]));
}

#[test]
fn errors_mark_the_part_at_fault() {
    snapshot!(messages(&[
        "X is 9 mod 2 + 7 mod (2 - 2).",
        "X is 1 + Y.",
        "forall(member(N, [1, 0]),\n       (X is 3 + 7 rem N, X > 0)).",
        "share(N, S) :- S is 100 / N.\nmaplist(share, [1, 0], L).",
        "X is floor(4.5) << 1.",
        "X is 2 ^ -1.",
        "X is round(-2.5, 0, down).",
        "X is round(2.5, 0, nearest).",
        "X is round_to(1, 0).",
        "X is log(0).",
        "X is mp(pi, 0).",
        "set_prolog_flag(decimal_precision, 0).",
        "X is 9 ^ 9 ^ 9.",
        "atom_length(f(x), N).",
        "throw(oops).",
        "X = '日本語', Y is 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 / 0 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1.",
    ]));
}

#[test]
fn warnings_about_a_program() {
    let program = "net(Gross, Net) :- Net is Gros / 2.\nrate(1).\nprecision(10).\nrate(2).\nwriteln(hello).\n:- fail.\ndigit --> 0.\n";
    let folder = folder_with(&[("tax.pl", program)]);
    snapshot!(
        run_in(folder.path(), &["tax.pl", "-e", "assertz(rate(3))", "-e", "net(1, X)"], "").stderr
    );
}

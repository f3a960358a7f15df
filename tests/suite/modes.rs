//! What holds where two modes are asked for at once.

use quorem::{Options, Session};

use crate::support::{answer, check};

#[test]
fn the_iso_flag_wins_over_the_dialect_while_it_is_on() {
    check(
        "set_prolog_flag(dialect, swi). 4 / 2 ==> 2
        set_prolog_flag(dialect, swi), set_prolog_flag(iso, true). X is 4 / 2. ==> X = 2.0
        set_prolog_flag(iso, true), set_prolog_flag(dialect, swi). X is 4 / 2. ==> X = 2.0
        set_prolog_flag(dialect, swi), set_prolog_flag(iso, true), set_prolog_flag(iso, false). 4 / 2 ==> 2",
    );
}

#[test]
fn options_settle_a_conflict_as_the_flags_do() {
    let mut options = Options::default();
    options.swi = true;
    options.iso = true;
    assert_eq!(answer(&mut Session::with_options(options), "X is 4 / 2."), "X = 2.0");
}

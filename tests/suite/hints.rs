//! A hint is right, or absent: each with a text that gets it, and texts that must not.

use crate::support::{folder_with, run, run_in};

#[rustfmt::skip]
const HINTS: &[(&str, &str, &[&str])] = &[
    ("write 2.5", "sqrt(2,5).", &["sqrt(2, 5).", "sqrt(2,5,X)."]),
    ("for a fraction", "X is 3,14.", &["gcd(12,18,G).", "X is gcd(12,18, 24).", "nothing([1,2,3]).", "X is foo(1,5)."]),
    ("write 1234.56", "1.234,56 + 1.", &["1.23,56 + 1."]),
    ("write 2000.00", "sum_list([1,234.56, 2,000.00], S).", &["sum_list([1,2000.00], S)."]),
    ("not one number", "X = [1,500, 2,500].", &["X = [1,234,567].", "X = f(1,200, a).", "X = [001,002].", "X = '1,000'.", "X = [1,20, 2,000]."]),
    ("assertz(", "parent(tom, bob).", &["clear.", "parent(tom, X).", "lenght([], 0).", "true, parent(a, b)."]),
    ("mod or rem", "X is 5 % 2.", &["1200 + 15%", "X is 5 % five."]),
    ("percentage", "1200 + 15%", &["X is 5 % 2.", "X is 5 % five."]),
    ("missing after +", "X is 1 +.", &["X is 1 +.5."]),
    ("operator is missing", "X is 1 2.", &["X is 1 +."]),
    ("write 0.5", "X is .5.", &["X is 1.2.5.", "X = a.5."]),
    ("currency", "X is $19.99.", &["X is $Y.", "X is 1 $$ 2."]),
    ("write 'r.pl'", "consult(r.pl).", &["r.pl."]),
    ("needs a space", "X = 1.Y = 2.", &["X = f(1.).", "consult(r.pl)."]),
    ("factorial(N)", "X is 5!.", &["true !.", "X is 5!!."]),
    ("to multiply", "X is 2(3).", &["X is 3 apples.", "X is 1e.", "X is 0xZ."]),
    ("write floor(", "X is Floor(2.5).", &["X is Y(2)."]),
    ("write mod", "X is 5 MOD 2.", &["X is 5 Y 2."]),
    ("no space between", "X is floor (2.5).", &["X is 2 (3)."]),
    ("space before the minus", "X is 2*-1.", &["X is 2 ~- 1."]),
    ("write =<", "1 <= 2.", &["1 < = 2."]),
    ("capital letter", "X is x + 1.", &["X is inf.", "X is 'a b'."]),
    ("did you mean", "X is flor(1).", &["X is zzz(1)."]),
    ("takes 1 argument", "X is floor(1, 2).", &["X is floor(a)."]),
    ("evaluate it with is", "true, 1 + 2.", &["true, foo(1, 2)."]),
    ("keep their argument's type", "X is floor(4.5) << 1.", &["X is 4.5 << 1."]),
    ("write $Price", "Price = 2.\nPrice * 3.", &["Price * 3.", "Price = 2.\nf(X) :- X is Price + Price.\nf(_)."]),
    ("--calc", "1+2\n-3*4\n", &["1+2\n  - 3*4.\n", "X is (1\n-3).\n", "X is 1 +\n-3.\n", "X is 1\nY is 2.\n"]),
    ("--calc", "1+2\n3*4\n", &[]),
    ("assertz(fact(0,1))", "fact(0, 1).", &["fact(5)."]),
    ("X is sum(", "sum([1, 2], S).", &["sum(1, 2).", "length(L)."]),
    ("Test -> Then", "if X > 3 then Y = 1.", &["X is 1 2."]),
];

#[test]
fn each_hint_appears_only_where_it_is_right() {
    let mut wrong = Vec::new();
    for (hint, fitting, others) in HINTS {
        for (text, is_wanted) in others.iter().map(|other| (other, false)).chain([(fitting, true)])
        {
            let said = run(&[], text).stderr;
            let words: Vec<_> = said.lines().filter(|line| !line.contains(" | ")).collect();
            if words.concat().contains(hint) != is_wanted {
                wrong.push(format!("{hint}, for {text}\n{said}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn arguments_that_were_meant_otherwise() {
    let says = |arguments: &[&str], text| run(arguments, "").stderr.contains(text);
    assert!(
        says(&["1+2"], "-e '1+2'")
            && says(&["X is 1"], "-e")
            && !says(&["dir/file"], "-e")
            && !says(&["a.pl"], "-e")
    );
    assert!(says(&["-e", "integer(2.7)"], "X is integer") && !says(&["-e", "integer(a)"], "X is"));
}

#[test]
fn a_file_name_may_stand_in_double_quotes() {
    let folder = folder_with(&[("rates.pl", "r(1)."), ("a.pl", "s(2)."), ("b.pl", "t(3).")]);
    let query = r#"consult("rates.pl"), consult("rates"), consult([a, b]), r(X), s(Y), t(Z)"#;
    assert_eq!(run_in(folder.path(), &["-e", query], "").stdout, "X = 1, Y = 2, Z = 3.\n");
}

#[test]
fn a_given_value_with_a_decimal_comma_is_told_its_point() {
    let said = |value| run(&["-c", "--let", &format!("T={value}"), "-e", "T + 1"], "").stderr;
    assert!(said("1375,65").contains("write 1375.65") && said("-2,5").contains("write -2.5"));
    for other in ["1,234", "1,2,3", "a,5", "1.234,56", "5,"] {
        assert!(!said(other).contains("decimal point"), "{other}");
    }
}

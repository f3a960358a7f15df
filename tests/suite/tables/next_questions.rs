//! Columns as the header spells them, the row before, dates, and categories.

use super::{over, prints, says};
use crate::support::{folder_with, run_in};

const LEDGER: &str = "Run Date,Payee,Net Amount,Fee (EUR),Dr/Cr\n15/01/2026,Rent,600.00,1,x\n\
    20/01/2026,Baker,4.50,2,y\n16/02/2026,Rent,610.00,4,x\n";

#[test]
fn a_column_may_be_written_as_its_header_has_it() {
    for (total, value) in [
        ("Net Amount - Fee (EUR)", "1207.50"),
        ("-Net Amount", "-1214.50"),
        ("net amount*2", "2429.00"),
        ("max(Net Amount) - min(Net Amount)", "605.50"),
        ("if(Dr/Cr == \"x\", Fee (EUR), 0)", "5"),
        ("if(payee == 'Rent', 1, 0)", "2"),
    ] {
        prints(LEDGER, &["--total", total], &format!("{value}\n"));
    }
    prints(
        LEDGER,
        &["-e", "contains(payee, rent), Run Date > 2026-01-31", "--total", "count"],
        "1\n",
    );
    prints("a b,c\n1,'a b'\n", &["-e", "a b + 1"], "a b,c,a b + 1\n1,'a b',2\n");
    let yen = "摘要,入金,出金\n入金,900,\nパン,,450\n";
    prints(yen, &["-e", "摘要 == 入金", "--total", "入金 - 出金"], "900\n");
}

#[test]
fn a_text_keeps_the_meaning_that_it_has_without_the_header() {
    prints("A,B,A - B\n5,3,100\n", &["--total", "(A - B) * 2"], "4\n");
    prints(
        "Kind,fee,e\nfee,1,5\nsale,2,5\n",
        &["-e", "Kind == fee", "--total", "Fee * floor(e)"],
        "2\n",
    );
    prints(
        "Note,Net Amount\nNet Amount,1\nother,2\n",
        &["-e", "Note == 'Net Amount'", "--total", "Net Amount"],
        "1\n",
    );
}

#[test]
fn a_row_of_data_does_not_become_the_header() {
    let table = "Date,Type,Amount\n2026-01-02,Sale,2.00\n2026-01-03,Fee,3.00\n";
    prints(table, &["-e", "Fee is Amount * 2", "--total", "Fee"], "10.00\n");
    prints("Fee,shop,3\nSale,shop,4\n", &["-e", "Fee is C3 * 2", "--total", "Fee"], "14\n");
}

#[test]
fn previous_is_the_value_in_the_last_row_that_got_that_far() {
    let added = |query| {
        let ran = over(LEDGER, &["-e", query]);
        assert_eq!((ran.status, &*ran.stderr), (0, ""), "{query}");
        let last_cells = ran.stdout.lines().skip(1).map(|row| row.rsplit(',').next().unwrap());
        last_cells.collect::<Vec<_>>().join("|")
    };
    for (query, cells) in [
        ("previous(Payee)", "|Rent|Baker"),
        ("days(previous(RunDate), RunDate)", "|5|27"),
        ("Payee == 'Rent', G is days(previous(RunDate), RunDate)", "|32"),
        ("_D is NetAmount - previous(NetAmount), Twice is 2 * _D", "|-1191.00|1211.00"),
        ("previous(previous(FeeEUR * 10))", "||10"),
        ("running(previous(FeeEUR))", "|1|3"),
        ("previous(running(FeeEUR))", "|1|3"),
        ("month(RunDate) > month(previous(RunDate)), P = Payee", "Rent"),
        ("previous(Payee) == \"Rent\", P = Payee", "Baker"),
        ("RunDate > previous(RunDate), P = Payee", "Baker|Rent"),
    ] {
        assert_eq!(added(query), cells, "{query}");
    }
    prints(LEDGER, &["--total", "mean(days(previous(RunDate), RunDate))"], "16\n");
}

#[test]
fn the_least_and_the_greatest_date_go_by_the_calendar() {
    prints(LEDGER, &["--total", "max(Run Date)"], "2026-02-16\n");
    prints(LEDGER, &["--total", "days(min(RunDate), max(RunDate))"], "32\n");
    let first = "Payee,min(RunDate)\nRent,2026-01-15\nBaker,2026-01-20\n";
    prints(LEDGER, &["--total", "min(RunDate)", "--by", "Payee"], first);
}

#[test]
fn a_function_of_the_users_may_give_a_category() {
    let program = "size(X, S) :- ( X > 100 -> S = \"large\" ; S = small ).\nkind('Rent', home).\n";
    let folder = folder_with(&[("rules.pl", program)]);
    let by = |by| {
        run_in(folder.path(), &["rules.pl", "--csv", "-", "--total", "count", "--by", by], LEDGER)
    };
    assert!(by("size(Net Amount / 2)").stdout.ends_with("\nlarge,2\nsmall,1\n"));
    let incomplete = by("kind(Payee)");
    assert!(incomplete.status == 1 && incomplete.stderr.contains("Baker"), "{incomplete:?}");
}

#[test]
fn a_fault_of_the_query_is_reported_once() {
    let ran = over(format!("n\n{}", "1\n".repeat(30)), &["-e", "X is nosuch(N)"]);
    assert_eq!((ran.status, ran.stderr.matches("error: ").count()), (1, 1));
}

#[test]
fn output_stays_data() {
    let ran = over("a\n1\n", &["--json", "-e", "write(hello)"]);
    assert_eq!((&*ran.stdout, &*ran.stderr), ("{\"a\":\"1\"}\n", "hello"));
    let guarded = says("t,n\n\"\n=1\",1\n＝1,2\n＠a,3\n", &["-e", "N > 0"], 0, "formulas");
    assert_eq!(guarded, "t,n\n\"'\n=1\",1\n'＝1,2\n'＠a,3\n");
}

#[test]
fn a_pattern_that_the_shell_has_left_is_expanded() {
    let folder = folder_with(&[("a.csv", "v\n1\n"), ("b.csv", "v\n2\n"), ("c.txt", "v\n4\n")]);
    assert_eq!(run_in(folder.path(), &["--csv", "*.csv", "--total", "V"], "").stdout, "3\n");
    assert_eq!(run_in(folder.path(), &["--csv", "*.tsv", "--total", "V"], "").status, 2);
}

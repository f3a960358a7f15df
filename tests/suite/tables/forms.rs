//! Several tables in one file, and other forms that banks write.

use super::{over, prints, says};

const FIRST: &str = "Date,Text,Amount\n2026-01-05,Wages,100.00\n2026-01-06,Fee,-2.00\n";

fn total_with(rest: &str, status: i32, words: &str) -> String {
    says(&format!("{FIRST}{rest}"), &["--total", "Amount"], status, words)
}

#[test]
fn a_further_table_is_matched_by_name() {
    let longer = format!("Amount,Card,Date\n{}", "1.00,visa,2026-02-01\n".repeat(9));
    assert_eq!(total_with(&longer, 0, "line 4"), "107.00\n");
    let trades = "\nDate,Fund,Action,Units\n2026-01-07,Blue,Bought,3\n";
    assert_eq!(total_with(trades, 0, "it has no column Amount"), "98.00\n");
    assert_eq!(total_with(&format!("{trades}{FIRST}"), 0, "left out"), "196.00\n");
    assert_eq!(total_with("\nText,Amount\nAll wages,100.00\n", 0, "likely a summary"), "98.00\n");
    total_with(&format!("{trades}2026-01-08,Baker,-3.00\n"), 1, "form of the first table");
}

#[test]
fn a_further_table_is_found_wherever_a_buffer_ends() {
    for rows in [2_600, 5_430, 5_461, 5_462, 60_000] {
        let first = "2026-01-05,Wages,100.00\n".repeat(rows);
        let rest = format!("{first}Amount,Date\n0.50,2026-02-01\n");
        let total = total_with(&rest, 0, &format!("line {}", rows + 4));
        assert_eq!(total, format!("{}.50\n", 100 * rows + 98));
    }
}

#[test]
fn a_short_title_above_a_table_without_a_header_is_passed_over() {
    let rows = "2026-01-05,Wages,100.00,x\n2026-01-06,Fee,-2.00,y\n";
    for title in ["Account,Main", "Account,4711", "Statement", "Period,2026-01-01"] {
        prints(&format!("{title}\n{rows}"), &["--total", "C3"], "98.00\n");
    }
}

#[test]
fn the_last_column_may_run_on_if_it_does_so_more_than_once() {
    let table = "Date,Amount,Memo\n2026-01-05,1.00,tea, milk\n2026-01-06,2.00,bread\n2026-01-07,4.00,a,b,c\n";
    prints(
        table,
        &["-e", "contains(Memo, milk), X = 1"],
        "Date,Amount,Memo,X\n2026-01-05,1.00,\"tea, milk\",1\n",
    );
    prints(table, &["--total", "Amount"], "7.00\n");
    says(&format!("{table}2026-01-08,1,234.50,rent\n"), &["--total", "Amount"], 1, "needs quotes");
    says(
        "Date,Amount,Memo\n2026-01-05,1.00,tea, milk\n2026-01-06,2.00,bread\n",
        &["--total", "Amount"],
        1,
        "needs quotes",
    );
}

#[test]
fn a_bar_inside_texts_is_no_separator() {
    let rows = "2026-01-05,Shop|Card|123|x,4.50\n2026-01-06,Baker|Card|124|y,1.00\n";
    prints(rows, &["--total", "C3"], "5.50\n");
}

#[test]
fn units_and_currencies_without_cents_are_read() {
    prints("v\n1.5 USDT\nUSDT 2\n", &["--total", "V"], "3.5\n");
    says("v\n1.5 USDT\n2 BTC\n", &["--total", "V"], 0, "both USDT and BTC");
    prints("a,v\nx,\"\\1,200\"\ny,-\\50\n", &["--total", "V"], "1150\n");
    prints("v,Currency\n\"60,000\",JPY\n", &["--total", "V"], "60000\n");
    prints("a;v\nx;60.000 ₫\n", &["--total", "V"], "60000\n");
    says("v,Currency\n\"60,000\",EUR\n", &["--total", "V"], 1, "--decimal-mark");
}

#[test]
fn a_text_in_a_filter_settles_the_encoding() {
    let (table, ..) = encoding_rs::WINDOWS_1251.encode("Text;V\nаренда;5\nхлеб;2\n");
    assert_eq!(over(table, &["-e", "Text == \"хлеб\"", "--total", "V"]).stdout, "2\n");
}

#[test]
fn a_refusal_names_a_column_that_works() {
    says("Change,,Note\nEUR,1.20,a\nEUR,2.00,b\n", &["--total", "Change"], 1, "write C2");
    says("Text,Net\na,1\n", &["--total", "Text"], 1, "the columns with numbers are Net");
    says("a b,A_B,c\n1,2,3\n", &["--total", "D"], 1, "the columns are C1, C2, C");
    says("Unit price,Qty\n1,2\n", &["--total", "Qty * Unit prise"], 1, "did you mean UnitPrice");
    let shifted = "2026-01-05,Baker,Street,-40.00,PLN,x\n2026-01-05,Baker,Street,-4.00,PLN,x\nsoon,Wages,500.00,PLN,x\n";
    says(shifted, &["--total", "C4"], 1, "missing in the middle");
}

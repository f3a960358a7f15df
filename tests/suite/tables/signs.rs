//! A total that is likely not what was meant gets a warning, and one that is fine gets none.

use super::{prints, says};

const TRADES: &str = "Date,Action,Quantity,Amount,Fee\n2026-01-05,Buy,3,30.00,1.00\n2026-01-06,SELL,1,12.00,1.00\n2026-01-07,BUY,2,,1.00\n2026-01-08,BUY,1,9.00,1.00\n";

#[test]
fn the_hint_has_each_spelling_and_minds_empty_cells() {
    let formula = "if(member(Action, [\"Buy\", \"BUY\"]), -Amount, Amount)";
    says(TRADES, &["--total", "Amount"], 0, &format!("--total '{formula}' --empty 0"));
    prints(TRADES, &["--total", formula, "--empty", "0"], "-27.00\n");
    says(TRADES, &["--total", "Quantity"], 0, "if(Action == \"SELL\", -Quantity, Quantity)");
}

#[test]
fn a_total_that_needs_no_sign_gets_no_warning() {
    prints(TRADES, &["--total", "Fee"], "4.00\n");
    prints(TRADES, &["-e", "contains(Action, buy)", "--total", "Amount"], "39.00\n");
    prints(TRADES, &["--total", "max(Amount)"], "30.00\n");
    let sides = "Side,V\nD,1\nC,2\n";
    prints(sides, &["--total", "V", "--by", "Side"], "Side,V\nD,1\nC,2\n");
    prints("Grade,V\nC,1\nD,2\nA,4\nB,8\n", &["--total", "V"], "15\n");
    prints("Card type,V\nDebit,1\nCredit,2\n", &["--total", "V"], "3\n");
    prints("A,B\n1,-2\n5,3\n", &["--total", "A - B"], "5\n");
    prints("A,B\n1,-2\n5,-3\n", &["--total", "-B"], "5\n");
}

#[test]
fn the_currency_is_that_of_the_summed_column() {
    let table = "Source amount,Source currency,Target amount,Target currency,Amount (EUR),Currency\n\
        1,CHF,2,EUR,3,CHF\n10,NZD,20,EUR,30,NZD\n";
    says(table, &["--total", "Source amount"], 0, "--by SourceCurrency");
    prints(table, &["--total", "Target amount"], "22\n");
    prints(table, &["--total", "Amount (EUR)"], "33\n");
    let foreign = "Amount,Note,Original amount,Currency\n1,a,2,CHF\n10,b,20,NZD\n";
    prints(foreign, &["--total", "Amount"], "11\n");
    says(foreign, &["--total", "Original amount"], 0, "both CHF and NZD");
}

#[test]
fn a_formula_that_misses_a_spelling_gets_a_warning() {
    for spelling in ["dr", "DR.", "ＤＲ"] {
        let table = format!("Side,V\nDR,1\n{spelling},2\nCR,8\n");
        let total =
            says(&table, &["--total", "if(Side == \"DR\", -V, V)"], 0, "spelled differently");
        assert_eq!(total, "9\n");
    }
}

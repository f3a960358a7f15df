//! Rows that are no data, rows that only resemble them, and the form of real exports.

use Stderr::{NoWarning, Warning};

use super::{over, prints, says};

#[derive(PartialEq)]
enum Stderr {
    NoWarning,
    Warning,
}

/// The total of the column `amount`, with the lines that the note names and whether there is a warning.
#[track_caller]
fn totals(rows: &str, total: &str, left_out: &str, stderr: Stderr) {
    let ran = over(rows.replace('|', "\n"), &["--total", "Amount"]);
    let note =
        ran.stderr.lines().find_map(|line| line.strip_prefix("note: stdin: line")).unwrap_or("");
    let lines = note.split(" no data").next().unwrap().trim_matches(|c: char| !c.is_ascii_digit());
    assert_eq!(
        (ran.stdout.trim(), lines, ran.stderr.contains("warning")),
        (total, left_out, stderr == Warning),
        "{rows}: {ran:?}"
    );
}

const DATED: &str = "date,text,amount|2026-01-02,a,10|2026-01-03,b,25";

#[test]
fn a_summary_row_has_two_marks() {
    totals(&format!("{DATED}|,Total,99"), "35", "4", NoWarning);
    totals(&format!("{DATED}|2026-01-31,Total,35"), "35", "4", NoWarning);
    totals(&format!("{DATED}|,,35"), "35", "4", NoWarning);
    totals(
        &format!("{DATED}|Solde final,,7|,Total Debits,1|Printed by the bank"),
        "35",
        "4, 5, 6",
        NoWarning,
    );
    totals(
        &format!("{DATED}|,Subtotal,35|2026-02-01,c,1|2026-02-02,d,2|,,3|,合计,38"),
        "38",
        "4, 7, 8",
        NoWarning,
    );
    totals("text,amount|Summe,35|a,10|b,25", "35", "2", NoWarning);
    totals(
        "text,amount|a,1|b,2|North Total,3|c,4|South Total,4|Grand Total,7",
        "7",
        "4, 6, 7",
        NoWarning,
    );
    totals(
        "date,text,ref,amount|2026-01-01,Opening balance,,99|2026-01-02,a,r1,10|2026-01-03,b,r2,25",
        "35",
        "2",
        NoWarning,
    );
}

#[test]
fn a_row_with_one_mark_is_counted_with_a_warning() {
    totals(&format!("{DATED}|2026-01-31,Closing balance,100"), "135", "", Warning);
    totals(&format!("{DATED}|2026-01-31,c,35"), "70", "", Warning);
    totals(&format!("{DATED}|,,100"), "135", "", Warning);
    totals("text,amount|c,35|a,10|b,25", "70", "", Warning);
    totals("text,amount|a,1|Subtotal,9|b,2", "12", "", Warning);
    let table = format!("{DATED}|2026-01-31,Closing balance,100").replace('|', "\n");
    says(&table, &["--total", "Amount"], 0, "-e \"Text \\== 'Closing balance'\"");
    prints(&table, &["--total", "Amount", "-e", "Text \\== 'Closing balance'"], "35\n");
}

#[test]
fn a_payment_to_a_firm_called_total_is_counted() {
    totals(&format!("{DATED}|2026-01-04,TOTAL,35|2026-01-05,c,1"), "71", "", NoWarning);
    totals(&format!("{DATED}|2026-01-04,Total Fuels,40"), "75", "", NoWarning);
    totals(&format!("{DATED}|2026-01-04,New Balance,40"), "75", "", NoWarning);
    totals(&format!("{DATED}|,Total Fuels,40|2026-01-05,c,1"), "76", "", Warning);
    totals(
        "date,text,ref,amount|2026-01-02,a,r1,10|2026-01-03,b,r2,25|2026-01-04,Total,,40|2026-01-05,c,r3,1",
        "76",
        "",
        NoWarning,
    );
    totals("text,amount|a,5|Total Fuels,5|b,7", "17", "", Warning);
}

#[test]
fn notices_are_left_out_and_doubtful_amounts_are_not() {
    totals(&format!("{DATED}||Errors, omissions, and so on, are excepted."), "35", "5", NoWarning);
    totals(&format!("{DATED}||Account 2|date,text,amount|2026-02-01,c,1"), "36", "5, 6", NoWarning);
    totals(&format!("{DATED}|,Total,35|,Interest rate,2"), "35", "4, 5", NoWarning);
    totals(&format!("{DATED}|,pending,5|2026-01-05,c,1"), "41", "", NoWarning);
    for last in ["2026-01-04,c,n/a", "2026-01-04,c,7.O0", "2026-01-04,4.50"] {
        says(&format!("{DATED}|{last}").replace('|', "\n"), &["--total", "Amount"], 1, "stdin:4");
    }
    says("text,amount\na,1\nb,seven\n", &["--total", "Amount"], 1, "stdin:3");
    prints("text,amount\na,1\nb,3\nTotal,4\n", &["--strict", "--total", "Amount"], "8\n");
}

#[test]
fn a_run_of_doubtful_rows_may_be_longer_than_is_held() {
    for count in [199, 200, 201, 401] {
        let pending = ",pending,1\n".repeat(count);
        let table = format!(
            "date,text,amount\n{}{pending}2026-01-03,b,1\n",
            "2026-01-02,a,1\n".repeat(300)
        );
        prints(&table, &["--total", "Amount"], &format!("{}\n", count + 301));
    }
}

#[test]
fn rows_may_be_longer_than_the_header_only_if_all_are() {
    prints("text,amount\na,1.5,\nb,2.5,\n", &["--total", "Amount"], "4.0\n");
    prints("amount,text\n1.5,a,x\n2.5,b,y\n", &["--total", "Amount"], "4.0\n");
    says("text,amount\na,1,50\nb,2,25\n", &["--total", "Amount"], 1, "stdin:2");
    says("text,amount,note\na,2.50,\nb,1,234.50,\n", &["--total", "Amount"], 1, "stdin:3");
}

#[test]
fn the_query_chooses_the_table_and_the_encoding() {
    let titles = "Report, with, commas\n".repeat(60);
    prints(
        &format!("{titles}Amount:;7,00\nday;text;amount\n1;a;1,50\n2;b;2,00\n"),
        &["--total", "Amount"],
        "3,50\n",
    );
    says(
        "kind,amount\nfees,9\n\ndate,text,amount\n2026-01-02,a,1\n2026-01-03,b,4\n",
        &["--total", "Amount"],
        0,
        "one above it",
    );
    for (encoding, name) in [
        (encoding_rs::GBK, "金额"),
        (encoding_rs::SHIFT_JIS, "金額"),
        (encoding_rs::WINDOWS_1251, "Сумма"),
        (encoding_rs::WINDOWS_1250, "Částka"),
    ] {
        let table = format!("k;{name}\na;1,50\nb;2\n");
        let ran = over(encoding.encode(&table).0, &["--total", name]);
        assert_eq!(ran.stdout, "3,50\n", "{ran:?}");
    }
    // The file is longer than any buffer, and its characters of two bytes fall across their ends.
    let long = format!("名,金额\n{}", "甲乙丙,1\n".repeat(50_000));
    let ran = over(
        encoding_rs::GBK.encode(&long).0,
        &["--encoding", "gbk", "--total", "C2", "--by", "C1"],
    );
    assert_eq!(ran.stdout, "\u{feff}名,C2\n甲乙丙,50000\n");
    says("a,n\nx,1\0\ny,2\n", &["--total", "N"], 2, "binary");
    prints("a,n\nx,1\ny,2\0\0\0", &["--total", "N"], "3\n");
}

#[test]
fn credit_among_bare_amounts_leaves_their_signs_open() {
    prints("k,n\na,5.00\nb,2.00 DR\n", &["--total", "N"], "3.00\n");
    let mixed = "k,n\na,5.00\nb,2.00 CR\n";
    says(mixed, &["--total", "N"], 1, "contains(N, cr)");
    prints(mixed, &["--total", "N", "-e", "contains(N, cr)"], "2.00\n");
    prints(mixed, &["--total", "N", "-e", "\\+ contains(N, cr)"], "5.00\n");
}

#[test]
fn a_second_date_is_no_currency_and_no_lack() {
    prints(
        "tag;valuta;betrag\n2.1.2026;2.1.2026;1,00\n3.1.2026;4.1.2026;2,50\n",
        &["--total", "Betrag"],
        "3,50\n",
    );
    totals(&format!("{DATED}|2026-01-05 as of 2026-01-04,c,1"), "36", "", NoWarning);
}

#[test]
fn quotes_are_read_as_exports_have_them() {
    let spaced = "date, text, amount\n2026-01-02, \"Shop, Inc\", \"-1,004.50\"\n2026-01-03, \"c\" , \"5.50\"\n";
    prints(spaced, &["--total", "Amount"], "-999.00\n");
    let undoubled = "text,amount\n\"the \"Red, Lion\" inn\",2\n";
    prints(undoubled, &["-e", "true"], "text,amount\n\"the \"\"Red, Lion\"\" inn\",2\n");
    says("text,amount\na,\"1\"2\n", &["--total", "Amount"], 1, "closing quote");
    says("text,amount\na,\"1\"2\"3\"\n", &["--total", "Amount"], 1, "not a number");
}

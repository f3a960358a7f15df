//! `--csv` and `csv_read_file/2,3`.

mod forms;
mod ledgers;
mod next_questions;
mod non_data;
mod queries;
mod signs;

use fastrand::Rng;

use crate::support::{Run, folder_with, run, run_in};

fn over(table: impl AsRef<[u8]>, arguments: &[&str]) -> Run {
    run(&[&["--csv", "-"], arguments].concat(), table)
}

#[track_caller]
fn prints(table: &str, arguments: &[&str], expected: &str) {
    let ran = over(table, arguments);
    assert_eq!((&*ran.stdout, &*ran.stderr, ran.status), (expected, "", 0));
}

#[track_caller]
fn says(table: &str, arguments: &[&str], status: i32, words: &str) -> String {
    let ran = over(table, arguments);
    assert!(ran.status == status && ran.stderr.contains(words), "{ran:?}");
    ran.stdout
}

#[test]
fn cells_come_out_as_they_went_in() {
    let table = "id,note,n\n007,\"two\nlines, \"\"quoted\"\"\",1.50\n12345678901234567890123, 2024-01-02 ,-2\n";
    let expected = "id,note,n,M,N/3\n007,\"two\nlines, \"\"quoted\"\"\",1.50,3.00,0.50\n12345678901234567890123, 2024-01-02 ,-2,-4,-0.667\n";
    prints(table, &["--digits", "3", "-e", "M is 2 * N.", "-e", "N/3"], expected);
    prints(
        "n\n2\n",
        &["-e", "between(1, N, I), _Hidden = I, T = f('a b', I)"],
        "n,I,T\n2,1,\"f('a b',1)\"\n2,2,\"f('a b',2)\"\n",
    );
    prints(
        "a;n\nx;1,5\n",
        &["--json", "-e", "M is N * 2"],
        "{\"a\":\"x\",\"n\":\"1,5\",\"M\":\"3.0\"}\n",
    );
}

#[test]
fn a_total_is_rounded_once() {
    prints("n\n1\n1\n1\n", &["--total", "N/3"], "1\n");
    prints("n\n2\n8\n", &["--total", "sqrt(N)", "--places", "3"], "4.243\n");
    prints("n\n", &["--total", "n"], "0\n");
    prints(
        "k,n\nb,1\na,2\nb,4\n",
        &["-e", "Odd is N mod 2", "--total", "N", "--by", "k", "--by", "Odd"],
        "k,Odd,N\nb,1,1\na,0,2\nb,0,4\n",
    );
}

#[test]
fn the_header_is_found() {
    prints(
        "Konto;4711\nSaldo;10,00\n\nText;Betrag\nx;1,50\ny;2\n",
        &["--total", "Betrag"],
        "3,50\n",
    );
    prints(
        "Report, May, all shops\nMade on 1, 2, 3\nText;Betrag;\nx;1,50;\ny;2,25;\n",
        &["--total", "Betrag"],
        "3,75\n",
    );
    prints("sep=|\nGröße (m)|金額\n2|3\n", &["--total", "GRÖSSEM * _金額"], "6\n");
    prints("Betrag\n1,50\n1.000,25\n", &["--total", "Betrag"], "1001,75\n");
    prints("Rent,1200\nFood,300\n", &["--total", "C2"], "1500\n");
    prints("1,2\n3,4\n", &["--total", "C2", "--header"], "4\n");
    says("Item,2023\nx,5\n", &["--total", "C2"], 1, "--no-header");
    says("0,10\n2,05\n", &["--total", "C1"], 1, "--separator");
    says("a,n,N\n1,2,3\n", &["--total", "N"], 1, "C2 or C3");
    says("a,total\n1,2\n", &["-e", "Total is A"], 0, "column already");
}

#[test]
fn the_decimal_mark_is_never_guessed() {
    prints("a,b\n\"1,234\",2.5\n", &["--total", "A"], "1234\n");
    prints("a\tb\n1.234\t2,5\n", &["--total", "A"], "1234\n");
    says("a;b\n1.234;x\n", &["--total", "A"], 1, "--decimal-mark");
    says("a;b\n1.5;x\n2,5;y\n", &["--total", "A"], 1, "--decimal-mark");
    // The cell that shows the first ones to be misread lies far beyond the sample.
    assert_eq!(
        says(
            &format!("a\tb\n{}2,5\tx\n", "1.234\tx\n".repeat(50_000)),
            &["--total", "A"],
            1,
            "stdin:50002"
        ),
        ""
    );
}

#[test]
fn a_bad_row_costs_only_its_own_new_cells() {
    let table = "a,n\nx\ny,1,2\n\"z\"z,3\n\n\nw,0\nv,4\n";
    let printed = says(table, &["-e", "M is 8 / N"], 1, "stdin:7");
    assert_eq!(printed, "a,n,M\nx,,\ny,1,,2\nzz,3,\nw,0,\nv,4,2\n");
    let errors = over(format!("a,n\n{}", "x,?\n".repeat(25)), &["--total", "N"]).stderr;
    assert!(errors.matches("not a number").count() == 20 && errors.contains("5 more"), "{errors}");
    says("a,n\nx,e\n", &["-e", "sum_list([N], S)"], 1, "not a number");
    says("a,n\nx,$1\ny,€2\n", &["--total", "N"], 0, "both $ and €");
}

#[test]
fn what_cannot_be_read_is_refused() {
    says("a,n\n\"x,1\ny,2\n", &["--total", "N"], 1, "stdin:2: a quote");
    says("a,n\n\"x,1\ny,2\n\"z\",3\n", &["--total", "N"], 1, "stdin:2: a quote");
    says(
        &format!("a,n\n\"x,1\n{}", "y,2\n".repeat(1 << 20)),
        &["--total", "N"],
        1,
        "stdin:2: a quote",
    );
    says("PK\x03\x04rest", &[], 2, "save the sheet as CSV");
    let with_cell = |bytes| format!("a,n\n{},1\n", "x".repeat(bytes));
    prints(&with_cell(256 << 10), &["--total", "N"], "1\n");
    says(&with_cell((256 << 10) + 1), &["--total", "N"], 1, "too large");
    says(&with_cell(9 << 20), &["--total", "N"], 1, "too large");
}

#[test]
fn a_program_reads_the_same_cells() {
    let folder =
        folder_with(&[("t.csv", "Title\n\na;n\nx;1.000,50 €\n"), ("open.csv", "a;n\nx;1,234\n")]);
    let ask = |query| run_in(folder.path(), &["-e", query], "");
    assert_eq!(ask("csv_read_file('t.csv', R)").stdout, "R = [row(a,n),row(x,0d1000.50)].\n");
    assert!(ask("csv_read_file('open.csv', _)").stderr.contains("decimal_mark("));
    assert_eq!(
        ask("csv_read_file('open.csv', [_, R], [decimal_mark(','), functor(r)])").stdout,
        "R = r(x,0d1.234).\n"
    );
}

/// An amount in thousandths, as some program would save it.
fn saved(
    random: &mut Rng,
    thousandths: i64,
    places: usize,
    [mark, group]: [&str; 2],
    currency: [&str; 2],
) -> String {
    let whole = (thousandths.abs() / 1000).to_string();
    let fraction = format!("{:03}", thousandths.abs() % 1000);
    let groups: Vec<_> = whole.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    let size = [
        currency[0],
        &groups.join(group),
        if places > 0 { mark } else { "" },
        &fraction[..places],
        currency[1],
    ]
    .concat();
    match random.u8(..4) {
        _ if thousandths >= 0 => size,
        0 => format!("({size})"),
        1 => format!("{size}-"),
        2 => format!("−{size}"),
        _ => format!("-{size}"),
    }
}

#[test]
fn a_drawn_table_gives_its_exact_total_or_a_refusal() {
    const TABLES: usize = 500;
    let random = &mut Rng::with_seed(3);
    let mut answered = 0;
    for _ in 0..TABLES {
        let separator = random.choice([",", ";", "\t", "|"]).unwrap();
        let marks = random
            .choice([[".", ""], [".", ","], [".", "'"], [",", ""], [",", "."], [",", "\u{a0}"]])
            .unwrap();
        let currency = random.choice([["", ""], ["", ""], ["$", ""], ["", " €"]]).unwrap();
        // Without `;`, a lone `1.234` has a decimal point by rule.
        let has_labels = random.u8(..4) > 0;
        let places =
            random.usize(usize::from(marks[1] == "." && (separator != ";" || !has_labels))..4);
        let quotes_all = random.bool();
        let trailing = if random.bool() { separator } else { "" };
        let row = |label: &str, amount: &str| {
            let cell = |text: &str| {
                if quotes_all || text.contains(separator) || text.contains(['"', '\n']) {
                    format!("\"{}\"", text.replace('"', "\"\""))
                } else {
                    text.into()
                }
            };
            format!(
                "{}{}{trailing}\n",
                if has_labels { cell(label) + separator } else { String::new() },
                cell(amount)
            )
        };
        let title = random.choice(["", "", "Report\n\n", "Shop, May 2024\n"]).unwrap();
        let mut text = title.to_owned() + &row("Name", "AMOUNT ");
        let mut total = 0;
        for _ in 0..random.usize(1..8) {
            let size = 10i64.pow(random.u32(2..10));
            let amount = random.i64(-size..size) * 10i64.pow(3 - places as u32);
            let label = random.choice(["a", "b, c", "d;e", "f\ng", "5\" h", "é|"]).unwrap();
            text += &row(label, &saved(random, amount, places, marks, currency));
            text += random.choice(["", "", "", "\n"]).unwrap();
            total += amount;
        }
        let text = text.replace('\n', random.choice(["\n", "\r\n", "\r"]).unwrap());
        let bytes = match random.u8(..4) {
            0 => format!("\u{feff}{text}").into_bytes(),
            1 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            2 => encoding_rs::WINDOWS_1252.encode(&text.replace('−', "-")).0.into_owned(),
            _ => text.clone().into_bytes(),
        };
        let ran = over(bytes, &["--total", "Amount * 1000", "--places", "0"]);
        assert!(
            (ran.status, &*ran.stdout) == (1, "") || ran.stdout == format!("{total}\n"),
            "{text:?}: {total}, not {ran:?}"
        );
        answered += usize::from(ran.status == 0);
    }
    assert!(answered > TABLES * 9 / 10, "{answered}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_aligned_columns_and_a_bar_that_goes_away() {
    let home =
        folder_with(&[("t.csv", &format!("item,n\nbolt,1\nwasher,200\n{}", "x,0\n".repeat(60)))]);
    let slow = "_T is cputime + 0.03, repeat, cputime > _T, !, N > 0";
    let mut terminal = crate::support::terminal::Terminal::start(
        home.path(),
        &["--csv", "t.csv", "-e", slow],
        &[],
    );
    terminal.wait_until("the bar", |terminal| terminal.screen().contains("] 100%"));
    terminal.wait_until("the table", |terminal| {
        terminal.screen()
            == "item      n\nbolt      1\nwasher  200\nnote: 2 rows counted, 60 left out"
    });
}

#[test]
fn groups_that_look_alike_get_a_warning() {
    let arguments = ["--total", "N", "--by", "K"];
    for (first, second) in [("north", "NORTH"), ("é", "e\u{301}"), ("a b", "a  b."), ("n", "ｎ")]
    {
        let totals = says(&format!("k,n\n{first},1\n{second},2\n"), &arguments, 0, "look alike");
        assert_eq!(totals.lines().count(), 3);
    }
    prints("k,n\nA+,1\nA-,2\n", &arguments, "k,N\nA+,1\nA-,2\n");
}

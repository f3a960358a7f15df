//! A drawn ledger, saved as some bank would, gives its true total or a refusal that names the cause.

use fastrand::Rng;

use super::{over, saved};

/// The words of one bank.
struct Language {
    columns: [&'static str; 4],
    total: &'static str,
    balance: &'static str,
    encoding: &'static encoding_rs::Encoding,
}

static LANGUAGES: [Language; 5] = [
    Language {
        columns: ["Date", "Payee", "Amount", "Note"],
        total: "Total:",
        balance: "Closing balance",
        encoding: encoding_rs::WINDOWS_1252,
    },
    Language {
        columns: ["Buchungstag", "Empfänger", "Betrag (€)", "Notiz"],
        total: "Summe",
        balance: "Alter Kontostand",
        encoding: encoding_rs::WINDOWS_1252,
    },
    Language {
        columns: ["Datum", "Příjemce", "Částka", "Zpráva"],
        total: "Celkem",
        balance: "Konečný zůstatek",
        encoding: encoding_rs::WINDOWS_1250,
    },
    Language {
        columns: ["Дата", "Кому", "Сумма", "Прим"],
        total: "Итого",
        balance: "Исходящий остаток",
        encoding: encoding_rs::WINDOWS_1251,
    },
    Language {
        columns: ["日期", "对方", "金额", "备注"],
        total: "合计",
        balance: "期末余额",
        encoding: encoding_rs::GBK,
    },
];

/// The file's bytes, the name of its column of amounts, and their total in hundredths.
fn draw(random: &mut Rng) -> (Vec<u8>, &'static str, i64) {
    let language = &LANGUAGES[random.usize(..LANGUAGES.len())];
    let separator = random.choice([",", ";", "\t", "|"]).unwrap();
    let marks = random
        .choice([[".", ""], [".", ","], [".", "'"], [",", ""], [",", "."], [",", " "]])
        .unwrap();
    let currency = random.choice([["", ""], ["", ""], ["$", ""], ["", " CHF"]]).unwrap();
    let quotes_all = random.bool();
    let trims_rows = random.u8(..4) == 0;
    let has_sides = random.u8(..6) == 0;
    let date_form = random.usize(..4);
    let line = |cells: &[&str]| {
        let quoted = |text: &&str| {
            if quotes_all || text.contains(separator) || text.contains(['"', '\n']) {
                format!("\"{}\"", text.replace('"', "\"\""))
            } else {
                (*text).into()
            }
        };
        let length = if trims_rows {
            cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
        } else {
            cells.len()
        };
        cells[..length].iter().map(quoted).collect::<Vec<_>>().join(separator) + "\n"
    };
    let amount = |random: &mut Rng, hundredths: i64| {
        if has_sides {
            saved(random, hundredths.abs() * 10, 2, marks, currency)
                + if hundredths < 0 { " DR" } else { " CR" }
        } else {
            saved(random, hundredths * 10, 2, marks, currency).replace('−', "-")
        }
    };

    let mut text = String::new();
    for _ in 0..random.usize(..3) * random.usize(..6) {
        let opening = amount(random, 123_456);
        text += &random
            .choice([
                "Statement of account\n".into(),
                "\n".into(),
                "Made on 3 May, 2026; page 1\n".into(),
                line(&["Account", "4711"]),
                line(&[language.balance, &opening]),
            ])
            .unwrap();
    }
    text += &line(&language.columns);
    let mut total = 0;
    for section in 0..random.usize(1..4) {
        if section > 0 && random.bool() {
            text += &line(&language.columns);
        }
        let before = total;
        for _ in 0..random.usize(1..7) {
            let day = random.u8(1..29);
            let date = [
                format!("2026-03-{day:02}"),
                format!("{day}.3.2026"),
                format!("03/{day}/26"),
                format!("{day} Mar 2026 10:15"),
            ];
            let size = 10i64.pow(random.u32(3..8));
            let hundredths = random.i64(-size..size);
            let payee = random
                .choice([
                    "Rent",
                    "Total Fuels",
                    "New Balance",
                    "Tea, milk",
                    "two\nlines",
                    "5\" nails; box",
                ])
                .unwrap();
            let note = random.choice(["", "", "card", "ref 12"]).unwrap();
            text += &line(&[&date[date_form], payee, &amount(random, hundredths), note]);
            total += hundredths;
            if random.u8(..8) == 0 {
                text += &line(&["", "more about it", "", ""]);
            }
        }
        if random.u8(..3) == 0 {
            text += &line(&["", language.total, &amount(random, total - before), ""]);
        }
    }
    for _ in 0..random.usize(..4) {
        let [sum, balance] = [total, total + 123_456].map(|hundredths| amount(random, hundredths));
        let footers = [
            line(&[language.total, "", &sum, ""]),
            line(&["", language.balance, &balance, ""]),
            "\n".into(),
            "Errors, and omissions, are excepted.\n".into(),
        ];
        text += &random.choice(footers).unwrap();
    }
    (encoded(random, language, &text), language.columns[2], total)
}

fn encoded(random: &mut Rng, language: &Language, text: &str) -> Vec<u8> {
    let text = text.replace('\n', random.choice(["\n", "\r\n"]).unwrap());
    match random.u8(..4) {
        0 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => language.encoding.encode(&text).0.into_owned(),
        _ => text.into_bytes(),
    }
}

#[test]
fn a_drawn_ledger_gives_its_true_total_or_a_refusal() {
    const LEDGERS: u64 = 1500;
    let mut refusals = Vec::new();
    for seed in 0..LEDGERS {
        let (bytes, column, total) = draw(&mut Rng::with_seed(seed));
        let ran = over(&bytes, &["--total", column]);
        let story =
            format!("seed {seed}: {total}, not {ran:?}\n{}", String::from_utf8_lossy(&bytes));
        match ran.status {
            0 => {
                assert_eq!(ran.stdout.trim().replace(['.', ','], "").parse(), Ok(total), "{story}")
            }
            _ => {
                assert!(
                    ran.stdout.is_empty()
                        && ran.stderr.contains("error: ")
                        && ran.stderr.contains("hint: "),
                    "{story}"
                );
                refusals.push(story);
            }
        }
    }
    assert!(
        refusals.len() as u64 <= LEDGERS / 100,
        "{} refusals, such as {}",
        refusals.len(),
        refusals[..3].join("\n")
    );
}

/// Where a ledger keeps the signs of its amounts.
#[derive(Clone, Copy)]
enum Signs {
    InTheAmount,
    InAColumn([&'static str; 2]),
    TwoColumns,
    TwoColumnsWithMinus,
}

/// A ledger, the total that its reader would ask for first, and its true net in hundredths.
fn draw_with_signs(random: &mut Rng, signs: Signs) -> (String, &'static str, i64) {
    let mut columns = vec!["Booking Date", "Payee Name"];
    let asked = match signs {
        Signs::InTheAmount | Signs::InAColumn(_) => "Net Amount",
        Signs::TwoColumns | Signs::TwoColumnsWithMinus => "Money Received - Money Spent",
    };
    columns.extend(asked.split(" - "));
    columns.extend(matches!(signs, Signs::InAColumn(_) | Signs::InTheAmount).then_some("Dr/Cr"));
    let mut text = String::new();
    let mut net = 0;
    for table in 0..random.usize(1..3) {
        if table > 0 {
            columns.insert(random.usize(..2), "Value Date");
            text += random.choice(["", "\n", "\nLater bookings\n"]).unwrap();
        }
        random.shuffle(&mut columns[1..]);
        text += &(columns.join(",") + "\n");
        for row in 0..random.usize(2..9) {
            let is_debit = if row < 2 { row == 0 } else { random.bool() };
            let size = random.i64(1..1_000_000);
            let unsigned = format!("{}.{:02}", size / 100, size % 100);
            let signed = if is_debit { format!("-{unsigned}") } else { unsigned.clone() };
            let cell = |&column: &&str| match (column, signs) {
                ("Booking Date" | "Value Date", _) => format!("2026-03-{:02}", row + 1),
                ("Payee Name", _) => ["Rent", "Sold EUR to USD", "Credit"][row % 3].into(),
                ("Dr/Cr", Signs::InAColumn(words)) => words[usize::from(!is_debit)].into(),
                ("Dr/Cr", _) => if is_debit { "DR" } else { "CR" }.into(),
                ("Money Received", _) if is_debit => String::new(),
                ("Money Spent", _) if !is_debit => String::new(),
                (_, Signs::InAColumn(_) | Signs::TwoColumns) => unsigned.clone(),
                _ => signed.clone(),
            };
            text += &(columns.iter().map(cell).collect::<Vec<_>>().join(",") + "\n");
            net += if is_debit { -size } else { size };
        }
    }
    if random.u8(..3) == 0 {
        text += "\nHoldings\nFund,Since,Units,Kind,Note\nBlue,2025-01-01,3,share,none\n";
    }
    (text, asked, net)
}

#[test]
fn following_the_hint_gives_the_true_net_and_a_signed_ledger_gets_none() {
    let words =
        [["D", "C"], ["DR", "CR"], ["S", "H"], ["Af", "Bij"], ["OUT", "IN"], ["Buy", "Sell"]];
    for seed in 0..600 {
        let random = &mut Rng::with_seed(seed);
        let in_a_column = Signs::InAColumn(random.choice(words).unwrap());
        let all = [Signs::InTheAmount, in_a_column, Signs::TwoColumns, Signs::TwoColumnsWithMinus];
        let signs = random.choice(all).unwrap();
        let (text, asked, net) = draw_with_signs(random, signs);
        let mut ran = over(&text, &["--total", asked]);
        let hint = ran.stderr.split("write --total '").nth(1).and_then(|it| it.split('\'').next());
        let needs_hint = matches!(signs, Signs::InAColumn(_) | Signs::TwoColumnsWithMinus);
        assert_eq!(hint.is_some(), needs_hint, "seed {seed}: {ran:?}\n{text}");
        if let Some(formula) = hint {
            ran = over(&text, &["--total", formula]);
        }
        let warnings = ran.stderr.matches("warning").count();
        assert_eq!(warnings, text.matches("Holdings").count(), "seed {seed}: {ran:?}\n{text}");
        assert_eq!(
            ran.stdout.trim().replace('.', "").parse(),
            Ok(net),
            "seed {seed}: {ran:?}\n{text}"
        );
    }
}

//! The words with which banks and spreadsheets label a total or a balance.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::date::month_named;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LabelKind {
    Total,
    Balance,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub kind: LabelKind,
    /// Whether the cell says nothing else. `Closing balance` does, and `Total Fuels` does not.
    pub is_exact: bool,
}

const TOTALS: &str = "total totals subtotal subtotals sum summary summe summen gesamt gesamtsumme \
    gesamtbetrag zwischensumme endsumme insgesamt somme totaux totale totali subtotale somma totales \
    suma soma totais totaal subtotaal eindtotaal summa totalt delsumma ialt yhteensä razem łącznie \
    ogółem celkem součet spolu összesen toplam ukupno skupaj kokku итого всего итог разом всього общо \
    σύνολο 合计 合計 总计 總計 小计 小計 共计 总额 總額 汇总 累计 합계";

const BALANCES: &str = "balance balances saldo salden anfangssaldo endsaldo schlusssaldo \
    eröffnungssaldo abschlusssaldo tagessaldo kontostand anfangsbestand endbestand übertrag \
    saldovortrag solde beginsaldo eindsaldo balans egyenleg zůstatek zostatok sold bakiye \
    stanje остаток сальдо баланс залишок υπόλοιπο 余额 餘額 结余 結餘 残高 잔액";

const ROMANIAN_BALANCE: &str = "sold initial inițial final anterior precedent curent la";

/// Words that qualify a label without making it something else.
const QUALIFIERS: &str = "grand sub net gross final opening closing starting beginning ending start \
    end initial previous prior old current available ledger running carried brought forward fwd bf cf \
    b c f account statement period month year day daily monthly amount amounts value debit debits credit \
    credits deposits withdrawals payments transactions in out paid all for of as at on to the from and \
    usd eur gbp chf alter neuer am vom per zum soll haben betrag umsätze ancien nouveau précédent au du de \
    des général sous débit crédit mouvements opérations inicial anterior actual atual al del general geral \
    iniziale finale contabile disponibile complessivo oud nieuw ingående utgående inngående i alt \
    początkowe końcowe počáteční konečný nyitó záró genel входящий исходящий на начало конец периода по";

/// Chinese and Japanese have no spaces, so what may stand around their labels is listed by sign.
const QUALIFYING_SIGNS: &str = "期初末本上月年日页頁收入支出金额額账帳户戶可用前笔交易人民币元";

#[derive(Clone, Copy)]
enum Word {
    Names(LabelKind),
    Qualifies,
}

static WORDS: LazyLock<FxHashMap<&str, Word>> = LazyLock::new(|| {
    let lists = [
        (QUALIFIERS, Word::Qualifies),
        (TOTALS, Word::Names(LabelKind::Total)),
        (BALANCES, Word::Names(LabelKind::Balance)),
    ];
    lists
        .into_iter()
        .flat_map(|(words, role)| words.split(' ').map(move |word| (word, role)))
        .collect()
});

/// `buffer` is only storage, so that a row costs no allocation.
pub fn label_of(cell: &str, buffer: &mut String) -> Option<Label> {
    /// A longer cell is a description.
    const MAX_BYTES: usize = 80;
    if cell.len() > MAX_BYTES {
        return None;
    }
    buffer.clear();
    if cell.is_ascii() {
        buffer.push_str(cell);
        buffer.make_ascii_lowercase();
    } else {
        buffer.extend(cell.chars().flat_map(char::to_lowercase));
    }
    let words = || buffer.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let role = |word: &str| {
        let bare = || word.trim_matches(|c: char| !c.is_ascii() && QUALIFYING_SIGNS.contains(c));
        let by_signs = || {
            let mut starts = word
                .char_indices()
                .map(|(start, _)| start)
                .take_while(|&start| word[..start].chars().all(|c| QUALIFYING_SIGNS.contains(c)));
            starts.find_map(|start| WORDS.get(&word[start..])).or_else(|| WORDS.get(bare()))
        };
        WORDS.get(word).or_else(|| if word.is_ascii() { None } else { by_signs() }).copied()
    };
    // `Sold` is a balance in Romanian, and much more often a sale.
    let is_romanian = || words().all(|word| ROMANIAN_BALANCE.split(' ').any(|known| known == word));
    let kind =
        words().filter(|&word| word != "sold" || is_romanian()).find_map(|word| {
            match role(word)? {
                Word::Names(kind) => Some(kind),
                Word::Qualifies => None,
            }
        })?;
    let is_exact = words().all(|word| role(word).is_some() || month_named(word).is_some());
    Some(Label { kind, is_exact })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_is_exact_unless_it_could_be_a_name() {
        let is_exact = |cell| label_of(cell, &mut String::new()).map(|label| label.is_exact);
        for cell in [
            "TOTAL:",
            "Sub-total",
            "Total for Jan 2026",
            "Kontostand am 31.01.26",
            "Solde précédent",
            "Итого",
            "Sold final",
            "本期合计",
            "期末余额:",
            "合计金额",
        ] {
            assert_eq!(is_exact(cell), Some(true), "{cell}");
        }
        assert_eq!(["Total Fuels", "New Balance", "Dim Sum"].map(is_exact), [Some(false); 3]);
        assert_eq!(
            ["TotalEnergies", "Summer", "余额宝", "Sold EUR to USD", ""].map(is_exact),
            [None; 5]
        );
    }
}

//! The words with which a column says whether an amount is a debit or a credit.

use super::{Side, unwrapped};

/// Words that belong together, in lower case.
pub struct SideWords {
    debit: &'static str,
    credit: &'static str,
    kind: Kind,
}

#[derive(PartialEq)]
enum Kind {
    /// They could be anything, such as grades, so their column must have no other cells.
    Letters,
    Payments,
    /// A purchase is a debit of money, but adds to a quantity.
    Trades,
}

#[rustfmt::skip]
static WORDS: [SideWords; 10] = [
    SideWords {
        debit: "dr db dbit deb debit débit debet debito débito soll belastung ausgang ausgabe af out \
            outgoing outflow expense withdrawal dépense sortie cargo debe gasto salida saída dare \
            addebito uscita obciążenie wn výdaj borç terhelés uttag ut дебет расход списание 借 借方 支 \
            支出 出金 출금",
        credit: "cr crdt cred credit crédit kredit credito crédito haben gutschrift eingang einnahme bij \
            in incoming inflow income deposit recette entrée abono haber ingreso entrada avere accredito \
            entrata uznanie ma příjem alacak jóváírás insättning кредит приход доход зачисление 贷 貸 贷方 \
            貸方 收 收入 入金 입금",
        kind: Kind::Payments,
    },
    SideWords {
        debit: "buy bought purchase kauf achat compra acquisto koop kupno köp покупка 买入 買付",
        credit: "sell sold sale verkauf vente venta venda vendita verkoop sprzedaż sälj продажа 卖出 売却",
        kind: Kind::Trades,
    },
    SideWords { debit: "d", credit: "c", kind: Kind::Letters },
    SideWords { debit: "s", credit: "h", kind: Kind::Letters },
    SideWords { debit: "d", credit: "k", kind: Kind::Letters },
    SideWords { debit: "d", credit: "h", kind: Kind::Letters },
    SideWords { debit: "d", credit: "a", kind: Kind::Letters },
    SideWords { debit: "t", credit: "j", kind: Kind::Letters },
    SideWords { debit: "b", credit: "s", kind: Kind::Letters },
    SideWords { debit: "-", credit: "+", kind: Kind::Letters },
];

impl SideWords {
    pub fn side_of(&self, cell: &str) -> Option<Side> {
        const MAX_BYTES: usize = 24;
        let word = Some(unwrapped(cell)).filter(|word| word.len() <= MAX_BYTES)?.to_lowercase();
        let is_among = |words: &str| words.split(' ').any(|it| it == word.trim_end_matches('.'));
        match (is_among(self.debit), is_among(self.credit)) {
            (true, _) => Some(Side::Debit),
            (_, credit) => credit.then_some(Side::Credit),
        }
    }

    pub fn is_about_trades(&self) -> bool {
        self.kind == Kind::Trades || self.debit == "b"
    }

    /// The words that most of a column's cells are, if there are any.
    pub(super) fn of_column(cells: &[&str]) -> Option<&'static SideWords> {
        WORDS.iter().find(|words| {
            let mut sides = cells.iter().map(|cell| words.side_of(cell));
            match words.kind {
                _ if cells.is_empty() => false,
                Kind::Letters => sides.all(|side| side.is_some()),
                Kind::Payments | Kind::Trades => 2 * sides.flatten().count() >= cells.len(),
            }
        })
    }
}

fn has_any(key: &str, parts: &str) -> bool {
    parts.split(' ').any(|part| key.contains(part))
}

/// Whether a column's name says that `Debit` and `Credit` in it are kinds of card.
pub(super) fn names_card(key: &str) -> bool {
    has_any(key, "card method funding tender karte")
}

/// Whether a column's name says that its amounts go one way, whichever side their row is on.
pub(super) fn names_unsigned(key: &str) -> bool {
    has_any(
        key,
        "fee commission tax vat price rate balance gebühr provision steuer kurs preis saldo frais",
    )
}

pub(super) fn names_quantity(key: &str) -> bool {
    has_any(key, "quantity qty shares units size stück anzahl aantal quantité cantidad quantidade")
}

//! A cell as a number: `1,234.56`, `1.234,56 €`, `(12.50)`, `19%` and their like.

use crate::number::{Context, Number, decimal, long, symbolic};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    pub fn sign(self) -> char {
        if self == DecimalMark::Point { '.' } else { ',' }
    }

    fn other(self) -> DecimalMark {
        if self == DecimalMark::Point { DecimalMark::Comma } else { DecimalMark::Point }
    }
}

/// The `DR` or `CR` after an amount.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Debit,
    Credit,
}

#[derive(Debug, PartialEq)]
pub struct Amount {
    pub number: Number,
    pub currency: Option<&'static str>,
    pub side: Option<Side>,
}

/// Of two that start or end alike, the longer comes first. Japanese encodings have the yen sign where
/// others have the backslash.
pub(super) const CURRENCIES: &[&str] = &[
    "USDT", "USDC", "BUSD", "BTC", "ETH", "BNB", "SOL", "XRP", "ADA", "DAI", "LTC", "DOGE", "DOT",
    "TRX", "VND", "EGP", "PKR", "PEN", "RSD", "KZT", "QAR", "MAD", "\\", "원", "US$", "CA$", "AU$",
    "NZ$", "HK$", "NT$", "MX$", "CN¥", "S$", "A$", "C$", "R$", "$", "€", "£", "¥", "￥", "₹", "₽",
    "₩", "₺", "₪", "₫", "₴", "₦", "₱", "฿", "zł", "Kč", "kr.", "kr", "Fr.", "Ft", "円", "元",
    "USD", "EUR", "GBP", "JPY", "CHF", "CAD", "AUD", "NZD", "CNY", "INR", "SEK", "NOK", "DKK",
    "PLN", "CZK", "HUF", "BRL", "MXN", "ZAR", "HKD", "SGD", "TWD", "KRW", "RMB", "RUB", "UAH",
    "TRY", "RON", "BGN", "ISK", "ILS", "AED", "SAR", "THB", "MYR", "IDR", "PHP", "ARS", "CLP",
    "COP", "NGN", "KES", "Rs.", "Rs", "Rp", "RM", "TL", "lei", "руб.", "грн", "лв.",
];

/// What stands around the digits.
#[derive(Default)]
struct Affixes {
    negative: Option<bool>,
    currency: Option<&'static str>,
    is_percentage: bool,
    side: Option<Side>,
}

impl Affixes {
    /// Takes in the text on one side, which `strip` takes signs from; each kind may come once.
    fn read<'a>(
        &mut self,
        mut text: &'a str,
        strip: impl Fn(&'a str, &str) -> Option<&'a str>,
    ) -> Option<&'a str> {
        loop {
            text = text
                .trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200e}' | '\u{200f}'));
            let find = |signs: &[&'static str]| {
                signs.iter().find_map(|&sign| Some((sign, strip(text, sign)?)))
            };
            let is_repeated;
            (text, is_repeated) = match (find(&["-", "−", "–", "+"]), || find(CURRENCIES)) {
                (Some((sign, rest)), _) => (rest, self.negative.replace(sign != "+").is_some()),
                (None, currency) => match currency() {
                    Some((sign, rest)) => (rest, self.currency.replace(sign).is_some()),
                    None => return Some(text),
                },
            };
            if is_repeated {
                return None;
            }
        }
    }

    /// Takes off a final `DR` or `CR`, which is the amount's sign.
    fn without_side<'a>(&mut self, text: &'a str) -> &'a str {
        let bare = text.strip_suffix('.').unwrap_or(text);
        let Some((rest, letters)) =
            bare.len().checked_sub(2).and_then(|end| bare.split_at_checked(end))
        else {
            return text;
        };
        self.side = match letters {
            _ if rest.ends_with(char::is_alphabetic) => None,
            "DR" | "Dr" | "dr" => Some(Side::Debit),
            "CR" | "Cr" | "cr" => Some(Side::Credit),
            _ => None,
        };
        self.negative = self.side.map(|side| side == Side::Debit);
        if self.side.is_some() { rest.trim_end() } else { text }
    }

    fn around<'a>(&mut self, text: &'a str) -> Option<&'a str> {
        let is_bare = |end: Option<char>| end.is_some_and(|c| c.is_ascii_digit());
        let text = if is_bare(text.chars().next()) {
            text
        } else {
            self.read(text, |text, sign| text.strip_prefix(sign))?
        };
        if is_bare(text.chars().next_back()) {
            Some(text)
        } else {
            self.read(text, |text, sign| text.strip_suffix(sign))
        }
    }

    /// The digits of a cell with their marks, and what stood around them.
    fn of(text: &str) -> Option<(&str, Affixes)> {
        let mut found = Affixes::default();
        let text = unwrapped(text);
        let text = found.without_side(text.strip_prefix('\'').unwrap_or(text));
        // The dash of `12.-` stands for the cents, and is no minus.
        let no_cents = [".-", ".–", ".--", ",-", ",–", ",--"]
            .iter()
            .find_map(|end| Some(text.strip_suffix(end)?.len() + 1));
        let text = no_cents
            .filter(|&end| text[..end - 1].ends_with(|c: char| c.is_ascii_digit()))
            .map_or(text, |end| &text[..end]);
        let mut text = found.around(text)?;
        if let Some(inner) = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
            if found.negative.replace(true).is_some() {
                return None;
            }
            text = found.around(inner)?;
        }
        if let Some(share) = text.strip_suffix('%') {
            text = share.trim_end();
            found.is_percentage = true;
        }
        (!found.is_percentage || found.currency.is_none()).then_some((text, found))
    }
}

/// A cell without its padding, and without the `="…"` that makes a spreadsheet keep it as text.
#[inline]
pub fn unwrapped(cell: &str) -> &str {
    let cell = cell.trim();
    cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).map_or(cell, str::trim)
}

/// Whether a cell is blank, or has the dash that accountants write for nothing.
#[inline]
pub fn is_empty(cell: &str) -> bool {
    if cell.bytes().next_back().is_some_and(|byte| byte.is_ascii_alphanumeric())
        && !cell.contains('-')
    {
        return false;
    }
    let cell = unwrapped(cell);
    let without = |sign: &&str| cell.strip_prefix(sign).or_else(|| cell.strip_suffix(sign));
    let is_dash = |text: &str| matches!(text.trim(), "-" | "--" | "–" | "—");
    cell.is_empty()
        || is_dash(cell)
        || (cell.len() < 16
            && !cell.bytes().any(|byte| byte.is_ascii_digit())
            && CURRENCIES.iter().filter_map(without).any(is_dash))
}

/// Whether a cell says that its value is not known, which is not the same as nothing.
pub fn is_missing(cell: &str) -> bool {
    ["na", "n/a", "#n/a", "null"].iter().any(|word| cell.trim().eq_ignore_ascii_case(word))
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether digits are in groups of three, or as in India, of two before the last.
fn is_grouped(whole: &str, mark: DecimalMark) -> bool {
    let separates = |c| {
        c == mark.other().sign()
            || matches!(c, ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’')
    };
    let Some(separator) = whole.chars().find(|c| !c.is_ascii_digit()).filter(|&c| separates(c))
    else {
        return false;
    };
    let groups: Vec<&str> = whole.split(separator).collect();
    let [first, middle @ .., last] = &groups[..] else { return false };
    let are_of =
        |size| (1..=size).contains(&first.len()) && middle.iter().all(|group| group.len() == size);
    groups.iter().all(|group| is_digits(group))
        && !first.starts_with('0')
        && last.len() == 3
        && (are_of(3) || (separator == ',' && are_of(2)))
}

fn value(text: &str, affixes: &Affixes, mark: DecimalMark) -> Option<Number> {
    let (mantissa, exponent) =
        text.split_once(['e', 'E']).map_or((text, None), |(before, after)| (before, Some(after)));
    let (whole, fraction) = mantissa.split_once(mark.sign()).unwrap_or((mantissa, ""));
    let is_sound = is_digits(fraction)
        && mantissa.contains(|c: char| c.is_ascii_digit())
        && (is_digits(whole) || (exponent.is_none() && is_grouped(whole, mark)));
    // A longer exponent is more likely part of a code.
    let exponent = exponent
        .map_or(Some(0), |digits| digits.parse::<i64>().ok())
        .filter(|size| is_sound && size.unsigned_abs() < 1000)?;
    let digits: String = mantissa.chars().filter(char::is_ascii_digit).collect();
    let size = long::from_digits(&digits, 10)?;
    let scale = fraction.len() as i64 - exponent + 2 * i64::from(affixes.is_percentage);
    let number =
        decimal::new(if affixes.negative == Some(true) { -size } else { size }, scale).ok()?;
    if scale > 0 { Some(number) } else { symbolic::simplified(&Context::default(), number).ok() }
}

/// The commonest cells: a few digits, perhaps with a minus, and perhaps with the mark between them.
#[inline]
fn short_value(text: &str, mark: Option<DecimalMark>) -> Option<Number> {
    let digits = text.strip_prefix('-').unwrap_or(text).as_bytes();
    let mut size = 0i64;
    let mut places = 0;
    if !(1..=18).contains(&digits.len()) {
        return None;
    }
    for (index, &byte) in digits.iter().enumerate() {
        match byte {
            b'0'..=b'9' => size = size * 10 + i64::from(byte - b'0'),
            _ if char::from(byte) == mark?.sign() && places == 0 && index + 1 < digits.len() => {
                places = digits.len() - 1 - index
            }
            _ => return None,
        }
    }
    let word = if digits.len() < text.len() { -size } else { size };
    Some(if places == 0 { Number::Int(word) } else { Number::Decimal(word, places as i32) })
}

/// The values of a cell with a decimal point and with a decimal comma, and what stood around them.
fn readings(text: &str) -> ([Option<Number>; 2], Affixes) {
    let Some((digits, affixes)) =
        text.contains(|c: char| c.is_ascii_digit()).then(|| Affixes::of(text)).flatten()
    else {
        return ([None, None], Affixes::default());
    };
    ([DecimalMark::Point, DecimalMark::Comma].map(|mark| value(digits, &affixes, mark)), affixes)
}

/// Whether a text is a number with either decimal mark.
pub fn is_number(text: &str) -> bool {
    short_value(text, Some(DecimalMark::Point)).is_some() || readings(text).0 != [None, None]
}

/// The mark that a cell proves, if it is a number with only that one.
pub(super) fn evidence(text: &str) -> Option<DecimalMark> {
    match readings(text).0 {
        [Some(_), None] => Some(DecimalMark::Point),
        [None, Some(_)] => Some(DecimalMark::Comma),
        _ => None,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkAmbiguity {
    /// Either mark would do, and they give different numbers.
    Open,
    /// The cell has one mark, and other cells the other.
    Contradicts,
}

/// What is known of a file's decimal mark. It goes on learning from the cells that it reads.
#[derive(Clone, Copy, Default)]
pub struct MarkEvidence {
    pub known: Option<DecimalMark>,
    pub is_given: bool,
    /// Whether cells of both kinds have been seen.
    pub is_contested: bool,
    /// Whether `1.234` has a decimal point unless the file shows otherwise.
    pub prefers_point: bool,
}

impl MarkEvidence {
    /// The value of one of the commonest cells, which need no evidence beyond what is known.
    #[inline(always)]
    pub fn read_short(&self, text: &str) -> Option<Number> {
        short_value(text, if self.is_contested { None } else { self.known })
    }
    /// `None` for a cell that is text.
    #[inline]
    pub fn read(&mut self, text: &str) -> Result<Option<Amount>, MarkAmbiguity> {
        match self.read_short(text) {
            Some(number) => Ok(Some(Amount { number, currency: None, side: None })),
            None => self.read_any(text),
        }
    }

    fn read_any(&mut self, text: &str) -> Result<Option<Amount>, MarkAmbiguity> {
        let ([point, comma], Affixes { currency, side, .. }) = readings(text);
        let mark = match (&point, &comma, self.known) {
            (_, _, Some(known)) if self.is_given => known,
            _ if point == comma => DecimalMark::Point,
            (Some(_), Some(_), _) if self.is_contested => return Err(MarkAmbiguity::Open),
            (Some(_), Some(_), Some(known)) => known,
            (Some(_), Some(_), None) if self.prefers_point && !text.contains(',') => {
                *self.known.insert(DecimalMark::Point)
            }
            (Some(_), Some(_), None) => return Err(MarkAmbiguity::Open),
            _ => {
                let own = if point.is_some() { DecimalMark::Point } else { DecimalMark::Comma };
                if *self.known.get_or_insert(own) != own {
                    self.is_contested = true;
                    return Err(MarkAmbiguity::Contradicts);
                }
                own
            }
        };
        Ok(if mark == DecimalMark::Point { point } else { comma }.map(|number| Amount {
            number,
            currency,
            side,
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> String {
        match MarkEvidence::default().read(text) {
            Ok(amount) => amount.map_or("text".into(), |amount| amount.number.to_string()),
            Err(ambiguity) => format!("{ambiguity:?}"),
        }
    }

    #[test]
    fn numbers_as_people_save_them() {
        for text in [
            "-1,234.50",
            "-1.234,50",
            "1 234,50-",
            "(1'234.50)",
            "-$1,234.50",
            "$ (1,234.50)",
            "(1.234,50 €)",
            "CHF −1’234.50",
            "-123450%",
            "1,234.50 DR",
            "$1,234.50Dr",
            "=\"-1234.50\"",
            "'-1234.50",
        ] {
            assert_eq!(read(text), "-0d1234.50", "{text}");
        }
        assert_eq!(
            ["1,23,456.5", "0,234", "1.234.567", "1,2E+3", "007", ",5"].map(read),
            ["0d123456.5", "0d0.234", "1234567", "1200", "7", "0d0.5"]
        );
        assert_eq!(
            ["12.-", "CHF 1'200.–", "-3.", "12,-", "5.0 CR"].map(read),
            ["12", "1200", "-3", "12", "0d5.0"]
        );
        assert_eq!(["1,234", "$1.234"].map(read), ["Open"; 2]);
    }

    #[test]
    fn what_only_looks_like_one_is_text() {
        for text in [
            "",
            "-",
            "$",
            "1.2.3",
            "01.02.2024",
            "2024-01-02",
            "12 34",
            "1,23.5",
            "--5",
            "-(5)",
            "$5€",
            "$5%",
            ".",
            "5..",
            "-5 DR",
            "5 SDR",
            "1e",
            "1e5000",
            "1,234 567.5",
            "+49 170 1234567",
            "(5",
        ] {
            assert_eq!(read(text), "text", "{text}");
        }
    }
}

//! A cell as a date: `2026-01-31`, `31.01.2026`, `01/31/26`, `31 Jan 2026` and their like, with or
//! without a time.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Date(jiff::civil::Date);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// Why a cell that looks like a date has no one reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateAmbiguity {
    /// Either order would do, and they give different days.
    Open,
    /// The cell has one order, and its column the other.
    Contradicts,
}

/// How each month's name may start, in English, German, French, Spanish, Italian, Portuguese and Dutch.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier enero gennaio janeiro januari",
    "february februar février febrero febbraio fevereiro februari",
    "march märz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dicembre dezembro",
];

/// The month that a word names or abbreviates, if it fits just one.
pub(super) fn month_named(word: &str) -> Option<i8> {
    let word = word.to_lowercase();
    let fits = |names: &str| {
        word.chars().count() >= 3 && names.split(' ').any(|name| name.starts_with(&word))
    };
    let mut months = (1..).zip(MONTHS).filter(|(_, names)| fits(names)).map(|(month, _)| month);
    match (months.next(), months.next()) {
        (Some(only), None) => Some(only),
        _ => None,
    }
}

/// A day or a month, which has two digits at most.
fn of_two_digits(text: &str) -> Option<i8> {
    if text.len() <= 2 { text.parse().ok() } else { None }
}

impl Date {
    fn new(year: &str, month: i8, day: &str) -> Option<Self> {
        let year = match (year.len(), year.parse::<i16>().ok()?) {
            (4, year @ 1000..) => year,
            (2, year @ ..70) => 2000 + year,
            (2, year) => 1900 + year,
            _ => return None,
        };
        let day = of_two_digits(day)?;
        jiff::civil::Date::new(year, month, day).ok().map(Date)
    }

    fn of_digits(year: &str, month: &str, day: &str) -> Option<Self> {
        Date::new(year, of_two_digits(month)?, day)
    }

    /// The days since the start of 1970.
    pub fn day_number(self) -> i64 {
        self.0.duration_since(jiff::civil::date(1970, 1, 1)).as_hours() / 24
    }

    pub fn of_day_number(days: i64) -> Option<Self> {
        let span = jiff::SignedDuration::from_hours(days.checked_mul(24)?);
        jiff::civil::date(1970, 1, 1).checked_add(span).ok().map(Date)
    }

    pub fn year(self) -> i64 {
        self.0.year().into()
    }

    pub fn month(self) -> i64 {
        self.0.month().into()
    }

    pub fn quarter(self) -> i64 {
        (self.month() + 2) / 3
    }
}

impl std::fmt::Display for Date {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{:04}-{:02}-{:02}", self.year(), self.month(), self.0.day())
    }
}

/// The text before a time of day such as `T14:00:00Z` or `, 2:05 PM`.
pub fn without_time(text: &str) -> &str {
    let Some((before, after)) = text.split_once(':') else { return text };
    let date = before.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_time = (1..=2).contains(&(before.len() - date.len()))
        && date.ends_with([' ', 'T'])
        && after.starts_with(|c: char| c.is_ascii_digit());
    if is_time { date[..date.len() - 1].trim_end_matches([' ', ',']) } else { text }
}

/// The date if the day comes first, and if the month does. Only some forms leave that open.
fn readings(text: &str) -> [Option<Date>; 2] {
    const MAX_BYTES: usize = 48;
    const SHORT_BYTES: usize = 16;
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    // A broker's `03/16/2026 as of 03/14/2026` was booked on the first of the two.
    let text = super::cell::unwrapped(text);
    let text =
        if text.len() > SHORT_BYTES { text.split(" as of ").next().unwrap_or(text) } else { text };
    let text = without_time(text);
    if !(6..=MAX_BYTES).contains(&text.len()) {
        return [None; 2];
    }
    if text.len() == 8 && is_digits(text) && matches!(&text[..2], "19" | "20") {
        return [Date::of_digits(&text[..4], &text[4..6], &text[6..]); 2];
    }
    let is_separator = |c| matches!(c, '-' | '/' | '.' | ' ' | ',' | '年' | '月' | '日');
    let mut parts = text.split(is_separator).filter(|part| !part.is_empty());
    let (Some(first), Some(second), Some(third), None) =
        (parts.next(), parts.next(), parts.next(), parts.next())
    else {
        return [None; 2];
    };
    let named = |month, day| month_named(month).and_then(|month| Date::new(third, month, day));
    // The same sign stands between all three numbers, which tells a date from `1 234.50` or `1,20.26`.
    let has_twice = |sign| text.matches(sign).count() >= 2;
    match [first, second, third].map(is_digits) {
        [true, false, true] => [named(second, first); 2],
        [false, true, true] => [named(first, second); 2],
        [true, true, true] if !text.starts_with(first) => [None; 2],
        [true, true, true]
            if first.len() == 4
                && (has_twice('-') || has_twice('/') || has_twice('.') || text.contains('年')) =>
        {
            [Date::of_digits(first, second, third); 2]
        }
        [true, true, true] if has_twice('.') => [Date::of_digits(third, second, first); 2],
        [true, true, true] if has_twice('/') || has_twice('-') => {
            [Date::of_digits(third, second, first), Date::of_digits(third, first, second)]
        }
        _ => [None; 2],
    }
}

pub fn is_date(text: &str) -> bool {
    readings(text) != [None; 2]
}

/// The order that a cell proves, if it is a date with only that one.
pub(super) fn order_shown_by(text: &str) -> Option<DateOrder> {
    match readings(text) {
        [Some(_), None] => Some(DateOrder::DayFirst),
        [None, Some(_)] => Some(DateOrder::MonthFirst),
        _ => None,
    }
}

/// `None` for a cell that is no date. `order` is what is known of its column, and learns from it.
pub fn read_date(text: &str, order: &mut Option<DateOrder>) -> Result<Option<Date>, DateAmbiguity> {
    let [day_first, month_first] = readings(text);
    if day_first == month_first {
        return Ok(day_first);
    }
    *order = order.or_else(|| order_shown_by(text));
    match order.ok_or(DateAmbiguity::Open)? {
        DateOrder::DayFirst => day_first,
        DateOrder::MonthFirst => month_first,
    }
    .ok_or(DateAmbiguity::Contradicts)
    .map(Some)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_as_people_save_them() {
        let forms = "2026-01-31|31.01.2026|31.1.26|31. 1. 2026|31/01/26|01/31/2026|31 Jan 2026|31-JAN-26|\
            Jan 31, 2026|31. Januar 2026|20260131|2026/1/31|2026年1月31日|2026-01-31T23:59:59Z|\
            1/31/2026, 2:05 PM|01/31/2026 as of 01/30/2026|=\"31.01.2026\"";
        for text in forms.split('|') {
            // 56 years of which 14 are leap years, and 30 days.
            let day = read_date(text, &mut None).unwrap().map(Date::day_number);
            assert_eq!(day, Some(56 * 365 + 14 + 30), "{text}");
        }
        for text in [
            "",
            "2026-02-30",
            "1 234.50",
            "1.234.567",
            "12345678",
            "31 Foo 2026",
            "-1.2.26",
            "1 jui 2026",
        ] {
            assert!(!is_date(text), "{text}");
        }
    }

    #[test]
    fn the_order_is_never_guessed() {
        let mut order = None;
        assert_eq!(read_date("01/02/2026", &mut order), Err(DateAmbiguity::Open));
        assert!(read_date("02/02/2026", &mut order).is_ok() && order.is_none());
        assert!(read_date("13/02/2026", &mut order).is_ok());
        assert_eq!(read_date("01/02/2026", &mut order).unwrap().unwrap().month(), 2);
        assert_eq!(read_date("02/13/2026", &mut order), Err(DateAmbiguity::Contradicts));
    }
}

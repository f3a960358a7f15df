//! The size of a very large or very small number, to be read at a glance.

/// From this many digits before the point, or zeros after it, they are hard to count.
const MANY_DIGITS: usize = 10;
const MANY_ZEROS: usize = 4;

/// Such as `6.022E+23`, for a number that is written out in full.
pub fn magnitude(text: &str) -> Option<String> {
    let unsigned = text.trim_start_matches('-');
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = || whole.chars().chain(fraction.chars());
    if !digits().all(|digit| digit.is_ascii_digit()) {
        return None;
    }
    let leading_zeros = digits().position(|digit| digit != '0')?;
    if whole.len() < MANY_DIGITS && leading_zeros <= MANY_ZEROS {
        return None;
    }
    let first_five: String = digits().skip(leading_zeros).chain("0000".chars()).take(5).collect();
    let rounded = ((first_five.parse::<u32>().ok()? + 5) / 10).to_string();
    let exponent = (whole.len() + rounded.len()) as i64 - leading_zeros as i64 - 5;
    let sign = &text[..text.len() - unsigned.len()];
    Some(format!("{sign}{}.{}E{exponent:+}", &rounded[..1], &rounded[1..4]))
}

#[cfg(test)]
mod tests {
    use super::magnitude;

    #[test]
    fn only_a_number_that_is_hard_to_read_gets_one() {
        for (text, expected) in [
            ("602214076000000000000000", Some("6.022E+23")),
            ("-9999600000.5", Some("-1.000E+10")),
            ("0.000012", Some("1.200E-5")),
            ("999999999", None),
            ("0.00012", None),
            ("0.000000", None),
            ("1.5E+30", None),
            ("[10000000000]", None),
        ] {
            assert_eq!(magnitude(text).as_deref(), expected, "{text}");
        }
    }
}

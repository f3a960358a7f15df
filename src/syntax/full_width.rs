//! The full-width digits, brackets and signs that an East Asian keyboard types.

/// How far a full-width character lies from its ASCII twin.
const DISTANCE: u32 = 0xfee0;

/// The ASCII twin of a character that can be part of a sum. Letters are names as they are.
pub fn narrow(c: char) -> Option<char> {
    let twin = char::from_u32(u32::from(c).checked_sub(DISTANCE)?)?;
    (twin.is_ascii_digit() || "()[]+-*/^%!=<>.,".contains(twin)).then_some(twin)
}

/// The start of a text in ASCII, as far as its line or any quote, and the length that it had.
pub fn narrowed_start(text: &str) -> (String, usize) {
    let length = text.find(['\n', '\'', '"', '`']).unwrap_or(text.len());
    let mut is_in_name = false;
    let convert = |c: char| {
        is_in_name = c.is_alphabetic() || (is_in_name && c.is_alphanumeric());
        if is_in_name { c } else { narrow(c).unwrap_or(c) }
    };
    (text[..length].chars().map(convert).collect(), length)
}

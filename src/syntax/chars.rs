//! Classes of characters.

#[inline]
pub fn is_layout(c: char) -> bool {
    // Byte-order marks, zero-width spaces and DOS's end-of-file mark arrive unseen with text.
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

#[inline]
pub fn is_alphanumeric(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

#[inline]
pub fn starts_variable(c: char) -> bool {
    c.is_uppercase() || c == '_'
}

#[inline]
pub fn starts_name(c: char) -> bool {
    c.is_alphabetic() && !c.is_uppercase()
}

#[inline]
pub fn is_symbol(c: char) -> bool {
    matches!(
        c,
        '+' | '-'
            | '*'
            | '/'
            | '\\'
            | '^'
            | '<'
            | '>'
            | '='
            | '~'
            | ':'
            | '.'
            | '?'
            | '@'
            | '#'
            | '&'
            | '$'
    )
}

/// The plain sign for a typeset one; any other character as it is.
#[inline]
pub fn untypeset(c: char) -> char {
    match c {
        '−' | '–' => '-',
        '×' => '*',
        '÷' => '/',
        _ => c,
    }
}

/// Whether a character would move the cursor, reorder the line or otherwise not show as itself.
pub fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

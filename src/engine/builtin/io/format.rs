//! `format/2`. Nothing is written unless the whole template succeeds.

use std::iter::Peekable;
use std::str::Chars;

use crate::engine::builtin::{Access, GoalResult};
use crate::engine::world::column_after;
use crate::number::{Fault, display, text};
use crate::syntax::WriteOptions;
use crate::term::error::{Exception, Formal, FormatFault};
use crate::term::{Cell, atom};

type FormatResult<T = ()> = Result<T, Exception>;

struct Formatter<'a, 'b> {
    access: &'a mut Access<'b>,
    arguments: std::vec::IntoIter<Cell>,
    out: String,
    /// The offset and column of the latest column stop.
    stop: (usize, usize),
    /// The offsets since then at which `~t` lets padding in, each with its character.
    fills: Vec<(usize, char)>,
    /// Whether the latest argument is a goal for `~@`, which a native predicate cannot call.
    has_met_goal: bool,
}

fn mistake<T>(fault: FormatFault) -> FormatResult<T> {
    Err(Formal::Format(fault).into())
}

pub fn format(access: &mut Access, template: Cell, arguments: Cell) -> GoalResult {
    let text = access.possibly_empty_text(template)?;
    let is_list = access.store.heap.list_end(arguments).0 == atom::NIL.into();
    let list = if is_list { arguments } else { access.store.heap.list(&[arguments]) };
    let arguments = access.items(list)?.into_iter();
    let argument_count = arguments.len();
    let stop = (0, access.world.output.column());
    let mut formatter = Formatter {
        access,
        arguments,
        out: String::new(),
        stop,
        fills: Vec::new(),
        has_met_goal: false,
    };
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '~' => formatter.directive(&mut chars)?,
            _ => formatter.out.push(c),
        }
        if formatter.has_met_goal {
            let index = argument_count - formatter.arguments.len() - 1;
            let name = access.world.notation.atoms.intern("$format_after_goal");
            let goal = access.store.heap.compound(name, &[template, list, index.into()]);
            access.store.schedule(goal);
            return Ok(true);
        }
    }
    if formatter.arguments.next().is_some() {
        return mistake(FormatFault::TooManyArguments);
    }
    formatter.access.write(&formatter.out)
}

impl Formatter<'_, '_> {
    /// The text will be copied once more, when it is written.
    fn check_limits(&self) -> FormatResult {
        self.access.cx().poll()?;
        self.access.reserve(2 * self.out.len() + size_of_val(&self.fills[..]))
    }

    fn argument(&mut self) -> FormatResult<Cell> {
        self.arguments.next().map_or_else(|| mistake(FormatFault::TooFewArguments), Ok)
    }

    /// The number between `~` and its letter: digits, `*` for an argument, or a quoted character.
    fn parameter(&mut self, chars: &mut Peekable<Chars>) -> FormatResult<Option<usize>> {
        if chars.next_if_eq(&'*').is_some() {
            return self.argument().and_then(|count| self.access.count(count)).map(Some);
        }
        if chars.next_if_eq(&'`').is_some() {
            return Ok(chars.next().map(|c| c as usize));
        }
        let digits = std::iter::from_fn(|| chars.next_if(char::is_ascii_digit)?.to_digit(10));
        Ok(digits.fold(None, |sum: Option<usize>, digit| {
            Some(sum.unwrap_or(0).saturating_mul(10).saturating_add(digit as usize))
        }))
    }

    /// A count of characters, which is checked against the limits before they are made.
    fn width(&self, count: usize) -> FormatResult<usize> {
        if count as u64 > self.access.cx().max_digits.max(10_000) {
            return Err(Fault::Digits.into());
        }
        self.access.reserve(count.saturating_mul(4)).map(|()| count)
    }

    fn repeat(&mut self, c: char, count: Option<usize>) -> FormatResult<String> {
        Ok(std::iter::repeat_n(c, self.width(count.unwrap_or(1))?).collect())
    }

    fn directive(&mut self, chars: &mut Peekable<Chars>) -> FormatResult {
        let parameter = self.parameter(chars)?;
        let groups = chars.next_if_eq(&':').is_some();
        let text = match chars.next() {
            Some('~') => "~".into(),
            Some('N') if column_after(self.stop.1, &self.out[self.stop.0..]) == 0 => String::new(),
            Some('n' | 'N') => self.repeat('\n', parameter)?,
            Some('t') => {
                let fill = parameter.and_then(|code| char::from_u32(code.try_into().ok()?));
                self.fills.push((self.out.len(), fill.unwrap_or(' ')));
                return self.check_limits();
            }
            Some(letter @ ('|' | '+')) => return self.column_stop(parameter, letter == '+'),
            Some('@') => {
                let goal = self.argument()?;
                let output = self.access.world.notation.atoms.intern("$output");
                let Some([text]) = self.access.store.heap.unpack(goal, output) else {
                    self.has_met_goal = true;
                    return Ok(());
                };
                self.access.plain_text(text)?
            }
            Some('W') => {
                let term = self.argument()?;
                let options = self.argument()?;
                super::write_options::text_with_options(self.access, term, options)?
            }
            Some(letter) if "wpqkasicdDIfegrR".contains(letter) => {
                let argument = self.argument()?;
                let text = self.convert(letter, parameter, argument)?;
                if letter == 'D' || (groups && "df".contains(letter)) {
                    text::grouped(&text)
                } else {
                    text
                }
            }
            Some(other) => return mistake(FormatFault::UnknownDirective(other)),
            None => return mistake(FormatFault::UnfinishedDirective),
        };
        self.out += &text;
        self.check_limits()
    }

    fn convert(
        &mut self,
        letter: char,
        parameter: Option<usize>,
        argument: Cell,
    ) -> FormatResult<String> {
        match letter {
            'w' => self.access.plain_text(argument),
            'p' | 'q' => self.access.quoted_text(argument),
            'k' => self.access.writer().to_string(argument, WriteOptions::CANONICAL),
            'I' => Ok(text::grouped(&self.integer('d', None, argument)?).replace(',', "_")),
            'a' => self.access.any_text(argument),
            's' => self.access.possibly_empty_text(argument),
            'c' => self.repeat(self.access.character_code(argument)?, parameter),
            'f' | 'e' | 'g' => {
                let value = self.access.evaluate(argument)?.carried(self.access.cx()).clone();
                let places = self.width(parameter.unwrap_or(6))?;
                let write = match letter {
                    'f' => display::fixed,
                    'e' => display::scientific,
                    _ => display::general,
                };
                Ok(write(self.access.cx(), &value, places)?)
            }
            'd' | 'D' | 'r' | 'R' => self.integer(letter, parameter, argument),
            _ => Ok(String::new()),
        }
    }

    fn integer(
        &mut self,
        letter: char,
        parameter: Option<usize>,
        mut argument: Cell,
    ) -> FormatResult<String> {
        if self.access.cx().rules().lenient_evaluation && argument.is_compound() {
            let value = self.access.evaluate(argument)?;
            argument = self.access.store.heap.number(value);
        }
        let value = self.access.integer(argument)?;
        let sign = if value.is_negative() { "-" } else { "" };
        let (radix, places) = match (letter, parameter) {
            ('d' | 'D', places) => (10, self.width(places.unwrap_or(0))?),
            (_, Some(radix @ 2..=36)) => (radix as u8, 0),
            _ => {
                return mistake(FormatFault::Radix(letter));
            }
        };
        let digits = text::with_point(
            &text::digits(self.access.cx(), value.into_integer()?, radix)?,
            places,
        );
        Ok(match letter {
            'R' => format!("{sign}{}", digits.to_uppercase()),
            _ => format!("{sign}{digits}"),
        })
    }

    /// Pads the text since the latest stop out to a column.
    fn column_stop(&mut self, parameter: Option<usize>, relative: bool) -> FormatResult {
        let (offset, column) = self.stop;
        let current = column_after(column, &self.out[offset..]);
        let line_start = self.out[offset..].rfind('\n').map(|newline| offset + newline + 1);
        let target = match (relative, line_start) {
            (true, Some(_)) => parameter.unwrap_or(8),
            // SWI-Prolog counts the first stop of a template from the start of the line.
            (true, None)
                if offset == 0 && self.access.cx().rules().first_column_from_line_start =>
            {
                parameter.unwrap_or(8)
            }
            (true, None) => column.saturating_add(parameter.unwrap_or(8)),
            (false, _) => parameter.unwrap_or(current),
        };
        let padding = self.width(target.saturating_sub(current))?;
        let mut fills = std::mem::take(&mut self.fills);
        fills.retain(|&(at, _)| at >= line_start.unwrap_or(0));
        if fills.is_empty() {
            fills.push((self.out.len(), ' '));
        }
        // What does not divide evenly goes to the last fills.
        let segment = self.out.split_off(offset);
        let mut copied = 0;
        for (index, &(at, fill)) in fills.iter().enumerate() {
            self.out += &segment[copied..at - offset];
            self.out.extend(std::iter::repeat_n(fill, (padding + index) / fills.len()));
            copied = at - offset;
        }
        self.out += &segment[copied..];
        self.stop = (self.out.len(), current + padding);
        self.check_limits()
    }
}

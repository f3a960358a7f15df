//! One slip is made in each of the manual's examples. Whatever mend is offered gives the example's answer.

use fastrand::Rng;
use quorem::manual::{Topic, topics};
use quorem::{Diagnostic, Session};

use crate::support::answer;

/// An example that calls its own function or predicate by name, and where that name starts.
struct Example {
    topic: Topic,
    text: &'static str,
    start: usize,
}

fn examples() -> impl Iterator<Item = Example> {
    topics().filter_map(|topic| {
        let text = topic.manual.example[0];
        let is_whole_word = |&(at, _): &(usize, &str)| {
            !text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_')
        };
        let calls: Vec<_> = text.match_indices(&format!("{}(", topic.name)).collect();
        let [(start, _)] = calls.into_iter().filter(is_whole_word).collect::<Vec<_>>()[..] else {
            return None;
        };
        let is_one_query = !text.contains(". ") && !text.contains(":-") && !text.contains("catch");
        let is_word = topic.name.starts_with(|c: char| c.is_ascii_lowercase());
        (is_one_query && is_word && topic.name != "halt").then_some(Example { topic, text, start })
    })
}

impl Example {
    fn with_name(&self, name: &str) -> String {
        let end = self.start + self.topic.name.len();
        [&self.text[..self.start], name, &self.text[end..]].concat()
    }

    fn is_given_by(&self, text: &str) -> bool {
        text == self.text
            || answer(&mut Session::new(), text) == answer(&mut Session::new(), self.text)
    }
}

fn error_of(text: &str) -> Option<Diagnostic> {
    Session::new().run(text).iter().find_map(|reply| reply.error().cloned())
}

fn hint_after<'a>(error: &'a Diagnostic, opening: &str) -> Option<&'a str> {
    error.hints().find_map(|hint| hint.strip_prefix(opening))
}

#[test]
fn a_mistyped_name_is_mended_or_left_alone() {
    let mut random = Rng::with_seed(33);
    let mut mended = 0;
    for example in
        examples().flat_map(|it| [(); 3].map(|()| Example { topic: it.topic.clone(), ..it }))
    {
        let mut letters = example.topic.name.as_bytes().to_vec();
        let place = random.usize(1..letters.len());
        match random.u8(..4) {
            0 => drop(letters.remove(place)),
            1 => letters.insert(place, letters[place]),
            2 if place > 1 => letters.swap(place - 1, place),
            _ => letters[place] = random.u8(b'a'..=b'z'),
        }
        let typed = example.with_name(&String::from_utf8(letters).unwrap());
        let Some(error) = error_of(&typed) else { continue };
        let Some(names) = hint_after(&error, "did you mean ") else { continue };
        let mut mends = names.trim_end_matches('?').split(" or ").map(|it| example.with_name(it));
        assert!(mends.any(|mend| example.is_given_by(&mend)), "{typed}\n{error}");
        mended += 1;
    }
    assert!(mended > 2 * examples().count(), "only {mended} got a mend");
}

#[test]
fn a_capital_letter_is_mended() {
    for example in examples() {
        let name = example.topic.name;
        let typed = example.with_name(&(name[..1].to_uppercase() + &name[1..]));
        let error = error_of(&typed).unwrap();
        let mend = hint_after(&error, "write ").and_then(|rest| rest.strip_suffix("(…)"));
        assert!(mend.is_some_and(|mend| example.is_given_by(&example.with_name(mend))), "{error}");
    }
}

#[test]
fn a_dropped_argument_is_told_how_many_there_are() {
    let mut told = 0;
    for example in examples() {
        let first = example.start + example.topic.name.len() + 1;
        let Some(comma) = example.text[first..].find(", ") else { continue };
        if example.text[first..][..comma].contains(['(', ')', '[', '"', '\'']) {
            continue;
        }
        let typed = [&example.text[..first], &example.text[first + comma + 2..]].concat();
        let Some(error) = error_of(&typed) else { continue };
        assert!(hint_after(&error, "did you mean").is_none(), "{error}");
        assert!(!error.to_string().contains("assertz("), "{error}");
        told += usize::from(hint_after(&error, &format!("{} takes", example.topic.name)).is_some());
    }
    assert!(told > 80, "only {told} were told");
}

#[test]
fn a_dropped_bracket_or_stop_is_reported_where_it_is_missing() {
    for Example { text, .. } in examples() {
        let Some(unclosed) = text.strip_suffix(')') else { continue };
        for rest in [".", "\nX is 1."] {
            let error = error_of(&format!("{unclosed}{rest}")).unwrap();
            let marked = unclosed.chars().nth(error.column().unwrap() - 1);
            let is_at_bracket = error.line() == Some(1) && marked == Some('(');
            assert!(
                is_at_bracket || unclosed.ends_with(|c: char| "+-*/<=>".contains(c)),
                "{error}"
            );
        }
        let error = error_of(&format!("{text}\nX is 1.")).unwrap();
        assert!(error.message().contains("no full stop"), "{error}");
    }
}

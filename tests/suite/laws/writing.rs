use proptest::prelude::*;
use proptest::sample::select;
use quorem::Session;

use super::*;

/// Atoms in quotes: operators of each kind, punctuation, and names that need care.
const NAMES: &[&str] = &[
    "a", "f", "'-'", "'+'", "'*'", "'^'", "'='", "':-'", "','", "'|'", "';'", "'.'", "'[]'",
    "'{}'", "''", "'A'", "'\\\\+'", "mod", "dynamic", "'/*'", "'a b'", "'\\n'", "'×'", "after",
    "before",
];

/// Ground terms in canonical form.
fn terms() -> impl Strategy<Value = String> {
    let leaves = prop_oneof![
        select(NAMES).prop_map(String::from),
        numbers().prop_map(|number| number.to_string())
    ];
    leaves.prop_recursive(4, 16, 3, |inner| {
        (select(NAMES), prop::collection::vec(inner, 1..=3))
            .prop_map(|(name, arguments)| format!("{name}({})", arguments.join(", ")))
    })
}

proptest! {
    #![proptest_config(Config { cases: 4000, ..seeded() })]

    #[test]
    fn what_is_written_reads_back(term in terms(), writer in select(vec!["writeq", "print", "write_canonical"])) {
        let mut session = Session::new();
        let replies = session.run(&format!(":- op(200, yf, after), op(400, fy, before).\n{writer}({term}).\nX = ({term})."));
        let written = replies[0].output();
        let answer = replies[1].solutions()[0].to_string();
        let same = session.query(&format!("{answer}, X == ({term}), X == ({written})"));
        prop_assert_eq!(same.map(|solutions| solutions.len()).ok(), Some(1), "{} and {}", written, answer);
    }
}

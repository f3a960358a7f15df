//! Programs that read files and standard input.

use quorem::{Options, Session};

use crate::support::{Run, folder_with, run, run_in};

/// Runs a goal under `--swi`, in a folder where the file `in` has this text.
fn reading(text: &str, goal: &str) -> Run {
    run_in(folder_with(&[("in", text)]).path(), &["--swi", "-g", goal], "")
}

/// The same text must read the same from a file and from standard input.
fn read_both_ways(text: &str, goal: &str) -> String {
    let from_file = reading(text, &format!("open(in, read, S), {goal}"));
    assert_eq!(run(&["--swi", "-g", &format!("S = user_input, {goal}")], text), from_file);
    from_file.stdout
}

#[test]
fn skipping_ends_at_its_character_or_with_the_text() {
    let goal =
        "prompt(_, ''), skip(S, 0'\\n), get_char(S, A), skip(S, z), get_char(S, B), writeln(A-B)";
    assert_eq!(read_both_ways("a\nbc", goal), "b-end_of_file\n");
    assert!(reading("", "prompt(_, '> ')").stderr.contains("write it before the read"));
}

#[test]
fn drawn_reads_take_the_text_in_order_and_lose_nothing() {
    let mut random = fastrand::Rng::with_seed(1);
    // The longer texts cross the edge of a buffer, perhaps in the middle of a character.
    for length in [0, 1, 5, 40, 3000, 4090, 4100, 9000] {
        let alphabet = ['a', '7', ' ', ',', '\n', 'é', '€', '𝜋'];
        let text: Vec<char> = (0..length).map(|_| alphabet[random.usize(..8)]).collect();
        let mut rest = &text[..];
        let mut goals = Vec::new();
        let mut expected = String::new();
        let code = |c: Option<&char>| c.map_or(-1, |&c| i64::from(u32::from(c)));
        for step in 0..60 {
            let count = random.usize(..length / 8 + 2);
            let (goal, taken, skipped) = match random.u8(..4) {
                0 => {
                    goals.push(format!(
                        "peek_code(S, C{step}), get_code(S, C{step}), writeln(C{step})"
                    ));
                    expected += &format!("{}\n", code(rest.first()));
                    rest = &rest[rest.len().min(1)..];
                    continue;
                }
                1 => (format!("read_string(S, {count}, T{step})"), count.min(rest.len()), 0),
                2 if !rest.is_empty() => {
                    let end = rest.iter().position(|&c| c == '\n').unwrap_or(rest.len());
                    (format!("read_line_to_string(S, T{step})"), end, 1)
                }
                _ => {
                    let end = rest.iter().position(|c| ",€".contains(*c)).unwrap_or(rest.len());
                    let separator = code(rest.get(end));
                    (format!("read_string(S, \",€\", \"\", {separator}, T{step})"), end, 1)
                }
            };
            goals.push(format!("{goal}, writeln(T{step})"));
            expected.extend(rest[..taken].iter().chain(&['\n']));
            rest = &rest[rest.len().min(taken + skipped)..];
        }
        goals.push("read_string(S, _, Rest), writeln(Rest), at_end_of_stream(S)".into());
        expected.extend(rest.iter().chain(&['\n']));
        assert_eq!(read_both_ways(&String::from_iter(&text), &goals.join(", ")), expected);
    }
}

#[test]
fn terms_lines_and_characters_share_one_position() {
    let goal = "read_term(S, T, [variable_names([N=_|_])]), get_char(S, C), read_line_to_codes(S, L), \
        read_line_to_string(S, M), read(S, E), read_line_to_codes(S, F), T = f(_, B), print([N, B, C, L, M, E, F]), nl";
    assert_eq!(
        read_both_ways("f(X, 1.5). a\r\n[]\n", goal),
        "['X',1.5,' ',[97],\"[]\",end_of_file,end_of_file]\n"
    );
}

#[test]
fn a_piped_script_reads_from_the_line_after_its_query() {
    assert_eq!(run(&[], "get_char(A), get_char(B).  \nxy\n1 + 1.\n").stdout, "A = x, B = y.\n2\n");
}

#[test]
fn see_nests_and_a_closed_stream_stays_closed() {
    let folder = folder_with(&[("a", "1. 2."), ("b", "3.")]);
    let goal =
        "see(a), read(X), see(b), read(Y), seen, read(Z), seen, read(W), writeln([X, Y, Z, W])";
    assert_eq!(run_in(folder.path(), &["-g", goal], "4.").stdout, "[1,3,2,4]\n");
    let stale = reading("a", "open(in, read, S), close(S), open(in, read, _), get_char(S, _)");
    assert!(stale.stderr.contains("there is no open stream"), "{stale:?}");
    assert_eq!(
        reading("a", "open(in, read, _, [alias(own)]), get_char(own, C), writeln(C)").stdout,
        "a\n"
    );
}

#[test]
fn errors_name_their_cause_and_place() {
    for (goal, expected) in [
        ("read_file_to_terms(in, _, [])", "in:2:5"),
        ("open(in, append, _)", "quorem writes no files"),
        ("open('.', read, _)", "it is a folder"),
        ("open(in, read, _, [type(binary)])", "stream_option"),
        ("open(in, read, S), read_term(S, _, [cycles(true)])", "read_option"),
        ("get_char(user_output, _)", "permission_error"),
    ] {
        let ran = reading("a.\nf(1 2).\n", goal);
        assert!(ran.status == 1 && ran.stderr.contains(expected), "{goal}: {ran:?}");
    }
}

#[test]
fn files_are_decoded_as_scripts_are() {
    let folder = folder_with(&[]);
    let utf16: Vec<u8> = "\u{feff}é\r\n€".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (bytes, notes) in [(&b"\xe9\r\x80"[..], 1), (&utf16, 0), ("\u{feff}é\n€".as_bytes(), 0)]
    {
        std::fs::write(folder.path().join("in"), bytes).unwrap();
        let ran = run_in(folder.path(), &["-e", "read_file_to_codes(in, X, [])"], "");
        assert_eq!(ran.stdout, "X = [233,10,8364].\n");
        assert_eq!(ran.stderr.matches("Windows-1252").count(), notes);
    }
}

#[test]
fn a_grammar_reads_a_file_in_each_dialect() {
    let program = "sum(S) --> sequence(number, \" + \", Ns), blanks, { sum_list(Ns, S) }.";
    let folder = folder_with(&[("in", "1 + -2 + 2.5e1\n"), ("sum.pl", program)]);
    for mode in [&["--swi"][..], &[]] {
        let arguments = [mode, &["sum.pl", "-e", "phrase_from_file(sum(X), in)"]].concat();
        assert_eq!(run_in(folder.path(), &arguments, "").stdout, "X = 24.0.\n");
    }
}

#[test]
fn open_streams_are_limited_and_whole_reads_leave_none_open() {
    let opens =
        |count: usize| reading("", &format!("forall(between(1, {count}, _), open(in, read, _))"));
    assert_eq!(opens(128).status, 0);
    assert!(opens(129).stderr.contains("resource_error(streams)"));
    let goal = "forall(between(1, 200, _), (\\+ phrase_from_file(eos, in), \
        catch(read_file_to_terms(in, _, []), error(syntax_error(_), _), true)))";
    assert_eq!(reading("1 2.", goal).status, 0);
}

#[cfg(unix)]
#[test]
fn an_endless_file_meets_the_limits() {
    for (goal, limit) in [
        ("read_file_to_codes('/dev/zero', _, [])", "memory"),
        ("open('/dev/zero', read, S), read_line_to_string(S, _)", "memory"),
        ("open('/dev/zero', read, S), repeat, get_char(S, end_of_file)", "time"),
    ] {
        let timeout = if limit == "time" { "0.2" } else { "60" };
        let ran = run(&["--max-memory", "16M", "--timeout", timeout, "-e", goal], "");
        assert!(ran.stderr.contains(&format!("resource_error({limit})")), "{goal}: {ran:?}");
    }
}

#[test]
fn a_sandbox_is_refused_every_kind_of_input() {
    let mut options = Options::default();
    options.sandboxed = true;
    let mut session = Session::with_options(options);
    for query in [
        "open('Cargo.toml', read, _)",
        "exists_file('Cargo.toml')",
        "exists_file(missing)",
        "see('Cargo.toml')",
        "read_file_to_string('Cargo.toml', _, [])",
        "phrase_from_file(remainder(_), 'Cargo.toml')",
        "phrase_from_stream(remainder(_), user_input)",
        "peek_char(_)",
        "at_end_of_stream",
    ] {
        let error = session.query(query).unwrap_err();
        assert!(error.term().unwrap().starts_with("permission_error"), "{query}");
    }
}

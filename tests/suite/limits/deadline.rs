//! One deadline covers a query and all that it causes.

use super::capped;
use super::probe::Probe;
use crate::support::{finish, folder_with};

/// Each query must end in the time limit's error, and the next must be answered as usual.
fn each_runs_out_of_time(options: &[&str], program: &str, queries: &[&str]) {
    for query in queries {
        let mut probe = Probe::start(&[options, &["--timeout", "0.2"]].concat(), program);
        let reply = probe.ask(query).unwrap();
        assert!(reply.contains("resource_error(time)"), "{query} gave {reply}");
        let next = probe.ask("6 * 7.").unwrap();
        assert!(next.contains("\"42\""), "after {query} came {next}");
    }
}

#[test]
fn goals_that_a_query_leaves_behind_share_its_time() {
    let program = "
        again :- initialization(again).
        forever :- repeat, fail.
        cleaning :- setup_call_cleanup(true, forever, cleaning).
        tidying :- setup_call_cleanup(true, member(_, [1, 2]), tidying), !.
        unending :- setup_call_cleanup(true, member(_, [1, 2]), forever), !.";
    for query in ["again", "cleaning", "tidying", "unending"] {
        let script = format!("{program}\n{query}.\n6 * 7.");
        let ran = finish(&mut capped(&["--timeout", "0.2"]), script.as_bytes());
        assert!(ran.status == 1 && ran.stdout.ends_with("42\n"), "{query} gave {ran:?}");
        assert!(ran.stderr.contains("resource_error("), "{query} gave {ran:?}");
    }
}

#[test]
fn a_consulted_file_shares_the_time_of_its_query() {
    let folder = folder_with(&[("slow.pl", &":- catch((repeat, fail), _, true).\n".repeat(1000))]);
    each_runs_out_of_time(&[], "", &[&format!("consult('{}/slow.pl').", folder.path().display())]);
}

#[test]
fn waiting_for_input_ends_at_the_deadline() {
    each_runs_out_of_time(
        &[],
        "",
        &["read_line_to_string(user_input, _), read_line_to_string(user_input, _).", "read(_)."],
    );
}

#[test]
fn an_explanation_ends_at_the_deadline() {
    each_runs_out_of_time(&["--calc", "--digits", "9000"], "", &["explain(lgamma(0.3) + 1)."]);
}

#[test]
fn text_is_indexed_and_split_in_linear_time() {
    let mut probe = Probe::start(&[], "");
    let long =
        "format(atom(_A), \"~*c\", [1000000, 0'é]), format(atom(_B), \"~*c\", [100000, 0'b])";
    for goal in [
        "forall(between(1, 1000000, _I), string_code(_I, _A, 0'é))",
        "split_string(_A, _B, _B, [_])",
        "length(_L, 300000), maplist(=(7), _L), median(_L) =:= 7",
        "numlist(1, 300001, _L), median(_L) =:= 150001",
    ] {
        let reply = probe.ask(&format!("{long}, {goal}.")).unwrap();
        assert!(reply.contains("\"status\":\"true\""), "{goal} gave {reply}");
    }
}

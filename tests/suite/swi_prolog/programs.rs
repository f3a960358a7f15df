//! Control constructs in generated programs, against SWI-Prolog. Needs `swipl`, so it runs only
//! with `cargo test -- --ignored`.

use std::process::Command;

use fastrand::Rng;

use crate::support::{finish, folder_with, run_in};

const PROGRAMS: usize = 3000;
const PREDICATES: usize = 3;

/// Prints each solution and each ball of a goal, with variables as `_`.
const DRIVER: &str = "
    show(T) :- var(T), !, write('_').
    show(T) :- T =.. [Name | Arguments], ( Arguments = [] -> write(Name) ; write('('), maplist(show, Arguments), write(')') ).
    try(Name) :- write(Name), write(' '), catch(forall(call(Name, X, Y), show(X-Y)), ball(B), show(thrown(B))), nl.
    pick(1). pick(2). pick(3).
";

struct Generator {
    random: Rng,
    program: usize,
    /// Goals call only the predicates after this one, so every program ends.
    predicate: usize,
    goal_variables: usize,
}

impl Generator {
    fn one_of(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }

    fn variable(&mut self) -> &'static str {
        self.one_of(&["X", "Y", "Z", "W"])
    }

    fn simple_goal(&mut self) -> String {
        let (a, b, n) = (self.variable(), self.variable(), self.random.u8(1..4));
        match self.random.u8(..13) {
            0 | 1 => "!".into(),
            2 => self.one_of(&["true", "fail"]).into(),
            3 | 4 => format!("pick({a})"),
            5 => format!("{a} = {n}"),
            6 => format!("{a} {} {b}", self.one_of(&["=", "==", "\\==", "\\="])),
            7 => format!("{}({a})", self.one_of(&["var", "nonvar"])),
            8 => format!("( integer({a}), {a} > 1 )"),
            9 if n == 1 => format!("throw(ball({}))", self.random.u8(1..3)),
            10 | 11 if self.predicate + 1 < PREDICATES => format!(
                "p{}_{}({a}, {b})",
                self.program,
                self.random.usize(self.predicate + 1..PREDICATES)
            ),
            _ => format!("write({})", self.random.lowercase()),
        }
    }

    fn goal(&mut self, depth: usize) -> String {
        if depth == 0 {
            return self.simple_goal();
        }
        let [a, b, c] = [(); 3].map(|()| {
            let inner = self.random.usize(..depth);
            self.goal(inner)
        });
        self.goal_variables += 1;
        let own = format!("_G{}", self.goal_variables);
        match self.random.u8(..14) {
            0..=2 => format!("( {a}, {b}, {c} )"),
            3 | 4 => format!("( {a} ; {b} )"),
            5 | 6 => format!("( {a} -> {b} ; {c} )"),
            7 => format!("( {a} -> {b} )"),
            8 => format!("\\+ ( {a}, {b} )"),
            9 => format!("{}(( {a}, {b} ))", self.one_of(&["call", "once", "ignore"])),
            10 => format!("catch(( {a}, {b} ), ball({}), {c})", self.one_of(&["1", "2", "_"])),
            11 => format!(
                "( findall({}, ( {a}, {b} ), {own}), maplist(show, {own}) )",
                self.variable()
            ),
            12 => format!("forall({a}, {b})"),
            _ => format!("( {own} = ( {a} ), call(( {b}, {own} )) )"),
        }
    }

    fn clauses(&mut self) -> String {
        let clause = |_| {
            let (first, second) =
                (self.one_of(&["X", "X", "1", "2"]), self.one_of(&["Y", "Y", "X", "3"]));
            let body = format!("{}, {}", self.goal(3), self.goal(1));
            format!("p{}_{}({first}, {second}) :- {body}.\n", self.program, self.predicate)
        };
        (0..3).map(clause).collect()
    }
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn control_constructs_behave_as_in_swi_prolog() {
    let mut generator =
        Generator { random: Rng::with_seed(1), program: 0, predicate: 0, goal_variables: 0 };
    let mut text = String::from(DRIVER);
    for index in 0..PROGRAMS * PREDICATES {
        (generator.program, generator.predicate) = (index / PREDICATES, index % PREDICATES);
        text += &generator.clauses();
    }
    text += &format!(
        "main :- forall(between(1, {PROGRAMS}, N), ( M is N - 1, atomic_list_concat([p, M, '_0'], Name), try(Name) )).\n"
    );
    // SWI-Prolog 9.0 miscompiles some unifications that it moves into the head.
    let for_swi = format!(
        ":- style_check(-singleton), style_check(-no_effect), set_prolog_flag(optimise_unify, false).\n{text}"
    );
    let folder = folder_with(&[("ours.pl", &text), ("theirs.pl", &for_swi)]);
    let ours = run_in(folder.path(), &["ours.pl", "-g", "main"], "");
    let theirs = finish(
        Command::new("swipl")
            .args(["-q", "-g", "main", "-t", "halt", "theirs.pl"])
            .current_dir(folder.path()),
        b"",
    );
    assert_eq!((ours.stdout.lines().count(), theirs.stdout.lines().count()), (PROGRAMS, PROGRAMS));
    for (index, (ours, theirs)) in ours.stdout.lines().zip(theirs.stdout.lines()).enumerate() {
        let program = || {
            text.lines()
                .filter(|line| line.starts_with(&format!("p{index}_")))
                .collect::<Vec<_>>()
                .join("\n")
        };
        assert!(ours == theirs, "ours:   {ours}\ntheirs: {theirs}\n{}", program());
    }
}

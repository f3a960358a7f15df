//! Control constructs, the database and arithmetic in drawn programs.

use std::process::Command;

use fastrand::Rng;

use super::swi_prolog;
use crate::support::{QUOREM, finish, folder_with};

const PROGRAMS: usize = 3000;
const PREDICATES: usize = 3;

/// Prints each solution and each ball of a goal, with variables as `_`.
const DRIVER: &str = "
    show(T) :- var(T), !, write('_').
    show(T) :- T =.. [Name | Arguments], ( Arguments = [] -> write(Name) ; write('('), maplist(show, Arguments), write(')') ).
    try(Name) :- retractall(d(_, _)), forall((pick(A), pick(C), A =< C), assertz(d(A, C))), write(Name), write(' '), catch(forall(call(Name, X, Y), show(X-Y)), ball(B), show(thrown(B))), nl.
    pick(1). pick(2). pick(3).
    :- dynamic(d/2).
    grow(0, A, _, _, A) :- !.
    grow(N, A, K, Turn, R) :- ( N =:= Turn -> B is A * 0.5 ; B is A * K - N ), M is N - 1, grow(M, B, K, Turn, R).
    change(G) :- ( aggregate_all(count, d(_, _), N), N > 7 -> once(retract(d(_, _))) ; call(G) ).
    digest(R) :- D is integer(truncate(R)) mod 1009, write(D).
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

    /// The first predicate has two arguments, for the driver; the others have up to nine.
    fn arity(&self, predicate: usize) -> usize {
        if predicate == 0 { 2 } else { (self.program * 7 + predicate * 3) % 10 }
    }

    fn term_of(&mut self, predicate: usize, choices: &[&'static str]) -> String {
        let arguments: Vec<_> = (0..self.arity(predicate)).map(|_| self.one_of(choices)).collect();
        format!("p{}_{predicate}({})", self.program, arguments.join(", ")).replace("()", "")
    }

    fn simple_goal(&mut self) -> String {
        let a = self.variable();
        let b = self.variable();
        let n = self.random.u8(1..4);
        match self.random.u8(..17) {
            0 | 1 => "!".into(),
            2 => self.one_of(&["true", "fail"]).into(),
            3 | 4 => format!("pick({a})"),
            5 => format!("{a} = {n}"),
            6 => format!("{a} {} {b}", self.one_of(&["=", "==", "\\==", "\\="])),
            7 => format!("{}({a})", self.one_of(&["var", "nonvar"])),
            8 => format!("( integer({a}), {a} > 1 )"),
            9 if n == 1 => format!("throw(ball({}))", self.random.u8(1..3)),
            10..=12 if self.predicate + 1 < PREDICATES => {
                let callee = self.random.usize(self.predicate + 1..PREDICATES);
                self.term_of(callee, &["X", "Y", "Z", "W", "_", "_", "1", "[_|_]"])
            }
            13 => format!(
                "change({}(d({a}, {n})))",
                self.one_of(&["assertz", "asserta", "retractall"])
            ),
            14 => format!("{}(d({a}, {b})))", self.one_of(&["(retract", "once(retract", "(call"])),
            15 => {
                self.goal_variables += 1;
                let own = self.goal_variables;
                let steps = self.random.u8(1..9);
                let turn = self.random.u8(..16);
                let factor = self.one_of(&["3", "-1048577", "3037000500", "-9223372036854775807"]);
                format!("( grow({steps}, {n}, {factor}, {turn}, _G{own}), digest(_G{own}) )")
            }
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
            let head =
                self.term_of(self.predicate, &["X", "Y", "X", "Y", "_", "_", "1", "2", "[_|_]"]);
            format!("{head} :- {}, {}.\n", self.goal(3), self.goal(1))
        };
        (0..3).map(clause).collect()
    }
}

/// Runs some programs in both systems, the first of them numbered `first`.
fn compare(programs: &[String], first: usize, variables: &[(&str, &str)]) {
    let tries: String = (first..first + programs.len()).map(|n| format!("try(p{n}_0), ")).collect();
    let text = format!("{DRIVER}{}main :- {tries}true.\n", programs.concat());
    // SWI-Prolog 9.0 miscompiles some unifications that it moves into the head.
    let for_swi = format!(
        ":- style_check(-singleton), style_check(-no_effect), set_prolog_flag(optimise_unify, false).\n{text}"
    );
    let folder = folder_with(&[("ours.pl", &text), ("theirs.pl", &for_swi)]);
    let mut command = Command::new(QUOREM);
    command.args(["ours.pl", "-g", "main", "--timeout", "60"]).envs(variables.iter().copied());
    let ours = finish(command.current_dir(folder.path()), b"").stdout;
    let theirs = swi_prolog(folder.path(), "theirs.pl");
    for ((ours, theirs), program) in ours.lines().zip(theirs.lines()).zip(programs) {
        assert!(ours == theirs, "ours:   {ours}\ntheirs: {theirs}\n{program}");
    }
    assert_eq!([ours.lines().count(), theirs.lines().count()], [programs.len(); 2]);
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn drawn_programs_behave_as_in_swi_prolog() {
    // SWI-Prolog 9.0 itself crashes on a program of some other seeds.
    let mut generator =
        Generator { random: Rng::with_seed(2), program: 0, predicate: 0, goal_variables: 0 };
    let mut programs = vec![String::new(); PROGRAMS];
    for index in 0..PROGRAMS * PREDICATES {
        generator.program = index / PREDICATES;
        generator.predicate = index % PREDICATES;
        programs[index / PREDICATES] += &generator.clauses();
    }
    compare(&programs, 0, &[]);
    // Under stress, a debug build has the smallest stacks and collects all at every call. That
    // takes time in proportion to the program, so these are small.
    for (index, few) in programs.chunks(10).take(50).enumerate() {
        compare(few, 10 * index, &[("QUOREM_STRESS", "1")]);
    }
}

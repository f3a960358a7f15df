//! Loops on words run as typed code, which must hand over to the machine at any point unseen.

use fastrand::Rng;
use quorem::{Options, Session};

use crate::support::{answer, check, run, summary, turning_script};

const PROGRAMS: usize = 1500;
const PREDICATES: usize = 3;
/// Stands at the start of each body, for nothing or for a goal that no typed code gets past.
const GATE: &str = "GATE, ";
const ODD_NUMBERS: [&[&str]; 4] = [
    &["0.5", "2.0", "0.0", "-1.25", "1.0e200"],
    &["3037000500", "9223372036854775807", "-9223372036854775808"],
    &["0d1.5", "0d2", "0d0.00", "-0d19.995", "0d0.0425", "0d1E2", "0d922337203685477580.7"],
    &["0.5", "3.0", "0d3.0", "0d0.125", "4611686018427387904"],
];

struct Generator {
    random: Rng,
    /// A clause calls its own predicate on a smaller count, and else only later ones.
    predicate: usize,
    /// Which predicates give a result; the others only succeed or fail.
    gives: [bool; PREDICATES],
    /// How often in a hundred a number is not a small integer.
    oddness: u8,
    odd_numbers: &'static [&'static str],
    known: Vec<String>,
    calls: usize,
}

impl Generator {
    fn one_of(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }

    fn is_odd(&mut self) -> bool {
        self.random.u8(..100) < self.oddness
    }

    fn number(&mut self) -> &'static str {
        if self.is_odd() {
            self.one_of(self.odd_numbers)
        } else {
            self.one_of(&["0", "1", "2", "3", "4", "7", "-1", "-5"])
        }
    }

    fn operand(&mut self) -> String {
        match self.random.u8(..4) {
            0 => self.number().into(),
            _ => self.known[self.random.usize(..self.known.len())].clone(),
        }
    }

    fn expression(&mut self, depth: usize) -> String {
        if depth == 0 {
            return format!("({})", self.operand());
        }
        let x = self.expression(depth - 1);
        let y = self.expression(0);
        let last = PREDICATES - 1;
        match self.random.u8(..12) {
            0 if self.is_odd() => {
                format!("{}({x})", self.one_of(&["sqrt", "float", "sin", "truncate"]))
            }
            1 if self.is_odd() => format!("({x} {} {y})", self.one_of(&["/", "**", "+ pi *"])),
            6 if self.is_odd() => {
                format!("round({x}, {})", self.one_of(&["1", "2", "2, half_even", "1, floor", "N"]))
            }
            2 => format!("{}({x})", self.one_of(&["abs", "-", "sign"])),
            3 => format!("{}({x}, {y})", self.one_of(&["min", "max"])),
            4 => format!(
                "({x} {})",
                self.one_of(&[
                    "mod 2",
                    "mod -3",
                    "// 2",
                    "// -1",
                    "rem 5",
                    "div 3",
                    "<< 31",
                    "/\\ 6",
                    "mod 0d0.4"
                ])
            ),
            5 if self.predicate < last && self.gives[last] => format!("p{last}(1, {x}, {y})"),
            _ => format!("({x} {} {y})", self.one_of(&["+", "+", "-", "*"])),
        }
    }

    fn new_variable(&mut self) -> String {
        self.known.push(format!("V{}", self.known.len()));
        self.known[self.known.len() - 1].clone()
    }

    fn call(&mut self, result: impl FnOnce(&mut Self) -> String) -> String {
        self.calls += 1;
        let later = self.random.usize(self.predicate..PREDICATES);
        let callee = if self.random.bool() { self.predicate } else { later };
        let count = if callee == self.predicate { "M" } else { self.one_of(&["0", "1"]) };
        let a = self.operand();
        let b = self.operand();
        let result = if self.gives[callee] { format!(", {}", result(self)) } else { String::new() };
        format!("p{callee}({count}, {a}, {b}{result})")
    }

    fn test(&mut self) -> String {
        match self.random.u8(..8) {
            0 if self.calls < 2 => {
                self.call(|it| if it.random.bool() { "_".into() } else { it.operand() })
            }
            1 => format!("{} = {}", self.operand(), self.operand()),
            _ => {
                let relation = self.one_of(&["<", ">", "=<", ">=", "=:=", "=\\=", "=\\="]);
                format!("{} {relation} {}", self.expression(1), self.expression(0))
            }
        }
    }

    fn goal(&mut self) -> String {
        match self.random.u8(..12) {
            0 => format!("{}({})", self.one_of(&["", "\\+ ", "once"]), self.test()),
            1 => "!".into(),
            2 | 3 => {
                let test = self.test();
                let x = self.expression(1);
                let y = self.operand();
                let then = self.one_of(&["->", "->", "->", ",", "*->"]);
                let v = self.new_variable();
                format!("( {test} {then} {v} is {x} ; {v} = {y} )")
            }
            4..=7 if self.calls < 2 => self.call(Self::new_variable),
            _ => {
                let value = self.expression(2);
                format!("{} is {value}", self.new_variable())
            }
        }
    }

    /// The body's last goal, which gives `R` its value.
    fn ending(&mut self, may_call: bool) -> String {
        match self.random.u8(..4) {
            0 | 1 if may_call && self.calls < 2 => {
                let call = self.call(|_| "R".into());
                if call.contains('R') { call } else { format!("R = 1, {call}") }
            }
            _ if !self.gives[self.predicate] => format!("{} =\\= 3", self.operand()),
            2 => format!("R = {}", self.operand()),
            _ => format!("R is {}", self.expression(1)),
        }
    }

    fn clauses(&mut self) -> String {
        let name = format!("p{}", self.predicate);
        let gives = self.gives[self.predicate];
        let head = |arguments: &str, result: &str| {
            if gives {
                format!("{name}({arguments}, {result})")
            } else {
                format!("{name}({arguments})")
            }
        };
        self.known = ["A", "B"].map(String::from).into();
        let mut text = match self.random.u8(..4) {
            0 => format!("{} :- {GATE}!.\n", head("0, A, B", &self.operand())),
            1 => format!("{} :- {GATE}N < 1, !.\n", head("N, A, B", &self.operand())),
            2 => format!("{} :- {GATE}true.\n", head("0, A, B", &self.operand())),
            _ => format!("{} :- {GATE}{}.\n", head("0, A, B", "R"), self.ending(false)),
        };
        for _ in 0..self.random.usize(1..3) {
            self.known = ["N", "A", "B"].map(String::from).into();
            self.calls = 0;
            let goals: String = (0..self.random.usize(..5)).map(|_| self.goal() + ", ").collect();
            let ending = self.ending(true);
            // Two calls that may both leave a choice would give too many solutions.
            let cut = if self.calls > 1 { ", !" } else { "" };
            text += &format!(
                "{} :- {GATE}N > 0, M is N - 1, {goals}{ending}{cut}.\n",
                head("N, A, B", "R")
            );
        }
        text
    }

    fn script(&mut self) -> String {
        self.gives = [(); PREDICATES].map(|()| self.random.u8(..4) > 0);
        self.oddness = [0, 5, 20, 60][self.random.usize(..4)];
        self.odd_numbers = ODD_NUMBERS[self.random.usize(..ODD_NUMBERS.len())];
        let mut script = String::new();
        for predicate in 0..PREDICATES {
            self.predicate = predicate;
            script += &self.clauses();
        }
        let (result, kept) = if self.gives[0] { (", R", "R") } else { ("", "yes") };
        for _ in 0..6 {
            let count = self.random.u8(1..5);
            let a = self.number();
            let b = self.number();
            script += &format!("findall({kept}, limit(20, p0({count}, {a}, {b}{result})), L).\n");
        }
        script
    }
}

#[test]
fn drawn_loops_give_the_same_solutions_and_errors_with_and_without_typed_code() {
    let mut generator = Generator {
        random: Rng::with_seed(1),
        predicate: 0,
        gives: [true; PREDICATES],
        oddness: 0,
        odd_numbers: &[],
        known: Vec::new(),
        calls: 0,
    };
    let mut with_solutions = 0;
    for program in 0..PROGRAMS {
        let script = generator.script();
        let flag = ["iso, true", "proven_arithmetic, true", "dialect, swi"].get(program % 12);
        let setting = flag.map_or(String::new(), |flag| format!("set_prolog_flag({flag}).\n"));
        let [typed, untyped] = ["", "atom_length(a, _), "].map(|gate| {
            let mut session = Session::new();
            assert!(session.run(&setting).iter().all(|reply| reply.error().is_none()), "{setting}");
            session.run(&script.replace(GATE, gate)).iter().map(summary).collect::<Vec<_>>()
        });
        assert_eq!(typed, untyped, "{setting}{script}");
        with_solutions +=
            typed.iter().filter(|it| it.starts_with("L = [") && *it != "L = []").count();
    }
    assert!(with_solutions > 2 * PROGRAMS, "only {with_solutions} queries have solutions");
}

/// Typed code hands over after 4096 calls, and once its own stack is full.
#[test]
fn loops_of_any_length_and_depth_give_their_sums_and_count_their_calls() {
    let mut session = Session::new();
    session.run(
        "along(0, S, S) :- !.  along(N, S, U) :- T is S + N, M is N - 1, along(M, T, U).
         down(0, 0) :- !.  down(N, S) :- M is N - 1, down(M, T), S is T + N.
         open(N, S) :- N > 0, M is N - 1, open(M, T), S is T + N.  open(_, 0) :- true.
         calls(Goal, Count) :- statistics(inferences, A), Goal, statistics(inferences, B), Count is B - A.",
    );
    for n in (0..1500).chain(4090..4100).chain([100_000]) {
        let query = format!("along({n}, 0, A), down({n}, B), once(open({n}, C))");
        let sum = n * (n + 1_i64) / 2;
        assert_eq!(answer(&mut session, &query), format!("A = {sum}, B = {sum}, C = {sum}"));
    }
    let counts = "calls(down(0, _), _A), calls(down(9000, _), _B), calls(along(9000, 0, _), _C), D is _B - _A, E is _C - _A";
    assert_eq!(answer(&mut session, counts), "D = 9000, E = 9000");
    assert_eq!(answer(&mut session, "findall(S, open(4, S), L)"), "L = [10,9,7,4,0]");
}

#[test]
fn a_loop_goes_on_when_its_numbers_outgrow_a_word_or_change_type() {
    check("
        f(0, 1) :- !. f(N, F) :- M is N - 1, f(M, G), F is G * N. f(20, A), f(21, B) ==> A = 2432902008176640000, B = 51090942171709440000
        h(0, X, X) :- !. h(N, X, Z) :- Y is X / 2, M is N - 1, h(M, Y, Z). h(2, 4, A), h(4, 4, B) ==> A = 1.0, B = 0.25
        set_prolog_flag(dialect, swi). h(0, X, X) :- !. h(N, X, Z) :- Y is X / 2, M is N - 1, h(M, Y, Z). h(2, 4, A), h(4, 4, B) ==> A = 1, B = 0.25
        s(0, 0) :- !. s(N, S) :- M is N - 1, s(M, T), S is T + N * 0.5. s(4, S) ==> S = 5.0
        g(N, X) :- Y is X * X, M is N + 1, g(M, Y). g(0, 2.0) ==> evaluation_error(float_overflow)
        d(N, S) :- T is S + 6 // N, M is N - 1, d(M, T). d(3, 0) ==> evaluation_error(zero_divisor)
    ");
}

#[test]
fn a_surprise_in_a_loop_is_told() {
    let script =
        "p(0, X) :- !, X > 0. p(N, _) :- Y is N ** 23, M is N - 1, p(M, Y).\np(11, 1.0).\n";
    let ran = run(&[], script);
    assert_eq!(
        (&*ran.stdout, ran.stderr.matches("warning").count()),
        ("true.\n", 1),
        "{}",
        ran.stderr
    );
}

#[test]
fn a_loop_sees_a_change_to_what_it_calls() {
    let mut session = Session::new();
    session.run(
        "assertz((step(X, Y) :- Y is X + 1)).
         go(0, S, S) :- !.  go(N, S, U) :- step(S, T), M is N - 1, go(M, T, U).
         up(0, S, S) :- !.  up(N, S, U) :- T is pow(S, 1.0), M is N - 1, up(M, T, U).",
    );
    assert_eq!(answer(&mut session, "go(5000, 0, S), up(9, 2.0, P)"), "S = 5000, P = 2.0");
    session.run("asserta((step(X, Y) :- !, Y is X + 2)).  pow(X, Y, Z) :- Z is X + Y.");
    assert_eq!(answer(&mut session, "go(5000, 0, S), up(9, 2.0, P)"), "S = 10000, P = 11.0");
}

#[test]
fn arguments_trade_places_however_many_there_are() {
    for count in [2, 3, 7, 29, 30, 31, 32, 33, 127, 128] {
        let script = turning_script(count, "", 1001);
        assert_eq!(answer(&mut Session::new(), &script), format!("R = {}", 1001 % count));
    }
}

/// A routine has 256 operations at most, and frames of 128 slots.
#[test]
fn long_bodies_loop_like_short_ones() {
    for length in (100..135).chain(230..260) {
        let steps: String = (0..length).map(|n| format!("X{} is X{n} + 1, ", n + 1)).collect();
        let sum = " + 1".repeat(length);
        let script = format!(
            "p(0, S, S) :- !. p(N, X0, S) :- {steps} M is N - 1, p(M, X{length}, S).
             q(0, 0) :- !. q(N, S) :- M is N - 1, q(M, T), S is T{sum}. p(10, 0, P), q(10, Q)"
        );
        assert_eq!(answer(&mut Session::new(), &script), format!("P = {0}, Q = {0}", 10 * length));
    }
}

#[test]
fn endless_recursion_on_words_meets_the_memory_limit() {
    let mut options = Options::default();
    options.max_memory = 8 << 20;
    let script = "f(N, S) :- M is N + 1, f(M, T), S is T + 1. f(0, _)";
    assert_eq!(answer(&mut Session::with_options(options), script), "resource_error(memory)");
}

#[test]
fn counting_passes_the_ends_of_a_machine_word() {
    check(
        "between(9223372036854775806, 9223372036854775807, X) ==> X = 9223372036854775806 ; X = 9223372036854775807
        between(9223372036854775807, 9223372036854775808, X) ==> X = 9223372036854775807 ; X = 9223372036854775808
        between(-9223372036854775809, -9223372036854775808, X) ==> X = -9223372036854775809 ; X = -9223372036854775808
        between(-9223372036854775808, -9223372036854775808, X) ==> X = -9223372036854775808
        limit(3, between(9223372036854775806, inf, _N)), X is _N - 9223372036854775806 ==> X = 0 ; X = 1 ; X = 2
        limit(2, between(9223372036854775809, inf, _N)), X is _N - 9223372036854775809 ==> X = 0 ; X = 1
        X #\\= 2, between(1, 3, X) ==> X = 1 ; X = 3
        freeze(X, member(Y, [a, b])), between(1, 2, X) ==> X = 1, Y = a ; X = 1, Y = b ; X = 2, Y = a ; X = 2, Y = b",
    );
}

#[test]
fn a_loop_that_copies_a_list_does_what_its_clauses_say() {
    // The calls between two checkpoints are 4096.
    for length in [0, 1, 2, 4094, 4095, 4096, 4097, 70_000] {
        check(&format!(
            "findall(_N, between(1, {length}, _N), _L), append(_L, [0], _M), append(_F, [X], _M), _F == _L ==> X = 0"
        ));
    }
    check(
        "p([], [], L, L) :- true. p([H|T], [H|R], _, L) :- p(T, R, H, L). p([a, b, c, d], M, none, X) ==> M = [a,b,c,d], X = d
        append([a, b, c|_T], [], [a, b|R]), _T = [], ! ==> R = [c]
        append([a, b|_T], [z], X), _T = [c], ! ==> X = [a,b,c,z]
        freeze(_T, fail), append([a, b, c], [], [a|_T]) ==> false
        ( append([a, b, c], [], [a|T]), fail ; T = undone ) ==> T = undone
        _L = [a|_T], append(_L, [], _T) ==> resource_error(memory)",
    );
}

#[test]
fn an_index_finds_its_item_however_the_list_lies_in_memory() {
    // A walk guesses that the cells are evenly spaced, and looks at the clock after 65,536 items.
    let lists = [
        "numlist(1, 70000, _L)",
        "findall(_N, between(1, 70000, _N), _L)",
        "numlist(1, 3, _A), numlist(4, 70000, _B), append(_A, _B, _L)",
        "numlist(3, 70000, _B), _L = [1|_A], _A = [2|_C], _C = _B",
    ];
    for list in lists {
        for index in [1, 2, 3, 4, 5, 65_536, 65_537, 65_538, 70_000] {
            check(&format!(
                "{list}, nth1({index}, _L, X), length(_L, N) ==> X = {index}, N = 70000"
            ));
        }
        check(&format!("{list}, nth1(70001, _L, _) ==> false"));
    }
    check("_L = [a|_L], nth1(200000, _L, X), \\+ is_list(_L) ==> X = a");
}

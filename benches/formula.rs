//! One money formula from Rust: prepared, read anew each time, in evalexpr's floats, and written by
//! hand on rust_decimal. Run `cargo bench --bench formula`.

use std::hint::black_box;
use std::time::Instant;

use evalexpr::{ContextWithMutableVariables, HashMapContext, Value};
use quorem::{Formula, Number, Session};
use rust_decimal::{Decimal, RoundingStrategy};

/// The least nanoseconds a call, of five rounds, after checking the answer.
fn nanoseconds<T: ToString>(answer: &str, mut call: impl FnMut() -> T) -> f64 {
    const CALLS: u32 = 100_000;
    assert_eq!(call().to_string(), answer);
    let mut round = || {
        let start = Instant::now();
        (0..CALLS).for_each(|_| drop(black_box(call())));
        start.elapsed().as_secs_f64() * 1e9 / f64::from(CALLS)
    };
    (0..5).map(|_| round()).fold(f64::INFINITY, f64::min)
}

fn main() {
    let formula =
        Formula::parse("round(Net * Count * (1 + Rate), 2)").expect("it is an expression");
    let values =
        ["0d19.99", "3", "0d0.19"].map(|text| text.parse::<Number>().expect("it is a literal"));
    let prepared =
        nanoseconds("0d71.36", || formula.evaluate(black_box(&values)).expect("it has a value"));

    let mut session = Session::new();
    let as_text = nanoseconds("0d71.36", || {
        session.evaluate(black_box("round(0d19.99 * 3 * (1 + 0d0.19), 2)")).expect("it has a value")
    });

    let tree = evalexpr::build_operator_tree("round(net * count * (1 + rate) * 100) / 100")
        .expect("it is an expression");
    let mut context = HashMapContext::new();
    let in_floats = nanoseconds("71.36", || {
        for (name, value) in black_box([("net", 19.99), ("count", 3.0), ("rate", 0.19)]) {
            context.set_value(name.into(), Value::Float(value)).expect("the type stays");
        }
        tree.eval_float_with_context(&context).expect("it has a value")
    });

    let decimals = [Decimal::new(1999, 2), Decimal::from(3), Decimal::new(19, 2)];
    let by_hand = nanoseconds("71.36", || {
        let [net, count, rate] = black_box(decimals);
        (net * count * (Decimal::ONE + rate))
            .round_dp_with_strategy(2, RoundingStrategy::MidpointAwayFromZero)
    });

    for (name, time) in [
        ("Formula", prepared),
        ("Session::evaluate", as_text),
        ("evalexpr", in_floats),
        ("rust_decimal", by_hand),
    ] {
        println!("{name:18} {time:6.0} ns ({:.2}x)", time / prepared);
    }
}

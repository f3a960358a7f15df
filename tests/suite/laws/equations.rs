//! Equations that are built from their solutions give those back, and the functions of money undo
//! each other.

use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;
use quorem::{Options, Session};

use super::ten_to;
use crate::support::answer;

fn calculator() -> Session {
    let mut options = Options::default();
    options.calculator = true;
    Session::with_options(options)
}

fn text(value: &BigRational) -> String {
    format!("({}/{})", value.numer(), value.denom())
}

fn ratio(above: i64, below: i64) -> BigRational {
    BigRational::new(above.into(), below.into())
}

/// The coefficients, from the constant one up, of a polynomial times another.
fn times(a: &[BigRational], b: &[BigRational]) -> Vec<BigRational> {
    let mut product = vec![ratio(0, 1); a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate() {
        for (j, y) in b.iter().enumerate() {
            product[i + j] += x * y;
        }
    }
    product
}

fn multiplied_out(factors: &[Vec<BigRational>]) -> String {
    let product = factors.iter().fold(vec![ratio(1, 1)], |product, factor| times(&product, factor));
    let terms = product.iter().enumerate().map(|(power, it)| format!("{}*_X^{power}", text(it)));
    terms.collect::<Vec<_>>().join(" + ")
}

/// Among them are repeated and nearly equal ones.
fn drawn_roots(random: &mut Rng) -> Vec<BigRational> {
    let mut roots: Vec<BigRational> = Vec::new();
    for _ in 0..random.usize(1..9) {
        roots.push(match (random.usize(..5), random.choice(&roots)) {
            (0, Some(earlier)) => earlier.clone(),
            (1, Some(earlier)) => earlier + ten_to(-random.i32(5..60)),
            (2, _) => ratio(random.i64(-9..10), 1) * ten_to(random.i32(-20..20)),
            _ => ratio(random.i64(-40..40), random.i64(1..13)),
        });
    }
    roots
}

fn linear_factors(roots: &[BigRational]) -> Vec<Vec<BigRational>> {
    roots.iter().map(|root| vec![-root, ratio(1, 1)]).collect()
}

fn assert_solutions(goal: &str, mut expected: Vec<BigRational>) {
    expected.sort();
    expected.dedup();
    let expected: Vec<String> = expected.iter().map(text).collect();
    let query = format!(
        "findall(_X, {goal}, _Found), maplist([_A, _B]>>(_A =:= _B), _Found, [{}]), write(same).",
        expected.join(", ")
    );
    assert_eq!(answer(&mut calculator(), &query), "same", "{query}");
}

#[test]
fn a_polynomial_gives_back_the_roots_that_it_was_made_from() {
    let mut random = Rng::with_seed(1);
    for _ in 0..400 {
        let roots = drawn_roots(&mut random);
        let mut factors = linear_factors(&roots);
        // This one has no real root, but comes near to one.
        factors.push(vec![ten_to(-random.i32(0..40)), ratio(0, 1), ratio(1, 1)]);
        let polynomial = multiplied_out(&factors);
        assert_solutions(&format!("solve({polynomial} = 0, _X)"), roots.clone());

        let mut ends = [(); 2].map(|()| random.choice(&roots).unwrap().clone());
        ends.sort();
        let inside = roots.iter().filter(|root| (&ends[0]..=&ends[1]).contains(root)).cloned();
        let goal = format!("solve({polynomial} = 0, _X, {}, {})", text(&ends[0]), text(&ends[1]));
        assert_solutions(&goal, inside.collect());

        let poles = [random.choice(&roots).unwrap().clone(), ratio(1, 77)];
        let goal = format!(
            "solve(({polynomial}) / ({}) = 0, _X)",
            multiplied_out(&linear_factors(&poles))
        );
        assert_solutions(&goal, roots.into_iter().filter(|root| !poles.contains(root)).collect());
    }
}

#[test]
fn irrational_roots_have_the_digits_of_their_radicals() {
    let mut random = Rng::with_seed(2);
    for _ in 0..100 {
        let mut cubes: Vec<i64> = (0..3).map(|_| 9 * random.i64(-20..20) + 2).collect();
        let zero = || ratio(0, 1);
        let factors: Vec<_> =
            cubes.iter().map(|&n| vec![ratio(-n, 1), zero(), zero(), ratio(1, 1)]).collect();
        cubes.sort_unstable();
        cubes.dedup();
        let query = format!(
            "findall(_X, solve({} = 0, _X), _Found), findall(_Y, (member(_N, {cubes:?}), _Y is cbrt(_N)), _Found), write(same).",
            multiplied_out(&factors)
        );
        assert_eq!(answer(&mut calculator(), &query), "same", "{query}");
    }
}

#[test]
fn a_linear_system_gives_back_the_values_that_it_was_made_from() {
    let mut random = Rng::with_seed(3);
    for _ in 0..200 {
        let count = random.usize(1..6);
        let values: Vec<_> =
            (0..count).map(|_| ratio(random.i64(-50..50), random.i64(1..8))).collect();
        // A matrix whose diagonal outweighs the rest of each row has an inverse.
        let mut equations: Vec<String> = (0..count)
            .map(|row| {
                let weight =
                    |column| BigInt::from(if column == row { 50 } else { random.i64(-9..10) });
                let weights: Vec<BigInt> = (0..count).map(weight).collect();
                let sum: BigRational = weights.iter().zip(&values).map(|(a, x)| x * a).sum();
                let terms: Vec<_> =
                    weights.iter().enumerate().map(|(i, a)| format!("({a})*_X{i}")).collect();
                format!("{} = {}", terms.join(" + "), text(&sum))
            })
            .collect();
        random.shuffle(&mut equations);
        let unknowns: Vec<_> = (0..count).map(|i| format!("_X{i}")).collect();
        let checks: Vec<_> =
            unknowns.iter().zip(&values).map(|(x, v)| format!("{x} =:= {}", text(v))).collect();
        let query = format!(
            "solve([{}], [{}]), {}, write(same).",
            equations.join(", "),
            unknowns.join(", "),
            checks.join(", ")
        );
        assert_eq!(answer(&mut calculator(), &query), "same", "{query}");
    }
}

#[test]
fn the_functions_of_money_undo_the_payment() {
    let mut random = Rng::with_seed(4);
    for _ in 0..200 {
        let rate = ratio(random.i64(-20..200) * i64::from(random.usize(..8) > 0), 1200);
        let periods = random.i32(1..90);
        let present = ratio(random.i64(1000..900_000), 100);
        let future = ratio(-random.i64(0..200), 100);
        let timing = random.i64(0..2) * i64::from(periods > 1);
        // The balance, worked out one period at a time.
        let growth = &rate + ratio(1, 1);
        let mut owed = present.clone();
        let mut saved = ratio(0, 1);
        for _ in 0..periods {
            owed *= &growth;
            saved = (saved + ratio(timing, 1)) * &growth + ratio(1 - timing, 1);
        }
        let payment = -(owed + &future) / saved;
        let [r, pv, fv, pmt] = [&rate, &present, &future, &payment].map(text);
        let query = format!(
            "pmt({r}, {periods}, {pv}, {fv}, {timing}) =:= {pmt}, fv({r}, {periods}, {pmt}, {pv}, {timing}) =:= {fv}, \
             pv({r}, {periods}, {pmt}, {fv}, {timing}) =:= {pv}, nper({r}, {pmt}, {pv}, {fv}, {timing}) =:= {periods}, \
             rate({periods}, {pmt}, {pv}, {fv}, {timing}) =:= {r}, write(same)."
        );
        assert_eq!(answer(&mut calculator(), &query), "same", "{query}");
    }
}

#[test]
fn the_parts_add_up_to_the_payments_and_the_loan() {
    let mut random = Rng::with_seed(5);
    for _ in 0..100 {
        let periods = random.i32(1..60);
        let period = random.i32(1..=periods);
        let [rate, present, timing] = [random.i32(0..30), random.i32(1..9999), random.i32(0..2)];
        let loan = format!("{periods}, {present}");
        let query = format!(
            "_R is {rate}/1200, _P is pmt(_R, {loan}, 0, {timing}), \
             ipmt(_R, {period}, {loan}, 0, {timing}) + ppmt(_R, {period}, {loan}, 0, {timing}) =:= _P, \
             cumprinc(_R, {loan}, 1, {periods}, {timing}) =:= -{present}, \
             cumipmt(_R, {loan}, 1, {periods}, {timing}) =:= _P * {periods} + {present}, \
             nominal(effect(_R, {periods}), {periods}) =:= _R, write(same)."
        );
        assert_eq!(answer(&mut calculator(), &query), "same", "{query}");
    }
}

#[test]
fn xnpv_changes_its_sign_at_xirr() {
    let mut random = Rng::with_seed(6);
    for _ in 0..40 {
        let count = random.usize(2..12);
        // Payments go both ways in between, but the first is the largest and the last the best.
        let mut flows: Vec<i32> = (0..count).map(|_| random.i32(-100..400)).collect();
        (flows[0], flows[count - 1]) = (-random.i32(900..2000), random.i32(500..3000));
        let date =
            |year| format!("{}-{:02}-{:02}", 2000 + year, random.u8(1..=12), random.u8(1..=28));
        let dates = (0..count).map(date).collect::<Vec<_>>().join(", ");
        let query = format!(
            "_R is round(xirr({flows:?}, [{dates}]), 20), \
             xnpv(_R - 1e-20, {flows:?}, [{dates}]) > 0, xnpv(_R + 1e-20, {flows:?}, [{dates}]) < 0, write(same)."
        );
        assert_eq!(answer(&mut calculator(), &query), "same", "{query}");
    }
}

/// A rate is planted, on either side of the change from a polynomial to a search.
#[test]
fn a_guess_picks_the_planted_rate_at_any_number_of_periods() {
    for periods in ["399", "400", "401", "3001", "400.5"] {
        for rate in ["0.01", "-0.005"] {
            let query = format!(
                "_A is round(fv({rate}, {periods}, -65, 13000), 30), \
                 abs(rate({periods}, -65, 13000, _A, 0, {rate}) - ({rate})) < 1e-20, write(same)."
            );
            assert_eq!(answer(&mut calculator(), &query), "same", "{query}");
        }
    }
}

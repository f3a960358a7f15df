//! Filters, dates, totals other than sums, running sums, and several files.

use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::{over, prints, says};
use crate::support::{folder_with, run_in};

#[test]
fn a_filter_does_what_it_appears_to_do() {
    let table = "Region,Zip,Rate,v\nNorth,01234,7.0,1\nSouth,1234,19,20\ne,\"1,234\",7,300\n";
    for (test, total) in [
        ("\"North\" = Region", "1"),
        ("Region != 'North'", "320"),
        ("Region == e", "300"),
        ("upcase_atom(Region, _U), _U \\== \"NORTH\"", "320"),
        ("atom_chars(Region, _C), _C == \"e\"", "300"),
        ("Zip = \"01234\"", "1"),
        ("Zip \\== '1234'", "301"),
        ("memberchk(Rate, [7, 8])", "301"),
        ("\\+ member(Zip, ['01234', x])", "320"),
        ("contains(Region, \"TH\")", "21"),
        ("sub_atom(Zip, 0, _, _, '0')", "1"),
        ("(V > 0 ; V > 1), W is V", "321"),
        ("between(1, 3, _)", "321"),
    ] {
        prints(table, &["-e", test, "--total", "V"], &format!("{total}\n"));
    }
    prints(table, &["-e", "V > 0 ; V > 1", "-e", "W is 2 * V", "--total", "W"], "642\n");
    prints(table, &["-e", "between(1, 2, _I)", "--total", "V * _I"], "963\n");
    prints(table, &["--let", "Wanted=North", "-e", "Region == Wanted", "--total", "V"], "1\n");
    says(table, &["-e", "Region = North"], 0, "write 'North'");
    for lower_case in ["region \\== 'North'", "v > 1"] {
        prints(table, &["-e", lower_case, "--total", "V"], "320\n");
    }
    prints(table, &["--total", "V", "--by", "V > 1"], "V > 1,V\nfalse,1\ntrue,320\n");
    says(table, &["-e", "member(Regoin, [e])", "--total", "V"], 1, "did you mean Region");
}

#[test]
fn no_internal_name_reaches_a_message() {
    let table = "day,v\n2026-01-02,1\n";
    for arguments in [
        &["-e", "X is sum(V)"][..],
        &["-e", "X is foo(V), V == 1, 3"],
        &["-e", "X is V, throw(X is V)"],
        &["-e", "X is running(Day)"],
        &["-e", "V == 1/0"],
        &["--total", "max(V) / 0"],
        &["--total", "max(V) + V"],
        &["--total", "V", "--by", "month(V)"],
        &["--total", "V", "--by", "V / 0"],
        &["-e", "Day > 5"],
    ] {
        let ran = over(table, arguments);
        assert!(
            ran.status == 1 && !ran.stderr.contains(['$']) && !ran.stderr.contains("__"),
            "{arguments:?}: {ran:?}"
        );
    }
}

#[test]
fn dates_go_by_the_calendar() {
    let table =
        "day,paid,v\n15/02/2026 23:59,2026-03-01,1\n31/12/2025,,20\n01/02/2026,2026-01-31,300\n";
    for (test, total) in [
        ("Day =< 2026-02-15", "321"),
        ("Day < '2026-02-15'", "320"),
        ("2026-02-01 =:= Day", "300"),
        ("Day == '2026-02-01'", "300"),
        ("Day == '01/02/2026'", "300"),
        ("Day > \"01/02/2026\"", "1"),
        ("month(Day) == 2026-02", "301"),
        ("month(Day) < '2026-01'", "20"),
        ("quarter(Day) = 2025-Q4", "20"),
        ("year(Day) == 2026", "301"),
        ("year(Day) \\== \"2026\"", "20"),
        ("_M is month(Day), _M \\== 2026-02", "20"),
        ("_Q = quarter(Day), _Q == 2026-Q1", "301"),
        ("\\+ member(month(Day), [2026-02, '2026-03'])", "20"),
        ("member(quarter(Day), [2025-Q4])", "20"),
        ("Paid \\== '', Paid > Day", "1"),
        ("days(2026-01-01, Day) > 40", "1"),
    ] {
        prints(table, &["-e", test, "--total", "V"], &format!("{total}\n"));
    }
    prints(table, &["--total", "V", "--by", "year(Day)"], "year(Day),V\n2025,20\n2026,301\n");
    prints(
        table,
        &["--total", "V", "--by", "day"],
        "day,V\n31/12/2025,20\n01/02/2026,300\n15/02/2026 23:59,1\n",
    );
    prints(
        table,
        &["-e", "M is month(Day)", "--total", "V", "--by", "M"],
        "M,V\n2025-12,20\n2026-02,301\n",
    );
    says(table, &["--total", "V", "--by", "month(Paid)"], 1, "not a date");
    for mistaken in [
        "Day > 01/02/2026",
        "Day > 2026",
        "Day \\== 01/02/2026",
        "Day \\== 2026-02",
        "Day > 2026-02-30",
        "month(Day) == 2",
    ] {
        says(table, &["-e", mistaken, "--total", "V"], 1, "is written as");
    }
    says(
        "day,v\n13/01/2026,1\n01/13/2026,2\n",
        &["--total", "V", "--by", "month(Day)"],
        1,
        "--date-order",
    );
}

#[test]
fn days_are_counted_as_by_walking_through_the_calendar() {
    let mut table = String::from("day,number\n");
    let mut number = 0;
    for year in 1896..2105 {
        let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        for (month, length) in
            (1..).zip([31, 28 + i32::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
        {
            table += &format!("{length}.{month}.{year},{}\n", number + length - 1);
            number += length;
        }
    }
    prints(&table, &["--total", "abs(days(1896-01-01, Day) - Number)"], "0\n");
}

#[test]
fn the_other_totals_are_those_of_exact_fractions() {
    let mut generator = Rng::with_seed(20);
    for _ in 0..40 {
        let mut values: Vec<i64> =
            (0..generator.usize(2..12)).map(|_| generator.i64(-9999..9999)).collect();
        let rows: String = values.iter().map(|value| format!("a,{value}\nb,\n")).collect();
        values.sort_unstable();
        let count = values.len() as i64;
        let fraction = |n: i64, d: i64| BigRational::new(BigInt::from(n), BigInt::from(d));
        let mean = fraction(values.iter().sum(), count);
        let median = fraction(values[values.len() / 2] + values[(values.len() - 1) / 2], 2);
        let squares: BigRational =
            values.iter().map(|&value| (fraction(value, 1) - &mean).pow(2)).sum();
        let variance = squares / BigInt::from(count - 1);
        let differences = [
            format!("count - {}", 2 * count),
            format!("mean(V) - {mean}"),
            format!("median(V) - {median}"),
            format!("max(V) - min(V) - {}", values[values.len() - 1] - values[0]),
            format!("stdev(V)^2 - {variance}"),
        ];
        let arguments: Vec<&str> = differences.iter().flat_map(|text| ["--total", text]).collect();
        let ran = over(format!("k,v\n{rows}"), &[&arguments[..], &["--places", "40"]].concat());
        let cells: Vec<&str> = ran.stdout.lines().last().unwrap_or("").split(',').collect();
        assert!(
            cells.len() == 5 && cells.iter().all(|cell| cell.trim_matches(['0', '.']).is_empty()),
            "{rows}{ran:?}"
        );
    }
    prints(
        "k,v\na,1\nb,2\nb,4\n",
        &["--total", "stdev(V)^2", "--by", "k"],
        "k,stdev(V)^2\na,\nb,2\n",
    );
    prints("a,b\n1,5\n4,2\n", &["--total", "max(A, B)"], "9\n");
    prints("a,b\n1,5\n4,2\n", &["-e", "L = [A, B]", "--total", "max(L)"], "9\n");
    prints("count\n5\n7\n", &["--total", "count"], "12\n");
    says("v\n", &["--total", "mean(V)"], 1, "too few");
}

#[test]
fn empty_cells_are_nothing_only_in_sums() {
    let table = "k,a,b\nx,1,--\ny,$ -,2\nz,4,null\n";
    prints(table, &["--total", "A"], "5\n");
    says(table, &["--total", "A - B"], 1, "--empty 0");
    prints(
        table,
        &["--empty", "0", "--total", "A - B", "--total", "mean(A * 3)"],
        "A - B,mean(A * 3)\n3,5\n",
    );
    says("k,a\nx,\n", &["--total", "A"], 0, "is empty");
}

#[test]
fn a_running_sum_counts_the_rows_that_reach_it() {
    let table = "k,in,out\na,5,\nb,,7\na,1,\na,9,\n";
    prints(table, &["-e", "B is running(In - Out), B < 0"], "k,in,out,B\nb,,7,-2\na,1,,-1\n");
    prints(
        table,
        &["-e", "K == a", "-e", "running(In/3) * 3"],
        "k,in,out,running(In/3) * 3\na,5,,5\na,1,,6\na,9,,15\n",
    );
}

#[test]
fn several_files_are_matched_by_name() {
    let folder = folder_with(&[
        ("a.csv", "k,n\nx,1.5\n"),
        ("b.csv", "Title\n\nN;K\n2,25;y\n"),
        ("c.csv", "k,m\nz,1\n"),
        ("p.pl", "f(X, X).\n"),
    ]);
    let ask =
        |arguments: &[&str]| run_in(folder.path(), &[&["--csv", "a.csv"], arguments].concat(), "");
    assert_eq!(
        ask(&["b.csv", "p.pl", "-e", "R is f(running(N))"]).stdout,
        "k,n,R\nx,1.5,1.5\ny,\"2,25\",3.75\n"
    );
    assert_eq!(
        ask(&["--csv", "b.csv", "--total", "N", "--total", "count"]).stdout,
        "N,count\n3.75,2\n"
    );
    let lacking = ask(&["c.csv", "--total", "N"]);
    assert!(
        lacking.stdout.is_empty() && lacking.stderr.contains("c.csv: there is no column N"),
        "{lacking:?}"
    );
    assert_eq!(ask(&["missing.csv", "--total", "N"]).status, 2);
    assert!(ask(&["a.csv", "--total", "N"]).stderr.contains("twice"));
}

#[test]
fn a_median_counts_toward_the_memory_limit() {
    let table = format!("v\n{}", "1.5\n".repeat(400_000));
    says(&table, &["--max-memory", "8M", "--total", "median(V)"], 1, "out of memory");
    prints(&table, &["--max-memory", "8M", "--total", "stdev(V) + mean(V)"], "1.5\n");
}

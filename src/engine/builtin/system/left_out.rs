//! Well-known names of other tools that are left out, and what to use instead. A suggestion by meaning is tried
//! before one by spelling, which would offer `sin` for `sind`.

/// How a name is used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It is evaluated.
    Function,
    /// It is called.
    Predicate,
}

/// The functions of calculators and spreadsheets. Each row has names, in lower case, and the advice
/// for any of them.
#[rustfmt::skip]
pub const SYNONYMS: &[(&str, &str)] = &[
    ("sind", "for degrees, write sin(radians(30)), or in the calculator sin(30°)"),
    ("cosd", "for degrees, write cos(radians(60)), or in the calculator cos(60°)"),
    ("tand", "for degrees, write tan(radians(45)), or in the calculator tan(45°)"),
    ("asind", "for degrees, write degrees(asin(0.5))"),
    ("acosd", "for degrees, write degrees(acos(0.5))"),
    ("atand", "for degrees, write degrees(atan(1))"),
    ("deg rad2deg todegrees", "to convert from radians, write degrees(pi)"),
    ("rad deg2rad toradians", "angles are in radians; to convert from degrees, write radians(90)"),
    ("average", "write mean([1, 2, 3])"),
    ("std sd stddev stdv", "write stdev([1, 2, 3])"),
    ("var", "write variance([1, 2, 3])"),
    ("total", "to add up a list, write sum([1, 2, 3])"),
    ("sqr", "write sqrt(2) for the square root, or 2^2 for the square"),
    ("square", "write 3^2"),
    ("squareroot", "write sqrt(2)"),
    ("cuberoot", "write cbrt(8)"),
    ("nthroot nroot", "write root(32, 5)"),
    ("power", "write 2^10"),
    ("exp2", "write 2^10"),
    ("exp10 pow10", "write 10^3"),
    ("fact fac", "write factorial(5)"),
    ("choose comb combin combinations binom", "write ncr(5, 2)"),
    ("perm permut permutations", "write npr(5, 2)"),
    ("int", "write trunc(2.5) to round toward zero, or floor(2.5)"),
    ("modulo", "write 7 mod 2"),
    ("remainder", "write 7 rem 2, or rem(7, 2, half_even) for the nearest quotient"),
    ("rem_euclid", "write rem(-7, 2, euclidean)"),
    ("div_euclid", "write quo(-7, 2, euclidean)"),
    ("sgn signum", "write sign(-2)"),
    ("fabs", "write abs(-2)"),
    ("hcf gcf", "write gcd(12, 18)"),
    ("rand rnd", "write random(6) for an integer from 0 to 5, or random_float"),
    ("arcsinh arsinh", "write asinh(1)"),
    ("arccosh arcosh", "write acosh(2)"),
    ("arctanh artanh", "write atanh(0.5)"),
    ("tg", "write tan(1)"),
    ("ctg cotan", "write cot(1)"),
    ("cosec", "write csc(1)"),
    ("loge", "write ln(2)"),
    ("lb ld", "write log2(8)"),
    ("phi φ", "the golden ratio is (1 + sqrt(5)) / 2"),
    ("last prev previous", "the latest number is ans"),
    ("hex bin oct", "in the calculator, write 255 to hex; elsewhere format(\"~16r\", [255])"),
    (";", "a comma separates arguments: write round(2.345, 2)"),
    ("to", "to applies to a whole line, as in 1 + 2 to hex"),
    ("& and bitand", "for a bitwise and, write 12 /\\ 10"),
    ("| or bitor", "for a bitwise or, write 12 \\/ 10"),
    ("~ not bitnot", "for a bitwise complement, write \\ 5"),
    ("integrate integral fnint quad", "there are no integrals; for an estimate by midpoints, write sum(((k - 0.5)/100)^2, k, 1, 100) / 100"),
    ("diff derivative deriv nderiv", "there are no derivatives; for an estimate, write (sin(1 + 1e-9) - sin(1 - 1e-9)) / 2e-9"),
    ("simplify expand lim taylor", "quorem works out numbers and does no algebra; solve(x^2 = 2, x) solves an equation"),
    ("complex imag conj cis imsum improduct imabs", "there are no complex numbers; work out the real and the imaginary part each for itself"),
    ("matrix det inv inverse mmult minverse mdeterm eig", "there are no matrices; spell out the products, as in 1*4 - 2*3 for a determinant"),
    ("fzero fsolve goalseek roots nsolve", "solve(x^2 = 2, x) gives all solutions of an equation"),
    ("factor factorize factorint ifactor", "factors(360, F) gives the prime factors"),
    ("isprime primeq", "is_prime(97) tests an integer"),
    ("nextprime", "write next_prime(100)"),
    ("modpow powmod powermod", "write powm(2, 10, 1000)"),
    ("modinv invmod", "write mod_inverse(3, 7)"),
    ("sln", "for straight-line depreciation, write (1000 - 100) / 5 for cost, salvage and life"),
    ("syd db ddb vdb", "this depreciation is left out; for year 3 of a balance that declines by 40%, write 1000 * (1 - 40%)^2 * 40%"),
    ("cagr rri", "for the yearly growth from 100 to 150 in 5 years, write (150/100)^(1/5) - 1"),
    ("roundup", "write round(2.341, 2, away_from_zero)"),
    ("rounddown", "write round(2.349, 2, toward_zero)"),
    ("mround", "for the nearest multiple of 5, write round(17 / 5) * 5"),
    ("quotient", "write 7 // 2"),
    ("sumsq sumproduct", "write sum(k^2, k, 1, 9) for a sum over an index; in a table, give --total a product of columns"),
    ("sumif sumifs countif countifs averageif", "in a table, filter the rows with -e, and give --total a column, count or mean(…)"),
    ("vlookup hlookup xlookup lookup", "state the pairs as facts, and ask for one, as in rate(de, R)"),
    ("ifs iif iferror", "write if(1 < 2, 10, 20)"),
    ("stdevp varp pstdev", "stdev and variance are those of a sample; for a population of 3, write variance([1, 2, 3]) * 2/3"),
    ("geomean", "for three values, write root(2 * 4 * 8, 3)"),
    ("percentile quartile quantile", "only the middle one is built in: write median([1, 2, 3])"),
    ("normdist normsdist normcdf", "for the standard normal distribution at 1.96, write (1 + erf(1.96 / sqrt(2))) / 2"),
    ("randbetween randint", "write 1 + random(6)"),
    ("today now datedif networkdays edate", "write days(2026-01-15, 2026-03-01) for the days between two dates"),
    ("dec2hex dec2bin dec2oct", "in the calculator, write 255 to hex"),
    ("hex2dec bin2dec oct2dec", "write 0xFF, or 0b101, or 0o17"),
    ("convert", "there are no units; multiply by the factor, as in 12 * 2.54"),
    ("inf infinity nan", "quorem has no infinity or NaN; start a search for a minimum from its first value"),
];

/// The predicates of SWI-Prolog and other Prologs, in the same form.
#[rustfmt::skip]
const PREDICATES: &[(&str, &str)] = &[
    ("cumulative serialized disjoint2", "this constraint is not built in; keep two tasks apart with EndA #=< StartB #\\/ EndB #=< StartA"),
    ("circuit", "this constraint is not built in; list the stops in their order, with all_different/1 and element/3"),
    ("automaton", "this constraint is not built in; state each step with tuples_in/2 on [State, Input, Next]"),
    ("{} minimize maximize entailed", "library(clpq) and library(clpr) are not built in; solve/2 solves equations on all real numbers, and #= on integers"),
    ("sat taut sat_count", "library(clpb) is not built in; give the variables the domain 0..1, and use #\\/, #/\\ and #\\"),
    ("fd_domain fd_labeling fd_all_different", "the constraints have SWI-Prolog's names, such as ins, label/1 and all_different/1"),
    ("spy nospy nospyall leash visible debugging nodebug gtrace guitracer", "there is no debugger with spy points; trace. shows each call until notrace."),
    ("profile", "there is no profiler; time(Goal) tells how long a goal takes"),
    ("edit emacs", "there is no editor; change the file in your own, and type make. to load it again"),
    ("begin_tests end_tests run_tests", "unit tests are left out; check a goal with assertion/1, or from the shell with --test"),
    ("tell told delete_file rename_file make_directory copy_file set_output csv_write_file qsave_program", "a program cannot write files; print the text, and let the shell send it to a file"),
    ("shell process_create", "a program cannot run other programs; pipe their output into it, or pass words with --script"),
    ("getenv setenv", "a program does not see the environment; pass a value with --let, or words with --script"),
    ("directory_files working_directory expand_file_name", "a program cannot look into folders; pass the names of files with --script"),
    ("recorda recordz recorded erase", "the recorded database is left out; use assertz/1 and retract/1"),
    ("put_attr get_attr del_attr", "attributes of your own are left out; freeze/2 and when/2 wait for a variable"),
    ("thread_create thread_join concurrent concurrent_maplist concurrent_forall first_solution", "there are no threads; call the goals in turn, as maplist/3 and forall/2 do"),
    ("call_with_time_limit call_with_depth_limit call_with_inference_limit", "a goal has no limit of its own; --timeout limits each query, and limit/2 the solutions"),
    ("get_dict put_dict dict_pairs dict_create rb_new rb_empty rb_insert rb_lookup list_to_rbtree ht_new ht_put ht_get", "this kind of map is left out; use list_to_assoc/2, get_assoc/3 and put_assoc/4"),
    ("re_match re_matchsub re_replace wildcard_match", "regular expressions are left out; use sub_atom/5, split_string/4 or a grammar"),
    ("format_time stamp_date_time date_time_stamp parse_time day_of_the_week", "the calendar library is left out; days(From, To) counts the days between two dates"),
    ("http_get http_open http_server json_read json_read_dict json_write", "this library is left out; csv_read_file/2 reads data, and --json prints answers as JSON"),
    ("reconsult load_files compile", "consult/1 loads a file, and replaces the clauses that came from it"),
    ("println printf", "format(\"~w~n\", [X]) prints a line, and so does writeln(X)"),
    ("cls clear tty_clear", "Ctrl-L clears the screen"),
];

/// What to use in place of a well-known function or predicate that is not built in.
pub fn advice_for(name: &str, role: Role) -> Option<&'static str> {
    let name = (name.len() < 20).then(|| name.to_lowercase())?;
    let table = if role == Role::Function { SYNONYMS } else { PREDICATES };
    let row = table.iter().find(|(names, _)| names.split(' ').any(|known| known == name));
    row.map(|&(_, advice)| advice)
}

//! Names that other tools have, and what to write here instead. A suggestion by meaning is tried
//! before one by spelling, which would offer `sin` for `sind`.

/// Each row has names, in lower case, and the advice for any of them.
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
    ("to", "to applies to a whole line, as in 1 + 2 to hex"),
    ("& and bitand", "for a bitwise and, write 12 /\\ 10"),
    ("| or bitor", "for a bitwise or, write 12 \\/ 10"),
    ("~ not bitnot", "for a bitwise complement, write \\ 5"),
    ("inf infinity nan", "quorem has no infinity or NaN; start a search for a minimum from its first value"),
];

pub fn advice_for(name: &str) -> Option<&'static str> {
    let name = (name.len() < 20).then(|| name.to_lowercase())?;
    let row = SYNONYMS.iter().find(|(names, _)| names.split(' ').any(|known| known == name));
    row.map(|&(_, advice)| advice)
}

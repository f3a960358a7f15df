//! Drawn problems in integer constraints, and their solutions by trying every value. The seeded
//! laws and the fuzzer both draw from here.

use std::rc::Rc;

use quorem::num_bigint::BigInt;

/// Gives a number below its argument.
pub type Draw<'a> = &'a mut dyn FnMut(usize) -> usize;

type Values = [BigInt];

/// A text, and what it means for some values of the variables.
#[derive(Clone)]
struct Part<T> {
    text: String,
    meaning: Rc<dyn Fn(&Values) -> T>,
}

type Expression = Part<Option<BigInt>>;
type Goal = Part<bool>;

fn part<T>(text: String, meaning: impl Fn(&Values) -> T + 'static) -> Part<T> {
    Part { text, meaning: Rc::new(meaning) }
}

fn big(n: i64) -> BigInt {
    n.into()
}

fn floored(a: &BigInt, b: &BigInt) -> BigInt {
    let is_inexact = a % b != big(0);
    a / b - i64::from(is_inexact && (*a < big(0)) != (*b < big(0)))
}

fn operate(name: &str, a: BigInt, b: BigInt) -> Option<BigInt> {
    Some(match name {
        "//" | "div" | "rem" | "mod" if b == big(0) => return None,
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "//" => a / b,
        "rem" => a % b,
        "div" => floored(&a, &b),
        "mod" => &a - floored(&a, &b) * b,
        "min" => a.min(b),
        "max" => a.max(b),
        "/\\" => a & b,
        "xor" => a ^ b,
        "^" if b < big(0) && a != big(1) && a != big(-1) => return None,
        "^" => a.pow(u32::try_from(b.magnitude()).unwrap()),
        _ => unreachable!("{name}"),
    })
}

fn compare(relation: &str, a: &BigInt, b: &BigInt) -> bool {
    match relation {
        "#=" => a == b,
        "#\\=" => a != b,
        "#<" => a < b,
        "#=<" => a <= b,
        "#>" => a > b,
        _ => a >= b,
    }
}

fn list<T>(items: &[Part<T>]) -> String {
    format!("[{}]", items.iter().map(|item| &*item.text).collect::<Vec<_>>().join(","))
}

fn values_of(items: &[Expression], values: &Values) -> Vec<BigInt> {
    items.iter().map(|item| (item.meaning)(values).unwrap()).collect()
}

const RELATIONS: [&str; 7] = ["#=", "#=", "#\\=", "#<", "#=<", "#>", "#>="];

struct Drawing<'a> {
    draw: Draw<'a>,
    domains: Vec<Vec<BigInt>>,
}

impl Drawing<'_> {
    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[(self.draw)(items.len())].clone()
    }

    fn between(&mut self, low: i64, high: i64) -> i64 {
        low + (self.draw)((high - low + 1) as usize) as i64
    }

    fn several<T>(&mut self, count: usize, mut one: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..count).map(|_| one(self)).collect()
    }

    /// Mostly near zero, and else next to a size at which the solver changes its arithmetic.
    fn domain(&mut self, is_large: bool) -> Vec<BigInt> {
        let bits = self.pick(&[15, 30, 31, 59, 60, 61, 62, 63, 64, 100]);
        let centre = if is_large { (big(1) << bits) * self.pick(&[1, -1]) } else { big(0) };
        let first = self.between(-5, 2);
        let count = self.between(1, 7) as usize;
        let mut offsets = match (self.draw)(4) {
            0 => self.several(count, |it| it.between(-6, 6)),
            1 => {
                self.several(count, |it| it.pick(&[-200, -64, -1, 0, 1, 2, 63, 126, 127, 128, 129]))
            }
            _ => (first..first + count as i64).collect(),
        };
        offsets.sort_unstable();
        offsets.dedup();
        offsets.into_iter().map(|offset| &centre + offset).collect()
    }

    fn variable(&self, index: usize) -> Expression {
        part(format!("_V{index}"), move |values| Some(values[index].clone()))
    }

    fn constant(&mut self) -> BigInt {
        let domain = self.pick(&self.domains.clone());
        if (self.draw)(4) == 0 { self.pick(&domain) } else { big(self.between(-4, 6)) }
    }

    fn leaf(&mut self) -> Expression {
        let index = (self.draw)(self.domains.len());
        if (self.draw)(4) > 0 {
            return self.variable(index);
        }
        let constant = self.constant();
        part(format!("({constant})"), move |_| Some(constant.clone()))
    }

    fn exponent(&mut self) -> Expression {
        let index = (self.draw)(self.domains.len());
        let is_small = self.domains[index].iter().all(|value| value.bits() <= 3);
        let constant = self.between(-1, 4);
        if is_small && (self.draw)(2) == 0 {
            self.variable(index)
        } else {
            part(format!("({constant})"), move |_| Some(big(constant)))
        }
    }

    fn expression(&mut self, depth: usize) -> Expression {
        if depth == 0 || (self.draw)(3) == 0 {
            return self.leaf();
        }
        let names = "+ + - - * * // div rem mod min max ^ abs neg /\\ xor";
        let name = self.pick(&names.split(' ').collect::<Vec<_>>());
        let Part { text, meaning: left } = self.expression(depth - 1);
        let right = match name {
            "abs" => {
                return part(format!("abs({text})"), move |it| left(it).map(|a| a.clone().max(-a)));
            }
            "neg" => return part(format!("-({text})"), move |it| left(it).map(|a| -a)),
            "^" => self.exponent(),
            _ => self.expression(depth - 1),
        };
        let text = format!("{name}({text}, {})", right.text);
        part(text, move |it| operate(name, left(it)?, (right.meaning)(it)?))
    }

    fn comparison(&mut self, depth: usize) -> Goal {
        let relation = self.pick(&RELATIONS);
        let left = self.expression(depth);
        let right = self.expression(depth.saturating_sub(1));
        part(format!("({} {relation} {})", left.text, right.text), move |it| {
            let sides = (left.meaning)(it).zip((right.meaning)(it));
            sides.is_some_and(|(a, b)| compare(relation, &a, &b))
        })
    }

    fn formula(&mut self, depth: usize) -> Goal {
        if depth == 0 {
            if (self.draw)(5) > 0 {
                return self.comparison(2);
            }
            let member = self.leaf();
            let [low, high, other] = [(); 3].map(|()| self.constant());
            return part(format!("({} in {low}.. {high} \\/ {other})", member.text), move |it| {
                (member.meaning)(it).is_some_and(|n| (low <= n && n <= high) || n == other)
            });
        }
        let Part { text, meaning: left } = self.formula(depth - 1);
        let inner_depth = (self.draw)(depth);
        let right = self.formula(inner_depth);
        let (name, table): (_, fn(bool, bool) -> bool) = match (self.draw)(7) {
            0 => return part(format!("(#\\ {text})"), move |it| !left(it)),
            1 => ("#/\\", |p, q| p && q),
            2 => ("#\\/", |p, q| p || q),
            3 => ("#\\", |p, q| p != q),
            4 => ("#==>", |p, q| !p || q),
            5 => ("#<==", |p, q| p || !q),
            _ => ("#<==>", |p, q| p == q),
        };
        part(format!("({text} {name} {})", right.text), move |it| {
            table(left(it), (right.meaning)(it))
        })
    }

    fn global(&mut self) -> Goal {
        let count = self.between(1, 4) as usize;
        let items = self.several(count, Self::leaf);
        let others = self.several(count, Self::leaf);
        let relation = self.pick(&RELATIONS);
        let [first, second] = [self.leaf(), self.leaf()];
        let shown = list(&items);
        match (self.draw)(7) {
            0 | 1 => {
                let all: Vec<_> =
                    (0..self.domains.len()).map(|index| self.variable(index)).collect();
                let items = self.pick(&[all.clone(), all, items]);
                let name = self.pick(&["all_different", "all_distinct"]);
                part(format!("{name}({})", list(&items)), move |it| {
                    let values = values_of(&items, it);
                    (1..values.len()).all(|index| !values[..index].contains(&values[index]))
                })
            }
            2 => {
                let weights = self.several(count, Self::constant);
                let text =
                    format!("scalar_product({weights:?}, {shown}, {relation}, {})", first.text);
                part(text, move |it| {
                    let sum = values_of(&items, it).iter().zip(&weights).map(|(a, b)| a * b).sum();
                    compare(relation, &sum, &(first.meaning)(it).unwrap())
                })
            }
            3 => part(format!("element({}, {shown}, {})", first.text, second.text), move |it| {
                let index = usize::try_from((first.meaning)(it).unwrap() - 1).ok();
                index.and_then(|index| values_of(&items, it).get(index).cloned())
                    == (second.meaning)(it)
            }),
            4 => {
                let rows = self.several(12, |it| it.several(count, Self::constant));
                part(format!("tuples_in([{shown}], {rows:?})"), move |it| {
                    rows.contains(&values_of(&items, it))
                })
            }
            5 => part(format!("lex_chain([{shown}, {}])", list(&others)), move |it| {
                values_of(&items, it) <= values_of(&others, it)
            }),
            _ => {
                let pairs = format!("[0-{}, 1-{}, 2-_]", first.text, second.text);
                part(format!("global_cardinality({shown}, {pairs})"), move |it| {
                    let values = values_of(&items, it);
                    let count =
                        |key| big(values.iter().filter(|&value| *value == big(key)).count() as i64);
                    count(0) + count(1) + count(2) == big(values.len() as i64)
                        && [Some(count(0)), Some(count(1))]
                            == [(first.meaning)(it), (second.meaning)(it)]
                })
            }
        }
    }

    fn goal(&mut self) -> Goal {
        match (self.draw)(12) {
            0..=4 => self.comparison(3),
            5 | 6 => self.formula(2),
            7 => {
                let truth = self.variable(0);
                let formula = self.formula(0);
                part(format!("{} #<==> {}", truth.text, formula.text), move |it| {
                    it[0] == big((formula.meaning)(it).into())
                })
            }
            8 | 9 => self.global(),
            _ => {
                let name = self.pick(&["=", "dif"]);
                let [left, right] = [self.leaf(), self.leaf()];
                let text = format!("_V0 in inf..sup, {name}({}, {})", left.text, right.text);
                part(text, move |it| ((left.meaning)(it) == (right.meaning)(it)) == (name == "="))
            }
        }
    }
}

pub struct Problem {
    /// The list of the variables.
    pub variables: String,
    /// The goals that give the domains and the constraints, in a drawn order.
    pub goals: Vec<String>,
    /// All solutions, in the order of a dictionary.
    pub solutions: Vec<Vec<BigInt>>,
    cost: Expression,
}

impl Problem {
    pub fn draw(draw: Draw) -> Self {
        let mut drawing = Drawing { draw, domains: Vec::new() };
        let has_large = (drawing.draw)(3) == 0;
        let count = drawing.between(1, 4) as usize;
        drawing.domains = drawing.several(count, |it| {
            let is_large = has_large && (it.draw)(3) > 0;
            it.domain(is_large)
        });
        let constraint_count = drawing.between(1, 3) as usize;
        let constraints = drawing.several(constraint_count, Drawing::goal);
        // A truth value must be 0 or 1 before it is used as one, or it is an error.
        let mut goals: Vec<String> = (constraints.iter())
            .map(|goal| {
                if goal.text.starts_with("_V0 #<==>") {
                    format!("_V0 in 0..1, {}", goal.text)
                } else {
                    goal.text.clone()
                }
            })
            .collect();
        for (index, domain) in drawing.domains.clone().iter().enumerate() {
            let parts: Vec<String> = domain.iter().map(|value| format!("({value})")).collect();
            goals.push(format!("_V{index} in {}", parts.join(" \\/ ")));
            let margin: i64 = drawing.pick(&[0, 3, 300]);
            let low = drawing.pick(&[(&domain[0] - margin).to_string(), "inf".into()]);
            goals.push(format!("_V{index} in {low}.. {}", &domain[domain.len() - 1] + margin));
        }
        for index in 1..goals.len() {
            goals.swap(index, (drawing.draw)(index + 1));
        }
        let mut solutions = vec![Vec::new()];
        for domain in &drawing.domains {
            let extended = |start: Vec<BigInt>| {
                domain.iter().map(move |value| [&start[..], std::slice::from_ref(value)].concat())
            };
            solutions = solutions.into_iter().flat_map(extended).collect();
        }
        solutions.retain(|values| constraints.iter().all(|goal| (goal.meaning)(values)));
        let variables: Vec<_> = (0..count).map(|index| drawing.variable(index)).collect();
        let [first, second] = [drawing.leaf(), drawing.leaf()];
        let cost = part(format!("abs({} - 2) - {}", first.text, second.text), move |it| {
            let difference: BigInt = (first.meaning)(it)? - 2;
            Some(difference.clone().max(-difference) - (second.meaning)(it)?)
        });
        Problem { variables: list(&variables), goals, solutions, cost }
    }

    /// A script that prints the solutions in some way, and what it must print.
    pub fn script(&self, draw: Draw) -> (String, String) {
        let mut pick = |options: &[&'static str]| options[draw(options.len())];
        let rule = pick(&["leftmost", "leftmost", "leftmost", "ff", "ffc", "min", "max"]);
        let side = pick(&["up", "down"]);
        let mut options = format!("{rule}, {side}, {}", pick(&["step", "enum", "bisect"]));
        let mut expected = self.solutions.clone();
        if side == "down" && rule == "leftmost" {
            expected.reverse();
        }
        match pick(&["min", "max", "", "", "", ""]) {
            sense @ ("min" | "max") if rule == "leftmost" => {
                options += &format!(", {sense}({})", self.cost.text);
                let sign = if sense == "min" { 1 } else { -1 };
                expected.sort_by_key(|values| (self.cost.meaning)(values).unwrap() * sign);
            }
            _ => {}
        }
        let goals = self.goals.join(", ");
        let variables = &self.variables;
        let label = format!("labeling([{options}], {variables})");
        let search = match pick(&["clause", "call", "copy", "findall", "throw", "known", "test"]) {
            "clause" => "posted(_All)".to_owned(),
            "call" => goals.clone(),
            "copy" => "posted(_Original), copy_term(_Original, _All)".into(),
            "findall" => "findall(_Each, posted(_Each), [_All])".into(),
            "throw" => "catch((posted(_Ball), throw(_Ball)), _All, true)".into(),
            "known" => format!("{goals}, {label}, posted(_All)"),
            _ => format!("{goals}, {label}, ( posted(_All) -> true )"),
        };
        let order = if rule == "leftmost" { "=" } else { "msort" };
        let script = format!(
            "posted({variables}) :- {goals}.\n\
             findall(_All, (_All = {variables}, {search}, {label}), _Found), {order}(_Found, _Sorted), write(_Sorted).\n"
        );
        (script, format!("{expected:?}").replace(' ', ""))
    }
}

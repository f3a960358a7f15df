//! Suggestions for a name that is not defined.

use super::Wording;
use super::settings::Mode;
use crate::engine::Place;
use crate::engine::help::{Role, advice_for, closest, topics};
use crate::sort::CompactSort;
use crate::term::{Cell, Indicator, atom};

/// Only this many of the user's names are searched, so that an error costs no more in a large program.
const SEARCHED_NAMES: usize = 500;

fn arguments(counts: &[usize]) -> String {
    let listed: Vec<String> = counts.iter().map(usize::to_string).collect();
    let joined = match listed.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
        None => String::new(),
    };
    format!("{joined} argument{}", if counts == [1] { "" } else { "s" })
}

impl Wording<'_> {
    /// The names and arities that can be evaluated, or else called.
    pub(super) fn known(&self, role: Role) -> impl Iterator<Item = (&str, usize)> {
        let built_in = topics()
            .filter(move |topic| topic.role == role)
            .flat_map(|topic| topic.arities.map(move |arity| (topic.name, arity)));
        let users =
            self.engine.definitions().user_predicates(SEARCHED_NAMES).filter_map(move |found| {
                Some((
                    self.engine.notation().atoms.name(found.name),
                    found.arity.checked_sub((role == Role::Function).into())?,
                ))
            });
        built_in.map(|(name, arity)| -> (&str, usize) { (name, arity) }).chain(users)
    }

    /// Whether a goal that no predicate answers is a whole line of the calculator, with nothing but
    /// expressions for arguments. Such a line asks for a value.
    pub(super) fn is_meant_as_expression(&self, place: Place) -> bool {
        let heap = &place.term.heap;
        let whole = place.term.term();
        let is_operand = |argument: Cell| {
            argument.is(atom::DOT, 2)
                || (!argument.is_var() && self.engine.definitions().is_expression(argument))
        };
        let is_unknown = whole.indicator().is_some_and(|found| {
            !self.engine.definitions().is_predicate(found)
                && !self.engine.definitions().is_function(found)
        });
        let name =
            whole.indicator().map_or("", |found| self.engine.notation().atoms.name(found.name));
        let is_like_a_command = !closest(name, self.known(Role::Predicate).map(|(name, _)| name))
            .is_empty()
            && advice_for(name, Role::Function).is_none()
            && closest(
                name,
                self.known(Role::Function)
                    .filter(|(_, arity)| *arity == whole.arity())
                    .map(|(name, _)| name),
            )
            .is_empty();
        self.engine.is_calculator()
            && is_unknown
            && !is_like_a_command
            && heap.args(whole).all(is_operand)
    }

    pub fn hints_for_unknown_name(
        &self,
        unknown: Indicator,
        as_function: bool,
        place: Option<Place>,
    ) -> Vec<String> {
        // On its own, a term may have been meant as an expression, a query or a fact.
        let is_whole_term = |place: &Place| {
            place.address == place.term.root && place.term.term().indicator() == Some(unknown)
        };
        let alone = if as_function { None } else { place.filter(is_whole_term) };
        let roles: &[Role] = match (as_function, alone) {
            (true, _) => &[Role::Function],
            (_, Some(_)) => &[Role::Predicate, Role::Function],
            _ => &[Role::Predicate],
        };
        let name = self.engine.notation().atoms.name(unknown.name);
        let unknown = UnknownName {
            wording: *self,
            indicator: unknown,
            name,
            as_function,
            place,
            alone,
            roles,
        };
        let rules = [
            UnknownName::solved_for,
            UnknownName::suffix_of_number,
            UnknownName::well_known,
            UnknownName::users_with_other_arity,
            UnknownName::in_other_role,
            UnknownName::with_other_arity,
            UnknownName::misspelled,
            UnknownName::meant_as_fact,
            UnknownName::never_defined,
        ];
        rules.iter().find_map(|rule| rule(&unknown)).into_iter().collect()
    }
}

/// A name that was called or evaluated, and has no definition for that.
struct UnknownName<'a> {
    wording: Wording<'a>,
    indicator: Indicator,
    name: &'a str,
    as_function: bool,
    place: Option<Place<'a>>,
    /// Its place, if it is a goal and a whole term.
    alone: Option<Place<'a>>,
    /// What it may have been meant as.
    roles: &'a [Role],
}

impl UnknownName<'_> {
    fn is_function(&self, arity: usize) -> bool {
        self.wording.engine.definitions().is_function(Indicator { arity, ..self.indicator })
    }

    fn is_calculators_function(&self) -> bool {
        self.as_function && self.wording.engine.is_calculator()
    }

    /// The unknown of an earlier `solve`, whose name keeps no value.
    fn solved_for(&self) -> Option<String> {
        let UnknownName { wording, name, .. } = *self;
        if self.indicator.arity != 0 {
            return None;
        }
        let solution = wording.engine.history().get(name)?;
        let solution = solution.heap.stored_number(solution.term())?;
        let ans = wording.engine.environment().names.ans();
        Some(if ans.is_some_and(|ans| ans.is_interchangeable_with(&solution)) {
            format!(
                "solve gives {name} no lasting value; to keep its last solution, write {name} = ans"
            )
        } else {
            format!(
                "solve gives {name} no lasting value; to keep one, write {name} = ans right after it"
            )
        })
    }

    /// Whether it is a goal on its own whose arguments are data, with no arithmetic among them.
    fn has_only_data(&self) -> bool {
        let Some(Place { term, .. }) = self.alone else { return false };
        let definitions = self.wording.engine.definitions();
        let is_arithmetic = |argument: Cell| {
            argument.is_compound()
                && argument.indicator().is_some_and(|found| {
                    definitions.function(found).is_some() && found.name != atom::DOT
                })
        };
        !term.heap.args(term.term()).any(is_arithmetic)
    }

    /// Whether it is such a goal with a word among its arguments, as in `male(tom)`.
    fn states_something(&self) -> bool {
        let is_word = |argument: Cell| {
            argument
                .as_atom()
                .is_some_and(|_| !self.wording.engine.definitions().is_expression(argument))
        };
        self.has_only_data()
            && self.alone.is_some_and(|it| it.term.heap.args(it.term.term()).any(is_word))
    }

    /// The `i` of `2i`, or the `k` of `4.7k`.
    fn suffix_of_number(&self) -> Option<String> {
        let text = &self.place?.source_map.excerpt.text;
        let follows_digit = |(at, _): (usize, &str)| {
            text[..at].ends_with(|c: char| c.is_ascii_digit())
                && !text[at + self.name.len()..].starts_with(char::is_alphanumeric)
        };
        let advice = match self.name {
            "i" | "j" => advice_for("complex", Role::Function)?,
            "k" | "m" | "u" | "µ" => {
                "a number takes no prefix or unit: write 4.7e3 for 4.7k, or give the name a value first"
            }
            _ => return None,
        };
        text.match_indices(self.name).any(follows_digit).then(|| advice.into())
    }

    /// A name that other tools have.
    fn well_known(&self) -> Option<String> {
        let arity = self.indicator.arity;
        if self.is_function(arity) {
            return None;
        }
        let may_be_function = self.as_function || (self.alone.is_some() && arity > 0);
        // Programs often define these themselves, starting with a fact such as `fact(0, 1)`.
        const EXERCISES: [&str; 9] =
            ["fact", "fac", "square", "power", "average", "total", "choose", "comb", "convert"];
        let is_base_case = arity > 1
            && EXERCISES.contains(&self.name)
            && self.has_only_data()
            && !self.wording.engine.is_calculator();
        let is_value = self.as_function && arity == 0;
        let is_used_as_function = may_be_function && !self.states_something() && !is_base_case;
        if is_used_as_function && let Some(advice) = advice_for(self.name, Role::Function) {
            return Some(advice.into());
        }
        if is_value && self.alone.is_none() {
            return None;
        }
        advice_for(self.name, Role::Predicate).map(String::from)
    }

    /// A goal that lacks an argument of one of the user's predicates, or has one too many.
    fn users_with_other_arity(&self) -> Option<String> {
        let UnknownName { wording, indicator, .. } = *self;
        let definitions = wording.engine.definitions();
        let nearby = (0..=indicator.arity + 4).map(|arity| Indicator { arity, ..indicator });
        let namesakes: Vec<Indicator> =
            nearby.filter(|&it| definitions.is_user_predicate(it)).collect();
        if self.as_function || namesakes.is_empty() {
            return None;
        }
        let names: Vec<String> = namesakes.iter().map(|&it| wording.indicator_text(it)).collect();
        let counts: Vec<usize> = namesakes.iter().map(|it| it.arity).collect();
        Some(format!(
            "there is {}: {} takes {}, not {}",
            names.join(" and "),
            self.name,
            arguments(&counts),
            indicator.arity
        ))
    }

    fn in_other_role(&self) -> Option<String> {
        let UnknownName { wording, indicator, name, .. } = *self;
        if self.is_calculators_function() && indicator.arity == 1 && self.is_function(0) {
            return Some(format!(
                "{name} is a value, not a function; to multiply, write {name}*(…)"
            ));
        }
        let result =
            self.place.and_then(|it| it.term.heap.args(it.term.heap.get(it.address)).next_back());
        if !self.as_function
            && result.is_some_and(Cell::is_var)
            && self.is_function(indicator.arity.saturating_sub(1))
        {
            return Some(format!("{name} is a function; for its value, write X is {name}(…)"));
        }
        if !self.is_function(indicator.arity) {
            return None;
        }
        Some(if self.as_function {
            format!("{} does not call your predicates as functions", wording.option(Mode::Iso))
        } else {
            let function = wording.indicator_text(indicator);
            format!("{function} is a function; evaluate it with is, as in X is 1 + 2")
        })
    }

    fn with_other_arity(&self) -> Option<String> {
        let UnknownName { wording, indicator, name, .. } = *self;
        let of_one = wording.engine.definitions().function(Indicator { arity: 1, ..indicator });
        if indicator.arity > 1 && of_one.is_some_and(|function| function.takes_list()) {
            return Some(format!("{name} takes a list: write {name}([1, 2, 3])"));
        }
        self.roles.iter().find_map(|&role| {
            let namesakes = wording.known(role).filter(|(known, _)| *known == name);
            let mut arities: Vec<usize> = namesakes.map(|(_, arity)| arity).collect();
            arities.compact_sort();
            arities.dedup();
            (!arities.is_empty())
                .then(|| format!("{name} takes {}, not {}", arguments(&arities), indicator.arity))
        })
    }

    fn misspelled(&self) -> Option<String> {
        let UnknownName { wording, name, .. } = *self;
        let arity = self.indicator.arity;
        let atoms = &wording.engine.notation().atoms;
        let assigned = wording.engine.environment().names.names().map(|name| atoms.name(name));
        let offer = |near: Vec<&str>| {
            (!near.is_empty()).then(|| format!("did you mean {}?", near.join(" or ")))
        };
        if arity == 0
            && let Some(hint) = offer(closest(name, assigned.take(SEARCHED_NAMES)))
        {
            return Some(hint);
        }
        // A short name is one letter away from too many others.
        if self.is_calculators_function() && arity == 0 && name.len() < 4 {
            return None;
        }
        let roles = if self.states_something() { &[Role::Predicate] } else { self.roles };
        let known = roles.iter().flat_map(|&role| wording.known(role));
        offer(closest(name, known.filter(|known| known.1 == arity).map(|(name, _)| name)))
    }

    fn meant_as_fact(&self) -> Option<String> {
        let Place { term, source_map, .. } = self.alone?;
        let asks = source_map.variables.iter().any(|variable| !variable.repeated);
        if asks
            || self.indicator.arity == 0
            || !self.has_only_data()
            || (self.wording.engine.is_calculator() && !self.states_something())
        {
            return None;
        }
        let fact = self.wording.brief(&term.heap, term.term());
        let is_open = term.heap.subterms(term.term()).any(Cell::is_var);
        let fact = if is_open || fact.ends_with('…') { "Fact" } else { &fact };
        Some(format!(
            "here a term on its own is a query; to define a fact, write assertz({fact}), or type it after [user]."
        ))
    }

    fn never_defined(&self) -> Option<String> {
        let name = self.name;
        if !self.as_function || !name.starts_with(char::is_lowercase) {
            return None;
        }
        let is_times_a_number =
            name.strip_prefix('x').is_some_and(|rest| rest.parse::<u64>().is_ok());
        match (self.wording.engine.is_calculator(), self.indicator.arity) {
            (true, 0) if is_times_a_number => Some("to multiply, write *".into()),
            (true, 0) => Some(format!("give it a value first, as in {name} = 5")),
            (true, 1) => Some(format!("define it first, as in {name}(x) = x^2")),
            (false, 0) if name.chars().all(char::is_alphanumeric) => {
                Some("a variable starts with a capital letter".into())
            }
            _ => None,
        }
    }
}

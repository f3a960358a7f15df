//! Suggestions for a name that is not defined.

use super::constraints::advice_for_missing_constraint;
use super::settings::Mode;
use super::{Wording, synonyms};
use crate::engine::Place;
use crate::engine::help::{Role, closest, topics};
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
        let is_like_a_command = closest(name, self.known(Role::Predicate).map(|(name, _)| name))
            .is_some()
            && synonyms::advice_for(name).is_none()
            && closest(
                name,
                self.known(Role::Function)
                    .filter(|(_, arity)| *arity == whole.arity())
                    .map(|(name, _)| name),
            )
            .is_none();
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
        let unknown =
            UnknownName { wording: *self, indicator: unknown, name, as_function, alone, roles };
        let rules = [
            UnknownName::solved_for,
            UnknownName::well_known,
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
        let solution = wording.engine.history().get(name).filter(|_| self.indicator.arity == 0)?;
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

    /// A name that other tools have.
    fn well_known(&self) -> Option<String> {
        let arity = self.indicator.arity;
        if !self.as_function
            && let Some(advice) = advice_for_missing_constraint(self.name, arity)
        {
            return Some(advice.into());
        }
        let may_be_function = self.as_function || (self.alone.is_some() && arity > 0);
        if !may_be_function || self.is_function(arity) {
            return None;
        }
        synonyms::advice_for(self.name).map(String::from)
    }

    fn in_other_role(&self) -> Option<String> {
        let UnknownName { wording, indicator, name, .. } = *self;
        if self.is_calculators_function() && indicator.arity == 1 && self.is_function(0) {
            return Some(format!(
                "{name} is a value, not a function; to multiply, write {name}*(…)"
            ));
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
        if arity == 0
            && let Some(near) = closest(name, assigned.take(SEARCHED_NAMES))
        {
            return Some(format!("did you mean {near}?"));
        }
        // A short name is one letter away from too many others.
        if self.is_calculators_function() && arity == 0 && name.len() < 4 {
            return None;
        }
        let (same_arity, others): (Vec<_>, Vec<_>) = self
            .roles
            .iter()
            .flat_map(|&role| wording.known(role))
            .partition(|known| known.1 == arity);
        let closest_of = |known: Vec<_>| closest(name, known.into_iter().map(|(name, _)| name));
        let near = closest_of(same_arity).or_else(|| closest_of(others))?;
        Some(format!("did you mean {near}?"))
    }

    fn meant_as_fact(&self) -> Option<String> {
        let Place { term, source_map, .. } = self.alone?;
        let asks = source_map.variables.iter().any(|variable| !variable.repeated);
        if asks || self.indicator.arity == 0 {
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

//! Suggestions for a name that is not defined.

use super::constraints::advice_for_missing_constraint;
use super::{Wording, synonyms};
use crate::engine::Place;
use crate::engine::help::{Role, closest, topics};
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
        let name = self.engine.notation().atoms.name(unknown.name);
        if !as_function && let Some(advice) = advice_for_missing_constraint(name, unknown.arity) {
            return vec![advice.into()];
        }
        let is_calculator = self.engine.is_calculator();
        if as_function
            && !self.engine.definitions().is_function(unknown)
            && let Some(advice) = synonyms::advice_for(name)
        {
            return vec![advice.into()];
        }
        if as_function
            && is_calculator
            && self.engine.definitions().is_function(Indicator { arity: 0, ..unknown })
            && unknown.arity == 1
        {
            return vec![format!(
                "{name} is a value, not a function; to multiply, write {name}*(…)"
            )];
        }
        if self.engine.definitions().is_function(unknown) {
            return vec![match as_function {
                true => "--iso does not call your predicates as functions".into(),
                false => format!(
                    "{} is a function; evaluate it with is, as in X is 1 + 2",
                    self.indicator_text(unknown)
                ),
            }];
        }
        // On its own, a term may have been meant as an expression, a query or a fact.
        let stands_alone = !as_function
            && place.is_some_and(|place| {
                place.address == place.term.root && place.term.term().indicator() == Some(unknown)
            });
        if stands_alone
            && unknown.arity > 0
            && let Some(advice) = synonyms::advice_for(name)
        {
            return vec![advice.into()];
        }
        let roles: &[Role] = match (as_function, stands_alone) {
            (true, _) => &[Role::Function],
            (_, true) => &[Role::Predicate, Role::Function],
            _ => &[Role::Predicate],
        };
        for &role in roles {
            let mut arities: Vec<usize> = self
                .known(role)
                .filter(|(known, _)| *known == name)
                .map(|(_, arity)| arity)
                .collect();
            arities.sort_unstable();
            arities.dedup();
            let takes_list = self
                .engine
                .definitions()
                .function(Indicator { arity: 1, ..unknown })
                .is_some_and(|function| function.takes_list());
            if takes_list && unknown.arity > 1 {
                return vec![format!("{name} takes a list: write {name}([1, 2, 3])")];
            }
            if !arities.is_empty() {
                return vec![format!(
                    "{name} takes {}, not {}",
                    arguments(&arities),
                    unknown.arity
                )];
            }
        }
        let candidates = |same_arity: bool| {
            roles
                .iter()
                .flat_map(|&role| self.known(role))
                .filter(move |(_, arity)| (*arity == unknown.arity) == same_arity)
        };
        let near = [true, false]
            .into_iter()
            .find_map(|same_arity| closest(name, candidates(same_arity).map(|(name, _)| name)));
        // A short name is one letter away from too many others.
        let near = near
            .filter(|_| !(is_calculator && as_function && unknown.arity == 0 && name.len() < 4));
        let assigned = self
            .engine
            .environment()
            .assigned
            .names()
            .map(|name| self.engine.notation().atoms.name(name));
        let near =
            closest(name, assigned.take(SEARCHED_NAMES)).filter(|_| unknown.arity == 0).or(near);
        let mut hints: Vec<String> =
            near.map(|near| format!("did you mean {near}?")).into_iter().collect();
        let could_be_fact = |place: &Place| {
            let asks = place.source_map.variables.iter().any(|variable| !variable.repeated);
            stands_alone && unknown.arity > 0 && !asks && hints.is_empty()
        };
        if let Some(place) = place.filter(could_be_fact) {
            let fact = self.brief(&place.term.heap, place.term.term());
            let is_open = place.term.heap.subterms(place.term.term()).any(|term| term.is_var());
            let fact = if is_open || fact.ends_with('…') { "Fact" } else { &fact };
            hints.push(format!("here a term on its own is a query; to define a fact, write assertz({fact}), or type it after [user]."));
        } else if as_function
            && is_calculator
            && hints.is_empty()
            && name.starts_with(char::is_lowercase)
        {
            let times_a_number =
                name.strip_prefix('x').is_some_and(|rest| rest.parse::<u64>().is_ok());
            hints.extend(match unknown.arity {
                0 if times_a_number => Some("to multiply, write *".into()),
                0 => Some(format!("give it a value first, as in {name} = 5")),
                1 => Some(format!("define it first, as in {name}(x) = x^2")),
                _ => None,
            });
        } else if as_function
            && unknown.arity == 0
            && hints.is_empty()
            && name.starts_with(char::is_lowercase)
            && name.chars().all(char::is_alphanumeric)
        {
            hints.push("a variable starts with a capital letter".into());
        }
        hints
    }
}

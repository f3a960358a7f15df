//! The goals that become instructions rather than calls. All are ISO's, so none can be redefined.

use crate::engine::code::{Outcomes, Relation, TypeTest};
use crate::term::{Indicator, atom};

#[derive(Clone, Copy)]
pub enum Inline {
    True,
    Fail,
    Cut,
    And,
    Or,
    IfThen,
    Not,
    Unify,
    Is,
    Compare(Outcomes),
    Relate(Relation),
    HasType(TypeTest),
}

impl Inline {
    #[inline]
    pub fn of(goal: Indicator) -> Option<Inline> {
        let compare = |less, equal, greater| Inline::Compare(Outcomes::of(less, equal, greater));
        Some(match (goal.name, goal.arity) {
            (atom::TRUE, 0) => Inline::True,
            (atom::FAIL | atom::FALSE, 0) => Inline::Fail,
            (atom::CUT, 0) => Inline::Cut,
            (atom::COMMA, 2) => Inline::And,
            (atom::SEMICOLON, 2) => Inline::Or,
            (atom::ARROW, 2) => Inline::IfThen,
            (atom::NOT, 1) => Inline::Not,
            (atom::UNIFY, 2) => Inline::Unify,
            (atom::IS, 2) => Inline::Is,
            (atom::LESS, 2) => compare(true, false, false),
            (atom::AT_MOST, 2) => compare(true, true, false),
            (atom::EQUAL, 2) => compare(false, true, false),
            (atom::NOT_EQUAL, 2) => compare(true, false, true),
            (atom::AT_LEAST, 2) => compare(false, true, true),
            (atom::GREATER, 2) => compare(false, false, true),
            (atom::IDENTICAL, 2) => Inline::Relate(Relation::Identical),
            (atom::NOT_IDENTICAL, 2) => Inline::Relate(Relation::NotIdentical),
            (atom::NOT_UNIFIABLE, 2) => Inline::Relate(Relation::NotUnifiable),
            (atom::VAR, 1) => Inline::HasType(TypeTest::Var),
            (atom::NONVAR, 1) => Inline::HasType(TypeTest::Nonvar),
            (atom::ATOM, 1) => Inline::HasType(TypeTest::Atom),
            (atom::NUMBER, 1) => Inline::HasType(TypeTest::Number),
            (atom::INTEGER, 1) => Inline::HasType(TypeTest::Integer),
            (atom::FLOAT, 1) => Inline::HasType(TypeTest::Float),
            (atom::ATOMIC, 1) => Inline::HasType(TypeTest::Atomic),
            (atom::COMPOUND, 1) => Inline::HasType(TypeTest::Compound),
            (atom::CALLABLE, 1) => Inline::HasType(TypeTest::Callable),
            _ => return None,
        })
    }

    /// Whether its arguments are goals.
    pub fn is_control(self) -> bool {
        matches!(self, Inline::And | Inline::Or | Inline::IfThen | Inline::Not)
    }

    /// Whether it binds nothing and leaves no choice, so that failing needs no undoing.
    pub fn is_test(self) -> bool {
        matches!(self, Inline::Compare(_) | Inline::Relate(_) | Inline::HasType(_))
    }
}

//! The database against a plain list of clauses.

use super::*;
use crate::term::atom::{MINUS, NIL, PLUS};

/// An argument: unbound, an integer, or a pair of one and either.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Value {
    Any,
    Small(i64),
    Pair(i64, Option<i64>),
}

impl Value {
    fn drawn(generator: &mut fastrand::Rng, unbound_in: u8) -> Self {
        let n = generator.i64(0..6);
        match (generator.u8(..unbound_in), generator.u8(..8)) {
            (0, _) => Value::Any,
            (_, 0..4) => Value::Small(n),
            (_, last) => Value::Pair(n, (last > 4).then(|| generator.i64(0..3))),
        }
    }

    fn on(self, heap: &mut Heap) -> Cell {
        match self {
            Value::Any => heap.new_var(),
            Value::Small(n) => Cell::int(n),
            Value::Pair(n, second) => {
                let second = second.map_or_else(|| heap.new_var(), Cell::int);
                heap.compound(MINUS, &[Cell::int(n), second])
            }
        }
    }

    fn matches(self, other: Value) -> bool {
        match (self, other) {
            (Value::Any, _) | (_, Value::Any) => true,
            (Value::Pair(a, x), Value::Pair(b, y)) => {
                a == b && x.zip(y).is_none_or(|(x, y)| x == y)
            }
            _ => self == other,
        }
    }
}

fn serial_of(database: &Database, id: ProcedureId, position: Position) -> i64 {
    let clauses = database[id].clauses();
    clauses.rows()[clauses.row(position).start + 2].as_int().unwrap()
}

#[test]
fn searches_see_their_own_generation_through_changes_and_compaction() {
    for seed in 0..40 {
        let mut generator = fastrand::Rng::with_seed(seed);
        let mut database = Database::default();
        let mut heap = Heap::default();
        let id = database.resolve(Indicator::new(PLUS, 3), Space::User);
        database.declare(id, &Origin::Interactive);
        let mut model: Vec<([Value; 2], i64)> = Vec::new();
        // Each search under way has its arguments, and the clauses that it must still find.
        let mut cursors = Vec::new();
        let mut expected = Vec::<([Cell; 3], Vec<i64>)>::new();
        for serial in 0..1500 {
            let action = generator.u8(..20);
            let values =
                [(); 2].map(|()| Value::drawn(&mut generator, if action < 7 { 20 } else { 3 }));
            let arguments = [values[0].on(&mut heap), values[1].on(&mut heap), heap.new_var()];
            match action {
                0..7 => {
                    let head =
                        heap.compound(PLUS, &[arguments[0], arguments[1], Cell::int(serial)]);
                    let goes_first = action < 2;
                    database.add(id, &heap, head, NewClause { goes_first, ..NewClause::default() });
                    model.insert(if goes_first { 0 } else { model.len() }, (values, serial));
                }
                7..12 if !model.is_empty() => {
                    let index = generator.usize(..model.len());
                    let position = database[id].clauses().positions().nth(index).unwrap();
                    assert_eq!(serial_of(&database, id, position), model.remove(index).1);
                    database.erase(id, position);
                }
                12 => database.compact(&mut cursors, true),
                13..16 => {
                    let fits = |head: &[Value; 2]| {
                        head[0].matches(values[0]) && head[1].matches(values[1])
                    };
                    let serials =
                        model.iter().filter(|(head, _)| fits(head)).map(|&(_, serial)| serial);
                    expected.push((arguments, serials.rev().collect()));
                    cursors.push((id, database.search(id, &heap, &arguments)));
                }
                _ => {
                    for ((_, cursor), (arguments, serials)) in cursors.iter_mut().zip(&mut expected)
                    {
                        assert_eq!(cursor.has_more(), !serials.is_empty(), "seed {seed}");
                        if let Some(serial) = serials.pop() {
                            let position = database[id].clauses().take(cursor, &heap, arguments);
                            assert_eq!(serial_of(&database, id, position), serial, "seed {seed}");
                        }
                    }
                }
            }
        }
    }
}

#[test]
fn an_index_is_built_only_for_more_than_a_few_clauses() {
    let mut database = Database::default();
    let mut heap = Heap::default();
    let id = database.resolve(Indicator::new(PLUS, 1), Space::User);
    for count in 1..=clauses::FEW + 1 {
        let head = heap.compound(PLUS, &[count.into()]);
        database.add(id, &heap, head, NewClause::default());
        let mut cursor = database.search(id, &heap, &[1usize.into()]);
        assert_eq!(cursor.index > 0, count > clauses::FEW);
        assert_eq!(database[id].clauses().take(&mut cursor, &heap, &[1usize.into()]), 0);
        assert!(!cursor.has_more());
    }
}

#[test]
fn what_is_erased_and_undefined_is_freed() {
    let mut database = Database::default();
    let file = Origin::File("a.pl".into());
    let id = database.resolve(Indicator::new(NIL, 0), Space::User);
    database.declare(id, &file);
    for origin in [Some(&file), None, Some(&file)] {
        database.add(
            id,
            &Heap::default(),
            NIL.into(),
            NewClause { origin, ..NewClause::default() },
        );
    }
    database.forget(&file);
    assert_eq!(database[id].clauses().positions().collect::<Vec<_>>(), [1]);
    database.undefine(id);
    database.compact(&mut [], true);
    database.sweep(&FxHashSet::default());
    assert_eq!(database.bytes(), 0);
}

#[test]
fn a_procedure_rests_from_typed_code_once_its_credit_is_spent() {
    let mut database = Database::default();
    let id = database.resolve(Indicator::new(PLUS, 1), Space::User);
    database.link(id, 10, Linkage::Compiled);
    for (calls, entry) in [(-backoff::MAX_SPECIALIZATION_BUDGET, 10), (-1, 11), (-1, 11)] {
        database.record_saved_calls(id, calls);
        assert_eq!(database[id].entry(), entry);
    }
    database.retry_oldest_backed_off();
    assert_eq!(database[id].entry(), 10);
    database.record_saved_calls(id, -backoff::MAX_SPECIALIZATION_BUDGET);
    database.link(id, 20, Linkage::Compiled);
    database.retry_oldest_backed_off();
    assert_eq!(database[id].entry(), 20);
}

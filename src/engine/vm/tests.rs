use super::*;
use crate::engine::code::{Arguments, Binary, Call, Site};
use crate::engine::database::{Linkage, Space};
use crate::eval::Functions;
use crate::number::WordOp;
use crate::term::{Indicator, atom};

struct Bare(Database, Environment);

impl Default for Bare {
    fn default() -> Self {
        Bare(Database::default(), Environment::new(Default::default(), Functions::empty()))
    }
}

impl Host for Bare {
    fn database(&mut self) -> &mut Database {
        &mut self.0
    }

    fn program(&self) -> (&Database, &Environment) {
        (&self.0, &self.1)
    }

    fn call(
        &mut self,
        _: NativeId,
        _: &mut Store,
        _: impl Fn(&Store, usize) -> Cell,
    ) -> Result<bool, Exception> {
        Ok(false)
    }

    fn wants_checkpoint(&self) -> bool {
        false
    }

    fn depths(&self) -> Depths {
        Depths::default()
    }
}

/// A machine at the start of some code, whose argument is a new variable.
fn started(
    length: usize,
    make: impl FnOnce(Label) -> Vec<Instruction>,
) -> (Machine, Code, QueryMark) {
    let mut machine = Machine::new(Signal::default());
    let mut code = Code::default();
    let entry = code.add(length, Vec::new(), 3, |start| {
        make(start).into_iter().map(|it| (it, Site::default()))
    });
    machine.grow_stack(&code, 100);
    let query = machine.start(&code, entry, |store| store.heap.new_var());
    (machine, code, query)
}

#[test]
fn backtracking_undoes_a_binding_and_the_last_alternative_leaves_no_choice() {
    use Instruction::*;
    let is = |n| MatchConstant { slot: Slot::nth(1), otherwise: FAIL, constant: Cell::int(n) };
    let (mut machine, code, query) = started(6, |start| {
        vec![
            Either { mark: Slot::nth(2), frame_size: 3, alternative: start + 3 },
            is(1),
            Solution,
            Or,
            is(2),
            Solution,
        ]
    });
    for (value, has_more) in [(1, true), (2, false)] {
        assert!(matches!(machine.run(&code, &mut Bare::default()), Stop::Solution));
        assert_eq!(machine.store.heap.deref(machine.store.query_argument()), Cell::int(value));
        assert_eq!(machine.has_alternatives(&query), has_more);
    }
    assert!(matches!(machine.run(&code, &mut Bare::default()), Stop::Exhausted));
    machine.finish(query);
    assert_eq!(machine.store.bytes(), 0);
}

#[test]
fn a_last_call_keeps_its_frame_and_an_endless_one_stops_for_fuel() {
    let mut host = Bare::default();
    let procedure = host.0.resolve(Indicator::new(atom::QUERY, 0), Space::User);
    let call =
        Call { procedure, frame_size: 3, fresh: Slot::NONE, arguments: Arguments::default() };
    let (mut machine, code, _) = started(1, |_| vec![Instruction::LastCall(call)]);
    assert!(matches!(machine.run(&code, &mut host), Stop::Link(_)));
    host.0.link(procedure, machine.at, Linkage::Borrowed);
    machine.refuel(1000, 1000);
    assert!(matches!(machine.run(&code, &mut host), Stop::Checkpoint));
    assert_eq!((machine.refuel(0, 0), machine.stack_bytes()), (0, 0));
}

#[test]
fn typed_code_runs_a_loop_until_the_fuel_is_spent() {
    let mut host = Bare::default();
    let slot = Slot::argument(0);
    let procedure = host.0.resolve(Indicator::new(atom::QUERY, 1), Space::User);
    let arguments = Arguments { count: 1, slots: [slot; Arguments::LISTED] };
    let sum = Binary {
        takes_only_integers: false,
        op: WordOp::Add,
        last_uses: 0,
        target: slot,
        left: slot,
        right: Slot::NONE,
    };
    let (mut machine, code, _) = started(3, |_| {
        vec![
            Instruction::Specialized { procedure },
            Instruction::AddInteger(sum, 2),
            Instruction::LastCall(Call { procedure, frame_size: 3, fresh: Slot::NONE, arguments }),
        ]
    });
    host.0.link(procedure, machine.at, Linkage::Borrowed);
    machine.slots().set(slot, Cell::int(0));
    machine.refuel(1000, 1000);
    let mut cells = std::mem::take(&mut machine.stack);
    let label = machine.run_routine(&code, Stack::of(&mut cells), &mut host, procedure);
    assert_eq!((label, machine.fuel), (machine.at + 1, 0));
    assert!(cells.get(machine.frame as usize + slot.index()) == Some(Cell::int(2000)));
}

#[test]
fn arguments_may_trade_places_in_one_frame_however_many_there_are() {
    let mut cells = Cells::default();
    cells.grow(WINDOW);
    let frame = Stack::of(&mut cells).frame(0);
    for count in 0..=Arguments::LISTED as u16 {
        frame.set_arguments((1..=9).map(Cell::int));
        let slots =
            std::array::from_fn(|index| Slot::nth(usize::from(count).saturating_sub(index)));
        frame.replace_arguments(&Arguments { count, slots });
        assert!(
            (1..=count)
                .all(|slot| frame.get(Slot::nth(slot.into()))
                    == Cell::int((count + 1 - slot).into())),
            "{count}"
        );
    }
}

#[test]
fn a_test_of_unification_binds_nothing() {
    let mut store = Store::default();
    let variable = store.heap.new_var();
    let [open, closed, other] =
        [[variable, Cell::int(2)], [Cell::int(1), Cell::int(2)], [Cell::int(1), Cell::int(3)]]
            .map(|arguments| store.heap.compound(atom::DOT, &arguments));
    assert!(store.unifiable(open, closed) == Some(true) && !store.unify_or_leave(open, other));
    assert!(store.heap.deref(variable).is_var());
}

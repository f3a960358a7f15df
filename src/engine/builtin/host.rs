//! The world as the machine sees it, which includes the call of a native predicate.

use super::{Access, Definition, GoalResult, row_of};
use crate::engine::code::NativeId;
use crate::engine::database::Database;
use crate::engine::vm::{Depths, Host, Store};
use crate::engine::world::World;
use crate::eval::Environment;
use crate::term::Cell;

impl Host for World {
    #[inline(always)]
    fn database(&mut self) -> &mut Database {
        &mut self.database
    }

    #[inline(always)]
    fn program(&self) -> (&Database, &Environment) {
        (&self.database, &self.environment)
    }

    #[inline]
    fn call(
        &mut self,
        native: NativeId,
        store: &mut Store,
        argument: impl Fn(&Store, usize) -> Cell,
    ) -> GoalResult {
        self.budget.count_calls(1);
        let access = &mut Access::new(store, self);
        let get = |index| argument(access.store, index);
        match row_of(native).definition {
            Definition::Native0(native) => native(access),
            Definition::Native1(native) => {
                let a = get(0);
                native(access, a)
            }
            Definition::Native2(native) => {
                let (a, b) = (get(0), get(1));
                native(access, a, b)
            }
            Definition::Native3(native) => {
                let (a, b, c) = (get(0), get(1), get(2));
                native(access, a, b, c)
            }
            Definition::Native4(native) => {
                let (a, b, c, d) = (get(0), get(1), get(2), get(3));
                native(access, a, b, c, d)
            }
            Definition::Inline | Definition::Search(_) | Definition::Count | Definition::Prolog => {
                Ok(false)
            }
        }
    }

    #[inline(always)]
    fn wants_checkpoint(&self) -> bool {
        self.budget.wants_checkpoint() || self.environment.cx.signal.is_raised()
    }

    #[inline(always)]
    fn depths(&self) -> Depths {
        World::depths(self)
    }
}

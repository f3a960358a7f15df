//! Terms, and the walks over them. Nothing here recurses on the depth of a term, and every walk
//! ends on cyclic terms and is linear on shared ones. It neither reads nor writes terms, and has no
//! words for errors.

mod address_map;
pub mod atom;
mod cause;
mod cell;
mod collect;
mod copy;
pub mod error;
mod heap;
mod named_enum;
mod order;
mod variant;
mod walk;

pub use atom::{Atom, AtomMarks, Atoms};
pub use cell::{Cell, Indicator, MAX_ARITY, Shape, View};
pub use collect::Reachable;
pub use copy::Snapshot;
pub use heap::{Heap, HeapMark, NumberSpace};
pub(crate) use named_enum::named_enum;
pub use variant::Variant;
pub use walk::{Extent, PairWalk};

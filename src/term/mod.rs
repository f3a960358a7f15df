//! Terms, and the walks over them. Nothing here recurses on the depth of a term, and every walk
//! ends on cyclic terms and is linear on shared ones. Knows nothing of text.

mod address_map;
pub mod atom;
mod cell;
mod collect;
mod copy;
mod equation_words;
pub mod error;
mod heap;
mod order;
mod variant;
mod walk;

pub use atom::{Atom, AtomMarks, Atoms};
pub use cell::{Cell, Indicator, MAX_ARITY, Shape, View};
pub use collect::Reachable;
pub use copy::Snapshot;
pub use equation_words::equation_words;
pub use heap::{Heap, HeapMark};
pub use variant::Variant;
pub use walk::{Extent, PairWalk};

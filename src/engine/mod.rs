//! Clauses, solving, flags and limits. Knows nothing of files or terminals: an [`Engine`] runs
//! until it has an [`Event`] for its caller, and is then resumed.

// Each module uses only those before it.
mod code;

mod database;

mod compile;

mod specialize;

mod vm;

mod world;

mod builtin;

mod driver;

pub use builtin::{Added, ManualPage, help, library_faults};
#[cfg(feature = "playground")]
pub use builtin::{Loss, SavedDefinition, SavedSession};
pub use compile::Inline;
pub use database::Origin;
pub use driver::{Engine, Event, ExternalValue, Place, Prepared, Thrown};
pub use world::streams::{Received, Wanted, max_text_bytes, read_failure};
pub use world::{
    EditMode, Flag, FrontEnd, InputRequest, Modes, Note, Request, Settings, TableRequest, World,
};

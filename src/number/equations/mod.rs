//! The real solutions of equations, each proven to be one, and none missed.
//!
//! An equation arrives as an expression that must be zero. [`zeros`] takes it apart: it undoes
//! operations, clears denominators, and treats each factor on its own. A polynomial with rational
//! coefficients is solved exactly. Anything else is searched by interval arithmetic, between
//! bounds that [`asymptotics`] proves. Each method gives an account of its whole range.

// Each module uses only those before it.
mod places;

mod dyadic;

mod real_interval;

mod enclose;

mod findings;

mod cover;

mod scale;

mod series;

mod asymptotics;

mod bracket;

mod polynomial;

mod real_roots;

mod expand;

mod factor;

mod derivative;

mod search;

mod invert;

mod substitution;

mod piecewise;

mod cells;

mod zeros;

mod solutions;

mod linear;

pub mod system;

pub mod money;

pub use findings::Range;
pub use solutions::solutions;

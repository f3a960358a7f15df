//! The functions of one argument that symbolic values are built from, and the facts about each that
//! identities use. The matches that give a kernel's domain, range, inverse, series and derivative have
//! no catch-all arm, so the compiler lists the places that a new one must join.

/// A function of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kernel {
    /// The argument itself. This wraps a value that has grown too large to multiply out.
    Identity,
    Abs,
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Erf,
    Erfc,
    /// The logarithm of the gamma function, above zero.
    LogGamma,
}

/// What a function gives for `-x`, in terms of its value `y` for `x`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symmetry {
    Odd,
    Even,
    /// `pi - y`.
    AboutHalfPi,
    /// `2 - y`.
    AboutOne,
}

impl Kernel {
    /// The name that the function has in an expression. The identity is just a pair of brackets.
    #[rustfmt::skip]
    pub fn name(self) -> &'static str {
        use Kernel::*;
        match self {
            Identity => "", Abs => "abs", Sqrt => "sqrt", Exp => "exp", Log => "log",
            Sin => "sin", Cos => "cos", Tan => "tan", Asin => "asin", Acos => "acos", Atan => "atan",
            Sinh => "sinh", Cosh => "cosh", Tanh => "tanh",
            Asinh => "asinh", Acosh => "acosh", Atanh => "atanh",
            Erf => "erf", Erfc => "erfc", LogGamma => "lgamma",
        }
    }

    pub fn symmetry(self) -> Option<Symmetry> {
        use Kernel::*;
        match self {
            Sin | Tan | Asin | Atan | Sinh | Tanh | Asinh | Atanh | Erf => Some(Symmetry::Odd),
            Cos | Cosh => Some(Symmetry::Even),
            Acos => Some(Symmetry::AboutHalfPi),
            Erfc => Some(Symmetry::AboutOne),
            Identity | Abs | Sqrt | Exp | Log | Acosh | LogGamma => None,
        }
    }

    /// The function that this one undoes, for every argument at which that has a value. `exp` and `log`
    /// have rules of their own.
    pub fn undoes(self) -> Option<Kernel> {
        use Kernel::*;
        match self {
            Sin => Some(Asin),
            Cos => Some(Acos),
            Tan => Some(Atan),
            Sinh => Some(Asinh),
            Asinh => Some(Sinh),
            Cosh => Some(Acosh),
            Tanh => Some(Atanh),
            Atanh => Some(Tanh),
            Identity | Abs | Sqrt | Exp | Log | Asin | Acos | Atan | Acosh | Erf | Erfc
            | LogGamma => None,
        }
    }
}

//! The operator table.

use rustc_hash::FxHashMap;

use crate::term::{Atom, Atoms, named_enum};

named_enum! { Specifier { Xfx "xfx" Xfy "xfy" Yfx "yfx" Fy "fy" Fx "fx" Xf "xf" Yf "yf" } }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

impl Specifier {
    pub fn fixity(self) -> Fixity {
        match self {
            Specifier::Fy | Specifier::Fx => Fixity::Prefix,
            Specifier::Xfx | Specifier::Xfy | Specifier::Yfx => Fixity::Infix,
            Specifier::Xf | Specifier::Yf => Fixity::Postfix,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    pub priority: u16,
    pub specifier: Specifier,
}

impl Operator {
    /// Operators that count only where a text could not be read without them, so that they change
    /// the meaning of no older program.
    pub fn reserved(name: &str, fixity: Fixity) -> Option<Operator> {
        let (priority, specifier) = match (fixity, name) {
            (Fixity::Prefix, "table" | "multifile" | "meta_predicate") => (1150, Specifier::Fx),
            (Fixity::Prefix, "#") => (150, Specifier::Fx),
            (Fixity::Infix, "|") => (1100, Specifier::Xfy),
            (Fixity::Infix, "*->") => (1050, Specifier::Xfy),
            (Fixity::Infix, "=@=" | "\\=@=") => (700, Specifier::Xfx),
            _ => return Operator::of_constraints(name, fixity),
        };
        Some(Operator { priority, specifier })
    }

    /// The reserved operators that constraints are written with.
    pub fn of_constraints(name: &str, fixity: Fixity) -> Option<Operator> {
        if !name.starts_with(['#', 'i', '.']) {
            return None;
        }
        let mut rows = CONSTRAINTS.iter().filter(|(_, specifier, _)| specifier.fixity() == fixity);
        let found = rows.find(|(.., names)| names.split(' ').any(|own| own == name));
        found.map(|&(priority, specifier, _)| Operator { priority, specifier })
    }

    /// The highest priority of the left operand.
    pub fn left(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Specifier::Yfx | Specifier::Yf))
    }

    /// The highest priority of the right operand.
    pub fn right(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Specifier::Xfy | Specifier::Fy))
    }
}

const STANDARD: &[(u16, Specifier, &str)] = &[
    (1200, Specifier::Xfx, ":- -->"),
    (1200, Specifier::Fx, ":- ?-"),
    (1150, Specifier::Fx, "dynamic discontiguous initialization"),
    (1100, Specifier::Xfy, ";"),
    (1050, Specifier::Xfy, "->"),
    (1000, Specifier::Xfy, ","),
    (900, Specifier::Fy, "\\+"),
    (700, Specifier::Xfx, "= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >="),
    (500, Specifier::Yfx, "+ - /\\ \\/"),
    (400, Specifier::Yfx, "* / // rem mod div rdiv xor << >>"),
    (200, Specifier::Xfx, "**"),
    (200, Specifier::Xfy, "^ :"),
    (200, Specifier::Fy, "- + \\"),
];

const CONSTRAINTS: &[(u16, Specifier, &str)] = &[
    (760, Specifier::Yfx, "#<==>"),
    (750, Specifier::Xfy, "#==>"),
    (750, Specifier::Yfx, "#<=="),
    (740, Specifier::Yfx, "#\\/"),
    (730, Specifier::Yfx, "#\\"),
    (720, Specifier::Yfx, "#/\\"),
    (710, Specifier::Fy, "#\\"),
    (700, Specifier::Xfx, "#= #\\= #< #> #=< #>= in ins"),
    (450, Specifier::Xfx, ".."),
];

/// For each name, its operators by [`Fixity`].
#[derive(Clone)]
pub struct Operators(FxHashMap<Atom, [Option<Operator>; 3]>);

impl Operators {
    pub fn standard(atoms: &mut Atoms) -> Self {
        let mut table = Operators(FxHashMap::default());
        table.define_missing(atoms, STANDARD);
        table
    }

    /// Declares the operators of constraints, so that terms are also written with them.
    pub fn add_constraints(&mut self, atoms: &mut Atoms) {
        self.define_missing(atoms, CONSTRAINTS);
    }

    fn define_missing(&mut self, atoms: &mut Atoms, rows: &[(u16, Specifier, &str)]) {
        for &(priority, specifier, names) in rows {
            for name in names.split(' ').map(|name| atoms.intern(name)) {
                if self.get(name, specifier.fixity()).is_none() {
                    self.define(name, priority, specifier);
                }
            }
        }
    }

    /// Priority zero removes the operator.
    pub fn define(&mut self, name: Atom, priority: u16, specifier: Specifier) {
        let entry = self.0.entry(name).or_default();
        entry[specifier.fixity() as usize] =
            (priority > 0).then_some(Operator { priority, specifier });
        if entry.iter().all(Option::is_none) {
            self.0.remove(&name);
        }
    }

    #[inline]
    pub fn get(&self, name: Atom, fixity: Fixity) -> Option<Operator> {
        self.0.get(&name)?[fixity as usize]
    }

    pub fn contains(&self, name: Atom) -> bool {
        self.0.contains_key(&name)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Atom, Operator)> {
        self.0.iter().flat_map(|(&name, entry)| {
            entry.iter().flatten().map(move |&operator| (name, operator))
        })
    }
}

//! Interned atoms.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::number::Mode;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Atom(pub(super) u32);

/// Declares the atoms that code refers to; they are the first entries of every table.
macro_rules! known_atoms {
    ($($constant:ident $name:literal)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Known { $($constant),* }
        $(pub const $constant: Atom = Atom(Known::$constant as u32);)*
        const KNOWN_NAMES: &[&str] = &[$($name),*];
    };
}

known_atoms! {
    // The rounding modes come first, in the order of `Mode::ALL`.
    TOWARD_ZERO "toward_zero" AWAY_FROM_ZERO "away_from_zero" FLOOR "floor" CEILING "ceiling"
    HALF_UP "half_up" HALF_DOWN "half_down" HALF_EVEN "half_even" EXACT "exact"

    NIL "[]" DOT "." CURLY "{}" BAR "|" COMMA "," SEMICOLON ";" ARROW "->" NECK ":-" QUERY "?-"
    GRAMMAR_RULE "-->" CUT "!" NOT "\\+" MINUS "-" PLUS "+" SLASH "/" CARET "^"
    UNIFY "=" NOT_UNIFIABLE "\\=" IDENTICAL "==" NOT_IDENTICAL "\\==" IS "is" EQUAL "=:=" NOT_EQUAL "=\\="
    LESS "<" GREATER ">" AT_MOST "=<" AT_LEAST ">="
    TRUE "true" FAIL "fail" FALSE "false" CALL "call"
    VAR "var" NONVAR "nonvar" ATOM "atom" NUMBER "number" INTEGER "integer" FLOAT "float"
    ATOMIC "atomic" COMPOUND "compound" CALLABLE "callable"
    ERROR "error" CONTEXT "context" NUMBERED_VAR "$VAR" APPLY "$apply" CONTINUE "$continue"
    END_OF_FILE "end_of_file" USER "user"
}

impl Atom {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn mode(self) -> Option<Mode> {
        Mode::ALL.get(self.index()).copied()
    }
}

impl From<Mode> for Atom {
    fn from(mode: Mode) -> Self {
        match mode {
            Mode::TowardZero => TOWARD_ZERO,
            Mode::AwayFromZero => AWAY_FROM_ZERO,
            Mode::Floor => FLOOR,
            Mode::Ceiling => CEILING,
            Mode::HalfUp => HALF_UP,
            Mode::HalfDown => HALF_DOWN,
            Mode::HalfEven => HALF_EVEN,
            Mode::Exact => EXACT,
        }
    }
}

pub struct Atoms {
    names: Vec<Option<Arc<str>>>,
    by_name: FxHashMap<Arc<str>, Atom>,
    free: Vec<Atom>,
    /// Atoms below this index are never swept.
    permanent: usize,
    bytes: usize,
}

/// The atoms found in use, for [`Atoms::sweep`].
pub struct AtomMarks(Vec<bool>);

impl AtomMarks {
    pub fn mark(&mut self, atom: Atom) {
        if let Some(mark) = self.0.get_mut(atom.index()) {
            *mark = true;
        }
    }
}

/// What an atom costs beside its text: an allocation and two table entries.
const ENTRY_BYTES: usize = 96;

impl Default for Atoms {
    fn default() -> Self {
        let by_name = FxHashMap::with_capacity_and_hasher(400, Default::default());
        let mut atoms =
            Atoms { names: Vec::new(), by_name, free: Vec::new(), permanent: 0, bytes: 0 };
        for name in KNOWN_NAMES {
            atoms.intern(name);
        }
        atoms.keep_all();
        atoms
    }
}

impl Atoms {
    pub fn intern(&mut self, name: &str) -> Atom {
        if let Some(atom) = self.find(name) {
            return atom;
        }
        let atom = self.free.pop().unwrap_or_else(|| {
            self.names.push(None);
            Atom(self.names.len() as u32 - 1)
        });
        let name: Arc<str> = name.into();
        self.bytes += name.len() + ENTRY_BYTES;
        self.names[atom.index()] = Some(name.clone());
        self.by_name.insert(name, atom);
        atom
    }

    pub fn intern_char(&mut self, c: char) -> Atom {
        self.intern(c.encode_utf8(&mut [0; 4]))
    }

    pub fn find(&self, name: &str) -> Option<Atom> {
        self.by_name.get(name).copied()
    }

    pub fn name(&self, atom: Atom) -> &str {
        self.names[atom.index()].as_deref().unwrap_or_default()
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Makes the atoms interned so far permanent.
    pub fn keep_all(&mut self) {
        self.permanent = self.names.len();
    }

    pub fn marks(&self) -> AtomMarks {
        AtomMarks(vec![false; self.names.len()])
    }

    pub fn sweep(&mut self, marks: &AtomMarks) {
        for index in (self.permanent..self.names.len()).filter(|&index| !marks.0[index]) {
            if let Some(name) = self.names[index].take() {
                self.bytes -= name.len() + ENTRY_BYTES;
                self.by_name.remove(&name);
                self.free.push(Atom(index as u32));
            }
        }
    }
}

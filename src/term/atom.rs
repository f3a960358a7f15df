//! Interned atoms.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::number::{DivisionMode, RoundingMode};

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
    // The rounding modes come first, in the order of `RoundingMode::ALL`.
    TOWARD_ZERO "toward_zero" AWAY_FROM_ZERO "away_from_zero" FLOOR "floor" CEILING "ceiling"
    HALF_UP "half_up" HALF_DOWN "half_down" HALF_EVEN "half_even" EXACT "exact"
    EUCLIDEAN "euclidean"

    NIL "[]" DOT "." CURLY "{}" BAR "|" COMMA "," SEMICOLON ";" ARROW "->" NECK ":-" QUERY "?-"
    GRAMMAR_RULE "-->" CUT "!" NOT "\\+" MINUS "-" PLUS "+" SLASH "/" CARET "^" LAMBDA ">>"
    UNIFY "=" NOT_UNIFIABLE "\\=" IDENTICAL "==" NOT_IDENTICAL "\\==" IS "is" EQUAL "=:=" NOT_EQUAL "=\\="
    LESS "<" GREATER ">" AT_MOST "=<" AT_LEAST ">="
    TRUE "true" FAIL "fail" FALSE "false" CALL "call"
    VAR "var" NONVAR "nonvar" ATOM "atom" NUMBER "number" INTEGER "integer" FLOAT "float"
    ATOMIC "atomic" COMPOUND "compound" CALLABLE "callable"
    ERROR "error" CONTEXT "context" NUMBERED_VAR "$VAR" CATCH "catch" APPLY "$apply"
    END_OF_FILE "end_of_file" USER "user" NONE "none" SOFT_ARROW "*->" PHRASE "phrase" EACH_ARG "$arg" TREE "t"
    ANSWERED "answered" DIF "dif" PAIRS "$pairs" REST_OF "$rest_of" CONDITIONAL "$conditional"
    QUOTIENT "//" DIV "div" REM "rem" MOD "mod" MIN "min" MAX "max" ABS "abs"
    INTEGER_EQUAL "#=" INTEGER_NOT_EQUAL "#\\=" INTEGER_LESS "#<" INTEGER_AT_MOST "#=<"
    INTEGER_GREATER "#>" INTEGER_AT_LEAST "#>=" IN "in" RANGE ".." UNION "\\/" INF "inf" SUP "sup"
    FIRST_FAIL "ff" MOST_CONSTRAINED "ffc" SUSPENDED "$suspended" WAKE "$wake" WAKE_ONCE "$wake_once"
    ERASE_LATER "$erase_later" TRY_UNIFY "$try_unify" TRY_NOT_UNIFIABLE "$try_not_unifiable"
    STAR "*" FACTORIAL "factorial" SQRT "sqrt" CBRT "cbrt" PI "pi" TO "to" ANS "ans"
    HOLDS "$holds" VALUES "$values"

    // No text reads as these. One wraps what `explain/1` evaluates, the other a variable whose
    // value comes from outside, and so is never an expression.
    EXPLAINED "$explained" GIVEN "$given"
    // Nor as this, which wraps the sides of the equations that `solve/2` evaluates.
    RECORDING "$recording"
    // Nor as these, through which an unknown or an index reaches into the calculator's functions.
    SHADOWED "$shadowed" CAPTURED "$captured"
    // Nor as this, which wraps an atom to make a string.
    STRING "$string"
}

impl Atom {
    /// The atom whose [`Self::index`] this is.
    pub fn at(index: usize) -> Self {
        Atom(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn mode(self) -> Option<RoundingMode> {
        RoundingMode::ALL.get(self.index()).copied()
    }

    /// A rounding mode, or the one that only division has.
    pub fn division_mode(self) -> Option<DivisionMode> {
        if self == EUCLIDEAN {
            Some(DivisionMode::Euclidean)
        } else {
            self.mode().map(DivisionMode::Rounding)
        }
    }
}

impl From<DivisionMode> for Atom {
    fn from(mode: DivisionMode) -> Self {
        match mode {
            DivisionMode::Rounding(mode) => mode.into(),
            DivisionMode::Euclidean => EUCLIDEAN,
        }
    }
}

impl From<RoundingMode> for Atom {
    fn from(mode: RoundingMode) -> Self {
        match mode {
            RoundingMode::TowardZero => TOWARD_ZERO,
            RoundingMode::AwayFromZero => AWAY_FROM_ZERO,
            RoundingMode::Floor => FLOOR,
            RoundingMode::Ceiling => CEILING,
            RoundingMode::HalfUp => HALF_UP,
            RoundingMode::HalfDown => HALF_DOWN,
            RoundingMode::HalfEven => HALF_EVEN,
            RoundingMode::Exact => EXACT,
        }
    }
}

pub struct Atoms {
    names: Vec<Option<Arc<str>>>,
    by_name: FxHashMap<Arc<str>, Atom>,
    /// For long names, so that their characters are counted once.
    char_indexes: FxHashMap<Atom, CharIndex>,
    /// The atoms of one ASCII character that have been asked for since the last sweep.
    ascii: Vec<Option<Atom>>,
    free: Vec<Atom>,
    /// Atoms below this index are never swept.
    permanent: usize,
    bytes: usize,
}

/// The length of a name in characters, and unless each is one byte, where every `MARK`th starts.
struct CharIndex {
    length: usize,
    marks: Vec<usize>,
}

const MARK: usize = 128;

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
        let mut atoms = Atoms::empty();
        atoms.by_name.reserve(400);
        for name in KNOWN_NAMES {
            atoms.intern(name);
        }
        for hidden in [EXPLAINED, GIVEN, RECORDING, STRING] {
            atoms.by_name.remove(KNOWN_NAMES[hidden.index()]);
        }
        atoms.keep_all();
        atoms
    }
}

impl Atoms {
    /// Without even the known atoms: only a stand-in for a table that is lent out.
    pub fn empty() -> Self {
        let (by_name, char_indexes, ascii) = Default::default();
        Atoms {
            names: Vec::new(),
            by_name,
            char_indexes,
            ascii,
            free: Vec::new(),
            permanent: 0,
            bytes: 0,
        }
    }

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

    #[inline]
    pub fn intern_char(&mut self, c: char) -> Atom {
        match self.ascii.get(c as usize) {
            Some(&Some(atom)) => atom,
            _ => self.intern_uncached_char(c),
        }
    }

    fn intern_uncached_char(&mut self, c: char) -> Atom {
        let atom = self.intern(c.encode_utf8(&mut [0; 4]));
        if c.is_ascii() {
            self.ascii.resize(128, None);
            self.ascii[c as usize] = Some(atom);
        }
        atom
    }

    pub fn find(&self, name: &str) -> Option<Atom> {
        self.by_name.get(name).copied()
    }

    pub fn name(&self, atom: Atom) -> &str {
        self.names[atom.index()].as_deref().unwrap_or_default()
    }

    fn char_index(&mut self, atom: Atom) -> Option<&CharIndex> {
        let name = self.names[atom.index()].as_deref().filter(|name| name.len() > MARK)?;
        Some(self.char_indexes.entry(atom).or_insert_with(|| {
            let marked = if name.is_ascii() { "" } else { name };
            CharIndex {
                length: name.chars().count(),
                marks: marked.char_indices().step_by(MARK).map(|(offset, _)| offset).collect(),
            }
        }))
    }

    /// The characters in a name.
    pub fn length(&mut self, atom: Atom) -> usize {
        self.char_index(atom)
            .map(|char_index| char_index.length)
            .unwrap_or_else(|| self.name(atom).chars().count())
    }

    /// A name from one of its characters on.
    pub fn name_from(&mut self, atom: Atom, index: usize) -> &str {
        let (offset, rest) = match self.char_index(atom) {
            Some(char_index) if char_index.marks.is_empty() => (index, 0),
            Some(char_index) => {
                (char_index.marks.get(index / MARK).copied().unwrap_or(usize::MAX), index % MARK)
            }
            None => (0, index),
        };
        let mut chars = self.name(atom).get(offset..).unwrap_or_default().chars();
        chars.by_ref().take(rest).for_each(drop);
        chars.as_str()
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
        self.ascii.clear();
        for index in (self.permanent..self.names.len()).filter(|&index| !marks.0[index]) {
            if let Some(name) = self.names[index].take() {
                self.bytes -= name.len() + ENTRY_BYTES;
                self.by_name.remove(&name);
                self.char_indexes.remove(&Atom(index as u32));
                self.free.push(Atom(index as u32));
            }
        }
    }
}

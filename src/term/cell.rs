//! The two-word cell of which all terms are made.

use super::Atom;
use crate::number::Number;

pub const MAX_ARITY: usize = (1 << 24) - 1;

/// A term, or a reference into the [`super::Heap`] that holds the rest of it.
///
/// `head` is a tag byte, 24 bits of arity and 32 bits of name or scale; `word` is an address or
/// a number. A compound carries its functor, so matching it is one comparison, and every cell
/// of a heap describes itself, so that the collector may follow a stale one without harm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    head: u64,
    word: u64,
}

const VAR: u8 = 0;
const COMPOUND: u8 = 1;
const ATOM: u8 = 2;
const INT: u8 = 3;
const FLOAT: u8 = 4;
const FLOAT32: u8 = 5;
const DECIMAL: u8 = 6;
const BOXED: u8 = 7;
const PAYLOAD: u8 = 8;

/// A cell, taken apart for `match`.
#[derive(Clone, Copy, Debug)]
pub enum View {
    Var(usize),
    Atom(Atom),
    Number,
    Compound(Atom, usize),
}

/// All of a cell but its address or value: for a compound, its name and arity.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Shape(u64);

impl Shape {
    #[inline]
    pub fn at(self, address: usize) -> Cell {
        Cell { head: self.0, word: address as u64 }
    }
}

/// A name and an arity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Indicator {
    pub name: Atom,
    pub arity: usize,
}

impl Indicator {
    pub const fn new(name: Atom, arity: usize) -> Self {
        Indicator { name, arity }
    }
}

impl From<Atom> for Cell {
    #[inline]
    fn from(atom: Atom) -> Self {
        Cell::new(ATOM, atom.0, 0)
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Cell::int(count as i64)
    }
}

impl Cell {
    #[inline]
    const fn new(tag: u8, high: u32, word: u64) -> Self {
        Cell { head: (high as u64) << 32 | tag as u64, word }
    }

    #[inline]
    fn tag(self) -> u8 {
        self.head as u8
    }

    #[inline]
    fn high(self) -> u32 {
        (self.head >> 32) as u32
    }

    /// A reference to the cell at `address`. A cell that refers to itself is unbound.
    #[inline]
    pub const fn var(address: usize) -> Self {
        Cell::new(VAR, 0, address as u64)
    }

    /// The cell of an unbound variable about which more is known, at this index of some table.
    #[inline]
    pub const fn attributed(address: usize, index: usize) -> Self {
        Cell::new(VAR, index as u32 + 1, address as u64)
    }

    /// For a dereferenced variable, the index that [`Self::attributed`] was given.
    #[inline]
    pub fn attribute_index(self) -> Option<usize> {
        if self.is_var() { (self.high() as usize).checked_sub(1) } else { None }
    }

    /// Whether this is a variable without attributes, or a reference.
    #[inline]
    pub fn is_plain_var(self) -> bool {
        self.head == u64::from(VAR)
    }

    #[inline]
    pub const fn int(n: i64) -> Self {
        Cell::new(INT, 0, n as u64)
    }

    #[inline]
    pub fn float(x: f64) -> Self {
        Cell::new(FLOAT, 0, x.to_bits())
    }

    #[inline]
    pub fn decimal(coefficient: i64, scale: i32) -> Self {
        Cell::new(DECIMAL, scale as u32, coefficient as u64)
    }

    /// A compound whose arguments start at `address`; `arity` is from 1 to [`MAX_ARITY`].
    #[inline]
    pub fn compound(name: Atom, arity: usize, address: usize) -> Self {
        let head = Cell::new(COMPOUND, name.0, 0).head | (arity as u64) << 8;
        Cell { head, word: address as u64 }
    }

    /// The cell that is this number, if it fits one.
    #[inline(always)]
    pub fn holding(number: &Number) -> Option<Self> {
        Some(match *number {
            Number::Int(n) => Cell::int(n),
            Number::Float(x) => Cell::float(x),
            Number::Float32(x) => Cell::new(FLOAT32, 0, x.to_bits().into()),
            Number::Decimal(n, scale) => Cell::decimal(n, scale),
            _ => return None,
        })
    }
    pub(super) fn boxed(index: usize) -> Self {
        Cell::new(BOXED, 0, index as u64)
    }

    /// A cell that is no term: 56 and 64 bits of the machine's own, which all walks pass over.
    #[inline]
    pub fn payload(short: u64, word: u64) -> Self {
        Cell { head: short << 8 | u64::from(PAYLOAD), word }
    }

    #[inline]
    pub fn is_payload(self) -> bool {
        self.tag() == PAYLOAD
    }

    #[inline]
    pub fn payload_parts(self) -> (u64, u64) {
        (self.head >> 8, self.word)
    }

    #[inline]
    pub fn view(self) -> View {
        match self.tag() {
            VAR => View::Var(self.address()),
            COMPOUND => View::Compound(Atom(self.high()), self.arity()),
            ATOM => View::Atom(Atom(self.high())),
            _ => View::Number,
        }
    }

    #[inline]
    pub fn is_var(self) -> bool {
        self.tag() == VAR
    }

    #[inline]
    pub fn is_compound(self) -> bool {
        self.tag() == COMPOUND
    }

    #[inline]
    pub fn is_number(self) -> bool {
        (INT..=BOXED).contains(&self.tag())
    }

    /// Whether this is a number that lives in its heap's table of numbers.
    #[inline]
    pub fn is_boxed(self) -> bool {
        self.head == u64::from(BOXED)
    }

    /// Whether this cell is the whole term, so that equal terms are equal cells.
    #[inline]
    pub fn is_constant(self) -> bool {
        (ATOM..BOXED).contains(&self.tag())
    }

    #[inline]
    pub fn as_int(self) -> Option<i64> {
        (self.head == u64::from(INT)).then_some(self.word as i64)
    }

    #[inline]
    pub fn as_float(self) -> Option<f64> {
        (self.head == u64::from(FLOAT)).then_some(f64::from_bits(self.word))
    }

    /// The integer, if one of the two is that and the other the equal float.
    #[inline]
    pub fn integer_equal_to_float(self, other: Cell) -> Option<i64> {
        let (n, x) =
            self.as_int().zip(other.as_float()).or_else(|| other.as_int().zip(self.as_float()))?;
        (n as f64 == x).then_some(n)
    }

    /// The coefficient and scale of a word-sized decimal, or of an integer widened to one.
    #[inline]
    pub fn as_decimal(self) -> Option<(i64, i32)> {
        matches!(self.tag(), INT | DECIMAL).then_some((self.word as i64, self.high() as i32))
    }

    #[inline]
    pub fn as_atom(self) -> Option<Atom> {
        (self.tag() == ATOM).then_some(Atom(self.high()))
    }

    #[inline]
    pub fn as_inline_number(self) -> Option<Number> {
        Some(match self.tag() {
            INT => Number::Int(self.word as i64),
            FLOAT => Number::Float(f64::from_bits(self.word)),
            FLOAT32 => Number::Float32(f32::from_bits(self.word as u32)),
            DECIMAL => Number::Decimal(self.word as i64, self.high() as i32),
            _ => return None,
        })
    }

    /// The name and arity of an atom or a compound.
    #[inline]
    pub fn indicator(self) -> Option<Indicator> {
        matches!(self.tag(), ATOM | COMPOUND)
            .then(|| Indicator::new(Atom(self.high()), self.arity()))
    }

    #[inline]
    pub fn is(self, name: Atom, arity: usize) -> bool {
        match arity {
            0 => self.same_shape(name.into()),
            1..=MAX_ARITY => self.same_shape(Cell::compound(name, arity, 0)),
            _ => false,
        }
    }

    /// Zero for any term but a compound.
    #[inline]
    pub fn arity(self) -> usize {
        (self.head as u32 >> 8) as usize
    }

    /// Where a variable, a compound's arguments or a boxed number are.
    #[inline]
    pub fn address(self) -> usize {
        self.word as usize
    }

    /// The addresses of a compound's arguments.
    #[inline]
    pub fn arguments(self) -> std::ops::Range<usize> {
        if self.is_compound() { self.address()..self.address() + self.arity() } else { 0..0 }
    }

    #[inline]
    pub fn at(self, address: usize) -> Self {
        Cell { word: address as u64, ..self }
    }

    /// Whether the two have one tag and, if they are compounds, one functor.
    #[inline]
    pub fn same_shape(self, other: Cell) -> bool {
        self.head == other.head
    }

    /// Whether the two are different functors, atoms or integers. Other numbers are left out, since one
    /// may be written in two ways, or earn a warning.
    #[inline]
    pub fn clashes_with(self, other: Cell) -> bool {
        let is_plain = |cell: Cell| (COMPOUND..=INT).contains(&cell.tag());
        is_plain(self)
            && is_plain(other)
            && (self.head != other.head || (self.word != other.word && !self.is_compound()))
    }

    #[inline]
    pub fn shape(self) -> Shape {
        Shape(self.head)
    }

    /// A compound's name and arity as a cell that leads nowhere; any other cell as it is.
    #[inline]
    pub fn principal(self) -> Self {
        if self.is_compound() { self.at(0) } else { self }
    }

    #[inline(always)]
    pub fn to_words(self) -> [u64; 2] {
        [self.head, self.word]
    }

    #[inline(always)]
    pub fn from_words([head, word]: [u64; 2]) -> Self {
        Cell { head, word }
    }
}

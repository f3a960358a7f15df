//! What a person has given a meaning in the calculator: names, functions and `ans`.

use std::sync::{Arc, Weak};

use rustc_hash::FxHashMap;

use crate::number::{
    ArithmeticWarning, Context, Fault, FormulaWriter, Kind, Number, NumberResult, text,
};
use crate::sort::CompactSort;
use crate::syntax::ReadTerm;
use crate::term::{Atom, AtomMarks, Cell, Heap, Indicator, atom};

/// What an entry costs beside its digits or its text, with the spare capacity of the map.
const ENTRY_BYTES: usize = 128;

/// What a name holds, and what a function of the calculator takes.
#[derive(Clone)]
pub enum Value {
    Number(Number),
    List(Arc<[Number]>),
}

impl Value {
    /// The value of a dereferenced term, if it is a number or a list of numbers.
    pub fn of(heap: &Heap, term: Cell) -> Option<Self> {
        if term.is_number() {
            return heap.stored_number(term).map(Value::Number);
        }
        let mut items = Vec::new();
        let end = heap.walk_list(term, |item| items.push(heap.stored_number(item)));
        if end != atom::NIL.into() {
            return None;
        }
        items.into_iter().collect::<Option<_>>().map(Value::List)
    }

    pub fn numbers(&self) -> &[Number] {
        match self {
            Value::Number(number) => std::slice::from_ref(number),
            Value::List(items) => items,
        }
    }

    pub fn to_term(&self, heap: &mut Heap) -> Cell {
        match self {
            Value::Number(number) => heap.number(number.clone()),
            Value::List(items) => {
                let items: Vec<Cell> = items.iter().map(|item| heap.number(item.clone())).collect();
                heap.list(&items)
            }
        }
    }

    /// The lines that give a name or a variable this value again, and whether they do so exactly.
    pub fn definition(&self, cx: &Context, start: &str) -> NumberResult<(String, bool)> {
        let mut writer = FormulaWriter::new(cx);
        let mut is_exact = true;
        let mut items = Vec::new();
        for number in self.numbers() {
            cx.poll()?;
            let exact = writer.write(number);
            is_exact &= exact.is_some();
            let digits = || text::literal(cx, number).map(|it| text::without_prefixes(&it));
            items.push(exact.map_or_else(digits, Ok)?);
        }
        let mut lines = writer.equations;
        if !is_exact {
            lines.push("# The exact form of the next value is too long, so it has only its rounded digits.".into());
        }
        lines.push(match self {
            Value::Number(_) => format!("{start} {}\n", items.concat()),
            Value::List(_) => format!("{start} [{}]\n", items.join(", ")),
        });
        Ok((lines.join("\n"), is_exact))
    }

    pub fn bytes(&self) -> usize {
        self.numbers().iter().map(|number| size_of::<Number>() + number.boxed_bytes()).sum()
    }
}

pub struct NamedValue {
    pub value: Value,
    /// Whether a decimal went into it. The calculator shows `119.00/1.19` as the integer 100, and
    /// `round/2` must still give it places.
    pub is_from_decimal: bool,
}

impl NamedValue {
    /// The lines that assign it again, and whether they do so exactly.
    pub fn definition(&self, cx: &Context, name: &str) -> NumberResult<(String, bool)> {
        let (text, is_exact) = self.value.definition(cx, &format!("{name} ="))?;
        match &self.value {
            Value::Number(number) if self.is_from_decimal && number.kind() == Kind::Integer => {
                Ok((format!("{}.0 / 1.0\n", text.trim_end()), is_exact))
            }
            // A long decimal is written with an exponent, and that alone would be read as an integer.
            Value::Number(number) if number.kind() == Kind::Decimal && text.contains("E+") => {
                Ok((format!("{} * 1.0 / 1.0\n", text.trim_end()), is_exact))
            }
            _ => Ok((text, is_exact)),
        }
    }
}

pub struct NamedFunction {
    /// The lines that define it again.
    pub text: String,
    /// The name of the predicate that holds its code. That is its own name, unless ISO Prolog has it.
    pub predicate: Atom,
    /// A program may retract the clause, and so end the function.
    pub clause: Weak<ReadTerm>,
    /// The function that its formula starts with.
    pub outermost: Option<Indicator>,
    pub is_from_decimal: bool,
}

#[derive(Default)]
pub struct CalculatorNames {
    /// Each entry has its rank in the order of first definitions.
    values: FxHashMap<Atom, (usize, NamedValue)>,
    functions: FxHashMap<Indicator, (usize, NamedFunction)>,
    ans: Option<Number>,
    is_ans_from_decimal: bool,
    bytes: usize,
}

fn in_order<K: Copy, V>(map: &FxHashMap<K, (usize, V)>) -> Vec<(K, &V)> {
    let mut entries: Vec<_> = map.iter().collect();
    entries.compact_sort_by_key(|(_, (rank, _))| *rank);
    entries.into_iter().map(|(&key, (_, entry))| (key, entry)).collect()
}

impl CalculatorNames {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.bytes == 0
    }

    #[inline]
    pub fn value(&self, name: Atom) -> Option<&NamedValue> {
        self.values.get(&name).map(|(_, named)| named)
    }

    /// The items of the list that a dereferenced term names.
    #[inline]
    pub fn list(&self, term: Cell) -> Option<&Arc<[Number]>> {
        match &self.value(term.as_atom()?)?.value {
            Value::List(items) => Some(items),
            Value::Number(_) => None,
        }
    }

    #[inline]
    pub fn function(&self, function: Indicator) -> Option<&NamedFunction> {
        self.functions.get(&function).map(|(_, named)| named)
    }

    /// Whether `=` has given this name and arity a meaning.
    #[inline]
    pub fn contains(&self, indicator: Indicator) -> bool {
        match indicator.arity {
            0 => self.values.contains_key(&indicator.name),
            _ => self.functions.contains_key(&indicator),
        }
    }

    /// A function under the name of the predicate that has its code.
    #[inline]
    pub fn callee(&self, function: Indicator) -> Indicator {
        let name = self.function(function).map_or(function.name, |named| named.predicate);
        Indicator { name, ..function }
    }

    /// The function whose code a predicate holds.
    pub fn function_of_predicate(&self, predicate: Indicator) -> Option<Indicator> {
        let arity = predicate.arity.checked_sub(1)?;
        let is_it = |(function, (_, named)): &(&Indicator, &(usize, NamedFunction))| {
            named.predicate == predicate.name && function.arity == arity
        };
        self.functions.iter().find(is_it).map(|(&function, _)| function)
    }

    /// Whether a term has a decimal in it, or a name or a function that came from one.
    pub fn is_from_decimal(&self, heap: &Heap, term: Cell) -> bool {
        heap.subterms(term).any(|part| match part.indicator() {
            Some(Indicator { name: atom::ANS, arity: 0 }) => self.is_ans_from_decimal,
            Some(Indicator { name, arity: 0 }) => {
                self.value(name).is_some_and(|named| named.is_from_decimal)
            }
            Some(function) => self.function(function).is_some_and(|named| named.is_from_decimal),
            None => heap.stored_number(part).is_some_and(|it| it.kind() == Kind::Decimal),
        })
    }

    pub fn values(&self) -> Vec<(Atom, &NamedValue)> {
        in_order(&self.values)
    }

    /// `f(x) = g(x)` only defines `f` once `g` is known, so such a function comes after the other.
    pub fn functions(&self) -> Vec<(Indicator, &NamedFunction)> {
        const MAX_CHAIN: usize = 100;
        let called_first = |named: &&NamedFunction| self.function(named.outermost?);
        let mut functions = in_order(&self.functions);
        functions.compact_sort_by_key(|&(_, named)| {
            std::iter::successors(Some(named), called_first).take(MAX_CHAIN).count()
        });
        functions
    }

    /// The names that have values, in no order.
    pub fn names(&self) -> impl Iterator<Item = Atom> {
        self.values.keys().copied()
    }

    pub fn assign(&mut self, name: Atom, named: NamedValue) {
        let rank = self.values.get(&name).map_or(self.values.len(), |(rank, _)| *rank);
        self.bytes += ENTRY_BYTES + named.value.bytes();
        if let Some((_, old)) = self.values.insert(name, (rank, named)) {
            self.bytes -= ENTRY_BYTES + old.value.bytes();
        }
    }

    pub fn define(&mut self, function: Indicator, named: NamedFunction) {
        let rank = self.functions.get(&function).map_or(self.functions.len(), |(rank, _)| *rank);
        self.bytes += ENTRY_BYTES + named.text.len();
        if let Some((_, old)) = self.functions.insert(function, (rank, named)) {
            self.bytes -= ENTRY_BYTES + old.text.len();
        }
    }

    pub fn ans(&self) -> Option<&Number> {
        self.ans.as_ref()
    }

    #[inline]
    pub fn set_ans(&mut self, number: Number, is_from_decimal: bool) {
        self.ans = Some(number);
        self.is_ans_from_decimal = is_from_decimal;
    }

    /// The function `ans`.
    pub(super) fn recall_ans(&self, cx: &Context) -> NumberResult {
        let answer = self.ans.clone().ok_or(Fault::Undefined)?;
        if cx.warns && answer.has_dropped_exact_value() {
            cx.warning.set(Some(ArithmeticWarning::ExactAnsDropped));
        }
        Ok(answer)
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn mark_atoms(&self, marks: &mut AtomMarks) {
        for name in self.names() {
            marks.mark(name);
        }
        for (function, (_, named)) in &self.functions {
            marks.mark(function.name);
            marks.mark(named.predicate);
        }
    }
}

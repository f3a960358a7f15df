//! Linear sums: a constant, plus multiples of variables.

use super::variables::Variables;
use super::{Extended, Variable};
use crate::sort::CompactSort;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sum {
    /// Each variable with its coefficient.
    pub terms: Vec<(Variable, Extended)>,
    pub constant: Extended,
}

impl From<Extended> for Sum {
    fn from(constant: Extended) -> Self {
        Sum { terms: Vec::new(), constant }
    }
}

impl From<i64> for Sum {
    fn from(constant: i64) -> Self {
        Extended::from(constant).into()
    }
}

impl From<Variable> for Sum {
    fn from(variable: Variable) -> Self {
        Sum { terms: vec![(variable, Extended::ONE)], constant: Extended::ZERO }
    }
}

impl Sum {
    pub fn as_constant(&self) -> Option<&Extended> {
        self.terms.is_empty().then_some(&self.constant)
    }

    pub fn as_variable(&self) -> Option<Variable> {
        match (&self.terms[..], &self.constant) {
            (&[(variable, Extended::Small(1))], Extended::Small(0)) => Some(variable),
            _ => None,
        }
    }

    /// The shorter sum joins the longer, so that a long sum is built in linear time.
    pub fn plus(mut self, mut other: Sum) -> Sum {
        if self.terms.len() < other.terms.len() {
            std::mem::swap(&mut self, &mut other);
        }
        self.terms.append(&mut other.terms);
        self.constant = self.constant.plus(&other.constant);
        self
    }

    pub fn minus(self, other: Sum) -> Sum {
        self.plus(other.negated())
    }

    pub fn negated(self) -> Sum {
        self.times(&Extended::Small(-1))
    }

    pub fn times(mut self, factor: &Extended) -> Sum {
        for (_, coefficient) in &mut self.terms {
            *coefficient = coefficient.times(factor);
        }
        self.constant = self.constant.times(factor);
        self
    }

    /// The same sum with each variable once, in their order, and none that is fixed or cancels out.
    pub(super) fn normalized(mut self, variables: &Variables) -> Sum {
        let constant = &mut self.constant;
        self.terms.retain(|(variable, coefficient)| match variables.domain(*variable).value() {
            Some(value) => {
                *constant = constant.plus(&value.times(coefficient));
                false
            }
            None => true,
        });
        self.terms.compact_sort_by_key(|&(variable, _)| variable);
        self.terms.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0;
            if is_same {
                kept.1 = kept.1.plus(&next.1);
            }
            is_same
        });
        self.terms.retain(|(_, coefficient)| *coefficient != Extended::ZERO);
        self
    }

    /// The bits of its longest number.
    pub fn bits(&self) -> u64 {
        self.terms.iter().fold(self.constant.bits(), |bits, (_, factor)| bits.max(factor.bits()))
    }

    pub fn bytes(&self) -> usize {
        let terms = self.terms.iter().map(|(_, factor)| size_of::<usize>() + factor.bytes());
        self.constant.bytes() + terms.sum::<usize>()
    }
}

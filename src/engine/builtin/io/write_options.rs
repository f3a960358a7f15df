//! The options of `write_term/2`.

use crate::engine::builtin::Access;
use crate::syntax::{VariableNames, WriteOptions};
use crate::term::error::{Domain, Exception, Formal};
use crate::term::{Cell, View, atom};

pub fn text_with_options(access: &mut Access, term: Cell, list: Cell) -> Result<String, Exception> {
    let mut options = WriteOptions { number_vars: false, ..WriteOptions::PLAIN };
    let mut names = VariableNames::default();
    let variable_names = access.world.notation.atoms.intern("variable_names");
    for option in access.items(list)? {
        let unknown = || Exception::domain_error(Domain::WriteOption, option);
        if let Some([pairs]) = access.store.heap.unpack(option, variable_names) {
            for pair in access.items(pairs).map_err(|error| {
                if pairs.is_var() || pairs.is(atom::DOT, 2) { error } else { unknown() }
            })? {
                let [name, value] =
                    access.store.heap.unpack(pair, atom::UNIFY).unwrap_or([pair; 2]);
                let given_name = if name == pair { None } else { access.atom_name(name).ok() };
                match given_name {
                    None if name.is_var() => return Err(Formal::Instantiation.into()),
                    None => return Err(unknown()),
                    Some(name) if value.is_var() => {
                        names.entry(value).or_insert_with(|| name.into());
                    }
                    Some(_) => {}
                }
            }
            continue;
        }
        if access.store.heap.subterms(option).any(Cell::is_var) {
            return Err(Formal::Instantiation.into());
        }
        let View::Compound(name, 1) = option.view() else { return Err(unknown()) };
        let value = access
            .atom_name(access.store.heap.arg(option, 0))
            .ok()
            .and_then(|word| word.parse().ok());
        *match access.world.notation.atoms.name(name) {
            "quoted" => &mut options.quoted,
            "ignore_ops" => &mut options.ignore_ops,
            "numbervars" => &mut options.number_vars,
            _ => return Err(unknown()),
        } = value.ok_or_else(unknown)?;
    }
    access.writer().to_string(
        term,
        WriteOptions { names: Some(&names).filter(|names| !names.is_empty()), ..options },
    )
}

//! Lays one file's keys over another's.

use toml::{Table, Value};

/// What becomes of a list of tables, such as `[[crater]]`, that both layers have.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Lists {
    /// The upper list's entries follow the lower one's, except for those that it has already. An upper
    /// list that is empty clears it.
    Added,
    /// The upper list stands alone.
    Replaced,
}

/// Lays `upper` over `lower`: its values win, and tables that both have are laid over key by key.
pub fn lay_over(lower: &mut Table, upper: Table, lists: Lists) {
    for (key, value) in upper {
        match (lower.get_mut(&key), value) {
            (Some(Value::Table(lower)), Value::Table(upper)) => lay_over(lower, upper, lists),
            (Some(Value::Array(lower)), Value::Array(upper))
                if lists == Lists::Added && holds_tables(&upper) =>
            {
                let new: Vec<_> = upper
                    .into_iter()
                    .filter(|entry| !lower.contains(entry))
                    .collect();
                lower.extend(new);
            }
            (_, value) => drop(lower.insert(key, value)),
        }
    }
}

/// A list of numbers, such as an offset, is one value.
pub(super) fn holds_tables(list: &[Value]) -> bool {
    list.first().is_some_and(Value::is_table)
}

//! The way from the top of a file to one of its values.

/// A dotted key, such as `start.height`, which also knows which entry of a list it is in.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Key(Vec<Step>);

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Step {
    Name(String),
    Entry(usize),
}

impl Key {
    /// The key called `name` in this table.
    pub fn child(&self, name: &str) -> Self {
        self.extended(Step::Name(name.into()))
    }

    /// An entry of this list, counted from 0.
    pub fn entry(&self, index: usize) -> Self {
        self.extended(Step::Entry(index))
    }

    fn extended(&self, step: Step) -> Self {
        let mut longer = self.clone();
        longer.0.push(step);
        longer
    }

    pub(super) fn steps(&self) -> &[Step] {
        &self.0
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|step| match step {
            Step::Name(name) => Some(name.as_str()),
            Step::Entry(_) => None,
        })
    }
}

impl From<&str> for Key {
    fn from(dotted: &str) -> Self {
        Self(
            dotted
                .split('.')
                .map(|name| Step::Name(name.into()))
                .collect(),
        )
    }
}

/// Entries are left out, as the line that comes with a key tells them apart.
impl std::fmt::Display for Key {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.names().collect::<Vec<_>>().join("."))
    }
}

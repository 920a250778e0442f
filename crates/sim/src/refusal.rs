//! How the readers of scenarios and vehicles refuse a key.

use lowgate_terrain::files::{Key, Mistake, MistakeKind, Source};

/// The result of reading or checking a settings file.
pub(crate) type Checked<T = ()> = Result<T, Mistake>;

/// A mistake of this `kind` at `key`. `words` go on from the key's name.
pub(crate) fn refuse_key<T>(
    source: &Source,
    key: impl Into<Key>,
    kind: MistakeKind,
    words: &str,
) -> Checked<T> {
    let key = key.into();
    let message = format!("`{key}` {words}");
    Err(source.mistake_at(key, kind, message))
}

/// The same, for a key that cannot hold together with the others.
pub(crate) fn contradiction<T>(source: &Source, key: impl Into<Key>, words: &str) -> Checked<T> {
    refuse_key(source, key, MistakeKind::Contradiction, words)
}

//! The TOML formats that users write.
//!
//! A file's text is parsed into a plain table, which is then read into the format's type. Reading
//! keeps track of the [`Key`] that it has reached, and the [`Source`] knows on which line each key
//! stands. So every error gives the file, the line, the key and the fix.

mod complaint;
mod key;
mod layering;
mod limits;
mod mistake;
mod reader;
mod source;

pub use key::Key;
pub use layering::{Lists, lay_over};
pub use limits::{Limit, limit};
pub use mistake::{Mistake, MistakeKind};
pub use source::Source;

use crate::{Error, Result, refuse};
use reader::Reader;
use serde::Serialize;
use serde::de::DeserializeOwned;
use toml::{Table, Value};

/// A file with more unreadable lines than this is taken to hold something else altogether.
const MOST_LINES_LEFT_OUT: usize = 50;

/// One kind of TOML file.
pub struct Format {
    /// The newest version that this build reads. A file without one is version 1.
    pub version: u32,
    /// Limits, each table with the prefix under which its keys stand.
    pub limits: &'static [(&'static str, &'static [Limit])],
}

impl Format {
    /// Checks and reads a file.
    pub fn parse<T: DeserializeOwned>(&self, source: &Source) -> Result<T> {
        Ok(self.parse_detailed(source)?)
    }

    /// Checks and reads keys that were laid together, the last of them from `source`.
    pub fn read<T: DeserializeOwned>(&self, table: Table, source: &Source) -> Result<T> {
        Ok(self.read_detailed(table, source)?)
    }

    /// Holds a value built in code to the limits of a file.
    pub fn validate<T: Serialize + DeserializeOwned>(&self, value: &T, origin: &str) -> Result<()> {
        match Table::try_from(value) {
            Ok(table) => self.read::<T>(table, &Source::new(origin, "")).map(drop),
            Err(error) => refuse!("{origin}: {error}"),
        }
    }

    /// Reads as much of a file as can be read, and gives an error for each line that was left out.
    pub fn salvage<T: DeserializeOwned + Default>(&self, source: &Source) -> (T, Vec<Error>) {
        let mut source = source.clone();
        let mut errors = Vec::new();
        while errors.len() < MOST_LINES_LEFT_OUT {
            let mistake = match self.parse_detailed(&source) {
                Ok(value) => return (value, errors),
                Err(mistake) => mistake,
            };
            let shorter = source.without_setting_at(&mistake);
            errors.push(mistake.into());
            let Some(shorter) = shorter else { break };
            source = shorter;
        }
        (T::default(), errors)
    }

    /// [`Self::parse`], with any mistake as data.
    pub fn parse_detailed<T: DeserializeOwned>(&self, source: &Source) -> Result<T, Mistake> {
        self.read_detailed(source.table()?, source)
    }

    /// [`Self::read`], with any mistake as data.
    pub fn read_detailed<T: DeserializeOwned>(
        &self,
        table: Table,
        source: &Source,
    ) -> Result<T, Mistake> {
        // A newer file may have keys that are unknown here, and its version explains them best.
        if let Some(&Value::Integer(version)) = table.get("version")
            && !(1..=self.version.into()).contains(&version)
        {
            let message = format!(
                "this build reads `version` 1 to {}; upgrade Lowgate to open newer files",
                self.version
            );
            return Err(source.mistake_at("version", MistakeKind::UnknownVersion, message));
        }
        let whole = Value::Table(table);
        T::deserialize(Reader::new(&whole, self.limits)).map_err(|complaint| {
            source.mistake_at(complaint.key(), complaint.kind, complaint.message())
        })
    }
}

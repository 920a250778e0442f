//! ESRI's ASCII grid: lines of `key value`, and then the samples as text, from the north.
//!
//! Text can only be read from its start, so the samples are parsed once into a scratch file.

use crate::dem::bands::{Kind, SampleType, Scratch, Strided, check_band, check_size};
use crate::dem::description::Description;
use crate::dem::georeference::north_up_grid;
use crate::dem::text::{excerpt, number, whole};
use crate::{Error, Result, refuse};
use glam::{DAffine2, DVec2};
use std::collections::HashMap;
use std::fs::File;
use std::io::{BufReader, Bytes, Read};
use std::path::Path;

const SAMPLE: SampleType = SampleType {
    kind: Kind::Float,
    bits: 64,
    big_endian: false,
};
const KEYS: [&str; 10] = [
    "ncols",
    "nrows",
    "xllcorner",
    "yllcorner",
    "xllcenter",
    "yllcenter",
    "cellsize",
    "dx",
    "dy",
    "nodata_value",
];

/// A double that is written out in full has about 310 digits.
const MAX_WORD_BYTES: usize = 512;

pub fn is_grid(text: &str) -> bool {
    text.split_whitespace().next().and_then(as_key).is_some()
}

fn as_key(word: &str) -> Option<&'static str> {
    KEYS.into_iter()
        .find(|key| key.eq_ignore_ascii_case(word.trim_start_matches('\u{feff}')))
}

pub fn describe(path: &Path, band: usize) -> Result<Description> {
    check_band(band, 1)?;
    let mut words = Words::open(path)?;
    let header = Header::read(&mut words)?;
    let size = [
        whole("ncols", header.require("ncols")?)?,
        whole("nrows", header.require("nrows")?)?,
    ];
    check_size(size)?;

    let mut scratch = Scratch::new(size)?;
    for row in 1..=size[1] {
        for column in 1..=size[0] {
            let word = words.current();
            if word.is_empty() {
                refuse!(
                    "truncated: the samples end in row {row} of {}; download it again",
                    size[1]
                );
            }
            let Some(value) = parse_sample(&word) else {
                refuse!(
                    "the sample in row {row}, column {column} is `{}`; it must be a number",
                    excerpt(&word)
                )
            };
            scratch.write(&value.to_le_bytes())?;
            words.advance()?;
        }
    }
    if parse_sample(&words.current()).is_some() {
        refuse!(
            "there are more samples than ncols × nrows, which is {} × {}; correct them",
            size[0],
            size[1]
        );
    }

    let samples = Box::new(Strided::plain(scratch.finish()?, SAMPLE, size)?);
    let mut description = Description::new("ASCII grid".into(), path, size, SAMPLE, samples);
    description.meaning.nodata = header.get("nodata_value");
    description.georeference.grid = header.grid(size[1]);
    Ok(description)
}

/// Programs in some locales write decimal commas, and some write `null` for a missing sample.
fn parse_sample(word: &str) -> Option<f64> {
    if word.eq_ignore_ascii_case("null") {
        return Some(f64::NAN);
    }
    word.parse()
        .or_else(|_| word.replace(',', ".").parse())
        .ok()
}

struct Header(HashMap<&'static str, f64>);

impl Header {
    /// Leaves `words` at the first sample.
    fn read(words: &mut Words) -> Result<Self> {
        let mut entries = HashMap::new();
        while let Some(key) = as_key(&words.current()) {
            words.advance()?;
            let value =
                parse_sample(&words.current()).map_or_else(|| number(key, &words.current()), Ok)?;
            entries.insert(key, value);
            words.advance()?;
        }
        Ok(Self(entries))
    }

    fn get(&self, key: &str) -> Option<f64> {
        self.0.get(key).copied()
    }

    fn require(&self, key: &str) -> Result<f64> {
        self.get(key)
            .ok_or_else(|| Error::Invalid(format!("the header has no `{key}`; add it")))
    }

    fn grid(&self, rows: usize) -> Option<DAffine2> {
        let cell_size = self.get("cellsize");
        let step = DVec2::new(self.get("dx").or(cell_size)?, self.get("dy").or(cell_size)?);
        let west = self
            .get("xllcorner")
            .or_else(|| Some(self.get("xllcenter")? - 0.5 * step.x))?;
        let south = self
            .get("yllcorner")
            .or_else(|| Some(self.get("yllcenter")? - 0.5 * step.y))?;
        Some(north_up_grid(
            DVec2::new(west, south + rows as f64 * step.y),
            step,
        ))
    }
}

/// The words of a file, one at a time, however long its lines are.
struct Words<'a> {
    path: &'a Path,
    bytes: Bytes<BufReader<File>>,
    word: Vec<u8>,
}

impl<'a> Words<'a> {
    fn open(path: &'a Path) -> Result<Self> {
        let file = File::open(path).map_err(Error::file(path))?;
        let mut words = Self {
            path,
            bytes: BufReader::new(file).bytes(),
            word: Vec::new(),
        };
        words.advance()?;
        Ok(words)
    }

    /// Empty at the end of the file.
    fn current(&self) -> std::borrow::Cow<'_, str> {
        String::from_utf8_lossy(&self.word)
    }

    fn advance(&mut self) -> Result<()> {
        self.word.clear();
        for byte in &mut self.bytes {
            let byte = byte.map_err(Error::file(self.path))?;
            if !byte.is_ascii_whitespace() {
                self.word.push(byte);
            } else if !self.word.is_empty() {
                break;
            }
            if self.word.len() > MAX_WORD_BYTES {
                refuse!(
                    "it has a word of over {MAX_WORD_BYTES} characters; samples must be separated by spaces"
                );
            }
        }
        Ok(())
    }
}

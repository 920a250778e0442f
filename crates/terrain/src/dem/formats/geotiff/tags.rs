//! The tags of a TIFF or BigTIFF, as the `tiff` crate parses them.

use crate::{Error, Result};
use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};
use tiff::TiffError;
use tiff::decoder::Decoder;
use tiff::tags::{ByteOrder, Tag};

/// The tags of one image in a file: the first, until [`Tags::next_image`] moves on.
pub struct Tags {
    decoder: Decoder<BufReader<File>>,
    pub path: PathBuf,
}

fn damaged(error: TiffError) -> Error {
    Error::Invalid(format!(
        "the TIFF header is truncated or damaged ({error}); download it again"
    ))
}

impl Tags {
    pub fn open(path: &Path) -> Result<Self> {
        let file = File::open(path).map_err(Error::file(path))?;
        let decoder = Decoder::new(BufReader::new(file)).map_err(damaged)?;
        Ok(Self {
            decoder,
            path: path.into(),
        })
    }

    /// Moves to the next image that can be understood, and says whether there was one.
    pub fn next_image(&mut self) -> Result<bool> {
        while self.decoder.more_images() {
            match self.decoder.next_image() {
                Ok(()) => return Ok(true),
                Err(TiffError::UnsupportedError(_)) => {}
                Err(error) => return Err(damaged(error)),
            }
        }
        Ok(false)
    }

    pub fn is_big_endian(&self) -> bool {
        self.decoder.byte_order() == ByteOrder::BigEndian
    }

    pub fn size(&mut self) -> Result<[usize; 2]> {
        Ok([
            self.first(Tag::ImageWidth, 0)?,
            self.first(Tag::ImageLength, 0)?,
        ])
    }

    /// The tag's integers, or none if it is absent.
    pub fn whole(&mut self, tag: Tag) -> Result<Vec<u64>> {
        Ok(self
            .decoder
            .find_tag_unsigned_vec(tag)
            .map_err(damaged)?
            .unwrap_or_default())
    }

    pub fn first(&mut self, tag: Tag, default: usize) -> Result<usize> {
        Ok(self
            .whole(tag)?
            .first()
            .map_or(default, |&value| value as usize))
    }

    pub fn real(&mut self, tag: Tag) -> Result<Vec<f64>> {
        let value = self.decoder.find_tag(tag).map_err(damaged)?;
        value
            .map_or(Ok(Vec::new()), |value| value.into_f64_vec())
            .map_err(damaged)
    }

    pub fn bytes(&mut self, tag: Tag) -> Result<Vec<u8>> {
        let value = self.decoder.find_tag(tag).map_err(damaged)?;
        value
            .map_or(Ok(Vec::new()), |value| value.into_u8_vec())
            .map_err(damaged)
    }

    pub fn text(&mut self, tag: Tag) -> Result<String> {
        let value = self.decoder.find_tag(tag).map_err(damaged)?;
        value
            .map_or(Ok(String::new()), |value| value.into_string())
            .map_err(damaged)
    }
}

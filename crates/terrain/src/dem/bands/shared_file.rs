//! Files that several threads read at any offset.

use crate::{Error, Result, refuse};
use std::fs::File;
use std::io::{BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

/// The most samples that are unpacked into a scratch file.
const MAX_SCRATCH_SAMPLES: u64 = 1 << 31;

#[derive(Clone)]
pub struct SharedFile {
    file: Arc<Mutex<File>>,
    path: PathBuf,
    length: u64,
}

impl SharedFile {
    pub fn open(path: &Path) -> Result<Self> {
        let file = File::open(path).map_err(Error::file(path))?;
        Self::over(file, path)
    }

    fn over(file: File, path: &Path) -> Result<Self> {
        let length = file.metadata().map_err(Error::file(path))?.len();
        Ok(Self {
            file: Arc::new(Mutex::new(file)),
            path: path.into(),
            length,
        })
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    /// Holds a header's claim against the file, so that nothing is allocated on the header's word alone.
    pub fn require_length(&self, needed: u64) -> Result<()> {
        if self.length < needed {
            refuse!(
                "truncated: the header needs {needed} bytes of data and there are {}; download it again",
                self.length
            );
        }
        Ok(())
    }

    pub fn read(&self, offset: u64, length: usize) -> Result<Vec<u8>> {
        self.require_length(offset.saturating_add(length as u64))?;
        let mut bytes = vec![0; length];
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(offset))
            .map_err(Error::file(&self.path))?;
        file.read_exact(&mut bytes)
            .map_err(Error::file(&self.path))?;
        Ok(bytes)
    }

    /// The first `most` bytes, or the whole of a shorter file.
    pub fn read_start(&self, most: usize) -> Result<Vec<u8>> {
        self.read(0, self.length.min(most as u64) as usize)
    }
}

/// A temporary file that holds the samples of a format that can only be read from its start.
pub struct Scratch {
    writer: BufWriter<File>,
    folder: PathBuf,
}

impl Scratch {
    pub fn new([width, height]: [usize; 2]) -> Result<Self> {
        if width as u64 * height as u64 > MAX_SCRATCH_SAMPLES {
            refuse!(
                "{width} × {height} samples are more than the 2³¹ that this format may have; use a GeoTIFF"
            );
        }
        let folder = std::env::temp_dir();
        let file = tempfile::tempfile().map_err(Error::file(&folder))?;
        Ok(Self {
            writer: BufWriter::new(file),
            folder,
        })
    }

    pub fn seek(&mut self, offset: u64) -> Result<()> {
        self.writer
            .seek(SeekFrom::Start(offset))
            .map_err(Error::file(&self.folder))?;
        Ok(())
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.writer
            .write_all(bytes)
            .map_err(Error::file(&self.folder))
    }

    pub fn finish(self) -> Result<SharedFile> {
        let file = self
            .writer
            .into_inner()
            .map_err(|error| Error::file(&self.folder)(error.into_error()))?;
        SharedFile::over(file, &self.folder)
    }
}

//! What every band can do, and the sizes that any band must keep to.

use crate::{Result, refuse};

const MAX_SIDE: usize = 500_000;

/// No chunk is unpacked into more memory than this.
pub(crate) const MAX_CHUNK_BYTES: usize = 256 << 20;

/// A rectangle of samples. Each pair is a column and then a row.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Area {
    pub first: [usize; 2],
    pub size: [usize; 2],
}

/// One band of a raster.
pub(crate) trait Band: Send + Sync {
    /// The columns and rows that are best read together. Chunks of this size tile the raster.
    fn chunk_size(&self) -> [usize; 2];

    /// Passes each row of one chunk to `each_row`, from the top. `chunk` is clipped to the raster.
    fn read(&self, chunk: Area, each_row: &mut dyn FnMut(&[f64])) -> Result<()>;
}

/// Refuses a size that no elevation model has, before anything is computed from it.
pub(crate) fn check_size([width, height]: [usize; 2]) -> Result<()> {
    if width.min(height) < 2 || width.max(height) > MAX_SIDE {
        refuse!(
            "the header claims {width} × {height} samples, and each side must be 2 to {MAX_SIDE}; the file is damaged, or needs cropping"
        );
    }
    Ok(())
}

/// Refuses a band, counted from 0, that the file does not have.
pub(crate) fn check_band(band: usize, bands: usize) -> Result<()> {
    match bands {
        _ if band < bands => Ok(()),
        0 => refuse!("the header claims that there are no bands; the file is damaged"),
        1 => refuse!(
            "there is no band {}, as the file has only one; leave out --dem-band",
            band + 1
        ),
        _ => refuse!(
            "there is no band {}; give --dem-band 1 to {bands}",
            band + 1
        ),
    }
}

/// Refuses chunks that are empty or too large to hold in memory.
pub(crate) fn check_chunk([width, height]: [usize; 2], bytes_per_pixel: usize) -> Result<()> {
    let bytes = width
        .saturating_mul(height)
        .saturating_mul(bytes_per_pixel.max(size_of::<f32>()));
    if bytes == 0 || bytes > MAX_CHUNK_BYTES {
        refuse!("strips or tiles of {width} × {height} samples cannot be read by window");
    }
    Ok(())
}

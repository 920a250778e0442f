//! Opens a glTF file, with the buffers that it holds or names.

use anyhow::{Context, Result, anyhow, bail, ensure};
use base64::Engine;
use gltf::buffer::{Source, View};
use gltf::json::mesh::Semantic;
use gltf::json::validation::Checked;
use gltf::{Document, Gltf};
use lowgate_terrain::files::folder_of;
use percent_encoding::percent_decode_str;
use std::path::{Path, PathBuf};

const MEGABYTE: u64 = 1 << 20;
const MOST_MEGABYTES: u64 = 256;
/// A .glb file begins with this, a version and its own length.
const BINARY_MAGIC: [u8; 4] = *b"glTF";

pub struct Files {
    pub document: Document,
    buffers: Vec<Vec<u8>>,
    folder: PathBuf,
}

impl Files {
    pub fn open(path: &Path) -> Result<Self> {
        let Gltf { document, mut blob } = parse(&read_file(path)?)?;
        let mut files = Self {
            document,
            buffers: Vec::new(),
            folder: folder_of(path).into(),
        };
        let read = |buffer: gltf::Buffer| match buffer.source() {
            Source::Bin => blob.take().context("its data is missing; export it again"),
            Source::Uri(address) => files.fetch(address),
        };
        files.buffers = files.document.buffers().map(read).collect::<Result<_>>()?;
        for view in files.document.views() {
            files.view(&view)?;
        }
        Ok(files)
    }

    pub fn buffer(&self, index: usize) -> Option<&[u8]> {
        self.buffers.get(index).map(Vec::as_slice)
    }

    pub fn view(&self, view: &View) -> Result<&[u8]> {
        let buffer = self.buffer(view.buffer().index());
        let bytes = buffer.and_then(|all| all.get(view.offset()..)?.get(..view.length()));
        bytes.context("its data is cut short; export it again")
    }

    /// The bytes that an address holds, or those of the file that it names.
    pub fn fetch(&self, address: &str) -> Result<Vec<u8>> {
        if let Some((_, encoded)) = address.split_once(";base64,") {
            let decoded = base64::prelude::BASE64_STANDARD.decode(encoded);
            return decoded.map_err(|_| anyhow!("its embedded data is damaged; export it again"));
        }
        if address.contains("://") {
            bail!("it names {address}, and nothing is downloaded; export it as one .glb file");
        }
        if address.contains([':', '\\']) {
            bail!("it names {address}, which is a path of Windows; export it as one .glb file");
        }
        let path = self
            .folder
            .join(&*percent_decode_str(address).decode_utf8_lossy());
        let advice = || format!("it needs {}; keep that beside it", path.display());
        read_file(&path).with_context(advice)
    }
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    let details = path.metadata()?;
    ensure!(details.is_file(), "it is not a file");
    ensure!(
        details.len() <= MOST_MEGABYTES * MEGABYTE,
        "it is over {MOST_MEGABYTES} MiB; simplify it"
    );
    Ok(std::fs::read(path)?)
}

fn parse(bytes: &[u8]) -> Result<Gltf> {
    let damaged = |cause: String| anyhow!("it is not sound glTF 2 ({cause}); export it again");
    check_stated_length(bytes).map_err(|cause| damaged(cause.into()))?;
    let unchecked = Gltf::from_slice_without_validation(bytes);
    let Gltf { document, blob } = unchecked.map_err(|error| damaged(error.to_string()))?;
    let root = document.into_json();
    if let Some(extension) = root.extensions_required.first() {
        bail!("it needs the extension {extension}; export it without that, and uncompressed");
    }
    if !has_its_positions(&root) || !root.images.iter().all(has_a_source) {
        return Err(damaged("it names data that it lacks".into()));
    }
    let document = Document::from_json(root).map_err(|error| damaged(error.to_string()))?;
    Ok(Gltf { document, blob })
}

// The glTF crate takes these three things for granted, and panics without them.

fn check_stated_length(bytes: &[u8]) -> Result<(), &'static str> {
    match bytes.as_chunks().0 {
        [BINARY_MAGIC, _, length, ..] => {
            let is_whole = u32::from_le_bytes(*length) as usize == bytes.len();
            is_whole.then_some(()).ok_or("its length is wrong")
        }
        _ => Ok(()),
    }
}

fn has_its_positions(root: &gltf::json::Root) -> bool {
    let primitives = root.meshes.iter().flat_map(|mesh| &mesh.primitives);
    let mut positions =
        primitives.filter_map(|it| it.attributes.get(&Checked::Valid(Semantic::Positions)));
    positions.all(|index| index.value() < root.accessors.len())
}

fn has_a_source(image: &gltf::json::Image) -> bool {
    match image.buffer_view {
        Some(_) => image.mime_type.is_some(),
        None => image.uri.is_some(),
    }
}

//! Mutation fuzzing of every format and companion. `LOWGATE_FUZZ_CASES` sets the cases for each file.

use crate::elevation_support::*;
use crate::{export, moon};
use exr::prelude::Encoding;
use lowgate_terrain::ElevationModel;
use lowgate_terrain::random::Random;
use rayon::prelude::*;

const USUAL_CASES: u64 = 250;

/// Headers lie within this many bytes of a file's start or, in some TIFFs, of its end.
const HEADER_BYTES: usize = 620;

const WORDS: [&[u8]; 16] = [
    b"0",
    b"-1",
    b"1e308",
    b"18446744073709551615",
    b"NaN",
    b"\"",
    b"(",
    b"<",
    b"#",
    b"/*",
    b"\nEND\n",
    b"\nBANDS = 999999\n",
    b"\xff\xff\xff\xff",
    b"\0\0\0\0",
    b"\xff\xff\xff\x7f",
    "é".as_bytes(),
];

/// The file that is damaged, and the file that is then opened.
const WRITTEN_BY_GDAL: [(&str, &str); 20] = [
    ("lzw.tif", "lzw.tif"),
    ("zstd.tif", "zstd.tif"),
    ("packbits.tif", "packbits.tif"),
    ("lerc.tif", "lerc.tif"),
    ("lerc_deflate.tif", "lerc_deflate.tif"),
    ("lerc_zstd.tif", "lerc_zstd.tif"),
    ("twelve_bit.tif", "twelve_bit.tif"),
    ("jpeg.tif", "jpeg.tif"),
    ("webp.tif", "webp.tif"),
    ("fax.tif", "fax.tif"),
    ("inner_mask.tif", "inner_mask.tif"),
    ("outer_mask.tif.msk", "outer_mask.tif"),
    ("baseline.tif.aux.xml", "baseline.tif"),
    ("cube.lbl", "cube.cub"),
    ("array.xml", "array.xml"),
    ("envi.hdr", "envi.dat"),
    ("grid.asc", "grid.asc"),
    ("grid.prj", "grid.asc"),
    ("picture.png", "picture.png"),
    ("picture.png.aux.xml", "picture.png"),
];

struct Seed {
    folder: Folder,
    damaged: &'static str,
    opened: &'static str,
    keys: &'static str,
}

impl Seed {
    fn new(name: &'static str, bytes: Vec<u8>, keys: &'static str) -> Self {
        let folder = Folder::new();
        folder.write(name, bytes);
        Self {
            folder,
            damaged: name,
            opened: name,
            keys,
        }
    }

    /// Says how many of the damaged files could still be opened.
    fn fuzz(&self, cases: u64) -> u64 {
        let whole = std::fs::read(self.folder.path(self.damaged)).unwrap();
        let file = described(self.folder.path(self.opened), self.keys);
        ElevationModel::open(&file).unwrap();
        let mut opened = 0;
        for case in 0..cases {
            self.folder.write(
                self.damaged,
                mutated(whole.clone(), &mut Random::new(case, self.damaged)),
            );
            let outcome = std::panic::catch_unwind(|| {
                ElevationModel::open(&file).map(|model| model.info().clone())
            });
            match outcome.unwrap_or_else(|_| panic!("case {case} of {} panicked", self.damaged)) {
                Ok(info) => {
                    let is_placed = [info.spacing, info.center_lat, info.center_lon]
                        .iter()
                        .all(|x| x.is_finite());
                    assert!(
                        info.min <= info.max && is_placed,
                        "case {case} of {}: {info:?}",
                        self.damaged
                    );
                    opened += 1;
                }
                Err(error) => assert!(error.to_string().contains(self.opened), "{error}"),
            }
        }
        opened
    }
}

fn seeds() -> Vec<Seed> {
    let mut seeds = vec![
        Seed::new(
            "a.img",
            pds3_attached(&pds3_label("2", PDS3_FLOATS), samples()),
            "",
        ),
        Seed::new("a.npy", pattern_npy(), "spacing = 2"),
        Seed::new("a.png", interlaced_png(), CODE_KEYS),
        Seed::new(
            "zip.exr",
            exr(Encoding::SMALL_LOSSLESS, &[("Y", samples().collect())]),
            "spacing = 2",
        ),
        Seed::new(
            "tiles.exr",
            exr(Encoding::FAST_LOSSLESS, &[("Y", samples().collect())]),
            "spacing = 2",
        ),
    ];
    for (damaged, opened) in WRITTEN_BY_GDAL {
        let folder = Folder::with_formats(opened.split('.').next().unwrap());
        seeds.push(Seed {
            folder,
            damaged,
            opened,
            keys: if opened == "webp.tif" { "band = 1" } else { "" },
        });
    }
    let ground = moon("preset = 'regolith'");
    for (damaged, opened) in [
        ("own.tif", "own.tif"),
        ("own.png", "own.png"),
        ("own.r16.json", "own.r16"),
    ] {
        let folder = Folder::new();
        export(20, 2.0)
            .write(&ground, folder.path(opened), &|_| ())
            .unwrap();
        seeds.push(Seed {
            folder,
            damaged,
            opened,
            keys: "",
        });
    }
    seeds
}

fn mutated(mut bytes: Vec<u8>, random: &mut Random) -> Vec<u8> {
    let mut below = |limit: usize| random.bits() as usize % limit.max(1);
    for _ in 0..1 + below(4) {
        let near_an_end = below(HEADER_BYTES.min(bytes.len()));
        let at = match below(4) {
            0 => below(bytes.len()),
            1 => bytes.len() - near_an_end,
            _ => near_an_end,
        };
        let word = WORDS[below(WORDS.len())];
        let (removed, inserted) = match below(16) {
            0 => (bytes.len(), Vec::new()),
            1..4 => (below(8), word.to_vec()),
            4..8 => (word.len(), word.to_vec()),
            8..12 => (1, vec![below(20) as u8]),
            _ => (1, vec![below(256) as u8]),
        };
        let end = (at + removed).min(bytes.len());
        bytes.splice(at..end, inserted);
    }
    bytes
}

#[test]
fn damaged_files_are_read_or_refused_by_name() {
    let cases =
        std::env::var("LOWGATE_FUZZ_CASES").map_or(USUAL_CASES, |cases| cases.parse().unwrap());
    let seeds = seeds();
    let opened: u64 = seeds.par_iter().map(|seed| seed.fuzz(cases)).sum();
    let total = cases * seeds.len() as u64;
    assert!(
        (total / 50..total * 9 / 10).contains(&opened),
        "{opened} of {total} opened: the mutations are too weak or too strong to tell anything"
    );
}

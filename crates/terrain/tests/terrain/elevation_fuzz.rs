//! Mutation fuzzing of every header. `LOWGATE_FUZZ_CASES` makes the run longer.

use crate::elevation::{attached, samples};
use crate::{export, moon};
use lowgate_terrain::random::Random;
use lowgate_terrain::{ElevationFile, ElevationModel};
use rayon::prelude::*;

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

fn mutate(bytes: &mut Vec<u8>, header: std::ops::Range<usize>, random: &mut Random) {
    for _ in 0..1 + random.bits() % 4 {
        let (at, word) = (
            (header.start + random.bits() as usize % header.len()).min(bytes.len()),
            WORDS[random.bits() as usize % WORDS.len()],
        );
        let end = |length: usize| (at + length).min(bytes.len());
        match random.bits() % 16 {
            0 => bytes.truncate(at),
            1..4 => drop(bytes.splice(at..end(random.bits() as usize % 8), word.iter().copied())),
            4..8 => drop(bytes.splice(at..end(word.len()), word.iter().copied())),
            8..12 => drop(bytes.splice(at..end(1), [(random.bits() % 20) as u8])),
            _ => drop(bytes.splice(at..end(1), [random.bits() as u8])),
        }
    }
}

#[test]
fn damaged_headers_are_read_or_refused_by_name() {
    let (folder, ground) = (tempfile::tempdir().unwrap(), moon("preset = 'regolith'"));
    let mut seeds = vec![("img", attached(samples()), 0..620)];
    for extension in ["tif", "npy", "png"] {
        let path = folder.path().join(format!("seed.{extension}"));
        export(20, 2.0).write(&ground, &path, &|_| ()).unwrap();
        let bytes = std::fs::read(path).unwrap();
        // Our TIFFs have their tags on both sides of the samples.
        seeds.extend(
            [(extension, bytes.clone(), 0..if extension == "tif" { 360 } else { 130 })]
                .into_iter()
                .chain((extension == "tif").then(|| (extension, bytes.clone(), bytes.len() - 300..bytes.len()))),
        );
    }
    let cases = std::env::var("LOWGATE_FUZZ_CASES").map_or(20_000, |cases| cases.parse().unwrap());
    let attempt = |case: u64| {
        let ((extension, mut bytes, header), mut random) =
            (seeds[case as usize % seeds.len()].clone(), Random::new(case, "fuzz"));
        mutate(&mut bytes, header, &mut random);
        let mut file = ElevationFile::new(folder.path().join(format!("case-{case}.{extension}")));
        if matches!(extension, "npy" | "png") {
            (file.spacing, file.range) = (Some(2.0), Some([0.0, 50.0]));
        }
        std::fs::write(&file.file, bytes).unwrap();
        let opened = std::panic::catch_unwind(|| ElevationModel::open(&file).map(|model| model.info().clone()))
            .unwrap_or_else(|_| panic!("case {case} panicked"));
        std::fs::remove_file(&file.file).unwrap();
        match &opened {
            Ok(info) => assert!(
                info.min <= info.max
                    && [info.spacing, info.center_lat, info.center_lon].iter().all(|value| value.is_finite()),
                "case {case}: {info:?}"
            ),
            Err(error) => assert!(error.to_string().contains(&format!("case-{case}")), "{error}"),
        }
        opened.is_ok()
    };
    let opened = (0..cases).into_par_iter().filter(|&case| attempt(case)).count() as u64;
    assert!(
        (cases / 50..cases * 9 / 10).contains(&opened),
        "{opened} opened: the mutations are too weak or too strong to tell anything"
    );
}

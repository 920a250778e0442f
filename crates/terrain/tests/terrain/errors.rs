use lowgate_terrain::files::MistakeKind;
use lowgate_terrain::{Error, ErrorKind, World};

/// Each is the second line of a file, with the key and the kind that it should be reported as.
const MISTAKES: &[(&str, &str, MistakeKind)] = &[
    ("scale = = 1", "", MistakeKind::Syntax),
    (
        "craters.waer = 1.0",
        "craters.waer",
        MistakeKind::UnknownKey,
    ),
    ("fbm.seed = 1", "fbm.seed", MistakeKind::UnknownKey),
    ("pad = [{ margin = 1.0 }]", "pad", MistakeKind::MissingKey),
    ("scale = 'big'", "scale", MistakeKind::WrongType),
    ("detail = 3", "detail", MistakeKind::WrongType),
    ("pad = { radius = 1.0 }", "pad", MistakeKind::WrongType),
    (
        "craters.wear = 99.0",
        "craters.wear",
        MistakeKind::OutOfRange,
    ),
    ("seed = -1", "seed", MistakeKind::OutOfRange),
    ("ground = 'cheese'", "ground", MistakeKind::BadValue),
    ("preset = 'cheese'", "preset", MistakeKind::BadValue),
    ("age.mare = 4.4", "age.mare", MistakeKind::Contradiction),
    ("version = 99", "version", MistakeKind::UnknownVersion),
];

fn file_with(line: &str) -> String {
    format!("contrast = 1.0\n{line}")
}

#[test]
fn a_mistake_in_a_world_has_its_file_line_key_and_kind() {
    for &(line, key, kind) in MISTAKES {
        let mistake = World::parse_detailed(&file_with(line), "my.toml").unwrap_err();
        assert_eq!(mistake.origin, "my.toml", "{line}");
        assert_eq!(mistake.line, Some(2), "{line}");
        assert_eq!(mistake.key, key, "{line}");
        assert_eq!(mistake.kind, kind, "{line}");
    }
}

#[test]
fn parsing_reports_every_mistake_as_invalid_and_quotes_its_line() {
    for &(line, ..) in MISTAKES {
        let text = file_with(line);
        let mistake = World::parse_detailed(&text, "my.toml").unwrap_err();
        let Err(Error::Invalid(message)) = World::parse(&text, "my.toml") else {
            panic!("{line} should be invalid");
        };
        let expected = format!("my.toml, line 2: {}\n    {line}", mistake.message);
        assert_eq!(message, expected);
    }
}

#[test]
fn a_missing_file_and_an_unknown_name_are_of_different_kinds() {
    let missing = World::load("absent.toml").unwrap_err();
    assert_eq!(missing.kind(), ErrorKind::File);
    let unknown = World::preset("cheese").unwrap_err();
    assert_eq!(unknown.kind(), ErrorKind::Invalid);
}

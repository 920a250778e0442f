use lowgate_terrain::{Site, places};
use std::collections::HashSet;

fn site(text: &str) -> Site {
    text.parse().unwrap()
}

#[test]
fn every_place_is_found_by_its_own_name_and_is_a_site() {
    let mut names = HashSet::new();
    for place in places::all() {
        assert!(names.insert(place.name), "{} is listed twice", place.name);
        assert_eq!(places::find(place.name).unwrap().name, place.name);
        assert!(place.name.parse::<Site>().is_ok(), "{}", place.name);
    }
    assert!(names.len() > 500);
}

#[test]
fn names_are_read_as_people_type_them() {
    for (typed, name) in [
        ("TYCHO", "Tycho"),
        ("tycho crater", "Tycho"),
        ("von-karman", "Von Kármán"),
        ("mare_imbrium", "Mare Imbrium"),
        ("imbrium", "Mare Imbrium"),
        ("Imbrium Basin", "Imbrium basin"),
        ("rima hadley", "Rima Hadley"),
        ("hadley rille", "Rima Hadley"),
        ("Mount Hadley", "Mons Hadley"),
        ("Mons Malapert", "Malapert massif"),
        ("malapert crater", "Malapert"),
        ("taurus-littrow", "Taurus-Littrow valley"),
    ] {
        assert_eq!(places::find(typed).map(|place| place.name), Some(name));
    }
    for nothing in ["", "crater", "mare", "12", "Rima Tycho"] {
        assert!(nothing.parse::<Site>().is_err(), "{nothing}");
    }
}

#[test]
fn released_names_keep_their_figures() {
    assert_eq!(site("apollo15"), site("26.132,3.634"));
    assert_eq!(site("Shackleton"), site("-89.67,129.78"));
    assert_eq!(site("malapert"), site("-86,2.7"));
}

#[test]
fn a_misspelt_name_gets_a_suggestion() {
    let error = |text: &str| text.parse::<Site>().unwrap_err().to_string();
    assert!(error("kopernicus").contains("did you mean `Copernicus`?"));
    assert!(error("qqqq").contains("`lowgate places` lists the names"));
}

#[test]
fn a_search_puts_names_that_start_with_the_text_first() {
    let names = |text| -> Vec<_> { places::search(text).iter().map(|each| each.name).collect() };
    assert_eq!(names("imb"), ["Imbrium basin", "Mare Imbrium"]);
    assert_eq!(names("tyco"), ["Tycho"]);
    assert!(names("").is_empty() && names("qqqq").is_empty());
}

//! Reads the values of flags. Each error says what form to use.

use lowgate_terrain::files::{odd_character, read_number};
use std::ops::RangeInclusive;

/// A reader of numbers from `low` to `high`.
pub fn within(low: f64, high: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| match read_number(text) {
        Ok(number) if (low..=high).contains(&number) => Ok(number),
        Ok(_) => Err(format!("use a number from {low} to {high}")),
        Err(cause) => Err(format!("{cause}; use a number from {low} to {high}")),
    }
}

/// A reader of whole numbers within `range`.
pub fn whole<T>(range: RangeInclusive<T>) -> impl Fn(&str) -> Result<T, String> + Clone
where
    T: std::str::FromStr + std::fmt::Display + PartialOrd + Clone,
{
    move |text| {
        let number = text
            .trim()
            .parse()
            .ok()
            .filter(|number| range.contains(number));
        number.ok_or_else(|| {
            let advice = format!(
                "use a whole number from {} to {}, in digits alone",
                range.start(),
                range.end()
            );
            with_cause(text, advice)
        })
    }
}

/// Two numbers, with a comma or a space between them.
pub fn pair(text: &str) -> Result<[f64; 2], String> {
    let bare = text
        .trim()
        .trim_start_matches(['(', '['])
        .trim_end_matches([')', ']']);
    let parts: Vec<_> = if bare.contains(',') {
        bare.split(',').collect()
    } else {
        bare.split_whitespace().collect()
    };
    let number = |part: &str| read_number(part).ok().filter(|number| number.is_finite());
    let numbers = match parts[..] {
        [first, second] => number(first).zip(number(second)),
        _ => None,
    };
    let advice =
        "give two numbers with one comma between them and decimal points, such as -1200,45.5";
    numbers
        .map(Into::into)
        .ok_or_else(|| with_cause(text, advice.into()))
}

/// The two whole numbers of `300x200`, if each is within `range`.
pub fn sides<T: std::str::FromStr + PartialOrd>(
    text: &str,
    range: &RangeInclusive<T>,
) -> Option<(T, T)> {
    let side = |part: &str| part.trim().parse().ok().filter(|side| range.contains(side));
    let (width, height) = text.split_once(['x', 'X', '×'])?;
    side(width).zip(side(height))
}

/// Puts the name of any odd character in `text` before the advice.
pub fn with_cause(text: &str, advice: String) -> String {
    match odd_character(text) {
        Some(cause) => format!("{cause}; {advice}"),
        None => advice,
    }
}

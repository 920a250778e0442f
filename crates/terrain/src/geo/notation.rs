//! Reads a latitude and a longitude as people write them and as web pages print them.
//!
//! The text is cut into numbers, marks (degrees, minutes, seconds), hemisphere letters and commas.
//! Those are divided between two angles, and each angle is then read by itself.

use crate::typing::{TYPOGRAPHIC_MINUSES, is_invisible};

const MINUTES_IN_A_DEGREE: f64 = 60.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token {
    Number(f64),
    /// The unit of the number before it: 0 for degrees, 1 for minutes and 2 for seconds.
    Mark(usize),
    Hemisphere(Axis, f64),
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Axis {
    Latitude,
    Longitude,
}

struct Angle {
    degrees: f64,
    /// If the last number has no mark after it, how many of minutes and seconds there are.
    unmarked_parts: usize,
    /// Known if a hemisphere was named.
    axis: Option<Axis>,
}

/// Why a text is not a latitude and a longitude.
#[derive(Debug, PartialEq)]
pub(crate) enum Unreadable {
    /// It is in no notation that is known here.
    Unknown,
    /// It is in a known notation, with this fault.
    Because(&'static str),
}

/// Degrees north and east.
pub(crate) fn read(text: &str) -> Result<[f64; 2], Unreadable> {
    let tokens = tokens(text).ok_or(Unreadable::Unknown)?;
    let (first, second) = divide(&tokens)?;
    let first = angle(first)?;
    let second = angle(second)?;
    // `26,5 3` and `26° 3,5°` are more likely to hold a decimal comma than minutes in one angle alone.
    if first.unmarked_parts != second.unmarked_parts {
        return Err(Unreadable::Because(
            "write decimals with a point, and minutes and seconds with ′ and ″ or ' and \"",
        ));
    }
    if first.axis.is_some() && first.axis == second.axis {
        return Err(Unreadable::Because(
            "one angle must be north or south, and the other east or west",
        ));
    }
    let longitude_is_first =
        first.axis == Some(Axis::Longitude) || second.axis == Some(Axis::Latitude);
    Ok(if longitude_is_first {
        [second.degrees, first.degrees]
    } else {
        [first.degrees, second.degrees]
    })
}

fn tokens(text: &str) -> Option<Vec<Token>> {
    let plain = text
        .to_lowercase()
        .replace(TYPOGRAPHIC_MINUSES, "-")
        .replace(is_invisible, " ");
    let plain = plain.replace(['′', '’', '‘', '´'], "'").replace("''", "\"");
    let mut rest = plain
        .trim()
        .trim_start_matches(['(', '['])
        .trim_end_matches([')', ']'])
        .trim();
    let mut tokens = Vec::new();
    while !rest.is_empty() {
        let (token, length) = next_token(rest)?;
        tokens.push(token);
        rest = rest[length..]
            .trim_start_matches(|character: char| character.is_whitespace() || character == ':');
    }
    Some(tokens)
}

/// The token at the start of `text`, and its length in bytes.
fn next_token(text: &str) -> Option<(Token, usize)> {
    let first = text.chars().next()?;
    if first.is_ascii_alphabetic() {
        let length = text
            .find(|character: char| !character.is_ascii_alphabetic())
            .unwrap_or(text.len());
        return Some((word(&text[..length])?, length));
    }
    let token = match first {
        '°' | 'º' | '˚' => Token::Mark(0),
        '\'' => Token::Mark(1),
        '"' | '″' | '”' | '“' => Token::Mark(2),
        ',' | ';' | '/' => Token::Comma,
        _ => return number(text),
    };
    Some((token, first.len_utf8()))
}

fn word(word: &str) -> Option<Token> {
    Some(match word {
        "n" | "north" => Token::Hemisphere(Axis::Latitude, 1.0),
        "s" | "south" => Token::Hemisphere(Axis::Latitude, -1.0),
        "e" | "east" => Token::Hemisphere(Axis::Longitude, 1.0),
        "w" | "west" => Token::Hemisphere(Axis::Longitude, -1.0),
        "deg" | "degrees" => Token::Mark(0),
        _ => return None,
    })
}

/// The longest start of `text` that is a number, so that `1e-5` is one and the `e` of `3.6e` is not part of one.
fn number(text: &str) -> Option<(Token, usize)> {
    let may_belong = |character: char| character.is_ascii_digit() || "+-.e".contains(character);
    let longest = text
        .find(|character| !may_belong(character))
        .unwrap_or(text.len());
    (1..=longest)
        .rev()
        .find_map(|length| Some((Token::Number(text[..length].parse().ok()?), length)))
}

/// The tokens of the first angle and those of the second.
fn divide(tokens: &[Token]) -> Result<(&[Token], &[Token]), Unreadable> {
    let places = |wanted: fn(&Token) -> bool| -> Vec<usize> {
        (0..tokens.len())
            .filter(|&place| wanted(&tokens[place]))
            .collect()
    };
    let numbers = places(|token| matches!(token, Token::Number(_)));
    let hemispheres = places(|token| matches!(token, Token::Hemisphere(..)));
    let degree_marks = places(|token| *token == Token::Mark(0));
    match places(|token| *token == Token::Comma)[..] {
        [] => {}
        [comma] => return Ok((&tokens[..comma], &tokens[comma + 1..])),
        _ => {
            return Err(Unreadable::Because(
                "write decimals with a point, not a comma",
            ));
        }
    }
    let second_starts = match (&hemispheres[..], &degree_marks[..], &numbers[..]) {
        // N 8 E 15
        (&[0, second], ..) => second,
        // 8 N 15 E
        (&[first, _], ..) => first + 1,
        // 8° 30′ 15° 20′
        (_, &[_, second], _) => second - 1,
        // 8.5 15.3
        (.., &[_, second]) => second,
        _ => return Err(Unreadable::Unknown),
    };
    Ok(tokens.split_at(second_starts))
}

fn angle(tokens: &[Token]) -> Result<Angle, Unreadable> {
    let (axis, direction, figures) = match tokens {
        [Token::Hemisphere(axis, direction), figures @ ..]
        | [figures @ .., Token::Hemisphere(axis, direction)] => (Some(*axis), *direction, figures),
        figures => (None, 1.0, figures),
    };
    let parts = parts(figures)?;
    let (&whole_degrees, fractions) = parts.split_first().ok_or(Unreadable::Unknown)?;
    // The sign is taken from the text, since the degrees of −0° 30′ are zero.
    let is_negative = whole_degrees.is_sign_negative();
    if is_negative && axis.is_some() {
        return Err(Unreadable::Because(
            "give a minus sign or a hemisphere's letter, not both",
        ));
    }
    if fractions
        .iter()
        .any(|part| !(0.0..MINUTES_IN_A_DEGREE).contains(part))
    {
        return Err(Unreadable::Because(
            "minutes and seconds run from 0 to under 60",
        ));
    }
    let size = parts
        .iter()
        .rev()
        .fold(0.0, |finer, part| part.abs() + finer / MINUTES_IN_A_DEGREE);
    let sign = if is_negative { -1.0 } else { direction };
    let ends_with_a_mark = matches!(figures.last(), Some(Token::Mark(_)));
    let unmarked_parts = if ends_with_a_mark { 0 } else { fractions.len() };
    Ok(Angle {
        degrees: sign * size,
        unmarked_parts,
        axis,
    })
}

/// Degrees, and then minutes and seconds if there are any.
fn parts(figures: &[Token]) -> Result<Vec<f64>, Unreadable> {
    const MOST_PARTS: usize = 3;
    let mut parts: Vec<f64> = Vec::new();
    for token in figures {
        let last_is_whole = parts.last().is_none_or(|last| last.fract() == 0.0);
        match *token {
            Token::Number(number) if last_is_whole && parts.len() < MOST_PARTS => {
                parts.push(number)
            }
            Token::Mark(unit) if unit + 1 == parts.len() => {}
            _ => return Err(Unreadable::Unknown),
        }
    }
    Ok(parts)
}

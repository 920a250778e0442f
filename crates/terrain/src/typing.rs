//! Recognises what word processors, web pages and other countries' habits do to typed text, so that
//! an error can name the cause.

const CURLY_QUOTES: [char; 8] = ['“', '”', '„', '‟', '‘', '’', '«', '»'];
/// The minus sign, and the hyphens and dashes that typesetting puts in place of `-`.
pub(crate) const TYPOGRAPHIC_MINUSES: [char; 7] = ['−', '‐', '‑', '‒', '–', '—', '－'];
const DIGITS_IN_A_THOUSAND: usize = 3;

/// Characters that look like a space or like nothing at all.
pub(crate) fn is_invisible(character: char) -> bool {
    let has_no_width = matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}');
    let is_blank = character.is_whitespace() || character.is_control();
    has_no_width || (is_blank && !matches!(character, ' ' | '\t' | '\n' | '\r'))
}

/// Names the first character of `text` that only looks like a plain one, and says what to type.
pub fn odd_character(text: &str) -> Option<String> {
    text.chars().find_map(|character| {
        let code = u32::from(character);
        if CURLY_QUOTES.contains(&character) {
            Some(format!("{character} is a curly quote; use straight quotes, \" or '"))
        } else if TYPOGRAPHIC_MINUSES.contains(&character) {
            Some(format!("{character} is a typographic minus or dash (U+{code:04X}); type a plain - in its place"))
        } else if is_invisible(character) {
            Some(format!("there is an invisible character (U+{code:04X}); delete it, or type this part again"))
        } else {
            None
        }
    })
}

/// Reads a number from the command line. The error names a comma or an odd character, if that is the cause.
pub fn read_number(text: &str) -> Result<f64, String> {
    let plain =
        text.trim_matches(|character: char| character.is_whitespace() || is_invisible(character));
    let plain = plain.replace(TYPOGRAPHIC_MINUSES, "-");
    plain
        .parse()
        .map_err(|_| slip_in_number(&plain).unwrap_or_else(|| format!("`{text}` is not a number")))
}

/// Says why `text`, which was meant as a number, is not one.
pub(crate) fn slip_in_number(text: &str) -> Option<String> {
    odd_character(text).or_else(|| separated_digits(text))
}

/// Finds a comma, a space or an apostrophe between two digits.
fn separated_digits(text: &str) -> Option<String> {
    let is_digit = |character: char| character.is_ascii_digit();
    text.match_indices([',', ' ', '\'']).find_map(|(at, separator)| {
        let before = &text[..at];
        let whole = &before[before.trim_end_matches(is_digit).len()..];
        let after = &text[at + 1..];
        let rest = &after[..after.len() - after.trim_start_matches(is_digit).len()];
        if whole.is_empty() || rest.is_empty() {
            return None;
        }
        let may_be_thousands = rest.len() == DIGITS_IN_A_THOUSAND && whole != "0";
        match separator {
            "," if may_be_thousands => Some(format!(
                "a number cannot hold a comma; write {whole}{rest} if it marks thousands, or {whole}.{rest} if it is a decimal comma"
            )),
            "," => Some(format!("a number cannot hold a decimal comma; write {whole}.{rest}")),
            _ if may_be_thousands => Some(format!("a number cannot hold a thousands separator; write {whole}{rest}")),
            _ => None,
        }
    })
}

/// Says why a line is not TOML, if the cause is a known slip.
pub(crate) fn slip_in_line(line: &str) -> Option<String> {
    let (code, quoted) = split_off_quotations(line);
    let has_straight_quote_left_open = line.matches('"').count() % 2 == 1;
    let searched = if has_straight_quote_left_open {
        line
    } else {
        &code
    };
    if let Some(cause) = odd_character(searched) {
        return Some(cause);
    }
    if quoted.contains('\\') {
        return Some(BACKSLASH_ADVICE.into());
    }
    let value = code.split_once('=').map_or("", |(_, value)| value.trim());
    // In a list, commas between digits are as they should be, so only a number that follows a key is looked at.
    let mut numbers = code.split('=').skip(1).map(number_at_start);
    let comma = numbers
        .find_map(separated_digits)
        .or_else(|| comma_before_a_zero(&code));
    comma.or_else(|| slip_in_syntax(code.trim(), value))
}

/// In `[1,000, 200]` the `000` can be no number of its own, so the comma before it is a slip even in a list.
fn comma_before_a_zero(code: &str) -> Option<String> {
    let is_digit = |character: char| character.is_ascii_digit();
    let (comma, _) = code
        .match_indices(",0")
        .find(|&(at, _)| code[at + 2..].starts_with(is_digit))?;
    let start = code[..comma].trim_end_matches(is_digit).len();
    separated_digits(&code[start..])
}

pub(crate) const BACKSLASH_ADVICE: &str = "a backslash between double quotes starts an escape; write the path with /, or put it in single quotes";

fn slip_in_syntax(code: &str, value: &str) -> Option<String> {
    let lower_case = value.to_lowercase();
    let advice = if code.starts_with("```") {
        "this line is a Markdown fence that came along with the text; delete it"
    } else if code.starts_with(';') || code.contains("//") {
        "a comment starts with #"
    } else if code.contains(':') && !code.contains('=') {
        "a key and its value have = between them, not a colon"
    } else if ["true", "false", "yes", "no", "on", "off"].contains(&lower_case.as_str()) {
        "a switch is true or false, in small letters and without quotes"
    } else if value.trim_start_matches('-').starts_with('.') || value.ends_with('.') {
        "a decimal point needs a digit on each side, as in 0.5"
    } else if value.starts_with(|first: char| first.is_ascii_digit())
        && value.ends_with(is_part_of_a_unit)
    {
        "a number has no unit after it; lengths are metres, angles degrees and times seconds"
    } else {
        return None;
    };
    Some(advice.into())
}

fn is_part_of_a_unit(character: char) -> bool {
    character.is_alphabetic() || matches!(character, '°' | '%')
}

/// The line without its comment and its quoted text, and the text that stood between double quotes.
fn split_off_quotations(line: &str) -> (String, String) {
    let mut code = String::new();
    let mut double_quoted = String::new();
    let mut open_quote = None;
    for character in line.chars() {
        let follows_a_digit = code.ends_with(|last: char| last.is_ascii_digit());
        match (open_quote, character) {
            (None, '#') => break,
            (None, '"' | '\'') if !follows_a_digit => open_quote = Some(character),
            (None, _) => code.push(character),
            (Some(quote), _) if quote == character => open_quote = None,
            (Some('"'), _) => double_quoted.push(character),
            (Some(_), _) => {}
        }
    }
    (code, double_quoted)
}

fn number_at_start(text: &str) -> &str {
    let may_belong = |character: char| character.is_ascii_digit() || "+-., '".contains(character);
    &text[..text
        .find(|character| !may_belong(character))
        .unwrap_or(text.len())]
}

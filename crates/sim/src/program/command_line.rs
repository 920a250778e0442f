//! Splits a command into words as a Unix shell would, but keeps the backslashes of Windows paths.
//!
//! A shell drops the backslash of `\U`, where it escapes nothing. Here such a backslash is doubled
//! before the words are split, and so is one that ends such a word, as in `C:\logs\`.

/// The words of `command`, or `None` if a quote is not closed.
pub(crate) fn split_command(command: &str) -> Option<Vec<String>> {
    shlex::split(&protect_paths(command))
}

fn protect_paths(command: &str) -> String {
    let mut protected = String::new();
    let mut open_quote = None;
    let mut word_is_a_path = false;
    let mut rest = command;
    while let Some(character) = rest.chars().next() {
        let mut length = character.len_utf8();
        match (open_quote, character) {
            (Some('\''), '\\') => {}
            (_, '\\') => {
                let following = rest[1..].chars().next();
                let escapes_nothing = following.is_some_and(begins_a_name);
                let begins_path_part = escapes_nothing || begins_a_network_path(rest);
                word_is_a_path |= begins_path_part;
                if begins_path_part || (word_is_a_path && ends_the_word(&rest[1..], open_quote)) {
                    protected.push('\\');
                } else {
                    // An escape takes the next character with it.
                    length += following.map_or(0, char::len_utf8);
                }
            }
            (None, '"' | '\'') => open_quote = Some(character),
            (Some(quote), _) if quote == character => {
                open_quote = None;
                word_is_a_path = false;
            }
            (None, _) if character.is_whitespace() => word_is_a_path = false,
            _ => {}
        }
        protected.push_str(&rest[..length]);
        rest = &rest[length..];
    }
    protected
}

/// Whether a backslash before this character would escape nothing.
fn begins_a_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '.' | '_' | '-')
}

/// Whether a word ends where `rest` starts. A quote ends it only if no later one could close it instead.
fn ends_the_word(rest: &str, open_quote: Option<char>) -> bool {
    match open_quote {
        Some(quote) => rest.starts_with(quote) && !rest[1..].contains(quote),
        None => rest.is_empty() || rest.starts_with(char::is_whitespace),
    }
}

/// Whether `text` starts as `\\server\share` does.
fn begins_a_network_path(text: &str) -> bool {
    let Some(server_and_rest) = text.strip_prefix(r"\\") else {
        return false;
    };
    let rest = server_and_rest.trim_start_matches(begins_a_name);
    rest.len() < server_and_rest.len()
        && rest
            .strip_prefix('\\')
            .is_some_and(|share| share.starts_with(begins_a_name))
}

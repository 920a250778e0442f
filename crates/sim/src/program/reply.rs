//! Reads a program's replies, and puts what is wrong with them into words.

use crate::Command;
use lowgate_terrain::ControllerFailure;

/// An error shows no more of a reply than this many characters.
const LONGEST_QUOTATION: usize = 80;
/// What programs write for a number that is not finite.
const NOT_FINITE: [&str; 4] = ["NaN", "Infinity", "nan", "null"];
/// Some programs on Windows begin their output with this.
const BYTE_ORDER_MARK: char = '\u{feff}';

/// Something that a program did wrong.
pub(super) struct Lapse {
    pub failure: ControllerFailure,
    /// They follow the program's name in a sentence.
    pub words: String,
}

impl Lapse {
    /// The program sent the command in `line` without being asked.
    pub fn extra_reply(line: &str) -> Self {
        Self {
            failure: ControllerFailure::ExtraReply(line.trim().into()),
            words: format!(
                "sent an extra reply, {}, so its commands would act late; answer each line with exactly one line",
                quote(line)
            ),
        }
    }
}

pub(super) fn read_reply(line: &str) -> Result<Command, Lapse> {
    let line = line.trim_start_matches(BYTE_ORDER_MARK).trim();
    let advice = match serde_json::from_str(line) {
        Ok(command) if line.starts_with('{') => return Ok(command),
        _ if NOT_FINITE.iter().any(|word| line.contains(word)) => {
            "; every value must be a finite number, not NaN or null".into()
        }
        Ok(_) => "; reply with one JSON object a line".into(),
        Err(error) => format!(
            ", which is not a command ({error}); reply with one JSON object a line, such as {{\"throttle\": 0.3}}, and print anything else to standard error"
        ),
    };
    Err(Lapse {
        failure: ControllerFailure::BadReply(line.into()),
        words: format!("sent {}{advice}", quote(line)),
    })
}

fn quote(line: &str) -> String {
    let start: String = line.trim().chars().take(LONGEST_QUOTATION).collect();
    format!("{start:?}")
}

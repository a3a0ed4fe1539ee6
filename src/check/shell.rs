//! Commands that are printed for a user to paste into a POSIX shell.

use std::path::Path;

use crate::error::is_steering;

/// Quotes a word, if a shell would not read it as it is. The result has no control characters.
pub fn shell_word(word: &str) -> String {
    if word.contains(is_steering) {
        return through_printf(word.as_bytes());
    }
    let is_plain = !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_./:+".contains(c));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

/// Spells out bytes that cannot be shown, and has the shell's `printf` put them back.
fn through_printf(bytes: &[u8]) -> String {
    let spelled = bytes.iter().map(|&byte| {
        let is_plain = byte.is_ascii_alphanumeric() || b"_./".contains(&byte);
        if is_plain { char::from(byte).to_string() } else { format!("\\{byte:03o}") }
    });
    format!("\"$(printf '{}')\"", String::from_iter(spelled))
}

/// A path as an argument that no command takes for an option.
pub fn path_word(path: &Path) -> String {
    let bytes = path.as_os_str().as_encoded_bytes();
    if bytes.starts_with(b"-") {
        return path_word(&Path::new(".").join(path));
    }
    path.to_str().map_or_else(|| through_printf(bytes), shell_word)
}

/// The option that loads an analysis, given its name or the path of its file.
pub fn analysis_option(source: &str) -> String {
    // After a space, a value that starts with a hyphen would be read as another option.
    let joint = if source.starts_with('-') { '=' } else { ' ' };
    format!("--analysis{joint}{}", shell_word(source))
}

/// The command that replays a saved trace under the analysis that `source` loads.
pub fn check_command(trace: &Path, source: &str) -> String {
    format!("rpcheck check {} {}", path_word(trace), analysis_option(source))
}

/// The command that prints a claim's witness.
pub fn witness_command(claim: &str, source: &str) -> String {
    let option = analysis_option(source);
    let word = shell_word(claim);
    if claim.starts_with('-') {
        format!("rpcheck witness {option} -- {word}")
    } else {
        format!("rpcheck witness {word} {option}")
    }
}

//! Lines of a text trace as people write them: calls, commas, and rows of cells without a header.

use super::cells::{self, SEPARATORS};
use super::sheet::has_op_title;
use super::spelling::{is_command, row_operation};
use crate::error::{Error, Result, quoted};
use crate::trace::Op;

/// Reads a line that is not in the plain spelling. Returns `None` if it starts with no operation.
pub fn parse(line: &str) -> Option<Result<Op>> {
    let line = line.trim();
    for separator in SEPARATORS {
        if let Some([command, rest @ ..]) = cells::split(line, separator).as_deref()
            && is_command(command)
        {
            return Some(row_operation(command, rest.iter().map(String::as_str)));
        }
    }
    // An operation's name may be two words, so the longer reading is tried first.
    let line = line.strip_suffix(';').unwrap_or(line);
    let ends =
        line.match_indices(|c: char| c.is_whitespace() || c == '(').map(|(end, _)| end).chain([line.len()]);
    let end = ends.take(8).filter(|&end| is_command(&line[..end])).last()?;
    let (command, rest) = line.split_at(end);
    let rest = rest.trim();
    let rest = rest.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(rest);
    let mut arguments = Vec::from_iter(rest.split_whitespace());
    // Among words that spaces separate, a comma inside one belongs to it: `insert a 1,5` has no third argument.
    if let [only] = arguments[..] {
        arguments = only.split(',').collect();
    }
    Some(row_operation(command, arguments.into_iter().map(|word| word.trim_matches(','))))
}

/// The error for a line that starts with no operation. `unknown` is the one for its first word.
pub fn explain(line: &str, unknown: Error) -> Error {
    cause(line).map_or(unknown, Error::new)
}

/// Whether a line has no operation, and shows no other cause for that than being a remark.
pub fn may_be_title(line: &str) -> bool {
    line.trim_start().starts_with(char::is_alphabetic) && parse(line).is_none() && cause(line).is_none()
}

/// Why a line starts with no operation, if it shows.
pub fn cause(line: &str) -> Option<String> {
    let line = line.trim();
    let after_label = line
        .trim_start_matches(|c: char| c.is_ascii_digit() || c.is_whitespace() || ".,;:()[]-*".contains(c));
    let cause = if line.contains("\u{1b}[") {
        "the line has a terminal's color codes; save the output without them".to_owned()
    } else if line.contains(|c: char| c.is_control() && !c.is_whitespace()) {
        "this is binary data, but it does not start as an LST trace does".to_owned()
    } else if let Some(mark) = ["//", "/*", "--", "%", ";"].into_iter().find(|mark| line.starts_with(mark)) {
        format!("a comment starts with `#`, not with `{mark}`")
    } else if after_label.len() < line.len() && parse(after_label).is_some() {
        let label = line[..line.len() - after_label.len()].trim();
        format!("a line starts with its operation: remove the numbering or bullet {}", quoted(label))
    } else if line.starts_with(['{', '[']) {
        "this looks like JSON, which is no trace; `rpcheck audit` reads snapshots".to_owned()
    } else if has_op_title(line) {
        "this looks like a header, but it lacks a column `item` or `key`, as in `op,item,key`".to_owned()
    } else if SEPARATORS.into_iter().any(|separator| cells::split(line, separator).is_none()) {
        "a quote does not close on this line; a cell may span lines only under a header".to_owned()
    } else {
        return None;
    };
    Some(cause)
}

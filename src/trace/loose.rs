//! Lines of a text trace as people and spreadsheets write them: calls, commas and rows of cells.

use super::op::{MATCH, TIE};
use super::text::{operation, spelled_kind};
use super::{Op, input};
use crate::error::{Error, Result, bail, quoted};
use crate::heap::event::OpKind;

/// What separates a spreadsheet's cells.
const SEPARATORS: [char; 3] = [',', ';', '\t'];

/// Whether a word starts a line of a trace.
fn is_command(word: &str) -> bool {
    spelled_kind(word).is_some() || word.eq_ignore_ascii_case(MATCH) || word.eq_ignore_ascii_case(TIE)
}

/// The cells of a row, trimmed and without their quotes.
fn cells(row: &str, separator: char) -> Vec<String> {
    let mut cells = Vec::new();
    let mut cell = String::new();
    let mut is_quoted = false;
    let mut chars = row.chars().chain([separator]).peekable();
    while let Some(c) = chars.next() {
        match c {
            '"' if is_quoted && chars.next_if_eq(&'"').is_some() => cell.push(c),
            '"' if is_quoted || cell.trim().is_empty() => is_quoted = !is_quoted,
            // The separator that was added at the end also closes a quote that is left open.
            _ if c == separator && (!is_quoted || chars.peek().is_none()) => {
                cells.push(std::mem::take(&mut cell).trim().to_owned());
            }
            _ => cell.push(c),
        }
    }
    cells
}

/// The operation of a row, given the cells that may hold its arguments. Empty ones are passed over.
fn row_operation<'a>(command: &str, cells: impl IntoIterator<Item = &'a str>) -> Result<Op> {
    let arguments = Vec::from_iter(cells.into_iter().filter(|cell| !cell.is_empty()));
    if let Some(cell) = arguments.iter().find(|&&cell| input::words(cell) != ([cell], 1)) {
        bail!("{} has a space in it, but a name or a key is one word", quoted(cell));
    }
    operation(command, &arguments, arguments.len())
}

/// Where a spreadsheet's header puts each field.
pub struct Columns {
    separator: char,
    count: usize,
    op: usize,
    item: usize,
    key: usize,
    heap: Option<usize>,
    other: Option<usize>,
}

impl Columns {
    /// The columns that a line names, if it is a header.
    pub fn of(line: &str) -> Option<Self> {
        SEPARATORS.into_iter().find_map(|separator| {
            let titles = cells(&line.to_lowercase(), separator);
            let column = |names: &[&str]| titles.iter().position(|title| names.contains(&title.as_str()));
            Some(Self {
                separator,
                count: titles.iter().rposition(|title| !title.is_empty())? + 1,
                op: column(&["op", "operation", "command", "action"])?,
                item: column(&["item"]).or_else(|| column(&["name", "node", "id"]))?,
                key: column(&["key"]).or_else(|| column(&["priority", "value"]))?,
                heap: column(&["heap", "queue"]),
                other: column(&["other"]),
            })
        })
    }

    /// Whether a line has cells at all. A row of one cell is read as a plain line.
    pub fn divide(&self, line: &str) -> bool {
        line.contains(self.separator) && !is_blank_row(line) && Self::of(line).is_none()
    }

    /// The operation in a row.
    pub fn read(&self, row: &str) -> Result<Op> {
        let cells = cells(row, self.separator);
        let cell = |column: usize| cells.get(column).map_or("", String::as_str);
        let command = cell(self.op);
        if command.is_empty() {
            bail!("the row has no operation in column {}", self.op + 1);
        }
        let item = Some(self.item);
        let key = Some(self.key);
        // With a column for heaps, a row may say more than its operation takes, such as the item returned.
        let columns: &[Option<usize>] = match spelled_kind(command).filter(|_| self.heap.is_some()) {
            Some(OpKind::FindMin | OpKind::DeleteMin) => &[self.heap],
            Some(OpKind::DecreaseKey) => &[item, key],
            Some(OpKind::Delete) => &[item],
            _ => &[item, key, self.heap, self.other],
        };
        row_operation(command, columns.iter().flatten().copied().chain(self.count..cells.len()).map(cell))
    }
}

/// Whether a line is a spreadsheet's empty row, or its note of the separator.
pub fn is_blank_row(line: &str) -> bool {
    let line = line.trim();
    line.strip_prefix("sep=").unwrap_or(line).chars().all(|c| c.is_whitespace() || ",;\"".contains(c))
}

/// Reads a line that is not in the plain spelling. Returns `None` if it starts with no operation.
pub fn parse(line: &str) -> Option<Result<Op>> {
    let line = line.trim();
    for separator in SEPARATORS {
        if let [command, rest @ ..] = &cells(line, separator)[..]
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
    } else {
        return unknown.noting("if the line is a title or a note, start it with `#`");
    };
    Error::new(cause)
}

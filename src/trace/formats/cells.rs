//! Rows of CSV, split into cells by the `csv` crate.
//!
//! A file may mix rows with comments and plain lines, so the crate is given one row at a time.

use std::cell::RefCell;
use std::io::{Cursor, SeekFrom};

use crate::error::{Result, bail};
use crate::trace::input::MAX_LINE;

/// What separates a spreadsheet's cells.
pub const SEPARATORS: [char; 3] = [',', ';', '\t'];

type Reader = csv::Reader<Cursor<Vec<u8>>>;

thread_local! {
    /// A reader for each separator. Building one takes far longer than reading a row.
    static READERS: RefCell<[Reader; 3]> = RefCell::new(SEPARATORS.map(|separator| {
        let mut builder = csv::ReaderBuilder::new();
        builder.delimiter(separator as u8).terminator(csv::Terminator::Any(b'\n'));
        builder.has_headers(false).flexible(true).from_reader(Cursor::default())
    }));
}

/// A line without the white space around its cells, which people type though CSV allows none before a quote. Nothing
/// between quotes is changed. The line `starts_in_quotes` if it goes on with a cell of the line before.
fn tightened(line: &str, separator: char, starts_in_quotes: bool) -> String {
    let mut tight = String::with_capacity(line.len());
    let (mut is_in_quotes, mut is_cell_quoted) = (starts_in_quotes, starts_in_quotes);
    // The place where the cell starts, and the length of the text without the white space at its end.
    let (mut cell_start, mut solid) = (0, 0);
    for c in line.chars() {
        let is_at_start = tight.len() == cell_start && !is_in_quotes;
        if c == separator && !is_in_quotes {
            tight.truncate(solid);
            (cell_start, is_cell_quoted) = (solid + c.len_utf8(), false);
        } else if c.is_whitespace() && !is_in_quotes {
            tight.extend((!is_at_start).then_some(c));
            continue;
        } else if c == '"' && (is_at_start || is_in_quotes || (is_cell_quoted && tight.ends_with('"'))) {
            (is_in_quotes, is_cell_quoted) = (!is_in_quotes, true);
        }
        tight.push(c);
        solid = tight.len();
    }
    tight.truncate(solid);
    tight
}

/// The cells as they are written, or `None` if a quote is still open at the end.
fn record(row: &str, separator: char) -> Option<csv::StringRecord> {
    let mut record = csv::StringRecord::new();
    if row.is_empty() {
        return Some(record);
    }
    let index = SEPARATORS.iter().position(|&known| known == separator)?;
    READERS.with_borrow_mut(|readers| {
        let reader = &mut readers[index];
        // The reader stops before the second line end, unless it takes both for part of a quoted cell.
        *reader.get_mut().get_mut() = [row.as_bytes(), b"\n\n"].concat();
        reader.seek_raw(SeekFrom::Start(0), csv::Position::new()).ok()?;
        reader.read_record(&mut record).ok()?;
        (reader.position().byte() <= row.len() as u64 + 1).then_some(record)
    })
}

fn cells_of(record: &csv::StringRecord) -> Vec<String> {
    record.iter().map(str::to_owned).collect()
}

/// The cells of a line without their quotes, or `None` if a quote is still open at its end. A quoted cell keeps the
/// white space inside its quotes.
pub fn split_exactly(line: &str, separator: char) -> Option<Vec<String>> {
    record(&tightened(line, separator, false), separator).as_ref().map(cells_of)
}

/// The cells of a line that has no names in it, each trimmed even if it is quoted.
pub fn split(line: &str, separator: char) -> Option<Vec<String>> {
    Some(split_exactly(line, separator)?.iter().map(|cell| cell.trim().to_owned()).collect())
}

/// A column's title in lower case, without what separates its words, and without a unit or a comment.
pub fn title(cell: &str) -> String {
    let name = cell.trim_start_matches('#').split(['#', '(', '[']).next().unwrap_or(cell);
    name.chars().filter(|&c| !c.is_whitespace() && !"-_".contains(c)).flat_map(char::to_lowercase).collect()
}

/// Whether text starts with what a spreadsheet shows for a failed formula. That is no comment.
pub fn is_error_value(text: &str) -> bool {
    ["#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"]
        .iter()
        .any(|value| text.starts_with(value))
}

/// Whether a line is a spreadsheet's empty row, or its note of the separator.
pub fn is_blank_row(line: &str) -> bool {
    let line = line.trim();
    line.strip_prefix("sep=").unwrap_or(line).chars().all(|c| c.is_whitespace() || ",;\"".contains(c))
}

/// The lines so far of a row that has line ends inside quotes.
pub struct OpenRow {
    text: String,
    separator: char,
}

impl OpenRow {
    /// Starts with a line that leaves a quote open.
    pub fn new(line: &str, separator: char) -> Self {
        Self { text: tightened(line, separator, false), separator }
    }

    /// Adds a line. Returns the cells if it ends the row.
    pub fn add(&mut self, line: &str) -> Result<Option<Vec<String>>> {
        if self.text.len() + line.len() > MAX_LINE {
            bail!("a quote opens in this row and does not close within the limit of {} MiB", MAX_LINE >> 20);
        }
        let line = tightened(line, self.separator, true);
        self.text.extend(["\n", &line]);
        // The line starts inside quotes. Trying it alone first saves reading the whole row for each line.
        let whole =
            record(&format!("\"{line}"), self.separator).and_then(|_| record(&self.text, self.separator));
        let Some(whole) = whole else { return Ok(None) };
        // Two stray quotes would swallow the rows between them. The second then stands inside the cell.
        let ends_at_quote = |cell: &str| self.text.contains(&format!("{}\"", cell.replace('"', "\"\"")));
        let is_sound = |cell: &str| ends_at_quote(cell) || ends_at_quote(cell.trim_end_matches([' ', '\t']));
        if !whole.iter().filter(|cell| cell.contains('\n')).all(is_sound) {
            bail!("a quote opens in this row, and the next quote, on a later line, does not end a cell");
        }
        Ok(Some(cells_of(&whole)))
    }
}

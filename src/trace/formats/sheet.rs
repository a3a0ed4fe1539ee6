//! Traces as spreadsheets: a header, and rows whose cells keep their columns.

use super::cells::{self, OpenRow, SEPARATORS, is_blank_row, is_error_value};
use super::spelling::{is_command, row_operation, spelled_kind};
use crate::error::{Result, bail};
use crate::heap::event::OpKind;
use crate::trace::{Key, Op};

/// The first titles of the CSV that `ledger` writes.
const LEDGER: [&str; 8] = ["line", "op", "heap", "item", "key", "n", "cost", "potential"];
/// Titles of the column of operations.
const OP: [&str; 4] = ["op", "operation", "command", "action"];
/// Titles of a column that has the key after a decrease.
const NEW_KEY: [&str; 7] =
    ["newkey", "newpriority", "keynew", "keyafter", "decreasedkey", "decreaseto", "new"];

/// Where a spreadsheet's header puts each field.
pub struct Columns {
    separator: char,
    count: usize,
    op: usize,
    item: usize,
    key: usize,
    new_key: Option<usize>,
    /// Other columns whose titles speak of keys, such as `key2`.
    rivals: Vec<usize>,
    heap: Option<usize>,
    other: Option<usize>,
    /// Whether `ledger` wrote the file, with an apostrophe before each name that looks like a formula.
    is_ledger: bool,
}

/// Whether a line has several cells, and one is the title of the column of operations.
pub fn has_op_title(line: &str) -> bool {
    let mut rows = SEPARATORS.into_iter().filter_map(|separator| cells::split(line, separator));
    rows.any(|row| row.len() > 1 && row.iter().any(|cell| OP.contains(&cells::title(cell).as_str())))
}

/// Whether a title is that of a key before a decrease.
fn is_old(title: &str) -> bool {
    ["old", "prev", "before"].iter().any(|word| title.contains(word))
}

impl Columns {
    /// The columns that a line names, if it is a header.
    pub fn of(line: &str) -> Option<Self> {
        SEPARATORS.into_iter().filter(|&separator| line.contains(separator)).find_map(|separator| {
            // A `#` starts a comment here, unless it is the whole title of a column of row numbers.
            if line.trim_start().strip_prefix('#').is_some_and(|rest| !rest.starts_with(separator)) {
                return None;
            }
            let written = cells::split(line, separator)?;
            let titles = Vec::from_iter(written.iter().map(|cell| cells::title(cell)));
            // A title without a remark goes before one with a remark, such as `key (old)`.
            let in_full =
                Vec::from_iter(written.iter().map(|cell| cells::title(&cell.replace(['(', ')'], ""))));
            let column = |names: &[&str]| {
                let is_named = |title: &String| names.contains(&title.as_str());
                in_full.iter().position(is_named).or_else(|| titles.iter().position(is_named))
            };
            let new_key = column(&NEW_KEY);
            let key = column(&["key"]).or_else(|| column(&["priority", "value"])).or(new_key)?;
            // Beside a column of keys, a value is the item's own.
            let new_key = new_key.or_else(|| column(&["newvalue"]).filter(|_| titles[key] == "value"));
            let is_rival = |&column: &usize| column != key && titles[column].contains(&titles[key]);
            Some(Self {
                separator,
                count: written.iter().rposition(|title| !title.is_empty())? + 1,
                op: column(&OP)?,
                item: column(&["item"]).or_else(|| column(&["name", "node", "id"]))?,
                key,
                rivals: (0..titles.len()).filter(is_rival).filter(|&c| !is_old(&in_full[c])).collect(),
                new_key,
                heap: column(&["heap", "queue"]).or_else(|| column(&["heapname", "heapid"])),
                other: column(&["other", "otherheap"]),
                is_ledger: titles.iter().take(LEDGER.len()).eq(LEDGER),
            })
        })
    }

    /// The cells of a line, or `None` if a quoted cell goes on in the next line.
    pub fn cells(&self, line: &str) -> Option<Vec<String>> {
        cells::split_exactly(line, self.separator)
    }

    /// The row that starts with a line whose quoted cell goes on.
    pub fn open_row(&self, line: &str) -> OpenRow {
        OpenRow::new(line, self.separator)
    }

    /// Whether a line that leaves a quote open is only a comment.
    pub fn is_comment(&self, line: &str) -> bool {
        let closed = self.cells(&format!("{line}\"")).unwrap_or_default();
        line.trim_start().starts_with('#') && !self.is_row(line, &closed)
    }

    /// Whether a line is a row, and not a comment, a further header or a line in the plain spelling.
    pub fn is_row(&self, line: &str, cells: &[String]) -> bool {
        if cells.len() > 1
            && cells.get(self.op).is_some_and(|cell| is_command(cell.trim()) || is_error_value(cell))
        {
            return true;
        }
        let content = line.split('#').next().unwrap_or(line);
        // A row that starts with a cell such as `#101` must not vanish for a slip in its operation.
        let is_tagged = self.op > 0
            && cells.len() >= self.count
            && cells[0].starts_with('#')
            && !cells[0].contains(char::is_whitespace);
        (is_tagged || content.contains(self.separator) && !is_blank_row(content)) && Self::of(line).is_none()
    }

    /// Whether operations take anything from a column. Cells beyond the header are further arguments.
    fn is_used(&self, column: usize) -> bool {
        column >= self.count
            || [self.op, self.item, self.key].contains(&column)
            || [self.new_key, self.heap, self.other].contains(&Some(column))
    }

    /// Removes a comment at the end of a row. A `#` in a column that is ignored starts none.
    fn drop_comment(&self, cells: &mut Vec<String>) {
        let marked = |column: usize| Some((column, cells[column].split_once('#')?));
        let Some((column, (before, after))) = (0..cells.len()).filter(|&c| self.is_used(c)).find_map(marked)
        else {
            return;
        };
        let is_name = [Some(self.item), self.heap, self.other].contains(&Some(column));
        let is_apart = before.ends_with(char::is_whitespace) || after.starts_with(char::is_whitespace);
        let is_last =
            (column + 1..self.count.min(cells.len())).all(|c| !self.is_used(c) || cells[c].is_empty());
        // A `#` that is a word of its own starts a comment, whatever separators that has in it.
        let is_word =
            before.chars().last().is_none_or(char::is_whitespace) && after.starts_with(char::is_whitespace);
        if is_word || is_last && (is_apart || !is_name) && !is_error_value(&cells[column]) {
            cells[column] = before.trim_end().to_owned();
            cells.truncate(column + 1);
        }
    }

    /// Refuses a key decrease whose new key could as well be in another column.
    fn refuse_lower_rival(&self, cells: &[String]) -> Result<()> {
        let key_in = |column: usize| cells.get(column)?.parse::<Key>().ok();
        let is_lower = |&&column: &&usize| key_in(column).is_some_and(|key| Some(key) < key_in(self.key));
        if let Some(rival) = self.rivals.iter().find(is_lower) {
            let (one, other) = (self.key + 1, rival + 1);
            bail!(
                "the new key may be in column {one} or in column {other}; give its column the title `new_key`"
            );
        }
        Ok(())
    }

    /// The operation in a row.
    pub fn read(&self, mut cells: Vec<String>) -> Result<Op> {
        // A name is taken as it is quoted, since a trimmed one could be another item's.
        let is_name = |column: usize| [Some(self.item), self.heap, self.other].contains(&Some(column));
        for (_, cell) in
            cells.iter_mut().enumerate().filter(|(column, cell)| !is_name(*column) || cell.trim().is_empty())
        {
            *cell = cell.trim().to_owned();
        }
        self.drop_comment(&mut cells);
        let cell = |column: usize| {
            let cell = cells.get(column).map_or("", String::as_str);
            let is_guarded =
                self.is_ledger && cell.trim_start_matches('\'').starts_with(['=', '+', '-', '@']);
            cell.strip_prefix('\'').filter(|_| is_guarded).unwrap_or(cell)
        };
        let needed = |what: &str, column: usize| match cell(column) {
            "" => bail!("the row has no {what} in column {}", column + 1),
            filled => Ok(filled),
        };
        let command = needed("operation", self.op)?;
        let [heap, other] = [self.heap, self.other].map(|column| column.map_or("", cell));
        let (item, key) = (cell(self.item), cell(self.key));
        let mut arguments = match spelled_kind(command) {
            Some(OpKind::Insert) => vec![needed("item", self.item)?, needed("key", self.key)?, heap, other],
            Some(OpKind::DecreaseKey) => {
                let column = self.new_key.filter(|&column| !cell(column).is_empty()).unwrap_or(self.key);
                if self.new_key.is_none() {
                    self.refuse_lower_rival(&cells)?;
                }
                vec![needed("item", self.item)?, needed("key", column)?]
            }
            Some(OpKind::Delete) => vec![needed("item", self.item)?],
            // With a column for heaps, a row may say more than its operation takes, such as the item returned.
            Some(OpKind::FindMin | OpKind::DeleteMin) if self.heap.is_some() => vec![heap],
            // A ledger has both heaps of a meld in one cell.
            Some(OpKind::Meld) if other.is_empty() && heap.contains(' ') => heap.split(' ').collect(),
            // The names of heaps, and the second item of a match, may stand where there is room for them.
            Some(_) => vec![item, key, heap, other],
            None if is_command(command) => vec![item, key, heap, other],
            None => vec![],
        };
        arguments.extend((self.count..cells.len()).map(cell));
        row_operation(command, arguments)
    }
}

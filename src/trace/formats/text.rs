//! The text trace format.

use super::cells::{OpenRow, is_blank_row};
use super::loose;
use super::sheet::Columns;
pub use super::spelling::op_kind;
use super::spelling::operation;
use crate::error::{Error, Result, printable, quoted};
use crate::trace::input::{Lines, words};
use crate::trace::{MAIN, Op, Take};

/// What is said of a `#` that touches the word before it.
const CUT: &str = "`#` began a comment in the middle of a word";

/// A line without its comment, and whether that comment's `#` touches the word before it.
fn without_comment(line: &str) -> (&str, bool) {
    let Some(start) = memchr::memchr(b'#', line.as_bytes()) else { return (line, false) };
    let content = &line[..start];
    (content, content.ends_with(|c: char| !c.is_whitespace()))
}

/// The operation on a line that has no comment. The plain spelling comes first, so it never changes its meaning.
#[inline]
fn parse_content(content: &str) -> Result<Option<Op>> {
    let ([word, arguments @ ..], count) = words::<4>(content);
    if count == 0 {
        return Ok(None);
    }
    operation(word, &arguments, count - 1).map(Some).or_else(|error| parse_loosely(content, error))
}

#[cold]
fn parse_loosely(content: &str, plain_error: Error) -> Result<Option<Op>> {
    if is_blank_row(content) {
        return Ok(None);
    }
    loose::parse(content).unwrap_or_else(|| Err(loose::explain(content, plain_error))).map(Some)
}

/// The operation on a line taken alone, if it has one. So `delete min` is about an item named `min`.
pub fn parse_line(line: &str) -> Result<Option<Op>> {
    parse_content(without_comment(line).0)
}

/// Whether a line is a spreadsheet's header or starts with an operation, even if its arguments are wrong.
pub(super) fn is_trace_line(line: &str) -> bool {
    matches!(parse_line(line), Ok(Some(_)))
        || loose::parse(without_comment(line).0).is_some()
        || Columns::of(line).is_some()
}

/// Whether a name could also be the end of a loose spelling, as in `delete min` and `delete (a)`.
#[inline]
fn is_doubtful(name: &str) -> bool {
    matches!(name.as_bytes(), [b'm' | b'M', b'i' | b'I', b'n' | b'N'] | [b'(', ..])
}

/// What the earlier lines of a trace say about how to read the next.
#[derive(Default)]
struct Context {
    /// The columns of a spreadsheet's header.
    columns: Option<Columns>,
    /// A row whose quoted cell goes on in the next line.
    open_row: Option<OpenRow>,
    /// The line on which the latest operation or row starts.
    start: u64,
    /// Whether a `#` has cut short the name at the end of the latest line.
    is_name_cut: bool,
    /// Whether an item has been given a doubtful name. From then on such names of items are taken as written.
    has_doubtful_item: bool,
    /// Whether a heap has been given a doubtful name. From then on such names of heaps are taken as written.
    has_doubtful_heap: bool,
}

impl Context {
    /// The operation that the next line completes, if any.
    #[inline]
    fn parse(&mut self, number: u64, line: &str) -> Result<Option<Op>> {
        self.is_name_cut = false;
        let parsed = self.parse_row_or_line(number, line).map_err(|error| error.on_line(self.start));
        match &parsed {
            Ok(Some(Op::Insert { item, .. })) => self.has_doubtful_item |= is_doubtful(item),
            Ok(Some(Op::MakeHeap { heap })) => self.has_doubtful_heap |= is_doubtful(heap),
            _ => {}
        }
        parsed
    }

    #[inline]
    fn parse_row_or_line(&mut self, number: u64, line: &str) -> Result<Option<Op>> {
        if let (Some(columns), Some(row)) = (&self.columns, &mut self.open_row) {
            let Some(cells) = row.add(line)? else { return Ok(None) };
            self.open_row = None;
            return columns.read(cells).map(Some);
        }
        self.start = number;
        let Some(columns) = &self.columns else { return self.parse_plain(line) };
        match columns.cells(line) {
            Some(cells) if columns.is_row(line, &cells) => columns.read(cells).map(Some),
            None if !columns.is_comment(line) => {
                self.open_row = Some(columns.open_row(line));
                Ok(None)
            }
            _ => self.parse_plain(line),
        }
    }

    /// The operation on a line that is no row under a header. The line may be a header itself.
    #[inline]
    fn parse_plain(&mut self, line: &str) -> Result<Option<Op>> {
        let (content, is_cut) = without_comment(line);
        let mut parsed = parse_content(content);
        let may_be_loose = match &parsed {
            Ok(Some(Op::Delete { item })) => is_doubtful(item) && !self.has_doubtful_item,
            Ok(Some(Op::FindMin { heap } | Op::DeleteMin { heap })) => {
                is_doubtful(heap) && !self.has_doubtful_heap
            }
            Ok(Some(_)) => false,
            Ok(None) | Err(_) => {
                if let Some(columns) = Columns::of(line) {
                    self.columns = Some(columns);
                    return Ok(None);
                }
                false
            }
        };
        if may_be_loose && let Some(op) = loose::parse(content) {
            parsed = op.map(Some);
        }
        self.is_name_cut = is_cut && matches!(&parsed, Ok(Some(op)) if ends_in_name(op));
        parsed.map_err(|error| {
            let error = if is_cut { error.noting(CUT) } else { error };
            if loose::may_be_title(content) {
                return error.noting("if the line is a title or a note, start it with `#`");
            }
            error
        })
    }

    /// Checks that the last row is complete.
    fn finish(&self) -> Result<()> {
        match self.open_row {
            Some(_) => Err(Error::new("a quote opens in this row and never closes").on_line(self.start)),
            None => Ok(()),
        }
    }
}

/// Whether the last word of an operation's line is a name, which a `#` may have cut short.
fn ends_in_name(op: &Op) -> bool {
    match op {
        Op::Insert { heap, .. } | Op::FindMin { heap } | Op::DeleteMin { heap } => *heap != MAIN,
        Op::DecreaseKey { .. } => false,
        Op::MakeHeap { .. } | Op::Delete { .. } | Op::Meld { .. } | Op::Match { .. } | Op::Tie { .. } => true,
    }
}

/// Streams the operations of a file.
pub(super) fn read(lines: &mut Lines<'_>, take: Take<'_>) -> Result<()> {
    let file = printable(&lines.name);
    let mut context = Context::default();
    let mut has_warned = false;
    lines.for_each(|line, text| {
        let Some(op) = context.parse(line, text)? else { return Ok(()) };
        if context.is_name_cut && !std::mem::replace(&mut has_warned, true) {
            let read_as = printable(&quoted(&op.to_string()));
            tracing::warn!("{file}:{line}: {CUT}, so the line is read as {read_as}; no name can contain `#`");
        }
        take(context.start, op).map_err(|error| error.on_line(context.start))
    })?;
    context.finish().map_err(|error| error.in_file(&lines.name))
}

/// Every operation of a text trace in memory.
pub fn parse(text: &str) -> Result<Vec<Op>> {
    let mut context = Context::default();
    let ops = (1..).zip(text.lines()).map(|(number, line)| context.parse(number, line));
    let ops = ops.filter_map(Result::transpose).collect::<Result<_>>()?;
    context.finish().map(|()| ops)
}

/// Operations as a text trace.
pub fn print(ops: &[Op]) -> String {
    ops.iter().map(|op| format!("{op}\n")).collect()
}

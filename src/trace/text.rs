//! The text trace format.

use super::format::Format;
use super::input::{Lines, words};
use super::loose::{self, Columns};
use super::op::{MATCH, TIE};
use super::{MAIN, Name, Op, Take};
use crate::error::{Error, Result, bail, printable, quoted, unknown};
use crate::heap::event::OpKind::{self, *};

/// Every spelling that is read. Capitals, hyphens, underscores and spaces do not matter.
const SPELLINGS: [(&str, OpKind); 24] = [
    ("insert", Insert),
    ("delete-min", DeleteMin),
    ("decrease-key", DecreaseKey),
    ("delete", Delete),
    ("find-min", FindMin),
    ("meld", Meld),
    ("make-heap", MakeHeap),
    ("push", Insert),
    ("add", Insert),
    ("enqueue", Insert),
    ("pop", DeleteMin),
    ("pop-min", DeleteMin),
    ("extract-min", DeleteMin),
    ("remove-min", DeleteMin),
    ("del-min", DeleteMin),
    ("dequeue", DeleteMin),
    ("decrease", DecreaseKey),
    ("remove", Delete),
    ("peek", FindMin),
    ("top", FindMin),
    ("get-min", FindMin),
    ("merge", Meld),
    ("union", Meld),
    ("new-heap", MakeHeap),
];

/// The operation that a word names, if it names one.
#[inline]
pub(super) fn spelled_kind(word: &str) -> Option<OpKind> {
    fn letters(word: &str) -> impl Iterator<Item = char> {
        word.chars()
            .filter(|c| !matches!(c, '-' | '_' | '\u{2010}'..='\u{2014}') && !c.is_whitespace())
            .map(|c| c.to_ascii_lowercase())
    }
    // The first seven spellings are the ones that rpcheck writes, so most lines need no slower search.
    let exact = SPELLINGS[..7].iter().find(|(name, _)| *name == word);
    exact
        .or_else(|| SPELLINGS.iter().find(|(name, _)| letters(name).eq(letters(word))))
        .map(|&(_, kind)| kind)
}

/// The operation that a word names.
pub fn op_kind(word: &str) -> Result<OpKind> {
    spelled_kind(word).ok_or_else(|| {
        if let Some(line) = [MATCH, TIE].into_iter().find(|line| word.eq_ignore_ascii_case(line)) {
            return Error::new(format!("`{line}` is a line of a trace but no operation, so it has no row"));
        }
        unknown("operation", word, SPELLINGS.iter().map(|&(name, _)| name).chain([MATCH]))
    })
}

/// A word without the comma that separates it from the next, as in `insert a, 5`.
#[inline]
pub(super) fn without_comma(word: &str) -> &str {
    match word.as_bytes() {
        // Commas alone, or several at the end, separate nothing and stay part of the name.
        [.., before, b','] if *before != b',' => &word[..word.len() - 1],
        _ => word,
    }
}

/// The operation that a word names, given its first arguments and the number of them all.
#[inline]
pub(super) fn operation(word: &str, arguments: &[&str], count: usize) -> Result<Op> {
    let name = |index: usize| Name::from(without_comma(arguments[index]));
    let heap = |index: usize| if index < count { name(index) } else { MAIN };
    if word.eq_ignore_ascii_case(MATCH) {
        if count != 2 {
            bail!("expected `match ITEM ITEM`, but found {count} word(s) after `match`");
        }
        return Ok(Op::Match { pair: [name(0), name(1)] });
    }
    if word.eq_ignore_ascii_case(TIE) {
        if count != 1 {
            bail!("expected `tie ITEM`, but found {count} word(s) after `tie`");
        }
        return Ok(Op::Tie { item: name(0) });
    }
    Ok(match (op_kind(word)?, count) {
        (MakeHeap, 1) => Op::MakeHeap { heap: name(0) },
        (Insert, 2 | 3) => Op::Insert { item: name(0), key: arguments[1].parse()?, heap: heap(2) },
        (FindMin, 0 | 1) => Op::FindMin { heap: heap(0) },
        (DeleteMin, 0 | 1) => Op::DeleteMin { heap: heap(0) },
        (DecreaseKey, 2) => Op::DecreaseKey { item: name(0), key: arguments[1].parse()? },
        (Delete, 1) => Op::Delete { item: name(0) },
        (Meld, 2) => Op::Meld { heap: name(0), other: name(1) },
        (kind, found) => {
            let form = match kind {
                MakeHeap => "HEAP",
                Insert => "ITEM KEY [HEAP]",
                FindMin | DeleteMin => "[HEAP]",
                DecreaseKey => "ITEM NEWKEY",
                Delete => "ITEM",
                Meld => "HEAP OTHER",
            };
            bail!("expected `{} {form}`, but found {found} word(s) after the operation", kind.name())
        }
    })
}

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
    if loose::is_blank_row(content) {
        return Ok(None);
    }
    loose::parse(content).unwrap_or_else(|| Err(loose::explain(content, plain_error))).map(Some)
}

/// The operation on a line taken alone, if it has one. So `delete min` is about an item named `min`.
#[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only the spool needs a line alone"))]
pub fn parse_line(line: &str) -> Result<Option<Op>> {
    parse_content(without_comment(line).0)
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
    /// Whether an item has been given a doubtful name. From then on such names of items are taken as written.
    has_doubtful_item: bool,
    /// The same for heaps.
    has_doubtful_heap: bool,
}

impl Context {
    /// The operation on the next line, which has no comment.
    #[inline]
    fn parse(&mut self, content: &str) -> Result<Option<Op>> {
        let parsed = match &self.columns {
            Some(columns) if columns.divide(content) => columns.read(content).map(Some),
            _ => parse_content(content),
        };
        match &parsed {
            Ok(Some(Op::Insert { item, .. })) => self.has_doubtful_item |= is_doubtful(item),
            Ok(Some(Op::MakeHeap { heap })) => self.has_doubtful_heap |= is_doubtful(heap),
            Ok(Some(Op::Delete { item })) if is_doubtful(item) && !self.has_doubtful_item => {
                return loose::parse(content).map_or(parsed, |op| op.map(Some));
            }
            Ok(Some(Op::FindMin { heap } | Op::DeleteMin { heap }))
                if is_doubtful(heap) && !self.has_doubtful_heap =>
            {
                return loose::parse(content).map_or(parsed, |op| op.map(Some));
            }
            Err(_) => {
                if let Some(columns) = Columns::of(content) {
                    self.columns = Some(columns);
                    return Ok(None);
                }
            }
            _ => {}
        }
        parsed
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
    const CUT: &str = "`#` began a comment in the middle of a word";
    let file = printable(&lines.name);
    let mut context = Context::default();
    let mut has_warned = false;
    lines.for_each(|line, text| {
        let (content, is_cut) = without_comment(text);
        let parsed = context
            .parse(content)
            .map_err(|error| Format::Trace.assumed(if is_cut { error.noting(CUT) } else { error }));
        let Some(op) = parsed? else { return Ok(()) };
        if is_cut && ends_in_name(&op) && !std::mem::replace(&mut has_warned, true) {
            let read_as = printable(&quoted(&op.to_string()));
            tracing::warn!("{file}:{line}: {CUT}, so the line is read as {read_as}; no name can contain `#`");
        }
        take(line, op)
    })
}

/// Every operation of a text trace in memory.
pub fn parse(text: &str) -> Result<Vec<Op>> {
    let mut context = Context::default();
    let ops = (1..)
        .zip(text.lines())
        .map(|(number, line)| context.parse(without_comment(line).0).map_err(|e| e.on_line(number)));
    ops.filter_map(Result::transpose).collect()
}

/// Operations as a text trace.
pub fn print(ops: &[Op]) -> String {
    ops.iter().map(|op| format!("{op}\n")).collect()
}

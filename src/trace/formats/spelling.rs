//! The names of operations, and the arguments that each takes.

use crate::error::{Error, Result, bail, quoted, unknown};
use crate::heap::event::OpKind;
use crate::heap::event::OpKind::*;
use crate::trace::input::words;
use crate::trace::op::{MATCH, TIE};
use crate::trace::{MAIN, Name, Op};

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
        if word.to_lowercase().starts_with("incr") {
            return Error::new(format!(
                "the paper's heaps have no operation {}; to raise a key, write a delete and an insert",
                quoted(word)
            ));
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

/// Whether a word starts a line of a trace.
pub(super) fn is_command(word: &str) -> bool {
    spelled_kind(word).is_some() || word.eq_ignore_ascii_case(MATCH) || word.eq_ignore_ascii_case(TIE)
}

/// The operation of a row, given the cells that may hold its arguments. Empty ones are passed over.
pub(super) fn row_operation<'a>(command: &str, cells: impl IntoIterator<Item = &'a str>) -> Result<Op> {
    let arguments = Vec::from_iter(cells.into_iter().filter(|cell| !cell.is_empty()));
    if let Some(cell) = arguments.iter().find(|&&cell| words(cell) != ([cell], 1)) {
        bail!("{} has a space in it, but a name or a key is one word", quoted(cell));
    }
    if let Some(cell) = arguments.iter().find(|cell| cell.contains('#')) {
        bail!("{} has a `#` in it, which no name or key can have", quoted(cell));
    }
    operation(command, &arguments, arguments.len())
}

//! The text trace format.

use super::input::words;
use super::op::MATCH;
use super::{MAIN, Op};
use crate::error::{Result, bail, unknown};
use crate::heap::event::OpKind::{self, *};

/// Every spelling that is read. Capitals, hyphens and underscores do not matter.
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

/// The operation that a word names.
pub fn op_kind(word: &str) -> Result<OpKind> {
    fn letters(word: &str) -> impl Iterator<Item = char> {
        word.chars()
            .filter(|c| !matches!(c, '-' | '_' | '\u{2010}'..='\u{2014}'))
            .map(|c| c.to_ascii_lowercase())
    }
    // The first seven spellings are the ones that rpcheck writes, so most lines need no slower search.
    let exact = SPELLINGS[..7].iter().find(|(name, _)| *name == word);
    match exact.or_else(|| SPELLINGS.iter().find(|(name, _)| letters(name).eq(letters(word)))) {
        Some(&(_, kind)) => Ok(kind),
        None => Err(unknown("operation", word, SPELLINGS.iter().map(|&(name, _)| name).chain([MATCH]))),
    }
}

/// The operation on a line, if it has one.
pub fn parse_line(line: &str) -> Result<Option<Op>> {
    let line = memchr::memchr(b'#', line.as_bytes()).map_or(line, |comment| &line[..comment]);
    let ([word, a, b, c], count) = words(line);
    if count == 0 {
        return Ok(None);
    }
    if word.eq_ignore_ascii_case(MATCH) {
        if count != 3 {
            bail!("expected `match ITEM ITEM`, but found {} word(s) after `match`", count - 1);
        }
        return Ok(Some(Op::Match { pair: [a.into(), b.into()] }));
    }
    let or_main = |heap: &str| if heap.is_empty() { MAIN } else { heap.into() };
    Ok(Some(match (op_kind(word)?, count - 1) {
        (MakeHeap, 1) => Op::MakeHeap { heap: a.into() },
        (Insert, 2 | 3) => Op::Insert { item: a.into(), key: b.parse()?, heap: or_main(c) },
        (FindMin, 0 | 1) => Op::FindMin { heap: or_main(a) },
        (DeleteMin, 0 | 1) => Op::DeleteMin { heap: or_main(a) },
        (DecreaseKey, 2) => Op::DecreaseKey { item: a.into(), key: b.parse()? },
        (Delete, 1) => Op::Delete { item: a.into() },
        (Meld, 2) => Op::Meld { heap: a.into(), other: b.into() },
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
    }))
}

/// Every operation of a text trace in memory.
pub fn parse(text: &str) -> Result<Vec<Op>> {
    let ops = (1..).zip(text.lines()).map(|(number, line)| parse_line(line).map_err(|e| e.on_line(number)));
    ops.filter_map(Result::transpose).collect()
}

/// Operations as a text trace.
pub fn print(ops: &[Op]) -> String {
    ops.iter().map(|op| format!("{op}\n")).collect()
}

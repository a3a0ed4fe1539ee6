//! Snapshots as JSON Lines: a row for each operation, with every node after it.

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::check::auditor::snapshot::Node;
use crate::error::{Error, Result, bail, quoted};
use crate::heap::event::OpKind;
use crate::trace::formats::text::op_kind;
use crate::trace::{Key, MAIN, Name, Op};

/// The longest row, in bytes: about two million nodes.
pub const MAX_ROW: usize = 256 << 20;

/// An operation of someone's heap, and the state that it left.
#[derive(Clone)]
pub struct Row {
    /// The operation.
    pub op: Op,
    /// The item that a find-min or a delete-min returned, with its key if that is given.
    pub returned: Option<(Name, Option<Key>)>,
    /// Every node of every heap.
    pub nodes: Vec<Node>,
}

/// Numbers stay text until they are read as keys, so that none is rounded on the way.
type Raw<'a> = Option<&'a RawValue>;

#[derive(Deserialize)]
struct RawRow<'a> {
    op: String,
    #[serde(borrow)]
    heap: Raw<'a>,
    other: Raw<'a>,
    item: Raw<'a>,
    key: Raw<'a>,
    nodes: Option<Vec<RawNode<'a>>>,
}

#[derive(Deserialize)]
struct RawNode<'a> {
    #[serde(borrow)]
    item: Raw<'a>,
    heap: Raw<'a>,
    key: Raw<'a>,
    // These may be null but not absent: a misspelt field must not pass for a missing child.
    rank: &'a RawValue,
    ord: &'a RawValue,
    unord: &'a RawValue,
    marked: Raw<'a>,
}

/// A string, or a number as written.
fn word(raw: Raw<'_>) -> Result<Option<Name>> {
    match raw.map(RawValue::get) {
        None | Some("null") => Ok(None),
        Some(text) if text.starts_with('"') => {
            serde_json::from_str(text).map_err(|error| Error::new(error.to_string()))
        }
        Some(text) if text.starts_with(|c: char| c == '-' || c.is_ascii_digit()) => Ok(Some(text.into())),
        Some(text) => bail!("expected a string or a number, but found {}", quoted(text)),
    }
}

/// A truth value, as JSON or as C prints it. Anything else counts as absent, since most heaps need no such field.
fn truth(raw: &RawValue) -> Option<bool> {
    match raw.get() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

fn required(raw: Raw<'_>, field: &str, of: &str) -> Result<Name> {
    word(raw)?.ok_or_else(|| Error::new(format!("{of} needs `{field}`")))
}

impl RawNode<'_> {
    fn read(&self) -> Result<Node> {
        let whole = |text: Name| {
            let rank = text.parse::<Key>()?.to_integer().and_then(|rank| i32::try_from(rank).ok());
            rank.ok_or_else(|| {
                Error::new(format!("the rank {} is not a whole number of 32 bits", quoted(&text)))
            })
        };
        Ok(Node {
            item: required(self.item, "item", "a node")?,
            heap: word(self.heap)?.unwrap_or(MAIN),
            key: Key::parse_printed(&required(self.key, "key", "a node")?)?,
            rank: word(Some(self.rank))?.map(whole).transpose()?,
            ord: word(Some(self.ord))?,
            unord: word(Some(self.unord))?,
            marked: self.marked.and_then(truth),
        })
    }
}

/// Whether a line is the start of a row whose end is missing.
pub fn is_unfinished(line: &str) -> bool {
    line.trim_start().starts_with('{')
        && serde_json::from_str::<&RawValue>(line).is_err_and(|error| error.is_eof())
}

/// The likely reason that a line is no row, where the parser's own words would not point to it.
fn why_no_row(line: &str) -> Option<String> {
    if line == "[" || line.starts_with("[{") {
        Some(
            "this is one JSON array; print each row by itself, with no brackets or commas between rows"
                .to_owned(),
        )
    } else if is_unfinished(line) && line.ends_with(['{', '[', ',']) {
        Some("the object goes on past the end of its line, as pretty-printed JSON does; print it with no indentation".to_owned())
    } else if !line.starts_with('{') {
        Some(format!(
            "{} looks like debug output; print that to standard error, or start it with `#`",
            quoted(line)
        ))
    } else {
        None
    }
}

/// The row on a line, if it has one.
pub fn parse(line: &str) -> Result<Option<Row>> {
    let line = line.trim();
    if line.is_empty() || line.starts_with('#') || line.starts_with("//") {
        return Ok(None);
    }
    // Python prints infinite keys as bare words, which JSON does not have.
    if line.contains("Infinity") && serde_json::from_str::<&RawValue>(line).is_err() {
        return parse(&line.replace("-Infinity", "\"-inf\"").replace("Infinity", "\"inf\""));
    }
    let row: RawRow<'_> = serde_json::from_str(line).map_err(|error| {
        // The parser sees one line at a time, so its own line number would mislead.
        let cause = error.to_string().replace(" at line 1 column", " at column");
        let cause = why_no_row(line).unwrap_or(cause);
        Error::new(format!("expected one JSON object with `op` and `nodes` on each line: {cause}"))
    })?;
    let kind = op_kind(row.op.trim())?;
    let heap = word(row.heap)?.unwrap_or(MAIN);
    // These are read on demand, because only some operations require them.
    let item = || required(row.item, "item", kind.name());
    let key = || Key::parse_printed(&required(row.key, "key", kind.name())?);
    let op = match kind {
        OpKind::MakeHeap => Op::MakeHeap { heap },
        OpKind::Insert => Op::Insert { item: item()?, key: key()?, heap },
        OpKind::FindMin => Op::FindMin { heap },
        OpKind::DeleteMin => Op::DeleteMin { heap },
        OpKind::DecreaseKey => Op::DecreaseKey { item: item()?, key: key()? },
        OpKind::Delete => Op::Delete { item: item()? },
        OpKind::Meld => Op::Meld { heap, other: required(row.other, "other", "meld")? },
    };
    let returned_item = word(row.item)?;
    let returned_key = word(row.key)?.map(|key| Key::parse_printed(&key)).transpose()?;
    let returned = returned_item.map(|item| (item, returned_key));
    let nodes = row
        .nodes
        .ok_or_else(|| Error::new("the row has no `nodes`; `ledger` prints them with --json --snapshots"))?;
    Ok(Some(Row { op, returned, nodes: nodes.iter().map(RawNode::read).collect::<Result<_>>()? }))
}

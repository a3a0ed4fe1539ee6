//! What a heap prints, as JSON Lines: a row for each operation, and snapshots of its nodes.

use std::cmp::Reverse;
use std::collections::HashMap;

use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::reported::Reported;
use crate::check::auditor::snapshot::SnapshotNode;
use crate::error::{Error, Result, bail, quoted};
use crate::heap::event::OpKind;
use crate::trace::formats::text::op_kind;
use crate::trace::{Key, MAIN, Name, Op};

/// The longest row, in bytes: about two million nodes.
pub const MAX_ROW: usize = 256 << 20;

/// The line of a trace that asks for the nodes, and the `op` of its answer.
pub const SNAPSHOT: &str = "snapshot";

/// Why a heap that shows only its results cannot be held to an analysis.
pub const NO_NODES: &str = "the heap shows no `nodes`, so it cannot be held to an analysis; with none, its results and costs are audited";

/// An operation of someone's heap.
#[derive(Clone)]
pub struct Row {
    /// The operation.
    pub op: Op,
    /// The item that a find-min or a delete-min returned, with its key if that is given.
    pub returned: Option<(Name, Option<Key>)>,
    /// The heap's key comparisons so far, if it counts them.
    pub comparisons: Option<u64>,
    /// Its cost in the heap's own unit, if the heap tells that.
    pub cost: Option<Reported>,
    /// The potential of all heaps after it, if the heap tells that unasked.
    pub potential: Option<Reported>,
    /// The state that it left, if the heap shows that unasked.
    pub nodes: Option<Nodes>,
}

impl Row {
    /// The row of an operation, with nothing but what it returned.
    pub fn plain(op: Op, returned: Option<(Name, Option<Key>)>) -> Self {
        Self { op, returned, comparisons: None, cost: None, potential: None, nodes: None }
    }
}

/// What a heap shows when it is asked for a snapshot.
#[derive(Clone, Default)]
pub struct SnapshotAnswer {
    /// Its nodes.
    pub nodes: Option<Nodes>,
    /// The potential of all heaps.
    pub potential: Option<Reported>,
}

/// Every node of every heap.
#[derive(Clone, Default)]
pub struct Nodes {
    /// The nodes, with their children.
    pub list: Vec<SnapshotNode>,
    /// A link that has no place in that list, in words.
    pub stray_link: Option<String>,
}

impl From<Vec<SnapshotNode>> for Nodes {
    fn from(list: Vec<SnapshotNode>) -> Self {
        Self { list, stray_link: None }
    }
}

impl Nodes {
    /// Nodes of heap-ordered trees, each with its parent. The children of one are listed by falling rank, as those
    /// of a binomial tree must be.
    pub fn with_parents(mut nodes: Vec<(SnapshotNode, Option<Name>)>) -> Self {
        nodes.sort_by_key(|(node, _)| Reverse(node.rank));
        let index =
            HashMap::<Name, usize>::from_iter(nodes.iter().map(|(node, _)| node.item.clone()).zip(0..));
        let (mut list, parents): (Vec<_>, Vec<_>) = nodes.into_iter().unzip();
        let mut stray_link = None;
        for (child, parent) in parents.iter().enumerate().rev() {
            let Some(parent) = parent else { continue };
            let item = list[child].item.clone();
            match index.get(parent) {
                Some(&parent) => list[child].unord = list[parent].ord.replace(item),
                None => {
                    let (item, parent) = (quoted(&item), quoted(parent));
                    stray_link = Some(format!(
                        "{item} has the parent {parent}, which is not in the snapshot; perhaps a node that becomes a root keeps its old parent"
                    ));
                }
            }
        }
        Self { list, stray_link }
    }

    /// The highest rank that they state. In a single tree a rank costs nothing, as a pairing heap shows.
    pub fn highest_rank(&self) -> Option<i32> {
        let links = self.list.iter().flat_map(|node| [&node.ord, &node.unord]).flatten().count();
        self.list.iter().filter_map(|node| node.rank).max().filter(|_| self.list.len() > links + 1)
    }
}

/// What a line of a heap's output has.
pub enum Line {
    /// An operation.
    Row(Row),
    /// The answer to a `snapshot` line.
    Snapshot(SnapshotAnswer),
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
    comparisons: Raw<'a>,
    cost: Raw<'a>,
    potential: Raw<'a>,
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
    #[serde(default, deserialize_with = "even_if_null")]
    ord: Raw<'a>,
    #[serde(default, deserialize_with = "even_if_null")]
    unord: Raw<'a>,
    #[serde(default, deserialize_with = "even_if_null")]
    parent: Raw<'a>,
    marked: Raw<'a>,
}

fn even_if_null<'a, D: Deserializer<'a>>(field: D) -> Result<Raw<'a>, D::Error> {
    <&RawValue>::deserialize(field).map(Some)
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
    fn read(&self) -> Result<SnapshotNode> {
        let whole = |text: Name| {
            let rank = text.parse::<Key>()?.to_integer().and_then(|rank| i32::try_from(rank).ok());
            rank.ok_or_else(|| {
                Error::new(format!("the rank {} is not a whole number of 32 bits", quoted(&text)))
            })
        };
        Ok(SnapshotNode {
            item: required(self.item, "item", "a node")?,
            heap: word(self.heap)?.unwrap_or(MAIN),
            key: Key::parse_printed(&required(self.key, "key", "a node")?)?,
            rank: word(Some(self.rank))?.map(whole).transpose()?,
            ord: word(self.ord)?,
            unord: word(self.unord)?,
            marked: self.marked.and_then(truth),
        })
    }
}

/// Reads the nodes of a snapshot. All of them give their children, or else all give their parent.
fn read_nodes(nodes: &[RawNode<'_>]) -> Result<Nodes> {
    let gives_parent =
        |node: &RawNode<'_>| node.parent.is_some() && node.ord.is_none() && node.unord.is_none();
    if nodes.iter().all(gives_parent) {
        let with_parent = nodes.iter().map(|node| Ok((node.read()?, word(node.parent)?)));
        return Ok(Nodes::with_parents(with_parent.collect::<Result<_>>()?));
    }
    if let Some(node) = nodes.iter().find(|node| node.ord.is_none() || node.unord.is_none()) {
        let field = if node.ord.is_none() { "ord" } else { "unord" };
        bail!(
            "missing field `{field}`: every node needs `ord` and `unord`, or else every node `parent` alone"
        );
    }
    Ok(nodes.iter().map(RawNode::read).collect::<Result<Vec<_>>>()?.into())
}

/// A count. Anything else is taken for a field of the adapter's own, and ignored like those.
fn count(raw: Raw<'_>) -> Option<u64> {
    word(raw).ok()??.parse::<Key>().ok()?.to_integer()?.try_into().ok()
}

/// A cost or a potential. Under most analyses these are fields of the adapter's own, so they are not read yet.
fn reported(raw: Raw<'_>) -> Option<Reported> {
    raw.map(|raw| Reported::Text(raw.get().trim_matches('"').to_owned()))
}

/// The cost or the potential in a line, if it is what C or Python prints for NaN or an infinity. JSON has no such words.
fn unprintable_number(line: &str) -> Option<String> {
    ["cost", "potential"].into_iter().find_map(|field| {
        let (_, rest) = line.split_once(&format!("\"{field}\""))?;
        let value = rest.trim_start().strip_prefix(':')?.split([',', '}']).next()?;
        let is_number = value.trim().parse::<f64>().is_ok_and(|value| !value.is_finite());
        Reported::Text(value.to_owned())
            .read(field)
            .err()
            .filter(|_| is_number)
            .map(|error| error.to_string())
    })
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

/// What a line has, unless it is blank or a comment.
pub fn parse(line: &str) -> Result<Option<Line>> {
    let line = line.trim();
    if line.is_empty() || line.starts_with('#') || line.starts_with("//") {
        return Ok(None);
    }
    // Python prints infinite keys as bare words, which JSON does not have.
    if line.contains("Infinity") && serde_json::from_str::<&RawValue>(line).is_err() {
        return parse(&line.replace("-Infinity", "\"-inf\"").replace("Infinity", "\"inf\""));
    }
    let row: RawRow<'_> = serde_json::from_str(line).map_err(|error| {
        if let Some(cause) = unprintable_number(line) {
            return Error::new(cause);
        }
        // The parser sees one line at a time, so its own line number would mislead.
        let cause = error.to_string().replace(" at line 1 column", " at column");
        let cause = why_no_row(line).unwrap_or(cause);
        Error::new(format!("expected one JSON object with `op` on each line: {cause}"))
    })?;
    let (cost, potential) = (reported(row.cost), reported(row.potential));
    let nodes = row.nodes.as_deref().map(read_nodes).transpose()?;
    if row.op.trim().eq_ignore_ascii_case(SNAPSHOT) {
        return Ok(Some(Line::Snapshot(SnapshotAnswer { nodes, potential })));
    }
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
    Ok(Some(Line::Row(Row { op, returned, comparisons: count(row.comparisons), cost, potential, nodes })))
}

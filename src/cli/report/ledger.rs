//! A row of numbers for each operation.

use std::io::Write;

use serde::Serialize;

use super::number;
use crate::accountant::tags::{Color, Status};
use crate::check::auditor::snapshot::SnapshotNode;
use crate::check::replay::machine::Machine;
use crate::error::{Result, printable};
use crate::heap::event::OpKind;
use crate::trace::Key;
use crate::trace::model::Effect;

/// A node with its tags.
#[derive(Serialize)]
struct TaggedNode {
    #[serde(flatten)]
    node: SnapshotNode,
    #[serde(flatten)]
    tags: Option<HalfTreeTags>,
}

/// The tags of a node that has no mark.
#[derive(Serialize)]
struct HalfTreeTags {
    color: Color,
    status: Status,
    fresh: bool,
}

/// The numbers that only a deletion has.
#[derive(Clone, Copy, Serialize)]
struct DeletionColumns {
    /// The trees after the disassembly.
    h: i64,
    /// The rank of the deleted root.
    k: i64,
    matches: i64,
}

/// One operation.
#[derive(Serialize)]
pub struct LedgerRow<'a> {
    line: u64,
    op: &'static str,
    heap: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    other: Option<&'a str>,
    item: Option<&'a str>,
    key: Option<Key>,
    n: u64,
    cost: f64,
    potential: f64,
    amortized: f64,
    bound: Option<f64>,
    #[serde(flatten)]
    deletion: Option<DeletionColumns>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nodes: Option<Vec<TaggedNode>>,
}

impl<'a> LedgerRow<'a> {
    /// The row of the operation that the machine has just run.
    pub fn of(machine: &'a Machine, line: u64, effect: Effect, snapshot: bool) -> Option<Self> {
        let accountant = machine.accountant();
        let model = &machine.model;
        let entry = accountant.last()?;
        let kind = accountant.last_kind();
        let counts = accountant.last_deletion();
        let item = effect.item.map(|slot| model.item(slot));
        let tagged = |(id, node): (_, SnapshotNode)| {
            let tags = accountant.tags_of(id).tags;
            let tags = HalfTreeTags { color: tags.color, status: tags.status, fresh: tags.fresh };
            TaggedNode { tags: node.marked.is_none().then_some(tags), node }
        };
        Some(Self {
            line,
            op: entry.op,
            heap: model.heap_name(effect.heap),
            other: (kind == OpKind::Meld).then(|| model.heap_name(effect.other).as_str()),
            item: item.map(|item| item.name.as_str()),
            key: item.map(|item| item.key),
            n: entry.n,
            cost: entry.cost,
            potential: entry.potential_after,
            amortized: entry.amortized,
            bound: entry.bound,
            deletion: matches!(kind, OpKind::DeleteMin | OpKind::Delete).then_some(DeletionColumns {
                h: counts.h,
                k: counts.k,
                matches: counts.matches,
            }),
            nodes: snapshot.then(|| machine.snapshot().map(tagged).collect()),
        })
    }

    /// Its cells, in the order of [`COLUMNS`].
    pub fn cells(&self) -> [String; 13] {
        let deletion =
            |pick: fn(DeletionColumns) -> i64| self.deletion.map(|d| pick(d).to_string()).unwrap_or_default();
        [
            self.line.to_string(),
            self.op.to_owned(),
            printable(
                &self.other.map_or_else(|| self.heap.to_owned(), |other| format!("{} {other}", self.heap)),
            ),
            printable(self.item.unwrap_or_default()),
            self.key.map(|key| key.to_string()).unwrap_or_default(),
            self.n.to_string(),
            number(self.cost),
            number(self.potential),
            number(self.amortized),
            self.bound.map(number).unwrap_or_default(),
            deletion(|d| d.h),
            deletion(|d| d.k),
            deletion(|d| d.matches),
        ]
    }

    /// Writes it as one line of JSON.
    pub fn write_json(&self, out: &mut dyn Write) -> Result<()> {
        super::write_json_text(out, serde_json::to_string(self))
    }

    /// Writes it as CSV. A name that a spreadsheet would take for a formula gets an apostrophe first.
    /// So does one that has such apostrophes already, so that a reader can take one away again.
    pub fn write_csv(&self, out: &mut dyn Write) -> Result<()> {
        let mut cells = self.cells();
        let heap_and_item = &mut cells[2..4];
        heap_and_item
            .iter_mut()
            .filter(|name| name.trim_start_matches('\'').starts_with(['=', '+', '-', '@']))
            .for_each(|name| name.insert(0, '\''));
        super::write_csv_row(out, cells)
    }
}

/// The titles of the table.
pub const COLUMNS: [&str; 13] = [
    "line",
    "op",
    "heap",
    "item",
    "key",
    "n",
    "cost",
    "potential",
    "amortized",
    "bound",
    "h",
    "k",
    "matches",
];

/// Writes one line of the table. The widths are fixed, as rows stream.
pub fn write_cells(out: &mut dyn Write, cells: &[impl AsRef<str>; 13]) -> Result<()> {
    let [line, op, heap, item, key, n, cost, potential, amortized, bound, h, k, matches] =
        cells.each_ref().map(AsRef::as_ref);
    let text = format!(
        "{line:>6}  {op:<12} {heap:<9} {item:<8} {key:>10} {n:>6} {cost:>6} {potential:>9} {amortized:>9} \
         {bound:>7} {h:>4} {k:>3} {matches:>7}"
    );
    Ok(writeln!(out, "{}", text.trim_end())?)
}

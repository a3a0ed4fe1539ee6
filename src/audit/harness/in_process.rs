//! Runs traces on a Rust type.

use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};

use foldhash::HashMap;

use super::{Node, Queue, Subject};
use crate::Analysis;
use crate::audit::cpu_time;
use crate::audit::heap_under_test::{HeapUnderTest, NodeReporting, Purpose, Script, SnapshotRequests, Usage};
use crate::audit::reported::Reported;
use crate::audit::requirements::RUN_FINISHED;
use crate::audit::result_checker::RowPlace;
use crate::audit::rows::{Nodes, Row, SnapshotAnswer};
use crate::audit::trace_audit::TraceAudit;
use crate::check::auditor::snapshot;
use crate::check::replay::machine::require_supported;
use crate::error::{Result, bail};
use crate::trace::formats::text;
use crate::trace::{Key, MAIN, Name, Op, numbered};

/// A [`Subject`] as a [`Queue`]. It is never asked for a find-min.
#[derive(Default)]
pub struct OfSubject<H>(H);

impl<H: Subject> Queue for OfSubject<H> {
    fn insert(&mut self, item: usize, key: i64) {
        self.0.insert(item, key);
    }

    fn find_min(&mut self) -> Option<usize> {
        None
    }

    fn delete_min(&mut self) -> Option<usize> {
        self.0.delete_min()
    }

    fn decrease_key(&mut self, item: usize, key: i64) {
        self.0.decrease_key(item, key);
    }

    fn delete(&mut self, item: usize) {
        self.0.delete(item);
    }

    fn meld(&mut self, other: Self) -> Option<Self> {
        self.0.meld(other.0).map(Self)
    }

    fn nodes(&self) -> Option<Vec<Node>> {
        Some(self.0.nodes())
    }

    fn is_marked(&self, item: usize) -> bool {
        self.0.is_marked(item)
    }
}

/// The operations of a text trace, if a Rust type can take their keys, and the heap of the analysis has them all.
pub fn read_trace(trace: &str, analysis: Option<&Analysis>) -> Result<Vec<Op>> {
    let ops = text::parse(trace)?;
    for op in &ops {
        analysis.map_or(Ok(()), |analysis| require_supported(analysis, op))?;
        if matches!(op, Op::Insert { key, .. } | Op::DecreaseKey { key, .. } if key.to_integer().is_none_or(|key| key > i64::MAX.into()))
        {
            bail!("the key in `{op}` is not an i64");
        }
    }
    Ok(ops)
}

/// The heaps of a type during one trace.
struct Heaps<Q> {
    heaps: BTreeMap<Name, Q>,
    /// By its name in the given trace, an item's number.
    numbers: HashMap<Name, usize>,
    inserted: usize,
    /// The comparisons of all heaps so far.
    comparisons: u64,
}

impl<Q: Queue> Heaps<Q> {
    /// The operation with numbers for items, and in `main` if there are no melds, unless the type cannot run it.
    fn translate(&mut self, op: &Op, heap_under_test: &InProcess<Q>) -> Option<Op> {
        let mut op = op.clone();
        if let Op::Insert { item, .. } = &op {
            self.numbers.insert(item.clone(), self.inserted);
            self.inserted += 1;
        }
        if let Op::Insert { item, .. } | Op::DecreaseKey { item, .. } | Op::Delete { item } = &mut op {
            *item = numbered(*self.numbers.get(item)?);
        }
        match &mut op {
            Op::FindMin { .. } if heap_under_test.manner == NodeReporting::Unasked => return None,
            Op::MakeHeap { .. } | Op::Meld { .. } if !heap_under_test.has_meld => return None,
            Op::Insert { heap, .. } | Op::FindMin { heap } | Op::DeleteMin { heap }
                if !heap_under_test.has_meld =>
            {
                *heap = MAIN
            }
            _ => {}
        }
        Some(op)
    }

    /// Runs an operation on the heap that it is of.
    fn perform(&mut self, op: Op, heap: Name) -> Result<Row> {
        let other = if let Op::Meld { other, .. } = &op { self.heaps.remove(other) } else { None };
        let queue = self.heaps.entry(heap).or_default();
        let compared_before = queue.comparisons();
        let compared_by_other = other.as_ref().and_then(Q::comparisons).unwrap_or(0);
        let number = |item: &Name| item.parse().unwrap_or_default();
        let whole = |key: &Key| key.to_integer().unwrap_or_default() as i64;
        let mut returned = None;
        match &op {
            Op::Insert { item, key, .. } => queue.insert(number(item), whole(key)),
            Op::FindMin { .. } => returned = queue.find_min(),
            Op::DeleteMin { .. } => returned = queue.delete_min(),
            Op::DecreaseKey { item, key } => queue.decrease_key(number(item), whole(key)),
            Op::Delete { item } => queue.delete(number(item)),
            _ => _ = other.and_then(|other| queue.meld(other)),
        }
        if let Some((before, after)) = compared_before.zip(queue.comparisons()) {
            self.comparisons += match (after.checked_sub(before), &op) {
                // A meld may add the other heap's count to its own, keep the other's in its place, or drop it.
                (Some(rise), Op::Meld { .. }) => {
                    rise.checked_sub(compared_by_other).unwrap_or(rise.min(after.abs_diff(compared_by_other)))
                }
                (None, Op::Meld { .. }) => after.saturating_sub(compared_by_other),
                (Some(rise), _) => rise,
                (None, _) => {
                    bail!("`comparisons` falls from {before} to {after}; it must be the total so far")
                }
            };
        }
        let comparisons = queue.comparisons().map(|_| self.comparisons);
        let cost = queue.take_cost().map(Reported::Number);
        Ok(Row { comparisons, cost, ..Row::plain(op, returned.map(|item| (numbered(item), None))) })
    }

    /// The potential of all heaps, unless one of them tells none.
    fn potential(&self) -> Option<Reported> {
        // The sum is taken in a fixed order, so that it is rounded alike in every run.
        self.heaps.values().map(Q::potential).sum::<Option<f64>>().map(Reported::Number)
    }

    /// The nodes of all heaps, unless one of them shows none.
    fn snapshot(&self) -> Option<Nodes> {
        let mut nodes = Vec::new();
        for (heap, queue) in &self.heaps {
            nodes.extend(queue.nodes()?.into_iter().map(|Node { item, key, rank, ord, unord }| {
                let node = snapshot::SnapshotNode {
                    item: numbered(item),
                    heap: heap.clone(),
                    key: key.into(),
                    rank,
                    ord: ord.map(numbered),
                    unord: unord.map(numbered),
                    marked: Some(queue.is_marked(item)),
                };
                (node, queue.parent(item).map(numbered))
            }));
        }
        // The nodes come in no fixed order, and a failure should read the same every time.
        nodes.sort_by(|(a, _), (b, _)| a.item.cmp(&b.item));
        if nodes.iter().all(|(node, _)| node.ord.is_none() && node.unord.is_none()) {
            return Some(Nodes::with_parents(nodes));
        }
        Some(Vec::from_iter(nodes.into_iter().map(|(node, _)| node)).into())
    }
}

/// A type, as a search sees it.
pub struct InProcess<Q> {
    manner: NodeReporting,
    /// Whether it has meld. One that has not hands the other heap back.
    pub has_meld: bool,
    queue: PhantomData<Q>,
}

impl<H: Subject> InProcess<OfSubject<H>> {
    /// A subject, which may be slow and so is given only small traces.
    pub fn of_subject() -> Self {
        Self::new(NodeReporting::Unasked)
    }
}

impl<Q: Queue> InProcess<Q> {
    fn new(manner: NodeReporting) -> Self {
        Self { manner, has_meld: Q::default().meld(Q::default()).is_none(), queue: PhantomData }
    }

    /// A queue.
    pub fn of_queue() -> Self {
        Self::new(if Q::default().nodes().is_some() {
            NodeReporting::OnRequest
        } else {
            NodeReporting::ResultsOnly
        })
    }

    /// Returns the trace as the type took it. Operations on items that its tie-breaks have deleted are skipped.
    fn play(&self, script: Script<'_>, trace_audit: &mut TraceAudit) -> Result<Vec<Op>> {
        let mut heaps = Heaps::<Q> {
            heaps: BTreeMap::from([(MAIN, Q::default())]),
            numbers: HashMap::default(),
            inserted: 0,
            comparisons: 0,
        };
        let mut taken = Vec::new();
        let is_own = trace_audit.own.is_some();
        if is_own && *script.looks != SnapshotRequests::Never {
            trace_audit.take_answer(&SnapshotAnswer { nodes: None, potential: heaps.potential() })?;
        }
        for (line, op) in (1..).zip(script.ops) {
            let Some(op) = heaps.translate(op, self).filter(|op| trace_audit.result_checker.needs_row(op))
            else {
                continue;
            };
            let Some(heap) = trace_audit.result_checker.heap_of(&op) else { continue };
            taken.push(op.clone());
            let place = RowPlace::in_trace(taken.len() as u64);
            // A panic is a finding like any other, and its trace is shrunk too.
            let row = catch_unwind(AssertUnwindSafe(|| {
                let row = heaps.perform(op.clone(), heap);
                row.map(|row| match (script.looks_after(line), is_own) {
                    (true, true) => Row { potential: heaps.potential(), ..row },
                    (true, false) => Row { nodes: heaps.snapshot(), ..row },
                    (false, _) => row,
                })
            }));
            match row {
                Ok(row) => trace_audit.take(row?, place)?,
                Err(_) => trace_audit.result_checker.note(
                    RUN_FINISHED,
                    Some("the heap panicked".to_owned()),
                    Some(&op),
                    place,
                ),
            }
            if trace_audit.is_decided() {
                return Ok(taken);
            }
        }
        trace_audit.result_checker.has_seen_the_end = true;
        Ok(taken)
    }
}

impl<Q: Queue> HeapUnderTest for InProcess<Q> {
    fn manner(&mut self, _: &[Op], is_own: bool) -> Result<NodeReporting> {
        Ok(match self.manner {
            NodeReporting::Unasked if is_own => {
                bail!("a `Subject` reports no cost; implement `Queue` for an analysis of your own heap")
            }
            _ if is_own && Q::default().potential().is_some() => NodeReporting::OnRequest,
            _ if is_own => NodeReporting::ResultsOnly,
            manner => manner,
        })
    }

    fn run(&mut self, script: Script<'_>, trace_audit: &mut TraceAudit, _: Purpose) -> Result<Usage> {
        let (taken, cpu_time) = cpu_time::timed(cpu_time::of_this_thread, || self.play(script, trace_audit));
        Ok(Usage { cpu_time, as_taken: Some(taken?), ..Usage::default() })
    }
}

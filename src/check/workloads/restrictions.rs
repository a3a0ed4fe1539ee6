//! Traces for heaps that lack some operations, or negative keys.

use crate::error::{Result, bail};
use crate::heap::event::OpKind;
use crate::trace::formats::text::op_kind;
use crate::trace::model::Model;
use crate::trace::{Key, MAIN, Op, Sink};

/// What a trace must do without.
#[derive(Clone, Debug, Default)]
pub struct Restrictions {
    /// The kinds of line, as [`Op::kind`] gives them.
    without: Vec<Option<OpKind>>,
    /// Whether all keys must be positive. That leaves 0 for a heap that deletes by a key decrease.
    pub has_unsigned_keys: bool,
}

/// A trace that can be streamed more than once.
pub type Stream<'a> = &'a dyn Fn(Sink<'_>) -> Result<()>;

fn key_of(op: &mut Op) -> Option<&mut Key> {
    match op {
        Op::Insert { key, .. } | Op::DecreaseKey { key, .. } => Some(key),
        _ => None,
    }
}

impl Restrictions {
    /// Leaves out the operation, or the `match` lines, with this name.
    pub fn leave_out(&mut self, name: &str) -> Result<()> {
        let name = name.trim();
        let kind = if name.eq_ignore_ascii_case("match") { None } else { Some(op_kind(name)?) };
        match kind {
            Some(OpKind::Insert | OpKind::DeleteMin) => bail!("no trace can do without {name}"),
            // Neither is of use without the other.
            Some(OpKind::Meld | OpKind::MakeHeap) => {
                self.without.extend([Some(OpKind::Meld), Some(OpKind::MakeHeap)])
            }
            _ => self.without.push(kind),
        }
        Ok(())
    }

    /// Whether an operation is left out.
    pub fn lacks(&self, kind: OpKind) -> bool {
        self.without.contains(&Some(kind))
    }

    /// Streams a generated trace, whose keys are whole numbers, changed as little as the restrictions allow.
    pub fn apply(&self, stream: Stream<'_>, sink: Sink<'_>) -> Result<()> {
        if self.without.is_empty() && !self.has_unsigned_keys {
            return stream(sink);
        }
        let whole = |key: Key| key.to_integer().unwrap_or_default() as i64;
        let mut least = 1;
        stream(&mut |mut op| {
            least = key_of(&mut op).map_or(least, |key| least.min(whole(*key)));
            Ok(())
        })?;
        // One key is kept free below all others, for the deletes that become a key decrease and a delete-min.
        let below_all = least - i64::from(self.lacks(OpKind::Delete));
        let shift = if self.has_unsigned_keys { 1 - below_all } else { 0 };

        let mut model = Model::default();
        stream(&mut |op| {
            for mut op in self.replace(op, &model, below_all.into()) {
                // In one heap a delete-min takes other items than in several, so later lines may no longer be legal.
                if model.apply(&op).is_ok() {
                    key_of(&mut op).into_iter().for_each(|key| *key = (whole(*key) + shift).into());
                    sink(op)?;
                }
            }
            Ok(())
        })
    }

    /// The lines that stand for one.
    fn replace(&self, mut op: Op, model: &Model, below_all: Key) -> Vec<Op> {
        match &mut op {
            Op::Insert { heap, .. } | Op::FindMin { heap } | Op::DeleteMin { heap }
                if self.lacks(OpKind::Meld) =>
            {
                *heap = MAIN
            }
            Op::Delete { item } if self.lacks(OpKind::Delete) && !self.lacks(OpKind::DecreaseKey) => {
                let Ok(slot) = model.find_item(item) else { return Vec::new() };
                let heap = model.heap_name(model.heap_of(slot)).clone();
                return vec![Op::DecreaseKey { item: item.clone(), key: below_all }, Op::DeleteMin { heap }];
            }
            _ => {}
        }
        if self.without.contains(&op.kind()) { Vec::new() } else { vec![op] }
    }
}

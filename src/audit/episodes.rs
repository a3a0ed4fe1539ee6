//! Many short runs on a small heap, with the patterns that real faults need.
//!
//! An *episode* fills a heap with a few items, works on them and empties it. A stale link shows only if the node that
//! has it is used again soon, so most operations act on one item, on a neighbour of that, or on the minimum.
//! One trace holds many episodes, because starting a program costs more than an episode does.

use rand::RngExt;

use super::writer::{TraceRequest, TraceWriter};
use crate::error::Result;
use crate::heap::event::OpKind;
use crate::trace::{MAIN, Name, Sink, numbered};

/// The keys of an episode start on so many levels. They are few, so that a small decrease often passes another key.
const LEVELS: i64 = 64;

/// The operations that an episode chooses from.
const STEPS: [OpKind; 6] =
    [OpKind::Insert, OpKind::FindMin, OpKind::DeleteMin, OpKind::DecreaseKey, OpKind::Delete, OpKind::Meld];

struct Episode<'a, 'b> {
    trace: &'b mut TraceWriter<'a>,
    /// The item that the episode dwells on. It is one that was inserted or decreased not long ago.
    focus: Name,
    /// A second heap, which is melded into `main` when the episode ends, if not before.
    side: Option<Name>,
}

/// Writes episodes until they have inserted so many items.
pub fn episodes(request: TraceRequest<'_>, inserts: i64, sink: Sink<'_>) -> Result<()> {
    let mut trace = TraceWriter::new(request, sink);
    while trace.inserted < inserts {
        Episode { trace: &mut trace, focus: Name::default(), side: None }.play()?;
    }
    Ok(())
}

impl Episode<'_, '_> {
    fn roll(&mut self, sides: i64) -> i64 {
        self.trace.random.random_range(0..sides)
    }

    fn play(mut self) -> Result<()> {
        let most_items = [5, 8, 12, 24][self.roll(4) as usize];
        for _ in 0..=self.roll(most_items) {
            self.step(OpKind::Insert)?;
        }
        // Each episode has a mix of its own, as a fault can need many of one operation and none of another.
        let mut mix = vec![OpKind::DeleteMin];
        for kind in STEPS {
            let usual = if kind == OpKind::DecreaseKey { 3 } else { 1 };
            let weight = if self.trace.has(kind) { usual * self.roll(4) } else { 0 };
            mix.extend((0..weight).map(|_| kind));
        }
        for _ in 0..4 + self.roll(40) {
            let kind = mix[self.roll(mix.len() as i64) as usize];
            self.step(kind)?;
        }
        if let Some(side) = &self.side {
            self.trace.meld(&MAIN, side)?;
        }
        self.trace.drain()
    }

    fn step(&mut self, kind: OpKind) -> Result<()> {
        let heap = self.side.clone().filter(|_| self.roll(2) == 0).unwrap_or(MAIN);
        match kind {
            OpKind::Insert => {
                let level = if self.roll(6) == 0 { self.trace.below_all(&heap) } else { self.roll(LEVELS) };
                let item = self.trace.insert_at(level, &heap)?;
                self.may_turn_to(Some(item));
                Ok(())
            }
            OpKind::FindMin => self.trace.find_min(&heap),
            OpKind::DeleteMin => self.trace.delete_mins(1, &heap),
            OpKind::DecreaseKey => {
                let item = self.choose_item(kind, &heap);
                self.may_turn_to(item.clone());
                let old = item.as_ref().and_then(|item| self.trace.level_of(item)).unwrap_or(0);
                let level = match self.roll(8) {
                    0 => old,
                    1..3 => old - 1,
                    3..6 => old - self.roll(LEVELS / 2),
                    _ => self.trace.below_all(&heap),
                };
                self.trace.decrease_to(item, level)
            }
            OpKind::Delete => {
                let item = self.choose_item(kind, &heap);
                self.trace.delete(item)
            }
            OpKind::Meld | OpKind::MakeHeap => self.meld_or_make_heap(),
        }
    }

    /// Melds the side heap into `main`, or makes a side heap with a few items if there is none.
    fn meld_or_make_heap(&mut self) -> Result<()> {
        if let Some(side) = self.side.take() {
            return self.trace.meld(&MAIN, &side);
        }
        let side = self.trace.make_heap("side")?;
        for _ in 0..self.roll(5) {
            let level = self.roll(LEVELS);
            self.trace.insert_at(level, &side)?;
        }
        self.side = Some(side);
        Ok(())
    }

    /// Half of the time, moves the focus to an item that has just been touched.
    fn may_turn_to(&mut self, item: Option<Name>) {
        let turns = self.roll(2) == 0 || !self.trace.is_live(&self.focus);
        if let Some(item) = item.filter(|_| turns) {
            self.focus = item;
        }
    }

    /// Chooses the item of a key decrease or a delete. A delete mostly spares the focus, and takes what is near it.
    fn choose_item(&mut self, kind: OpKind, heap: &Name) -> Option<Name> {
        let focus = self.focus.clone();
        let least_roll = if kind == OpKind::Delete { 4 } else { 0 };
        let favourite = match least_roll + self.roll(12 - least_roll) {
            0..5 => Some(focus),
            5 => self.trace.least(heap),
            // Items that were inserted one after another are often siblings, or next to each other in an array.
            6..9 => Some(numbered(focus.parse::<i64>().unwrap_or(0) + 2 * self.roll(2) - 1)),
            // Items with near keys are often parent and child.
            9 => {
                let level = self.trace.level_of(&focus).unwrap_or(0);
                let others = self.trace.live().map(|item| &item.name).filter(|&name| *name != focus);
                others.min_by_key(|name| self.trace.level_of(name).map(|own| own.abs_diff(level))).cloned()
            }
            _ => None,
        };
        favourite.filter(|item| self.trace.is_live(item)).or_else(|| self.trace.any_item())
    }
}

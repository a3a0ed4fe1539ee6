//! A heap that does as a script says, on a forest that is planted whole.
//!
//! Commands are parted by `;`. These are operations of the real heap, and a new key is the least:
//! `insert`, `delete-min`, `decrease-key X`, `delete X`. The others are single moves, of which a faulty
//! operation can be made:
//!
//! | Command | Move |
//! | --- | --- |
//! | `begin OPERATION`, `end [ROOT...]` | Start, and finish with these roots, or all, in the root list. |
//! | `compare`, `visit`, `new X`, `defer` | Work, a new root, a key decrease that is put off. |
//! | `decreasing X`, `cut X`, `step U [RANK]`, `decreased` | The parts of a key decrease. |
//! | `say-cut X` | The news of a cut that has not been made. |
//! | `deleting R`, `disassembled`, `match WINNER LOSER [RANK]` | The parts of a delete-min. |
//! | `link WINNER LOSER`, `matched WINNER LOSER` | A match in two halves: the links, and the news. |
//! | `rerank X RANK` | A change of rank that the accountant hears of. |
//! | `set X FIELD VALUE` | A change of `rank`, `ord`, `unord` or `parent` that it does not. |

use std::collections::HashMap;

use super::{Check, checks_in_phases, notation};
use rpcheck::Accountant;
use rpcheck::internal::heap::arena::{Id, NIL};
use rpcheck::internal::heap::engine::{Engine, Roots};
use rpcheck::internal::heap::event::{Event, Listen};
use rpcheck::internal::heap::policy::Rules;
use rpcheck::internal::heap::variants::Heap;
use rpcheck::internal::trace::formats::text::op_kind;
use rpcheck::internal::{AccountantParts, AnalysisParts};

struct Puppet {
    engine: Engine<u32, (), Heap, Accountant>,
    heap: Heap,
    roots: Roots<<Heap as Rules>::Pending>,
    ids: HashMap<String, Id>,
    /// The root of the last `deleting`.
    deleted: Id,
    /// Whether the last `decreasing` was of a non-root.
    is_below_root: bool,
    checks: Vec<Check>,
}

/// Returns the accountant and, if it records phases, every check that it made.
pub fn run_script(accountant: Accountant, forest: &str, script: &str) -> (Accountant, Vec<Check>) {
    let heap = *accountant.analysis().heap();
    let mut puppet = Puppet {
        engine: Engine::new(heap, accountant),
        heap,
        roots: Roots::default(),
        ids: HashMap::from([("-".to_owned(), NIL)]),
        deleted: NIL,
        is_below_root: false,
        checks: Vec::new(),
    };
    puppet.plant(forest);
    for command in script.split(';') {
        puppet.obey(&Vec::from_iter(command.split_whitespace()));
    }
    (puppet.engine.forest.observer, puppet.checks)
}

fn rank(heap: Heap, ord: i32, unord: i32) -> i32 {
    heap.auditor().specification().map_or(0, |rules| rules.due_rank(ord.into(), unord.into()) as i32)
}

impl Puppet {
    fn plant(&mut self, text: &str) {
        let forest = &mut self.engine.forest;
        let mut ids: Vec<Id> = Vec::new();
        let mut roots = Vec::new();
        for node in notation::parse(text, |ord, unord| rank(self.heap, ord, unord)) {
            let id = forest.arena.allocate(node.key, ());
            let [ord, unord] = [node.ord, node.unord].map(|child| child.map_or(NIL, |index| ids[index]));
            forest.arena[id].ord = ord;
            forest.arena[id].unord = unord;
            forest.arena[id].rank = node.rank;
            forest.arena[ord].parent = id;
            forest.arena[unord].parent = id;
            if node.is_root {
                roots.push(id);
            }
            ids.push(id);
            self.ids.insert(node.name, id);
        }
        self.roots.len = ids.len();
        self.heap.take_over(forest);
        forest.observer.adopt(&forest.arena, ids.into_iter());
        self.list_roots(&roots);
    }

    fn list_roots(&mut self, roots: &[Id]) {
        for (&root, &next) in roots.iter().zip(roots.iter().cycle().skip(1)) {
            self.engine.forest.arena[root].unord = next;
        }
        self.roots.first = roots.first().copied().unwrap_or(NIL);
    }

    fn end(&mut self) {
        self.engine.end(self.roots.first, NIL, 0);
        self.checks.extend(checks_in_phases(&self.engine.forest.observer));
    }

    fn obey(&mut self, words: &[&str]) {
        let roots = &mut self.roots;
        match *words {
            ["insert"] => _ = self.engine.insert(roots, 0, ()),
            ["delete-min"] => _ = self.engine.delete_min(roots),
            ["decrease-key", x] => _ = self.engine.decrease(roots, self.ids[x], 0).unwrap(),
            ["delete", x] => _ = self.engine.delete(roots, self.ids[x]),
            ["end"] => {
                let arena = &self.engine.forest.arena;
                let all = Vec::from_iter(arena.live().filter(|&id| arena[id].parent == NIL));
                self.list_roots(&all);
            }
            ["end", ..] => self.list_roots(&Vec::from_iter(words[1..].iter().map(|&x| self.ids[x]))),
            _ => return self.make_move(words),
        }
        self.end();
    }

    fn make_move(&mut self, words: &[&str]) {
        let forest = &mut self.engine.forest;
        let node = |index: usize| self.ids[words[index]];
        let stated = |index: usize| words.get(index).map(|word| word.parse::<i32>().unwrap());
        match *words {
            ["begin", op] => forest.emit(Event::Begin { op: op_kind(op).unwrap(), n: self.roots.len }),
            ["compare"] => Listen::<u32>::count_comparison(&mut forest.observer),
            ["visit"] => Listen::<u32>::count_visit(&mut forest.observer),
            ["defer"] => forest.emit(Event::Deferred { again: false }),
            ["new", name] => {
                let id = forest.arena.allocate(0, ());
                self.ids.insert(name.to_owned(), id);
                forest.emit(Event::Inserted(id));
            }
            ["decreasing", _] => {
                self.is_below_root = forest.arena[node(1)].parent != NIL;
                forest.emit(Event::Decreasing { node: node(1), resumed: false });
            }
            ["cut", _] => {
                let parent = forest.cut(node(1));
                forest.emit(Event::Cut { node: node(1), parent });
            }
            ["say-cut", _] => forest.emit(Event::Cut { node: node(1), parent: forest.arena[node(1)].parent }),
            ["step", ..] => {
                forest.step(node(1), |ord, unord| stated(2).unwrap_or(rank(self.heap, ord, unord)));
            }
            ["decreased"] => {
                if std::mem::take(&mut self.is_below_root) {
                    forest.emit(Event::Detached);
                }
                forest.emit(Event::Decreased);
            }
            ["deleting", _] => {
                forest.emit(Event::Deleting(node(1)));
                forest.disassemble(node(1), NIL);
                self.deleted = node(1);
            }
            ["disassembled"] => {
                forest.emit(Event::Disassembled);
                forest.arena.release(self.deleted);
            }
            ["link" | "match", ..] => {
                let [winner, loser] = [node(1), node(2)];
                let by_rule = || rank(self.heap, forest.arena[loser].rank - 1, forest.arena[winner].rank - 1);
                let loser_rank = stated(3).unwrap_or_else(by_rule);
                forest.link(winner, loser, loser_rank);
                if words[0] == "match" {
                    forest.emit(Event::Matched { winner, loser });
                }
            }
            ["matched", _, _] => forest.emit(Event::Matched { winner: node(1), loser: node(2) }),
            ["rerank", _, _] => {
                forest.arena[node(1)].rank = stated(2).unwrap();
                forest.emit(Event::Changed(node(1)));
            }
            ["set", _, "rank", _] => forest.arena[node(1)].rank = stated(3).unwrap(),
            ["set", _, "ord", _] => forest.arena[node(1)].ord = node(3),
            ["set", _, "unord", _] => forest.arena[node(1)].unord = node(3),
            ["set", _, "parent", _] => forest.arena[node(1)].parent = node(3),
            _ => panic!("no such command: {words:?}"),
        }
    }
}

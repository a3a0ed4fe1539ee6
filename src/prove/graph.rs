//! The finite graph of a walk, its longest paths and its positive cycles, in exact arithmetic.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};

use super::form::{Form, Symbol, SymbolValues};
use super::model::SharedModel;
use super::walk::{State, Step, Walk, WalkMove};
use crate::accountant::claims::bound::Ratio;
use crate::heap::arena::Rank;
use crate::prove::paths::{Digraph, Ends};

/// Ranks from here up behave alike: a child 3 below can be of either kind.
pub const RANK_CAP: Rank = 4;
/// Falls from here up are one state. That can only overstate a cost, as a longer fall frees more.
pub const FALL_CAP: Rank = 6;
/// Moves between ranks up to here show every edge. The SMT obligations confirm that for all ranks.
const WINDOW: Rank = RANK_CAP + FALL_CAP + 7;

/// Which walks a graph has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GraphScope {
    /// Every walk, at any rank and of any length, and perhaps a few that no heap has.
    All,
    /// Walks at any rank and of any length whose falls are below the cap. Each is some heap's.
    Real,
    /// The walks within these ranks, with no two states merged.
    UpTo(Rank),
}

impl GraphScope {
    fn merge(self, state: State) -> State {
        match self {
            Self::UpTo(_) => state,
            _ => State { rank: state.rank.min(RANK_CAP), fall: state.fall.min(FALL_CAP), ..state },
        }
    }
}

const START: usize = 0;
const END: usize = 1;

/// The states of a walk, after a start and an end vertex, and the moves between them.
#[derive(Clone)]
pub struct WalkGraph {
    walk: Walk,
    model: SharedModel,
    scope: GraphScope,
    /// By vertex, its state. The start and the end have none.
    states: Vec<Option<State>>,
    digraph: Digraph,
    /// By edge, what that move adds.
    pub forms: Vec<Form>,
}

/// The longest walks from the start.
pub struct Longest {
    /// The length of the longest to the end.
    pub length: Ratio,
    /// Its edges.
    pub path: Vec<usize>,
    /// The length of the longest to each state.
    pub labels: Vec<(State, Ratio)>,
}

impl WalkGraph {
    /// Follows every move from the start.
    pub fn new(walk: Walk, model: &SharedModel, scope: GraphScope) -> Self {
        let top = if let GraphScope::UpTo(top) = scope { top } else { WINDOW };
        let material = model.material(top);
        let mut states = vec![None; 2];
        let mut vertices = HashMap::<State, usize>::default();
        let mut seen = HashSet::default();
        let mut edges = HashSet::default();
        let mut queue = VecDeque::from([(START, None)]);
        while let Some((from, state)) = queue.pop_front() {
            for WalkMove { next, form, .. } in model.moves(walk, state, &material) {
                let Some(next) = next else {
                    edges.insert((Ends { from, to: END }, form));
                    continue;
                };
                // A merged fall can overstate a cost, so a graph of real walks leaves it out.
                if next.old_rank() > top || (scope == GraphScope::Real && next.fall >= FALL_CAP) {
                    continue;
                }
                let to = *vertices.entry(scope.merge(next)).or_insert_with(|| {
                    states.push(Some(scope.merge(next)));
                    states.len() - 1
                });
                // States that share a vertex are each followed, so the vertex gets the moves of them all.
                if seen.insert(next) {
                    queue.push_back((to, Some(next)));
                }
                edges.insert((Ends { from, to }, form));
            }
        }
        // A hash set has no fixed order, and witnesses must be the same in every run.
        let mut edges = Vec::from_iter(edges);
        edges.sort_unstable();
        let (edges, forms) = edges.into_iter().unzip();
        Self {
            walk,
            model: model.clone(),
            scope,
            digraph: Digraph { vertices: states.len(), edges },
            states,
            forms,
        }
    }

    /// The model whose moves it has.
    pub fn model(&self) -> &SharedModel {
        &self.model
    }

    /// What a list of edges adds.
    pub fn form(&self, edges: &[usize]) -> Form {
        edges.iter().map(|&edge| &self.forms[edge]).sum()
    }

    /// The longest walks, or a cycle of positive length (Bellman and Ford).
    pub fn longest(&self, values: &SymbolValues) -> Result<Longest, Vec<usize>> {
        self.longest_within(values, 0.into())
    }

    /// As [`Self::longest`], with `leeway` taken off each edge to absorb the rounding in an LP solver's values.
    pub fn longest_within(&self, values: &SymbolValues, leeway: Ratio) -> Result<Longest, Vec<usize>> {
        // Over a common denominator the search needs only whole numbers.
        let common = num_integer::lcm(values.denominator(), *leeway.denom());
        let leeway = (leeway * common).to_integer();
        let whole = |&(symbol, multiple): &(Symbol, i32)| {
            let value = values.get(symbol);
            value.numer() * (common / value.denom()) * i128::from(multiple)
        };
        let lengths =
            Vec::from_iter(self.forms.iter().map(|form| form.0.iter().map(whole).sum::<i128>() - leeway));
        let longest = self.digraph.longest_from(START, &lengths)?;
        let exact = |vertex: usize| {
            Ratio::new(longest.lengths[vertex].expect("every vertex was reached from the start"), common)
        };
        let labels =
            self.states.iter().enumerate().filter_map(|(vertex, state)| Some(((*state)?, exact(vertex))));
        Ok(Longest {
            length: exact(END),
            path: self.digraph.path(&longest, START, END),
            labels: labels.collect(),
        })
    }

    /// A whole walk that goes round a cycle so many times, and the number of its edges before the cycle.
    pub fn going_round(&self, cycle: &[usize], turns: usize) -> (Vec<usize>, usize) {
        let vertex = self.digraph.edges[cycle[0]].from;
        let lead = self.digraph.shortest(START, vertex);
        let before = lead.len();
        ([lead, cycle.repeat(turns), self.digraph.shortest(vertex, END)].concat(), before)
    }

    /// Steps with real ranks, as low as can be, that make up a walk of the graph from its start.
    pub fn realize(&self, path: &[usize]) -> Option<Vec<Step>> {
        let mut state: Option<State> = None;
        let mut material = self.model.material(WINDOW);
        let mut step_along = |edge: usize| {
            // A walk round a climbing cycle leaves the window, and then needs subtrees of higher rank.
            let needed = state.map_or(0, State::old_rank) + WINDOW;
            if material.last().is_some_and(|&(top, _)| top < needed) {
                material = self.model.material(needed + WINDOW);
            }
            let moves = self.model.moves(self.walk, state, &material).into_iter();
            let target = self.states[self.digraph.edges[edge].to];
            let fitting = moves.filter(|candidate| {
                candidate.form == self.forms[edge]
                    && candidate.next.map(|next| self.scope.merge(next)) == target
            });
            // Sizes grow exponentially with rank, so the lowest move gives the smallest heap.
            let lowest = fitting.min_by_key(|candidate| candidate.next.map(State::old_rank))?;
            state = lowest.next;
            Some(lowest.step)
        };
        path.iter().map(|&edge| step_along(edge)).collect()
    }
}

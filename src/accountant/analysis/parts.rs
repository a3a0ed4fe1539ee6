//! What an analysis file says, together with the files that it includes.

use std::collections::BTreeMap;
use std::path::Path;

use foldhash::HashSet;
use toml::Spanned;

use super::file::{ClaimEntry, File, FileText};
use super::included::{IncludedFiles, is_path};
use super::{builtin, cost_table, described, own_claims};
use crate::accountant::claims::bound::Ratio;
use crate::accountant::claims::shared::{MATCHES_ORDER, MELD_AMORTIZED};
use crate::accountant::claims::statement::Claim;
use crate::accountant::claims::values::{self, lookup};
use crate::accountant::potential::Class;
use crate::accountant::prices::{Price, PriceList};
use crate::error::{Error, Result, bail, printable, quoted, unknown};
use crate::heap::variants::Heap;
use crate::heap::variants::rank_pairing::RankPairing;

/// What a file and those that it includes have said so far. Later words override earlier ones.
#[derive(Default)]
pub struct Parts {
    /// The name in reports.
    pub name: String,
    /// One line about it.
    pub summary: String,
    /// The heap.
    pub heap: Option<Heap>,
    /// Whether the heap is the user's own, and none of the crate's.
    pub is_of_own_heap: bool,
    /// Whether a file has described the heap by its rule and its matches.
    pub is_described: bool,
    /// The heap that was in force, and had an order of matches, when a claim about that order was last made.
    pub ordered_like: Option<Heap>,
    /// The multiple of the rank.
    pub per_rank: Option<Ratio>,
    /// The multiple of the slack.
    pub per_slack: Ratio,
    /// The potential of a delayed key decrease.
    pub per_pending: Ratio,
    /// The prices that take the place of the heap's usual ones.
    pub prices: BTreeMap<Price, Ratio>,
    /// The classes.
    pub classes: Vec<Class>,
    /// The line of the outermost file's last class.
    pub classes_line: u64,
    /// The claims.
    pub claims: Vec<Claim>,
    /// Whether any of the files has stated a claim.
    has_claim_of_a_file: bool,
    /// The files that were included by their paths.
    pub included: IncludedFiles,
    /// The ids of the claims that such files make.
    claimed_by_path: HashSet<String>,
}

impl Parts {
    /// The prices of all operations on a heap.
    pub fn price_list(&self, heap: &Heap) -> PriceList {
        let usual = heap.usual_prices();
        Price::ALL.map(|price| self.prices.get(&price).copied().unwrap_or(usual[price as usize]))
    }

    /// Takes in the text of one file. The paths that it includes start from `folder`; without one it can have none.
    fn add(&mut self, text: &str, folder: Option<&Path>) -> Result<()> {
        // Text pasted from a web page has no-break spaces, which TOML does not take for spaces.
        let text = text.trim_start_matches('\u{feff}').replace('\u{a0}', " ");
        let source = FileText(&text);
        let file = source.parse()?;
        self.note_own_heap(&file, &source)?;
        for name in &file.include {
            self.include(name, &source, folder)?;
        }
        let described = self.set_heap(&file, &source)?;
        if let Some(heap) = described {
            self.add_claim_of_order(heap);
        }
        self.omit_claims(&file, &source)?;
        // This comes after `omit`, which may name such a claim too.
        self.claims.retain(|claim| described.is_none_or(|heap| !described::is_of_other_order(claim, heap)));
        (self.name, self.summary) = (printable(&file.name), printable(&file.summary));
        self.set_potential(&file, &source)?;
        self.set_costs(&file, &source)?;
        self.add_claims(file.claim, &source, folder.is_some())
    }

    /// Notes if the file is about a heap of the user's own, and refuses the keys that such a file cannot have.
    fn note_own_heap(&mut self, file: &File, source: &FileText<'_>) -> Result<()> {
        let is_own = |heap: &&Spanned<String>| heap.get_ref().trim().eq_ignore_ascii_case(own_claims::OWN);
        let Some(heap) = file.heap.as_ref().filter(is_own) else { return Ok(()) };
        self.is_of_own_heap = true;
        source.read(heap, |_| match file.key_of_known_heaps() {
            Some(key) => bail!(
                "a heap of your own reports its cost and its potential itself, so its file takes no `{key}`"
            ),
            None if self.included.innermost_folder().is_some() => {
                bail!("a file with heap = \"own\" cannot be included")
            }
            None => Ok(()),
        })
    }

    /// Takes in a built-in analysis, a group of claims, or the file at a path.
    fn include(
        &mut self,
        name: &Spanned<String>,
        source: &FileText<'_>,
        folder: Option<&Path>,
    ) -> Result<()> {
        if !is_path(name.get_ref()) {
            return self.add(source.read(name, |name| builtin::includable(name))?, None);
        }
        let (path, text) = source.read(name, |name| self.included.open(folder, name))?;
        self.add(&text, path.parent()).map_err(|error| error.in_file(&path.to_string_lossy()))?;
        self.included.close();
        Ok(())
    }

    fn omit_claims(&mut self, file: &File, source: &FileText<'_>) -> Result<()> {
        for id in &file.omit {
            let index = source.read(id, |id| {
                let ids = || self.claims.iter().map(|claim| claim.id.as_str());
                ids().position(|known| known == id).ok_or_else(|| unknown("included claim", id, ids()))
            })?;
            self.claims.remove(index);
        }
        Ok(())
    }

    /// Holds a described heap to its own order of matches, whatever an included file has asked for.
    fn add_claim_of_order(&mut self, heap: RankPairing) {
        self.ordered_like = None;
        let is_new = |claim: &Claim| self.claims.iter().all(|old| old.id != claim.id);
        self.claims.extend(described::claim_of_order(heap).filter(is_new));
    }

    /// Takes in the keys about the heap. Returns that heap if they describe it by a rule or an order.
    fn set_heap(&mut self, file: &File, source: &FileText<'_>) -> Result<Option<RankPairing>> {
        let described = described::heap_of(file, source, self.heap)?;
        if let Some(heap) = described {
            self.heap = Some(Heap::RankPairing(heap));
            self.is_described = true;
        } else if let Some(heap) = file.heap.as_ref().filter(|_| !self.is_of_own_heap) {
            self.heap = Some(source.read(heap, |heap| named_heap(heap))?);
            self.is_described = false;
        }
        if let Some(parameter) = &file.parameter {
            let with = |&value: &i32| self.heap.and_then(|heap| heap.with_parameter(value));
            let refused = || Error::new("this heap takes no parameter, or not one of this size");
            self.heap = Some(source.read(parameter, |value| with(value).ok_or_else(refused))?);
        }
        Ok(described)
    }

    fn set_potential(&mut self, file: &File, source: &FileText<'_>) -> Result<()> {
        if let Some(per_pending) = &file.per_pending {
            self.per_pending = source.read(per_pending, values::weight)?;
        }
        if let Some(per_slack) = &file.per_slack {
            self.per_slack = source.read(per_slack, values::weight)?;
        }
        if let Some(per_rank) = &file.per_rank {
            self.per_rank = Some(source.read(per_rank, values::weight)?);
        }
        self.classes_line = source.line(file.class.last().map_or(0, |class| class.name.span().start));
        if !file.class.is_empty() {
            self.classes = file.class.iter().map(|class| source.class(class)).collect::<Result<_>>()?;
        }
        Ok(())
    }

    fn set_costs(&mut self, file: &File, source: &FileText<'_>) -> Result<()> {
        for (operation, cost) in &file.cost {
            self.prices.extend(source.read(cost, |cost| cost_table::read(operation, cost))?);
        }
        self.drop_claims_on_usual_costs();
        Ok(())
    }

    fn drop_claims_on_usual_costs(&mut self) {
        if self.heap.is_some_and(|heap| self.price_list(&heap) != heap.usual_prices()) {
            // `verify` checks these built-in claims under their own analysis. A claim of a user's is never dropped.
            self.claims.retain(|claim| {
                !cost_table::is_about_usual_costs(claim) || self.claimed_by_path.contains(&claim.id)
            });
        }
    }

    fn add_claims(
        &mut self,
        entries: Vec<ClaimEntry>,
        source: &FileText<'_>,
        is_in_users_file: bool,
    ) -> Result<()> {
        let measures = builtin::measures();
        let mut ids = HashSet::default();
        for entry in entries {
            self.has_claim_of_a_file = true;
            let place = entry.id.clone();
            let mut claim = source.claim(entry, &measures)?;
            if !ids.insert(claim.id.clone()) {
                return source.read(&place, |id| bail!("a second claim with the id {}", quoted(id)));
            }
            if self.is_of_own_heap {
                source.read(&place, |_| own_claims::require_bound(&claim))?;
            }
            if claim.measure == MATCHES_ORDER {
                self.ordered_like =
                    self.heap.filter(|heap| heap.profile().orders_matches).or(self.ordered_like);
            }
            if let Some(folder) = self.included.innermost_folder().filter(|_| is_in_users_file) {
                self.claimed_by_path.insert(claim.id.clone());
                // A witness lies beside the file that names it, and not beside the one that includes that file.
                let beside =
                    claim.witness.as_ref().map(|name| folder.join(name)).filter(|path| path.exists());
                claim.witness = beside.map(|path| path.to_string_lossy().into_owned()).or(claim.witness);
            }
            match self.claims.iter_mut().find(|old| old.id == claim.id) {
                Some(old) => *old = claim,
                None => self.claims.push(claim),
            }
        }
        Ok(())
    }
}

/// The heap that a file names. The error lists the two words that name no one heap too.
fn named_heap(name: &str) -> Result<Heap> {
    let names =
        || Heap::NAMED.iter().map(|&(name, _)| name).chain([described::RANK_PAIRING, own_claims::OWN]);
    lookup("heap", name, Heap::NAMED).map_err(|_| unknown("heap", name, names()))
}

/// Reads the text of an analysis file, with all that it includes. Paths start from `folder`.
pub fn parse(text: &str, folder: Option<&Path>) -> Result<Parts> {
    let mut parts = Parts::default();
    parts.add(text, folder)?;
    // Three lines that describe a heap are enough to run it, and to search for its potential.
    if let Some(Heap::RankPairing(heap)) = parts.heap
        && parts.is_described
        && !parts.has_claim_of_a_file
        && let Some(facts) = described::facts(heap)
    {
        parts.claims = parse(&facts, None)?.claims;
        parts.drop_claims_on_usual_costs();
        let usual = Heap::RankPairing(heap).usual_prices()[Price::Meld as usize];
        let has_usual_meld = parts.prices.get(&Price::Meld).is_none_or(|&price| price == usual);
        parts.claims.retain(|claim| has_usual_meld || claim.measure != MELD_AMORTIZED);
    }
    Ok(parts)
}

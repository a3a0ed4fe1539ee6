//! An analysis: one heap, a potential function for it, and claims about the two.

mod authorship;
pub mod builtin;
pub mod cost_table;
pub mod described;
mod file;
mod included;
mod own;
mod own_claims;
mod parts;
mod resolve;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::claims::bound::Bound;
use super::claims::measure::Measure;
use super::claims::shared::amortized_measure;
use super::claims::statement::Claim;
use super::potential::Potential;
use super::prices::Prices;
use crate::error::{Error, Result, printable, unknown};
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;
use crate::heap::variants::rank_pairing::RankPairing;
use crate::trace::input::{Input, MAX_LINE};
use resolve::Definition;

/// A potential function for one kind of heap, with the claims made about it. Cheap to clone.
#[derive(Clone, Debug)]
pub struct Analysis(Arc<Definition>);

impl Analysis {
    /// An analysis that ships with the crate, such as `type2`, `type1-red-first` or `type1-fresh-first`.
    ///
    /// # Errors
    /// If none has that name.
    pub fn builtin(name: &str) -> Result<Self> {
        let text = builtin::text(name).ok_or_else(|| unknown("analysis", name, builtin::names()))?;
        let definition =
            parts::parse(text, None).and_then(resolve::definition).map_err(|error| error.in_file(name))?;
        Ok(Self(Arc::new(Definition { is_built_in: true, ..definition })))
    }

    /// Reads the text of an analysis file.
    ///
    /// # Errors
    /// If it is not a valid analysis, or includes a file by its path, which only [`Self::from_file`] allows. The error
    /// gives the line.
    pub fn from_toml(text: &str) -> Result<Self> {
        Self::parse(text, None)
    }

    fn parse(text: &str, folder: Option<&Path>) -> Result<Self> {
        let mut parts = parts::parse(text, folder)?;
        if parts.is_of_own_heap {
            parts.claims.iter_mut().for_each(|claim| claim.is_users = true);
            return Ok(Self(Arc::new(own::definition(parts)?)));
        }
        authorship::mark_users_claims(&mut parts);
        Ok(Self(Arc::new(resolve::definition(parts)?)))
    }

    /// Reads an analysis file.
    ///
    /// # Errors
    /// If it cannot be read or is not a valid analysis. The error gives the file and the line.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        Self::read(Input::open(path.as_ref())?, path.as_ref().parent())
    }

    /// Its name in reports.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The analysis of a described heap that has its rules and no bounds.
    pub(crate) fn of_described(heap: RankPairing) -> Result<Self> {
        let (name, lines) = described::name(heap).zip(described::lines(heap)).unwrap_or_default();
        Self::from_toml(&format!("name = \"{name}\"\n{lines}"))
    }

    /// Whether its file only describes a heap, so that the potential is the bare sum of the ranks.
    pub(crate) fn lacks_classes(&self) -> bool {
        self.0.lacks_classes
    }

    /// What its operations cost.
    pub(crate) fn prices(&self) -> &Prices {
        &self.0.prices
    }

    /// Whether its file leaves every cost as it usually is for its heap.
    pub(crate) fn has_usual_prices(&self) -> bool {
        self.prices().list() == self.heap().usual_prices()
    }

    /// What each operation costs, as a sentence, unless those are the usual costs of its heap.
    pub(crate) fn own_costs(&self) -> Option<String> {
        (!self.has_usual_prices()).then(|| {
            format!("{} has its own costs: {}.", self.name(), cost_table::in_words(&self.prices().list()))
        })
    }

    /// Reads an analysis whose witnesses and included files are in `folder`.
    pub(crate) fn read(input: Input<'_>, folder: Option<&Path>) -> Result<Self> {
        let source = input.name.clone();
        let mut analysis =
            Self::parse(&input.into_text(MAX_LINE)?, folder).map_err(|error| error.in_file(&source))?;
        let definition = Arc::make_mut(&mut analysis.0);
        // An edited copy must not pass for the paper's analysis in a report.
        if definition.name.is_empty() || builtin::text(&definition.name).is_some() {
            definition.name = printable(&source);
        }
        definition.source = source;
        definition.folder = folder.map(Path::to_owned);
        Ok(analysis)
    }

    /// Whether it is about a heap of the user's own, which reports its cost and its potential itself.
    pub(crate) fn is_of_own_heap(&self) -> bool {
        self.0.is_of_own_heap
    }

    /// The heap that it is about. For a heap of the user's own, this is only one that has the same operations.
    pub(crate) fn heap(&self) -> &Heap {
        &self.0.heap
    }

    /// Its potential function.
    pub(crate) fn potential(&self) -> &Potential {
        &self.0.potential
    }

    /// Its claims, in order.
    pub(crate) fn claims(&self) -> &[Claim] {
        &self.0.claims
    }

    /// The claims of the built-in analysis of its heap, unless it is built in itself.
    pub(crate) fn claims_of_built_in(&self) -> &'static [Claim] {
        if self.0.is_built_in { &[] } else { authorship::built_in_claims(self.heap()) }
    }

    /// Its claims, for a claim checker to keep.
    pub(crate) fn shared_claims(&self) -> Arc<[Claim]> {
        self.0.claims.clone()
    }

    /// The claim with this id, and its index.
    pub(crate) fn claim(&self, id: &str) -> Option<(usize, &Claim)> {
        self.claims().iter().enumerate().find(|(_, claim)| claim.id == id)
    }

    /// The stated bound of the claim that bears a measure's own name.
    pub(crate) fn bound_of(&self, measure: Measure) -> Option<&Bound> {
        let (_, claim) = self.claim(measure.name)?;
        claim.bound().filter(|_| claim.undecidable.is_none())
    }
}

impl Analysis {
    /// Loads an analysis as [`Self::load_any`] does, for a command that runs one of the crate's own heaps.
    pub(crate) fn load(name: &str) -> Result<Self> {
        let analysis = Self::load_any(name)?;
        if analysis.is_of_own_heap() {
            let why = "this command cannot run a heap of your own; only `rpcheck audit` and the Rust harness take heap = \"own\"";
            return Err(Error::new(why).in_file(name));
        }
        Ok(analysis)
    }

    /// The built-in analysis of that name, or else the file at that path.
    pub(crate) fn load_any(name: &str) -> Result<Self> {
        let is_path = name == "-" || included::is_path(name) || Path::new(name).is_file();
        if builtin::text(name).is_none() && is_path { Self::from_file(name) } else { Self::builtin(name) }
    }

    /// What `--analysis` takes to load it again.
    pub(crate) fn source(&self) -> &str {
        &self.0.source
    }

    /// The heap whose order of matches it asks for.
    pub(crate) fn ordered_like(&self) -> &Heap {
        &self.0.ordered_like
    }

    /// Returns a copy of the analysis that keeps one claim and the bounds of the operations, and that claim's new index.
    /// A run takes time for each claim, which adds up if there is a run for each of thousands.
    pub(crate) fn narrowed_to(&self, claim: usize) -> (Self, usize) {
        let chosen = &self.claims()[claim];
        let is_bound = |other: &&Claim| {
            other.id == other.measure.name
                && OpKind::ALL.into_iter().any(|op| amortized_measure(op) == other.measure)
        };
        let bounds = self.claims().iter().filter(is_bound).filter(|bound| bound.id != chosen.id);
        let mut narrowed = self.clone();
        Arc::make_mut(&mut narrowed.0).claims = [chosen].into_iter().chain(bounds).cloned().collect();
        (narrowed, 0)
    }

    /// Adds a claim to the analysis.
    pub(crate) fn with_claim(mut self, claim: Claim) -> Self {
        let claims = self.claims().iter().cloned().chain([claim]).collect();
        Arc::make_mut(&mut self.0).claims = claims;
        self
    }
}

impl Analysis {
    /// One line about it.
    pub(crate) fn summary(&self) -> &str {
        &self.0.summary
    }

    /// The files that it includes by their paths.
    pub(crate) fn included_files(&self) -> &[PathBuf] {
        &self.0.included_files
    }

    /// The folder of a user's file.
    pub(crate) fn folder(&self) -> Option<&Path> {
        self.0.folder.as_deref()
    }

    /// Gives the parameter of the analysis's heap another value.
    pub(crate) fn with_parameter(mut self, value: i32) -> Result<Self> {
        let Some(heap) = self.heap().with_parameter(value) else {
            crate::error::bail!("the parameter {value} is out of range");
        };
        Arc::make_mut(&mut self.0).heap = heap;
        Ok(self)
    }
}

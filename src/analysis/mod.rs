//! Node classes, potentials and claims, as read from `invariants/` or a user's file.

pub mod bound;
pub mod builtin;
mod claim;
mod fields;
mod file;
mod measure;
pub mod potential;
pub mod shape;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use claim::{Claim, ClaimKind, Expected, Relation, Verdict};
pub use measure::{Measure, Scope};
use potential::Potential;

use crate::error::{Result, unknown};
use crate::heap::variants::Variant;
use crate::trace::input::{Input, MAX_LINE};

/// A potential function for one kind of heap, with the claims made about it. Cheap to clone.
#[derive(Clone, Debug)]
pub struct Analysis(pub(crate) Arc<Definition>);

/// What an analysis file says.
#[derive(Clone, Debug)]
pub struct Definition {
    /// The name in reports.
    pub name: String,
    /// What `--analysis` takes to load it again.
    pub source: String,
    /// One line about it.
    pub summary: String,
    /// The heap that it is about.
    pub heap: Variant,
    /// The heap whose order of matches `matches.order` asks for. A file can include that claim from
    /// one analysis and run it on the heap of another.
    pub ordered_like: Variant,
    /// The potential function.
    pub potential: Potential,
    /// The claims, in the order of the file.
    pub claims: Vec<Claim>,
    /// The folder of a user's file, where its witnesses are.
    pub folder: Option<PathBuf>,
}

impl Analysis {
    /// An analysis that ships with the crate, such as `type2`, `type1-red-first` or `type1-fresh-first`.
    ///
    /// # Errors
    /// If none has that name.
    pub fn builtin(name: &str) -> Result<Self> {
        let text = builtin::text(name).ok_or_else(|| unknown("analysis", name, builtin::names()))?;
        Ok(Self(Arc::new(file::parse(text).map_err(|error| error.in_file(name))?)))
    }

    /// Reads the text of an analysis file.
    ///
    /// # Errors
    /// If it is not a valid analysis. The error gives the line.
    pub fn from_toml(text: &str) -> Result<Self> {
        file::parse(text).map(|definition| Self(Arc::new(definition)))
    }

    /// Reads an analysis file.
    ///
    /// # Errors
    /// If it cannot be read or is not a valid analysis. The error gives the file and the line.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let mut definition = Self::read(Input::open(path.as_ref())?)?;
        definition.folder = path.as_ref().parent().map(Path::to_owned);
        Ok(Self(Arc::new(definition)))
    }

    pub(crate) fn read(input: Input<'_>) -> Result<Definition> {
        let name = input.name.clone();
        let mut definition =
            file::parse(&input.into_text(MAX_LINE)?).map_err(|error| error.in_file(&name))?;
        // An edited copy must not pass for the paper's analysis in a report.
        if definition.name.is_empty() || builtin::text(&definition.name).is_some() {
            definition.name = crate::error::printable(&name);
        }
        definition.source = name;
        Ok(definition)
    }

    /// The built-in analysis of that name, or else the file at that path.
    pub(crate) fn load(name: &str) -> Result<Self> {
        let is_path = name == "-" || name.contains(['/', '\\', '.']) || Path::new(name).is_file();
        if builtin::text(name).is_none() && is_path { Self::from_file(name) } else { Self::builtin(name) }
    }

    pub(crate) fn claims(&self) -> &[Claim] {
        &self.0.claims
    }

    /// Its name in reports.
    pub fn name(&self) -> &str {
        &self.0.name
    }
}

impl Definition {
    /// The claim with this id, and its index.
    pub fn claim(&self, id: &str) -> Option<(usize, &Claim)> {
        self.claims.iter().enumerate().find(|(_, claim)| claim.id == id)
    }

    /// The stated bound of the claim that bears a measure's own name.
    pub fn bound_of(&self, measure: Measure) -> Option<&bound::Bound> {
        let (_, claim) = self.claim(measure.name())?;
        claim.bound().filter(|_| claim.undecidable.is_none())
    }
}

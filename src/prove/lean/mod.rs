//! The theorem for an analysis as a Lake project: the files of `proofs/`, and the analysis's own numbers.

mod data;

use std::path::{Path, PathBuf};

use data::Data;

use crate::accountant::analysis::Analysis;
use crate::error::{Result, bail};
use crate::heap::variants::Heap;
use crate::heap::variants::fibonacci::Fibonacci;
use crate::heap::variants::rank_pairing::RankPairing;
use crate::heap::variants::rule::RankRule;

/// Builds the named files of `proofs/` into the binary.
macro_rules! embed {
    ($($path:literal)*) => { &[$(($path, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/proofs/", $path)))),*] };
}

/// The files that are the same for every analysis, each as its path and its text.
const LIBRARY: &[(&str, &str)] = embed!(
    "lakefile.toml" "lake-manifest.json" "lean-toolchain" "Heaps/Theorem.lean"
    "Heaps/Spec/Trees.lean" "Heaps/Spec/Operations.lean" "Heaps/Spec/Weights.lean" "Heaps/Spec/Ranks.lean"
    "Heaps/Spec/Legal.lean" "Heaps/Spec/RankPairing.lean" "Heaps/Spec/OneTree.lean" "Heaps/Spec/Fibonacci.lean"
    "Heaps/Proof/Lists.lean" "Heaps/Proof/Sizes.lean" "Heaps/Proof/Forests.lean" "Heaps/Proof/Laws.lean"
    "Heaps/Proof/Weights.lean" "Heaps/Proof/Ranks.lean" "Heaps/Proof/Window.lean" "Heaps/Proof/Walks.lean"
    "Heaps/Proof/Decrease.lean" "Heaps/Proof/Disassembly.lean" "Heaps/Proof/Pass.lean" "Heaps/Proof/RankPairing.lean"
    "Heaps/Proof/Progress.lean" "Heaps/Proof/Moves.lean" "Heaps/Proof/OneTree.lean" "Heaps/Proof/Fibonacci.lean"
    "Heaps/Run/Choices.lean" "Heaps/Run/Steps.lean" "Heaps/Run/Strategies.lean" "Heaps/Run/Ledger.lean"
);

/// The file that tells a project of ours from anything else, and the line in it that does so.
pub const SIGNATURE: (&str, &str) = ("lakefile.toml", "name = \"rpcheck-proofs\"");

/// A heap that the specification has.
#[derive(Clone, Copy, PartialEq)]
enum SpecifiedHeap {
    /// With its rank rule and its order of matches, as Lean writes them.
    RankPairing(&'static str),
    OneTree,
    Fibonacci,
}

impl SpecifiedHeap {
    fn of(analysis: &Analysis) -> Result<Self> {
        Ok(match *analysis.heap() {
            Heap::RankPairing(RankPairing::TYPE2) => Self::RankPairing(".type2 .any"),
            Heap::RankPairing(RankPairing::RED_FIRST) => Self::RankPairing(".type1 .redFirst"),
            Heap::RankPairing(RankPairing::FRESH_FIRST) => Self::RankPairing(".type1 .freshFirst"),
            Heap::OneTree => Self::OneTree,
            Heap::Fibonacci(Fibonacci::Cascading) => Self::Fibonacci,
            Heap::RankPairing(heap) if ![RankRule::TYPE1, RankRule::TYPE2].contains(&heap.rule) => bail!(
                "the Lean model has only the rank rules of types 1 and 2, and {} has the rule {}; --smt and --certificate take any rule",
                analysis.name(),
                heap.rule
            ),
            Heap::RankPairing(_)
            | Heap::Fibonacci(_)
            | Heap::Tournament(_)
            | Heap::Binomial(_)
            | Heap::Simpler(_) => bail!(
                "the Lean model lacks the heap of {}; it has type2, type1-red-first, type1-fresh-first, fibonacci and type2-one-tree",
                analysis.name()
            ),
        })
    }

    /// Its name in the library.
    fn module(self) -> &'static str {
        match self {
            Self::RankPairing(_) => "RankPairing",
            Self::OneTree => "OneTree",
            Self::Fibonacci => "Fibonacci",
        }
    }
}

/// A project, still to be written.
pub struct Project {
    /// The name of the analysis in it, such as `Type1RedFirst`.
    pub name: String,
    /// Each file's path in it, and its text.
    pub files: Vec<(PathBuf, String)>,
}

/// An analysis's name, or that of its file without the folder and `.toml`.
fn short_name(analysis: &Analysis) -> &str {
    let name = analysis.name().rsplit(['/', '\\']).next().unwrap_or_default();
    name.strip_suffix(".toml").unwrap_or(name)
}

/// The Latin letters, digits and points of that name, as a name that Lean takes.
fn plain_module_name(analysis: &Analysis) -> String {
    let words = short_name(analysis).split(|c: char| !c.is_ascii_alphanumeric() && c != '.');
    let words = words.filter(|word| !word.is_empty());
    let name =
        String::from_iter(words.map(|word| word[..1].to_ascii_uppercase() + &word[1..])).replace('.', "_");
    if name.starts_with(|c: char| c.is_ascii_alphabetic()) { name } else { format!("Mine{name}") }
}

/// How the first line of an analysis's `Replay.lean` starts. The rest of that line is its short name.
const OWNER: &str = "-- Written by rpcheck for the analysis ";

/// An analysis's name in the project in a folder. If another analysis has the plain name there, as `a-b` has that of
/// `a_b`, it gets the first number that is free.
fn module_name(analysis: &Analysis, folder: &Path) -> String {
    let is_anothers = |name: &str| {
        let text = std::fs::read_to_string(folder.join("Analyses").join(name).join("Replay.lean"))
            .unwrap_or_default();
        let owner = text.lines().next().and_then(|line| line.strip_prefix(OWNER));
        owner.is_some_and(|owner| owner != short_name(analysis))
    };
    let plain = plain_module_name(analysis);
    let mut names = [plain.clone()].into_iter().chain((2..).map(|number| format!("{plain}_{number}")));
    names.find(|name| !is_anothers(name)).unwrap_or_default()
}

/// The file with the theorems. It fails to build if they rest on any axiom but Lean's own three.
fn theorems(name: &str, heap: SpecifiedHeap, has_witness: bool) -> String {
    let module = heap.module();
    let certificate = if heap == SpecifiedHeap::Fibonacci { "" } else { " (certificate := certificate)" };
    let guarded = |theorem: &str| {
        format!(
            "/-- info: 'Analyses.{name}.{theorem}' depends on axioms: [propext, Classical.choice, Quot.sound] -/\n\
             #guard_msgs (whitespace := lax) in\n#print axioms {theorem}\n\n"
        )
    };
    let mut text = format!(
        "import Analyses.{name}.Data\n\nnamespace Analyses.{name}\n\n\
         /-- The theorem of `Heaps/Theorem.lean`, for the numbers in `Data.lean`. -/\n\
         theorem holds : analysis.Holds := Heaps.{module}.holds{certificate} (by decide +kernel)\n\n{}",
        guarded("holds")
    );
    if has_witness {
        text += "/-- Some key decrease reaches its bound, so this potential allows no smaller one. -/\n\
                 theorem tight : analysis.DecreaseIsTight := Heaps.Run.tight_of_witness strategy witness (by decide +kernel)\n\n";
        text += &guarded("tight");
    }
    text + &format!("end Analyses.{name}\n")
}

/// The program that replays traces.
fn replay(name: &str) -> String {
    format!(
        "import Analyses.{name}.Data\nimport Heaps.Run.Ledger\n\nopen Analyses.{name}\n\n\
         /-- `lake env lean --run Analyses/{name}/Replay.lean TRACE...` -/\n\
         def main : List String → IO Unit := Heaps.Run.ledger analysis strategy units\n"
    )
}

/// The project for an analysis, to be written into a folder, or why there is none.
pub fn project(analysis: &Analysis, folder: &Path) -> Result<Project> {
    let heap = SpecifiedHeap::of(analysis)?;
    let data = Data::of(analysis, heap)?;
    let name = module_name(analysis, folder);
    let own = [
        ("Data", data.text(&name)),
        ("Theorem", theorems(&name, heap, data.has_witness())),
        ("Replay", format!("{OWNER}{}\n{}", short_name(analysis), replay(&name))),
    ];
    let own = own.map(|(file, text)| (format!("Analyses/{name}/{file}.lean").into(), text));
    let files = LIBRARY.iter().map(|&(path, text)| (path.into(), text.to_owned())).chain(own).collect();
    Ok(Project { name, files })
}

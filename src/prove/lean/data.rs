//! The numbers of an analysis and of its certificate, as Lean definitions.

use std::collections::HashMap;

use super::SpecifiedHeap;
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::bound::{Ratio, Term};
use crate::accountant::claims::shared::{INSERT_AMORTIZED, MELD_AMORTIZED};
use crate::accountant::potential::Test;
use crate::accountant::prices::Price;
use crate::accountant::shape::Kind;
use crate::error::{Result, bail, printable};
use crate::prove::certificate::{Certificate, Labelling};
use crate::prove::verdicts::{costliest_decrease, with_prover};
use crate::prove::walk::State;
use crate::trace::{MAIN, Op};

/// The fields of `Prices` in Lean, in the order of [`Price::ALL`].
const PRICES: [&str; Price::ALL.len()] = [
    "lookup",
    "insert",
    "insertMatch",
    "meld",
    "meldMatch",
    "decrease",
    "step",
    "deletion",
    "tree",
    "deletionMatch",
];

/// All that is written.
pub struct Data<'a> {
    analysis: &'a Analysis,
    heap: SpecifiedHeap,
    certificate: Certificate,
    /// The proved bounds, by their fields in Lean.
    bounds: [(&'static str, Ratio); 6],
    /// A trace whose last key decrease reaches its bound.
    witness: Option<Vec<Op>>,
    /// The common denominator of all numbers.
    units: i128,
}

fn kind(kind: Kind) -> &'static str {
    match kind {
        Kind::Missing => ".missing",
        Kind::OneOne => ".oneOne",
        Kind::Other => ".other",
    }
}

/// A whole number as an argument.
fn argument(number: impl Into<i128>) -> String {
    let number = number.into();
    if number < 0 { format!("({number})") } else { number.to_string() }
}

/// A list, with so many entries on each line.
fn list(entries: impl IntoIterator<Item = String>, per_line: usize) -> String {
    let entries = Vec::from_iter(entries);
    let lines = Vec::from_iter(entries.chunks(per_line).map(|line| format!("\n    {}", line.join(", "))));
    format!("[{}]", lines.join(","))
}

fn test(test: &Test) -> String {
    let (field, value): (_, fn(u8) -> String) = match test.field {
        "ord_diff" => ("ordDiff", |difference| difference.to_string()),
        "unord_diff" => ("unordDiff", |difference| difference.to_string()),
        field @ ("ord" | "unord") => (field, |number| kind(Kind::NAMED[usize::from(number)].1).to_owned()),
        flag => (flag, |is_set| (is_set == 1).to_string()),
    };
    format!(".{field} [{}]", Vec::from_iter(test.allowed.iter().copied().map(value)).join(", "))
}

/// A trace as a list of `Line`s, whose items and heaps are numbered as they come.
fn lines(ops: &[Op]) -> Vec<String> {
    let mut items = HashMap::new();
    let mut heaps = HashMap::from([(MAIN, 0)]);
    let (mut inserted, mut made) = (0, 1);
    let whole = |key: &crate::trace::Key| argument(key.to_integer().unwrap_or_default());
    let line = |op: &Op| {
        Some(match op {
            Op::MakeHeap { heap } => {
                heaps.insert(heap.clone(), made);
                made += 1;
                ".makeHeap".to_owned()
            }
            Op::Insert { item, key, heap } => {
                items.insert(item.clone(), inserted);
                inserted += 1;
                format!(".insert {} {} {}", heaps.get(heap)?, items.get(item)?, whole(key))
            }
            Op::FindMin { heap } => format!(".findMin {}", heaps.get(heap)?),
            Op::DeleteMin { heap } => format!(".deleteMin {}", heaps.get(heap)?),
            Op::DecreaseKey { item, key } => format!(".decreaseKey {} {}", items.get(item)?, whole(key)),
            Op::Delete { item } => format!(".delete {}", items.get(item)?),
            Op::Meld { heap, other } => format!(".meld {} {}", heaps.get(heap)?, heaps.get(other)?),
            Op::Match { pair: [one, other] } => format!(".choose {} {}", items.get(one)?, items.get(other)?),
            Op::Tie { .. } => return None,
        })
    };
    ops.iter().filter_map(line).collect()
}

impl<'a> Data<'a> {
    /// Proves an analysis's bounds. It is an error if an operation has none.
    pub fn of(analysis: &'a Analysis, heap: SpecifiedHeap) -> Result<Self> {
        let ((joins, witness), certificate) = with_prover(analysis, |prover| {
            let constant = |measure| prover.proved.of(measure).map(|proved| proved.bound.of(Term::Constant));
            (constant(INSERT_AMORTIZED).zip(constant(MELD_AMORTIZED)), costliest_decrease(analysis, prover))
        })?;
        let (Some((insert, meld)), Some(decrease), Some(deletion)) =
            (joins, &certificate.decrease_key, &certificate.delete_min)
        else {
            let operation = if certificate.decrease_key.is_none() { "key decrease" } else { "delete-min" };
            bail!(
                "the potential of {} has no proved bound on a {operation}, so there is no theorem to write",
                analysis.name()
            );
        };
        let prices = analysis.prices().list();
        let bounds = [
            ("lookup", prices[Price::Lookup as usize]),
            ("insert", insert),
            ("meld", meld),
            ("decrease", decrease.constant.0),
            ("slope", deletion.slope.0),
            ("constant", deletion.constant.0),
        ];
        let labels = decrease.labels.iter().chain(&deletion.labels).map(|(_, label)| label.0);
        let numbers =
            labels.chain(bounds.map(|(_, bound)| bound)).chain(certificate.buckets.map(|charge| charge.0));
        let units = numbers.fold(i128::from(analysis.potential().scale), |units, number| {
            num_integer::lcm(units, *number.denom())
        });
        Ok(Self { analysis, heap, certificate, bounds, witness, units })
    }

    /// Whether a trace is known that reaches the bound on a key decrease.
    pub fn has_witness(&self) -> bool {
        self.witness.is_some()
    }

    fn in_units(&self, number: Ratio) -> i128 {
        (number * self.units).to_integer()
    }

    /// The fields of a structure, each in units and then as it is.
    fn fields(&self, fields: impl IntoIterator<Item = (&'static str, Ratio)>) -> String {
        fields
            .into_iter()
            .map(|(field, number)| format!("  {field} := {}  -- {number}\n", self.in_units(number)))
            .collect()
    }

    fn weights(&self) -> String {
        let potential = self.analysis.potential();
        let multiple =
            if self.heap == SpecifiedHeap::OneTree { potential.per_slack } else { potential.per_rank };
        let classes = potential.classes.iter().map(|class| {
            let condition =
                |tests: &Vec<Test>| format!("[{}]", Vec::from_iter(tests.iter().map(test)).join(", "));
            let conditions = Vec::from_iter(class.when.iter().map(condition)).join(", ");
            let weight = self.in_units(class.weight);
            format!(
                "-- {}: {}\n    {{ weight := {weight}, conditions := [{conditions}] }}",
                printable(&class.name),
                class.weight
            )
        });
        format!("{}  classes := {}\n", self.fields([("multiple", multiple)]), list(classes, 1))
    }

    fn labels(&self, walk: Option<&Labelling>, state: impl Fn(&State) -> String) -> String {
        let labels = walk.into_iter().flat_map(|walk| &walk.labels);
        list(labels.map(|(of, label)| format!("({}, {})", state(of), self.in_units(label.0))), 2)
    }

    fn certificate(&self) -> String {
        let decrease = self.labels(self.certificate.decrease_key.as_ref(), |state| {
            let State { rank, kind: is, was, fall, stepping, .. } = *state;
            format!("afterFall {} {} {} {fall} {stepping}", argument(rank), kind(is), kind(was))
        });
        let path = self.labels(self.certificate.delete_min.as_ref(), |state| {
            format!(
                "onPath {} {} {} {}",
                argument(state.rank),
                kind(state.kind),
                state.passed[0],
                state.passed[1]
            )
        });
        let [any, one_one, other] = self.certificate.buckets.map(|charge| self.in_units(charge.0));
        let charges = match self.heap {
            SpecifiedHeap::Fibonacci => return String::new(),
            SpecifiedHeap::OneTree => String::new(),
            SpecifiedHeap::RankPairing(_) => {
                format!("  charges := {{ any := {any}, oneOne := {one_one}, other := {other} }}\n")
            }
        };
        format!(
            "/-- What the proof needs. The theorem does not depend on it. -/\n\
             def certificate : Heaps.{}.Certificate where\n{charges}  decrease := {decrease}\n  path := {path}\n\n",
            self.heap.module()
        )
    }

    /// The file, for the analysis with this name in Lean.
    pub fn text(&self, name: &str) -> String {
        let module = self.heap.module();
        let (tag, rules, strategy) = match self.heap {
            SpecifiedHeap::RankPairing(rules) => ("Int", format!(" {rules}"), format!("rankPairing {rules}")),
            SpecifiedHeap::OneTree => ("Int", String::new(), "oneTree".to_owned()),
            SpecifiedHeap::Fibonacci => ("Bool", String::new(), "fibonacci".to_owned()),
        };
        let witness = self.witness.as_ref().map(|ops| {
            format!("/-- A trace whose last key decrease reaches its bound. -/\ndef witness : List Run.Line := {}\n\n", list(lines(ops), 5))
        });
        format!(
            "import Heaps.Proof.{module}\nimport Heaps.Run.Strategies\n\n\
             /-! The numbers of one analysis, as `rpcheck prove --lean` has written them. -/\n\n\
             open Heaps\n\nnamespace Analyses.{name}\n\n\
             /-- Every number here is in units, of which so many make 1. -/\ndef units : Nat := {units}\n\n\
             /-- The potential. -/\ndef weights : Weights where\n{weights}\n\
             /-- The cost model. -/\ndef prices : Prices where\n{prices}\n\
             /-- The least bounds that rpcheck has found. -/\ndef bounds : Bounds where\n{bounds}\n\
             /-- The heap with those numbers. -/\n\
             def analysis : Analysis {tag} := ⟨Heaps.{module}.rules{rules}, prices, Heaps.{module}.potential weights, bounds⟩\n\n\
             /-- How a replay makes the choices that the rules leave free. -/\n\
             def strategy : Run.Strategy analysis.rules := Run.{strategy}\n\n\
             {certificate}{witness}end Analyses.{name}\n",
            units = self.units,
            weights = self.weights(),
            prices = self.fields(PRICES.into_iter().zip(self.analysis.prices().list())),
            bounds = self.fields(self.bounds),
            certificate = self.certificate(),
            witness = witness.unwrap_or_default(),
        )
    }
}

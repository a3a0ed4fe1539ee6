//! The step inequalities in SMT-LIB, with ranks as unbounded integers.
//!
//! This writes the data: classes, numbers on states, bounds. The rules and the obligations are in
//! `obligations.smt2`, the same for every analysis.

use std::fmt::Write;

use super::certificate::{Certificate, Labelling, Order};
use crate::analysis::bound::{Ratio, Term};
use crate::analysis::potential::Condition;
use crate::analysis::{Definition, Measure};

fn real(number: Ratio) -> String {
    let size = format!("(/ {}.0 {}.0)", number.numer().abs(), number.denom());
    if number < 0.into() { format!("(- {size})") } else { size }
}

fn integer(number: i32) -> String {
    if number < 0 { format!("(- {})", -number) } else { number.to_string() }
}

/// `operator` over the parts and its neutral element, so that it always has two arguments or stands alone.
fn all_of(operator: &str, neutral: &str, parts: impl IntoIterator<Item = String>) -> String {
    let parts = Vec::from_iter(parts).join(" ");
    if parts.is_empty() { neutral.to_owned() } else { format!("({operator} {neutral} {parts})") }
}

fn condition(test: &Condition) -> String {
    let among = |name: &str, values: Vec<u8>| {
        all_of("or", "false", values.iter().map(|value| format!("(= {name} {value})")))
    };
    let kinds = |kinds: &Vec<_>| kinds.iter().map(|&kind| kind as u8).collect();
    let tests = [
        test.root.map(|root| format!("(= root {root})")),
        test.fresh.map(|fresh| format!("(= fresh {fresh})")),
        test.ord_diff.clone().map(|diffs| among("ord-diff", diffs)),
        test.unord_diff.clone().map(|diffs| format!("(not root) {}", among("unord-diff", diffs))),
        test.ord.as_ref().map(|ord| among("ord", kinds(ord))),
        test.unord.as_ref().map(|unord| among("unord", kinds(unord))),
    ];
    all_of("and", "true", tests.into_iter().flatten())
}

/// Defines a walk's bound, the states that can arise, and the number on each. With no bound there are
/// no such states, so its first obligation fails.
fn walk(out: &mut String, name: &str, walk: Option<&Labelling>, caps: (i32, i32)) -> std::fmt::Result {
    const STATE: &str =
        "((rank Int) (kind Int) (was Int) (fall Int) (stepping Bool) (here Bool) (next Bool))";
    let (slope, constant) = walk.map(|walk| (walk.slope.0, walk.constant.0)).unwrap_or_default();
    writeln!(out, "(define-fun {name}-slope () Real {})", real(slope))?;
    writeln!(out, "(define-fun {name}-constant () Real {})", real(constant))?;
    let capped = |name: &str, value: i32, cap: i32| {
        format!("({} {name} {})", if value == cap { ">=" } else { "=" }, integer(value))
    };
    let states = Vec::from_iter(walk.iter().flat_map(|walk| &walk.labels).map(|(s, label)| {
        let (rank, fall) = (capped("rank", s.rank, caps.0), capped("fall", s.fall, caps.1));
        let kinds = format!("(= kind {}) (= was {})", s.kind as u8, s.was as u8);
        let flags = format!("(= stepping {}) (= here {}) (= next {})", s.stepping, s.passed[0], s.passed[1]);
        (format!("\n  (and {rank} {fall} {kinds} {flags})"), real(label.0))
    }));
    let arises = all_of("or", "false", states.iter().map(|(state, _)| state.clone()));
    writeln!(out, "(define-fun {name}-arises {STATE} Bool {arises})")?;
    let cases: String = states.iter().map(|(state, label)| format!("(ite {state} {label} ")).collect();
    writeln!(out, "(define-fun {name}-label {STATE} Real {cases}0.0{})", ")".repeat(states.len()))
}

fn data(analysis: &Definition, certificate: &Certificate) -> Result<String, std::fmt::Error> {
    let mut out =
        format!("; The proof of {}. Every (check-sat) must answer unsat.\n(set-logic ALL)\n", analysis.name);
    writeln!(out, "(define-fun rule () Int {})", certificate.rule)?;
    writeln!(out, "(define-fun red-first () Bool {})", certificate.order == Order::RedFirst)?;
    writeln!(out, "(define-fun fresh-first () Bool {})", certificate.order == Order::FreshFirst)?;
    writeln!(out, "(define-fun per-rank () Real {})", real(analysis.potential.per_rank))?;
    let (classes, mut cases) = (&analysis.potential.classes, String::new());
    for (index, class) in classes.iter().enumerate() {
        writeln!(out, "(define-fun weight-{index} () Real {}) ; {}", real(class.weight), class.name)?;
        write!(cases, "\n  (ite {} weight-{index}", all_of("or", "false", class.when.iter().map(condition)))?;
    }
    let neighbourhood = "((root Bool) (fresh Bool) (ord-diff Int) (unord-diff Int) (ord Int) (unord Int))";
    writeln!(out, "(define-fun weight {neighbourhood} Real {cases} (- 1.0){})", ")".repeat(classes.len()))?;
    writeln!(out, "(define-fun insert-constant () Real {})", real(certificate.insert.0))?;
    for (name, bucket) in ["any", "one-one", "other"].iter().zip(certificate.buckets) {
        writeln!(out, "(define-fun bucket-{name} () Real {})", real(bucket.0))?;
    }
    walk(&mut out, "decrease", certificate.decrease_key.as_ref(), certificate.caps)?;
    walk(&mut out, "disassembly", certificate.disassembly.as_ref(), certificate.caps)?;
    walk(&mut out, "delete-min", certificate.delete_min.as_ref(), certificate.caps)?;

    // A stated bound in other terms than the proof's is compared by `prove` alone.
    let logarithm = if certificate.rule == 2 { Term::LogPhiN } else { Term::LgN };
    let stated = [
        (Measure::InsertAmortized, "insert", None),
        (Measure::DecreaseKeyAmortized, "decrease", None),
        (Measure::Disassembly, "disassembly", Some(Term::K)),
        (Measure::DeleteMinAmortized, "delete-min", Some(logarithm)),
    ];
    let within = stated.into_iter().filter_map(|(measure, name, term)| {
        let bound = analysis.bound_of(measure).filter(|bound| bound.is_in(term.as_slice()))?;
        let (slope, constant) = (term.map(|term| real(bound.of(term))), real(bound.of(Term::Constant)));
        // k starts at 0, and a logarithm at no less than 1.
        let least = if term == Some(Term::K) { "0.0" } else { "1.0" };
        Some(slope.map_or(format!("(<= {name}-constant {constant})"), |slope| {
            format!("(<= {name}-slope {slope}) (<= (+ (* {least} {name}-slope) {name}-constant) (+ (* {least} {slope}) {constant}))")
        }))
    });
    writeln!(out, "(define-fun within-stated-bounds () Bool {})\n", all_of("and", "true", within))?;
    Ok(out)
}

/// The script for an analysis and the certificate of its bounds.
pub fn script(analysis: &Definition, certificate: &Certificate) -> String {
    data(analysis, certificate).expect("writing to a string cannot fail") + include_str!("obligations.smt2")
}

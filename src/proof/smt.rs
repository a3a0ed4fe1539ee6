//! The step inequalities in SMT-LIB, with ranks as unbounded integers.
//!
//! This writes the data: classes, numbers on states, bounds. The rules and the obligations are in
//! `obligations.smt2`, the same for every analysis.

use std::fmt::Write;

use super::certificate::{Certificate, Labelling, Order};
use crate::analysis::bound::{Ratio, Term};
use crate::analysis::potential::Condition;
use crate::analysis::{Claim, Definition, Expected, Measure, Relation};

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
    writeln!(out, "(define-fun multipass () Bool {})", certificate.multipass)?;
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

    Ok(out)
}

/// A measure's value in the script.
struct LeftSide {
    /// The cases in which it arises.
    case: &'static str,
    /// Its value, or an upper bound on that which the other obligations establish.
    value: String,
    is_exact: bool,
}

/// The left side of each measure that `prove` covers. In a match, the roots above `a` and `b` meet.
fn left_side(measure: Measure, certificate: &Certificate) -> Option<LeftSide> {
    use Measure::*;
    let exactly = |case, value: &str| Some(LeftSide { case, value: value.to_owned(), is_exact: true });
    let at_most = |value: String| Some(LeftSide { case: "true", value, is_exact: false });
    let logarithm = if certificate.rule == 2 { "log_phi_n" } else { "lg_n" };
    let delete_min = format!("(+ (* delete-min-slope {logarithm}) delete-min-constant)");
    let of_type1 = |case| exactly(case, "match-change").filter(|_| certificate.rule == 1);
    match measure {
        MakeHeapAmortized | FindMinAmortized | MeldAmortized => exactly("true", "1.0"),
        MakeHeapPotential | FindMinPotential | MeldPotential | AtRoot => exactly("true", "0.0"),
        InsertAmortized => exactly("true", "(+ 1.0 (root (- 1) 0 false))"),
        InsertPotential => exactly("true", "(root (- 1) 0 false)"),
        DecreaseKeyAmortized => at_most("decrease-constant".to_owned()),
        Disassembly => at_most("(+ (* disassembly-slope k) disassembly-constant)".to_owned()),
        DeleteMinAmortized => at_most(delete_min),
        DeleteAmortized => at_most(format!("(+ decrease-constant {delete_min})")),
        MatchChange => exactly("(= a b)", "match-change"),
        MatchYellowYellow => of_type1("(and (= a b) (< ak 2) (< bk 2))"),
        MatchRedYellow => of_type1("(and (= a b) (distinct (= ak 2) (= bk 2)))"),
        MatchRedRed => of_type1("(and (= a b) (= ak 2) (= bk 2))"),
        MatchOrdinary => of_type1("(and (= a b) (not fresh-red-meets-stale-yellow))"),
        MatchFreshRedStaleYellow => of_type1("(and (= a b) fresh-red-meets-stale-yellow)"),
        SizeLemma | PotentialNegated => at_most("0.0".to_owned()),
        RankHighest => at_most(logarithm.to_owned()),
        MatchesUnmatched => at_most(format!("(+ {logarithm} 1.0)")),
        _ => None,
    }
}

/// The formula that says that a claim follows from the proof. `None` if the proof is not about its measure.
fn follows(claim: &Claim, certificate: &Certificate) -> Option<String> {
    let LeftSide { case, value, is_exact } = left_side(claim.measure, certificate)?;
    let term = |(term, multiple): (Term, Ratio)| match term {
        Term::Constant => real(multiple),
        _ => format!("(* {} {})", real(multiple), Term::NAMED[term as usize].0),
    };
    let stated = all_of("+", "0.0", claim.bound()?.terms().map(term));
    Some(match claim.relation {
        _ if claim.undecidable.is_some() => "false".to_owned(),
        Relation::Exactly(_) if is_exact => format!("(=> {case} (= {value} {stated}))"),
        // An upper bound cannot show an equation, and the script must not pass over it.
        Relation::Exactly(_) => "false".to_owned(),
        _ => format!("(=> {case} (<= {value} {stated}))"),
    })
}

/// The last obligation: the proved bounds are within the stated ones, whatever the quantities.
fn stated_bounds(analysis: &Definition, certificate: &Certificate) -> String {
    let mut formulas = String::new();
    let mut others = String::new();
    for claim in &analysis.claims {
        match follows(claim, certificate).filter(|_| claim.expected == Expected::Holds) {
            Some(formula) => formulas += &format!("  {formula} ; {}\n", claim.id),
            None => others += &format!(";   {}\n", claim.id),
        }
    }
    format!(
        "\n(echo \"insert, key decrease at a root, and the stated bounds\")\n\
         (push) (assert (not (and (<= (+ 1.0 (root (- 1) 0 false)) insert-constant) (<= 1.0 decrease-constant)\n\
         {formulas})))\n(check-sat) (pop)\n\n; This script says nothing of these claims, which are outside the proof or expected to fail:\n{others}"
    )
}

/// The script for an analysis and the certificate of its bounds.
pub fn script(analysis: &Definition, certificate: &Certificate) -> String {
    data(analysis, certificate).expect("writing to a string cannot fail")
        + include_str!("obligations.smt2")
        + &stated_bounds(analysis, certificate)
}

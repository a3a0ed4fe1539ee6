//! The step inequalities in SMT-LIB, with ranks as unbounded integers.
//!
//! This writes the data: classes, numbers on states, bounds. The rules and the obligations are in
//! `obligations.smt2`, the same for every analysis.

use std::fmt::Write;

use super::certificate::{Certificate, Labelling, Order};
use crate::accountant::claims::bound::{Ratio, Term};
use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::shared::{
    AT_ROOT, DECREASE_KEY_AMORTIZED, DELETE_AMORTIZED, DELETE_MIN_AMORTIZED, DISASSEMBLY, FIND_MIN_AMORTIZED,
    FIND_MIN_POTENTIAL, INSERT_AMORTIZED, INSERT_POTENTIAL, MAKE_HEAP_AMORTIZED, MAKE_HEAP_POTENTIAL,
    MATCH_CHANGE, MATCHES_UNMATCHED, MELD_AMORTIZED, MELD_POTENTIAL, POTENTIAL_NEGATED, RANK_HIGHEST,
    SIZE_LEMMA,
};
use crate::accountant::claims::statement::{Claim, Expected, Relation};
use crate::accountant::potential::{Potential, Test};
use crate::accountant::steps::rank_pairing::fresh_first::{MATCH_FRESH_RED_STALE_YELLOW, MATCH_ORDINARY};
use crate::accountant::steps::rank_pairing::red_first::{
    MATCH_RED_RED, MATCH_RED_YELLOW, MATCH_YELLOW_YELLOW,
};

fn real(number: Ratio) -> String {
    let size = format!("(/ {}.0 {}.0)", number.numer().abs(), number.denom());
    // SMT-LIB has no negative literals.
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

/// The formula that says that a node passes all of these tests.
fn condition(tests: &[Test]) -> String {
    let passes = |test: &Test| {
        let name = test.field.replace('_', "-");
        let is_value = |&value: &u8| match test.field {
            "root" | "fresh" => format!("(= {name} {})", value == 1),
            _ => format!("(= {name} {value})"),
        };
        let among = all_of("or", "false", test.allowed.iter().map(is_value));
        // A root has no unordered child, and so no rank difference on that side.
        if test.field == "unord_diff" { format!("(not root) {among}") } else { among }
    };
    all_of("and", "true", tests.iter().map(passes))
}

/// Defines a walk's bound, the states that can arise, and the number on each. With no bound there are
/// no such states, so its first obligation fails.
fn walk(out: &mut String, name: &str, walk: Option<&Labelling>, caps: (i32, i32)) -> std::fmt::Result {
    const STATE: &str =
        "((rank Int) (kind Int) (was Int) (fall Int) (stepping Bool) (here Bool) (next Bool))";
    let (slope, constant) = walk.map(|walk| (walk.slope.0, walk.constant.0)).unwrap_or_default();
    writeln!(out, "(define-fun {name}-slope () Real {})", real(slope))?;
    writeln!(out, "(define-fun {name}-constant () Real {})", real(constant))?;
    let (rank_cap, fall_cap) = caps;
    // A state at a cap stands for all those beyond it, which is how the script covers every rank.
    let capped = |name: &str, value: i32, cap: i32| {
        format!("({} {name} {})", if value == cap { ">=" } else { "=" }, integer(value))
    };
    let states = Vec::from_iter(walk.iter().flat_map(|walk| &walk.labels).map(|(state, label)| {
        let rank = capped("rank", state.rank, rank_cap);
        let fall = capped("fall", state.fall, fall_cap);
        let kinds = format!("(= kind {}) (= was {})", state.kind as u8, state.was as u8);
        let flags = format!(
            "(= stepping {}) (= here {}) (= next {})",
            state.stepping, state.passed[0], state.passed[1]
        );
        (format!("\n  (and {rank} {fall} {kinds} {flags})"), real(label.0))
    }));
    let arises = all_of("or", "false", states.iter().map(|(state, _)| state.clone()));
    writeln!(out, "(define-fun {name}-arises {STATE} Bool {arises})")?;
    let cases: String = states.iter().map(|(state, label)| format!("(ite {state} {label} ")).collect();
    writeln!(out, "(define-fun {name}-label {STATE} Real {cases}0.0{})", ")".repeat(states.len()))
}

/// The definitions that are special to one analysis.
fn data(potential: &Potential, certificate: &Certificate) -> Result<String, std::fmt::Error> {
    let mut out = format!(
        "; The proof of {}. Every (check-sat) must answer unsat.\n(set-info :smt-lib-version 2.6)\n(set-logic ALL)\n",
        certificate.analysis
    );
    writeln!(out, "(define-fun rule () Int {})", certificate.rule)?;
    writeln!(out, "(define-fun red-first () Bool {})", certificate.order == Order::RedFirst)?;
    writeln!(out, "(define-fun fresh-first () Bool {})", certificate.order == Order::FreshFirst)?;
    let fresh_go_first = matches!(certificate.order, Order::FreshFirst | Order::FreshShuffled);
    writeln!(out, "(define-fun fresh-go-first () Bool {fresh_go_first})")?;
    writeln!(out, "(define-fun multipass () Bool {})", certificate.multipass)?;
    writeln!(out, "(define-fun per-rank () Real {})", real(potential.per_rank))?;
    let classes = &potential.classes;
    // A node has the first class that it fits, so the classes nest as a chain of `ite`.
    let mut cases = String::new();
    for (index, class) in classes.iter().enumerate() {
        writeln!(out, "(define-fun weight-{index} () Real {}) ; {}", real(class.weight), class.name)?;
        write!(
            cases,
            "\n  (ite {} weight-{index}",
            all_of("or", "false", class.when.iter().map(|tests| condition(tests)))
        )?;
    }
    let neighbourhood = "((root Bool) (fresh Bool) (ord-diff Int) (unord-diff Int) (ord Int) (unord Int))";
    // A node that fits no class weighs -1, which fails the obligation that no potential is negative.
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
    /// Whether `value` is the value itself and not an upper bound.
    is_exact: bool,
}

/// The left side of each measure that `prove` covers. In a match, the roots above `a` and `b` meet.
fn left_side(measure: Measure, certificate: &Certificate) -> Option<LeftSide> {
    let exactly = |case, value: &str| Some(LeftSide { case, value: value.to_owned(), is_exact: true });
    let at_most = |value: String| Some(LeftSide { case: "true", value, is_exact: false });
    let logarithm = if certificate.rule == 2 { "log_phi_n" } else { "lg_n" };
    let delete_min = format!("(+ (* delete-min-slope {logarithm}) delete-min-constant)");
    let of_type1 = |case| exactly(case, "match-change").filter(|_| certificate.rule == 1);
    match measure {
        _ if [MAKE_HEAP_AMORTIZED, FIND_MIN_AMORTIZED, MELD_AMORTIZED].contains(&measure) => {
            exactly("true", "1.0")
        }
        _ if [MAKE_HEAP_POTENTIAL, FIND_MIN_POTENTIAL, MELD_POTENTIAL, AT_ROOT].contains(&measure) => {
            exactly("true", "0.0")
        }
        _ if measure == INSERT_AMORTIZED => exactly("true", "(+ 1.0 (root (- 1) 0 false))"),
        _ if measure == INSERT_POTENTIAL => exactly("true", "(root (- 1) 0 false)"),
        _ if measure == DECREASE_KEY_AMORTIZED => at_most("decrease-constant".to_owned()),
        _ if measure == DISASSEMBLY => at_most("(+ (* disassembly-slope k) disassembly-constant)".to_owned()),
        _ if measure == DELETE_MIN_AMORTIZED => at_most(delete_min),
        _ if measure == DELETE_AMORTIZED => at_most(format!("(+ decrease-constant {delete_min})")),
        _ if measure == MATCH_CHANGE => exactly("(= a b)", "match-change"),
        _ if measure == MATCH_YELLOW_YELLOW => of_type1("(and (= a b) (< ak 2) (< bk 2))"),
        _ if measure == MATCH_RED_YELLOW => of_type1("(and (= a b) (distinct (= ak 2) (= bk 2)))"),
        _ if measure == MATCH_RED_RED => of_type1("(and (= a b) (= ak 2) (= bk 2))"),
        _ if measure == MATCH_ORDINARY => of_type1("(and (= a b) (not fresh-red-meets-stale-yellow))"),
        _ if measure == MATCH_FRESH_RED_STALE_YELLOW => {
            of_type1("(and (= a b) fresh-red-meets-stale-yellow)")
        }
        _ if [SIZE_LEMMA, POTENTIAL_NEGATED].contains(&measure) => at_most("0.0".to_owned()),
        _ if measure == RANK_HIGHEST => at_most(logarithm.to_owned()),
        _ if measure == MATCHES_UNMATCHED => at_most(format!("(+ {logarithm} 1.0)")),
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
fn stated_bounds(claims: &[Claim], certificate: &Certificate) -> String {
    let mut formulas = String::new();
    let mut others = String::new();
    for claim in claims {
        match follows(claim, certificate).filter(|_| claim.expected == Expected::Holds) {
            Some(formula) => formulas += &format!("  {formula} ; {}\n", claim.id),
            None => others += &format!(";   {}\n", claim.id),
        }
    }
    let at_root = if is_needed("key decrease", claims) { " (<= 1.0 decrease-constant)" } else { "" };
    format!(
        "\n(echo \"insert, key decrease at a root, and the stated bounds\")\n\
         (push 1) (assert (not (and true (<= (+ 1.0 (root (- 1) 0 false)) insert-constant){at_root}\n\
         {formulas})))\n(check-sat) (pop 1)\n\n; This script says nothing of these claims, which are outside the proof or expected to fail:\n{others}"
    )
}

/// Whether the obligations on a topic are needed for a bound that is claimed to hold.
fn is_needed(topic: &str, claims: &[Claim]) -> bool {
    let resting_on_it: &[Measure] = match topic {
        "key decrease" => &[DECREASE_KEY_AMORTIZED, DELETE_AMORTIZED],
        "disassembly" => &[DISASSEMBLY],
        "matches" | "delete-min" => &[DELETE_MIN_AMORTIZED, DELETE_AMORTIZED],
        _ => return true,
    };
    claims.iter().any(|claim| claim.expected == Expected::Holds && resting_on_it.contains(&claim.measure))
}

/// The rules, and the obligations that the claims need. In the file an obligation is a paragraph that
/// starts with `(echo "TOPIC: `.
fn obligations(claims: &[Claim]) -> String {
    let keep_or_leave_out = |paragraph: &str| {
        let topic = paragraph.strip_prefix("(echo \"").and_then(|title| title.split_once(": "));
        match topic {
            Some((topic, _)) if !is_needed(topic, claims) => {
                format!("; No claimed bound needs the query on {topic} that would stand here.")
            }
            _ => paragraph.to_owned(),
        }
    };
    Vec::from_iter(include_str!("obligations.smt2").split("\n\n").map(keep_or_leave_out)).join("\n\n")
}

/// The script for an analysis and the certificate of its bounds.
pub fn script(potential: &Potential, claims: &[Claim], certificate: &Certificate) -> String {
    data(potential, certificate).expect("writing to a string cannot fail")
        + &obligations(claims)
        + &stated_bounds(claims, certificate)
}

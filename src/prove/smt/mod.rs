//! The step inequalities in SMT-LIB, with ranks as unbounded integers.
//!
//! This writes the data: classes, prices, numbers on states, bounds. The rules and the obligations are in a file
//! for each kind of heap, the same for every analysis.

use std::fmt::Write;

use super::certificate::{Certificate, Labelling, Order, ProvedHeap};
use crate::accountant::claims::bound::{Ratio, Term};
use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::shared::*;
use crate::accountant::claims::statement::{Claim, Expected, Relation};
use crate::accountant::potential::{Potential, Test};
use crate::accountant::prices::Price;
use crate::accountant::steps::half_trees::COMPARISONS;
use crate::accountant::steps::rank_pairing::fresh_first::{MATCH_FRESH_RED_STALE_YELLOW, MATCH_ORDINARY};
use crate::accountant::steps::rank_pairing::red_first::{
    MATCH_RED_RED, MATCH_RED_YELLOW, MATCH_YELLOW_YELLOW,
};
use crate::heap::variants::rule::RankRule;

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
            "root" | "fresh" | "marked" => format!("(= {name} {})", value == 1),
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
    let heap = certificate.heap;
    let rule = certificate.rank_rule();
    writeln!(out, "(define-fun ord-limit () Int {})", rule.ord_diff)?;
    writeln!(out, "(define-fun unord-limit () Int {})", rule.unord_diff)?;
    writeln!(out, "(define-fun perfect () Bool {})", heap != ProvedHeap::RankPairing)?;
    writeln!(out, "(define-fun eager () Bool {})", heap == ProvedHeap::BinomialEager)?;
    writeln!(out, "(define-fun cascades () Bool {})", heap == ProvedHeap::Fibonacci)?;
    if let ProvedHeap::Tournament(rise) = heap {
        writeln!(out, "(define-fun rise () Int {rise})")?;
    }
    for price in Price::ALL {
        let name = serde_json::to_value(price).unwrap_or_default();
        let value = real(certificate.price(price).unwrap_or_default());
        writeln!(out, "(define-fun price-{} () Real {value})", name.as_str().unwrap_or_default())?;
    }
    writeln!(out, "(define-fun per-pending () Real {})", real(potential.exact(potential.pending_units)))?;
    writeln!(out, "(define-fun red-first () Bool {})", certificate.order == Order::RedFirst)?;
    writeln!(out, "(define-fun fresh-first () Bool {})", certificate.order == Order::FreshFirst)?;
    let fresh_go_first = matches!(certificate.order, Order::FreshFirst | Order::FreshShuffled);
    writeln!(out, "(define-fun fresh-go-first () Bool {fresh_go_first})")?;
    writeln!(out, "(define-fun multipass () Bool {})", certificate.multipass)?;
    writeln!(out, "(define-fun per-rank () Real {})", real(potential.per_rank + potential.per_slack))?;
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
    let neighbourhood = match heap {
        ProvedHeap::Fibonacci | ProvedHeap::FibonacciNoCascade => "((root Bool) (marked Bool))",
        _ => "((root Bool) (fresh Bool) (ord-diff Int) (unord-diff Int) (ord Int) (unord Int))",
    };
    // A node that fits no class weighs -1, which fails the obligation that no potential is negative.
    writeln!(out, "(define-fun weight {neighbourhood} Real {cases} (- 1.0){})", ")".repeat(classes.len()))?;
    for (name, bucket) in ["any", "one-one", "other"].iter().zip(certificate.buckets) {
        writeln!(out, "(define-fun bucket-{name} () Real {})", real(bucket.0))?;
    }
    walk(&mut out, "decrease", certificate.decrease_key.as_ref(), certificate.caps)?;
    walk(&mut out, "disassembly", certificate.disassembly.as_ref(), certificate.caps)?;
    walk(&mut out, "delete-min", certificate.delete_min.as_ref(), certificate.caps)?;
    // The logarithm in a bound is at least 1, even if the delete-min leaves no tree.
    let with_no_tree = "(ite (< price-deletion 0.0) 0.0 price-deletion)";
    writeln!(
        out,
        "(define-fun covers-no-tree () Bool (<= {with_no_tree} (+ delete-min-slope delete-min-constant)))\n"
    )?;
    out += include_str!("quantities.smt2");
    if heap != ProvedHeap::FibonacciNoCascade {
        writeln!(
            out,
            "; By the size lemma, which is asked about below.\n(assert (<= k max_rank {}))\n",
            logarithm(certificate)
        )?;
    }
    Ok(out)
}

/// The logarithm that `max_rank` never exceeds, by the heap's size lemma.
fn logarithm(certificate: &Certificate) -> &'static str {
    match certificate.heap {
        // With a 3 in the rule, the least sizes are at least the powers of 1.46557, whose lg is more than 1 / 1.8135.
        ProvedHeap::RankPairing => {
            ["lg_n", "log_phi_n", "(* 1.8135 lg_n)"][certificate.rank_rule().larger() as usize - 1]
        }
        ProvedHeap::Binomial | ProvedHeap::BinomialEager | ProvedHeap::Tournament(_) => "lg_n",
        _ => "log_phi_n",
    }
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
    let heap = certificate.heap;
    let is_one_tree = matches!(heap, ProvedHeap::Tournament(_) | ProvedHeap::OneTree);
    let has_size_lemma = heap != ProvedHeap::FibonacciNoCascade;
    let has_decrease_key =
        !matches!(heap, ProvedHeap::Binomial | ProvedHeap::BinomialEager | ProvedHeap::Tournament(_));
    let is_delayed = certificate.per_pending.is_some();
    let delete_min = "(+ (* delete-min-slope max_rank) delete-min-constant)".to_owned();
    let delayed = "(+ price-decrease price-step per-pending)";
    let of_type1 =
        |case| exactly(case, "match-change").filter(|_| certificate.rule.numbers() == Some(RankRule::TYPE1));
    match measure {
        _ if [MAKE_HEAP_AMORTIZED, FIND_MIN_AMORTIZED].contains(&measure) => exactly("true", "price-lookup"),
        _ if [MAKE_HEAP_POTENTIAL, FIND_MIN_POTENTIAL].contains(&measure) => exactly("true", "0.0"),
        _ if measure == INSERT_AMORTIZED => {
            exactly("true", "(+ price-insert (* price-insert-match insert-matches) insert-change)")
        }
        _ if measure == INSERT_POTENTIAL => exactly("true", "insert-change"),
        _ if measure == MELD_AMORTIZED => {
            exactly("true", "(+ price-meld (* price-meld-match meld-matches) meld-change)")
        }
        _ if measure == MELD_POTENTIAL => exactly("true", "meld-change"),
        _ if measure == COMPARISONS && is_one_tree => exactly("true", "meld-matches"),
        _ if measure == AT_ROOT && has_decrease_key => exactly("true", "0.0"),
        _ if measure == DECREASE_KEY_AMORTIZED && is_delayed => {
            at_most(format!("(ite (< decrease-constant {delayed}) {delayed} decrease-constant)"))
        }
        _ if measure == DECREASE_KEY_AMORTIZED && has_decrease_key => at_most("decrease-constant".to_owned()),
        _ if measure == RESUMED_CUT && is_delayed => at_most("(- decrease-constant per-pending)".to_owned()),
        _ if measure == DISASSEMBLY => at_most("(+ (* disassembly-slope k) disassembly-constant)".to_owned()),
        _ if measure == DELETE_MIN_AMORTIZED => at_most(delete_min),
        _ if measure == DELETE_AMORTIZED && has_decrease_key => {
            at_most(format!("(+ decrease-constant {delete_min})"))
        }
        _ if measure == MATCH_CHANGE && !is_one_tree => exactly("can-match", "match-change"),
        _ if measure == MATCH_YELLOW_YELLOW => of_type1("(and (= a b) (< ak 2) (< bk 2))"),
        _ if measure == MATCH_RED_YELLOW => of_type1("(and (= a b) (distinct (= ak 2) (= bk 2)))"),
        _ if measure == MATCH_RED_RED => of_type1("(and (= a b) (= ak 2) (= bk 2))"),
        _ if measure == MATCH_ORDINARY => of_type1("(and (= a b) (not fresh-red-meets-stale-yellow))"),
        _ if measure == MATCH_FRESH_RED_STALE_YELLOW => {
            of_type1("(and (= a b) fresh-red-meets-stale-yellow)")
        }
        _ if measure == POTENTIAL_NEGATED => at_most("0.0".to_owned()),
        _ if !has_size_lemma => None,
        _ if measure == SIZE_LEMMA => at_most("0.0".to_owned()),
        _ if measure == RANK_HIGHEST => at_most("max_rank".to_owned()),
        _ if measure == MATCHES_UNMATCHED => at_most("(+ max_rank 1.0)".to_owned()),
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
    let mut beside_walks = String::new();
    if is_needed("key decrease", claims, certificate) {
        beside_walks += " (<= (+ price-decrease price-step) decrease-constant)";
    }
    if certificate.per_pending.is_some() && is_needed("delete-min", claims, certificate) {
        beside_walks += " (<= decrease-constant per-pending)";
    }
    format!(
        "\n(echo \"a key decrease at a root, delayed cuts, and the stated bounds\")\n\
         (push 1) (assert (not (and true true{beside_walks}\n\
         {formulas})))\n(check-sat) (pop 1)\n\n; This script says nothing of these claims, which are outside the proof or expected to fail:\n{others}"
    )
}

/// Whether the obligations on a topic are needed for a bound that is claimed to hold.
fn is_needed(topic: &str, claims: &[Claim], certificate: &Certificate) -> bool {
    let resting_on_it: &[Measure] = match topic {
        // A delete-min carries out the delayed cuts.
        "key decrease" if certificate.per_pending.is_some() => {
            &[DECREASE_KEY_AMORTIZED, DELETE_AMORTIZED, RESUMED_CUT, DELETE_MIN_AMORTIZED]
        }
        "key decrease" => &[DECREASE_KEY_AMORTIZED, DELETE_AMORTIZED],
        "disassembly" => &[DISASSEMBLY],
        "matches" | "delete-min" => &[DELETE_MIN_AMORTIZED, DELETE_AMORTIZED],
        _ => return true,
    };
    let is_covered = |claim: &Claim| left_side(claim.measure, certificate).is_some();
    claims.iter().any(|claim| {
        claim.expected == Expected::Holds && resting_on_it.contains(&claim.measure) && is_covered(claim)
    })
}

/// The rules, and the obligations that the claims need. In the file an obligation is a paragraph that
/// starts with `(echo "TOPIC: `.
fn obligations(claims: &[Claim], certificate: &Certificate) -> String {
    let keep_or_leave_out = |paragraph: &str| {
        let topic = paragraph.strip_prefix("(echo \"").and_then(|title| title.split_once(": "));
        match topic {
            Some((topic, _)) if !is_needed(topic, claims, certificate) => {
                format!("; No claimed bound needs the query on {topic} that would stand here.")
            }
            _ => paragraph.to_owned(),
        }
    };
    let rules = match certificate.heap {
        ProvedHeap::RankPairing | ProvedHeap::Binomial | ProvedHeap::BinomialEager => {
            include_str!("root_list.smt2")
        }
        ProvedHeap::Tournament(_) => include_str!("tournament.smt2"),
        ProvedHeap::OneTree => include_str!("one_tree.smt2"),
        ProvedHeap::Fibonacci | ProvedHeap::FibonacciNoCascade => include_str!("fibonacci.smt2"),
    };
    Vec::from_iter(rules.split("\n\n").map(keep_or_leave_out)).join("\n\n")
}

/// The script for an analysis and the certificate of its bounds.
pub fn script(potential: &Potential, claims: &[Claim], certificate: &Certificate) -> String {
    data(potential, certificate).expect("writing to a string cannot fail")
        + &obligations(claims, certificate)
        + &stated_bounds(claims, certificate)
}

//! A heap that breaks the rank rule of its analysis may be a correct heap of another rule.
//!
//! One trace can only suggest that rule, as a faulty repair can look like a laxer rule for a while. So a program is
//! audited again under each rule that is suggested, and one is named only if it passes all the small traces.

use super::search::Findings;
use super::trace_audit::CandidateAnalyses;
use crate::accountant::analysis::Analysis;
use crate::check::auditor::snapshot::Snapshot;
use crate::check::auditor::specification::obeys_rule;
use crate::error::Result;
use crate::heap::variants::Heap;
use crate::heap::variants::rank_pairing::{MatchOrder, RankPairing};
use crate::heap::variants::rule::RankRule;

/// Keeps the rules that every non-root of a forest obeys.
pub(super) fn keep_obeyed(rules: &mut Vec<RankRule>, forest: &Snapshot) {
    let mut differences = Vec::new();
    for node in forest.live().filter(|&node| forest.parent[node].is_some()) {
        // No rule tells differences from 4 up apart, so this list stays short.
        let pair = [forest.ord_diff(node), forest.unord_diff(node)].map(|diff| diff.clamp(-1, 4));
        if !differences.contains(&pair) {
            differences.push(pair);
        }
    }
    rules.retain(|&rule| differences.iter().all(|&[ord, unord]| obeys_rule(rule, ord, unord)));
}

/// The rank rule of an analysis of a rank-pairing heap.
pub fn rule_of(analysis: &Analysis) -> Option<RankRule> {
    if let Heap::RankPairing(heap) = analysis.heap() { Some(heap.rule) } else { None }
}

/// For each rule, an analysis that allows any pairs in one pass, and one for a multipass heap.
fn candidates_of(rules: &[RankRule]) -> Result<CandidateAnalyses> {
    let heaps = rules.iter().flat_map(|&rule| {
        [MatchOrder::Any, MatchOrder::Multipass].map(|order| RankPairing::described(rule, order))
    });
    let analysis_of = |heap: RankPairing| {
        // A preset has bounds too.
        let preset = Heap::NAMED.iter().find(|&&(_, named)| named == Heap::RankPairing(heap));
        preset.map_or_else(|| Analysis::of_described(heap), |(name, _)| Analysis::builtin(name))
    };
    Ok(CandidateAnalyses {
        analyses: heaps.map(analysis_of).collect::<Result<_>>()?,
        ..CandidateAnalyses::default()
    })
}

/// Runs `search`, and if the heap breaks its rank rule, finds out whether it follows another.
///
/// `search` takes the candidates, and whether to go on to the large traces. If `may_pass`, a heap of another rule is
/// graded under that rule. Otherwise its findings only name the rule.
pub fn search_under_any_rule(
    candidates: CandidateAnalyses,
    may_pass: bool,
    mut search: impl FnMut(CandidateAnalyses, bool) -> Result<Findings>,
) -> Result<Findings> {
    let mut findings = search(candidates, true)?;
    let suggested = findings.departure.as_ref().map(|run| run.trace_audit.other_rules()).unwrap_or_default();
    if suggested.is_empty() || findings.wrong.is_some() {
        return Ok(findings);
    }
    let keeps_rules = |found: &Findings| found.departure.is_none() && found.wrong.is_none();
    let mut others = candidates_of(&suggested)?;
    // What was found stands, whatever goes wrong in a further run.
    let trial =
        search(others.clone(), false).ok().filter(|trial| keeps_rules(trial) && trial.outcome.complete);
    let Some(trial) = trial else { return Ok(findings) };
    others.analyses.retain(|analysis| trial.fitting.iter().any(|name| name == analysis.name()));
    findings.other_rules = others.analyses.iter().filter_map(rule_of).collect();
    findings.other_rules.dedup();
    let regraded = may_pass.then(|| search(others, true)).and_then(Result::ok).filter(keeps_rules);
    Ok(regraded.unwrap_or(findings))
}

/// What to say of a heap that obeys these rules, and not that of the analysis. `fault` is the auditor's own account.
pub fn in_words(rules: &[RankRule], analysis: &Analysis, fault: &str) -> String {
    let (&[obeyed], Some(due)) = (rules, rule_of(analysis)) else {
        // A trace that is too short to tell these rules apart does not tell them from a faulty repair either.
        let obeyed = Vec::from_iter(rules.iter().map(RankRule::to_string)).join(" or ");
        return format!("{fault}. Or else the heap has another rank rule, as its ranks so far obey {obeyed}");
    };
    let is_multipass =
        matches!(analysis.heap(), Heap::RankPairing(heap) if heap.order == MatchOrder::Multipass);
    let way = match obeyed {
        _ if is_multipass => {
            "a file that has heap = \"rank-pairing\", that `rule` and matches = \"multipass\""
        }
        RankRule::TYPE1 => "-a type1-unrestricted",
        RankRule::TYPE2 => "-a type2",
        RankRule::TYPE3 => "-a type3",
        _ => "a file that has heap = \"rank-pairing\" and that `rule`",
    };
    format!(
        "its ranks follow the rule {obeyed}, but {} has {due}. If you meant that rule, audit the heap with {way}",
        analysis.name()
    )
}

//! The claims that an analysis expects to fail, and those about the constructions of Section 4.

use rpcheck::internal::trials::{Sighting, SuiteClaim, SuiteSubject, SuiteTrace};
use rpcheck::internal::{analysis_option, chosen_analysis, witness_command};

use crate::support::suite::Topic;
use crate::support::{rpcheck, subjects};

fn check_witness(subject: SuiteSubject<'_>, claim: SuiteClaim<'_>) {
    let name = subject.source();
    let witness =
        rpcheck(&["witness", "--analysis", name, claim.id], "").unwrap_or_else(|why| panic!("{why}"));
    let seen = subject.replay(&SuiteTrace::parse(&witness).unwrap(), 1000).unwrap();
    // A claim that only the auditor measures may break early in the trace.
    let is_broken = seen[claim.index].broken_at.is_some()
        || subject.shrink(claim, &SuiteTrace::parse(&witness).unwrap()).is_some();
    assert!(
        is_broken,
        "{name}: the claim {} is expected to fail, but holds on its witness:\n  {}",
        claim.id,
        witness_command(claim.id, name)
    );
}

fn check_construction(subject: SuiteSubject<'_>, claim: SuiteClaim<'_>, runs: &[Vec<Sighting>]) {
    let name = subject.source();
    let seen = || runs.iter().map(|run| run[claim.index]);
    assert!(seen().any(|seen| seen.checked > 0), "{name}: the case of the claim {} never arose", claim.id);
    // A trace does not say where a construction's stages end, so `check` cannot judge these claims.
    assert!(
        seen().all(|seen| seen.broken_at.is_none()) == claim.should_hold,
        "{name}: the claim {} does not have the verdict expected. See:\n  rpcheck verify {}",
        claim.id,
        analysis_option(name)
    );
}

/// What breaks a total may be a cycle on a heap that is too large for any trace. `verify` runs that too.
fn check_cycle(subject: SuiteSubject<'_>, claim: SuiteClaim<'_>) {
    let verified = rpcheck(&["verify", "--analysis", subject.source(), "--operations", "0", "--json"], "");
    let json: serde_json::Value = serde_json::from_str(&verified.unwrap()).unwrap();
    assert_eq!(json["claims"][claim.index]["verdict"], "refuted", "{}: {}", subject.source(), claim.id);
}

#[test]
fn every_counterexample_does_what_its_analysis_says() {
    let mut checked = 0;
    for subject in subjects() {
        let runs = subject.constructions().unwrap();
        for claim in Topic::Counterexamples.claims(subject) {
            if claim.measure.starts_with("construction.") {
                check_construction(subject, claim, &runs);
            } else if claim.measure == "total.cost" {
                check_cycle(subject, claim);
            } else {
                check_witness(subject, claim);
            }
            checked += 1;
        }
    }
    // An analysis whose claims are all true, as type2's are, needs no counterexample.
    assert!(checked > 0 || chosen_analysis().is_some(), "no counterexample was checked");
}

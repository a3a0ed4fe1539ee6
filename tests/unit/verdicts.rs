//! How tallies become verdicts, and how the verdicts of separate runs merge.

use serde_json::json;

use super::support::{self, Bound, Breach, ClaimResult, Mark, Origin, Place, Proof, Ratio, Term, Verdict};

const RISING: [(Verdict, &str); 5] = [
    (Verdict::Unexercised, "unexercised"),
    (Verdict::Undecided, "undecided"),
    (Verdict::Held, "held"),
    (Verdict::Proved, "proved"),
    (Verdict::Refuted, "refuted"),
];

/// The results of a job in which these steps were taken, each on a heap of its own size.
/// The claims are: at most n steps; the same, expected to fail; and one whose case never arises.
fn results(job: u64, steps_and_sizes: &[(i64, u64)]) -> Vec<ClaimResult> {
    let analysis = support::read_once(
        "heap = 'type2'
        class = [{ name = 'node', weight = 0 }]
        claim = [
            { id = 'decrease-key.steps', at_most = { n = 1 } },
            { id = 'doubted', measure = 'decrease-key.steps', at_most = { n = 1 }, expected = 'refuted' },
            { id = 'rank.rule', at_most = 0 },
        ]",
    );
    let mut claim_checker = support::claim_checker(&analysis);
    for &(steps, n) in steps_and_sizes {
        claim_checker.quantities.n = n;
        claim_checker.see(support::measure("decrease-key.steps"), steps);
    }
    ClaimResult::all(&analysis, &claim_checker, &Origin { job, ..Origin::named("first") })
}

fn result(job: u64, steps_and_sizes: &[(i64, u64)]) -> ClaimResult {
    results(job, steps_and_sizes).remove(0)
}

/// The jobs of the worst value, the least slack and the violation.
fn jobs(result: &ClaimResult) -> [Option<u64>; 3] {
    let violation = result.violation.as_ref().map(|failure| &failure.place);
    [result.worst_at.as_ref(), result.tightest.as_ref(), violation].map(|place| place.map(|place| place.job))
}

#[test]
fn a_claim_has_held_only_if_its_case_arose() {
    let verdicts = |results: Vec<ClaimResult>| {
        Vec::from_iter(results.iter().map(|result| (result.verdict, result.checked, result.is_surprise())))
    };
    let unexercised = (Verdict::Unexercised, 0, false);
    assert_eq!(
        verdicts(results(0, &[(3, 3)])),
        [(Verdict::Held, 1, false), (Verdict::Held, 1, false), unexercised]
    );
    assert_eq!(
        verdicts(results(0, &[(3, 3), (4, 3)])),
        [(Verdict::Refuted, 2, true), (Verdict::Refuted, 2, false), unexercised]
    );
}

#[test]
fn a_result_keeps_the_worst_value_apart_from_the_least_slack() {
    let result = result(5, &[(9, 20), (4, 3), (6, 2)]);
    assert_eq!(result.worst, Some(9.0));
    assert_eq!(jobs(&result), [Some(5); 3]);
    assert_eq!(result.tightest.unwrap().mark.value, 6.0);
    let first_violation = result.violation.unwrap().place;
    assert_eq!((first_violation.mark.value, first_violation.workload.as_str()), (4.0, "first"));
}

#[test]
fn the_stronger_verdict_prevails_in_either_order() {
    for (index, &(stronger, name)) in RISING.iter().enumerate() {
        assert_eq!(rpcheck::internal::name_of(stronger), name);
        for &(weaker, _) in &RISING[..=index] {
            for [kept, added] in [[weaker, stronger], [stronger, weaker]] {
                let mut merged = ClaimResult { verdict: kept, ..result(0, &[]) };
                merged.merge(ClaimResult { verdict: added, ..result(1, &[]) });
                assert_eq!(merged.verdict, stronger);
            }
        }
    }
}

#[test]
fn a_merge_keeps_each_extreme_and_prefers_the_lower_job_in_a_tie() {
    // Job 1 has the first violation, jobs 2 and 4 the worst value, and jobs 3 and 5 the least slack.
    let runs = [(0, 1, 5), (1, 4, 3), (2, 9, 20), (3, 6, 2), (4, 9, 30), (5, 7, 3)];
    for order in [[0, 1, 2, 3, 4, 5], [5, 4, 3, 2, 1, 0], [3, 0, 5, 1, 4, 2]] {
        let mut merged = result(9, &[]);
        for (job, steps, n) in order.map(|index| runs[index]) {
            merged.merge(result(job, &[(steps, n)]));
        }
        merged.merge(result(0, &[]));
        assert_eq!(jobs(&merged), [Some(2), Some(3), Some(1)]);
        assert_eq!((merged.verdict, merged.checked, merged.worst), (Verdict::Refuted, 6, Some(9.0)));
        merged.relocate(&Origin { job: 8, ..Origin::named("elsewhere") });
        assert_eq!(jobs(&merged), [Some(8); 3]);
    }
}

#[test]
fn a_merge_keeps_the_first_proof_and_witness() {
    let proved = |text: &str| ClaimResult {
        proof: Some(Proof::new(None, text.to_owned(), Vec::new())),
        witness: Some(text.to_owned()),
        ..result(0, &[])
    };
    let mut merged = result(0, &[]);
    merged.merge(proved("one"));
    merged.merge(proved("two"));
    assert_eq!([merged.proof.unwrap().how, merged.witness.unwrap()], ["one", "one"]);
}

#[test]
fn a_proof_states_its_multiples_and_always_a_constant() {
    let bound = Bound::from_iter([(Term::LgN, Ratio::new(11, 2))]);
    let proof = Proof::new(Some(&bound), String::new(), Vec::new());
    assert_eq!(json!(proof.tight), json!({ "lg_n": 5.5, "constant": 0 }));
    assert_eq!(proof.tight_text, "11/2 lg n");
    assert_eq!(Proof::new(None, String::new(), Vec::new()).tight_text, "unbounded");
}

#[test]
fn a_failure_takes_the_numbers_of_its_operation() {
    let stingy =
        support::read_once("include = ['type2']\nclaim = [{ id = 'insert.amortized', at_most = 2 }]");
    let (accountant, _) = support::run_script(rpcheck::Accountant::new(stingy), "a b", "insert");
    let mark = Mark { operation: 1, line: None, value: 3.0, bound: 2.0 };
    let mut failure = Breach::at(Place { workload: String::new(), job: 0, mark });
    failure.describe(&accountant.violations()[0], Some(&"why".to_owned()));
    let numbers = json!({
        "op": "insert", "n": 2, "cost": 1.0, "potential_before": 4.0, "potential_after": 6.0,
        "amortized": 3.0, "amortized_bound": 2.0,
    });
    assert_eq!(json!(failure.numbers), numbers);
    assert_eq!(failure.detail.as_deref(), Some("why"));
}

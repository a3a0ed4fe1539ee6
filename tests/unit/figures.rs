//! The figures beside a verdict, and the choices that decide which verdict a claim can get.

use rpcheck::internal::{AccountantParts, AnalysisParts};

use super::support::{self, builtin};
use rpcheck::internal::check::replay::machine::{Auditing, Machine};
use rpcheck::{Analysis, Verdict};

/// A machine that has run these lines, which are parted by `;`.
fn after(analysis: &Analysis, trace: &str) -> Machine {
    let mut machine = Machine::new(analysis, Auditing::NEVER);
    trace.split(';').for_each(|line| _ = machine.apply(&support::op(line.trim()), None).unwrap());
    machine
}

fn verdict(machine: &Machine, id: &str) -> Verdict {
    machine.accountant().tallies().into_iter().find(|tally| tally.claim == id).unwrap().verdict
}

#[test]
fn only_another_potential_or_another_price_makes_a_built_in_claim_the_users() {
    let of = |change: &str| {
        let analysis = Analysis::from_toml(&format!("include = ['type2']\n{change}")).unwrap();
        (
            analysis.claims().iter().find(|claim| claim.id == "insert.amortized").unwrap().is_users,
            analysis.has_usual_prices(),
        )
    };
    assert_eq!(["", "per_rank = 1", "[cost]\ninsert = 1"].map(of), [(false, true); 3]);
    assert_eq!(["per_rank = 2", "[cost]\ninsert = 0"].map(of), [(true, true), (true, false)]);
}

#[test]
fn a_summary_counts_the_claims_that_held_and_could_have_failed() {
    let text = "heap = 'type2'
        class = [{ name = 'any', weight = 0 }]
        claim = [
            { id = 'insert.amortized', at_most = 1 },
            { id = 'find-min.amortized', at_most = 1 },
            { id = 'insert.potential', at_most = 0, expected = 'refuted' },
        ]";
    let summary = after(&Analysis::from_toml(text).unwrap(), "insert a 1; find-min").accountant().summary();
    assert!(summary.contains("PASS: 2 claims"), "{summary}");
}

/// Three inserts cost 3 and are allowed 3. The delete-min costs 1, and is allowed a multiple of lg 3.
#[test]
fn the_total_cost_is_held_to_bounds_with_logarithms() {
    for (multiple, due) in [("0.63", Verdict::Refuted), ("0.64", Verdict::Held)] {
        let text = format!(
            "heap = 'type2'
            class = [{{ name = 'any', weight = 0 }}]
            claim = [
                {{ id = 'insert.amortized', at_most = 1 }},
                {{ id = 'delete-min.amortized', at_most = {{ lg_n = {multiple} }} }},
                {{ id = 'total.cost', at_most = 0 }},
            ]"
        );
        let machine =
            after(&Analysis::from_toml(&text).unwrap(), "insert a 1; insert b 2; insert c 3; delete-min");
        assert_eq!(verdict(&machine, "total.cost"), due, "{multiple}");
    }
}

#[test]
fn a_delete_min_that_leaves_no_tree_leaves_no_rank_in_use() {
    for name in ["type2", "fibonacci", "type2-one-tree", "binomial-eager"] {
        let ranks = |trace| after(&builtin(name), trace).accountant().claim_checker().quantities.ranks;
        assert_eq!(
            [ranks("insert a 1; delete-min"), ranks("insert a 1; insert b 2; delete-min")],
            [0, 1],
            "{name}"
        );
    }
}

#[test]
fn evidence_for_another_measure_changes_every_one_of_its_heaps() {
    use rpcheck::internal::check::forests::test_case::{Action, TestCase};
    use rpcheck::internal::heap::event::OpKind;
    use rpcheck::internal::prove::finding::{Climb, Finding, Nearness, Repetition};

    let case = || TestCase { blueprint: Default::default(), action: Action::plain(OpKind::Insert) };
    let finding = Finding {
        cases: 7,
        nearest: Some((case(), Nearness::AtBound)),
        climb: Some(Climb { turn: Vec::new(), gain: 1.into(), start: case(), next: case() }),
        repetitions: vec![Repetition { turn: Vec::new(), case: Box::new(|_| Some(case())) }],
        search: Some(Box::new(|breaks| Some(case()).filter(breaks))),
    };
    let changed = finding.with_each_case(|case| TestCase { action: Action::plain(OpKind::Meld), ..case });
    let climb = changed.climb.unwrap();
    let found = changed.search.unwrap()(&|case| case.action.op == OpKind::Meld);
    let cases = [
        changed.nearest.unwrap().0,
        climb.start,
        climb.next,
        (changed.repetitions[0].case)(1).unwrap(),
        found.unwrap(),
    ];
    assert_eq!((changed.cases, cases.map(|case| case.action.op)), (7, [OpKind::Meld; 5]));
}

#[test]
fn a_bound_too_large_for_the_totals_ends_the_judging_of_the_total_cost() {
    let times_judged = |multiple: u32| {
        let text = format!(
            "heap = 'type2'
            per_rank = '1/32'
            class = [{{ name = 'any', weight = '1/3125' }}]
            claim = [
                {{ id = 'insert.amortized', at_most = 2 }},
                {{ id = 'delete-min.amortized', at_most = {{ h = {multiple} }} }},
                {{ id = 'total.cost', at_most = 0 }},
            ]"
        );
        let trace = String::from_iter((0..6000).map(|item| format!("insert {item} 1;"))) + "delete-min";
        let machine = after(&Analysis::from_toml(&text).unwrap(), &trace);
        machine.accountant().tallies().into_iter().find(|tally| tally.claim == "total.cost").unwrap().checked
    };
    assert_eq!([1, 1000].map(times_judged), [6001, 6000]);
}

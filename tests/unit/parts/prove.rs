//! The size lemma, the linear program's certificates, and the numbering of forests.

use rpcheck::internal::AnalysisParts;
use rpcheck::internal::accountant::claims::bound::{Ratio, Term};
use rpcheck::internal::prove::checker::rules::SizeGrowth;
use rpcheck::internal::prove::checker::sizes::bound_on_ranks;
use rpcheck::internal::prove::enumerate::{CATALAN, forest};
use rpcheck::internal::prove::synthesis::classes::Classes;
use rpcheck::internal::prove::synthesis::program::{Linear, LinearProgram};
use rpcheck::internal::prove::synthesis::rows::Quantity;

#[test]
fn a_lemma_fails_if_any_split_has_too_few_items() {
    let from_ranks_below = |gap: i32| Vec::from_iter((gap..20).map(|rank| [rank, rank - 1, rank - gap]));
    assert_eq!(bound_on_ranks(SizeGrowth::DOUBLING, &from_ranks_below(1)), Some(Term::LgN));
    assert_eq!(bound_on_ranks(SizeGrowth::DOUBLING, &from_ranks_below(2)), None);
    assert_eq!(bound_on_ranks(SizeGrowth::FIBONACCI, &from_ranks_below(2)), Some(Term::LogPhiN));
    assert_eq!(bound_on_ranks(SizeGrowth::FIBONACCI, &from_ranks_below(3)), None);
    assert_eq!(bound_on_ranks(SizeGrowth::FIBONACCI, &[]), None);
}

#[test]
fn no_certificate_is_given_for_more_than_is_true() {
    let start = rpcheck::Analysis::builtin("type2").unwrap();
    let bounds = rpcheck::internal::prove::verdicts::bounds_of(&start).unwrap();
    let program =
        LinearProgram::new(&bounds, Classes::Given.partition(&*bounds.model, start.potential()), Vec::new());
    let insert_at_least = |value: Ratio| {
        let multiples = program
            .indicator(|index| index == Quantity::Insert as usize)
            .iter()
            .map(|multiple| -multiple)
            .collect();
        program.derive(&Linear { multiples, constant: value }, &[]).is_ok()
    };
    // With no walk known yet, a root need only pay for its match. The solver cannot tell these two apart.
    assert!(insert_at_least(2.into()) && !insert_at_least(Ratio::new(2_000_000_000_001, 1_000_000_000_000)));
}

#[test]
fn the_forests_of_each_size_are_distinct_and_as_many_as_catalan_says() {
    for (size, count) in [1, 1, 2, 5, 14, 42, 132, 429, 1430].into_iter().enumerate() {
        let forests =
            (0..CATALAN[size]).map(|number| forest(size, number)).inspect(|f| assert_eq!(f.len(), size));
        assert_eq!(
            std::collections::HashSet::<_>::from_iter(forests.map(|f| (f.children, f.roots))).len(),
            count
        );
    }
}

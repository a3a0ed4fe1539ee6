//! From what a file and its includes have said to an analysis: the potential as a table, the bound of a
//! delete, and which claims cannot be checked on the heap.

use std::path::PathBuf;
use std::sync::Arc;

use super::builtin;
use super::parts::Parts;
use crate::accountant::claims::bound::{Bound, Term};
use crate::accountant::claims::measure::{Measure, Scope};
use crate::accountant::claims::shared::{
    DECREASE_KEY_AMORTIZED, DELETE_AMORTIZED, DELETE_MIN_AMORTIZED, MATCHES_ORDER,
};
use crate::accountant::claims::statement::{Claim, ClaimKind, Expected, Relation};
use crate::accountant::potential::{Class, Potential, class_of};
use crate::accountant::prices::Prices;
use crate::error::{Error, Result, bail};
use crate::heap::variants::Heap;

/// What an analysis file says.
#[derive(Clone, Debug)]
pub struct Definition {
    /// The name in reports.
    pub name: String,
    /// What `--analysis` takes to load it again.
    pub source: String,
    /// One line about it.
    pub summary: String,
    pub heap: Heap,
    /// The heap whose order of matches `matches.order` asks for. A file can include that claim from
    /// one analysis and run it on the heap of another.
    pub ordered_like: Heap,
    pub potential: Potential,
    /// Whether its file only describes a heap, so that the potential is the bare sum of the ranks.
    pub lacks_classes: bool,
    /// What its operations cost.
    pub prices: Prices,
    /// In the order of the file.
    pub claims: Arc<[Claim]>,
    /// The folder of a user's file, where its witnesses are.
    pub folder: Option<PathBuf>,
    /// The files that it includes by their paths.
    pub included_files: Vec<PathBuf>,
    /// Whether it ships with the crate.
    pub is_built_in: bool,
    /// Whether its file has `heap = "own"`.
    pub is_of_own_heap: bool,
}

/// The analysis that the parts make up.
pub(super) fn definition(mut parts: Parts) -> Result<Definition> {
    let heap = parts
        .heap
        .ok_or_else(|| Error::new("the file needs a `heap`, such as heap = \"type2\"").on_line(1))?;
    let lacks_classes = parts.classes.is_empty() && parts.is_described;
    if lacks_classes {
        parts.classes.push(Class { name: "any node".to_owned(), weight: 0.into(), when: vec![Vec::new()] });
    }
    let potential = potential(&parts, &heap).map_err(|error| error.on_line(parts.classes_line))?;
    if parts.claims.is_empty() {
        return Err(Error::new("the file has no claims, so there is nothing to check").on_line(1));
    }
    let delete = delete_claim(&parts.claims);
    parts.claims.extend(delete);
    let ordered_like = parts.ordered_like.unwrap_or(heap);
    for claim in &mut parts.claims {
        claim.undecidable = why_not_measured(claim.measure, &heap, &ordered_like)
            .or_else(|| why_not_comparable(claim, &heap));
        if let Relation::AtMost(bound) | Relation::Exactly(bound) = &mut claim.relation {
            bound.set_size_lemma(heap.size_lemma().unwrap_or_default());
        }
    }
    Ok(Definition {
        prices: Prices::new(parts.price_list(&heap)),
        source: parts.name.clone(),
        name: parts.name,
        summary: parts.summary,
        heap,
        ordered_like,
        potential,
        lacks_classes,
        claims: parts.claims.into(),
        folder: None,
        included_files: parts.included.all,
        is_built_in: false,
        is_of_own_heap: false,
    })
}

fn potential(parts: &Parts, heap: &Heap) -> Result<Potential> {
    let vocabulary = heap.vocabulary();
    let is_known = |name: &str| vocabulary.fields.iter().any(|field| field.name == name);
    let mut tests = parts.classes.iter().flat_map(|class| &class.when).flatten();
    if let Some(test) = tests.find(|test| !is_known(test.field)) {
        bail!("a class tests `{}`, which the nodes of this heap do not have", test.field);
    }
    let per_rank = parts.per_rank.unwrap_or(i128::from(!vocabulary.counts_slack).into());
    if vocabulary.counts_slack && per_rank != 0.into() {
        bail!(
            "an unfair loser has no rank to count, so this heap takes `per_slack`, and `per_rank` must be 0"
        );
    }
    if !vocabulary.counts_slack && parts.per_slack != 0.into() {
        bail!("only the one-tree heap takes `per_slack`; this one takes `per_rank`");
    }
    let Some(potential) = Potential::new(
        per_rank,
        parts.per_slack,
        parts.per_pending,
        parts.classes.clone(),
        &parts.price_list(heap),
        vocabulary.value_of,
    ) else {
        bail!(
            "the weights' common denominator, with that of the costs, is beyond the limit of {}",
            Potential::MAX_DENOMINATOR
        );
    };
    for (shape, condition) in heap.shapes() {
        if class_of(&parts.classes, |field| (vocabulary.value_of)(shape, field)).is_none() {
            bail!("no class covers a node with {condition}; a last class without `when` takes the rest");
        }
    }
    Ok(potential)
}

/// A delete is a key decrease and then a delete-min, so its bound follows from theirs, unless the file states one.
fn delete_claim(claims: &[Claim]) -> Option<Claim> {
    let named = |measure: Measure| claims.iter().find(|claim| claim.id == measure.name);
    let upper_bound = |measure: Measure, terms: &[Term]| match named(measure)? {
        Claim { relation: Relation::AtMost(bound), expected: Expected::Holds, .. } if bound.is_in(terms) => {
            Some(bound)
        }
        _ => None,
    };
    if named(DELETE_AMORTIZED).is_some() {
        return None;
    }
    let decrease = upper_bound(DECREASE_KEY_AMORTIZED, &[])?;
    let delete_min = upper_bound(
        DELETE_MIN_AMORTIZED,
        &[Term::LgN, Term::LogPhiN, Term::MaxRank, Term::N, Term::K, Term::H],
    )?;
    // It is the paper's bound only if both of its parts are.
    let kind = match named(DELETE_MIN_AMORTIZED)?.kind {
        ClaimKind::Implementation => ClaimKind::Implementation,
        _ => named(DECREASE_KEY_AMORTIZED)?.kind,
    };
    Some(Claim {
        says: "A delete costs no more, amortized, than a key decrease and a delete-min together.".to_owned(),
        paper: "Section 3, opening".to_owned(),
        kind,
        ..Claim::at_most(DELETE_AMORTIZED, Bound::from_iter(decrease.terms().chain(delete_min.terms())))
    })
}

/// Why nothing takes a measure on a heap, if nothing does.
fn why_not_measured(measure: Measure, heap: &Heap, ordered_like: &Heap) -> Option<String> {
    let name = measure.name;
    if !builtin::measures_of(heap).any(|own| own.name == name) {
        return Some(format!("`{name}` is a measure of another kind of heap; omit the claim"));
    }
    (measure == MATCHES_ORDER && !ordered_like.profile().orders_matches).then(|| {
        format!("this heap has no order of matches for `{name}` to check; include an analysis that has one, or omit the claim")
    })
}

/// Why a term of a claim's bound means nothing for its measure. Judging it all the same would take the term for 0.
fn why_not_comparable(claim: &Claim, heap: &Heap) -> Option<String> {
    let measure = claim.measure.name;
    let is_in_deletion = match claim.measure.scope {
        Scope::Deletion | Scope::Delete => true,
        Scope::Match => !heap.profile().matches_on_meld,
        Scope::Operation | Scope::Decrease | Scope::Construction => false,
    };
    claim.bound()?.terms().find_map(|(term, _)| {
        let name = Term::NAMED[term as usize].0;
        match term {
            Term::Constant => None,
            _ if claim.measure.scope == Scope::Construction => Some(format!(
                "`{name}` belongs to one operation, but `{measure}` is about a stage of a construction; give it a constant bound"
            )),
            Term::MaxRank if heap.size_lemma().is_none() => {
                Some(format!("this heap has no size lemma, so `{name}` has no value; bound it by `n` and its logarithms"))
            }
            Term::K | Term::H | Term::Ranks if !is_in_deletion => Some(format!(
                "`{name}` exists only in a delete-min, but `{measure}` arises outside one; bound it by `n`, its logarithms and `cost`"
            )),
            _ => None,
        }
    })
}

//! The `[cost]` table of an analysis file.

use num_traits::{Signed, Zero};
use toml::Value;

use crate::accountant::claims::bound::{Ratio, Term};
use crate::accountant::claims::shared::{
    CYCLE_SHORTFALL, TOTAL_COST, WORK_DECREASE_KEY, WORK_DELETE_MIN, WORK_SIMPLE,
};
use crate::accountant::claims::statement::{Claim, Expected};
use crate::accountant::claims::values::{lookup, number};
use crate::accountant::prices::{Price, PriceList};
use crate::error::{Result, bail};

/// The terms of an operation's cost, under their names in files. The constant is first.
type CostTerms = &'static [(&'static str, Price)];

const OPERATIONS: [(&str, CostTerms); 4] = [
    ("insert", &[("constant", Price::Insert), ("matches", Price::InsertMatch)]),
    ("meld", &[("constant", Price::Meld), ("matches", Price::MeldMatch)]),
    ("decrease-key", &[("constant", Price::Decrease), ("steps", Price::Step)]),
    ("delete-min", &[("constant", Price::Deletion), ("h", Price::Tree), ("matches", Price::Match)]),
];

/// Reads the cost of one operation: a number, or a table of terms. A term that is left out is 0.
pub fn read(operation: &str, value: &Value) -> Result<Vec<(Price, Ratio)>> {
    let terms = lookup("operation with a cost", operation, &OPERATIONS)?;
    let mut prices = Vec::from_iter(terms.iter().map(|&(_, price)| (price, Ratio::zero())));
    match value {
        Value::Table(table) => {
            for (name, value) in table {
                let price = lookup("term of this cost", name, terms)?;
                let value = number(value, 1000)?;
                prices.iter_mut().filter(|(own, _)| *own == price).for_each(|(_, own)| *own = value);
            }
        }
        _ => prices[0].1 = number(value, 1000)?,
    }
    let is_at_least_one = |price: Price| matches!(price, Price::Step | Price::Tree);
    let least: Ratio = prices[0].1
        + prices.iter().filter(|(price, _)| is_at_least_one(*price)).map(|(_, value)| value).sum::<Ratio>();
    if least.is_negative() || prices[1..].iter().any(|(_, value)| value.is_negative()) {
        bail!(
            "this cost can be negative; only a constant may be, and by no more than the price of one step or one tree"
        );
    }
    Ok(prices)
}

/// Whether a claim is about the usual costs, as it ties them to the heap's work or predicts them for a construction.
pub fn is_about_usual_costs(claim: &Claim) -> bool {
    let has_cost = claim.bound().is_some_and(|bound| !bound.of(Term::Cost).is_zero());
    claim.measure == CYCLE_SHORTFALL
        || (claim.measure == TOTAL_COST && claim.expected == Expected::Refuted)
        || (has_cost && [WORK_SIMPLE, WORK_DECREASE_KEY, WORK_DELETE_MIN].contains(&claim.measure))
}

/// The table that gives these prices, for the operations whose prices are not the usual ones.
pub fn write(prices: &PriceList, usual: &PriceList) -> String {
    let differs =
        |terms: CostTerms| terms.iter().any(|&(_, price)| prices[price as usize] != usual[price as usize]);
    let line = |(operation, terms): (&str, CostTerms)| {
        let terms = terms.iter().map(|&(name, price)| format!("{name} = \"{}\"", prices[price as usize]));
        format!("{operation} = {{ {} }}\n", Vec::from_iter(terms).join(", "))
    };
    let lines = String::from_iter(OPERATIONS.into_iter().filter(|&(_, terms)| differs(terms)).map(line));
    if lines.is_empty() { lines } else { format!("\n[cost]\n{lines}") }
}

/// The cost of each operation that a file can price, as in "insert 1, delete-min 1/2 h".
pub fn in_words(prices: &PriceList) -> String {
    let of_operation = |(operation, terms): (&str, CostTerms)| {
        let constant = prices[terms[0].1 as usize];
        let multiple = |&(name, price): &(&str, Price)| match prices[price as usize] {
            zero if zero.is_zero() => None,
            one if one == 1.into() => Some(name.to_owned()),
            multiple => Some(format!("{multiple} {name}")),
        };
        let sum = Vec::from_iter(terms[1..].iter().filter_map(multiple)).join(" + ");
        match constant {
            _ if sum.is_empty() => format!("{operation} {constant}"),
            zero if zero.is_zero() => format!("{operation} {sum}"),
            _ if constant.is_negative() => format!("{operation} {sum} - {}", -constant),
            _ => format!("{operation} {sum} + {constant}"),
        }
    };
    OPERATIONS.map(of_operation).join(", ")
}

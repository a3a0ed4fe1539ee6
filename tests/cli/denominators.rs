//! The limit on the common denominator of a potential's weights.

use crate::*;

/// A folder with an analysis in which a root weighs 2 + 1/`one`, and a bad node 1 + 1/`other`.
fn with_denominators(one: u32, other: u32) -> Folder {
    let claim = "{ id = 'insert.amortized', at_most = 4 }";
    let text = crate::right_verdicts::with_root_weight("type2", &format!("{}/{one}", 2 * one + 1), claim);
    let folder = Folder::new();
    folder.write("fine.toml", text.replace("weight = 1,", &format!("weight = '{}/{other}',", other + 1)));
    folder
}

#[test]
fn an_odd_common_denominator_has_the_same_limit_as_an_even_one() {
    // The common denominators are 98,053, 99,999 and 100,000.
    for (one, other) in [(31, 3163), (369, 271), (32, 3125)] {
        let folder = with_denominators(one, other);
        let rows = folder.pipe("ledger - -a fine.toml --json", "insert a 1").exits(0).rows();
        assert_eq!(rows[0]["potential"], f64::from(2 * one + 1) / f64::from(one));
    }
    with_denominators(31, 3163).run("prove -a fine.toml").exits(0);
    // This one is 100,001.
    with_denominators(11, 9091)
        .pipe("ledger - -a fine.toml", "insert a 1")
        .refuses("beyond the limit of 100000");
}

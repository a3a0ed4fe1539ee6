//! Files that earlier releases wrote open whole. They are in `tests/samples`, and are never written again.

use crate::*;

fn sample(name: &str) -> String {
    read(&format!("tests/samples/{name}"))
}

#[test]
fn the_certificates_of_the_named_heaps_are_what_they_were() {
    let folder = Folder::new();
    folder
        .write("old.json", sample("certificate-fresh-first.json"))
        .run("recheck old.json --strict")
        .exits(0);
    folder.run("prove -a type1-fresh-first --certificate new.json").exits(0);
    assert!(
        std::fs::read_to_string(folder.path("new.json")).unwrap() == sample("certificate-fresh-first.json")
    );
}

#[test]
fn stored_shards_with_a_violation_merge_with_each_other_and_with_new_ones() {
    let folder = Folder::new();
    for name in ["stingy.toml", "shard-1-of-2.json", "shard-2-of-2.json"] {
        folder.write(name, sample(name));
    }
    let merged = folder.run("merge shard-1-of-2.json shard-2-of-2.json --json").exits(1);
    let insert = merged.claim("insert.amortized");
    // These fields are younger than the shards, which have the facts only inside their texts.
    assert!(!sample("shard-1-of-2.json").contains("\"relation\""));
    assert_eq!(
        [&insert["verdict"], &insert["relation"], &insert["tightness"]],
        ["refuted", "at_most", "least"]
    );
    assert_eq!(insert["violation"]["analysis_option"], "--analysis stingy.toml");
    assert_eq!(merged.claim("insert.potential")["relation"], "exactly");
    assert_eq!(merged.claim("delete-min.amortized")["bound_varies"], true);

    folder.write("new.json", folder.run("verify -a stingy.toml --operations 2000 --shard 2/2 --json").out);
    folder.run("merge shard-1-of-2.json new.json").exits(1).says("FAIL: stingy insert.amortized is refuted");
}

//! `draw` and `report`, and users' text in every output.

use crate::*;

/// Names that would do harm if they were taken for markup, formulas or terminal commands.
pub const HOSTILE: &str =
    "insert </script><img/src=x> 1\ninsert \"\\N&amp; 2\ninsert =1+1 3\ninsert \u{1b}[2J\u{9b}\u{202e} 4\n";

#[test]
fn a_forest_is_drawn_with_what_an_operation_changed() {
    let trace = read("tests/examples/type1-costly-decrease.trace");
    insta::assert_snapshot!(pipe("draw - --analysis type1-red-first --at 39", &trace).exits(0).out);
    pipe("draw - --at 40", trace).refuses("the trace has 39");
}

#[test]
fn a_tournament_is_drawn_in_each_representation() {
    let draw = |name| {
        pipe(
            &format!("draw - --analysis tournament --representation {name}"),
            "insert a 3\ninsert b 2\ninsert c 1",
        )
        .exits(0)
        .out
    };
    insta::assert_snapshot!(["full", "half-empty", "half-ordered", "heap-ordered"].map(draw).join("\n"));
}

#[test]
fn a_deep_tree_is_folded() {
    let trace = run("generate long-cascade --size 1500").out;
    let drawn = pipe("draw - --max-nodes 9", &trace).exits(0).out;
    assert!(drawn.lines().count() < 20 && drawn.contains("1000+ nodes"), "{drawn}");
    assert!(
        pipe("report - --analysis type2 --output -", trace).exits(0).out.contains("phases that are left out")
    );
}

#[test]
fn a_long_trace_keeps_its_extremes_in_a_small_page() {
    let trace = run("generate churn --size 20000").out;
    let page = pipe("report - --analysis type2 --at 12345 --output -", &trace).exits(0).out;
    let data: Value = serde_json::from_str(
        page.split("application/json\">").nth(1).unwrap().split("</script>").next().unwrap(),
    )
    .unwrap();
    let (story, rows) = (&data["stories"][0], pipe("ledger - --analysis type2 --json", trace).rows());
    let points = story["points"].as_array().unwrap();
    assert!(points.len() < 7000 && story["steps"].get("12345").is_some() && page.len() < 5_000_000);
    for (index, field) in [(3, "cost"), (4, "potential"), (5, "amortized")] {
        let range = |values: Vec<&Value>| {
            values
                .iter()
                .filter_map(|v| v.as_f64())
                .fold((0.0, 0.0), |(low, high), v| (v.min(low), v.max(high)))
        };
        assert_eq!(
            range(points.iter().map(|point| &point[index]).collect()),
            range(rows.iter().map(|row| &row[field]).collect())
        );
    }
}

#[test]
fn names_stay_text_everywhere() {
    let commands = [
        "draw -",
        "draw - --as svg",
        "draw - --as dot",
        "report - --output -",
        "ledger -",
        "ledger - --csv",
        "ledger - --json",
    ];
    for command in commands {
        let out = pipe(&format!("{command} --analysis type2"), HOSTILE).exits(0).out;
        assert!(!out.contains(['\u{1b}', '\u{9b}', '\u{202e}']), "{command}");
        assert!(!(out.starts_with('<') && out.contains("<img")), "{command}");
    }
    assert!(pipe("ledger - --analysis type2 --csv", HOSTILE).out.contains(",'=1+1,"));
    assert_eq!(
        pipe("ledger - --analysis type2 --json", HOSTILE).rows()[3]["item"],
        "\u{1b}[2J\u{9b}\u{202e}"
    );
}

#[test]
fn a_violation_shows_its_trees_and_colour_only_when_asked() {
    let folder = Folder::new();
    folder.write("five.toml", edited("type2", "at_most = 6", "at_most = 5"));
    let trace = read("tests/examples/type2-costly-decrease.trace");
    let out = folder.pipe("check - --analysis five.toml", &trace).exits(1).out;
    assert!(
        out.contains("  before:\n")
            && out.contains("╌unord")
            && out.contains(" bad ")
            && !out.contains('\u{1b}'),
        "{out}"
    );
    assert!(
        folder
            .pipe("report - --analysis five.toml --output -", &trace)
            .exits(1)
            .out
            .contains("violates decrease-key.amortized")
    );

    let mut forced = assert_cmd::Command::new(env!("CARGO_BIN_EXE_rpcheck"));
    forced.args(["check", "-"]).env_remove("NO_COLOR").write_stdin(trace);
    assert!(!forced.output().unwrap().stdout.contains(&0x1b));
    assert!(forced.env("CLICOLOR_FORCE", "1").output().unwrap().stdout.contains(&0x1b));
}

#[test]
fn completions_name_the_commands() {
    assert!(run("completions bash").exits(0).out.contains("experiment"));
}

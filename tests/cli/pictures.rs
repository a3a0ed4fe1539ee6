//! `draw` and `report`, and users' text in every output.

use std::collections::BTreeSet;

use crate::*;

/// Names that would do harm if they were taken for markup, formulas or terminal commands.
pub const HOSTILE: &str =
    "insert </script><img/src=x> 1\ninsert \"\\N&amp; 2\ninsert =1+1 3\ninsert \u{1b}[2J\u{9b}\u{202e} 4\n";

/// The data of a page.
pub fn data_of(page: &str) -> Value {
    let json = page.split("application/json\">").nth(1).unwrap().split("</script>").next().unwrap();
    serde_json::from_str(json).unwrap()
}

/// The data of a page's one trace.
pub fn story_of(page: &str) -> Value {
    data_of(page)["stories"][0].take()
}

/// Holds each operation's changes on the page to the ledger. Returns how many had too many nodes to list.
fn assert_changes_add_up(analysis: &str, trace: &str) -> usize {
    let story = story_of(&pipe(&format!("report - --analysis {analysis} --output -"), trace).out);
    let rows = pipe(&format!("ledger - --analysis {analysis} --json"), trace).rows();
    assert!(!rows.is_empty());
    let mut potential_before = 0.0;
    let mut abridged = 0;
    for (index, row) in rows.iter().enumerate() {
        let working = &story["steps"][(index + 1).to_string()]["working"];
        let nodes = working["nodes"].as_array().unwrap();
        let listed: f64 = nodes.iter().map(|node| node["change"].as_f64().unwrap()).sum();
        let others = working["others"]["change"].as_f64();
        abridged += usize::from(others.is_some());

        let potential = row["potential"].as_f64().unwrap();
        // Each delayed cut holds 6 under `type2-delayed`, and the other analyses here set nothing aside.
        let set_aside = working["set_aside"].as_f64().unwrap();
        assert_eq!(if analysis == "type2-delayed" { set_aside % 6.0 } else { set_aside }, 0.0);
        let error = listed + others.unwrap_or(0.0) + set_aside - (potential - potential_before);
        assert!(error.abs() < 0.02, "{analysis}: {row}\n{working}");
        let amortized = (row["amortized"].as_f64().unwrap() * 1000.0).round() / 1000.0;
        let sentence = working["sentence"].as_str().unwrap();
        assert!(
            sentence.contains(&format!("amortized cost of {amortized},")),
            "{analysis}: {row}\n{sentence}"
        );
        potential_before = potential;
    }
    abridged
}

#[test]
fn the_changes_of_the_nodes_add_up_to_the_ledger_in_every_operation() {
    let inserts = String::from_iter((0..70).map(|item| format!("insert i{item} {}\n", 100 + item * 37 % 71)));
    let deletions = "delete-min\n".repeat(6);
    let plain = format!("{inserts}{deletions}insert late 1\nfind-min\n{deletions}");
    for analysis in ["tournament", "binomial-eager"] {
        assert_changes_add_up(analysis, &plain);
    }
    let with_cuts = read("tests/examples/type1-costly-decrease.trace")
        + "insert far 9000\ninsert further 9001\ndelete-min\ndelete further\ndelete-min\n";
    for analysis in RP_HEAPS.into_iter().chain(["type2-delayed", "type2-improved", "type2-multipass"]) {
        assert_changes_add_up(analysis, &with_cuts);
    }
    assert!(assert_changes_add_up("type1-red-first", &plain) > 0);
}

#[test]
fn the_page_compares_the_sum_with_the_bound() {
    let folder = Folder::new();
    let trace = read("tests/examples/type2-costly-decrease.trace");
    for (bound, relation) in [(5, "exceeds"), (6, "equals"), (7, "is below")] {
        folder.write("edited.toml", edited("type2", "at_most = 6", &format!("at_most = {bound}")));
        let story = story_of(&folder.pipe("report - --analysis edited.toml --output -", &trace).out);
        let working = &story["steps"][story["length"].to_string()]["working"];
        let ending = format!("amortized cost of 6, which {relation} the bound of {bound}.");
        assert!(working["sentence"].as_str().unwrap().ends_with(&ending), "{working}");
        assert_eq!(working["exceeds_bound"], bound == 5);
    }
}

#[test]
fn each_analysis_has_its_own_legend() {
    let folder = Folder::new();
    folder.write("mine.toml", edited("type2", "weight = 1\n", "weight = \"3/2\"\n"));
    let legend = |analysis: &str| {
        let page = folder.pipe(&format!("report - --analysis {analysis} --output -"), "insert a 1").out;
        let legend = &data_of(&page)["legends"][analysis];
        let rows = |part: &str, fields: &[&str]| {
            let row =
                |row: &Value| Vec::from_iter(fields.iter().map(|field| row[field].to_string())).join(" ");
            Vec::from_iter(legend[part].as_array().unwrap().iter().map(row)).join("\n")
        };
        let tags = rows("tags", &["name", "paint"]);
        let classes = rows("classes", &["name", "paints", "weight", "definition"]);
        format!("{analysis}\n{tags}\n{}\n{classes}\n", legend["potential"]).replace('"', "")
    };
    let analyses = ["type1-fresh-first", "type2-delayed", "mine.toml", "tournament", "fibonacci"];
    insta::assert_snapshot!(analyses.map(legend).join("\n"));
}

/// The captions of the last operation's phases under `fibonacci`.
fn fibonacci_captions(trace: &str) -> Vec<String> {
    let story = story_of(&pipe("report - --analysis fibonacci --output -", trace).exits(0).out);
    let frames = story["steps"][story["length"].to_string()]["frames"].as_array().unwrap();
    frames[1..].iter().map(|frame| frame["title"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn marks_and_cascading_cuts_are_narrated() {
    let five = "insert a 1\ninsert b 2\ninsert c 3\ninsert d 4\ninsert e 5\ndelete-min\n";
    assert_eq!(
        fibonacci_captions(&format!("{five}delete e"))[..2],
        [
            "e is cut from d.",
            "d has lost its first child, so it is marked. The root e is removed, which leaves no new root."
        ]
    );
    assert_eq!(
        fibonacci_captions(&format!("{five}delete e\ndelete-min"))[0],
        "The root b is removed, which leaves 2 new roots. As a root, d loses its mark."
    );

    // One tree of rank 3, in which f has the children g and h.
    let nine = String::from_iter(('a'..='i').zip(1..).map(|(item, key)| format!("insert {item} {key}\n")));
    let marking = format!("{nine}delete-min\ndecrease-key g 0\n");
    assert_eq!(
        fibonacci_captions(&marking),
        ["g is cut from f.", "f has lost its first child, so it is marked. The operation is over."]
    );
    assert_eq!(
        fibonacci_captions(&format!("{marking}decrease-key h 0")),
        [
            "h is cut from f. As f is marked, it is cut next.",
            "A cascading cut: f has lost a second child, so it is cut from b and loses its mark. \
             As b is a root, it gets no mark.",
            "The operation is over."
        ]
    );
}

#[test]
fn at_brings_back_the_phases_that_are_left_out() {
    let trace = String::from_iter((0..150).map(|item| format!("insert i{item} {item}\n"))) + "delete-min";
    let drawn_and_left_out = |at: &str| {
        let story =
            story_of(&pipe(&format!("report - --analysis type2 --output - {at}"), &trace).exits(0).out);
        let frames = story["steps"]["151"]["frames"].as_array().unwrap();
        (frames.len() as u64, frames.iter().map(|frame| frame["left_out"].as_u64().unwrap()).sum::<u64>())
    };
    let (drawn, left_out) = drawn_and_left_out("--at 1");
    assert!(left_out > 0);
    assert_eq!(drawn_and_left_out("--at 151"), (drawn + left_out, 0));
}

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
    let story = story_of(&page);
    let rows = pipe("ledger - --analysis type2 --json", trace).rows();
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

/// The cards of a picture's places, by index.
fn cards_in(frame: &Value) -> Vec<usize> {
    let places =
        frame["trees"].as_array().unwrap().iter().flat_map(|tree| tree[1].as_array().unwrap().chunks(6));
    places.map(|place| place[0].as_u64().unwrap() as usize).collect()
}

/// Holds the nodes in each operation's last picture, shown or folded, to the size of the heap. Returns how
/// many pictures with folded subtrees could be counted.
fn assert_pictures_have_all_nodes(story: &Value) -> usize {
    let nodes_of = |&card: &usize| match story["cards"][card].as_str() {
        Some(words) => words.strip_suffix(" nodes")?.parse::<usize>().ok(),
        None => Some(1),
    };
    let mut folded = 0;
    for (operation, step) in story["steps"].as_object().unwrap() {
        let frame = step["frames"].as_array().unwrap().last().unwrap();
        let cards = cards_in(frame);
        let Some(nodes) = cards.iter().map(nodes_of).sum::<Option<usize>>() else { continue };
        if frame["hidden"] == 0 && step["row"][1] == "delete-min" {
            // The row has the size before the operation.
            assert_eq!(step["row"][5], (nodes + 1).to_string(), "operation {operation}");
            folded += usize::from(nodes > cards.len());
        }
    }
    folded
}

#[test]
fn a_page_that_outgrows_its_budget_narrows_all_windows_alike() {
    // So short a trace is first drawn in full.
    let trace = run("generate sort --size 400").out;
    let page = pipe("report - --analysis type2 --output -", trace).exits(0).out;
    let story = story_of(&page);
    let steps = story["steps"].as_object().unwrap();
    let drawn = BTreeSet::from_iter(steps.keys().map(|operation| operation.parse::<u64>().unwrap()));
    let landmarks = story["marks"].as_array().unwrap().iter().map(|mark| mark[1].as_u64().unwrap());
    let centres = Vec::from_iter(landmarks.chain([1, 800]));
    let is_near = |operation: &u64| centres.iter().any(|centre| centre.abs_diff(*operation) <= 60);
    assert_eq!(drawn, (1..=800).filter(is_near).collect());
    assert!(page.len() < 5_000_000);

    let frames = steps.values().flat_map(|step| step["frames"].as_array().unwrap());
    let used = BTreeSet::from_iter(frames.flat_map(cards_in));
    assert_eq!(used, (0..story["cards"].as_array().unwrap().len()).collect());
    assert!(assert_pictures_have_all_nodes(&story) > 0);
}

#[test]
fn folded_subtrees_keep_their_sizes_through_cuts() {
    let trace = run("generate dijkstra --size 120").out;
    for analysis in ["type2", "fibonacci"] {
        let story =
            story_of(&pipe(&format!("report - --analysis {analysis} --output -"), &trace).exits(0).out);
        assert!(assert_pictures_have_all_nodes(&story) > 0, "{analysis}");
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

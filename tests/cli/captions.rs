//! The words of pictures and pages, held to what the pictures show.

use crate::pictures::{data_of, story_of};
use crate::*;

/// The item at the root of the tree that has this item, unless the picture has folded it away.
fn root_above<'a>(story: &'a Value, frame: &Value, item: &str) -> Option<&'a str> {
    let item_at = |place: &[Value]| story["cards"][place[0].as_u64().unwrap() as usize]["item"].as_str();
    let trees = frame["trees"].as_array().unwrap().iter().map(|tree| tree[1].as_array().unwrap());
    let mut with_item = trees.filter(|places| places.chunks(6).any(|place| item_at(place) == Some(item)));
    item_at(with_item.next()?)
}

/// The winner and the loser that the caption of a match names.
fn players_in(caption: &str) -> (&str, &str) {
    let words = Vec::from_iter(caption.split([' ', '.', ',']).filter(|word| !word.is_empty()));
    let beside = |word: &str, offset: isize| {
        let place = words.iter().position(|known| *known == word)?;
        Some(words[place.checked_add_signed(offset)?])
    };
    let of_half_trees = beside("wins", -1).zip(beside("against", 1));
    of_half_trees.or(beside("becomes", 4).zip(beside("becomes", -1))).unwrap_or_else(|| panic!("{caption}"))
}

fn frames_in(story: &Value) -> impl Iterator<Item = &Value> {
    story["steps"].as_object().unwrap().values().flat_map(|step| step["frames"].as_array().unwrap())
}

#[test]
fn each_captions_winner_is_the_root_in_its_picture() {
    let listed = run("analysis list").out;
    let analyses = Vec::from_iter(listed.lines().skip(1).filter_map(|line| line.split(' ').next()));
    let analyses = Vec::from_iter(analyses.into_iter().filter(|name| !name.is_empty()));
    assert!(analyses.len() > 25);
    for analysis in analyses {
        let mut matches = 0;
        for seed in 1..=2 {
            let random = run(&format!("generate random -a {analysis} --size 90 --seed {seed}")).exits(0).out;
            let trace = format!("insert first 5\ninsert second 1\ndelete-min\ndelete-min\n{random}");
            let story = story_of(&pipe(&format!("report - -a {analysis} -o -"), trace).out);
            for frame in frames_in(&story).filter(|frame| frame["kind"].as_str().unwrap().ends_with("match"))
            {
                let caption = frame["title"].as_str().unwrap();
                let (winner, loser) = players_in(caption);
                assert_ne!(winner, loser, "{analysis}: {caption}");
                for player in [winner, loser] {
                    assert_eq!(root_above(&story, frame, player), Some(winner), "{analysis}: {caption}");
                }
                assert_eq!(
                    frame["kind"] == "unfair match",
                    caption.contains("unfair"),
                    "{analysis}: {caption}"
                );
                matches += 1;
            }
        }
        assert!(matches >= 5, "{analysis} played {matches} matches");
    }
}

/// The first line of the picture of one phase.
fn caption(analysis: &str, trace: &str, at: u32, phase: u32) -> String {
    let drawn = pipe(&format!("draw - -a {analysis} --at {at} --phase {phase}"), trace).exits(0).out;
    drawn.lines().next().unwrap().to_owned()
}

#[test]
fn fair_and_unfair_matches_read_differently() {
    let trace = "insert a 5\ninsert b 1\ninsert c 7\n";
    let fair = "Phase 1 of 2: b wins a fair match against a. Both had rank 0, so b rises to rank 1.";
    assert_eq!([caption("tournament", trace, 2, 1), caption("binomial-eager", trace, 2, 1)], [fair; 2]);
    assert!(
        caption("tournament", trace, 3, 1)
            .contains("b wins an unfair match against c. Their ranks were 1 and 0")
    );
    assert!(
        caption("type2-one-tree", trace, 2, 1)
            .contains("b wins an unfair match against a, which gets rank -1")
    );
    pipe("draw - -a type2-one-tree", trace).says("a: 5 [r-1 unfair Φ1]");
}

#[test]
fn a_delayed_key_decrease_says_what_waits_and_when_it_happens() {
    let trace =
        "insert a 1\ninsert b 2\ninsert c 3\ndelete-min\ndecrease-key c 0\ndecrease-key b 1\ndelete-min\n";
    assert!(caption("type2-delayed", trace, 5, 1).contains("c gets its new key, but its cut is delayed"));
    assert!(caption("type2-delayed", trace, 6, 1).contains("b is a root"));
    assert!(caption("type2-delayed", trace, 7, 1).ends_with("A delayed cut is made: c is cut from b."));
    assert!(caption("type2", trace, 5, 1).ends_with(": c is cut from b."));
}

#[test]
fn the_one_tree_legend_fits_every_unfair_loser_and_the_root() {
    let legend =
        &data_of(&pipe("report - -a type2-one-tree -o -", "insert a 1").out)["legends"]["type2-one-tree"];
    assert_eq!(legend["classes"][1]["definition"], "an unfair loser");
    assert!(legend["trees"].as_str().unwrap().contains("The root and the unfair losers have slack 0."));
}

#[test]
fn a_phase_shows_fresh_roots_and_a_worksheet_shows_no_tags() {
    let trace =
        String::from_iter((1..=9).map(|item| format!("insert i{item} {item}\n"))) + &"delete-min\n".repeat(4);
    let draw = |options: &str| pipe(&format!("draw - -a type1-fresh-first {options}"), &trace);
    assert!(draw("--at 13 --phase 1").exits(0).out.contains(" fresh "));
    assert!(!draw("--at 13").out.contains("fresh"));
    let trees =
        |options: &str| Vec::from_iter(draw(options).out.lines().skip(1).map(str::to_owned)).join("\n");
    assert!(trees("--at 13 --phase 0").ends_with(&trees("--at 12").replace(" *", "")));
    for kind in ["text", "dot", "svg"] {
        let sheet = draw(&format!("--at 13 --phase 1 --worksheet --as {kind}")).exits(0).out;
        assert!(
            sheet.contains("r1")
                && !["Φ", "fresh", "yellow", "green", "#fff2bf"].iter().any(|tag| sheet.contains(tag)),
            "{sheet}"
        );
    }
    draw("--at 1 --phase 2").refuses("this operation has the phases 0 to 1");
    draw("--at 0 --phase 0").refuses("--at counts them from 1");
    draw("--phase 1").refuses("--at");
}

#[test]
fn each_link_of_a_campaign_shows_its_claim_and_each_bound_its_worst_case() {
    let folder = Folder::new();
    let verdicts =
        folder.run("verify -a type2 -a type1-red-first -a fibonacci --operations 30000 --json --html p.html");
    let data = data_of(&std::fs::read_to_string(folder.path("p.html")).unwrap());
    let mut worst_cases = 0;
    for (row, claim) in data["findings"]["claims"].as_array().unwrap().iter().zip(verdicts.claims()) {
        let Some(story) = row["story"].as_u64().map(|index| &data["stories"][index as usize]) else {
            assert_ne!(row["kind"], "bound", "{row}");
            continue;
        };
        let landmark = story["marks"].as_array().unwrap().iter().find(|mark| mark[2] == row["id"]).unwrap();
        let frames = story["steps"][landmark[1].to_string()]["frames"].as_array().unwrap();
        let claims = &data["claims"][row["analysis"].as_str().unwrap()];
        let checks = frames.iter().flat_map(|frame| frame["checks"].as_array().unwrap());
        let own = checks.filter(|check| claims[check[0].as_u64().unwrap() as usize]["id"] == row["id"]);
        let largest =
            own.map(|check| check[1].as_f64().unwrap()).reduce(f64::max).unwrap_or_else(|| panic!("{row}"));
        if claim["verdict"] != "refuted" {
            let is_worst = Some(largest) == claim["worst"].as_f64();
            assert_eq!(is_worst, row["other_value"].is_null(), "{row}");
            assert!(is_worst || row["kind"] != "bound", "{row}");
            worst_cases += usize::from(story["title"] == "worst case seen");
        }
    }
    assert!(worst_cases >= 3);
}

//! Checks that need outside tools. `.ci/run` installs those and runs these.

use crate::*;

/// Runs a tool in the folder and returns what it printed.
#[track_caller]
pub fn tool(folder: &Folder, program: &str, args: &[&str]) -> String {
    let output =
        std::process::Command::new(program).args(args).current_dir(folder.path("")).output().expect(program);
    assert!(output.status.success(), "{program}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}

/// The interpreter itself. What stands for it on the path can be a script that takes longer to start than a trace to run.
pub fn python(folder: &Folder) -> String {
    tool(folder, "python3", &["-c", "import sys; print(sys.executable, end='')"])
}

/// How many obligations a solver confirms, and how many it breaks. It must answer each, and refuse nothing.
fn solve(folder: &Folder, solver: &str, options: &[&str], script: &str) -> (usize, usize) {
    let answers = tool(folder.write("proof.smt2", script), solver, &[options, &["proof.smt2"]].concat());
    let count = |answer| answers.lines().filter(|line| *line == answer).count();
    assert_eq!(count("unsat") + count("sat"), script.matches("\n(check-sat)").count(), "{answers}");
    assert!(!answers.contains("(error") && !answers.contains("unsupported"), "{answers}");
    (count("unsat"), count("sat"))
}

fn z3(folder: &Folder, script: &str) -> (usize, usize) {
    solve(folder, "z3", &[], script)
}

/// Strict parsing refuses whatever is not standard SMT-LIB.
fn cvc5(folder: &Folder, script: &str) -> (usize, usize) {
    solve(folder, "cvc5", &["--incremental", "--strict-parsing"], script)
}

/// The script that `prove` writes as it exits with this status.
fn smt_script(folder: &Folder, analysis: &str, status: i32) -> String {
    folder.run(&format!("prove --analysis {analysis} --smt out.smt2")).exits(status);
    std::fs::read_to_string(folder.path("out.smt2")).unwrap()
}

#[test]
#[ignore = "needs z3 and cvc5"]
fn both_solvers_confirm_the_proof_of_every_provable_analysis() {
    let folder = Folder::new();
    let mut confirmed = Vec::new();
    for name in rpcheck::internal::analyses().iter().map(|analysis| analysis.name()) {
        if folder.run(&format!("prove --analysis {name}")).err.contains("heap of Section 4") {
            continue;
        }
        let queries = match name {
            // These claim no bound on a delete-min, so its two queries are left out.
            "type1-multipass" | "type1-unrestricted" => 8,
            "type2-one-tree" => 9,
            "fibonacci" => 7,
            _ if name.starts_with("type") => 10,
            "binomial-one-pass" | "binomial-multipass" => 6,
            _ => 5,
        };
        let script = smt_script(&folder, name, 0);
        assert_eq!([z3(&folder, &script), cvc5(&folder, &script)], [(queries, 0); 2], "{name}");
        confirmed.push(name);
    }
    assert_eq!(confirmed.len(), 20, "{confirmed:?}");
}

#[test]
#[ignore = "needs z3 and cvc5"]
fn a_bound_is_asked_about_as_soon_as_a_claim_rests_on_it() {
    let folder = Folder::new();
    for measure in ["delete-min.amortized", "delete.amortized"] {
        let claim = format!("{{ id = 'mine', measure = '{measure}', at_most = {{ lg_n = 6 }} }}");
        folder.write("mine.toml", format!("include = ['type1-multipass']\nclaim = [{claim}]"));
        folder.run("prove --analysis mine.toml --smt out.smt2");
        let script = std::fs::read_to_string(folder.path("out.smt2")).unwrap();
        let (confirmed, broken) = z3(&folder, &script);
        assert!(confirmed + broken == 10 && broken > 0, "{measure}");
        assert_eq!(cvc5(&folder, &script), (confirmed, broken), "{measure}");
    }
}

#[test]
#[ignore = "needs the repository's workflow, which the package leaves out"]
fn the_workflow_has_a_node_that_its_tools_accept() {
    let workflow = read(".github/workflows/ci.yml");
    let numbers_after = |start: &str| {
        let rests = workflow.lines().filter_map(|line| Some(line.split_once(start)?.1));
        Vec::from_iter(rests.map(|rest| rest.parse::<u32>().unwrap()))
    };
    let lock: Value = serde_json::from_str(&read("tests/browser/package-lock.json")).unwrap();
    let needs = lock["packages"].as_object().unwrap().values().filter_map(|package| {
        package["engines"]["node"].as_str()?.strip_prefix(">=")?.split('.').next()?.parse().ok()
    });
    // The actions' earlier versions run on Node 20, which GitHub's runners are dropping.
    for (start, least) in [
        ("node-version: ", needs.max().unwrap()),
        ("actions/checkout@v", 5),
        ("actions/setup-node@v", 5),
        ("actions/upload-artifact@v", 6),
        ("actions/download-artifact@v", 7),
    ] {
        assert!(numbers_after(start).into_iter().min() >= Some(least), "{start}");
    }
}

#[test]
#[ignore = "needs z3"]
fn z3_confirms_a_users_proof_and_breaks_a_wrong_weight() {
    let folder = Folder::new();
    let script = |analysis: &str, status| smt_script(&folder, analysis, status);
    let light = crate::right_verdicts::with_root_weight(
        "type2-multipass",
        "3/2",
        "{ id = 'insert.amortized', at_most = 2.5 }",
    );
    folder.write("light.toml", light);
    // It claims a bound on an insert alone, which needs no query on a walk.
    assert_eq!(z3(&folder, &script("light.toml", 0)), (3, 0));
    // No stated bound may be passed over, whatever its terms, its id or its measure.
    for (claim, status, broken) in [
        ("id = 'delete-min.amortized', at_most = { lg_n = 2.17 }", 0, 0),
        ("id = 'delete-min.amortized', at_most = { lg_n = '1/10' }", 1, 1),
        ("id = 'second', measure = 'insert.amortized', at_most = 2", 1, 1),
        ("id = 'match.potential', exactly = -2", 1, 1),
        ("id = 'decrease-key.amortized', exactly = 6", 1, 1),
    ] {
        folder.write("stated.toml", format!("include = ['type2']\nclaim = [{{ {claim} }}]"));
        assert_eq!(z3(&folder, &script("stated.toml", status)).1, broken, "{claim}");
    }
    let tampered = script("type2", 0).replace("weight-1 () Real (/ 1.0 1.0)", "weight-1 () Real 0.0");
    assert!(z3(&folder, &tampered).1 > 0);
    for (old, new) in [("weight = 1", "weight = 0"), ("at_most = 6", "at_most = 5")] {
        folder.write("wrong.toml", edited("type2", old, new));
        assert!(z3(&folder, &script("wrong.toml", 1)).1 > 0, "{new}");
    }
}

#[test]
#[ignore = "needs python3"]
fn the_python_heap_passes_the_audit_and_its_fault_does_not() {
    let folder = Folder::new();
    folder.write("heap.py", read("examples/heap.py"));
    let python = python(&folder);
    folder.run(&format!("audit --strict --run {python} heap.py")).exits(0).says("PASS: your heap fits type2");
    let faulty = folder.run(&format!("audit -a type2 --json --run {python} heap.py --fault")).exits(1).json();
    assert_eq!(faulty["grade"], "costly");
    assert!(
        faulty["first_broken"] == "rank.rule"
            && faulty["violation"]["trace"].as_str().unwrap().lines().count() < 20
    );
    folder.write("trace", run("generate matches --size 300").out);
    folder.run("audit -a type2 --trace trace --run python3 heap.py").exits(0);
}

#[test]
#[ignore = "needs python3"]
fn an_adapter_that_cannot_print_a_large_tree_leaves_the_audit_incomplete_and_is_no_fault_of_the_heap() {
    let folder = Folder::new();
    let heap = read("examples/fibonacci.py");
    folder
        .write("heap.py", heap.replace("    return shown", "    assert len(shown) < 300\n    return shown"));
    let report =
        folder.run(&format!("audit --strict --json --size 1600 --run {} heap.py", python(&folder))).exits(1);
    assert_eq!(report.json()["grade"], "incomplete");
    assert!(
        report.json()["fits"] == serde_json::json!(["fibonacci"]) && report.json()["largest_heap"] == 1600
    );
    assert!(report.out.contains("as only the snapshot failed"));
    assert_eq!(report.claim("growth.comparisons")["verdict"], "held");
}

#[test]
#[ignore = "needs a C++ compiler"]
fn the_standard_queue_passes_on_its_results_and_a_slow_one_is_costly_by_its_time() {
    let folder = Folder::new();
    let audit = |source: String| {
        tool(
            folder.write("queue.cpp", source),
            "c++",
            &["-Wall", "-Wextra", "-Werror", "-O1", "-o", "queue", "queue.cpp"],
        );
        folder.run("audit --strict --json --size 25000 --without meld,decrease-key,delete --run ./queue")
    };
    let source = read("examples/queue.cpp");
    let report = audit(source.clone()).exits(0);
    assert!(report.json()["largest_heap"] == 25_000 && report.claim("growth.time")["verdict"] == "held");
    // This work is linear in n, and no count shows it.
    let idle = "for (volatile auto left = 48 * queue.size(); left > 0;) left = left - 1; queue.pop();";
    let report = audit(source.replace("queue.pop();", &format!("{{ {idle} }}"))).exits(1).json();
    assert!(report["grade"] == "costly" && report["harm"]["claim"] == "growth.time", "{}", report["harm"]);
}

#[test]
#[ignore = "needs a C compiler"]
fn the_c_heap_passes_the_audit_and_its_fault_does_not() {
    let folder = Folder::new();
    tool(
        &folder,
        "cc",
        &["-Wall", "-Wextra", "-Werror", "-O1", "-o", "heap", &in_repository("examples/heap.c")],
    );
    let audit = "audit -a type2 --strict --json --without meld,find-min --keys unsigned --run ./heap";
    folder.run(audit).exits(0);
    let faulty = folder.run(&format!("{audit} --fault")).exits(1).json();
    assert!(faulty["violation"]["trace"].as_str().unwrap().lines().count() < 24, "{faulty}");
    assert!(folder.run("audit -a type2 --keys unsigned --run ./heap").exits(1).err.contains("cannot run"));
    assert!(
        folder.run("audit -a type2 --without meld,find-min --run ./heap").exits(1).out.contains("see --keys")
    );
}

#[test]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_spreads_a_campaign() {
    let (folder, verify) = (Folder::new(), "verify --analysis type2 --operations 200000 --json");
    let job = format!("\"{}\" {verify} --shard {{}}/4 > {{}}.json", env!("CARGO_BIN_EXE_rpcheck"));
    tool(&folder, "parallel", &["--halt", "now,fail=1", &job, ":::", "1", "2", "3", "4"]);
    assert!(folder.run("merge 1.json 2.json 3.json 4.json --json").exits(0).out == folder.run(verify).out);
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_takes_the_dot_and_keeps_names_as_text() {
    let folder = Folder::new();
    folder.pipe("draw - --output names.dot", crate::pictures::HOSTILE).exits(0);
    let svg = tool(&folder, "dot", &["-Tsvg", "names.dot"]);
    assert!(svg.contains("&lt;/script&gt;&lt;img/src=x&gt;") && svg.contains(r"&quot;\N&amp;amp;"), "{svg}");
    folder
        .pipe("draw - --max-nodes 20 --at 2000 --output big.dot", run("generate random --size 2000").out)
        .exits(0);
    assert!(tool(&folder, "dot", &["-Tsvg", "big.dot"]).contains("more trees"));
}

#[test]
#[ignore = "needs Chromium and `npm ci` in tests/browser"]
fn the_pages_work_in_a_browser() {
    let folder = Folder::new();
    let trace = crate::pictures::HOSTILE.to_owned() + &read("tests/examples/fresh-red-left-over.trace");
    folder
        .write("t.trace", trace)
        .run("report t.trace --analysis type1-fresh-first --output report.html")
        .exits(0);
    folder.write("ledger.jsonl", folder.run("ledger t.trace --analysis type1-fresh-first --json").out);
    folder.run("verify --analysis type1-red-first --operations 20000 --html findings.html").exits(0);
    assert_eq!(tool(&folder, "node", &[&in_repository("tests/browser/step.mjs")]).trim(), "passed");
}

#[test]
#[ignore = "needs Chromium and `npm ci` in tests/browser"]
fn the_page_guides_its_reader_in_a_browser() {
    let arguments = [&in_repository("tests/browser/guide.mjs"), env!("CARGO_BIN_EXE_rpcheck")];
    assert_eq!(tool(&Folder::new(), "node", &arguments).trim(), "passed");
}

#[test]
#[ignore = "needs z3 and cvc5"]
fn both_solvers_tell_the_rank_rules_apart() {
    let folder = Folder::new();
    let script = smt_script(&folder, "type3", 0);
    // The potential of type 3 has no weight for the bad nodes that a smaller `ord_diff` makes.
    for (old, new) in
        [("ord-limit () Int 3", "ord-limit () Int 2"), ("(- (+ r 1) lag)", "(- (+ r 2) (* 2 lag))")]
    {
        assert!(script.contains(&format!(" {old}")));
        let changed = script.replace(&format!(" {old}"), &format!(" {new}"));
        assert!(z3(&folder, &changed).1 > 0 && cvc5(&folder, &changed).1 > 0, "{new}");
    }
    for (bound, status) in [("lg_n = 2.73", 0), ("lg_n = 2.7", 1), ("max_rank = 1.4", 1)] {
        let claim = format!("{{ id = 'delete-min.amortized', at_most = {{ {bound} }} }}");
        folder.write("a.toml", format!("include = ['type3']\nclaim = [{claim}]"));
        assert_eq!(z3(&folder, &smt_script(&folder, "a.toml", status)).1, status as usize, "{bound}");
    }
}

#[test]
#[ignore = "needs a C compiler"]
fn a_program_of_another_rank_rule_is_told_which_it_follows() {
    let folder = Folder::new();
    let audit = |rule: &str, flags: &str| {
        let source = read("examples/heap.c").replace("abs(a - b) <= 1", rule);
        tool(folder.write("heap.c", source), "cc", &["-O1", "-o", "heap", "heap.c"]);
        folder.run(&format!("audit {flags} --without meld,find-min --keys unsigned --run ./heap"))
    };
    audit("abs(a - b) < 3", "--strict").exits(0).says("PASS: your heap fits type3");
    audit("b - a < 2 && a - b < 1", "--strict")
        .exits(0)
        .says("follow the rule { ord_diff = 2, unord_diff = 1 }");
    let told = audit("b - a < 2 && a - b < 1", "-a type2 --json").exits(1).json();
    assert_eq!(told["grade"], "differs");
    assert_eq!(told["other_rules"], serde_json::json!([{ "ord_diff": 2, "unord_diff": 1 }]));
    // This heap is of type 3 at low ranks only, which the shrunk trace cannot show.
    let told = audit("abs(a - b) < (a + b < 1 ? 3 : 2)", "--json").exits(1).json();
    assert!(told["first_broken"] == "rank.rule" && told["other_rules"].is_null(), "{told}");
}

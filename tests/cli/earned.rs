//! No pass for what was not checked, and no accusation without cause: the commands other than `audit`.

use crate::*;

/// No potential, and a bound of 1 for an insert and a delete-min. A delete-min among many roots costs more.
const TOTAL: &str = "heap = 'fibonacci'\nper_rank = 0\nclass = [{ name = 'all', weight = 0 }]\nclaim = [
    { id = 'insert.amortized', at_most = 1 },
    { id = 'delete-min.amortized', at_most = 1, expected = 'refuted' },
    { id = 'total.cost', at_most = 0 },
]";

#[test]
fn a_total_that_stops_being_summed_is_no_pass() {
    let folder = Folder::new();
    folder.write("a.toml", TOTAL);
    let total = |start: &str| {
        let trace = format!("insert a 1\n{start}\ninsert b 2\ninsert c 3\ninsert d 4\ndelete-min");
        folder.pipe("check - -a a.toml --strict --json", trace).exits(1).claim("total.cost")
    };
    // A find-min has only its price, so the total goes on.
    assert_eq!(total("find-min")["verdict"], "refuted");
    let stopped = total("decrease-key a 0");
    assert!(
        stopped["verdict"] == "undecided"
            && stopped["why"].as_str().unwrap().contains("decrease-key.amortized")
    );
    for command in ["prove", "explore --max-items 3"] {
        let verdict = &folder
            .run(&format!("{command} -a a.toml --strict --json"))
            .exits(1)
            .claim("total.cost")["verdict"];
        assert!(verdict == "undecided" || verdict == "refuted", "{command}: {verdict}");
    }
}

#[test]
fn every_verdict_under_a_files_own_costs_tells_them() {
    let folder = Folder::new();
    folder.write("a.toml", "name = 'free'\ninclude = ['binomial-eager']\ncost = { insert = 0, delete-min = { h = '1/4', constant = '-1/4' } }");
    let costs =
        "free has its own costs: insert 0, meld matches + 1, decrease-key steps, delete-min 1/4 h - 1/4.";
    let rows = folder.pipe("ledger - -a a.toml --json --snapshots", "insert a 1").out;
    for (command, input) in [
        ("check -", "insert a 1"),
        ("audit -", &rows),
        ("prove", ""),
        ("explore --max-items 2", ""),
        ("synthesize --family given --minimize insert", ""),
        ("verify --operations 0", ""),
    ] {
        folder.pipe(&format!("{command} -a a.toml"), input).says(costs);
    }
    let shard = folder.run("verify --operations 0 -a a.toml --shard 1/1 --json").out;
    folder.pipe("merge -", shard).says(costs);
    assert!(!pipe("check -", "insert a 1").exits(0).out.contains("own costs"));
}

#[test]
fn a_search_says_how_much_of_its_graph_it_reached() {
    let graph = "1 1 1\n2 3 1\n3 4 1\n4 2 1\n";
    let lonely = pipe("check -", graph).exits(0).says("From node 1, the search reached 1 of 4 nodes.");
    assert!(lonely.err.contains("--source"), "{}", lonely.err);
    assert_eq!(pipe("check - --source 2", graph).exits(0).says("reached 3 of 4 nodes").err, "");
    pipe("check -", "p sp 9 1\na 1 2 1\n").says("reached 2 of 9 nodes");
}

#[test]
fn a_graph_that_calls_itself_undirected_has_each_edge_both_ways() {
    for (graph, nodes) in [
        ("# Undirected graph: towns\n# FromNodeId\tToNodeId\n0\t3\n1\t3\n1\t2\n", 4),
        ("# Directed graph: towns\n0\t3\n1\t3\n1\t2\n", 2),
        ("% sym positive\n% 3 4 4\n2 1 5\n3 2 1\n4 3 2\n", 4),
        ("% asym positive\n2 1 5\n3 2 1\n4 3 2\n", 1),
        ("Source,Target,Type,Weight\n2,1,Undirected,5\n2,3,Directed,1\n4,3,Directed,2\n", 3),
    ] {
        for options in ["", " --format edges"] {
            pipe(&format!("check -{options}"), graph).exits(0).says(&format!("reached {nodes} of 4 nodes"));
        }
    }
}

#[test]
fn a_file_that_is_refused_is_refused_for_its_real_fault() {
    let mut tar = vec![0; 1024];
    tar[..4].copy_from_slice(b"sym/");
    tar[257..262].copy_from_slice(b"ustar");
    pipe("check -", &tar).refuses("a tar archive: unpack it");
    tar[..40].fill(b'n');
    pipe("check -", &tar).refuses("a tar archive: unpack it");
    for (file, words) in [
        ("op,item,key\ninsert,\"x, \"\"y\",5\n", "`x, \"y` has a space in it"),
        ("op,item,key\ninsert,\" x\",5\n", "` x` has a space in it"),
        ("Source,Target,Type,Weight\nCork,Oslo,Directed,3\n", "nodes have names"),
        ("from,to,weight\n1,2,#DIV/0!\n1,3,7\n", "<stdin>:2: `#DIV/0!`"),
        ("1 2 #N/A\n1 3 7\n", "<stdin>:1: `#N/A`"),
        ("%%MatrixMarket matrix coordinate pattern general\n%3 3 2\n2 1\n3 2\n", "<stdin>:2: the size line"),
        (
            "%%MatrixMarket matrix coordinate real general\n% 3 3 2\n1 1 4\n3 2 1\n",
            "<stdin>:2: the size line",
        ),
        ("insert 1 5\nincrease-key 1 9\n", "write a delete and an insert"),
        ("increase_key(1, 9)\n", "write a delete and an insert"),
    ] {
        pipe("check -", file).refuses(words);
    }
    let spaced = "op, item, key\n\" insert\" , \"x,\"\"y\" , \"5 \"\n";
    assert_eq!(pipe("convert - -o -", spaced).exits(0).out, "insert x,\"y 5\n");
}

#[test]
fn no_analysis_replaces_another_in_a_lean_project() {
    let folder = Folder::new();
    for (file, name) in [
        ("w-1.5", "W1_5"),
        ("w-1.25", "W1_25"),
        ("堆", "Mine"),
        ("куча", "Mine_2"),
        ("堆", "Mine"),
        ("w_1.5", "W1_5_2"),
    ] {
        folder.write(&format!("{file}.toml"), "include = ['fibonacci']");
        folder
            .run(&format!("prove -a {file}.toml --lean out"))
            .exits(0)
            .says(&format!("Analyses.{name}.holds"));
    }
}

#[test]
fn a_lean_project_that_cannot_be_written_whole_is_left_as_it_was() {
    let folder = Folder::new();
    folder.run("prove -a fibonacci --lean out").exits(0);
    let edited = std::fs::read_to_string(folder.path("out/lakefile.toml")).unwrap() + "# mine\n";
    folder.write("out/lakefile.toml", &edited);
    folder.run("prove -a fibonacci --lean out --smt out/lakefile.toml").refuses("is the same file as");
    let last = folder.path("out/Analyses/Fibonacci/Replay.lean");
    let mut permissions = last.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(last, permissions).unwrap();
    folder.run("prove -a fibonacci --lean out").refuses("read-only");
    assert_eq!(std::fs::read_to_string(folder.path("out/lakefile.toml")).unwrap(), edited);
}

#[test]
fn hundreds_of_idle_classes_and_claims_change_no_verdict() {
    let idle = "{ name = 'idle', weight = 9, when = [{ root = true, marked = true }] },\n".repeat(300);
    let claim = |bound| format!("{{ id = 'c{bound}', measure = 'insert.amortized', at_most = {bound} }},\n");
    let claims = String::from_iter((1..=100).map(claim));
    let file = format!(
        "heap = 'fibonacci'\nper_rank = 0\nclaim = [{claims}]
        class = [{{ name = 'root', weight = 1, when = [{{ root = true }}] }}, {idle} {{ name = 'rest', weight = 0 }}]"
    );
    let verdicts = pipe("prove -a - --json", file).exits(1).claims();
    assert_eq!((verdicts.len(), &verdicts[0]["verdict"]), (100, &"refuted".into()));
    assert!(verdicts[1..].iter().all(|claim| claim["verdict"] == "proved" && claim["tight_text"] == "2"));
}

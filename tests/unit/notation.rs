//! Forests as text.
//!
//! `r(a(b,-)) s` is two half trees. A root has one child, and any other node has its ordered and then
//! its unordered child; `-` is a missing one. `P2` is a perfect subtree of rank 2, and `_` is a node
//! whose name does not matter. Ranks follow the heap's rule unless given, as in `a:3`. Keys rise from
//! left to right unless given, as in `a=5` or `a:3=5`.

/// One node. Its children are indices of earlier nodes.
#[derive(Clone, Default)]
pub struct Written {
    pub name: String,
    pub key: u32,
    pub has_own_key: bool,
    pub rank: i32,
    pub ord: Option<usize>,
    pub unord: Option<usize>,
    pub is_root: bool,
}

/// A node whose closing bracket has not been read.
struct Open {
    label: String,
    key: u32,
    children: Vec<Option<usize>>,
}

/// The nodes of a forest, children first. `rule` gives a non-root's rank from its children's.
pub fn parse(text: &str, rule: impl Fn(i32, i32) -> i32) -> Vec<Written> {
    let spaced = spell_out_perfect_trees(text).replace('(', " ( ").replace(')', " ) ").replace(',', " ");
    let mut words = spaced.split_whitespace().peekable();
    let mut nodes: Vec<Written> = Vec::new();
    let mut open: Vec<Open> = Vec::new();
    let mut key = 100;
    while let Some(word) = words.next() {
        if word == "-" {
            open.last_mut().unwrap().children.push(None);
            continue;
        }
        if word != ")" {
            key += 1;
            open.push(Open { label: word.to_owned(), key, children: Vec::new() });
            if words.next_if_eq(&"(").is_some() {
                continue;
            }
        }
        let complete = open.pop().unwrap();
        let mut node = Written { is_root: open.is_empty(), ..close(&complete, nodes.len()) };
        let rank_of = |child: Option<usize>| child.map_or(-1, |index| nodes[index].rank);
        node.rank = match complete.label.split_once(':') {
            Some((_, rank)) => rank.split('=').next().unwrap().parse().unwrap(),
            None if node.is_root => rank_of(node.ord) + 1,
            None => rule(rank_of(node.ord), rank_of(node.unord)),
        };
        if let Some(parent) = open.last_mut() {
            parent.children.push(Some(nodes.len()));
        }
        nodes.push(node);
    }
    assert!(open.is_empty(), "a bracket is left open in {text}");
    nodes
}

/// A node's name, key and children.
fn close(node: &Open, index: usize) -> Written {
    let name = node.label.split([':', '=']).next().unwrap();
    let own_key = node.label.split_once('=').map(|(_, key)| key.parse().unwrap());
    Written {
        name: if name == "_" { format!("_{index}") } else { name.to_owned() },
        key: own_key.unwrap_or(node.key),
        has_own_key: own_key.is_some(),
        ord: node.children.first().copied().flatten(),
        unord: node.children.get(1).copied().flatten(),
        ..Written::default()
    }
}

fn spell_out_perfect_trees(text: &str) -> String {
    let mut text = text.to_owned();
    for rank in (1..=9).rev() {
        let below = rank - 1;
        text = text.replace(&format!("P{rank}"), &format!("_(P{below},P{below})"));
    }
    text.replace("P0", "_")
}

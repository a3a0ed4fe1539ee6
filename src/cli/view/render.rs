//! A figure as text, DOT or SVG. Items' names stay text in each.

use std::fmt::{self, Write};

use anstyle::AnsiColor;

use super::board::Board;
use super::card::{Card, Paint};
use super::figure::{Content, Drawn, Edge, Figure, Spot};
use crate::cli::report::table::tinted;
use crate::heap::arena::Id;

/// The lines on a node: item, key, and the rest.
fn lines(card: &Card) -> [String; 3] {
    let potential = card.potential.map(|potential| format!("Φ{potential}"));
    let tags = [
        Some(format!("r{}", card.rank)),
        card.fresh.then(|| "fresh".to_owned()),
        Some(card.class.to_owned()).filter(|class| !class.is_empty()),
        potential,
    ];
    [card.item.clone(), card.key.clone(), Vec::from_iter(tags.into_iter().flatten()).join(" ")]
}

/// The colours of a box.
struct Ink {
    fill: &'static str,
    outline: &'static str,
}

impl Ink {
    const FOLDED: Self = Self { fill: "none", outline: "#aab0b6" };

    fn of(card: &Card) -> Self {
        match card.paint {
            Paint::Green => Self { fill: "#dcf3e1", outline: "#23753a" },
            Paint::Yellow => Self { fill: "#fff2bf", outline: "#8f6c00" },
            Paint::Red => Self { fill: "#ffdcd8", outline: "#b42318" },
            Paint::Grey => Self { fill: "#f1f3f5", outline: "#57606a" },
        }
    }
}

fn written(write: impl FnOnce(&mut String) -> fmt::Result) -> String {
    let mut out = String::new();
    write(&mut out).expect("writing to a string cannot fail");
    out
}

fn note(figure: &Figure) -> Option<String> {
    let empty = figure.trees.is_empty().then(|| "no items".to_owned());
    (figure.hidden > 0).then(|| format!("and {} more trees", figure.hidden)).or(empty)
}

fn text_line(spot: &Spot, color: bool) -> String {
    let card = match &spot.content {
        Content::Node(card) => card,
        Content::Folded(words) => return format!("({words})"),
    };
    let [item, key, tags] = lines(card);
    let name = if key.is_empty() { "(empty)".to_owned() } else { format!("{item}: {key}") };
    let tags = match card.paint {
        Paint::Red if color => tinted(AnsiColor::Red, &tags),
        Paint::Yellow if color => tinted(AnsiColor::Yellow, &tags),
        _ => tags,
    };
    let star = if spot.changed { " *" } else { "" };
    format!("{name}  [{tags}]{star}")
}

/// A line of a text tree that is still to be written.
struct Waiting {
    spot: usize,
    indent: String,
    is_last_child: bool,
}

/// Keeps its own stack, as a tree can be deeper than the call stack allows.
fn text_tree(out: &mut String, tree: &Drawn, color: bool) -> fmt::Result {
    let below = tree.below();
    let mut stack = vec![Waiting { spot: 0, indent: String::new(), is_last_child: true }];
    while let Some(Waiting { spot, mut indent, is_last_child }) = stack.pop() {
        write!(out, "{indent}")?;
        if let Some((_, edge)) = tree.spots[spot].above {
            let corner = if is_last_child { "└" } else { "├" };
            let branch = match edge {
                Edge::Ordered => "─ord",
                Edge::Unordered => "╌unord",
                Edge::Plain => "─",
            };
            write!(out, "{corner}{branch} ")?;
            indent += if is_last_child { "   " } else { "│  " };
        }
        writeln!(out, "{}", text_line(&tree.spots[spot], color))?;
        for (from_end, &child) in below[spot].iter().rev().enumerate() {
            stack.push(Waiting { spot: child, indent: indent.clone(), is_last_child: from_end == 0 });
        }
    }
    Ok(())
}

/// An indented tree for a terminal. A star marks what changed.
pub fn text(figure: &Figure, color: bool) -> String {
    written(|out| {
        figure.caption.iter().try_for_each(|caption| writeln!(out, "{caption}"))?;
        for trees in figure.trees.chunk_by(|a, b| a.heap == b.heap) {
            writeln!(out, "heap {}", trees[0].heap)?;
            trees.iter().try_for_each(|tree| text_tree(out, tree, color))?;
        }
        note(figure).map_or(Ok(()), |note| writeln!(out, "({note})"))
    })
}

/// Small text trees round some nodes, under a title. A star marks those that have `changed`.
fn titled(title: &str, board: &Board, changed: &[Id]) -> String {
    let trees = text(&Figure::of(board, changed, changed, 14), false);
    format!("{title}:\n{}", String::from_iter(trees.lines().map(|line| format!("  {line}\n"))))
}

/// Small text trees of what an operation changed.
pub fn before_and_after(before: &Board, after: &Board) -> String {
    titled("before", before, &before.differing_from(after))
        + &titled("after (* marks what changed)", after, &after.differing_from(before))
}

/// Small text trees of a forest that has no other to be compared with.
pub fn forest_alone(title: &str, board: &Board) -> String {
    titled(title, board, &[])
}

/// Text that means only itself in XML and HTML.
pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// A graph for Graphviz.
pub fn dot(figure: &Figure) -> String {
    // Graphviz reads entities and backslashes in labels.
    let quote = |text: &str| escaped(text).replace('\\', "\\\\");
    written(|out| {
        writeln!(out, "digraph heap {{\n  ordering=out;\n  edge [arrowhead=none];")?;
        writeln!(out, "  node [shape=box, style=\"filled,rounded\", fontname=\"Helvetica\", fontsize=11];")?;
        for (number, tree) in figure.trees.iter().enumerate() {
            for (index, spot) in tree.spots.iter().enumerate() {
                write!(out, "  n{number}_{index} [")?;
                match &spot.content {
                    Content::Folded(words) => write!(out, "label=\"{words}\", style=dashed")?,
                    Content::Node(card) => {
                        let label = lines(card).map(|line| quote(&line)).join("\\n");
                        let Ink { fill, outline } = Ink::of(card);
                        let width = if spot.changed { 3 } else { 1 };
                        write!(
                            out,
                            "label=\"{label}\", fillcolor=\"{fill}\", color=\"{outline}\", penwidth={width}"
                        )?;
                    }
                }
                let Some((above, edge)) = spot.above else {
                    writeln!(out, ", xlabel=\"{}\"];", quote(&tree.heap))?;
                    continue;
                };
                let style = match edge {
                    Edge::Ordered => "tailport=sw",
                    Edge::Unordered => "tailport=se, style=dashed",
                    Edge::Plain => "",
                };
                writeln!(out, "];\n  n{number}_{above} -> n{number}_{index} [{style}];")?;
            }
        }
        note(figure).map_or(Ok(()), |note| writeln!(out, "  label=\"{note}\";"))?;
        writeln!(out, "}}")
    })
}

/// The distance between neighbouring places, in pixels.
const PITCH_X: f64 = 98.0;
/// The distance between levels.
const PITCH_Y: f64 = 72.0;
const NODE_WIDTH: f64 = 88.0;
const NODE_HEIGHT: f64 = 50.0;
/// The width at which trees go to a new row.
const ROW_WIDTH: f64 = 1100.0;
/// The width that the key under the picture needs.
const KEY_WIDTH: f64 = 430.0;

fn centre_x(spot: &Spot) -> f64 {
    ((spot.x + 0.5) * PITCH_X).round()
}

fn centre_y(spot: &Spot) -> f64 {
    // The heap's name takes the first 20 pixels.
    20.0 + spot.y as f64 * PITCH_Y + NODE_HEIGHT / 2.0
}

fn svg_tree(out: &mut String, tree: &Drawn) -> fmt::Result {
    writeln!(
        out,
        r##"<text x="{}" y="13" font-size="11" fill="#57606a">{}</text>"##,
        centre_x(&tree.spots[0]),
        escaped(&tree.heap)
    )?;
    for spot in &tree.spots {
        let x = centre_x(spot);
        let y = centre_y(spot);
        let left = x - NODE_WIDTH / 2.0;
        let top = y - NODE_HEIGHT / 2.0;
        if let Some((above, edge)) = spot.above {
            let parent = &tree.spots[above];
            let dashes = if edge == Edge::Unordered { "5 4" } else { "none" };
            let path = format!("M{} {}L{x} {top}", centre_x(parent), centre_y(parent) + NODE_HEIGHT / 2.0);
            writeln!(
                out,
                r##"<path d="{path}" stroke="#444" stroke-width="1.5" stroke-dasharray="{dashes}"/>"##
            )?;
        }
        let (lines, Ink { fill, outline }) = match &spot.content {
            Content::Node(card) => (lines(card), Ink::of(card)),
            Content::Folded(words) => ([String::new(), words.clone(), String::new()], Ink::FOLDED),
        };
        let stroke = if spot.changed { 3.5 } else { 1.2 };
        write!(out, r#"<rect x="{left}" y="{top}" width="{NODE_WIDTH}" height="{NODE_HEIGHT}" rx="8" "#)?;
        writeln!(out, r#"fill="{fill}" stroke="{outline}" stroke-width="{stroke}"/>"#)?;
        for ((line, down), weight) in lines.iter().zip([-10.0, 4.0, 18.0]).zip(["bold", "normal", "normal"]) {
            let squeeze = if line.chars().count() > 13 {
                r#" textLength="82" lengthAdjust="spacingAndGlyphs""#
            } else {
                ""
            };
            writeln!(
                out,
                r#"<text x="{x}" y="{}" font-weight="{weight}"{squeeze}>{}</text>"#,
                y + down,
                escaped(line)
            )?;
        }
    }
    Ok(())
}

/// The line under a picture, which explains what the picture has.
fn key(figure: &Figure) -> String {
    let spots = || figure.trees.iter().flat_map(|tree| &tree.spots);
    let has_sides = spots().any(|spot| spot.above.is_some_and(|(_, edge)| edge != Edge::Plain));
    let has_potentials =
        spots().any(|spot| matches!(&spot.content, Content::Node(card) if card.potential.is_some()));
    let sides = if has_sides { "solid: ordered child, dashed: unordered child; " } else { "" };
    format!("{sides}r: rank{}", if has_potentials { "; Φ: potential" } else { "" })
}

/// A picture for papers and slides.
pub fn svg(figure: &Figure) -> String {
    // The corner of the next tree, and the size of all that is drawn so far.
    let mut left = 0.0;
    let mut top = 0.0;
    let mut width = KEY_WIDTH;
    let mut bottom = 0.0f64;
    let trees = written(|out| {
        for tree in &figure.trees {
            let extent = |along: fn(&Spot) -> f64| tree.spots.iter().map(along).fold(0.0, f64::max) + 1.0;
            let tree_width = (extent(|spot| spot.x) * PITCH_X).round();
            let tree_height = extent(|spot| spot.y as f64) * PITCH_Y + 10.0;
            if left > 0.0 && left + tree_width > ROW_WIDTH {
                left = 0.0;
                top = bottom;
            }
            writeln!(out, r#"<g transform="translate({left} {top})">"#)?;
            svg_tree(out, tree)?;
            writeln!(out, "</g>")?;
            width = width.max(left + tree_width);
            bottom = bottom.max(top + tree_height);
            left += tree_width + 16.0;
        }
        Ok(())
    });
    let key = key(figure);
    let height = bottom + 36.0;
    let middle = width / 2.0;
    let note = note(figure).unwrap_or_default();
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" font-size="12" text-anchor="middle">
<rect width="100%" height="100%" fill="#fff"/>
{trees}<text x="{middle}" y="{}" fill="#57606a">{note}</text>
<text x="{middle}" y="{}" fill="#57606a">{key}</text>
</svg>
"##,
        height - 26.0,
        height - 10.0
    )
}

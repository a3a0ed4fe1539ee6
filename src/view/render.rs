//! A figure as text, DOT or SVG. Items' names stay text in each.

use std::fmt::{self, Write};

use anstyle::AnsiColor;

use super::board::{Board, Card};
use super::figure::{Content, Drawn, Edge, Figure, Spot};
use crate::report::table::tinted;

/// The lines on a node: item, key, and the rest.
fn lines(card: &Card) -> [String; 3] {
    let potential = card.potential.map(|potential| format!("Φ{potential}"));
    let tags = [
        Some(format!("r{}", card.rank)),
        Some(card.class.to_owned()).filter(|class| !class.is_empty()),
        potential,
    ];
    [card.item.clone(), card.key.clone(), Vec::from_iter(tags.into_iter().flatten()).join(" ")]
}

/// The fill and the outline of a node.
fn paint(card: &Card) -> (&'static str, &'static str) {
    match card.class {
        "green" | "good" => ("#dcf3e1", "#23753a"),
        "yellow" => ("#fff2bf", "#8f6c00"),
        "red" | "bad" => ("#ffdcd8", "#b42318"),
        _ => ("#f1f3f5", "#57606a"),
    }
}

fn written(write: impl FnOnce(&mut String) -> fmt::Result) -> String {
    let mut out = String::new();
    write(&mut out).expect("writing to a string cannot fail");
    out
}

fn note(figure: &Figure) -> Option<String> {
    let empty = figure.trees.is_empty().then(|| "no items".to_owned());
    (figure.hidden > 0).then(|| format!("and {} more half trees", figure.hidden)).or(empty)
}

fn text_line(spot: &Spot, color: bool) -> String {
    let card = match &spot.content {
        Content::Node(card) => card,
        Content::Folded(words) => return format!("({words})"),
    };
    let ([item, key, tags], hue) =
        (lines(card), [("re", AnsiColor::Red), ("b", AnsiColor::Red), ("y", AnsiColor::Yellow)]);
    let hue = hue.iter().find(|(start, _)| color && card.class.starts_with(start));
    let name = if key.is_empty() { "(empty)".to_owned() } else { format!("{item}: {key}") };
    format!(
        "{name}  [{}]{}",
        hue.map_or(tags.clone(), |&(_, hue)| tinted(hue, &tags)),
        if spot.changed { " *" } else { "" }
    )
}

/// An indented tree for a terminal. A star marks what changed.
pub fn text(figure: &Figure, color: bool) -> String {
    written(|out| {
        let mut heap = None;
        for tree in &figure.trees {
            if heap.replace(&tree.heap) != Some(&tree.heap) {
                writeln!(out, "heap {}", tree.heap)?;
            }
            let (below, mut stack) = (tree.below(), vec![(0, String::new(), true)]);
            while let Some((index, indent, is_last)) = stack.pop() {
                let spot = &tree.spots[index];
                let branch = spot.above.map_or(String::new(), |(_, edge)| {
                    format!("{}{} ", if is_last { "└" } else { "├" }, ["─ord", "╌unord", "─"][edge as usize])
                });
                writeln!(out, "{indent}{branch}{}", text_line(spot, color))?;
                let deeper = format!(
                    "{indent}{}",
                    if spot.above.is_none() {
                        ""
                    } else if is_last {
                        "   "
                    } else {
                        "│  "
                    }
                );
                stack.extend(
                    below[index]
                        .iter()
                        .rev()
                        .enumerate()
                        .map(|(back, &child)| (child, deeper.clone(), back == 0)),
                );
            }
        }
        note(figure).map_or(Ok(()), |note| writeln!(out, "({note})"))
    })
}

/// Small text trees of what an operation changed.
pub fn before_and_after(before: &Board, after: &Board) -> String {
    let side = |title: &str, board: &Board, other: &Board| {
        let changed = board.differing_from(other);
        let trees = text(&Figure::of(board, &changed, &changed, 14), false);
        format!("{title}:\n{}", String::from_iter(trees.lines().map(|line| format!("  {line}\n"))))
    };
    side("before", before, after) + &side("after (* marks what changed)", after, before)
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
                        let (label, (fill, outline)) =
                            (lines(card).map(|line| quote(&line)).join("\\n"), paint(card));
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
                let style = ["tailport=sw", "tailport=se, style=dashed", ""][edge as usize];
                writeln!(out, "];\n  n{number}_{above} -> n{number}_{index} [{style}];")?;
            }
        }
        note(figure).map_or(Ok(()), |note| writeln!(out, "  label=\"{note}\";"))?;
        writeln!(out, "}}")
    })
}

/// The distances between places, the size of a node, and the width at which trees go to a new row.
const PITCH: (f64, f64) = (98.0, 72.0);
const NODE: (f64, f64) = (88.0, 50.0);
const ROW: f64 = 1100.0;

fn svg_tree(out: &mut String, tree: &Drawn) -> fmt::Result {
    let centre =
        |spot: &Spot| (((spot.x + 0.5) * PITCH.0).round(), spot.y as f64 * PITCH.1 + 20.0 + NODE.1 / 2.0);
    writeln!(
        out,
        r##"<text x="{}" y="13" font-size="11" fill="#57606a">{}</text>"##,
        centre(&tree.spots[0]).0,
        escaped(&tree.heap)
    )?;
    for spot in &tree.spots {
        let (x, y) = centre(spot);
        let (left, top, (width, height)) = (x - NODE.0 / 2.0, y - NODE.1 / 2.0, NODE);
        if let Some((above, edge)) = spot.above {
            let ((from_x, from_y), dashes) =
                (centre(&tree.spots[above]), if edge == Edge::Unordered { "5 4" } else { "none" });
            let path = format!("M{from_x} {}L{x} {top}", from_y + NODE.1 / 2.0);
            writeln!(
                out,
                r##"<path d="{path}" stroke="#444" stroke-width="1.5" stroke-dasharray="{dashes}"/>"##
            )?;
        }
        let (lines, (fill, outline)) = match &spot.content {
            Content::Node(card) => (lines(card), paint(card)),
            Content::Folded(words) => ([String::new(), words.clone(), String::new()], ("none", "#aab0b6")),
        };
        let stroke = if spot.changed { 3.5 } else { 1.2 };
        write!(out, r#"<rect x="{left}" y="{top}" width="{width}" height="{height}" rx="8" "#)?;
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

/// A picture for papers and slides.
pub fn svg(figure: &Figure) -> String {
    let (mut at, mut size) = ((0.0, 0.0), (430.0f64, 0.0f64));
    let trees = written(|out| {
        for tree in &figure.trees {
            let extent = |along: fn(&Spot) -> f64| tree.spots.iter().map(along).fold(0.0, f64::max) + 1.0;
            let (width, height) =
                ((extent(|spot| spot.x) * PITCH.0).round(), extent(|spot| spot.y as f64) * PITCH.1 + 10.0);
            if at.0 > 0.0 && at.0 + width > ROW {
                at = (0.0, size.1);
            }
            writeln!(out, r#"<g transform="translate({} {})">"#, at.0, at.1)?;
            svg_tree(out, tree)?;
            writeln!(out, "</g>")?;
            size = (size.0.max(at.0 + width), size.1.max(at.1 + height));
            at.0 += width + 16.0;
        }
        Ok(())
    });
    let has_sides = figure
        .trees
        .iter()
        .flat_map(|tree| &tree.spots)
        .any(|spot| spot.above.is_some_and(|(_, edge)| edge != Edge::Plain));
    let key = if has_sides {
        "solid: ordered child, dashed: unordered child; r: rank; Φ: potential"
    } else {
        "r: rank"
    };
    let (width, height, middle, note) =
        (size.0, size.1 + 36.0, size.0 / 2.0, note(figure).unwrap_or_default());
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

//! The Graphviz printer.

use std::fmt::{self, Write};

use itertools::Itertools;

use super::clusters::clusters;
use super::hoa::marks;
use super::labels::{LabelTexts, Syntax};
use super::names::proposition;
use crate::given::automaton::About;
use crate::ground::graph::{Groups, Interner};
use crate::ground::id::{Color, Id, StateId};
use crate::ground::limits::{self, Result, Stop};
use crate::paper::forest::Move;
use crate::ways_out::present::{Kind, Minimized};

/// Cool for accepting colors, warm for rejecting ones.
const PALETTE: [&str; 8] =
    ["#1f78b4", "#e31a1c", "#33a02c", "#ff7f00", "#6a3d9a", "#b15928", "#008b8b", "#c51b7d"];

pub fn dot(automaton: &Minimized) -> Result<String> {
    let labels = LabelTexts::of(automaton, &syntax(&automaton.about))?;
    let mut text = String::new();
    graph(&mut text, automaton, &labels).map_err(|_| Stop::Output)?;
    Ok(text)
}

pub(super) fn syntax(about: &About) -> Syntax {
    let names = about.alphabet.names.iter().map(|name| escaped(&proposition(name))).collect();
    Syntax { names, and: " & ", or: "\\n| ", truth: "1", has_aliases: true }
}

/// All up to the arrow into state 0. The lines of the `title` are escaped.
pub(super) fn preamble(title: impl Iterator<Item = String>, labels: &LabelTexts) -> String {
    let aliases =
        labels.aliases.iter().enumerate().map(|(index, alias)| format!("@{index} = {alias}"));
    let title = string(&title.chain(aliases).join("\\n"));
    format!(
        "digraph {{\n  rankdir=LR; newrank=true; labelloc=t; fontname=Helvetica; label={title}\n  \
         node [shape=circle, fontname=Helvetica, style=filled, fillcolor=white]\n  \
         edge [fontname=Helvetica, fontsize=11]\n  \
         start [shape=point, style=invis]\n  start -> 0\n"
    )
}

/// Graphviz expands backslashes and HTML entities even in quoted strings.
pub(super) fn escaped(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    text.replace('\n', "\\n").replace(char::is_control, " ")
}

/// Escaped text in quotes. Graphviz refuses a string of 16 KiB, but joins shorter ones.
pub(super) fn string(text: &str) -> String {
    const MOST_BYTES: usize = 4096;
    let (mut string, mut length, mut is_escaped) = (String::from('"'), 0, false);
    for character in text.chars() {
        if length >= MOST_BYTES && !is_escaped {
            string += "\" + \"";
            length = 0;
        }
        string.push(character);
        length += character.len_utf8();
        is_escaped = character == '\\' && !is_escaped;
    }
    string + "\""
}

fn ink(color: Color) -> &'static str {
    PALETTE[color.0 as usize % PALETTE.len()]
}

fn sets(automaton: &Minimized, color: Option<Color>) -> String {
    let mut text = String::new();
    marks(&mut text, automaton, color);
    text
}

fn graph(text: &mut String, automaton: &Minimized, labels: &LabelTexts) -> fmt::Result {
    let kind = match automaton.kind {
        Kind::Rerailing => "rerailing".to_owned(),
        Kind::Dpw { .. } => "deterministic".to_owned(),
        Kind::Ldba { .. } => "limit-deterministic".to_owned(),
        Kind::Level(level) => format!("level {} of {}", level.index, level.count),
        Kind::Dfa { .. } => "finite traces".to_owned(),
    };
    let acceptance = match automaton.kind {
        Kind::Dfa { is_state_based: true } => "accepted if they end in a state with {0}".to_owned(),
        Kind::Dfa { .. } => "accepted if their last edge has {0}".to_owned(),
        _ => automaton.numbering.name(),
    };
    let name = automaton.about.name.iter().map(|name| escaped(name));
    *text += &preamble(name.chain([format!("{kind}, {acceptance}")]), labels);
    // All moves to one set of states share a junction, so the edges stay linear.
    let mut junctions: Interner<Move> =
        automaton.all_moves().filter(|step| step.count > 1).collect();
    boxes(text, automaton, &junctions.clone().into_keys())?;
    for state in automaton.shown_states() {
        if let Some(color) = automaton.state_color(state) {
            let (number, sets) = (state.index(), sets(automaton, Some(color)));
            let label = string(&format!("{number}{}", sets.replacen(' ', "\\n", 1)));
            writeln!(text, "  {number} [label={label}, color=\"{}\"]", ink(color))?;
        }
        for (split, block, step) in automaton.edges(state) {
            let (target, head) = match step.count {
                1 => (step.first.index().to_string(), "normal"),
                _ => (format!("j{}", junctions.intern(step).index()), "none"),
            };
            let set = sets(automaton, automaton.edge_color(step));
            let (source, ink) = (state.index(), ink(step.color));
            let label = string(&format!("{}{set}", labels.row(split)(block)));
            let look = format!("color=\"{ink}\", fontcolor=\"{ink}\", arrowhead={head}");
            writeln!(text, "  {source} -> {target} [label={label}, {look}]")?;
            if text.len() > limits::TEXT_BYTES {
                return Err(fmt::Error);
            }
        }
    }
    for (index, step) in junctions.into_keys().into_iter().enumerate() {
        let (ink, shape) =
            (ink(step.color), if step.color.is_even() { "square" } else { "diamond" });
        let look = format!("width=0.12, height=0.12, color=\"{ink}\", fillcolor=\"{ink}\"");
        writeln!(text, "  j{index} [shape={shape}, label=\"\", {look}]")?;
        let targets = step.targets().map(StateId::index).format(" ");
        writeln!(text, "  j{index} -> {{{targets}}} [color=\"{ink}\", style=dashed]")?;
    }
    writeln!(text, "}}")
}

fn boxes(text: &mut String, automaton: &Minimized, junctions: &[Move]) -> fmt::Result {
    let clusters = clusters(automaton);
    let mut members: Vec<String> = vec![String::new(); clusters.len()];
    let mut cluster_of = vec![None; automaton.flat.rows.len()];
    for (index, cluster) in clusters.iter().enumerate() {
        for &state in &cluster.states {
            cluster_of[state] = Some(index);
            write!(members[index], " {}", state.index())?;
        }
    }
    // A junction stands in the component that gives it its color.
    for (junction, step) in junctions.iter().enumerate() {
        let mut around =
            std::iter::successors(cluster_of[step.first], |&inner| clusters[inner].parent);
        if let Some(index) = around.find(|&index| clusters[index].color == step.color) {
            write!(members[index], " j{junction}")?;
        }
    }
    // Slot 0 holds the roots, and slot i + 1 the children of cluster i.
    let slots = clusters.iter().enumerate().map(|(index, cluster)| {
        (StateId::new(cluster.parent.map_or(0, |parent| parent + 1)), index)
    });
    let children = Groups::collect(clusters.len() + 1, slots);
    let mut open = vec![children[StateId::first()].iter()];
    while let Some(siblings) = open.last_mut() {
        let Some(&index) = siblings.next() else {
            open.pop();
            text.push_str(if open.is_empty() { "" } else { "  }\n" });
            continue;
        };
        let cluster = &clusters[index];
        if automaton.hidden.is_some_and(|sink| cluster.states == [sink]) {
            continue;
        }
        let ink = ink(cluster.color);
        let set = sets(automaton, Some(cluster.color)).trim_start().to_owned();
        let look = format!("color=\"{ink}\"; fontcolor=\"{ink}\"; fillcolor=\"{ink}10\"");
        writeln!(
            text,
            "  subgraph cluster{index} {{ style=\"rounded,filled\"; {look}; label=\"{set}\""
        )?;
        if !members[index].is_empty() {
            writeln!(text, "   {}", members[index])?;
        }
        open.push(children[StateId::new(index + 1)].iter());
    }
    Ok(())
}

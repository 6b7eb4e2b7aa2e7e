//! The HOA printer.

use std::fmt::{self, Write};

use itertools::Itertools;

use super::implicit;
use super::labels::{LabelTexts, Syntax};
use super::names::push_quoted;
use crate::given::automaton::About;
use crate::ground::id::{Color, Id};
use crate::ground::limits::{self, Result, Stop};
use crate::ways_out::present::{Kind, Minimized};

/// Room for most headers, and for all of a tiny automaton.
const HEADER_BYTES: usize = 512;

/// How to write HOA. Start from [`Layout::default`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Layout {
    /// Write only the headers that the HOA specification defines.
    pub plain: bool,
    /// Write every label as a sum of products, however long.
    pub without_aliases: bool,
    /// Write no labels, but an edge for each letter.
    pub implicit_labels: bool,
}

pub fn hoa(automaton: &Minimized, layout: &Layout) -> Result<String> {
    let mut text = preamble(&automaton.about, automaton.state_count());
    // Writing to a string cannot fail.
    let _ = header(&mut text, automaton, layout);
    if layout.implicit_labels {
        implicit::body(&mut text, automaton, marks)?;
        return Ok(text);
    }
    let syntax = Syntax { has_aliases: !layout.without_aliases, ..syntax(&automaton.about) };
    let labels = LabelTexts::of(automaton, &syntax)?;
    text += &aliases(&labels);
    text.reserve(body_size(automaton, &labels)? + "--BODY--\n--END--\n".len());
    body(&mut text, automaton, &labels);
    Ok(text)
}

pub(super) fn syntax(about: &About) -> Syntax {
    let names = (0..about.alphabet.names.len()).map(|index| index.to_string()).collect();
    Syntax { names, and: "&", or: " | ", truth: "t", has_aliases: true }
}

/// The headers up to `AP:`.
pub(super) fn preamble(About { name, alphabet, .. }: &About, states: usize) -> String {
    let (version, names) = if alphabet.explicit { ("v1.1", "Alphabet") } else { ("v1", "AP") };
    let (mut text, mut digits) = (String::with_capacity(HEADER_BYTES), itoa::Buffer::new());
    text.extend(["HOA: ", version]);
    if let Some(name) = name {
        text.push_str("\nname: ");
        push_quoted(&mut text, name);
    }
    text.extend(["\nStates: ", digits.format(states), "\nStart: 0\n", names, ": "]);
    text.push_str(digits.format(alphabet.names.len()));
    for name in &alphabet.names {
        text.push(' ');
        push_quoted(&mut text, name);
    }
    text + "\n"
}

pub(super) fn aliases(labels: &LabelTexts) -> String {
    let line = |(index, definition)| format!("Alias: @{index} {definition}\n");
    labels.aliases.iter().enumerate().map(line).collect()
}

/// An upper bound, known before anything is written.
fn body_size(automaton: &Minimized, labels: &LabelTexts) -> Result<usize> {
    let digits = |count: usize| u64::from(count.max(1).ilog10()) + 1;
    let (state, set) = (digits(automaton.state_count()), digits(automaton.acceptance_set_count()));
    let mut size = 0;
    for source in automaton.shown_states() {
        let label = labels.row(automaton.flat.rows.split(source));
        size += "State: \n".len() as u64 + state;
        for (block, step) in automaton.moves(source) {
            let edges = if automaton.is_one_edge(step) { 1 } else { u64::from(step.count) };
            let marks = automaton.numbering.sets(step.color).len().max(1) as u64 * (set + 1);
            size += edges * (("[] {}\n".len() + label(block).len()) as u64 + marks);
            size += u64::from(step.count) * (state + 1);
        }
        for (split, block, _) in automaton.jumps(source) {
            size += ("[] \n".len() + labels.row(split)(block).len()) as u64 + state;
        }
    }
    if size > limits::TEXT_BYTES as u64 { Err(Stop::Output) } else { Ok(size as usize) }
}

/// The headers after `AP:`.
fn header(text: &mut String, automaton: &Minimized, layout: &Layout) -> fmt::Result {
    let (about, numbering, is_plain) = (&automaton.about, &automaton.numbering, layout.plain);
    if let Some(outputs) = about.roles.controllable(&about.alphabet.names).filter(|_| !is_plain) {
        writeln!(text, "controllable-AP:{}", outputs.iter().map(|ap| format!(" {ap}")).join(""))?;
    }
    writeln!(text, "acc-name: {}", numbering.name())?;
    writeln!(text, "Acceptance: {} {}", numbering.count, numbering.formula())?;
    match automaton.kind {
        _ if is_plain => {}
        Kind::Ldba { .. } => {}
        Kind::Rerailing => writeln!(text, "acc-extension: rerailing")?,
        Kind::Dfa { is_state_based: false } => writeln!(text, "acc-extension: finite")?,
        Kind::Dfa { is_state_based: true } => writeln!(text, "acc-extension: final-states")?,
        Kind::Level(level) => writeln!(text, "chain-level: {} {}", level.index, level.count)?,
        Kind::Dpw { lower_bound, .. } => {
            let proof = if lower_bound == automaton.state_count() { "proven" } else { "unknown" };
            writeln!(text, "lower-bound: {lower_bound}\nminimality: {proof}")?;
        }
    }
    let on_states = automaton.is_state_based();
    let properties = [
        ("trans-labels explicit-labels", !layout.implicit_labels),
        ("implicit-labels", layout.implicit_labels),
        (if on_states { "state-acc" } else { "trans-acc" }, true),
        ("colored", numbering.is_colored() && (numbering.count > 0 || !on_states)),
        ("complete", automaton.hidden.is_none()),
        ("deterministic", automaton.is_deterministic()),
        ("semi-deterministic", matches!(automaton.kind, Kind::Ldba { .. }) && !is_plain),
        ("univ-branch", automaton.all_moves().any(|step| step.count > 1 && step.color.is_even())),
    ];
    let holding = properties.iter().filter(|property| property.1).map(|property| property.0);
    writeln!(text, "properties: {}", holding.format(" "))
}

fn body(text: &mut String, automaton: &Minimized, labels: &LabelTexts) {
    // `write!` would take most of the time here.
    let (mut digits, mut line_end) = (itoa::Buffer::new(), String::new());
    text.push_str("--BODY--\n");
    for state in automaton.shown_states() {
        text.extend(["State: ", digits.format(state.index())]);
        marks(text, automaton, automaton.state_color(state));
        text.push('\n');
        let label = labels.row(automaton.flat.rows.split(state));
        for (block, step) in automaton.moves(state) {
            let one_edge = automaton.is_one_edge(step);
            // A move can have thousands of targets, and all get the same marks.
            line_end.clear();
            marks(&mut line_end, automaton, automaton.edge_color(step));
            line_end.push('\n');
            for (position, target) in (1..).zip(step.targets()) {
                if position == 1 || !one_edge {
                    text.extend(["[", label(block), "] "]);
                }
                text.push_str(digits.format(target.index()));
                text.push_str(if one_edge && position < step.count { "&" } else { &line_end });
            }
        }
        for (split, block, jump) in automaton.jumps(state) {
            let (label, target) = (labels.row(split)(block), digits.format(jump.first.index()));
            text.extend(["[", label, "] ", target, "\n"]);
        }
    }
    text.push_str("--END--\n");
}

/// Appends the sets of a color in braces, if there are any.
pub(super) fn marks(text: &mut String, automaton: &Minimized, color: Option<Color>) {
    let Some(sets) = color.map(|color| automaton.numbering.sets(color)) else { return };
    let (count, mut digits) = (sets.len(), itoa::Buffer::new());
    for (position, set) in (1..).zip(sets) {
        text.extend([if position == 1 { " {" } else { " " }, digits.format(set)]);
        text.extend((position == count).then_some('}'));
    }
}

//! Specifications in basic TLSF, which has no parameters, definitions or buses.

use super::ltl::in_tlsf;
use super::names::quoted;
use crate::given::requirements::{Assembly, Requirement, Section};
use crate::ground::limits;
use crate::text::read::TlsfInfo;

/// The inputs and outputs in `signals` must be names of TLSF. `None` if the text is too long.
pub fn tlsf(info: &TlsfInfo, signals: [&[String]; 2], all: &[&Requirement]) -> Option<String> {
    let machine = |is_moore| if is_moore { "Moore" } else { "Mealy" };
    let mut text = format!(
        "INFO {{\n  TITLE: {}\n  DESCRIPTION: \"\"\n  SEMANTICS: {}{}{}\n  TARGET: {}\n}}\nMAIN {{\n",
        quoted(&info.title),
        if info.traces.are_finite() { "Finite," } else { "" },
        machine(info.is_moore),
        if info.is_strict { ",Strict" } else { "" },
        machine(info.has_moore_target),
    );
    for (title, names) in ["INPUTS", "OUTPUTS"].into_iter().zip(signals) {
        text.extend(["  ", title, " {\n"]);
        text.extend(names.iter().flat_map(|name| ["    ", name, ";\n"]));
        text += "  }\n";
    }
    for (section, titles) in Section::ALL {
        let mut requirements =
            all.iter().filter(|requirement| requirement.section == section).peekable();
        if requirements.peek().is_none() {
            continue;
        }
        text.extend(["  ", titles[0], " {\n"]);
        for requirement in requirements {
            text.extend([
                "    ",
                &in_tlsf(&Assembly::default().bare(requirement), info.traces)?,
                ";\n",
            ]);
            if text.len() > limits::TEXT_BYTES {
                return None;
            }
        }
        text += "  }\n";
    }
    Some(text + "}\n")
}

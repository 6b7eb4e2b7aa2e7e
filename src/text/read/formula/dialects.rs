//! Naming what a formula has borrowed from another tool's syntax, and how we spell it.

use std::sync::LazyLock;

use regex_lite::Regex;

use crate::text::read::fault::{Fault, Problem};

/// How far from a fault its cause is looked for, in bytes, so that a long formula costs no more.
const REACH: usize = 200;

/// As Spot spells them.
const QUANTIFIERS: [&str; 4] = ["\\exists", "\\forall", "∃", "∀"];

/// Words that other tools have for our operators, in any letter case.
const WORDS: &[(&str, &str)] = &[
    ("and", "&"),
    ("or", "|"),
    ("not|neg", "!"),
    ("xor", "xor"),
    ("implies|imply", "->"),
    ("iff|equiv|equivalent|xnor", "<->"),
    ("always|globally", "G"),
    ("eventually|finally|sometimes?", "F"),
    ("never", "G!"),
    ("next|nexttime", "X"),
    ("until|stronguntil", "U"),
    ("weak_?until|unless", "W"),
    ("releases?", "R"),
    ("prev|previous|previously|pre|yesterday", "Y"),
    ("wy|weak_?(?:prev|previous|yesterday)", "Z"),
    ("once", "O"),
    ("historically|hist", "H"),
    ("since", "S"),
    ("trigger(?:ed|s)?", "T"),
];

/// Patterns, each with its message. Of those that touch the fault, the first counts.
const FORMS: &[(&str, &str)] = &[
    (
        r"\b(?:LTL|CTL|INVAR|PSL)?SPEC\b",
        "`$0` is a keyword of NuSMV; give only the formula after it",
    ),
    (r"\bltl\s*\w*\s*\{", "this is an `ltl` block of Spin; give only the formula in its braces"),
    (
        r"\bP(?:min|max)?\s*(?:=\s*\?|[<>]=?\s*[\d.]+)\s*\[",
        "this is a query of PRISM or Storm; give only the formula in its brackets",
    ),
    (r"\b[AE][FGX]\b", "`$0` is an operator of CTL; LTL has `F`, `G` and `X`, without `A` and `E`"),
    (r"\b(?:[Ww]X|N)\b", "`$0` is the weak next of finite traces; give --finite, or write `X`"),
    (
        r"(?i)\b(?:wx|wnext|weak_?next)\b",
        "`$0` is no operator here; write `WX` and give --finite, or write `X`",
    ),
    (r"<=+=>", "`$0` is no operator here; write `<->`"),
    (r"=+=>", "`$0` is no operator here; write `->`"),
    (
        r"(?i)\b\$?rose\s*\(\s*(\w+)\s*\)",
        "`$0` is no operator here; write `$1 & Y !$1`, or with `Z` if it may rise at the first step",
    ),
    (r"(?i)\b\$?fell\s*\(\s*(\w+)\s*\)", "`$0` is no operator here; write `!$1 & Y $1`"),
    (r"(?i)\b\$?stable\s*\(\s*(\w+)\s*\)", "`$0` is no operator here; write `$1 <-> Y $1`"),
    (
        r"(?i)\b(?:rose|fell)\s*\(",
        "this is no operator here; `a & Y !a` says that `a` rose, and `!a & Y a` that it fell",
    ),
    (
        r"(?i)\bnext_e!?\s*\[\s*(\d+)\s*(?:to|:|\.\.)\s*(\d+)\s*\]",
        "`$0` is no operator here; write `F[$1:$2]`",
    ),
    (
        r"(?i)\bnext_a!?\s*\[\s*(\d+)\s*(?:to|:|\.\.)\s*(\d+)\s*\]",
        "`$0` is no operator here; write `G[$1:$2]`",
    ),
    (r"\b[FGX]*([FG]|\b[URST])\s*<=\s*(\d+)", "a time bound goes in brackets; write `$1[0:$2]`"),
    (r"\b[FGX]*([FG]|\b[URST])\s*>=\s*(\d+)", "a time bound goes in brackets; write `$1[$2:]`"),
    (
        r"\b[FGX]*([FG]|\bU)\s*[<>=]=?\s*\w+",
        "a time bound goes in brackets, with the first and the last step, as in `$1[0:5]`",
    ),
    (r"\b([WM])\s*(?:[<>]=?\s*\w+|\[\s*\d)", "`$1` takes no time bound; `U[n:m]` and `R[n:m]` do"),
    (
        r"\b[A-Za-z_][\w.]*(?:\[[^\[\]]*\])*\s*(?:[=!<>]=|[=<>])\s*-?[\w.]+",
        "a comparison is one proposition, and needs quotes; write `\"$0\"`",
    ),
    (r"\b([OH])\[(\d+)\]\s*[\w(!]", "expected `:` and the last step, as in `$1[$2:$2]`"),
    (
        r"\b(?:[A-EH-WYZa-z_]|[FGX]+[^\WFGX])[\w.]*(?:\[[\w\s,+-]+\])+",
        "a name with an index needs quotes; write `\"$0\"`",
    ),
    (r"\b[a-z_][\w.]*\([\w\s,.]*\)", "a name with arguments needs quotes; write `\"$0\"`"),
    (r";\s*$", "a formula ends without `;`"),
];

static HINTS: LazyLock<Vec<(Regex, String)>> = LazyLock::new(|| {
    let words = WORDS.iter().map(|(theirs, ours)| {
        (format!(r"(?i)\b(?:{theirs})\b"), format!("`$0` is no operator here; write `{ours}`"))
    });
    let forms = FORMS.iter().map(|&(pattern, message)| (pattern.to_owned(), message.to_owned()));
    let compile = |(pattern, message): (String, _)| Some((Regex::new(&pattern).ok()?, message));
    // `next(a)` is an operator rather than a name with arguments, so the words come first.
    words.chain(forms).filter_map(compile).collect()
});

/// A better fault for a formula that failed to parse, if the cause is a known one.
pub fn diagnose(text: &str, fault: &Fault) -> Option<Fault> {
    if !matches!(fault.problem, Problem::Expected(_) | Problem::Psl | Problem::Unquoted) {
        return None;
    }
    let place = text.len() - fault.rest;
    if QUANTIFIERS.iter().any(|word| text.as_bytes()[place..].starts_with(word.as_bytes())) {
        return Some(Fault { rest: fault.rest, problem: Problem::Quantifier });
    }
    let is_boundary = |&at: &usize| text.is_char_boundary(at);
    let start = (place.saturating_sub(REACH)..=place).find(is_boundary)?;
    let end = (place..=text.len().min(place + REACH)).rfind(is_boundary)?;
    // The parser stops inside the foreign text, or right after it if it took that for a name.
    let before = start + text.get(start..place)?.trim_end().len();
    HINTS.iter().find_map(|(pattern, message)| {
        let (captures, span) = pattern.captures_iter(&text[start..end]).find_map(|captures| {
            let span = captures.get(0)?.range();
            let touches = start + span.start <= place && before <= start + span.end;
            (touches && fault.rest > 0).then_some((captures, span))
        })?;
        let mut hint = String::new();
        captures.expand(message, &mut hint);
        let hint = hint.replace(char::is_control, " ");
        Some(Fault { rest: text.len() - start - span.start, problem: Problem::Said(hint.into()) })
    })
}

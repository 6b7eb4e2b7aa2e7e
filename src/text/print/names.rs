//! Users' names, written so that they read back as the same names.

/// A string of HOA, or of a formula.
pub fn quoted(text: &str) -> String {
    let mut quoted = String::with_capacity(text.len() + 2);
    push_quoted(&mut quoted, text);
    quoted
}

pub fn push_quoted(output: &mut String, text: &str) {
    output.push('"');
    let mut start = 0;
    for special in memchr::memchr2_iter(b'\\', b'"', text.as_bytes()) {
        output.extend([&text[start..special], "\\"]);
        start = special;
    }
    output.extend([&text[start..], "\""]);
}

/// A proposition, in quotes unless Spot would read it as one without them.
pub fn proposition(name: &str) -> String {
    let keyword = |word: &&str| name.to_ascii_lowercase().starts_with(word);
    let plain = name.starts_with(|c: char| c.is_ascii_lowercase() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !["true", "false", "xor", "cycle", "first_match"].iter().any(keyword);
    if plain { name.to_owned() } else { quoted(name) }
}

//! Naming the format of a file that is not HOA.

use memchr::memmem;

/// `F`, `G` and `X` are operators only before a name this short, so `Found` is no formula.
const SHORT_NAME: usize = 3;

/// What `text` is instead of HOA, and how to get HOA from it.
pub fn diagnose(text: &[u8]) -> Option<&'static str> {
    let begins = |prefixes: &[&[u8]]| prefixes.iter().any(|prefix| text.starts_with(prefix));
    let has = |bytes: &[u8]| memmem::find(text, bytes).is_some();
    let line = text.split(|&byte| byte == b'\n').next().unwrap_or_default().trim_ascii();
    Some(if begins(&[b"\x1f\x8b"]) {
        "this is gzip data, not HOA; unpack it with `zcat FILE | rerail-hoa …`"
    } else if begins(&[b"BZh"]) {
        "this is bzip2 data, not HOA; unpack it with `bzcat FILE | rerail-hoa …`"
    } else if begins(&[b"\xfd7zXZ"]) {
        "this is xz data, not HOA; unpack it with `xzcat FILE | rerail-hoa …`"
    } else if begins(&[b"\x28\xb5\x2f\xfd"]) {
        "this is zstd data, not HOA; unpack it with `zstdcat FILE | rerail-hoa …`"
    } else if begins(&[b"PK\x03\x04"]) {
        "this is a zip archive, not HOA; unpack it with `unzip FILE`"
    } else if begins(&[b"version https://git-lfs"]) {
        "this is a Git LFS pointer, not HOA; fetch the real file with `git lfs pull`"
    } else if has(b"\0") {
        "this is binary data, UTF-32, or UTF-16 without a byte-order mark; save it as UTF-8"
    } else if begins(&[b"never"]) && has(b"{") {
        "this is a Spin never claim, not HOA; convert it with `autfilt FILE`"
    } else if begins(&[b"digraph", b"strict digraph", b"graph "]) {
        "this is a DOT drawing, not HOA; have the tool that drew it print HOA instead"
    } else if begins(&[b"DRA v2", b"DSA v2"]) {
        "this is ltl2dstar's format, not HOA; convert it with `autfilt FILE`"
    } else if has(b"INFO") && has(b"SEMANTICS") && has(b"MAIN") {
        "this looks like TLSF, not HOA; a TLSF file has only comments before its `INFO`"
    } else if begins(&[b"parity "]) {
        "this is a PGSolver game, not HOA; give the automaton that it was made from"
    } else if begins(&[b"<"]) && has(b"</") {
        "this is HTML or XML, not HOA; if it was downloaded, fetch the raw file"
    } else if is_lbtt_header(line) {
        "this is an LBTT automaton, not HOA; convert it with `autfilt FILE`"
    } else if is_formula(line) {
        "this looks like an LTL formula, not HOA; read it with `-F FILE`"
    } else {
        return None;
    })
}

/// The numbers of states and of acceptance sets, the latter perhaps with `s` or `t`.
fn is_lbtt_header(line: &[u8]) -> bool {
    let words: Vec<_> = line.split(u8::is_ascii_whitespace).filter(|w| !w.is_empty()).collect();
    let counts = |word: &&[u8]| {
        word[0].is_ascii_digit() && word.iter().all(|byte| b"0123456789st".contains(byte))
    };
    words.len() == 2 && words.iter().all(counts)
}

fn is_formula(line: &[u8]) -> bool {
    let allowed = |byte: &u8| {
        byte.is_ascii_alphanumeric()
            || !byte.is_ascii()
            || b" \t_\"()!&|<>-=[]^~./\\*+".contains(byte)
    };
    let temporal = |word: &[u8]| {
        let operators = word.iter().take_while(|byte| b"FGX".contains(byte)).count();
        matches!(word, b"U" | b"R" | b"W" | b"M")
            || (operators > 0 && word.len() - operators <= SHORT_NAME)
    };
    let symbolic = [&b"[]"[..], b"<>", b"->", b"&", b"|", "□".as_bytes(), "◇".as_bytes()];
    line.iter().all(allowed)
        && (line.split(|byte| !byte.is_ascii_alphanumeric()).any(temporal)
            || symbolic.iter().any(|operator| memmem::find(line, operator).is_some()))
}

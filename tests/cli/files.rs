//! Files as people save them, and files that are not HOA.

use crate::samples::{FGA, GFA, min};
use crate::support::tool::run;

fn clean() -> String {
    GFA.replace("States:", "name: \"café\" /* naïve */\nStates:").replace("\"a\"", "\"ä\"") + FGA
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let (clean, marked) = (clean(), format!("\u{feff}{}", clean()));
    let windows = marked.replace('\n', "\r\n");
    let variants: [(&str, Vec<u8>); 8] = [
        ("byte-order mark", marked.clone().into()),
        ("CRLF", clean.replace('\n', "\r\n").into()),
        ("UTF-16LE", windows.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("Latin-1", clean.chars().map(|c| u8::try_from(c).unwrap()).collect()),
        ("no final newline", clean.trim_end().into()),
        ("tabs", clean.replace(' ', "\t").into()),
        ("files joined with their marks", clean.replace("HOA:", "\u{feff}HOA:").into()),
    ];
    let expected = min(&clean);
    assert!(expected.contains("name: \"café\"") && expected.contains("AP: 1 \"ä\""));
    for (variant, bytes) in variants {
        assert_eq!(min(bytes), expected, "{variant}");
    }
}

#[test]
fn the_verdict_of_a_synthesis_tool_is_skipped() {
    for verdict in ["REALIZABLE\n", "UNREALIZABLE\r\n"] {
        assert_eq!(min(clean().replace("HOA:", &format!("{verdict}HOA:"))), min(clean()));
    }
}

#[test]
fn places_are_the_same_with_crlf_and_a_byte_order_mark() {
    for bad in [GFA.replace("v1", "v2"), GFA.replace("Inf(0)", "Inf(1)")] {
        let windows = format!("\u{feff}{}", bad.replace('\n', "\r\n"));
        assert_eq!(run(&["min"], windows).refusal("^"), run(&["min"], bad).refusal("^"));
    }
}

#[test]
fn other_formats_are_named_with_the_way_to_hoa() {
    let drawing = run(&["min", "--dot"], GFA).success();
    let never = b"never { /* Fa */\nT0_init:\n  if\n  :: (a) -> goto accept_all\n  fi;\n}\n";
    let pointer = b"version https://git-lfs.github.com/spec/v1\noid sha256:4d7a21\nsize 12345\n";
    let formats: [(&[u8], &str, &str); 7] = [
        (never, "never claim", "autfilt"),
        (b"1 1t\n0 1\n0 0 -1 \"a\"\n0 -1 ! \"a\"\n-1\n", "LBTT", "autfilt"),
        (drawing.as_bytes(), "DOT", "print HOA"),
        (b"G(request -> F grant)\n", "LTL", "-F FILE"),
        (b"GFa", "LTL", "-F FILE"),
        (b"\x1f\x8b\x08\0\0\0\0\0\0\x03\xf3\xf0\x77\xb4\"\x52\x28\x33\xe4\x02\0", "gzip", "zcat"),
        (pointer, "Git LFS", "git lfs pull"),
    ];
    for (bytes, format, remedy) in formats {
        let stderr = run(&["min"], bytes).refusal(format);
        assert!(stderr.starts_with("-:1.1: ") && stderr.contains(remedy), "{stderr}");
    }
}

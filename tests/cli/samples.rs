//! Inputs that several tests share.

use std::fs;
use std::path::Path;

use itertools::Itertools;

use crate::support::tool::run;

/// "Infinitely often a", with a state too many.
pub const GFA: &str = "\
HOA: v1
States: 2
Start: 0
AP: 1 \"a\"
Acceptance: 1 Inf(0)
--BODY--
State: 0
[0] 1
[!0] 0
State: 1
[0] 1 {0}
[!0] 0 {0}
--END--
";

/// "From some point on a".
pub const FGA: &str = "\
HOA: v1
States: 1
Start: 0
AP: 1 \"a\"
Acceptance: 1 Fin(0)
--BODY--
State: 0
[0] 0
[!0] 0 {0}
--END--
";

/// What `min` prints for an input to which it has nothing to say.
#[track_caller]
pub fn min(input: impl AsRef<[u8]>) -> String {
    run(&["min"], input).success()
}

pub fn fixture(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(path)).unwrap()
}

/// The name and the text of each benchmark.
pub fn benchmarks() -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/benchmarks");
    let files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name());
    let names = files.filter_map(|file| Some(file.to_str()?.strip_suffix(".hoa")?.to_owned()));
    let with_text = |name: String| (name.clone(), fixture(&format!("benchmarks/{name}.hoa")));
    let all = names.sorted().map(with_text).collect_vec();
    assert!(all.len() >= 10, "the fixtures are missing");
    all
}

/// The header line for `p0`, `p1`, ….
pub fn propositions(count: usize) -> String {
    format!("AP: {count} {}", (0..count).map(|index| format!("\"p{index}\"")).join(" "))
}

/// "Infinitely often `label`", over the propositions and aliases in `headers`.
pub fn infinitely_often(headers: &str, label: &str) -> String {
    format!(
        "HOA: v1\nStates: 1\nStart: 0\n{headers}\nAcceptance: 1 Inf(0)\n--BODY--\n\
         State: 0\n[{label}] 0 {{0}}\n[!({label})] 0\n--END--\n"
    )
}

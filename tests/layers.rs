//! The shape of the code: dependencies run one way, and the command line needs only the public API.

// The command line is compiled here a second time, as a stranger to the library.
use rerail_hoa::*;
#[allow(dead_code, reason = "only that it compiles matters")]
#[path = "../src/cli/mod.rs"]
mod cli;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// A module or an item, by its names from the root of the crate on.
type ItemPath = Vec<String>;

/// The module that a file holds.
fn module_of(file: &Path) -> ItemPath {
    let relative = file.strip_prefix(root()).unwrap().with_extension("");
    let names = relative.iter().map(|name| name.to_str().unwrap().to_owned());
    names.filter(|name| name != "mod").collect()
}

/// All that the `use` lines of a `module` name in this crate, by way of `crate` or `super`.
fn used_paths(module: &[String], text: &str) -> Vec<ItemPath> {
    let code = text.split("#[cfg(test)]").next().unwrap();
    let trees = code.split("use ").skip(1).map(|rest| rest.split(';').next().unwrap());
    let mut paths = Vec::new();
    for tree in trees.filter(|tree| tree.starts_with("crate::") || tree.starts_with("super::")) {
        // The path so far, and the one before each open brace.
        let (mut path, mut prefixes) = (module.to_vec(), Vec::new());
        for part in tree.split_inclusive(['{', ',', '}']) {
            let names = part.trim_end_matches(['{', ',', '}']).trim();
            for name in names.split("::").filter_map(|name| name.split_whitespace().next()) {
                match name {
                    "crate" => path.clear(),
                    "super" => _ = path.pop(),
                    "self" => {}
                    _ => path.push(name.to_owned()),
                }
            }
            if part.ends_with('{') {
                prefixes.push(path.clone());
                continue;
            }
            paths.extend((!names.is_empty()).then_some(path));
            if part.ends_with('}') {
                prefixes.pop();
            }
            path = prefixes.last().cloned().unwrap_or_default();
        }
    }
    paths
}

/// The modules right under `parent` that a file uses. An item that a `mod.rs` passes on belongs to
/// the module that it comes from, and one that it defines to none.
fn imports(file: &Path, parent: &[String]) -> Vec<String> {
    let folder = root().join(parent.join("/"));
    let listing = fs::read_to_string(folder.join("mod.rs")).unwrap_or_default();
    let home = |name: &String| {
        if parent.is_empty()
            || folder.join(name).is_dir()
            || folder.join(name).with_extension("rs").exists()
        {
            return Some(name.clone());
        }
        let has_name = |line: &&str| {
            line.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)
        };
        let lines = listing.split("use ").skip(1).map(|rest| rest.split(';').next().unwrap());
        Some(lines.filter(has_name).find_map(|line| line.split_once("::"))?.0.to_owned())
    };
    let paths = used_paths(&module_of(file), &fs::read_to_string(file).unwrap());
    paths.iter().filter_map(|path| home(path.strip_prefix(parent)?.first()?)).collect()
}

/// The modules that a file declares, in its order.
fn listed(file: &Path) -> Vec<String> {
    let text = fs::read_to_string(file).unwrap();
    let lines = text.lines().map(|line| line.trim_start_matches("pub "));
    lines.filter_map(|line| Some(line.strip_prefix("mod ")?.strip_suffix(';')?.into())).collect()
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

#[test]
fn every_way_to_write_a_path_is_followed() {
    let module = ["wing", "folder", "file"].map(String::from);
    let text = "use std::fs;
        use super::sibling::Item;
        use super::super::{uncle, aunt::{self, Cousin as Other}, Last};
        pub use super::super::super::far::*;
        use crate::{
            near::Thing,
        };";
    let paths: Vec<_> = used_paths(&module, text).iter().map(|path| path.join("::")).collect();
    assert_eq!(
        paths.join(" "),
        "wing::folder::sibling::Item wing::uncle wing::aunt wing::aunt::Cousin wing::Last far::* \
         near::Thing"
    );
}

#[test]
fn each_wing_uses_only_those_above_it() {
    let wings = listed(&root().join("lib.rs"));
    assert!((8..=10).contains(&wings.len()), "{wings:?}");
    for (rank, wing) in wings.iter().enumerate().filter(|wing| wing.1 != "cli") {
        for file in sources(&root().join(wing)) {
            for used in imports(&file, &[]) {
                assert!(wings[..=rank].contains(&used), "{} uses {used}", file.display());
            }
        }
    }
}

#[test]
fn each_module_of_a_wing_uses_only_those_above_it() {
    let mut checked = 0;
    for wing in listed(&root().join("lib.rs")) {
        let modules = listed(&root().join(&wing).join("mod.rs"));
        for (rank, module) in modules.iter().enumerate() {
            let folder = root().join(&wing).join(module);
            let place = if folder.is_dir() { folder } else { folder.with_extension("rs") };
            for file in sources(&place) {
                for used in imports(&file, std::slice::from_ref(&wing)) {
                    assert!(modules[..=rank].contains(&used), "{} uses {used}", file.display());
                    checked += 1;
                }
            }
        }
    }
    assert!(checked > 100);
}

#[test]
fn nothing_but_the_interface_knows_of_text() {
    for wing in listed(&root().join("lib.rs")).iter().filter(|wing| *wing != "api") {
        for file in sources(&root().join(wing)).iter().filter(|_| wing != "text") {
            assert!(!imports(file, &[]).contains(&"text".to_owned()), "{}", file.display());
        }
    }
}

#[test]
fn the_files_of_a_folder_import_each_other_in_no_circle() {
    for module in sources(&root()).into_iter().filter(|file| file.ends_with("mod.rs")) {
        let (folder, parent) = (module.parent().unwrap(), module_of(&module));
        let files = sources(folder).into_iter().filter(|file| file.parent() == Some(folder));
        let name = |file: &Path| file.file_stem().unwrap().to_str().unwrap().to_owned();
        let mut open: BTreeMap<String, Vec<String>> =
            files.map(|file| (name(&file), imports(&file, &parent))).collect();
        while let Some(free) = open
            .keys()
            .find(|&file| !open[file].iter().any(|used| open.contains_key(used)))
            .cloned()
        {
            open.remove(&free);
        }
        assert!(open.is_empty(), "in {}: {open:?}", folder.display());
    }
}

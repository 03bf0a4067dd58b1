//! The shape of the source: imports run down the host's floors, and never in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The host's folders and top files from the lowest up, as in `docs/development.md`.
const FLOORS: &str = "meter element error answer limits algebra program format chain stabilisers verify \
                      builder recognise method words sifter report emit device cli";

/// For each module, as a path such as `chain::file`, the other modules that its file names.
type Imports = BTreeMap<String, BTreeSet<String>>;

fn sources(folder: &Path, module: &str, found: &mut BTreeMap<String, String>) {
    for path in fs::read_dir(folder).unwrap().map(|x| x.unwrap().path()) {
        let name = match path.file_stem().unwrap().to_str().unwrap() {
            "main" | "tests" => continue,
            "mod" | "lib" => module.to_owned(),
            stem => format!("{module}::{stem}"),
        };
        if path.is_dir() {
            sources(&path, &name, found);
            continue;
        }
        let text = fs::read_to_string(path).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let code = code.lines().filter_map(|line| line.split("//").next());
        found.insert(name, code.collect::<Vec<_>>().join(" "));
    }
}

/// Returns every path in `code`, with the braces of `use` multiplied out.
fn paths(code: &str) -> Vec<String> {
    let (mut prefixes, mut path, mut found) = (vec![String::new()], String::new(), Vec::new());
    for character in code.chars() {
        if character.is_alphanumeric() || "_:".contains(character) {
            path.push(character);
            continue;
        }
        let whole = prefixes.last().unwrap().clone() + &path;
        if character == '{' {
            prefixes.push(if path.ends_with("::") {
                whole
            } else {
                String::new()
            });
        } else if !path.is_empty() && whole.contains("::") {
            found.push(whole);
        }
        prefixes.pop_if(|_| character == '}');
        prefixes.resize(prefixes.len().max(1), String::new());
        path.clear();
    }
    found
}

fn imports(package: &str) -> Imports {
    let mut files = BTreeMap::new();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    sources(&root.join(package).join("src"), "crate", &mut files);
    let resolve = |module: &str, path: &str| {
        let (mut at, mut moved) = (module.to_owned(), false);
        for part in path.split("::") {
            at = match part {
                "crate" => part.to_owned(),
                "self" => at,
                "super" => at.rsplit_once("::")?.0.to_owned(),
                _ if files.contains_key(&format!("{at}::{part}")) => format!("{at}::{part}"),
                _ => break,
            };
            moved = true;
        }
        (moved && at != module).then_some(at)
    };
    let of = |(module, code): (&String, &String)| {
        // A visibility such as `pub(in crate::element)` imports nothing.
        let code = code
            .replace("pub(in crate::", "pub(")
            .replace("pub(in super::", "pub(");
        let named = paths(&code).into_iter().filter_map(|x| resolve(module, &x));
        (module.clone(), named.collect())
    };
    files.iter().map(of).collect()
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    for package in ["core", "host"] {
        let mut imports = imports(package);
        assert!(imports.values().flatten().count() > 100);
        // What is left after peeling from both ends lies on a circle, or between two.
        loop {
            let before = imports.clone();
            imports.retain(|module, named| {
                named.retain(|other| before.contains_key(other));
                !named.is_empty() && before.values().any(|other| other.contains(module))
            });
            if imports == before {
                break;
            }
        }
        assert!(imports.is_empty(), "{package}: {imports:#?}");
    }
}

#[test]
fn each_folder_of_the_host_uses_only_those_below_it() {
    let floor = |module: &str| {
        let folder = module.split("::").nth(1)?;
        let floor = FLOORS.split_whitespace().position(|name| name == folder);
        Some(floor.unwrap_or_else(|| panic!("`{folder}` has no floor")))
    };
    for (module, named) in imports("host") {
        for other in named.iter().filter(|_| module != "crate") {
            let is_below = floor(other).is_some_and(|other| Some(other) <= floor(&module));
            assert!(is_below, "{module} uses {other}");
        }
    }
}

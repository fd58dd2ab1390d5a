//! Which file of `src` uses which, from the paths in its text. A re-export leads on to the item's own file.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::LazyLock;

/// A path from the crate's root.
pub type Module = Vec<String>;

#[derive(Default)]
struct File {
    /// The paths that it imports or spells out.
    used: Vec<Vec<String>>,
    /// What each `use` brings in, public or not.
    named: Vec<Vec<String>>,
}

/// `a::{b, c::{self, d}}` as `a::b`, `a::c` and `a::c::d`.
fn paths(tree: &str) -> Vec<Vec<String>> {
    let (mut all, mut open) = (Vec::new(), vec![Vec::new()]);
    for part in tree.split_inclusive(['{', '}', ',', ';']) {
        let text = part.trim_end_matches(['{', '}', ',', ';']).split_whitespace().next().unwrap_or_default();
        let mut path: Vec<String> = open.last().unwrap().clone();
        path.extend(text.split("::").filter(|name| !["", "self"].contains(name)).map(str::to_owned));
        if part.ends_with('{') {
            open.push(path);
        } else if !text.is_empty() {
            all.push(path);
        }
        if part.ends_with('}') {
            open.pop();
        }
    }
    all
}

fn read(text: &str) -> File {
    let mut file = File::default();
    let mut lines = text.lines().map(str::trim).take_while(|line| !line.ends_with("mod tests {"));
    while let Some(line) = lines.next() {
        match line
            .split_once("use ")
            .filter(|(before, _)| ["", "pub ", "pub(crate) ", "pub(super) "].contains(before))
        {
            Some((visibility, tree)) => {
                let mut tree = tree.to_owned();
                while !tree.ends_with(';') {
                    tree += lines.next().unwrap();
                }
                file.named.extend(paths(&tree));
                file.used.extend(paths(&tree).into_iter().filter(|_| visibility.is_empty()));
            }
            None if line.starts_with("//") => {}
            None => {
                let words = line.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c));
                file.used.extend(words.filter(|word| word.contains("::")).flat_map(paths));
            }
        }
    }
    file
}

/// The file that defines what `path` names in `from`. None for another crate's item.
fn home(files: &BTreeMap<Module, File>, from: &[String], path: &[String]) -> Option<Module> {
    let mut at = from.to_vec();
    for (index, name) in path.iter().enumerate() {
        let child = [&at[..], std::slice::from_ref(name)].concat();
        match name.as_str() {
            "crate" => at.clear(),
            "super" => drop(at.pop()),
            _ if files.contains_key(&child) => at = child,
            _ => {
                let imported =
                    files[&at].named.iter().find(|named| named.len() > 1 && named.last() == Some(name));
                return match imported.filter(|named| named[0] != *name) {
                    Some(named) => home(files, &at, &[named, &path[index + 1..]].concat()),
                    None => (index > 0).then_some(at),
                };
            }
        }
    }
    Some(at)
}

/// Each file with each other file that it uses. Unit tests may use anything.
pub fn imports() -> &'static BTreeSet<(Module, Module)> {
    static ALL: LazyLock<BTreeSet<(Module, Module)>> = LazyLock::new(|| {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
        let mut files = BTreeMap::new();
        for entry in walkdir::WalkDir::new(&root) {
            let path = entry.unwrap().into_path();
            if path.extension().is_some_and(|extension| extension == "rs") && !path.ends_with("tests.rs") {
                let inside = path.strip_prefix(&root).unwrap().with_extension("");
                let names = inside.iter().map(|name| name.to_str().unwrap().to_owned());
                let module: Module = names.filter(|name| name != "mod" && name != "lib").collect();
                files.insert(module, read(&std::fs::read_to_string(path).unwrap()));
            }
        }
        let used = files.iter().flat_map(|(from, file)| file.used.iter().map(move |path| (from, path)));
        used.filter_map(|(from, path)| Some((from.clone(), home(&files, from, path)?))).collect()
    });
    &ALL
}

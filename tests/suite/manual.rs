//! The README and the docs, followed word for word.
//!
//! Each page gets a folder with the fixtures. Its `sh` blocks run there, each `text` block must be
//! in what was last printed, and each `yaml` or `csv` block is saved under the name that its prose gives.

use crate::support::{command, finish, fixture, folder_with};
use std::fs;
use std::path::{Path, PathBuf};

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().unwrap() == "md").chain([root.join("README.md")]).collect()
}

fn folder_with_fixtures() -> tempfile::TempDir {
    let folder = folder_with(&[]);
    for entry in walkdir::WalkDir::new(fixture("")).into_iter().map(Result::unwrap) {
        let copy = folder.path().join("fixtures").join(entry.path().strip_prefix(fixture("")).unwrap());
        match entry.file_type().is_dir() {
            true => fs::create_dir(copy).unwrap(),
            false => _ = fs::copy(entry.path(), copy).unwrap(),
        }
    }
    folder
}

/// Runs a line that calls the command, and gives what it printed.
fn follow(line: &str, folder: &Path) -> Option<String> {
    let (call, comment) = line.split_once(" # ").unwrap_or((line, ""));
    let arguments = call.strip_prefix("rfexpo ").or(call.strip_prefix("cargo run -- "))?;
    // `serve` never ends, so only its arguments are tried here.
    let help = arguments.starts_with("serve").then_some("--help");
    let result = finish(command(folder).args(arguments.split_whitespace().chain(help)));
    let expected = comment.strip_prefix("exits with ").map_or(0, |code| code.parse().unwrap());
    assert_eq!(result.code, expected, "{line}\n{}{}", result.stdout, result.stderr);
    Some(result.stdout)
}

#[test]
fn every_command_and_example_holds() {
    let mut commands = 0;
    for page in pages() {
        let (text, folder) = (fs::read_to_string(&page).unwrap(), folder_with_fixtures());
        let mut printed = String::new();
        for block in text.split("```").skip(1).step_by(2) {
            let (language, body) = block.split_once('\n').unwrap();
            let is_its_name =
                |code: &&str| code.ends_with(&format!(".{language}")) && !code.contains([' ', '/']);
            match (language, text.split('`').find(is_its_name)) {
                ("sh", _) => {
                    for output in body.lines().filter_map(|line| follow(line, folder.path())) {
                        (printed, commands) = (output, commands + 1);
                    }
                }
                ("text", _) => assert!(printed.contains(body), "{page:?} shows\n{body}but got\n{printed}"),
                ("yaml" | "csv", Some(name)) => fs::write(folder.path().join(name), body).unwrap(),
                ("yaml", None) => {
                    fs::write(folder.path().join("example.yaml"), body).unwrap();
                    follow("rfexpo check example.yaml", folder.path());
                }
                _ => panic!("{page:?} has a block of `{language}`, which nothing tests"),
            }
        }
    }
    assert!(commands > 15);
}

#[test]
fn every_link_leads_somewhere_and_the_readme_lists_every_page() {
    let readme = include_str!("../../README.md");
    for page in pages() {
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(name == "README.md" || readme.contains(&format!("(docs/{name})")), "{name} is not listed");
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("http")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = fs::read(if file.is_empty() { page.clone() } else { page.with_file_name(file) });
            let target = String::from_utf8_lossy(&target.expect(link))
                .to_lowercase()
                .replace('`', "")
                .replace(' ', "-");
            assert!(heading.is_empty() || target.contains(&format!("#-{heading}\n")), "{name}: {link}");
        }
    }
}

#[test]
fn every_command_and_flag_is_in_the_manual() {
    let (manual, folder) = (include_str!("../../docs/commands.md"), folder_with(&[]));
    let help = |name: &str| follow(&format!("rfexpo {name} --help"), folder.path()).unwrap();
    let overview = help("");
    let listed = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    for name in listed.map_while(|line| line.split_whitespace().next()).filter(|name| *name != "help") {
        let row = manual.lines().find(|line| line.starts_with(&format!("| `{name}"))).expect(name);
        let options = help(name);
        let flags = options.lines().filter_map(|line| line.trim().split([' ', ',']).next());
        for flag in flags.filter(|word| word.starts_with('-') && !["-", "-h"].contains(word)) {
            assert!(row.contains(flag), "{name} {flag}");
        }
    }
}

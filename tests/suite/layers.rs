//! Imports run one way: down the table of `docs/architecture.md`, and never in a circle.

mod imports;

use imports::{Module, imports};
use std::collections::{BTreeMap, BTreeSet};

const BASE: &str = "units diagnostic distinct markup notation stationery text_table";

/// Each place, with what it may use besides the `BASE`, which uses nothing. The longest name that fits applies.
const MAY_USE: [(&str, &str); 17] = [
    ("bands", ""),
    ("rules", ""),
    ("tables", "bands"),
    ("input", "bands rules tables"),
    ("assess", "bands rules input"),
    ("draft", "rules input assess"),
    ("report", "rules input assess"),
    ("render", "report/tree"),
    ("review/read", "tables"),
    ("review/transcript", "bands rules tables review/read review/span"),
    ("review/compare", "bands rules tables assess review/read review/span review/transcript review/figure"),
    ("review/show", "rules tables review"),
    ("review", "rules tables input assess review"),
    ("output", "assess report render word_template"),
    ("word_template", "input assess report render"),
    ("original", "input assess review"),
    ("validation", "input assess"),
];

/// The binaries. The compiler holds them to the public calls.
const OUTSIDE: &str = "cli main preview";

fn is_in(module: &[String], places: &str) -> bool {
    places.split_whitespace().any(|place| format!("{}/", module.join("/")).starts_with(&format!("{place}/")))
}

#[test]
fn no_import_runs_up_the_table() {
    let mut wrong = Vec::new();
    for (from, to) in imports().iter().filter(|(from, _)| !from.is_empty() && !is_in(from, OUTSIDE)) {
        let row = MAY_USE.iter().filter(|(place, _)| is_in(from, place)).max_by_key(|(place, _)| place.len());
        let is_allowed = match row {
            Some((place, others)) => [place, others, &BASE].iter().any(|places| is_in(to, places)),
            None => is_in(from, BASE) && from.first() == to.first(),
        };
        wrong.extend((!is_allowed).then(|| format!("{} uses {}", from.join("/"), to.join("/"))));
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

/// A folder counts as one with all that it holds. A file may use the types of its own folder's `mod.rs`.
#[test]
fn no_modules_side_by_side_need_each_other() {
    let mut needs = BTreeMap::<Module, BTreeSet<Module>>::new();
    for (from, to) in imports() {
        if let Some(fork) = from.iter().zip(to).position(|(a, b)| a != b) {
            needs.entry(from[..=fork].to_vec()).or_default().insert(to[..=fork].to_vec());
        }
    }
    assert!(needs.len() > 100, "the imports were not read");
    // Whatever needs none of the rest, or is needed by none, is in no circle.
    while let Some(free) = needs.iter().find(|(module, needed)| {
        !needed.iter().any(|other| needs.contains_key(other))
            || !needs.values().any(|all| all.contains(*module))
    }) {
        needs.remove(&free.0.clone());
    }
    let circles: Vec<String> = needs.keys().map(|module| module.join("/")).collect();
    assert!(circles.is_empty(), "in a circle: {circles:#?}");
}

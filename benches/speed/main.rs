//! Speed and memory, against their targets. `cargo bench -- WORD` runs the parts whose name has that word.

#![allow(clippy::unwrap_used)]

mod commands;
mod measure;
mod oversized;
mod stages;
mod typst;

use measure::Bench;

type Part = (&'static str, fn(&Bench));

fn main() {
    // The stages come last, since a child's peak memory counts that of its parent at the time.
    let parts: [Part; 10] = [
        ("report", commands::report),
        ("typst", commands::typst),
        ("scaling", commands::scaling),
        ("archive", commands::archive),
        ("audit", commands::audit),
        ("refusals", commands::refusals),
        ("refusals of oversized files", oversized::refusals),
        ("preview", commands::preview),
        ("stages", stages::stages),
        ("stages of an edit", stages::edit),
    ];
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let bench = Bench::new();
    for (name, part) in parts.into_iter().filter(|(name, _)| name.contains(&wanted)) {
        println!("\n{name}");
        part(&bench);
    }
}

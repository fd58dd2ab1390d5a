//! The command as a whole process, as a user runs it.

use crate::measure::{Bench, Cost, MODES, Target, device, median, show, time};
use crate::typst::{FLAGS, Typst};
use serde_json::json;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::Stdio;

const BATCH: usize = 500;
const ARCHIVE: usize = 10_000;
const TURNS: usize = 5;
const EACH_TURN: usize = 5;

fn batch(bench: &Bench, folder: &str, count: usize) {
    (0..count).for_each(|index| bench.write(&format!("{folder}/{index:05}.yaml"), device(MODES, index)));
}

/// The time for each PDF of the folder `batch`, in ms.
fn per_pdf(bench: &Bench, threads: &str) -> f64 {
    let mut command = bench.command("build batch --format pdf -o built");
    command.env("RAYON_NUM_THREADS", threads);
    let ms = bench.run(1, command, 0).ms;
    std::fs::remove_dir_all(bench.path("built")).unwrap();
    ms / BATCH as f64
}

/// The median of each of two times, taken in turns so that a slow spell of the machine falls on both.
fn in_turns(turns: usize, both: impl FnMut(usize) -> (f64, f64)) -> (f64, f64) {
    let (first, second) = (0..turns).map(both).unzip();
    (median(first), median(second))
}

pub fn report(bench: &Bench) {
    bench.write("device.yaml", device(MODES, 0));
    let start = bench.run(101, bench.command("--version"), 0);
    let check = bench.run(101, bench.command("check device.yaml"), 0);
    let pdf = bench.run(101, bench.command("build device.yaml --format pdf"), 0);
    let all = bench.run(21, bench.command("build device.yaml --format pdf,html,md,docx"), 0);
    batch(bench, "batch", BATCH);
    let (one_core, two_cores) = in_turns(5, |_| (per_pdf(bench, "1"), per_pdf(bench, "2")));

    show("start and exit, doing nothing", start.ms, "ms", Target::None);
    show("check", check.ms, "ms", Target::AtMost(5.0));
    show("one PDF", pdf.ms, "ms", Target::None);
    show("PDF, HTML, Markdown and Word", all.ms, "ms", Target::None);
    show("  peak memory", all.peak_mb, "MB", Target::AtMost(50.0));
    show(&format!("each of {BATCH} PDFs, on one core"), one_core, "ms", Target::None);
    show("two cores against one", one_core / two_cores, "times", Target::AtLeast(1.7));
}

pub fn typst(bench: &Bench) {
    let Some(mut typst) = Typst::find(bench) else {
        return println!("  not timed: it needs `typst` and `pandoc` on the path");
    };
    batch(bench, "batch", BATCH);
    let markup = |index: usize| {
        bench.run(1, bench.command(&format!("build batch/{index:05}.yaml --format md")), 0);
        typst.translated(&format!("out/{index:05}.md"))
    };
    let (first, others) = (markup(0), (1..=TURNS * EACH_TURN).map(markup).collect::<Vec<_>>());
    for flags in FLAGS {
        typst.flags = flags;
        println!("  {} {flags}", typst.version);
        compare(bench, &typst, &first, &others);
    }
}

fn compare(bench: &Bench, typst: &Typst, first: &str, others: &[String]) {
    let at_least = |times| if typst.flags.is_empty() { Target::AtLeast(times) } else { Target::None };
    let (pdf, cold) = in_turns(31, |_| {
        let ours = bench.run(1, bench.command("build batch/00000.yaml --format pdf"), 0);
        (ours.ms, bench.run(1, typst.cold(first), 0).ms)
    });
    let mut process = typst.warm(first);
    let (in_batch, warm) = in_turns(TURNS, |turn| {
        let reports = others[turn * EACH_TURN..][..EACH_TURN].iter();
        (per_pdf(bench, "1"), median(reports.map(|markup| process.set(markup)).collect()))
    });

    show("one PDF", pdf, "ms", Target::None);
    show("  typst, cold", cold, "ms", Target::None);
    show("  against typst", cold / pdf, "times", at_least(8.0));
    show(&format!("each of {BATCH} PDFs, on one core"), in_batch, "ms", Target::None);
    show("  typst, warm", warm, "ms", Target::None);
    show("  against typst", warm / in_batch, "times", at_least(12.0));
}

pub fn scaling(bench: &Bench) {
    let mut smaller: Option<Cost> = None;
    for (rows, runs) in [(100, 51), (1000, 15), (10_000, 5)] {
        bench.write("rows.yaml", device(rows, 0));
        let cost = bench.run(runs, bench.command("build rows.yaml --format pdf"), 0);
        show(&format!("a PDF of {rows} rows"), cost.ms, "ms", Target::None);
        show(
            "  peak memory",
            cost.peak_mb,
            "MB",
            if rows == 10_000 { Target::AtMost(226.0) } else { Target::None },
        );
        if let Some(smaller) = smaller {
            show("  time against a tenth of the rows", cost.ms / smaller.ms, "times", Target::AtMost(12.0));
            let memory = cost.peak_mb / smaller.peak_mb;
            show("  memory against a tenth of the rows", memory, "times", Target::AtMost(12.0));
        }
        smaller = Some(cost);
    }
}

pub fn archive(bench: &Bench) {
    batch(bench, "archive", ARCHIVE);
    let cost = bench.run(1, bench.command("build archive --format pdf --json -o built"), 0);
    show(&format!("{ARCHIVE} PDFs, on all cores"), cost.ms / 1e3, "s", Target::None);
    show("  peak memory", cost.peak_mb, "MB", Target::AtMost(150.0));
    std::fs::remove_dir_all(bench.path("built")).unwrap();
}

/// Writes `out/long.pdf`, with as many modes as fill `pages` pages.
fn long_pdf(bench: &Bench, pages: usize) {
    let mut modes = pages;
    for _ in 0..20 {
        bench.write("long.yaml", device(modes, 0));
        bench.run(1, bench.command("build long.yaml --format pdf"), 0);
        let pdf = std::fs::read(bench.path("out/long.pdf")).unwrap();
        match pdf.windows(9).filter(|key| key == b"/TrimBox[").count() {
            filled if filled == pages => return,
            filled => modes = modes * pages / filled,
        }
    }
    unreachable!("no number of modes was found to fill {pages} pages");
}

pub fn audit(bench: &Bench) {
    for (pages, most_ms) in [(10, 300.0), (250, 5000.0)] {
        long_pdf(bench, pages);
        let cost = bench.run(5, bench.command("audit out/long.pdf"), 0);
        show(&format!("a PDF of {pages} pages of tables"), cost.ms, "ms", Target::AtMost(most_ms));
    }
}

pub fn refusals(bench: &Bench) {
    let aliases =
        (1..12).map(|level| format!("a{level}: &a{level} [{}]\n", format!("*a{}, ", level - 1).repeat(9)));
    let inputs: [(&str, &dyn Fn() -> String); 5] = [
        ("over 16 MB", &|| "# comment\n".repeat(1_700_000)),
        ("20,001 modes", &|| device(20_001, 0)),
        ("15 MB of one list", &|| format!("notes: [{}]", "a,".repeat(7_500_000))),
        ("nesting 100,000 deep", &|| "[".repeat(100_000)),
        ("aliases that expand 9¹¹ times", &|| {
            aliases.clone().fold("a0: &a0 x\n".to_owned(), |text, line| text + &line)
        }),
    ];
    for (name, text) in inputs {
        bench.write("refused.yaml", text());
        let cost = bench.run(3, bench.command("check refused.yaml"), 2);
        show(name, cost.ms, "ms", Target::AtMost(1000.0));
        show("  peak memory", cost.peak_mb, "MB", Target::AtMost(500.0));
    }
}

pub fn preview(bench: &Bench) {
    let text = device(MODES, 0).replace("{fcc-d04: sar-threshold}", "[fcc-d04, ised-6, eu-1999, au-s1]");
    bench.write("preview.yaml", &text);
    let mut server = bench.command("serve preview.yaml").stdout(Stdio::piped()).spawn().unwrap();
    let url = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let (host, query) = url.trim_start_matches("http://").split_once('/').unwrap();
    let body = json!({"text": text}).to_string();
    let request = format!(
        "POST /preview{query} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\
         Content-Type: application/json\r\nContent-Length: {}\r\n\r\n{body}",
        body.len()
    );
    let mut answer = String::new();
    let ms = time(31, || {
        let mut stream = std::net::TcpStream::connect(host).unwrap();
        answer.clear();
        stream.write_all(request.as_bytes()).and_then(|()| stream.read_to_string(&mut answer))
    });
    server.kill().and_then(|()| server.wait()).unwrap();
    assert!(answer.starts_with("HTTP/1.1 200"), "{answer}");
    // Of the 200 ms allowed, the page waits 50 for a pause in typing, and needs some to draw.
    show(&format!("the answer to an edit, {MODES} modes in four markets"), ms, "ms", Target::AtMost(100.0));
}

//! The command as a whole process, as a user runs it.

use crate::measure::{Bench, Cost, MODES, Target, device, median, show, time};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const BATCH: usize = 500;
const ARCHIVE: usize = 10_000;

/// The folder with the script that times typst, and the device that it is compared on.
fn peer_folder() -> Option<PathBuf> {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    std::env::var_os("RFEXPO_CORPUS").map_or_else(beside, PathBuf::from).join("bench").canonicalize().ok()
}

/// Typst's cold and warm times in ms, on `markdown`.
fn typst(markdown: &Path) -> Option<(f64, f64)> {
    let output =
        Command::new("python3").arg(peer_folder()?.join("typst_peer.py")).arg(markdown).output().ok()?;
    let times: Value = serde_json::from_slice(&output.stdout).ok()?;
    times["cold_ms"].as_f64().zip(times["warm_ms"].as_f64())
}

fn batch(bench: &Bench, folder: &str, count: usize) {
    (0..count).for_each(|index| bench.write(&format!("{folder}/{index:05}.yaml"), device(MODES, index)));
}

pub fn report(bench: &Bench) {
    let compared =
        peer_folder().and_then(|folder| std::fs::read_to_string(folder.join("device-54.yaml")).ok());
    bench.write("device.yaml", compared.unwrap_or_else(|| device(MODES, 0)));
    let per_pdf = |threads: &str| {
        let mut command = bench.command("build batch --format pdf -o built");
        command.env("RAYON_NUM_THREADS", threads);
        let ms = bench.run(1, command, 0).ms;
        std::fs::remove_dir_all(bench.path("built")).unwrap();
        ms / BATCH as f64
    };
    let start = bench.run(101, bench.command("--version"), 0);
    let check = bench.run(101, bench.command("check device.yaml"), 0);
    let pdf = bench.run(101, bench.command("build device.yaml --format pdf"), 0);
    let all = bench.run(21, bench.command("build device.yaml --format pdf,html,md,docx"), 0);
    let peer = typst(&bench.path("out/device.md"));
    batch(bench, "batch", BATCH);
    // In turns, so that a slow spell of the machine falls on both.
    let (one_core, two_cores) = (0..5).map(|_| (per_pdf("1"), per_pdf("2"))).unzip();
    let (one_core, two_cores) = (median(one_core), median(two_cores));

    show("start and exit, doing nothing", start.ms, "ms", Target::None);
    show("check", check.ms, "ms", Target::AtMost(5.0));
    show("one PDF", pdf.ms, "ms", Target::None);
    show("PDF, HTML, Markdown and Word", all.ms, "ms", Target::None);
    show("  peak memory", all.peak_mb, "MB", Target::AtMost(50.0));
    show(&format!("each of {BATCH} PDFs, on one core"), one_core, "ms", Target::None);
    show("two cores against one", one_core / two_cores, "times", Target::AtLeast(1.7));
    let Some((cold, warm)) = peer else {
        return println!("  typst was not timed: docs/performance.md says what that needs");
    };
    show("typst, cold", cold, "ms", Target::None);
    show("typst, warm", warm, "ms", Target::None);
    show("one PDF against typst, cold", cold / pdf.ms, "times", Target::AtLeast(8.0));
    show("a batch on one core against typst, warm", warm / one_core, "times", Target::AtLeast(8.0));
}

pub fn scaling(bench: &Bench) {
    let mut smaller: Option<Cost> = None;
    for (rows, runs) in [(100, 51), (1000, 15), (10_000, 5)] {
        bench.write("rows.yaml", device(rows, 0));
        let cost = bench.run(runs, bench.command("build rows.yaml --format pdf"), 0);
        show(&format!("a PDF of {rows} rows"), cost.ms, "ms", Target::None);
        show("  peak memory", cost.peak_mb, "MB", Target::None);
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

pub fn audit(bench: &Bench) {
    for (modes, most_ms) in [(100, 300.0), (3000, 5000.0)] {
        bench.write("long.yaml", device(modes, 0));
        bench.run(1, bench.command("build long.yaml --format pdf"), 0);
        let pdf = std::fs::read(bench.path("out/long.pdf")).unwrap();
        let pages = pdf.windows(9).filter(|key| key == b"/TrimBox[").count();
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

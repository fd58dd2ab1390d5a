//! Inputs to measure with, clocks, and the lines that the benchmark prints.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

/// The size of the device that is compared with typst.
pub const MODES: usize = 54;

/// One Wi-Fi radio under the SAR-based exemption. `variant` changes every figure a little.
pub fn device(modes: usize, variant: usize) -> String {
    let mut text = "report: {number: RF-2026-001, date: 2026-12-21}\ndevice: {name: Benchmark device, model: B-54}\n\
         exposure: {distance: 20 cm}\nrules: {fcc-d04: sar-threshold}\nradios:\n- name: Wi-Fi\n  gain: 2 dBi\n  modes:\n"
        .to_owned();
    for index in 0..modes {
        let (channel, mhz) = (index + 1, 2402 + index % 80);
        let dbm = 15.0 + 0.05 * (index % 100) as f64 + 0.01 * (variant % 300) as f64;
        let mode =
            format!("name: 802.11n HT20 channel {channel}, frequency: {mhz} MHz, power: {dbm:.2} ± 1 dBm");
        writeln!(text, "  - {{{mode}}}").unwrap();
    }
    text
}

/// Five radios of 100 modes that transmit together, in four markets. Every other mode is a range.
pub fn gateway(distance: &str, least_dbm: f64) -> String {
    let mut text = format!(
        "device: {{name: Gateway}}\nexposure: {{distance: {distance}}}\n\
         rules: [fcc-d04, ised-6, eu-1999, au-s1]\nradios:\n"
    );
    for (low, width) in [(699, 17), (1710, 45), (2402, 70), (2412, 50), (5180, 140)] {
        writeln!(text, "- name: Radio at {low}\n  gain: 3 dBi\n  modes:").unwrap();
        for index in 0..100 {
            let (mhz, dbm) = (low + index % width, least_dbm + 0.03 * f64::from(index));
            let mhz = if index % 2 == 0 { mhz.to_string() } else { format!("{mhz}-{}", mhz + width) };
            writeln!(text, "  - {{name: Mode {index}, frequency: {mhz} MHz, power: {dbm:.2} ± 1 dBm}}")
                .unwrap();
        }
    }
    text
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The median time of `runs` calls, in ms.
pub fn time<T>(runs: usize, mut work: impl FnMut() -> T) -> f64 {
    let once = |_| {
        let start = Instant::now();
        std::hint::black_box(work());
        start.elapsed().as_secs_f64() * 1e3
    };
    median((0..runs).map(once).collect())
}

pub struct Cost {
    pub ms: f64,
    pub peak_mb: f64,
}

pub struct Bench(tempfile::TempDir);

impl Bench {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn command(&self, arguments: &str) -> Command {
        self.program(env!("CARGO_BIN_EXE_rfexpo"), arguments)
    }

    pub fn program(&self, name: &str, arguments: &str) -> Command {
        let mut command = Command::new(name);
        command
            .args(arguments.split(' '))
            .current_dir(self.path(""))
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        // Cargo sets this for benchmarks, and the loader would search it at each start.
        command.env_remove("LD_LIBRARY_PATH");
        command
    }

    /// The whole process, which must end with `exit_code`.
    pub fn run(&self, runs: usize, mut command: Command, exit_code: i32) -> Cost {
        let mut peak = 0;
        let ms = time(runs, || {
            let ended = command.spawn().unwrap().wait4().unwrap();
            assert_eq!(ended.status.code(), Some(exit_code), "{command:?}");
            peak = peak.max(ended.rusage.maxrss);
        });
        Cost { ms, peak_mb: peak as f64 / 1e6 }
    }
}

pub enum Target {
    None,
    AtMost(f64),
    AtLeast(f64),
}

pub fn show(name: &str, value: f64, unit: &str, target: Target) {
    let judged = |words: &str, bound: f64, met: bool| {
        format!("{words} {bound}: {}", if met { "met" } else { "MISSED" })
    };
    let target = match target {
        Target::None => String::new(),
        Target::AtMost(bound) => judged("at most", bound, value <= bound),
        Target::AtLeast(bound) => judged("at least", bound, value >= bound),
    };
    println!("{}", format!("  {name:<50}{value:>9.2} {unit:<6}{target}").trim_end());
}

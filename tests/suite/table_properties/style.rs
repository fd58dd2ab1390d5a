//! The choices that a lab makes when it writes a table, and the words that it has for them.

use super::device::{Device, Kind};
use proptest::prelude::*;
use proptest::sample::select;

/// An enum with a strategy that picks any variant, and shrinks toward the first.
macro_rules! choice {
    ($name:ident: $($variant:ident),+) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum $name { $($variant),+ }

        impl $name {
            fn any() -> impl Strategy<Value = Self> {
                select(&[$(Self::$variant),+][..])
            }
        }
    };
}

choice!(Layout: Plain, Stacked, Across, Transposed, SubHeadings, TablePerMode);
choice!(Chains: Columns, ColumnsAndTotal, Rows, RowsAndTotal);
choice!(Frequency: Single, BesideChannel, WithChannel, RangeInOne, RangeInTwo, RangeInThree);
choice!(Power: Maximum, Milliwatts, TargetAndTolerance, PlusMinus, TargetAndMaximum, ToleranceInTitle,
    ToleranceInFootnote, RangeInOne, RangeInTwo, RangeInThree);
choice!(Gain: Column, OnRadio, Title, Footnote);
choice!(Language: English, Chinese, Bilingual);
choice!(Format: Comma, Semicolon, Tab, Xlsx);
choice!(Extra: Measured, Duty, Distance, Milliwatts, Eirp, ResourceBlocks, Designator, Plot, Limit, Verdict);

#[derive(Debug, Clone)]
pub struct Style {
    pub layout: Layout,
    pub chains: Chains,
    pub frequency: Frequency,
    pub power: Power,
    pub gain: Gain,
    pub language: Language,
    pub format: Format,
    /// In the order of their columns.
    pub extras: Vec<Extra>,
    /// Picks among the English words and the ways to write a unit.
    pub variant: usize,
    pub merges_modes: bool,
}

pub fn styles() -> impl Strategy<Value = Style> {
    let extras = prop::collection::vec(Extra::any(), 0..6);
    let shape = (Layout::any(), Chains::any(), Frequency::any(), Power::any(), Gain::any());
    (shape, Language::any(), Format::any(), extras, 0..12_usize, any::<bool>()).prop_map(
        |((layout, chains, frequency, power, gain), language, format, picked, variant, merges_modes)| {
            let is_first = |&(at, extra): &(usize, &Extra)| !picked[..at].contains(extra);
            let extras = picked.iter().enumerate().filter(is_first).map(|(_, extra)| *extra).collect();
            Style { layout, chains, frequency, power, gain, language, format, extras, variant, merges_modes }
        },
    )
}

/// English variants, and Chinese.
pub type Words = (&'static [&'static str], &'static str);

pub const MODE: Words = (&["Mode", "Test Mode", "Modulation", "Operating mode"], "模式");
pub const CHANNEL: Words = (&["Channel", "CH", "Channel No."], "信道");
pub const FREQUENCY: Words = (&["Frequency", "Freq.", "Test Frequency"], "频率");
pub const RANGE: Words = (&["Frequency range", "Frequency Band", "Operating Frequency"], "频率范围");
pub const LOW: Words = (&["Low", "Min", "From"], "下限");
pub const HIGH: Words = (&["High", "Max", "To"], "上限");
pub const TUNE_UP: Words = (&["Tune-up power", "Tune up Power", "Tune-up range"], "调谐功率");
pub const ANTENNA: Words = (&["Antenna", "Chain", "Ant"], "天线");
pub const TOTAL: Words = (&["Total", "Sum", "Total"], "合计");
pub const TITLE: Words = (&["Conducted output power", "RF power table"], "发射功率表");
pub const NOTE: Words = (&["Note", "Remark"], "注");

/// The words and the unit of a figure.
pub fn heading(kind: Kind) -> (Words, &'static str) {
    const MAXIMUM: Words = (
        &["Max tune-up power", "Tune-up limit", "Maximum output power including tolerance", "Max. Tune up"],
        "最大调谐功率",
    );
    match kind {
        Kind::Minimum => (TUNE_UP, "dBm"),
        Kind::Target => ((&["Target power", "Nominal power", "Tune-up target"], "目标功率"), "dBm"),
        Kind::Maximum => (MAXIMUM, "dBm"),
        Kind::MaximumMw => (MAXIMUM, "mW"),
        Kind::Measured => {
            ((&["Measured power", "Measured conducted power", "Meas. Avg Power"], "实测功率"), "dBm")
        }
        Kind::EirpDbm => ((&["EIRP", "Max. EIRP", "E.I.R.P."], "等效全向辐射功率"), "dBm"),
        Kind::Tolerance => ((&["Tolerance", "Tune-up tolerance"], "容差"), "dB"),
        Kind::Gain => ((&["Antenna gain", "Gain", "Ant. Gain", "Peak antenna gain"], "天线增益"), "dBi"),
        Kind::Duty => ((&["Duty cycle", "Duty", "Duty Cycle"], "占空比"), "%"),
        Kind::Distance => ((&["Separation distance", "Distance"], "距离"), "cm"),
    }
}

impl Style {
    pub fn say(&self, (english, chinese): Words) -> String {
        let english = english[self.variant % english.len()];
        match self.language {
            Language::English => english.to_owned(),
            Language::Chinese => chinese.to_owned(),
            Language::Bilingual => format!("{chinese} {english}"),
        }
    }

    pub fn unit(&self, unit: &str) -> String {
        match (unit, self.language, self.variant % 5) {
            ("", ..) => String::new(),
            (_, Language::Chinese, 1 | 3) => format!("（{unit}）"),
            (_, _, 4) => format!("[{unit}]"),
            _ => format!("({unit})"),
        }
    }

    pub fn number(&self, value: f64) -> String {
        let text = ((value * 100.0).round() / 100.0 + 0.0).to_string();
        if self.format == Format::Semicolon { text.replace('.', ",") } else { text }
    }

    pub fn has_chain_rows(&self) -> bool {
        self.layout == Layout::Across || matches!(self.chains, Chains::Rows | Chains::RowsAndTotal)
    }

    /// Takes from `device` what this style has no place for.
    pub fn fit(&self, mut device: Device) -> Device {
        use Frequency::{RangeInOne, RangeInThree, RangeInTwo};
        device.uses_whole_bands = matches!(self.frequency, RangeInOne | RangeInTwo | RangeInThree);
        let first_gain = device.modes[0].dbi;
        for mode in &mut device.modes {
            if self.gain != Gain::Column {
                mode.dbi = first_gain;
            }
            if !self.extras.contains(&Extra::Duty) {
                mode.percent = 100.0;
            }
            if !self.extras.contains(&Extra::Distance) {
                mode.cm = 20.0;
            }
        }
        device
    }
}

//! One part of a report against another: its text against its tables.

use super::Comparison;
use super::cause;
use super::sheet::Sheet;
use crate::diagnostic::Severity;
use crate::review::figure::{Finding, Position};
use crate::review::read::Spot;
use crate::review::transcript::{Kind, Mention, Role, Stage, Topic};
use crate::rules::MOBILE_DISTANCE;
use crate::tables::Word;
use crate::units::print::{exact, trimmed};

/// Two figures this close are the same, but for rounding.
const SAME: f64 = 1.015;

/// An input that the text and the tables both give.
struct Twice {
    what: &'static str,
    is_meant: fn(&Mention) -> bool,
    /// Words of the report that may explain a difference.
    excuses: &'static [Word],
    /// Whether the text's figure over the table's is a contradiction, given whether any two of them agree.
    conflicts: fn(f64, bool) -> bool,
}

const TWICE: [Twice; 4] = [
    Twice {
        what: "the antenna gain",
        is_meant: |mention| mention.role == Role::Gain && (mention.or_unit.is_none() || mention.in_table),
        excuses: &[Word::Loss, Word::ArrayGain],
        conflicts: |factor, agree| factor > SAME && !agree || factor > 1.1,
    },
    Twice {
        what: "the tolerance",
        is_meant: |mention| mention.role == Role::Tolerance,
        excuses: &[],
        conflicts: |_, agree| !agree,
    },
    Twice {
        what: "the distance",
        // 5 mm and 50 mm stand in the wording of the SAR test exclusion.
        is_meant: |mention| {
            mention.role == Role::Distance
                && (mention.in_table
                    || mention.label.has(&[Word::Distance])
                        && ![0.5, 5.0].contains(&mention.base())
                        && mention.base() > 0.5)
        },
        excuses: &[],
        conflicts: |factor, agree| factor < 1.0 && !agree,
    },
    Twice {
        what: "the power",
        is_meant: |mention| {
            let is_output = mention.stated
                && mention.label.has(&[Word::Power, Word::Conducted, Word::TuneUp])
                && !mention.label.has(&[Word::Peak, Word::Aside]);
            mention.stage().is_some_and(|stage| {
                mention.in_table || is_output && !matches!(stage, Stage::Nominal | Stage::Eirp | Stage::Erp)
            })
        },
        excuses: &[Word::Duty],
        conflicts: |factor, _| factor > 1.03,
    },
];

impl<'a> Comparison<'a> {
    fn figures_of(&self, wanted: impl Fn(&Sheet) -> bool) -> impl Iterator<Item = &'a Mention> {
        self.sheets
            .iter()
            .filter(move |sheet| wanted(sheet))
            .flat_map(|sheet| &sheet.source.figures)
            .map(|&id| self.mention(id))
    }

    /// The figures of prose that holds no result.
    fn described(&self) -> impl Iterator<Item = &'a Mention> {
        let is_claimed = |mention: &&Mention| !mention.given && mention.says_under.is_none();
        self.figures_of(|sheet| !sheet.source.is_row && sheet.method.is_none()).filter(is_claimed)
    }

    pub(super) fn find_contradictions(&mut self) {
        if self.is_ours() {
            return;
        }
        let in_tables = self.sources().any(|sheet| sheet.source.is_row);
        let twice = TWICE.iter().filter(|_| in_tables).filter_map(|twice| self.contradiction(twice));
        let mut found: Vec<Finding> = twice.collect();
        found.extend([self.wrong_category(), self.lenient_edge()].into_iter().flatten());
        found.extend(self.over_limit().into_iter().chain(self.unassessed()));
        found.into_iter().for_each(|finding| self.find(finding));
    }

    fn contradiction(&self, twice: &Twice) -> Option<Finding> {
        let outline = &self.transcript.outline;
        let is_near =
            |mention: &&Mention| !outline.at(mention.line()).is_remote || mention.role == Role::Gain;
        let stated: Vec<&Mention> =
            self.described().filter(|mention| (twice.is_meant)(mention)).filter(is_near).take(200).collect();
        let tabled: Vec<&Mention> = self
            .figures_of(|sheet| sheet.source.is_row)
            .filter(|mention| (twice.is_meant)(mention))
            .collect();
        let highest =
            |all: &[&'a Mention]| all.iter().copied().reduce(|a, b| if b.base() > a.base() { b } else { a });
        let (text, table) = (highest(&stated)?, highest(&tabled)?);
        let is_same = |a: &Mention, b: &Mention| {
            (1.0 / SAME..SAME).contains(&(a.base() / b.base()))
                || b.or_unit.is_some() && a.number.value == b.number.value
        };
        let agree = stated.iter().any(|a| tabled.iter().any(|b| is_same(a, b)));
        let factor = text.base() / table.base();
        let is_assessed = text.topic.families.is_empty()
            || self.sources().take(200).any(|sheet| self.topic(sheet).kinship(&text.topic).is_some());
        ((twice.conflicts)(factor, agree)
            && !is_same(text, table)
            && is_assessed
            && !outline.words.has_any(twice.excuses))
        .then_some(())?;
        let effect =
            match self.sources().filter_map(|sheet| sheet.share).map(|share| share.0.mid).reduce(f64::max) {
                _ if text.role == Role::Distance => "",
                Some(share) if share <= 1.0 && share * factor > 1.0 => {
                    "; with the text's figure the verdict changes"
                }
                Some(_) => "; the verdict is the same with either",
                None => "",
            };
        let place = Position::new(self.transcript.document, table.spot());
        let message = format!(
            "the text gives {} as {}, but the table on {place} uses {}{effect}",
            twice.what,
            text.with_unit(),
            table.with_unit()
        );
        Some(self.finding("contradiction", text.spot(), message, "ask the lab which figure is right"))
    }

    fn wrong_category(&self) -> Option<Finding> {
        let (line, _) =
            self.transcript.outline.lines_with(Word::Mobile).find(|(_, words)| !words.has(Word::Portable))?;
        let distance = self
            .sources()
            .filter_map(|sheet| sheet.distance)
            .find(|distance| distance.value < MOBILE_DISTANCE)?;
        let message = format!(
            "the text calls the device mobile, but it is evaluated at {} cm, which is portable",
            exact(distance.value.cm())
        );
        Some(self.finding(
            "contradiction",
            Spot { line, area: None },
            message,
            "a mobile device is kept 20 cm or more from people",
        ))
    }

    /// The text gives a band, the tables leave out its strictest edge, and the margin is thin enough to matter.
    fn lenient_edge(&self) -> Option<Finding> {
        let mut ranges = self
            .described()
            .filter(|mention| mention.role == Role::Frequency && mention.upper.is_some())
            .take(20);
        ranges.find_map(|range| {
            let inside = self
                .sources()
                .filter(|sheet| sheet.band.is_some_and(|band| range.band().contains(band.value.low)));
            let (sheet, rule) = inside
                .filter_map(|sheet| Some((sheet, sheet.rule.as_ref()?)))
                .min_by(|a, b| a.1.limit.total_cmp(&b.1.limit))?;
            let limit = self.mention(sheet.limits.first()?.id);
            let is_stricter = |strictest: &f64| {
                limit.kind() != Kind::Bare && *strictest < 0.99 * rule.limit.min(limit.base())
            };
            let strictest = rule.over(range.band(), limit.kind()).filter(is_stricter)?;
            let share = Some(sheet.share?.0.mid * rule.limit / strictest).filter(|&share| share > 0.5)?;
            let effect = if share > 1.0 { "the verdict changes" } else { "the verdict stands" };
            let (band, strictest) = (range.with_unit(), trimmed(limit.unit.express(strictest), 4));
            let message = format!(
                "{}: over {band} the limit falls to {strictest} {}, and {effect}",
                cause::LENIENT_EDGE,
                limit.unit.symbol
            );
            Some(self.finding("band-edge", limit.spot(), message, "evaluate the band at its worst frequency"))
        })
    }

    fn topic(&self, sheet: &Sheet) -> Topic {
        Topic::new(&sheet.source.name(), sheet.band.map(|band| band.value).into_iter().collect())
    }

    /// The radios that the text gives a band for, and that no result can be of.
    fn unassessed(&self) -> Vec<Finding> {
        let assessed: Vec<Topic> = self.sources().take(500).map(|sheet| self.topic(sheet)).collect();
        let is_a_radio = |mention: &&Mention| {
            let is_described =
                !mention.topic.families.is_empty() || mention.stated && mention.label.has(&[Word::Frequency]);
            mention.role == Role::Frequency
                && is_described
                && !mention.is_vague()
                && !mention.label.has(&[Word::Downlink])
        };
        let is_left_out = |mention: &&Mention| {
            !assessed.is_empty() && assessed.iter().all(|topic| topic.kinship(&mention.topic).is_none())
        };
        let note = |mention: &Mention| {
            let radio = mention.topic.families.first().map_or("a radio", |family| family.radio());
            let message =
                format!("the text describes {radio} at {}, and no result is for it", mention.with_unit());
            Finding {
                severity: Severity::Note,
                ..self.finding("not-assessed", mention.spot(), message, "ask why it was left out")
            }
        };
        self.described().filter(is_a_radio).filter(is_left_out).take(8).map(note).collect()
    }
}

//! A transcript's claims against our own calculation.
//!
//! Each source is worked through on a `Sheet`, from its stated power to its verdict. The rows of a table `vote` on
//! what the report leaves open, so that one reading holds for them all. `diff` then sets the sheets against a
//! device file, and `device` turns them into one.

mod account;
mod allowance;
mod cause;
mod charger;
mod charger_table;
mod consistency;
pub mod device;
pub mod diff;
mod election;
mod inputs;
mod level;
mod limits;
mod margins;
mod method;
mod powers;
mod quoted;
mod route;
mod rule;
mod share;
mod sheet;
mod steps;
mod sums;
mod totals;
mod values;
mod verdicts;
mod vote;

pub use allowance::Allowance;

use super::figure::{Computed, Figure, Finding, Position, Status};
use super::read::Spot;
use super::transcript::{Id, Mention, Reading, Role, Standing, Transcript, Verdict};
use crate::diagnostic::Severity;
use level::Level;
use sheet::{Check, Sheet, Work};
use std::collections::{BTreeMap, HashMap};
use vote::Votes;

const DOUBTED: &str = "the table's columns could not be told apart";

pub struct Comparison<'a> {
    pub transcript: &'a Transcript<'a>,
    allowance: Allowance,
    is_for_workers: bool,
    sheets: Vec<Sheet<'a>>,
    /// The sheets that hold a result, by the key of their name.
    by_name: HashMap<String, Vec<usize>>,
    checks: BTreeMap<Id, Check>,
    /// Every printed power so far, as it should be.
    levels: HashMap<Id, Level>,
    sums: Vec<totals::Sum>,
    chargers: charger::Chargers,
    rules: rule::Cache,
    pub findings: Vec<Finding>,
}

impl<'a> Comparison<'a> {
    pub fn new(transcript: &'a Transcript<'a>) -> Self {
        Self::with(transcript, if transcript.outline.is_ours { Allowance::Own } else { Allowance::Lab })
    }

    fn with(transcript: &'a Transcript<'a>, allowance: Allowance) -> Self {
        let mut comparison = Self {
            transcript,
            allowance,
            is_for_workers: transcript.outline.is_for_workers(),
            sheets: Vec::new(),
            by_name: HashMap::new(),
            checks: BTreeMap::new(),
            levels: HashMap::new(),
            sums: Vec::new(),
            chargers: charger::Chargers::default(),
            rules: rule::Cache::default(),
            findings: Vec::new(),
        };
        comparison.chargers = comparison.check_chargers();
        transcript.parts.iter().for_each(|readings| comparison.part(readings));
        comparison.check_charger_margins();
        comparison.settle_repeats();
        comparison.account_for_inputs();
        comparison.find_contradictions();
        comparison.find_misquoted_limits();
        comparison
    }

    fn mention(&self, id: Id) -> &'a Mention {
        &self.transcript.mentions[id]
    }

    fn is_ours(&self) -> bool {
        self.transcript.outline.is_ours
    }

    fn sheets_of(&self, reading: &'a Reading) -> Vec<Sheet<'a>> {
        let votes = Votes::cast(self, &reading.sources);
        reading.sources.iter().map(|source| Work::run(self, source, votes.as_ref()).sheet).collect()
    }

    /// Takes the reading of a table that bears out the most results.
    fn part(&mut self, readings: &'a [Reading]) {
        let worked = readings.iter().map(|reading| (reading.standing, self.sheets_of(reading)));
        let score = |(standing, sheets): &(Standing, Vec<Sheet>)| {
            let count = |wanted: &dyn Fn(&Check) -> bool| {
                sheets.iter().flat_map(|sheet| &sheet.checks).filter(|check| wanted(check)).count()
            };
            let matched = count(&|check| check.is_result() && check.status == Status::Match);
            let all_matched = count(&|check| check.status == Status::Match);
            let amiss = count(&|check| check.status == Status::Differs);
            (
                matched,
                *standing == Standing::Sure,
                count(&Check::is_result) > matched,
                all_matched,
                std::cmp::Reverse(amiss),
            )
        };
        let Some((standing, mut sheets)) = worked.rev().max_by_key(score) else { return };
        let is_borne_out = sheets.iter().any(Sheet::bears_out);
        if !self.is_ours() {
            self.doubt_columns(&mut sheets);
            sheets.iter_mut().for_each(|sheet| sheet.doubt(self, standing, is_borne_out));
        }
        if let Some(first) =
            sheets.first().and_then(|sheet| sheet.results.first()).filter(|_| standing == Standing::Swapped)
        {
            let message = "the headings of the result and the limit are swapped".to_owned();
            self.find(self.finding(
                "swapped-headings",
                self.mention(first.id).spot(),
                message,
                "the figures were checked the other way round",
            ));
        }
        let first = self.sheets.len();
        sheets.into_iter().for_each(|sheet| self.file(sheet));
        self.check_sums(first);
    }

    /// A column of inputs that is far out in every row, for no known slip, stands under another's heading.
    fn doubt_columns(&self, sheets: &mut [Sheet]) {
        let column = |check: &Check| self.mention(check.id).column;
        let Some((first, others)) = sheets.split_first().filter(|(_, others)| !others.is_empty()) else {
            return;
        };
        let is_everywhere = |check: &&Check| {
            others.iter().all(|sheet| {
                sheet.checks.iter().any(|other| column(other) == column(check) && other.is_far_out(self))
            })
        };
        let lost: Vec<usize> = first
            .checks
            .iter()
            .filter(|check| check.is_far_out(self) && check.cause.is_none() && !check.is_result())
            .filter(is_everywhere)
            .map(column)
            .collect();
        sheets
            .iter_mut()
            .flat_map(|sheet| &mut sheet.checks)
            .filter(|check| lost.contains(&column(check)))
            .for_each(Check::doubt);
    }

    fn file(&mut self, mut sheet: Sheet<'a>) {
        let at = self.sheets.len();
        self.checks
            .extend(sheet.checks.drain(..).map(|check| (check.id, Check { sheet: Some(at), ..check })));
        sheet.findings.drain(..).for_each(|finding| self.find(finding));
        let own = sheet.levels.iter().filter(|level| sheet.source.figures.contains(&level.id));
        self.levels.extend(own.map(|level| (level.id, level.clone())));
        if sheet.is_source() {
            self.by_name.entry(sheet.source.key()).or_default().push(at);
        }
        self.sheets.push(sheet);
    }

    fn finding(&self, code: &'static str, spot: Spot, message: String, hint: &'static str) -> Finding {
        Finding {
            code,
            severity: Severity::Warning,
            message,
            hint,
            position: Position::new(self.transcript.document, spot),
        }
    }

    fn find(&mut self, finding: Finding) {
        if self.findings.iter().rev().take(50).all(|found| found.message != finding.message) {
            self.findings.push(finding);
        }
    }

    /// The sheets that hold a result of their own.
    fn sources(&self) -> impl DoubleEndedIterator<Item = &Sheet<'a>> {
        self.sheets.iter().filter(|sheet| sheet.is_source())
    }

    pub fn has_results(&self) -> bool {
        self.sources().any(|sheet| sheet.used.is_some()) || self.chargers.passes.is_some()
    }

    fn figure(&self, check: &Check) -> Figure {
        let sheet = check.sheet.and_then(|at| self.sheets.get(at));
        let name = |name: &String| Some(name.clone()).filter(|name| !name.is_empty());
        let input = |id: &Id| (self.mention(*id).quantity().to_owned(), self.mention(*id).with_unit().into());
        Figure {
            radio: sheet.and_then(|sheet| name(&sheet.source.radio)),
            mode: sheet.and_then(|sheet| name(&sheet.source.mode)),
            rules: sheet.and_then(|sheet| sheet.rule.as_ref()).map(|rule| rule.rules.id.to_owned()),
            method: sheet.and_then(|sheet| sheet.method).map(|method| method.id().to_owned()),
            inputs: check.uses.iter().map(input).collect(),
            assumed: check
                .assumed
                .iter()
                .map(|(name, value)| ((*name).to_owned(), value.clone().into()))
                .collect(),
            quantity: check.quantity,
            cause: check.cause.clone(),
            working: check.working.clone(),
            verdict_changes: check.verdict_changes,
            ..Figure::of(
                self.mention(check.id),
                self.transcript.document,
                check.status,
                check.right.map(|right| right.mid),
            )
        }
    }

    fn verdict(&self, said: &Verdict, passes: bool) -> Figure {
        Figure {
            printed: Some(said.text.clone()),
            computed: Some(Computed::Word(if passes { "pass" } else { "does not pass" }.to_owned())),
            verdict_changes: (said.passes != passes).then_some(true),
            position: Position::new(self.transcript.document, said.spot),
            ..Figure::new("verdict", if said.passes == passes { Status::Match } else { Status::Differs })
        }
    }

    /// Every claim but the verdicts, by mention. A cell that stands for several rows is listed once.
    pub fn figures(&self) -> BTreeMap<Id, Figure> {
        let mut seen = HashMap::new();
        let is_new = |check: &&Check| {
            let mention = self.mention(check.id);
            let is_shared = mention.role == Role::Limit && mention.in_table;
            !is_shared
                || seen.insert((mention.line(), mention.column, check.status as u8), ()).is_none()
                || mention.spot().area.is_none()
        };
        let checked = self.checks.values().filter(is_new).map(|check| (check.id, self.figure(check)));
        checked.chain(self.numbered(self.chargers.figures.clone())).collect()
    }
}

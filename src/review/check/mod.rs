//! A document's figures, recomputed from its own inputs with our rules.

mod allowance;
mod bounds;
mod consistency;
mod faults;
mod floors;
mod limits;
mod powers;
mod printed_limits;
mod printed_powers;
mod rows;
mod scope;
mod setting;
mod shares;
mod source;
mod statements;
mod values;

pub use allowance::Allowance;
pub use rows::key;
pub use setting::Setting;

use super::figure::{Figure, Finding, Status};
use super::read::Document;
use super::span::Span;
use super::transcript::{Id, Item, Mention, Role, Scan, Verdict};
use crate::rules::Method;
use crate::units::{Band, Distance};
use limits::Candidate;
use scope::{Known, Scope};
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

/// One figure, checked.
#[derive(Debug, Clone)]
pub struct Checked {
    pub id: Id,
    pub quantity: &'static str,
    pub status: Status,
    /// In the base unit.
    pub computed: Option<f64>,
    pub uses: Vec<Id>,
    pub method: Option<Method>,
    pub cause: Option<String>,
    pub verdict_changes: Option<bool>,
    pub entry: Option<usize>,
}

/// One source, as a row or a passage gives it. Powers are in mW, and the gain is a factor.
#[derive(Debug, Clone, Default)]
pub struct Entry {
    pub label: String,
    pub table: Option<usize>,
    pub ids: Vec<Id>,
    pub verdict: Option<Verdict>,
    pub method: Option<Method>,
    pub rule: Option<Candidate>,
    pub band: Option<Band>,
    pub distance: Option<Distance>,
    pub gain: Option<Span>,
    pub tune_up: Option<Span>,
    /// Time-averaged, as is the EIRP.
    pub conducted: Option<Span>,
    pub eirp: Option<Span>,
    pub reflected: bool,
    /// The right result over the right limit.
    pub share: Option<f64>,
    /// The power that is set against a threshold.
    pub compared: Option<Id>,
    pub passes_as_printed: Option<bool>,
    ratio: Option<Known>,
    levels: Vec<powers::Level>,
}

pub struct Checker<'a> {
    pub document: &'a Document,
    pub setting: &'a Setting,
    allowance: Allowance,
    /// A figure's role may change as the arithmetic shows what it is.
    pub mentions: Vec<Mention>,
    pub checked: Vec<Checked>,
    pub entries: Vec<Entry>,
    pub findings: Vec<Finding>,
    /// Inputs from the command line.
    supplied: Vec<Id>,
    /// The inputs that any row may draw on, by role.
    pool: HashMap<Role, Vec<Id>>,
    prose: Scope,
    statements: Vec<Id>,
    results: Vec<Known>,
    ratios: Vec<Known>,
    sums: Vec<Known>,
    by_label: HashMap<String, Vec<usize>>,
    limits: RefCell<HashMap<limits::Key, Rc<[Candidate]>>>,
    table_bands: Vec<Band>,
    /// The way to the present source's result, and the rule that set its limit.
    route: Option<values::Route>,
    rule: Option<Candidate>,
}

/// How far the lists had come, so that a trial reading of a table can be taken back.
#[derive(Clone, Copy)]
struct Mark {
    checked: usize,
    entries: usize,
    others: [usize; 4],
}

fn pool(scan: &Scan) -> HashMap<Role, Vec<Id>> {
    let mut pool: HashMap<Role, Vec<Id>> = HashMap::new();
    for item in &scan.items {
        let ids = match item {
            Item::Statement(id) => vec![*id],
            Item::Table(readings) => {
                let records = readings
                    .iter()
                    .take(1)
                    .filter(|reading| reading.sure)
                    .flat_map(|reading| &reading.records);
                let has_results = |ids: &[Id]| {
                    ids.iter().any(|&id| matches!(scan.mentions[id].role, Role::Value | Role::Limit))
                };
                let shared = |ids: &[Id]| -> Vec<Id> {
                    ids.iter()
                        .copied()
                        .filter(|&id| scan.mentions[id].role == Role::Distance || !has_results(ids))
                        .collect()
                };
                records.flat_map(|record| shared(&record.ids)).collect()
            }
        };
        for id in ids.into_iter().filter(|&id| !scope::is_quoted(&scan.mentions[id])) {
            let mention = &scan.mentions[id];
            // "A safe distance of 20 cm" is an input.
            let is_floor =
                mention.role == Role::LeastDistance && mention.base() == crate::rules::MOBILE_DISTANCE.cm();
            pool.entry(if is_floor { Role::Distance } else { mention.role }).or_default().push(id);
        }
    }
    pool
}

impl<'a> Checker<'a> {
    pub fn run(
        document: &'a Document,
        scan: &Scan,
        setting: &'a Setting,
        allowance: Allowance,
        supplied: Vec<Mention>,
    ) -> Self {
        let count = scan.mentions.len();
        let mut checker = Self {
            document,
            setting,
            allowance,
            supplied: (count..count + supplied.len()).collect(),
            mentions: scan.mentions.iter().cloned().chain(supplied).collect(),
            checked: Vec::new(),
            entries: Vec::new(),
            findings: Vec::new(),
            pool: pool(scan),
            prose: Scope::default(),
            statements: Vec::new(),
            results: Vec::new(),
            ratios: Vec::new(),
            sums: Vec::new(),
            by_label: HashMap::new(),
            limits: RefCell::default(),
            table_bands: Vec::new(),
            route: None,
            rule: None,
        };
        for (number, item) in scan.items.iter().enumerate() {
            match item {
                Item::Statement(id) => checker.statement(*id),
                Item::Table(readings) => checker.table(readings, number),
            }
        }
        checker.find_contradictions(&scan.listed_gains);
        checker.find_unmet_threshold();
        checker.find_misquoted_limits(&scan.limit_rows);
        checker.checked.sort_by_key(|checked| checked.id);
        checker
    }

    fn record(&mut self, id: Id, status: Status, computed: Option<Span>, uses: Vec<Id>) -> &mut Checked {
        let (quantity, computed, at) =
            (self.mentions[id].quantity(), computed.map(|span| span.mid), self.checked.len());
        self.checked.push(Checked {
            id,
            quantity,
            status,
            computed,
            uses,
            method: None,
            cause: None,
            verdict_changes: None,
            entry: None,
        });
        &mut self.checked[at]
    }

    fn mark_verdict(&mut self, first: usize, changes: Option<bool>) {
        self.checked[first..]
            .iter_mut()
            .filter(|checked| checked.status == Status::Differs)
            .for_each(|checked| checked.verdict_changes = changes);
    }

    fn mark(&self) -> Mark {
        Mark {
            checked: self.checked.len(),
            entries: self.entries.len(),
            others: [self.findings.len(), self.results.len(), self.ratios.len(), self.sums.len()],
        }
    }

    fn rewind(&mut self, Mark { checked, entries, others: [findings, results, ratios, sums] }: Mark) {
        self.checked.truncate(checked);
        self.entries.truncate(entries);
        self.findings.truncate(findings);
        self.results.truncate(results);
        self.ratios.truncate(ratios);
        self.sums.truncate(sums);
    }

    pub fn figure(&self, checked: &Checked) -> Figure {
        let entry = checked.entry.and_then(|entry| self.entries.get(entry));
        let input =
            |id: &Id| (self.mentions[*id].quantity().to_owned(), self.mentions[*id].with_unit().into());
        Figure {
            mode: entry.map(|entry| entry.label.clone()).filter(|label| !label.is_empty()),
            rules: entry
                .and_then(|entry| entry.rule.as_ref())
                .filter(|_| checked.quantity == "limit")
                .map(|rule| rule.rules.id.to_owned()),
            method: checked.method.map(|method| method.id().to_owned()),
            inputs: checked.uses.iter().map(input).collect(),
            quantity: checked.quantity,
            cause: checked.cause.clone(),
            verdict_changes: checked.verdict_changes,
            ..Figure::of(&self.mentions[checked.id], self.document, checked.status, checked.computed)
        }
    }
}

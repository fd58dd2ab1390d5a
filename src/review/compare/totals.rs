//! What a sum should be: its terms, each traced to a source.

use super::Comparison;
use super::cause::{self, Suspects};
use super::sheet::Sheet;
use crate::bands::{self, Technology};
use crate::review::figure::Status;
use crate::review::span::Span;
use crate::review::transcript::{Id, Kind, Mention, Role, is_total};

/// The most terms of which every subset is tried.
const MOST_TERMS: usize = 12;
/// With more sources than this, and no names, which of them a sum adds cannot be told.
const FEW_SOURCES: usize = 3;

/// A source as a term, in one of the ways that labs add it.
#[derive(Clone, Copy)]
pub struct Addend {
    pub sheet: usize,
    printed: Span,
    pub right: Span,
    /// Why `right` is not what is printed.
    slip: Option<&'static str>,
    /// Its limit in the unit of its result, where the result itself is the term.
    pub limit: Option<f64>,
}

pub struct Total {
    pub right: Span,
    pub terms: Vec<Addend>,
    pub cause: Option<String>,
}

fn total(terms: &[Addend], part: fn(&Addend) -> Span) -> Span {
    terms.iter().fold(Span::exact(0.0), |sum, term| sum + part(term))
}

impl Comparison<'_> {
    /// The terms that one source may be: its share, its result as it stands, and its field unsquared.
    fn addends(&self, at: usize, bound: Option<f64>) -> Vec<Addend> {
        let sheet: &Sheet = &self.sheets[at];
        let Some(&result) = sheet.results.first() else { return Vec::new() };
        let (mention, differs) = (self.mention(result.id), |id: Id| {
            self.checks.get(&id).is_some_and(|check| check.status == Status::Differs)
        });
        let slip = (differs(result.id) || sheet.limits.iter().any(|limit| differs(limit.id)))
            .then_some(cause::CARRIED);
        let addend = |printed, right, slip: Option<_>| Addend {
            sheet: at,
            printed,
            right: if slip.is_some() { right } else { printed },
            slip,
            limit: None,
        };
        let mut addends = Vec::new();
        let is_field =
            mention.kind() == Kind::Electric && sheet.band.is_none_or(|band| band.value.low.mhz() >= 10.0);
        if let Some((right, printed)) = sheet.share {
            let both = if slip.is_some() {
                printed
            } else {
                Span { low: right.low.min(printed.low), mid: right.mid, high: right.high.max(printed.high) }
            };
            addends.push(addend(both.widened(0.002), right, slip));
            addends.extend(
                is_field
                    .then(|| addend(printed.powf(0.5).widened(0.002), right, Some(cause::UNSQUARED_FIELDS))),
            );
        }
        if let Some(ratio) = sheet.ratio.filter(|_| !is_field) {
            let printed = self.mention(ratio.id);
            addends.insert(
                0,
                addend(
                    printed.to_base(printed.rounding()),
                    ratio.right,
                    differs(ratio.id).then_some(cause::CARRIED),
                ),
            );
        }
        for result in &sheet.results {
            let mention = self.mention(result.id);
            let right = result.right.map(|base| mention.unit.express(base));
            let limit = sheet
                .share
                .filter(|_| mention.kind() != Kind::Electric && result.id == sheet.results[0].id)
                .map(|(share, _)| right.mid / share.mid);
            // Results may be added as they are only where each has the limit that their sum is held to.
            let excess = bound.zip(limit).map(|(bound, limit)| bound / limit).filter(|&excess| excess > 1.02);
            let slip = excess
                .map(|_| "results with different limits were added as they are")
                .or(differs(result.id).then_some(cause::CARRIED));
            addends.extend((!mention.unit.is_level()).then(|| Addend {
                limit: limit.or(Some(f64::INFINITY)),
                ..addend(mention.rounding(), right.scaled(excess.unwrap_or(1.0)), slip)
            }));
        }
        addends
    }

    fn recent(&self, most: usize) -> Vec<usize> {
        let mut recent: Vec<usize> =
            (0..self.sheets.len()).rev().filter(|&at| self.sheets[at].is_source()).take(most).collect();
        recent.reverse();
        recent
    }

    /// A sum with its terms written out, each traced to a source where it can be.
    fn worked_total(&self, mention: &Mention, bound: Option<f64>) -> Option<Total> {
        let ((printed, holds), worked) = (self.allowance.worked(mention)?, mention.worked.as_ref()?);
        let (terms, recent) =
            (worked.expression.terms(), if self.is_ours() { Vec::new() } else { self.recent(200) });
        let (mut found, mut strays) = (Vec::<Addend>::new(), Vec::new());
        for term in &terms {
            let span = self.allowance.evaluate(term);
            let is_plain = term.factors(1.0).is_some_and(|factors| factors.len() == 1);
            let unused = recent.iter().rev().filter(|&&at| found.iter().all(|term| term.sheet != at));
            let fitting = unused
                .flat_map(|&at| self.addends(at, bound))
                .filter(|addend| addend.printed.meets(span) && (is_plain || addend.limit.is_none()));
            match fitting.min_by_key(|addend| addend.slip.is_some()) {
                Some(addend) => found.push(Addend { printed: span, ..addend }),
                None => strays.push(span),
            }
        }
        let scale = printed.mid / self.allowance.evaluate(&worked.expression).mid;
        let slipped = || found.iter().filter(|term| term.slip.is_some());
        let mut change: f64 = slipped().map(|term| term.right.mid - term.printed.mid).sum();
        let mut cause = slipped().find_map(|term| term.slip);
        // A larger term may come from another mode or report, and claims no more than is so.
        let left: Vec<Span> = recent
            .iter()
            .filter(|&&at| found.iter().all(|term| term.sheet != at))
            .filter_map(|&at| Some(self.sheets[at].share?.0))
            .collect();
        if let ([stray], false) = (&strays[..], found.is_empty())
            && let Some(least) = left
                .iter()
                .min_by(|a, b| a.mid.total_cmp(&b.mid))
                .filter(|least| stray.high < 0.98 * least.low && left.len() == 1)
        {
            (change, cause) = (change + least.mid - stray.mid, Some("a term is not the one in its row"));
        }
        let right = printed.map(|sum| sum + change * scale);
        let cause =
            if holds { cause.map(str::to_owned) } else { Suspects::default().explain(mention, printed, 1.0) };
        (holds || worked.complete).then_some(Total {
            right,
            terms: if strays.is_empty() { found } else { Vec::new() },
            cause,
        })
    }

    /// A sum of the terms that stand beside it in its row.
    fn row_total(&self, sheets: &[usize], mention: &Mention) -> Option<Total> {
        let figures =
            sheets.iter().flat_map(|&at| self.sheets[at].source.figures.iter().map(move |&id| (at, id)));
        let mut figures: Vec<(usize, Id)> = figures
            .filter(|&(_, id)| self.mention(id).line() == mention.line() || sheets.len() == 1)
            .collect();
        figures.sort_by_key(|&(_, id)| id);
        figures.dedup_by_key(|&mut (_, id)| id);
        let of = |role: Role| -> Vec<Addend> {
            let own = figures.iter().filter(|&&(_, id)| {
                self.mention(id).role == role
                    && (role == Role::Ratio
                        || mention.kind() == Kind::Bare
                        || self.mention(id).kind() == mention.kind())
            });
            let addend = |&(sheet, id): &(usize, Id)| {
                let (term, wrong) =
                    (self.mention(id), self.checks.get(&id).filter(|check| check.status == Status::Differs));
                let in_unit = |span: Span| {
                    if mention.kind() == Kind::Bare && role == Role::Value {
                        span.map(|base| term.unit.express(base))
                    } else {
                        span
                    }
                };
                let printed = in_unit(term.to_base(term.rounding()));
                Addend {
                    sheet,
                    printed,
                    right: wrong.and_then(|check| check.right).map_or(printed, in_unit),
                    slip: wrong.map(|_| cause::CARRIED),
                    limit: None,
                }
            };
            own.map(addend).collect()
        };
        let terms = [of(Role::Ratio), of(Role::Value)].into_iter().find(|terms| terms.len() > 1)?;
        let right = total(&terms, |term| term.right);
        let cause = terms
            .iter()
            .find_map(|term| term.slip)
            .map(str::to_owned)
            .or(Suspects::default().explain(mention, right, 1.0));
        Some(Total { right, terms: Vec::new(), cause })
    }

    /// What tells a source's radio from others: its technology, and its half of the spectrum.
    fn radio(&self, at: usize) -> (Option<Technology>, Option<bool>) {
        let sheet = &self.sheets[at];
        let family = bands::families(&sheet.source.name()).first().copied();
        (
            family,
            sheet
                .band
                .filter(|_| family != Some(Technology::Cellular))
                .map(|band| band.value.low.ghz() > 3.0),
        )
    }

    fn worst_of_each_radio(&self, sheets: &[usize]) -> Vec<usize> {
        let share = |at: usize| self.sheets[at].share.map_or(0.0, |share| share.0.mid);
        let mut worst: Vec<usize> = Vec::new();
        for &at in sheets {
            match worst.iter_mut().find(|other| self.radio(**other) == self.radio(at)) {
                Some(other) => *other = if share(at) > share(*other) { at } else { *other },
                None => worst.push(at),
            }
        }
        worst
    }

    /// A sum that is given without its terms adds some of the sources near it.
    fn stated_total(
        &self,
        mention: &Mention,
        bound: Option<f64>,
        part: &[usize],
        adds_all: bool,
    ) -> Option<Total> {
        let mut near = if part.len() > 1 { part.to_vec() } else { self.recent(4 * MOST_TERMS) };
        let worst = self.worst_of_each_radio(&near);
        let is_known =
            adds_all || near.len() <= FEW_SOURCES || near.iter().all(|&at| self.radio(at).0.is_some());
        // A row of totals leaves out no radio, unless it names those that it adds.
        let needed = if adds_all { &worst[..] } else { &[] };
        near.sort_by_key(|at| !worst.contains(at));
        near.truncate(MOST_TERMS);
        let kinds: [fn(&Addend) -> bool; 3] = [
            |addend| addend.limit.is_none() && addend.slip != Some(cause::UNSQUARED_FIELDS),
            |addend| addend.limit.is_some(),
            |addend| addend.slip == Some(cause::UNSQUARED_FIELDS),
        ];
        let as_printed = |span: Span| if mention.kind() == Kind::Bare { span } else { mention.to_base(span) };
        let addends = |sheets: &[usize], kind: fn(&Addend) -> bool| -> Vec<Addend> {
            sheets.iter().filter_map(|&at| self.addends(at, bound).into_iter().find(kind)).collect()
        };
        for kind in kinds.into_iter().skip(usize::from(mention.kind() != Kind::Bare)) {
            let all = addends(&near, kind);
            let subsets = (1..1_usize << all.len()).rev().map(|chosen| {
                all.iter()
                    .enumerate()
                    .filter(|(at, _)| chosen >> at & 1 == 1)
                    .map(|(_, term)| *term)
                    .collect::<Vec<_>>()
            });
            let covers = |terms: &[Addend]| {
                needed
                    .iter()
                    .all(|&radio| terms.iter().any(|term| self.radio(term.sheet) == self.radio(radio)))
            };
            let mut subsets = subsets.filter(|terms| (terms.len() > 1 || all.len() == 1) && covers(terms));
            if let Some(terms) = subsets
                .find(|terms| self.allowance.accepts(as_printed(total(terms, |term| term.printed)), mention))
            {
                let cause = terms.iter().find_map(|term| term.slip).map(str::to_owned);
                return Some(Total { right: as_printed(total(&terms, |term| term.right)), terms, cause });
            }
        }
        // A larger sum may hold a radio that another report evaluates.
        let terms = addends(
            if worst.len() < 2 { &near } else { &worst },
            kinds[usize::from(mention.kind() != Kind::Bare)],
        );
        let right = as_printed(total(&terms, |term| term.right));
        let cause = Suspects::default().explain(mention, right, 1.0);
        (is_known && terms.len() > 1 && (mention.base() < right.low || adds_all || cause.is_some())).then(
            || Total {
                right,
                terms,
                cause: cause.or(Some("no choice of the sources adds up to it".to_owned())),
            },
        )
    }

    /// What the sum `id` of the sheet `at` should be. The sheets from `first` on are of its table.
    pub(super) fn total_of(&self, id: Id, at: usize, first: usize, bound: Option<f64>) -> Option<Total> {
        let (mention, source) = (self.mention(id), self.sheets[at].source);
        let part: Vec<usize> = (first..self.sheets.len()).filter(|&at| self.sheets[at].is_source()).collect();
        let is_in_row = |other: &usize| {
            *other == at || self.sheets[*other].source.figures.first() == source.figures.first()
        };
        let row: Vec<usize> = (at.saturating_sub(MOST_TERMS).max(first)..=at).filter(is_in_row).collect();
        let is_repeated =
            |sum: &&Sum| self.allowance.accepts(self.allowance.input(self.mention(sum.id)), mention);
        let repeated =
            |sum: &Sum| Total { right: sum.right, terms: Vec::new(), cause: Some(cause::CARRIED.to_owned()) };
        let adds_all = is_total(&source.mode)
            && bands::families(&source.mode).is_empty()
            && (2..=MOST_TERMS).contains(&part.len());
        self.worked_total(mention, bound)
            .or_else(|| self.row_total(&row, mention).filter(|_| source.is_row))
            .or_else(|| self.sums.iter().rev().take(20).find(is_repeated).map(repeated))
            .or_else(|| self.stated_total(mention, bound, &part, adds_all))
    }
}

pub struct Sum {
    pub id: Id,
    /// As a share, or in the unit that its terms have.
    pub right: Span,
    /// The sheets that it adds, if all are known.
    pub members: Vec<usize>,
    pub passes: Option<bool>,
    pub passes_as_printed: Option<bool>,
}

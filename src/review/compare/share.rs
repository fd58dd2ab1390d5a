//! A source's share of its limit: the power that is compared, the ratio, and the verdict.

use super::account::NO_TERMS;
use super::cause::{self, Suspects};
use super::level::{Form, Level};
use super::sheet::{Check, Known, Work};
use crate::review::figure::Status;
use crate::review::span::Span;
use crate::review::transcript::{Id, Kind, Origin, Role, Stage};
use crate::rules::{Method, exclusion_threshold};
use crate::units::print::trimmed;

/// Step a) of the SAR test exclusion is decided by its value to one decimal.
fn passes(value: f64, limit: f64, kind: Kind) -> bool {
    if kind == Kind::Bare { value < limit + 0.05 } else { value <= limit * (1.0 + 1e-9) }
}

fn is_field(kind: Kind) -> bool {
    matches!(kind, Kind::Electric | Kind::Magnetic)
}

impl Work<'_, '_> {
    /// The power that stands against the threshold `limit`.
    fn level_against(&self, limit: Id) -> Option<Level> {
        let levels = &self.sheet.levels;
        if !self.has_own_level() {
            let is_near = |level: &&Level| {
                level.is_last && self.origin(level.id).is_some_and(|origin| origin <= Origin::Before)
            };
            return levels.iter().filter(is_near).max_by(|a, b| a.span.mid.total_cmp(&b.span.mid)).cloned();
        }
        let own = || {
            levels.iter().filter(|level| self.is_own(level.id) && self.mention(level.id).stage().is_some())
        };
        let last =
            own().rfind(|level| level.id < limit && !self.mention(level.id).given).or(own().next_back())?;
        let ratios = self.own(Role::Ratio);
        let threshold = self.input(limit);
        let by_ratio =
            own().rev().find(|level| ratios.iter().any(|&ratio| self.accepts(level.span / threshold, ratio)));
        // A row that lists both powers leaves the reader to take the higher.
        let takes_both = self
            .sheet
            .rule
            .as_ref()
            .is_none_or(|rule| !matches!(rule.rule.method, Method::ErpThreshold | Method::EirpExemption));
        let is_open = self.mention(limit).says_under.is_none()
            && takes_both
            && ratios.is_empty()
            && self.own(Role::Duty).is_empty()
            && matches!(self.mention(last.id).stage(), Some(Stage::Eirp | Stage::Erp));
        let higher = own()
            .rfind(|level| !level.is_radiated())
            .filter(|level| is_open && level.span.low > last.span.high);
        Some(by_ratio.filter(|_| takes_both && !self.so_far.is_ours()).or(higher).unwrap_or(last).clone())
    }

    /// A power that is set against a threshold is the source's result.
    pub fn compared_power(&mut self) {
        let mut thresholds =
            self.sheet.limits.iter().filter(|limit| self.mention(limit.id).kind() == Kind::Power);
        let Some(level) = thresholds.next().and_then(|limit| self.level_against(limit.id)) else { return };
        let known = self.sheet.checks.iter().position(|check| check.id == level.id);
        let earlier = self.so_far.checks.get(&level.id).cloned();
        let stated = Check::new(level.id, self.mention(level.id), Status::Match, Some(self.input(level.id)));
        let check = known.map(|at| self.sheet.checks.remove(at)).or(earlier).unwrap_or(stated);
        self.sheet.checks.push(Check { quantity: "value", ..check });
        self.sheet.results.push(Known { id: level.id, right: level.span });
        let method = self.sheet.rule.as_ref().map_or(Method::SarExclusion, |rule| rule.rule.method);
        self.sheet.method = self.sheet.method.or(Some(method));
        if self.sheet.used.is_none() {
            let with_gain = self
                .final_routes(level.id, Form::Eirp)
                .into_iter()
                .find(|route| route.roots == level.roots && route.key.assumed.is_none());
            self.sheet.used = Some(with_gain.unwrap_or(level));
        }
    }

    /// Each result with each limit of its kind: printed, or else the rule's.
    fn pairs(&self) -> Vec<(Known, Span, Option<Id>)> {
        let mut pairs = Vec::new();
        for &result in &self.sheet.results {
            let kind = self.mention(result.id).kind();
            let mut printed: Vec<&Known> =
                self.sheet.limits.iter().filter(|limit| self.mention(limit.id).kind() == kind).collect();
            printed.sort_by_key(|limit| (!self.mention(limit.id).stated, limit.id < result.id));
            pairs.extend(printed.iter().map(|limit| (result, limit.right, Some(limit.id))));
        }
        for &result in self.sheet.results.iter().take(if pairs.is_empty() { 1 } else { 0 }) {
            let limits = match self.mention(result.id).kind() {
                Kind::Bare => vec![exclusion_threshold().get()],
                kind => self.unprinted_limits(result.id, kind).iter().map(|rule| rule.limit).collect(),
            };
            pairs.extend(limits.into_iter().map(|limit| (result, Span::exact(limit), None)));
        }
        pairs
    }

    /// Every result over every limit of its kind, with the figures used. The first is the one to expect.
    fn quotients(&self) -> Vec<(Span, Vec<Id>)> {
        let mut quotients = Vec::new();
        for (result, limit, limit_id) in self.pairs() {
            let (share, uses): (Span, Vec<Id>) =
                (result.right / limit, [result.id].into_iter().chain(limit_id).collect());
            let is_field = is_field(self.mention(result.id).kind());
            quotients.push((if is_field { share.powf(2.0) } else { share }, uses.clone()));
            quotients.extend((is_field && !self.so_far.is_ours()).then_some((share, uses)));
        }
        // Where both a field and a density are limited, we print the worse share.
        if self.so_far.is_ours()
            && self.sheet.results.iter().any(|result| is_field(self.mention(result.id).kind()))
        {
            return quotients.into_iter().max_by(|a, b| a.0.mid.total_cmp(&b.0.mid)).into_iter().collect();
        }
        quotients
    }

    /// A summary or a chart of ours repeats the share of the row with the same name.
    fn repeated_ratio(&mut self, id: Id) {
        let named = if self.so_far.is_ours() { self.namesakes() } else { Vec::new() };
        let shares: Vec<Span> = named.iter().filter_map(|sheet| Some(sheet.ratio?.right)).collect();
        match shares.iter().find(|share| self.accepts(**share, id)).or(shares.first()) {
            Some(share) => _ = self.judge(id, *share),
            None => self.unread(id, NO_TERMS),
        }
    }

    pub fn ratio(&mut self, id: Id) {
        let (mention, quotients) = (self.mention(id), self.quotients());
        let fitting = quotients.iter().find(|(share, _)| self.accepts(*share, id));
        let right = match fitting.or(quotients.first().filter(|(_, uses)| uses.len() > 1 && !mention.given)) {
            _ if mention.given => None,
            None if mention.worked.is_some()
                && (mention.in_table
                    || self.so_far.allowance.worked(mention).is_some_and(|(_, holds)| holds)) =>
            {
                self.arithmetic(id)
            }
            Some((share, uses)) => {
                let mut suspects = Suspects::default();
                let printed = |at: usize| uses.get(at).map_or(1.0, |&used| self.mention(used).base());
                suspects.add(printed(0) / printed(1) / share.mid, cause::CARRIED);
                let working = format!(
                    "{} / {}",
                    self.mention(uses[0]).with_unit(),
                    uses.last().map_or(String::new(), |&limit| self.mention(limit).with_unit())
                );
                let check = self.judge(id, *share);
                check.uses.clone_from(uses);
                if fitting.is_none() {
                    (check.cause, check.working) = (suspects.explain(mention, *share, 1.0), Some(working));
                }
                Some(if fitting.is_some() { self.carried(*share, id) } else { *share })
            }
            // It may repeat a ratio that stands elsewhere.
            None => {
                self.repeated_ratio(id);
                None
            }
        };
        self.sheet.ratio = self.sheet.ratio.or(Some(Known { id, right: right.unwrap_or(self.input(id)) }));
    }

    /// Sums up a source: its share, what its faults do to its verdict, and the figures that nothing accounts for.
    pub fn conclude(&mut self) {
        let pairs = self.pairs();
        if let Some(&(result, limit, limit_id)) = pairs.first() {
            let (mention, kind) = (self.mention(result.id), self.mention(result.id).kind());
            let printed_limit = limit_id.map_or(limit.mid, |id| self.mention(id).base());
            let power = if is_field(kind) { 2.0 } else { 1.0 };
            let printed = mention.to_base(mention.rounding()).scaled(1.0 / printed_limit);
            self.sheet.share = Some(((result.right / limit).powf(power), printed.powf(power)));
            let is_unread = |id: Id| {
                self.sheet.checks.iter().any(|check| check.id == id && check.status == Status::Unread)
            };
            // A source is judged by its most lenient limit where the text leaves several open.
            let open = pairs
                .iter()
                .filter(|pair| pair.0.id == result.id && pair.2.is_none_or(|id| !self.mention(id).stated));
            let lenient = open.map(|pair| pair.1.mid).fold(0.0, f64::max);
            let is_applied = limit_id.is_some_and(|id| self.mention(id).stated);
            let (printed_limit, limit) =
                if is_applied { (printed_limit, limit.high) } else { (lenient, lenient) };
            let (as_printed, rightly) =
                (passes(mention.base(), printed_limit, kind), passes(result.right.low, limit, kind));
            if self.is_own(result.id) && (is_applied || !is_unread(result.id)) {
                (self.sheet.passes_as_printed, self.sheet.passes) = (Some(as_printed), Some(rightly));
            }
            let differing = self.sheet.checks.iter_mut().filter(|check| check.status == Status::Differs);
            differing.for_each(|check| check.verdict_changes = Some(as_printed != rightly));
            self.find_false_pass(result.id, limit_id, mention.base() / printed_limit);
        }
        if self.sheet.band.is_none() {
            self.sheet.band = self.bands().first().copied();
        }
        self.check_method();
        self.account();
    }

    fn find_false_pass(&mut self, value: Id, limit: Option<Id>, share: f64) {
        let in_row = self
            .sheet
            .source
            .verdict
            .as_ref()
            .filter(|verdict| verdict.passes)
            .map(|verdict| (format!("the row says `{}`", verdict.text), verdict.spot));
        let in_text = limit
            .map(|id| self.mention(id))
            .filter(|limit| limit.says_under == Some(true) && limit.stated && !limit.in_table);
        let claim = in_row.or(in_text
            .map(|limit| (format!("the text says that it is under {}", limit.with_unit()), limit.spot())));
        if let Some((claim, spot)) = claim.filter(|_| self.sheet.passes_as_printed == Some(false)) {
            let message = format!(
                "{claim}, but its {} is {} times its limit",
                self.mention(value).with_unit(),
                trimmed(share, 4)
            );
            self.sheet.findings.push(self.so_far.finding(
                "false-pass",
                spot,
                message,
                "the source does not pass as printed",
            ));
        }
    }
}

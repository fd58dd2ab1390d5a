//! Faults of method in one source: the arithmetic holds, but it is not what the rule asks for.

use super::cause;
use super::level::{Form, Level};
use super::rule::Rule;
use super::sheet::Work;
use crate::assess::worst::judge;
use crate::diagnostic::Severity;
use crate::review::transcript::{Id, Kind, Role, Stage};
use crate::rules::{Body, Case, MOBILE_DISTANCE, Method, exclusion_threshold, exclusion_value};
use crate::tables::Word;
use crate::units::Power;
use crate::units::print::{exact, fixed, trimmed};

/// Two powers this close are the same, but for rounding.
const SAME: f64 = 1.012;

impl Work<'_, '_> {
    fn find(&mut self, code: &'static str, id: Id, message: String, hint: &'static str) {
        self.sheet.findings.push(self.so_far.finding(code, self.mention(id).spot(), message, hint));
    }

    /// A slip that multiplies the share by `factor` is a note if the source passes all the same.
    fn weigh(&mut self, code: &'static str, id: Id, message: String, hint: &'static str, factor: f64) {
        let changes = self.sheet.share.is_some_and(|(share, _)| share.low * factor > 1.0)
            && self.sheet.passes != Some(false);
        let effect = if changes { "the verdict changes" } else { "the verdict stands" };
        self.find(code, id, format!("{message}; {effect}"), hint);
        self.sheet
            .findings
            .last_mut()
            .into_iter()
            .filter(|_| !changes)
            .for_each(|finding| finding.severity = Severity::Note);
    }

    pub fn check_method(&mut self) {
        let Some(result) =
            self.sheet.results.first().map(|result| result.id).filter(|_| self.sheet.is_source())
        else {
            return;
        };
        self.check_range(result);
        self.check_measured();
        if !self.so_far.is_ours() {
            self.check_power(result);
            self.check_numeric_threshold(result);
        }
    }

    fn check_range(&mut self, result: Id) {
        let (band, distance) =
            (self.sheet.band.filter(|band| band.id.is_some_and(|id| self.is_own(id))), self.sheet.distance);
        let is_set_out = distance
            .and_then(|distance| distance.id)
            .is_some_and(|id| self.is_own(id) && (self.mention(id).stated || self.mention(id).given));
        let (band, cm) = (band.map(|band| band.value), distance.map_or(0.0, |distance| distance.value.cm()));
        let is_step_a = matches!(self.mention(result).kind(), Kind::Bare | Kind::Sar)
            && self.sheet.method == Some(Method::SarExclusion);
        let reason = match self.sheet.rule.as_ref().and_then(|rule| rule.refusal.clone()) {
            Some(refusal) => refusal,
            None if is_step_a
                && (cm > 5.0 || band.is_some_and(|band| band.low.mhz() < 100.0 || band.high.ghz() > 6.0)) =>
            {
                "step a) of the SAR test exclusion covers 100 MHz to 6 GHz, at up to 50 mm".to_owned()
            }
            None if self.sheet.method == Some(Method::Mpe)
                && is_set_out
                && cm < MOBILE_DISTANCE.cm()
                && band.is_some_and(|band| band.low.ghz() <= 6.0) =>
            {
                format!("at {} cm a device is portable, and is judged by SAR up to 6 GHz", exact(cm))
            }
            None => return,
        };
        self.find(
            "outside-range",
            result,
            format!("{}: {reason}", cause::OUTSIDE_RANGE),
            "ask for a method that covers this frequency and distance",
        );
    }

    /// A tune-up power is a maximum, which no measurement of the same kind may exceed.
    fn check_measured(&mut self) {
        let (Some((declared, top)), Some(used)) = (self.declared(), &self.sheet.used) else { return };
        let is_peak = |id: Id| self.mention(id).label.has(&[Word::Peak]);
        let measured = self.sheet.levels.iter().filter(|level| {
            let is_other = level.start.1 == Form::Conducted
                && level.roots == [level.id]
                && !used.roots.contains(&level.id);
            let is_stage = matches!(
                self.mention(level.id).stage(),
                Some(Stage::Measured | Stage::Plain | Stage::Average)
            );
            is_other
                && is_stage
                && self.is_own(level.id)
                && (!is_peak(level.id) || !self.mention(declared).label.has(&[Word::Average]))
        });
        let evaluated = top.max(used.top());
        let Some(highest) = measured
            .filter(|level| level.span.low > SAME * evaluated)
            .max_by(|a, b| a.span.mid.total_cmp(&b.span.mid))
        else {
            return;
        };
        let (id, factor) = (highest.id, highest.span.mid / evaluated);
        let message = format!(
            "{} was measured, above the {} dBm that is evaluated as the maximum",
            self.mention(id).with_unit(),
            trimmed(Power::from_mw(evaluated).dbm(), 4)
        );
        self.weigh(
            "measured-above-tune-up",
            id,
            message,
            "evaluate the higher power, or correct the tune-up range",
            factor,
        );
    }

    /// The power that `rule` takes, of those that the source gives.
    fn power_by_rule(&self, result: Id, rule: &Rule, compared: &Level) -> Option<Power> {
        let sheet = &self.sheet;
        let first = |form| {
            let routes = self.final_routes(result, form).into_iter().filter(|route| {
                route.roots == compared.roots
                    || (sheet.source.is_row || self.declared().is_some()) && self.is_own(route.id)
            });
            routes
                .filter(|route| route.key.assumed.is_none())
                .min_by(|a, b| a.span.mid.total_cmp(&b.span.mid))
        };
        let (conducted, eirp) = (first(Form::Conducted), first(Form::Eirp));
        let power = |level: &Option<Level>| level.as_ref().map(|level| Power::from_mw(level.span.low));
        // A level that is not given is taken to be too low to matter.
        let faint = Power::from_mw(1e-9);
        let case = Case {
            conducted: power(&conducted).or(Some(faint)),
            eirp: power(&eirp).or(Some(faint)),
            ..rule.case
        };
        judge(rule.rule, &case, &[rule.band]).ok().and_then(|judged| judged.worst.power)
    }

    /// That power against the one that the report compared.
    fn check_power(&mut self, result: Id) {
        let sheet = &self.sheet;
        let compared = if self.mention(result).kind() == Kind::Power {
            sheet.levels.iter().find(|level| level.id == result)
        } else {
            sheet.used.as_ref()
        };
        let (Some(rule), Some(compared), Some(true)) =
            (&sheet.rule, compared, sheet.method.map(Method::is_exemption))
        else {
            return;
        };
        let Some(needed) = self.power_by_rule(result, rule, compared) else { return };
        if needed.mw() <= SAME * compared.span.high {
            return;
        }
        let (factor, figures) = (
            needed.mw() / compared.span.mid,
            format!(
                "{} mW, where the rule takes {} mW",
                trimmed(compared.span.mid, 4),
                trimmed(needed.mw(), 4)
            ),
        );
        let has_own_gain =
            sheet.source.is_row && !self.own(Role::Gain).is_empty() && rule.rule.method != Method::LowPower;
        let hint = "compare the higher power with the threshold";
        match compared.owed {
            Some(tolerance) => self.weigh(
                "not-applied",
                tolerance,
                format!("the tolerance is stated and not added: {figures}"),
                hint,
                factor,
            ),
            None if compared.is_radiated() || has_own_gain => {
                self.find("lower-power", result, format!("{}: {figures}", cause::LOWER_POWER), hint)
            }
            None => self.weigh(
                "not-applied",
                result,
                format!("the antenna gain is stated and not applied: {figures}"),
                hint,
                factor,
            ),
        }
    }

    /// The rounding that KDB 447498 D01 orders, and its threshold for limbs.
    fn check_numeric_threshold(&mut self, result: Id) {
        let sheet = &self.sheet;
        let (Some(used), Some(band), Some(distance), Kind::Bare) =
            (&sheet.used, sheet.band, sheet.distance, self.mention(result).kind())
        else {
            return;
        };
        let by_rule = exclusion_value(Power::from_mw(used.span.mid), distance.value, band.value.high).1.get();
        let limit = sheet.rule.as_ref().map_or(exclusion_threshold().get(), |rule| rule.limit);
        let is_for_limb = sheet.rule.as_ref().is_some_and(|rule| rule.case.body == Body::Extremity);
        let printed = sheet.limits.first().map(|limit| limit.id);
        if by_rule > limit && sheet.passes == Some(true) {
            let message = format!(
                "from whole mW and mm, as the rule orders, the value is {}, which is above {}; the verdict changes",
                fixed(by_rule, 1),
                fixed(limit, 1)
            );
            self.find("rounding", result, message, "the SAR test exclusion does not apply");
        }
        let is_named = printed
            .is_some_and(|id| self.mention(id).label.has(&[Word::Extremity]) && self.mention(id).in_table);
        if let Some(printed) =
            printed.filter(|_| is_for_limb && !self.so_far.transcript.outline.says(Word::OnALimb))
        {
            let message = "the threshold of 7.5 is for a limb, and the text does not say that the device is held or worn on one".to_owned();
            let factor = if is_named { 1.0 } else { limit / exclusion_threshold().get() };
            self.weigh(
                "extremity-threshold",
                printed,
                message,
                "use 3.0 unless the device is used on a limb alone",
                factor,
            );
        }
    }
}

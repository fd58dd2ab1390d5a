//! Faults that are not arithmetic: a report contradicts itself, or does what its rule does not allow.

use super::powers::{Form, Level};
use super::scope::{Scope, is_quoted};
use super::{Allowance, Checker, Entry};
use crate::diagnostic::Severity;
use crate::review::cause;
use crate::review::figure::{Finding, Position};
use crate::review::read::Piece;
use crate::review::transcript::{Id, Kind, Mention, Role, Stage};
use crate::rules::{Conditions, MOBILE_DISTANCE, Method, Population};
use crate::units::print::{exact, trimmed};

impl Checker<'_> {
    pub(super) fn find(&mut self, code: &'static str, line: usize, message: String, hint: &'static str) {
        if self.findings.iter().rev().take(50).all(|found| found.message != message) {
            self.findings.push(Finding {
                code,
                severity: Severity::Warning,
                message,
                hint,
                position: Position::new(self.document, crate::review::read::Spot { line, area: None }),
            });
        }
    }

    pub(super) fn outside_range(&mut self, id: Id, reason: &str) {
        let message = format!("{}: {reason}", cause::OUTSIDE_RANGE);
        self.find(
            "outside-range",
            self.mentions[id].line,
            message,
            "ask for a method that covers this frequency and distance",
        );
    }

    /// Most exemptions take the conducted power, or the higher of that and the radiated power.
    pub(super) fn compared_power(&mut self, scope: &Scope, used: &Level, method: Method, at: Id) {
        let first = |form| {
            self.routes(scope, form)
                .into_iter()
                .find(|route| route.root == used.root || scope.is_row)
                .map(|route| route.span)
        };
        let has_gain = scope.is_row && !scope.with_role(Role::Gain, &self.mentions).is_empty();
        let conducted = || {
            let level = scope.levels.iter().rev().find(|level| {
                !level.is_radiated() && level.id < used.id && (level.root == used.root || scope.is_row)
            });
            level
                .filter(|level| scope.is_row || level.is_averaged() == used.is_averaged())
                .and_then(|level| if scope.is_row { first(Form::Conducted) } else { Some(level.span) })
        };
        let other = match (method, used.is_radiated()) {
            (
                Method::SarExclusion
                | Method::SarThreshold
                | Method::SarExemption
                | Method::LowPower
                | Method::OneMilliwatt,
                true,
            ) => conducted(),
            (Method::SarThreshold, false) if has_gain => first(Form::Erp),
            (Method::SarExemption, false) if has_gain => first(Form::Eirp),
            _ => None,
        };
        if let Some(higher) = other.filter(|other| other.low > 1.01 * used.span.high) {
            let message = format!(
                "{}: {} mW, where the rule takes {} mW",
                cause::LOWER_POWER,
                trimmed(used.span.mid, 4),
                trimmed(higher.mid, 4)
            );
            self.find(
                "lower-power",
                self.mentions[at].line,
                message,
                "compare the higher power with the threshold",
            );
        }
    }

    /// `stated` are in the text and `tabled` in tables; the first is the highest.
    fn contradiction(&mut self, what: &str, stated: Id, tabled: Id, factor_on_ratio: Option<f64>) {
        let (stated, tabled) = (&self.mentions[stated], &self.mentions[tabled]);
        let highest = self.entries.iter().filter_map(|entry| entry.share).reduce(f64::max);
        let effect = match highest.zip(factor_on_ratio) {
            Some((share, factor)) if share <= 1.0 && share * factor > 1.0 => {
                "; with the text's figure the verdict changes"
            }
            Some(_) => "; the verdict is the same with either",
            None => "",
        };
        let message = format!(
            "the text gives {what} as {}, but the table on {} uses {}{effect}",
            stated.with_unit(),
            Position::new(self.document, crate::review::read::Spot { line: tabled.line, area: None }),
            tabled.with_unit()
        );
        self.find("contradiction", stated.line, message, "ask the lab which figure is right");
    }

    /// The highest figure that `wanted` picks in the text, and in tables.
    fn highest(&self, wanted: impl Fn(&Mention) -> bool) -> Option<(Id, Id)> {
        let highest = |ids: &mut dyn Iterator<Item = Id>| {
            ids.filter(|&id| wanted(&self.mentions[id]))
                .reduce(|a, b| if self.mentions[b].base() > self.mentions[a].base() { b } else { a })
        };
        let mut stated = self.statements.iter().copied().filter(|&id| {
            !self.mentions[id].given && !self.mentions[id].bound && !is_quoted(&self.mentions[id])
        });
        highest(&mut stated).zip(highest(
            &mut self
                .entries
                .iter()
                .filter(|entry| entry.table.is_some())
                .flat_map(|entry| entry.ids.iter().copied()),
        ))
    }

    /// Whether some figure of `role` stands both in the text and in a table.
    fn agree_on(&self, role: Role) -> bool {
        let of_role = |id: &Id| self.mentions[*id].role == role;
        let mut tabled: Vec<f64> = self
            .entries
            .iter()
            .filter(|entry| entry.table.is_some())
            .flat_map(|entry| entry.ids.iter().copied())
            .filter(of_role)
            .map(|id| self.mentions[id].base())
            .collect();
        tabled.sort_by(f64::total_cmp);
        self.statements.iter().copied().filter(of_role).map(|id| self.mentions[id].base()).any(|stated| {
            tabled
                .get(tabled.partition_point(|&value| value < 0.985 * stated))
                .is_some_and(|&value| value < 1.015 * stated)
        })
    }

    pub(super) fn find_contradictions(&mut self, listed_gains: &[f64]) {
        if self.entries.iter().all(|entry| entry.table.is_none() || entry.method.is_none())
            || self.setting.allowance == Allowance::Own
        {
            return;
        }
        let factor = |checker: &Self, (stated, tabled): (Id, Id)| {
            checker.mentions[stated].base() / checker.mentions[tabled].base()
        };
        if let Some(pair) = self
            .highest(|mention| mention.role == Role::Gain && (mention.or_unit.is_none() || mention.in_table))
        {
            let is_listed = listed_gains.iter().any(|gain| gain * 1.015 > self.mentions[pair.0].base());
            let has_array =
                ["directional", "mimo", "array", "beamform"].iter().any(|word| self.setting.says(word));
            let in_doubt = self.mentions[pair.1].or_unit.is_some()
                && self.mentions[pair.0].number.value == self.mentions[pair.1].number.value;
            if !in_doubt
                && (factor(self, pair) > 1.015 && !is_listed && !self.setting.says("loss")
                    || !self.agree_on(Role::Gain) && !has_array && !is_listed)
            {
                self.contradiction("the antenna gain", pair.0, pair.1, Some(factor(self, pair)));
            }
        }
        if let Some(pair) = self
            .highest(|mention| mention.role == Role::Tolerance)
            .filter(|_| !self.agree_on(Role::Tolerance))
        {
            self.contradiction("the tolerance", pair.0, pair.1, Some(factor(self, pair)));
        }
        let is_separation = |mention: &Mention| {
            mention.role == Role::Distance
                && (mention.in_table || mention.label.has(&["separation", "distance", "atleast"]))
        };
        if let Some(pair) = self.highest(is_separation).filter(|&pair| {
            factor(self, pair) < 1.0
                && self.mentions[pair.1].base() > 0.5
                // 5 mm and 50 mm stand in the wording of the SAR test exclusion.
 && self.mentions[pair.0].base() != 0.5 && !(self.mentions[pair.0].base() == 5.0 && self.setting.says("exclusion"))
                && !self.agree_on(Role::Distance)
        }) {
            self.contradiction("the distance", pair.0, pair.1, None);
        }
        let is_output = |mention: &Mention| {
            mention.stage().is_some()
                && (mention.in_table
                    || mention.stated
                        && mention.label.has(&["output", "conducted", "tune"])
                        && !mention.label.has(&["peak"]))
        };
        if let Some(pair) = self.highest(is_output).filter(|&pair| {
            factor(self, pair) > 1.03
                && self.mentions[pair.0].stage() != Some(Stage::Nominal)
                && !self.setting.says("duty")
        }) {
            self.contradiction("the power", pair.0, pair.1, Some(factor(self, pair)));
        }
        self.find_category();
        self.find_lenient_edge();
    }

    fn find_category(&mut self) {
        let declares = |text: &str| {
            ["type: mobile", "category: mobile", "type mobile", "is a mobile"]
                .iter()
                .any(|phrase| text.contains(phrase))
                && !text.contains("portable")
        };
        let line = self.document.lines.iter().position(|line| declares(&line.text.to_lowercase()));
        let nearest = self
            .entries
            .iter()
            .filter(|entry| entry.method.is_some())
            .filter_map(|entry| entry.distance)
            .find(|&distance| distance < MOBILE_DISTANCE);
        if let Some((line, distance)) = line.zip(nearest) {
            let message = format!(
                "the text calls the device mobile, but it is evaluated at {} cm, which is portable",
                exact(distance.cm())
            );
            self.find("contradiction", line, message, "a mobile device is kept 20 cm or more from people");
        }
    }

    /// The text gives a band, the tables leave out its strictest edge, and the margin is thin enough to matter.
    fn find_lenient_edge(&mut self) {
        let ranges = self.statements.iter().map(|&id| &self.mentions[id]).filter(|mention| {
            mention.role == Role::Frequency && mention.upper.is_some() && !is_quoted(mention)
        });
        let lenient = ranges.take(20).find_map(|range| {
            let inside: Vec<&Entry> = self
                .entries
                .iter()
                .filter(|entry| {
                    entry.rule.is_some() && entry.band.is_some_and(|band| range.band().contains(band.low))
                })
                .collect();
            let (entry, rule) = inside
                .iter()
                .filter_map(|entry| Some((entry, entry.rule.as_ref()?)))
                .min_by(|a, b| a.1.limit.total_cmp(&b.1.limit))?;
            let limit =
                entry.ids.iter().map(|&id| &self.mentions[id]).find(|mention| mention.role == Role::Limit)?;
            let strictest = Self::over_band(rule, range.band(), limit.kind()).filter(|&strictest| {
                limit.kind() != Kind::Bare && strictest < 0.99 * rule.limit.min(limit.base())
            })?;
            let share =
                entry.share.map(|share| share * rule.limit / strictest).filter(|&share| share > 0.5)?;
            let effect = if share > 1.0 { "the verdict changes" } else { "the verdict stands" };
            let (band, strictest) = (range.with_unit(), trimmed(limit.unit.express(strictest), 4));
            Some((
                limit.line,
                format!(
                    "{}: over {band} the limit falls to {strictest} {}, and {effect}",
                    cause::LENIENT_EDGE,
                    limit.unit.symbol
                ),
            ))
        });
        if let Some((line, message)) = lenient {
            self.find("band-edge", line, message, "evaluate the band at its worst frequency");
        }
    }

    /// A quoted row of the FCC's table must start where the rule's row with the same formula does.
    pub(super) fn find_misquoted_limits(&mut self, rows: &[Vec<Piece>]) {
        let Some(mpe) = crate::rules::DEFAULT_RULES.method(Method::Mpe) else { return };
        let tables = [Population::General, Population::Occupational]
            .map(|population| (mpe.limits)(&Conditions { population, ..Conditions::default() }).tables);
        let start = |range: &str| {
            range.trim().split(|c: char| !c.is_ascii_digit() && c != '.').next()?.parse::<f64>().ok()
        };
        for row in rows {
            let [range, field, ..] = &row[..] else { continue };
            let rule = tables
                .iter()
                .flatten()
                .flat_map(|table| &table.rows)
                .find(|rule| rule[1].contains('f') && rule[1] == field.text.replace(' ', ""));
            if let Some(rule) = rule.filter(|rule| {
                start(&range.text)
                    .is_some_and(|printed| !range.text.contains(',') && Some(printed) != start(&rule[0]))
            }) {
                let message = format!(
                    "the limit table gives {} for {} MHz, but the rule has it for {} MHz",
                    field.text, range.text, rule[0]
                );
                self.find("misquoted-limit", range.line, message, "compare the table with 47 CFR 1.1310");
            }
        }
    }
}

//! What we would print in place of each of a source's figures, and the slips that would change it.

use crate::assess::Row;
use crate::assess::worst::{Judged, judge};
use crate::review::compare::cause::{self, Suspects};
use crate::review::transcript::{DIPOLE, Kind, Measure, Mention, Role, Stage};
use crate::rules::{Case, Comparison, MethodRule, Refusal, exclusion_value};
use crate::tables::Word;
use crate::units::{Amount, Band, Power, Unit};

/// Why there is no figure of ours to compare.
pub enum Missing {
    /// The input does not state it.
    Input,
    Refused(String),
}

/// One of our rows, by the original's method and at the frequency that it rightly chose.
pub struct Ours<'a> {
    pub row: &'a Row,
    pub rule: &'static MethodRule,
    pub case: Case,
    pub judged: Result<Judged, Refusal>,
}

/// What the rest of the original's row says about one of its powers.
#[derive(Clone, Copy)]
pub struct Neighbours {
    /// The row's tolerance, as a factor.
    pub tolerance: Option<f64>,
    pub is_last_power: bool,
    pub is_compared: bool,
}

fn in_base(amount: Amount, kind: Kind) -> Option<f64> {
    Some(Measure::from(amount.unit)).filter(|unit| unit.kind == kind).map(|unit| unit.to_base(amount.number))
}

impl Ours<'_> {
    pub fn at(&self, band: Band) -> Self {
        Self { judged: judge(self.rule, &self.case, &[band]), ..*self }
    }

    fn comparison(&self) -> Result<&Comparison, Missing> {
        match &self.judged {
            Ok(judged) => Ok(&judged.worst),
            Err(Refusal::NeedsGain) => Err(Missing::Input),
            Err(refusal) => Err(Missing::Refused(format!("{}: {}", cause::OUTSIDE_RANGE, refusal.reason()))),
        }
    }

    fn powers(&self, mention: &Mention, stage: Stage, around: Neighbours) -> Vec<Option<f64>> {
        let source = &self.row.source;
        let mw = |power: Option<Power>| power.map(Power::mw);
        let (measured, tune_up, conducted, eirp) =
            (mw(source.measured_mw), mw(source.tune_up_mw), mw(source.conducted_mw), mw(source.eirp_mw));
        let (stated, compared) = (
            source.nominal_dbm.map(|level| level.factor().get()),
            mw(self.comparison().ok().and_then(|worst| worst.power)),
        );
        // The input may have the tolerance folded into its power.
        let tolerance = source.tolerance_db.map(|tolerance| tolerance.factor().get()).or(around.tolerance);
        let nominal = tune_up.zip(tolerance).map(|(power, tolerance)| power / tolerance);
        let radiated = |dipole: f64| {
            let of = |power: Option<f64>| Some(power? * eirp? / conducted? / dipole);
            let early = !around.is_last_power || around.tolerance.is_some();
            [
                of(conducted),
                of(tune_up),
                of(nominal).filter(|_| early),
                of(measured).filter(|_| !around.is_last_power),
            ]
        };
        match stage {
            Stage::Eirp => radiated(1.0).to_vec(),
            Stage::Erp => radiated(DIPOLE).to_vec(),
            Stage::Compared => vec![compared],
            Stage::Plain if around.is_compared && !mention.label.has(&[Word::Conducted]) => vec![compared],
            Stage::Nominal => vec![stated, nominal],
            Stage::TuneUp => vec![
                tune_up,
                conducted,
                compared.filter(|_| around.is_last_power),
                nominal.filter(|_| around.tolerance.is_some()),
            ],
            Stage::Average => vec![
                conducted,
                measured.filter(|_| !around.is_last_power),
                stated.filter(|_| !around.is_last_power),
            ],
            Stage::Measured => vec![measured, stated, nominal, tune_up],
            Stage::Plain if around.is_last_power => vec![
                compared.filter(|_| self.rule.method.is_exemption()),
                tune_up,
                conducted,
                nominal.filter(|_| around.tolerance.is_some()),
                measured,
                stated,
            ],
            Stage::Plain => [
                vec![measured, tune_up, stated, nominal, conducted, compared],
                radiated(1.0).to_vec(),
                radiated(DIPOLE).to_vec(),
            ]
            .concat(),
        }
    }

    fn results(&self, mention: &Mention) -> Result<Vec<Option<f64>>, Missing> {
        let (worst, kind) = (self.comparison()?, mention.kind());
        let reflected = self.case.eirp.map(|eirp| eirp * worst.reflection);
        let step_a = |power| {
            self.judged
                .as_ref()
                .ok()
                .map(|judged| exclusion_value(power, self.case.distance, judged.frequency).0.get())
        };
        Ok(match (mention.role, kind) {
            (Role::Value | Role::Limit, Kind::Bare) if worst.value.unit != Unit::None => {
                return Err(Missing::Refused(format!(
                    "{}: step a) covers 100 MHz to 6 GHz, at up to 50 mm",
                    cause::OUTSIDE_RANGE
                )));
            }
            (Role::Value, Kind::Bare) if mention.label.has(&[Word::Unrounded]) => {
                vec![worst.unrounded.map(f64::from)]
            }
            (Role::Value, Kind::Bare) if mention.label.has(&[Word::Rounded]) && mention.in_table => {
                vec![Some(worst.value.number)]
            }
            (Role::Value, Kind::Bare) => vec![
                worst.unrounded.map(f64::from),
                Some(worst.value.number),
                worst.power.and_then(|power| step_a(Power::from_mw(power.mw().round()))),
            ],
            (Role::Value, Kind::Electric) => vec![
                in_base(worst.value, kind).or(reflected.map(|eirp| eirp.field_at(self.case.distance).v_m())),
            ],
            (Role::Value, _) => vec![in_base(worst.value, kind)],
            (Role::Limit, Kind::Power) if worst.limit.unit == Unit::None => {
                vec![step_a(Power::from_mw(1.0)).map(|per_milliwatt| worst.limit.number / per_milliwatt)]
            }
            (Role::Limit, _) => vec![
                in_base(worst.limit, kind)
                    .or(worst.field_limit.filter(|_| kind == Kind::Electric).map(|limit| limit.v_m())),
            ],
            _ => vec![
                Some(worst.ratio.get()),
                worst.unrounded.map(|value| value.share_of(worst.limit).get()),
                Some(worst.value.share_of(worst.limit).get()),
            ],
        })
    }

    /// The values, in the base unit, that `mention` may rightly have. The first is the one to expect.
    pub fn values(&self, mention: &Mention, around: Neighbours) -> Result<Vec<f64>, Missing> {
        let (source, margins) = (&self.row.source, &self.row.margins);
        let values = match mention.role {
            Role::Distance => vec![Some(self.row.applied_distance_cm.cm()), Some(source.distance_cm.cm())],
            Role::Gain => source
                .gain_dbi
                .iter()
                .chain(&source.antenna_gains_dbi)
                .map(|gain| Some(gain.numeric().get()))
                .collect(),
            Role::Tolerance => vec![source.tolerance_db.map(|tolerance| tolerance.factor().get())],
            Role::Duty => vec![Some(source.duty_cycle.get())],
            Role::Loss => [1.0, -1.0]
                .map(|sign| Some(Measure::DB.to_base(sign * source.cable_loss_db.unwrap_or_default().db())))
                .to_vec(),
            Role::FieldStrength => vec![
                source
                    .field_strength
                    .map(|field| crate::units::ElectricField::from_dbuv_m(field.level).v_m()),
            ],
            Role::Power(stage) => self.powers(mention, stage, around),
            Role::Value | Role::Limit | Role::Ratio => self.results(mention)?,
            Role::Margin => vec![margins.margin_db.map(|margin| margin.factor().get())],
            Role::LeastDistance if mention.is_advised_distance() => {
                vec![margins.advised_distance_cm.map(|distance| distance.cm())]
            }
            Role::LeastDistance => [margins.min_distance_cm, margins.advised_distance_cm]
                .map(|distance| distance.map(|distance| distance.cm()))
                .to_vec(),

            Role::GreatestGain => vec![margins.max_gain_dbi.map(|gain| gain.numeric().get())],
            Role::GreatestPower => vec![margins.max_power_dbm.map(|level| level.factor().get())],
            Role::Frequency
            | Role::Offset
            | Role::Chains
            | Role::Sum
            | Role::Bound
            | Role::Step
            | Role::Unknown => Vec::new(),
        };
        Some(values.into_iter().flatten().collect::<Vec<_>>())
            .filter(|values| !values.is_empty())
            .ok_or(Missing::Input)
    }

    pub fn suspects(&self, mention: &Mention) -> Suspects {
        let (source, mut suspects) = (&self.row.source, Suspects::default());
        let gain = source.gain_numeric.map(|gain| gain.get());
        if mention.role == Role::Gain {
            gain.into_iter().for_each(|gain| suspects.gain(gain));
        }
        if !matches!(mention.role, Role::Power(_) | Role::Value | Role::Ratio | Role::LeastDistance) {
            return suspects;
        }
        source
            .tolerance_db
            .iter()
            .for_each(|tolerance| suspects.add(1.0 / tolerance.factor().get(), cause::NO_TOLERANCE));
        source
            .measured_mw
            .zip(source.tune_up_mw)
            .iter()
            .for_each(|&(measured, top)| suspects.add((measured / top).get(), cause::NO_TOLERANCE));
        let compared = self.comparison().ok().and_then(|worst| worst.power).filter(|_| {
            self.rule.method.is_exemption() && !matches!(mention.stage(), Some(Stage::Eirp | Stage::Erp))
        });
        if let Some((compared, conducted)) = compared
            .zip(source.conducted_mw)
            .filter(|_| self.rule.method != crate::rules::Method::ErpThreshold)
        {
            let lower = [Some(conducted), source.erp_mw, source.eirp_mw]
                .into_iter()
                .flatten()
                .filter(|&other| other < compared && (other == conducted || compared == conducted));
            lower.for_each(|lower| suspects.add((lower / compared).get(), cause::LOWER_POWER));
        }
        gain.into_iter().for_each(|gain| suspects.gain(gain));
        suspects.radiated();
        suspects.add(DIPOLE, "EIRP was used for ERP");
        source.tune_up_mw.iter().for_each(|power| suspects.power(power.mw()));
        if mention.stage().is_none() && !self.rule.method.is_exemption() {
            suspects.distance(source.distance_cm.cm());
        }
        suspects
    }
}

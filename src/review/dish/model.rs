//! Our calculation of a station: from the inputs that its report prints, or from a row of a device file.

use super::station::{Number, Station, What};
use crate::assess::dish::reach;
use crate::assess::worst::{judge, least_distance};
use crate::assess::{Assessment, Row};
use crate::review::span::Span;
use crate::review::transcript::{Measure, key};
use crate::rules::aperture::{Beam, Region};
use crate::rules::{Case, Dish, Method, MethodRule, Population, Trace, rule_set};
use crate::units::{Amount, Band, Distance, Frequency, Power, Ratio};

/// Filings round the speed of light and π.
pub const LAB_SLACK: f64 = 0.0025;

pub struct Model {
    rule: &'static MethodRule,
    /// The inputs as they stand, and then each extreme of their rounding. The frequency is that of the regions.
    pub cases: Vec<Case>,
    bands: Vec<Band>,
    /// It has a filing's own inputs, so its near field may rest on the stated efficiency alone.
    pub is_of_filing: bool,
}

fn in_base(amount: Amount) -> f64 {
    Measure::from(amount.unit).to_base(amount.number)
}

fn mhz_of(wavelength_cm: f64) -> f64 {
    (Frequency::from_mhz(1.0).wavelength() / Distance::from_cm(wavelength_cm)).get()
}

/// A filing works from its rounded wavelength, which counts only where the frequency bears it out.
fn frequency(station: &Station) -> Option<Span> {
    let stated = station.bands.iter().map(|band| band.low).reduce(Frequency::min).map(Frequency::mhz);
    let stated = stated.or(station.frequency.as_ref().map(Number::base));
    let implied = station.claimed(&What::Wavelength).map(|wavelength| wavelength.rounding().map(mhz_of));
    match (stated, implied) {
        (Some(mid), Some(implied)) if implied.widened(LAB_SLACK).meets(Span::exact(mid)) => {
            Some(Span { low: implied.mid.min(mid), mid, high: implied.mid.max(mid) })
        }
        _ => stated.map(Span::exact).or(implied),
    }
}

impl Model {
    pub fn as_stated(station: &Station) -> Option<Self> {
        let factor = |number: &Option<Number>| number.as_ref().map_or(Span::exact(1.0), Number::as_input);
        let gain = station.gain.as_ref().or(station.claimed(&What::NumericGain))?.as_input();
        let (power, duty, loss) =
            (station.power.as_ref()?.as_input(), factor(&station.duty_cycle), factor(&station.loss));
        let (frequency, diameter) = (frequency(station)?, station.diameter.as_ref()?.base());
        [power.low, gain.low, frequency.low, diameter].iter().all(|input| *input > 0.0).then_some(())?;
        let case = |level: fn(Span) -> f64, pitch: fn(Span) -> f64| {
            let conducted = Power::from_mw(level(power * duty));
            let loss = Ratio::new(level(Span::exact(1.0) / loss)).inverse().decibels();
            let dish = Dish {
                diameter: Distance::from_cm(diameter),
                efficiency: station.efficiency.as_ref().map(|stated| Ratio::new(level(stated.as_input()))),
                feed_diameter: station.feed_diameter.as_ref().map(|feed| Distance::from_cm(feed.base())),
                loss,
            };
            Case {
                frequency: Frequency::from_mhz(pitch(frequency)),
                distance: station
                    .distance
                    .as_ref()
                    .map_or(Distance::from_m(1.0), |at| Distance::from_cm(at.base())),
                conducted: Some(conducted),
                eirp: Some((conducted - loss) * Ratio::new(level(gain))),
                duty_cycle: Some(Ratio::new(duty.mid)),
                dish: Some(dish),
                conditions: station.conditions,
                ..Case::default()
            }
        };
        let [low, mid, high]: [fn(Span) -> f64; 3] = [|span| span.low, |span| span.mid, |span| span.high];
        let one_channel = vec![Band::mhz(frequency.mid, frequency.mid)];
        Some(Self {
            rule: station.rules.method(Method::Aperture)?,
            cases: vec![case(mid, mid), case(low, low), case(low, high), case(high, low), case(high, high)],
            bands: if station.bands.is_empty() { one_channel } else { station.bands.clone() },
            is_of_filing: !station.is_ours,
        })
    }

    pub fn of_row(station: &Station, assessment: &Assessment, row: &Row) -> Option<Self> {
        let (bands, lowest) = (row.source.bands.clone(), row.around.beam.as_ref()?.frequency_mhz);
        let is_covered = |span: &Span| bands.iter().any(|band| band.contains(Frequency::from_mhz(span.mid)));
        let span = frequency(station).filter(|span| !station.is_ours && is_covered(span));
        let span = span.unwrap_or(Span::exact(lowest.mhz()));
        let at = |mhz| Case { frequency: Frequency::from_mhz(mhz), ..row.source.case(assessment.conditions) };
        let cases = [span.mid, span.low, span.high].map(at).to_vec();
        Some(Self {
            rule: rule_set(assessment.rules)?.method(Method::Aperture)?,
            cases,
            bands,
            is_of_filing: false,
        })
    }

    /// What `figure` gives over the rounding of the inputs.
    pub fn span(&self, figure: impl Fn(&Case) -> Option<f64>) -> Option<Span> {
        let all: Vec<f64> = self.cases.iter().map(figure).collect::<Option<_>>()?;
        let widened =
            |span: Span, own: &f64| Span { low: span.low.min(*own), high: span.high.max(*own), ..span };
        Some(all.iter().fold(Span::exact(*all.first()?), widened)).filter(|span| span.mid.is_finite())
    }

    /// In the base unit.
    pub fn figure(&self, what: &What) -> Option<Span> {
        self.span(|case| self.figure_of(what, case))
    }

    fn figure_of(&self, what: &What, case: &Case) -> Option<f64> {
        let (beam, judged) = (Beam::of(case).ok()?, || judge(self.rule, case, &self.bands).ok());
        let reach = |population: &Population| reach(self.rule, case, &self.bands, *population);
        let tune_up = case.conducted? * case.duty_cycle?.inverse();
        Some(match what {
            What::OnAxis => in_base(judged()?.worst.value),
            What::Limit => in_base(judged()?.worst.limit),
            What::Ratio => judged()?.worst.ratio.get(),
            What::Highest(region) => beam.highest_in(*region)?.w_m2(),
            What::Edge(region) => beam.edge_of(*region)?.cm(),
            What::LimitFor(population) => in_base(reach(population)?.limit),
            What::DistanceFor(population) => in_base(reach(population)?.distance_m),
            What::Margin => judged()?.headroom(case).get(),
            What::LeastDistance => least_distance(self.rule, case, &self.bands, &judged()?)?.cm(),
            What::GreatestPower => (tune_up * judged()?.headroom(case)).mw(),
            What::FeedPower => beam.power.mw(),
            What::Wavelength => self.cases.first()?.frequency.wavelength().cm(),
            What::NumericGain => beam.gain.get(),
            What::Step(name) => match name.as_str() {
                "ratio" => judged()?.worst.ratio.get(),
                "time-averagedpower" => case.conducted?.mw(),
                "dutycycleinthebusiestwindow" => case.duty_cycle?.get(),
                "tune-uppower" | "measuredpower" | "conductedpower" => tune_up.mw(),
                _ => {
                    let mut trace = Trace::on();
                    (self.rule.apply)(&Case { frequency: judged()?.frequency, ..*case }, &mut trace).ok()?;
                    in_base(trace.into_steps().into_iter().find(|step| key(step.name) == *name)?.result)
                }
            },
            What::Unplaced => return None,
        })
    }

    /// The share of a limit that a region takes, or with none the point that is judged.
    pub fn share(&self, about: Option<(Region, Population)>) -> Option<Span> {
        let Some((region, population)) = about else { return self.figure(&What::Ratio) };
        Some(self.figure(&What::Highest(region))? / self.figure(&What::LimitFor(population))?)
    }
}

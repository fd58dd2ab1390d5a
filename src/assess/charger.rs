//! A charger's result in full: each reading, each field against its limit, each condition, and why it does not pass.

use super::choice::Entry;
use crate::rules::charger::{FREQUENCY_BELOW, MOST_COIL_POWER};
use crate::rules::survey::{Charger, Field, Gap, Position};
use crate::rules::{ChargerFields, KdbConditions, MOBILE_DISTANCE, SHARE_OF_LIMIT};
use crate::units::print::{against, exact};
use crate::units::{Amount, Band, Distance, ElectricField, MagneticField, Ratio, Unit};
use serde::{Serialize, Serializer};

/// More gaps than this are counted, not listed.
const MOST_GAPS: usize = 4;

#[derive(Debug, Clone, Serialize)]
pub struct ChargerResult {
    /// The frequencies with their unit, as chargers are described.
    pub frequencies: String,
    pub readings: Vec<JudgedReading>,
    pub electric: JudgedField,
    pub magnetic: JudgedField,
    /// Empty where the limits alone decide.
    pub conditions: Vec<Condition>,
    /// The readings that are lacking, in words.
    pub lacking: Option<String>,
    #[serde(skip)]
    pub applied: ChargerFields,
}

#[derive(Debug, Clone, Serialize)]
pub struct JudgedReading {
    pub mode: String,
    pub position: Position,
    pub distance_cm: Distance,
    pub e_v_m: Option<ElectricField>,
    pub h_a_m: Option<MagneticField>,
    #[serde(serialize_with = "in_microtesla")]
    pub b_ut: Option<MagneticField>,
    /// Of the worse field.
    pub ratio: Ratio,
    /// No farther reading stands for the distance assessed in its place.
    pub counted: bool,
}

fn in_microtesla<S: Serializer>(field: &Option<MagneticField>, serializer: S) -> Result<S::Ok, S::Error> {
    field.map(MagneticField::microtesla).serialize(serializer)
}

/// One field's highest reading, against its lowest limit in the frequency range.
#[derive(Debug, Clone, Serialize)]
pub struct JudgedField {
    pub value: Option<Amount>,
    pub limit: Amount,
    pub half_limit: Option<Amount>,
    pub unit: Unit,
    pub ratio: Option<Ratio>,
    pub within_limit: Option<bool>,
    pub under_half: Option<bool>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Condition {
    pub text: String,
    pub answer: String,
    /// Absent where no figure can show it, and the result rests on it.
    pub met: Option<bool>,
}

fn judged_field(applied: &ChargerFields, field: Field) -> JudgedField {
    let (limit, ratio) = (applied.limit(field), applied.ratio_of(field));
    let share = applied.conditions.map(|_| SHARE_OF_LIMIT);
    JudgedField {
        value: applied.highest(field),
        limit,
        half_limit: share.map(|share| Amount::new(limit.number * share.get(), limit.unit)),
        unit: limit.unit,
        ratio,
        within_limit: ratio.map(Ratio::within_limit),
        under_half: ratio.zip(share).map(|(ratio, share)| (ratio / share).under_limit()),
    }
}

fn frequencies(bands: &[Band]) -> String {
    let in_khz = |band: &Band| Band::mhz(band.low.mhz() * 1e3, band.high.mhz() * 1e3);
    let written = |band: &Band| {
        if band.low.mhz() < 1.0 { format!("{} kHz", in_khz(band)) } else { format!("{band} MHz") }
    };
    bands.iter().map(written).collect::<Vec<_>>().join(", ")
}

fn place(at: Distance) -> String {
    if at.cm() > 0.0 { format!("at {} cm or closer", exact(at.cm())) } else { "at contact".to_owned() }
}

fn lacking(charger: &Charger, at: Distance) -> Option<String> {
    let gaps = charger.gaps(at);
    let alike: Vec<&[Gap]> = gaps.chunk_by(|a, b| (a.mode, &a.positions) == (b.mode, &b.positions)).collect();
    let written = |gaps: &&[Gap]| {
        let fields: Vec<&str> = gaps.iter().map(|gap| gap.field.symbol()).collect();
        let positions: Vec<&str> = gaps[0].positions.iter().map(|position| position.name()).collect();
        let mode = Some(gaps[0].mode).filter(|mode| !mode.is_empty());
        let mode = mode.map(|mode| format!(" in the mode “{mode}”")).unwrap_or_default();
        format!("{} ({}){mode}", fields.join(" and "), positions.join(", "))
    };
    let mut parts: Vec<String> = alike.iter().take(MOST_GAPS).map(written).collect();
    parts.extend((alike.len() > MOST_GAPS).then(|| format!("{} more", alike.len() - MOST_GAPS)));
    (!parts.is_empty()).then(|| format!("{}, {}", parts.join(" and "), place(at)))
}

fn conditions(
    entry: &Entry,
    charger: &Charger,
    applied: &ChargerFields,
    met: KdbConditions,
) -> Vec<Condition> {
    let (mobile, share) = (exact(MOBILE_DISTANCE.cm()), SHARE_OF_LIMIT.percent());
    let distance = format!("kept {} cm from people", exact(entry.case.distance.cm()));
    let coils = if charger.coils == 1 { "One coil".to_owned() } else { format!("{} coils", charger.coils) };
    let highest = format!("{} % of the limit", against(applied.ratio().percent(), share, 3));
    let rows = [
        (
            format!("Power is transferred below {} MHz", exact(FREQUENCY_BELOW.mhz())),
            frequencies(&entry.mode.bands),
            Some(met.frequency),
        ),
        (
            format!("No coil delivers more than {} W", exact(MOST_COIL_POWER.watts())),
            format!("{} W", exact(charger.coil_power.watts())),
            Some(met.coil_power),
        ),
        (
            "Coils that can run together are measured together, at full load".to_owned(),
            coils,
            (charger.coils == 1).then_some(true),
        ),
        ("The client's housing touches the charger's".to_owned(), "A condition of use".to_owned(), None),
        (
            format!("The charger is mobile: {mobile} cm or more from people"),
            format!("{}, {distance}", if met.mobile { "Mobile" } else { "Portable" }),
            Some(met.mobile),
        ),
        (
            format!(
                "At {mobile} cm, above and on every side, both fields are under {share} % of their limits"
            ),
            if applied.fields.is_complete { highest } else { "Readings are lacking".to_owned() },
            Some(met.fields),
        ),
    ];
    rows.into_iter().map(|(text, answer, met)| Condition { text, answer, met }).collect()
}

/// Each condition that is missed, other than by a lack of readings.
fn missed(applied: &ChargerFields, met: KdbConditions) -> Vec<String> {
    let is_under = (applied.ratio() / SHARE_OF_LIMIT).under_limit();
    let all = [
        (met.frequency, format!("the frequency is not below {} MHz", exact(FREQUENCY_BELOW.mhz()))),
        (met.coil_power, format!("a coil delivers more than {} W", exact(MOST_COIL_POWER.watts()))),
        (met.mobile, "the device is portable".to_owned()),
        (is_under, format!("a field is not under {} % of its limit", SHARE_OF_LIMIT.percent())),
    ];
    all.into_iter().filter(|(is_met, _)| !is_met).map(|(_, words)| words).collect()
}

pub fn reason(result: &ChargerResult) -> String {
    let applied = &result.applied;
    let lacking = result.lacking.as_ref().map(|lacking| format!("there is no reading of {lacking}"));
    let Some(met) = applied.conditions else {
        let excess = (!applied.ratio().within_limit()).then(|| {
            "a field is above its reference level, so the basic restrictions must be assessed".to_owned()
        });
        return excess.into_iter().chain(lacking).collect::<Vec<_>>().join("; and ");
    };
    if applied.exceeds {
        return "a field is above its limit, so an FCC inquiry with SAR or a simulation is needed".to_owned();
    }
    let causes: Vec<String> = missed(applied, met).into_iter().chain(lacking).collect();
    format!("an FCC inquiry is needed, because {}", causes.join(", and "))
}

pub fn result(entry: &Entry, charger: &Charger, applied: ChargerFields) -> ChargerResult {
    let readings = charger.counted(applied.fields.at).map(|(reading, counted)| {
        let electric = reading.electric.map(|field| field / applied.electric_limit);
        let magnetic = reading.magnetic.map(|field| field / applied.magnetic_limit);
        JudgedReading {
            mode: reading.mode.clone(),
            position: reading.position,
            distance_cm: reading.distance,
            e_v_m: reading.electric,
            h_a_m: reading.magnetic,
            b_ut: reading.magnetic,
            ratio: electric.into_iter().chain(magnetic).fold(Ratio::default(), Ratio::max),
            counted,
        }
    });
    ChargerResult {
        frequencies: frequencies(&entry.mode.bands),
        readings: readings.collect(),
        electric: judged_field(&applied, Field::Electric),
        magnetic: judged_field(&applied, Field::Magnetic),
        conditions: applied
            .conditions
            .map(|met| conditions(entry, charger, &applied, met))
            .unwrap_or_default(),
        lacking: lacking(charger, applied.fields.at),
        applied,
    }
}

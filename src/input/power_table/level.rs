//! Which of a row's levels is evaluated, with which tolerance and duty cycle, and that no other is above it.

use super::duty::{is_same, put_share, whole_slots};
use super::factors::{Factors, Setting};
use super::keys::{Defaults, Keys};
use super::ledger::{Ledger, is_more};
use super::readings::{self, Reading, value};
use super::row::{Fact, Row};
use crate::tables::{Chain, Level, Origin, Role, Stage, Word};
use crate::units::print::{exact, round_half_up};
use crate::units::{Decibels, Power, Ratio};

/// No modulation has its peak this far above its average.
const GREATEST_CREST: Decibels = Decibels::from_db(15.0);

/// Lower is preferred.
fn rank(reading: &Reading, prefers_chains: bool) -> impl Ord + use<> {
    let class = match (reading.is_conducted(), reading.stage) {
        (_, Stage::Minimum) => 6,
        (true, stage) if stage.is_declared() => u8::from(!reading.lead.is_mapped()),
        (false, stage) if stage.is_declared() => 2,
        (true, Stage::Output) => 3,
        (false, _) => 4,
        (true, _) => 5,
    };
    let lead = reading.lead;
    let is_whole = if prefers_chains { reading.parts.len() > 1 } else { lead.chain == Some(Chain::All) };
    let is_foreign = lead.words.without(&[Word::Filler, Word::Result]).is_empty();
    let is_aside = lead.origin == Origin::Note && lead.note.is_some()
        || is_foreign && !lead.is_mapped() && lead.chain.is_none();
    (
        is_aside,
        class,
        reading.is_time_averaged(),
        reading.stage,
        reading.level,
        reading.says(Word::Siso),
        !is_whole,
        !lead.is_in_decibels(),
    )
}

/// Drops the peak levels that have an average beside them, since exposure goes by the average.
fn drop_peaks(readings: &mut Vec<Reading>, ledger: &mut Ledger) {
    let all = readings.clone();
    readings.retain(|peak| {
        let is_its_average = |other: &&Reading| {
            let is_as_firm = other.stage.is_declared() || !peak.stage.is_declared();
            other.says(Word::Average)
                && !other.says(Word::Peak)
                && !other.is_time_averaged()
                && other.level == peak.level
                && is_as_firm
        };
        let average = all.iter().filter(is_its_average).filter_map(Reading::power).reduce(Power::max);
        let is_plausible = average
            .zip(peak.power())
            .is_some_and(|(average, peak)| peak / average <= GREATEST_CREST.factor());
        let is_dropped =
            peak.says(Word::Peak) && !peak.says(Word::Average) && !peak.lead.is_mapped() && is_plausible;
        if is_dropped {
            peak.parts
                .iter()
                .for_each(|part| ledger.reconciled(part, "it is the peak, and the average counts"));
        }
        !is_dropped
    });
}

/// The duty cycle that a time-averaged level shows beside its burst level.
fn shown_duty<'a>(
    readings: &[Reading<'a>],
    tolerance: Decibels,
    has_slots: bool,
) -> Option<(Ratio, &'a Fact<'a>)> {
    let mut shares = Vec::new();
    for average in readings.iter().filter(|reading| reading.is_time_averaged()) {
        let bursts =
            readings.iter().filter(|burst| !burst.is_time_averaged() && burst.level == average.level);
        for burst in bursts.filter(|burst| !burst.says(Word::Peak) || readings.len() == 2) {
            let levels = [burst.power(), burst.with(tolerance).filter(|_| burst.stage.is_declared())];
            let is_alike = burst.stage.is_declared() == average.stage.is_declared();
            let own = levels.into_iter().filter_map(|level| Some(average.power()? / level?));
            shares.extend(own.map(|share| (whole_slots(share), is_alike.then_some(share), average.lead)));
        }
    }
    let greatest = |share: fn(Option<Ratio>, Option<Ratio>) -> Option<Ratio>| {
        let own = shares
            .iter()
            .filter_map(|(whole, alike, fact)| Some((share(*whole, *alike)?.min(Ratio::ONE), *fact)));
        own.reduce(|a, b| if b.0 > a.0 { b } else { a })
    };
    // A measured average and a declared burst are a pair only if they make whole time slots.
    greatest(|whole, alike| whole.filter(|_| alike.is_some()))
        .or(greatest(|whole, _| whole).filter(|_| has_slots))
        .or(greatest(|_, alike| alike))
}

/// One row's levels, with what turns each into the time-averaged conducted power that it stands for.
struct Levels<'a, 'b> {
    readings: Vec<Reading<'a>>,
    factors: &'b Factors<'a>,
    duty: Ratio,
}

impl<'a> Levels<'a, '_> {
    fn average(&self, reading: &Reading, tolerance: Decibels) -> Option<Power> {
        let conducted = match reading.is_conducted() {
            true => reading.with(tolerance)?,
            false => reading.with(tolerance)? * self.factors.radiation.unwrap_or(Ratio::ONE).inverse(),
        };
        Some(conducted * if reading.is_time_averaged() { Ratio::ONE } else { self.duty })
    }

    /// Whether the tolerance is already in `chosen`, which it is where it was added to another column.
    fn includes_tolerance(&self, chosen: &Reading) -> bool {
        let Some(Setting { fact: Some(fact), factor, .. }) = &self.factors.tolerance else {
            return chosen.has_own_tolerance();
        };
        let is_base = |base: &&Reading| {
            base.stage > chosen.stage && (base.level == chosen.level || base.is_conducted())
        };
        let bases = || self.readings.iter().filter(is_base);
        let follows = fact.column.is_none_or(|(number, _)| number < chosen.position());
        let is_sum = |base: &Reading| {
            self.average(base, factor.decibels())
                .zip(self.average(chosen, Decibels::default()))
                .is_some_and(|(sum, own)| is_same(sum / own, Ratio::ONE))
        };
        let is_said = fact.origin == Origin::Note && fact.words.has(Word::Including)
            || chosen.says(Word::Including) && chosen.stage == Stage::Maximum;
        chosen.has_own_tolerance()
            || !chosen.lead.is_mapped()
                && (is_said
                    || chosen.stage == Stage::Maximum
                        && (bases().next().is_some() || fact.origin == Origin::Note)
                    || bases().any(|base| is_sum(base) && (follows || base.stage == Stage::Target)))
    }

    /// The measurement that goes with `chosen`. An output power to its right is worked out from it instead.
    fn measured(&self, chosen: Option<&Reading>) -> Option<&Reading<'a>> {
        let is_measured = |reading: &&Reading| {
            let is_before = chosen
                .is_some_and(|chosen| chosen.stage.is_declared() && reading.position() < chosen.position());
            let is_alike = reading.is_time_averaged() == chosen.is_some_and(Reading::is_time_averaged);
            let is_other =
                chosen.is_none_or(|chosen| chosen.stage != Stage::Measured || !chosen.is_conducted());
            let is_plain =
                reading.lead.words.has_any(&[Word::Power, Word::Conducted, Word::Average, Word::Peak]);
            let is_stage =
                reading.stage == Stage::Measured || reading.stage == Stage::Output && is_before && is_plain;
            reading.is_conducted()
                && is_stage
                && is_alike
                && is_other
                && !reading.has_own_tolerance()
                && reading.lead.origin != Origin::Note
        };
        let clearly_higher = |a: &Reading, b: &Reading| {
            b.power()
                .zip(a.power())
                .is_some_and(|(b_power, a_power)| is_more(b_power / a_power, &b.lead.text))
        };
        self.readings.iter().filter(is_measured).reduce(|a, b| if clearly_higher(a, b) { b } else { a })
    }

    /// The reading that means the most exposure, if that is clearly more than `evaluated`.
    fn worse(&self, evaluated: Power, tolerance: Decibels) -> Option<(&Reading<'a>, Decibels)> {
        let can_compare = |reading: &&Reading| {
            reading.is_conducted() || self.factors.radiation.is_some() || !self.readings[0].is_conducted()
        };
        let excesses = self.readings.iter().filter(can_compare).filter_map(|reading| {
            let tolerance = if reading.stage == Stage::Target { tolerance } else { Decibels::default() };
            Some((reading, tolerance, self.average(reading, tolerance)? / evaluated))
        });
        let worst = excesses
            .filter(|(reading, _, excess)| is_more(*excess, &reading.lead.text))
            .reduce(|a, b| if is_more(b.2 / a.2, &b.0.lead.text) { b } else { a });
        worst.map(|(reading, tolerance, _)| (reading, tolerance))
    }
}

/// Takes out what cannot be read. The preferred reading stays, so that its error is reported.
fn drop_unreadable(readings: &mut Vec<Reading>, ledger: &mut Ledger) {
    let mut is_first = true;
    readings.retain(|reading| {
        let problem = reading
            .parts
            .iter()
            .find_map(|part| Some((part, value(part).err()?)))
            .filter(|_| !std::mem::take(&mut is_first));
        is_first = false;
        match &problem {
            // A field with no distance of its own is one that was worked out for the place of exposure.
            Some((fact, _)) if reading.level == Level::Field && !fact.is_in_decibels() => {
                ledger.reconciled(fact, "it is a result")
            }
            Some((fact, error)) => ledger.unread(fact, &error.problem, &error.hint),
            None => {}
        }
        problem.is_none()
    });
}

/// A weak chain excuses no strong one, so the chains of two readings are also compared one by one.
fn lift_chains(readings: &mut [Reading], tolerance: Decibels, ledger: &mut Ledger) {
    let Some((first, others)) = readings.split_first_mut().filter(|(first, _)| first.parts.len() > 1) else {
        return;
    };
    let is_rival = |other: &&Reading| {
        let is_alike = other.level == first.level && other.is_time_averaged() == first.is_time_averaged();
        is_alike
            && (other.stage != Stage::Measured && other.stage != Stage::Output || other.stage == first.stage)
    };
    let rivals: Vec<_> = others.iter().filter(is_rival).flat_map(|other| other.parts.clone()).collect();
    let tolerance = if first.stage == Stage::Maximum { Decibels::default() } else { tolerance };
    for part in &mut first.parts {
        for rival in rivals.iter().filter(|rival| rival.chain.is_some()) {
            let excess = readings::top(rival, Decibels::default())
                .zip(readings::top(part, tolerance))
                .map(|(rival, own)| rival / own);
            if rival.chain == part.chain && excess.is_some_and(|excess| is_more(excess, &rival.text)) {
                ledger.mismatch(rival, "the rest of its chain");
                *part = rival;
            }
        }
    }
}

/// An "average" may be over the burst, or have the duty cycle in it already.
fn may_include_duty(chosen: &Reading) -> bool {
    chosen.says(Word::Average)
        && !chosen.says(Word::Burst)
        && !chosen.stage.is_declared()
        && !chosen.lead.is_mapped()
}

fn warn_of_weak_choice(chosen: &Reading, row: &Row, ledger: &mut Ledger) {
    let is_declared = |role| matches!(role, Role::Level(_, stage) if stage.is_declared());
    let heading = chosen.lead.column.map(|(_, column)| &column.heading);
    if !chosen.stage.is_declared()
        && row.table.columns.iter().any(|column| is_declared(column.role) && !column.is_empty)
        && chosen.is_conducted()
    {
        ledger.doubt(
            chosen.lead,
            "is evaluated in a row that has no tune-up power",
            "fill in the tune-up power of each row",
        );
    } else if let Some(heading) = heading.filter(|heading| {
        heading.words.without(&[Word::Filler]).is_empty()
            && heading.chain.is_none()
            && !heading.rest.is_empty()
    }) && !chosen.lead.is_mapped()
        && chosen.lead.column.is_some_and(|(_, column)| column.cases.is_empty())
    {
        let hint =
            format!("write `columns: {{{:?}: power}}`, or `eirp` or `ignore` for `power`", heading.text);
        ledger.doubt(chosen.lead, "is known by its unit alone, and is taken as the conducted power", hint);
    }
}

fn put_duty(
    chosen: &Reading,
    duty: Option<(Ratio, Option<&Fact>, bool)>,
    keys: &mut Keys,
    defaults: &Defaults,
    ledger: &mut Ledger,
) {
    let Some((share, fact, is_stated)) = duty else { return };
    if chosen.is_time_averaged() {
        fact.into_iter().for_each(|fact| ledger.reconciled(fact, "the power is already averaged"));
        if defaults.has("duty_cycle") {
            keys.put("duty_cycle", "100 %", chosen.lead.place);
        }
    } else if let Some(fact) = fact {
        put_share(fact, share, is_stated, keys, ledger);
    }
}

/// The duty cycle, the cell that gives it unless the radio does, and whether that states it outright.
fn duty<'a>(
    readings: &[Reading<'a>],
    all: &[Reading<'a>],
    factors: &Factors<'a>,
    ledger: &mut Ledger,
) -> Option<(Ratio, Option<&'a Fact<'a>>, bool)> {
    let tolerance = factors.tolerance.as_ref().map(|setting| setting.factor.decibels()).unwrap_or_default();
    let Some(stated) = &factors.duty else {
        return shown_duty(readings, tolerance, factors.has_slots)
            .map(|(share, fact)| (share, Some(fact), false));
    };
    let chosen = readings.first()?;
    if !may_include_duty(chosen) || chosen.is_time_averaged() || is_same(stated.factor, Ratio::ONE) {
        return Some((stated.factor, stated.fact, true));
    }
    let is_its = |other: &Reading, factor: Ratio| {
        other.power().zip(chosen.power()).is_some_and(|(other, own)| is_same(own / other, factor))
    };
    if all.iter().any(|other| is_its(other, stated.factor.inverse())) {
        return Some((stated.factor, stated.fact, true));
    }
    if !all.iter().any(|other| is_its(other, stated.factor)) {
        let hint = "write Burst average or Time-averaged in its heading";
        ledger.doubt(chosen.lead, "may have the duty cycle in it already, so that is not applied", hint);
    }
    stated.fact.into_iter().for_each(|fact| ledger.reconciled(fact, "the power is already averaged"));
    Some((Ratio::ONE, Some(chosen.lead).filter(|_| stated.fact.is_none()), false))
}

fn put(reading: &Reading, key: &'static str, keys: &mut Keys, ledger: &mut Ledger) {
    match (reading.parts.len(), reading.is_conducted(), reading.power()) {
        (2.., false, Some(eirp)) => keys.put("eirp", &in_dbm(eirp), reading.lead.place),
        _ => reading.parts.iter().for_each(|part| keys.put(key, &part.text, part.place)),
    }
    reading.parts.iter().for_each(|part| ledger.used(part, key));
}

fn in_dbm(power: Power) -> String {
    format!("{} dBm", exact(round_half_up(power.dbm(), 4)))
}

fn key_of(level: Level) -> &'static str {
    match level {
        Level::Conducted => "power",
        Level::Eirp => "eirp",
        Level::Erp => "erp",
        Level::Field => "field_strength",
    }
}

/// Puts the row's level, tolerance, measured power and duty cycle into `keys`, and gives its average power.
pub fn settle<'a>(
    row: &'a Row<'a>,
    factors: &Factors<'a>,
    defaults: &Defaults,
    keys: &mut Keys,
    ledger: &mut Ledger,
) -> Option<Power> {
    let stated = factors.tolerance.as_ref().map(|setting| setting.factor.decibels()).unwrap_or_default();
    let mut readings = readings::readings(row, defaults, ledger);
    readings::spread_over_chains(&mut readings, stated);
    readings.sort_by_key(|reading| rank(reading, factors.prefers_chains));
    let all = readings.clone();
    drop_peaks(&mut readings, ledger);
    drop_unreadable(&mut readings, ledger);
    lift_chains(&mut readings, stated, ledger);
    let correction = factors.correction(&mut readings, ledger);
    let duty = duty(&readings, &all, factors, ledger);
    let levels = Levels { readings, factors, duty: duty.map_or(Ratio::ONE, |duty| duty.0) };
    let is_measurement = |first: &&Reading| {
        first.stage == Stage::Measured && first.is_conducted() && !first.is_time_averaged()
    };
    let Some(first) =
        levels.readings.first().filter(|first| !(is_measurement(first) && defaults.has_level()))
    else {
        levels.measured(None).into_iter().for_each(|measured| put(measured, "measured", keys, ledger));
        factors.put_alone(keys, ledger);
        return None;
    };
    let tolerance = if levels.includes_tolerance(first) { Decibels::default() } else { stated };
    let measured = levels.measured(Some(first));
    let own = levels.average(first, tolerance).map(|power| power + correction.unwrap_or_default());
    let evaluated = own.map(|own| {
        measured.and_then(|measured| levels.average(measured, Decibels::default())).unwrap_or(own).max(own)
    });
    let worse = evaluated.and_then(|evaluated| levels.worse(evaluated, stated));
    let (chosen, tolerance) = worse.unwrap_or((first, tolerance));
    match worse {
        Some(_) => ledger.mismatch(chosen.lead, "the rest of its row"),
        None => warn_of_weak_choice(chosen, row, ledger),
    }
    put(chosen, key_of(chosen.level), keys, ledger);
    factors.put_tolerance(chosen, tolerance, correction, keys, ledger);
    if let Some(measured) =
        measured.filter(|measured| measured.is_time_averaged() == chosen.is_time_averaged())
    {
        put(measured, "measured", keys, ledger);
    }
    put_duty(chosen, duty, keys, defaults, ledger);
    factors.put_implied_gain(&levels.readings, chosen, levels.duty, keys, ledger);
    levels.average(chosen, tolerance)
}

//! The inputs in force for a source, and how certain they are.

use super::sheet::{Stated, Work};
use crate::bands::{self, Technology};
use crate::review::transcript::{Id, Measure, Origin, Role};
use crate::tables::Word;
use crate::units::{Band, Distance};
use std::ops::RangeInclusive;

pub const NEEDS_POWER: &str = "no power was found for it";
pub const NEEDS_GAIN: &str = "no antenna gain is given; supply it with --gain";
pub const NEEDS_DISTANCE: &str = "no distance is given; supply it with --distance";
pub const NEEDS_FREQUENCY: &str = "no frequency is given; supply it with --frequency";
/// The most figures of one role that are tried.
const MOST_TRIED: usize = 8;

impl Work<'_, '_> {
    /// The source's own figures of `role`. Those of a passage come latest first.
    pub fn own(&self, role: Role) -> Vec<Id> {
        let source = self.sheet.source;
        let mut own: Vec<Id> = source
            .figures
            .iter()
            .copied()
            .filter(|&id| self.mention(id).role == role && !self.discarded.contains(&id))
            .collect();
        if !source.is_row && role.is_input() {
            own.reverse();
        }
        own
    }

    pub fn is_own(&self, id: Id) -> bool {
        self.sheet.source.figures.contains(&id)
    }

    pub fn borrowed(&self, role: Role) -> impl Iterator<Item = Id> {
        self.sheet.source.borrowed.iter().map(|lent| lent.id).filter(move |&id| self.mention(id).role == role)
    }

    /// Its own, or else those that it may borrow.
    pub fn stated(&self, role: Role) -> Vec<Id> {
        let mut ids = self.own(role);
        if ids.is_empty() {
            ids.extend(self.borrowed(role));
        }
        ids.truncate(MOST_TRIED);
        ids
    }

    /// The values to try for an input that is not stated.
    pub fn guessed(&self, role: Role, usual: f64) -> impl Iterator<Item = f64> {
        let solved = self.votes.iter().flat_map(|votes| &votes.guesses).filter(move |(own, _)| *own == role);
        [usual].into_iter().chain(solved.map(|(_, value)| *value))
    }

    /// Prose is full of distances, so one is taken from it only if it is set out, or suits the method.
    pub fn distances(&self, suits_cm: RangeInclusive<f64>) -> Vec<Stated<Distance>> {
        let suits = |id: &Id| suits_cm.contains(&self.mention(*id).base());
        let measures_field = |id: &Id| {
            let has_field =
                || self.sheet.source.figures.iter().any(|&own| self.mention(own).role == Role::FieldStrength);
            self.mention(*id).unit == Measure::M && self.mention(*id).number.value >= 1.0 && has_field()
        };
        let is_set_out = |id: &Id| {
            let mention = self.mention(*id);
            mention.in_table
                || mention.given
                || mention.stated && (suits(id) || mention.label.has(&[Word::Distance]))
        };
        let own = self.own(Role::Distance).into_iter().filter(|id| !measures_field(id));
        let (mut ids, loose): (Vec<Id>, Vec<Id>) = own.partition(is_set_out);
        if ids.is_empty() {
            let is_firm = |id: &Id| self.origin(*id).is_some_and(|origin| origin <= Origin::Supplied);
            ids.extend(
                loose.into_iter().chain(self.borrowed(Role::Distance)).filter(|id| suits(id) || is_firm(id)),
            );
        }
        ids.into_iter()
            .take(MOST_TRIED)
            .map(|id| Stated { value: Distance::from_cm(self.mention(id).base()), id: Some(id) })
            .collect()
    }

    pub fn bands(&self) -> Vec<Stated<Band>> {
        let mut ids = self.stated(Role::Frequency);
        let is_set_out = |id: &Id| self.mention(*id).stated || self.mention(*id).given || !self.is_own(*id);
        if ids.iter().any(is_set_out) {
            ids.retain(is_set_out);
        }
        ids.into_iter().map(|id| Stated { value: self.mention(id).band(), id: Some(id) }).collect()
    }

    /// The bands that the source's name gives.
    pub fn named_bands(&self) -> Vec<Stated<Band>> {
        let source = self.sheet.source;
        let spoken_of = source.figures.iter().find_map(|&id| self.mention(id).topic.families.first());
        // "2.4G" and "5.8G" name the bands of Wi-Fi, whatever the radio.
        let names_band = source
            .mode
            .split(|c: char| !c.is_ascii_alphanumeric() && c != '.')
            .any(|word| word.contains('.') && word.to_lowercase().trim_end_matches("hz").ends_with('g'));
        let radio =
            spoken_of.copied().or(names_band.then_some(Technology::Wifi)).map_or("", Technology::radio);
        let found = bands::transmit(&source.radio, &source.mode)
            .or_else(|| bands::transmit(radio, &source.mode))
            .map(|found| found.bands);
        found.into_iter().flatten().map(|value| Stated { value, id: None }).collect()
    }

    pub fn origin(&self, id: Id) -> Option<Origin> {
        self.sheet.source.borrowed.iter().find(|lent| lent.id == id).map(|lent| lent.origin)
    }

    /// Why a figure that `uses` these inputs, and that none of `rivals` gives either, cannot be called wrong.
    /// `is_near` says that another channel of the band could explain it.
    pub fn doubt(&self, uses: &[Id], rivals: &[Id], is_near: bool) -> Option<String> {
        let is_rival = |id: Id, other: Id| {
            let (a, b) = (self.mention(id), self.mention(other));
            (a.role == b.role || a.role.is_level() && b.role.is_level())
                && !uses.contains(&other)
                && self.origin(id) == self.origin(other)
                && (!self.is_own(id) || !a.role.is_level() || a.topic.bands != b.topic.bands)
                && (a.base() / b.base() - 1.0).abs() > 0.02
        };
        let is_open = |&id: &Id| {
            let is_loose = !self.mention(id).in_table || !self.is_own(id);
            is_near && self.mention(id).is_vague() && !self.mention(id).given && is_loose
                || self.origin(id) != Some(Origin::Linked)
                    && is_loose
                    && rivals.iter().any(|&other| is_rival(id, other))
        };
        let open = self.mention(uses.iter().copied().find(is_open)?);
        Some(format!(
            "the {} that it is worked from is in doubt, and none in the text gives it",
            open.role.words()
        ))
    }
}

//! A device's sources, and the part of them that each rule set judges.

use super::scope::Scope;
use super::source::Source;
use crate::input::{Category, Device};
use crate::rules::{Conditions, MOBILE_DISTANCE, Step, Trace};
use std::collections::HashMap;
use std::sync::Arc;

/// What all rule sets start from.
pub struct Prepared<'a> {
    /// The source of each mode of the device.
    pub sources: Vec<Arc<Source>>,
    /// One for each rule set and population.
    pub scopes: Vec<Scope<'a>>,
}

/// Each mode's source, with the steps from its declared level to its tune-up power.
fn sources(device: &Device) -> (Vec<Arc<Source>>, Vec<Vec<Step>>) {
    let (mut sources, mut steps) = (Vec::new(), Vec::new());
    let is_carried = device.modes().any(|mode| mode.distance < MOBILE_DISTANCE);
    for radio in &device.radios {
        let mut namesakes: HashMap<&str, usize> = HashMap::new();
        radio.modes.iter().for_each(|mode| *namesakes.entry(&mode.name).or_default() += 1);
        for mode in &radio.modes {
            let mut trace = Trace::on();
            let mut source = Source::new(radio, mode, device.radios.len() == 1, &mut trace);
            source.charger = mode.charger.as_ref().map(|charger| charger.survey(mode.distance, is_carried));
            // The rows under one merged cell share a name, and so do the parts of a mode whose gain changes.
            if namesakes[&*mode.name] > 1 && !source.label.ends_with(" MHz") {
                let band = format!(", {} MHz", source.band_text);
                source.label += &band;
                source.short_label += &band;
            }
            sources.push(Arc::new(source));
            steps.push(trace.into_steps());
        }
    }
    (sources, steps)
}

impl<'a> Prepared<'a> {
    pub fn new(device: &'a Device) -> Self {
        let (sources, steps) = sources(device);
        let declared_portable = device.product.category == Some(Category::Portable);
        let conditions = |population| Conditions {
            population,
            options: device.options,
            declared_portable,
            // Beside an antenna that is close to the body, one that is far from it counts as mobile.
            always_portable: declared_portable && device.modes().all(|mode| mode.distance >= MOBILE_DISTANCE),
        };
        let steps: Arc<[Vec<Step>]> = steps.into();
        let asked = device
            .rules
            .iter()
            .flat_map(|choice| device.exposed.populations().iter().map(move |&who| (choice, who)));
        let scopes =
            asked.map(|(choice, who)| Scope::new(device, choice, &sources, steps.clone(), conditions(who)));
        Self { scopes: scopes.collect(), sources }
    }
}

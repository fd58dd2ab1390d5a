//! A row's calculation step by step. It is written out only when asked for, since `check` does not need it.

use super::source::Source;
use super::worst::Judged;
use crate::rules::{Case, Method, MethodRule, Step, Trace};
use crate::units::{Amount, print};
use serde::{Serialize, Serializer};
use std::sync::Arc;

/// The name of the newtype around the steps of any other row than a worked one, by which a serializer can skip them.
pub const UNWORKED_STEPS: &str = "UnworkedSteps";

#[derive(Debug, Clone)]
pub struct Working {
    pub rule: &'static MethodRule,
    pub case: Case,
    pub judged: Judged,
    pub source: Arc<Source>,
    /// The steps from the declared level to the tune-up power.
    pub declared: Vec<Step>,
    /// This is its method's `worked_row`.
    pub is_worked: bool,
}

impl Working {
    pub fn steps(&self) -> Vec<Step> {
        let (rule, worst) = (self.rule, &self.judged.worst);
        let mut trace = Trace::on();
        trace.cite(rule.citation);
        let calculated = rule.method != Method::Evaluated;
        if calculated {
            let with_eirp = worst.max_eirp.is_some();
            self.source.trace_powers(
                with_eirp,
                matches!(rule.method, Method::SarThreshold | Method::ErpThreshold),
                &mut trace,
            );
        }
        self.source.existing.trace(&mut trace);
        // The same call gave `judged`, so only its steps are new.
        let _ = (rule.apply)(&Case { frequency: self.judged.frequency, ..self.case }, &mut trace);
        let by_field = worst.field.zip(worst.field_limit).filter(|_| worst.variant == "field");
        let (value, limit): (Amount, Amount) =
            by_field.map_or((worst.value, worst.limit), |(field, limit)| (field.into(), limit.into()));
        trace.step("Ratio", worst.ratio, || {
            let fraction = format!("{} / {}", value.beside(limit), limit.beside(value));
            if worst.variant == "field" {
                ("(field / limit)²", format!("({fraction})²"))
            } else {
                ("value / limit", fraction)
            }
        });
        let cited = |step: &Step| Step {
            citation: if step.citation.is_empty() { rule.citation } else { step.citation },
            ..step.clone()
        };
        let mut steps: Vec<Step> =
            self.declared.iter().filter(|_| calculated).map(cited).chain(trace.into_steps()).collect();
        if let Some(last) = steps.last_mut() {
            last.printed = print::against(worst.ratio.get(), 1.0, 3);
        }
        steps
    }
}

impl Serialize for Working {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.steps().serialize(serializer)
    }
}

/// A row without a result has no steps.
pub fn serialize<S: Serializer>(working: &Option<Working>, serializer: S) -> Result<S::Ok, S::Error> {
    match working {
        Some(working) if working.is_worked => working.serialize(serializer),
        Some(working) => serializer.serialize_newtype_struct(UNWORKED_STEPS, working),
        None => Vec::<Step>::new().serialize(serializer),
    }
}

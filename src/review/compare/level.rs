//! A power on its way to the antenna, with the factors that have acted on it.

use super::vote::{Key, Way};
use crate::review::span::Span;
use crate::review::transcript::{DIPOLE, Id, Role};
use crate::units::print::trimmed;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Conducted,
    Eirp,
    Erp,
}

impl Form {
    /// The EIRP of one unit of a radiated power.
    pub fn in_eirp(self) -> f64 {
        if self == Self::Erp { DIPOLE } else { 1.0 }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Factor {
    pub role: Role,
    /// Absent where it is assumed.
    pub id: Option<Id>,
    pub value: f64,
}

/// A power in mW, as the report states it or as it follows from what is stated.
#[derive(Debug, Clone)]
pub struct Level {
    /// The mention that prints it, or that it follows from.
    pub id: Id,
    /// The stated powers that it starts from: one, or one for each chain.
    pub roots: Vec<Id>,
    /// Their sum, and where it holds.
    pub start: (f64, Form),
    pub factors: Vec<Factor>,
    pub span: Span,
    pub form: Form,
    pub key: Key,
    /// A tolerance that is stated for it, and not yet added.
    pub owed: Option<Id>,
    /// How far the printed figure is from the right one.
    pub error: f64,
    /// No later power on its side of the antenna follows from it.
    pub is_last: bool,
}

impl Way for Level {
    fn key(&self) -> Key {
        self.key
    }

    fn gives(&self) -> Span {
        self.span
    }

    fn is_solved(&self) -> bool {
        self.factors.iter().any(|factor| factor.id.is_none() && factor.value != 1.0)
    }
}

impl Level {
    pub fn stated(id: Id, span: Span, form: Form) -> Self {
        let (roots, start, factors, key) = (vec![id], (span.mid, form), Vec::new(), Key::default());
        Self { id, roots, start, factors, span, form, key, owed: None, error: 1.0, is_last: true }
    }

    pub fn is_radiated(&self) -> bool {
        self.form != Form::Conducted
    }

    pub fn factor(&self, role: Role) -> Option<Factor> {
        self.factors.iter().find(|factor| factor.role == role).copied()
    }

    /// Its start with every factor that adds to the power at the port.
    pub fn top(&self) -> f64 {
        let adds = |factor: &&Factor| {
            factor.role != Role::Gain && (factor.value > 1.0 || factor.role == Role::Offset)
        };
        self.factors.iter().filter(adds).fold(self.start.0, |top, factor| top * factor.value)
    }

    pub fn uses(&self) -> Vec<Id> {
        let last = Some(self.id).filter(|id| !self.roots.contains(id));
        self.roots
            .iter()
            .copied()
            .chain(self.factors.iter().filter_map(|factor| factor.id))
            .chain(last)
            .collect()
    }

    /// Its start and its factors, as a product.
    pub fn written(&self) -> String {
        let named = |factor: &Factor| format!(" × {} ({})", trimmed(factor.value, 4), factor.role.words());
        let dipole = match self.start.1.in_eirp() / self.form.in_eirp() {
            1.0 => String::new(),
            factor => format!(" × {} (dipole)", trimmed(factor, 4)),
        };
        format!(
            "{} mW{}{dipole}",
            trimmed(self.start.0, 4),
            self.factors.iter().map(named).collect::<String>()
        )
    }
}

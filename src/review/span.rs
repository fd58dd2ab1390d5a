//! A figure with the range of values that its printed digits leave open.

use std::ops::{Add, Div, Mul};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Span {
    pub low: f64,
    /// The best value.
    pub mid: f64,
    pub high: f64,
}

impl Span {
    pub const fn exact(value: f64) -> Self {
        Self { low: value, mid: value, high: value }
    }

    pub fn around(value: f64, half: f64) -> Self {
        Self { low: value - half, mid: value, high: value + half }
    }

    /// The image under a function that only rises, or only falls.
    pub fn map(self, function: impl Fn(f64) -> f64) -> Self {
        let (a, b) = (function(self.low), function(self.high));
        Self { low: a.min(b), mid: function(self.mid), high: a.max(b) }
    }

    /// The same for a function that is monotonic in each of two arguments.
    pub fn combine(self, other: Self, function: impl Fn(f64, f64) -> f64) -> Self {
        let (a, b) = (other.map(|y| function(self.low, y)), other.map(|y| function(self.high, y)));
        Self { low: a.low.min(b.low), mid: function(self.mid, other.mid), high: a.high.max(b.high) }
    }

    pub fn scaled(self, factor: f64) -> Self {
        self.map(|value| value * factor)
    }

    pub fn powf(self, exponent: f64) -> Self {
        self.map(|value| libm::pow(value.max(0.0), exponent))
    }

    /// Wider by a share of its size.
    pub fn widened(self, share: f64) -> Self {
        Self { low: self.low - self.low.abs() * share, high: self.high + self.high.abs() * share, ..self }
    }

    pub fn meets(self, other: Self) -> bool {
        let (a, b) = (self.widened(1e-9), other);
        a.mid.is_finite() && a.low <= b.high && b.low <= a.high
    }

    /// What a later step may have started from: a value that both allow, or the figure as printed.
    pub fn carried(self, printed: Self) -> Self {
        let (a, b) = (self.low.max(printed.low), self.high.min(printed.high));
        let (low, high) = (a.min(b).min(printed.mid), a.max(b).max(printed.mid));
        Self { low, mid: self.mid.max(low).min(high), high }
    }
}

macro_rules! operator {
    ($($name:ident $method:ident $sign:tt),*) => {$(
        impl $name for Span {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                self.combine(other, |a, b| a $sign b)
            }
        }
    )*};
}
operator!(Add add +, Mul mul *, Div div /);

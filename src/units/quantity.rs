//! The quantity types. Each serialises as a number in the unit that it stores.

use libm::{log10, pow, sqrt};
use serde::Serialize;
use std::f64::consts::PI;
use std::ops::{Add, Div, Mul, Sub};

macro_rules! quantity {
    ($(#[$doc:meta])* $name:ident, $from:ident, $get:ident) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, PartialOrd, Default, Serialize)]
        pub struct $name(f64);

        // Not every quantity needs every one of these.
        #[allow(dead_code)]
        impl $name {
            pub const fn $from(value: f64) -> Self {
                Self(value)
            }
            pub const fn $get(self) -> f64 {
                self.0
            }
            pub fn max(self, other: Self) -> Self {
                Self(self.0.max(other.0))
            }
            pub fn min(self, other: Self) -> Self {
                Self(self.0.min(other.0))
            }
        }
    };
}

macro_rules! linear {
    ($($name:ident),*) => {$(
        impl Div for $name {
            type Output = Ratio;
            fn div(self, other: Self) -> Ratio {
                Ratio(self.0 / other.0)
            }
        }
        impl Mul<Ratio> for $name {
            type Output = Self;
            fn mul(self, factor: Ratio) -> Self {
                Self(self.0 * factor.0)
            }
        }
        impl std::iter::Sum for $name {
            fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
                Self(terms.map(|term| term.0).sum())
            }
        }
    )*};
}

quantity!(
    #[doc = "Power, in mW."]
    Power,
    from_mw,
    mw
);
quantity!(
    #[doc = "A difference of levels, or a level on a named scale, in dB."]
    Decibels,
    from_db,
    db
);
quantity!(
    #[doc = "Antenna gain, in dBi."]
    Gain,
    from_dbi,
    dbi
);
quantity!(
    #[doc = "Frequency, in MHz."]
    Frequency,
    from_mhz,
    mhz
);
quantity!(
    #[doc = "Distance, in cm."]
    Distance,
    from_cm,
    cm
);
quantity!(
    #[doc = "Power density, in W/m²."]
    Density,
    from_w_m2,
    w_m2
);
quantity!(
    #[doc = "Electric field strength, in V/m."]
    ElectricField,
    from_v_m,
    v_m
);
quantity!(
    #[doc = "Magnetic field strength, in A/m."]
    MagneticField,
    from_a_m,
    a_m
);
quantity!(
    #[doc = "Specific absorption rate, in W/kg."]
    Sar,
    from_w_kg,
    w_kg
);
quantity!(
    #[doc = "A linear ratio: a share of a limit, a duty cycle, a factor."]
    Ratio,
    new,
    get
);
quantity!(
    #[doc = "A length of time, in seconds."]
    Time,
    from_seconds,
    seconds
);
linear!(Time, Power, Distance, Density, ElectricField, MagneticField, Sar, Ratio);

/// The impedance of free space in ohms, as the rules round it.
const IMPEDANCE: f64 = 377.0;

impl Ratio {
    pub const ONE: Self = Self(1.0);
    /// Absorbs binary rounding alone, so that -1 dBm + 1 dB is still 1 mW.
    const NOISE: f64 = 1e-12;

    /// Whether a value with this ratio to its limit is at or under the limit.
    pub fn within_limit(self) -> bool {
        self.0 <= 1.0 + Self::NOISE
    }
    pub fn under_limit(self) -> bool {
        self.0 < 1.0 - Self::NOISE
    }
    pub fn decibels(self) -> Decibels {
        Decibels(10.0 * log10(self.0))
    }
    pub fn squared(self) -> Self {
        Self(self.0 * self.0)
    }
    pub fn sqrt(self) -> Self {
        Self(sqrt(self.0))
    }
    pub fn inverse(self) -> Self {
        Self(1.0 / self.0)
    }
    pub fn percent(self) -> f64 {
        self.0 * 100.0
    }
}

impl Decibels {
    /// The gain of a half-wave dipole, which separates ERP from EIRP.
    pub const DIPOLE: Self = Self(2.15);

    pub fn factor(self) -> Ratio {
        Ratio(pow(10.0, self.0 / 10.0))
    }
}

impl Power {
    pub fn from_dbm(dbm: f64) -> Self {
        Self(Decibels(dbm).factor().0)
    }
    pub const fn from_watts(watts: f64) -> Self {
        Self(watts * 1000.0)
    }
    pub fn dbm(self) -> f64 {
        Ratio(self.0).decibels().0
    }
    /// The level in dBm, as a type.
    pub fn level(self) -> Decibels {
        Decibels(self.dbm())
    }
    pub fn watts(self) -> f64 {
        self.0 / 1000.0
    }
    pub fn eirp_to_erp(self) -> Self {
        self - Decibels::DIPOLE
    }
    pub fn erp_to_eirp(self) -> Self {
        self + Decibels::DIPOLE
    }
    /// The far-field density of this EIRP.
    pub fn density_at(self, distance: Distance) -> Density {
        Density(self.watts() / (4.0 * PI * distance.m() * distance.m()))
    }
    /// The far-field electric field of this EIRP.
    pub fn field_at(self, distance: Distance) -> ElectricField {
        ElectricField(sqrt(30.0 * self.watts()) / distance.m())
    }
}

impl Add<Decibels> for Power {
    type Output = Self;
    fn add(self, step: Decibels) -> Self {
        self.mul(step.factor())
    }
}

impl Sub<Decibels> for Power {
    type Output = Self;
    fn sub(self, step: Decibels) -> Self {
        self.add(Decibels(-step.0))
    }
}

impl Gain {
    pub fn from_dbd(dbd: f64) -> Self {
        Self(dbd + Decibels::DIPOLE.0)
    }
    pub fn from_numeric(factor: Ratio) -> Self {
        Self(factor.decibels().0)
    }
    pub fn dbd(self) -> f64 {
        self.0 - Decibels::DIPOLE.0
    }
    pub fn decibels(self) -> Decibels {
        Decibels(self.0)
    }
    pub fn numeric(self) -> Ratio {
        self.decibels().factor()
    }
}

impl Add<Decibels> for Gain {
    type Output = Self;
    fn add(self, step: Decibels) -> Self {
        Self(self.0 + step.0)
    }
}

impl Frequency {
    pub fn ghz(self) -> f64 {
        self.0 / 1000.0
    }
    pub fn wavelength(self) -> Distance {
        Distance::from_m(299.792_458 / self.0)
    }
    /// λ/2π, where the reactive near field ends.
    pub fn near_field(self) -> Distance {
        Distance(self.wavelength().0 / (2.0 * PI))
    }
}

impl Distance {
    pub const fn from_mm(mm: f64) -> Self {
        Self(mm / 10.0)
    }
    pub const fn from_m(m: f64) -> Self {
        Self(m * 100.0)
    }
    pub fn mm(self) -> f64 {
        self.0 * 10.0
    }
    pub fn m(self) -> f64 {
        self.0 / 100.0
    }
}

impl Density {
    pub const fn from_mw_cm2(value: f64) -> Self {
        Self(value * 10.0)
    }
    pub fn mw_cm2(self) -> f64 {
        self.0 / 10.0
    }
}

impl ElectricField {
    pub fn from_dbuv_m(level: Decibels) -> Self {
        Self(pow(10.0, (level.0 - 120.0) / 20.0))
    }
    pub fn dbuv_m(self) -> Decibels {
        Decibels(20.0 * log10(self.0) + 120.0)
    }
    pub fn plane_wave_density(self) -> Density {
        Density(self.0 * self.0 / IMPEDANCE)
    }
}

impl MagneticField {
    pub fn from_microtesla(flux_density: f64) -> Self {
        Self(flux_density / (0.4 * PI))
    }
    pub fn microtesla(self) -> f64 {
        self.0 * 0.4 * PI
    }
    pub fn plane_wave_density(self) -> Density {
        Density(self.0 * self.0 * IMPEDANCE)
    }
}

//! A dish antenna, as declared.

use crate::units::{Decibels, Distance, Ratio};
use serde::Serialize;

/// A circular reflector, as declared.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Dish {
    #[serde(rename = "diameter_cm")]
    pub diameter: Distance,
    pub efficiency: Option<Ratio>,
    /// Of the feed horn or the subreflector.
    #[serde(rename = "feed_diameter_cm")]
    pub feed_diameter: Option<Distance>,
    /// Between the transmitter's port and the feed.
    #[serde(skip)]
    pub loss: Decibels,
}

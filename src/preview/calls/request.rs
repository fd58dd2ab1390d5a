//! What a call can carry. Each reads the fields that it needs.

use base64::prelude::{BASE64_STANDARD, Engine};
use rfexpo::{Diagnostic, Error, WhatIf};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Request {
    /// The device file, if not the one that the server has open.
    pub file: Option<String>,
    /// The device file as it is being edited.
    pub text: Option<String>,
    /// The stored version that is to be replaced.
    pub base: Option<String>,
    /// What the form has made of the text's values.
    pub values: Option<Value>,
    /// A radio's position, and rows from a spreadsheet for it.
    pub rows: Option<(usize, String)>,
    /// The positions of a market, and of a piece of its advice.
    pub remedy: Option<(usize, usize)>,
    /// A dropped file.
    pub name: String,
    base64: String,
    radio: Option<String>,
    power: Option<String>,
    gain: Option<String>,
    duty_cycle: Option<String>,
    distance: Option<String>,
}

pub fn parse<T: DeserializeOwned>(body: &[u8]) -> Result<T, Diagnostic> {
    serde_json::from_slice(body)
        .map_err(|error| Diagnostic::error("usage", format!("the request is faulty: {error}")))
}

impl Request {
    pub fn text(&self) -> Result<&str, Diagnostic> {
        self.text.as_deref().ok_or_else(|| Diagnostic::error("usage", "the request has no `text`"))
    }

    pub fn bytes(&self) -> Result<Vec<u8>, Diagnostic> {
        BASE64_STANDARD
            .decode(&self.base64)
            .map_err(|_| Diagnostic::error("unreadable", "the file did not arrive whole"))
    }

    pub fn has_what_if(&self) -> bool {
        [&self.power, &self.gain, &self.duty_cycle, &self.distance].iter().any(|value| value.is_some())
    }

    pub fn what_if(&self) -> Result<WhatIf, Error> {
        let what_if = self.radio.as_deref().into_iter().fold(WhatIf::new(), WhatIf::with_radio);
        let what_if = self.power.as_deref().into_iter().try_fold(what_if, WhatIf::with_power)?;
        let what_if = self.gain.as_deref().into_iter().try_fold(what_if, WhatIf::with_gain)?;
        let what_if = self.duty_cycle.as_deref().into_iter().try_fold(what_if, WhatIf::with_duty_cycle)?;
        self.distance.as_deref().into_iter().try_fold(what_if, WhatIf::with_distance)
    }
}

//! TeX to MathML.

use super::bad_formula;
use crate::diagnostic::Diagnostic;
use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};

pub fn convert(tex: &str, display: bool) -> Result<String, Diagnostic> {
    let converter =
        LatexToMathML::new(MathCoreConfig::default()).map_err(|error| bad_formula(tex, error.0))?;
    let display = if display { MathDisplay::Block } else { MathDisplay::Inline };
    Ok(converter.convert_with_local_state(tex, display).map_err(|error| bad_formula(tex, error))?.mathml)
}

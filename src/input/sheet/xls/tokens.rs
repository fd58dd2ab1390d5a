//! A BIFF8 formula, which is kept in reverse Polish notation, as text.

use super::record::Record;
use crate::input::sheet::position::cell_name;

const MAX_TOKEN_BYTES: usize = 512;
/// The number and name of each function that can be worked out, and its arguments where they are fixed.
const FUNCTIONS: [(u16, &str, u8); 7] = [
    (4, "SUM", 0),
    (6, "MIN", 0),
    (7, "MAX", 0),
    (23, "LOG10", 1),
    (27, "ROUND", 2),
    (109, "LOG", 0),
    (337, "POWER", 2),
];

fn call(stack: &mut Vec<String>, id: u16, count: Option<u8>) -> Option<String> {
    let (_, name, fixed) = FUNCTIONS.iter().find(|function| function.0 == id)?;
    let arguments = stack.split_off(stack.len().checked_sub(count.unwrap_or(*fixed).into())?);
    Some(format!("{name}({})", arguments.join(",")))
}

/// `None` if it holds more than arithmetic on the cells of its own sheet.
pub fn text(tokens: &[u8]) -> Option<String> {
    let (mut rest, mut stack) = (Record::of(tokens), Vec::<String>::new());
    (tokens.len() <= MAX_TOKEN_BYTES).then_some(())?;
    let cell = |row: u16, column: u16| cell_name((row.into(), (column & 0xFF).into()));
    while let Ok(token) = rest.u8() {
        // Operands come in three classes, which mean the same here.
        let text = match if token < 0x20 { token } else { token & 0x1F | 0x20 } {
            token @ 0x03..=0x07 => {
                let (right, left) = (stack.pop()?, stack.pop()?);
                format!("{left}{}{right}", ['+', '-', '*', '/', '^'][usize::from(token - 3)])
            }
            0x12 => stack.pop()?,
            0x13 => format!("-{}", stack.pop()?),
            0x14 => format!("{}%", stack.pop()?),
            0x15 => format!("({})", stack.pop()?),
            0x19 if rest.bytes::<3>().ok()?[0] == 0x10 => format!("SUM({})", stack.pop()?),
            0x1E => rest.u16().ok()?.to_string(),
            0x1F => f64::from_le_bytes(rest.bytes().ok()?).to_string(),
            0x21 => call(&mut stack, rest.u16().ok()?, None)?,
            0x22 => {
                let count = rest.u8().ok()?;
                call(&mut stack, rest.u16().ok()?, Some(count))?
            }
            0x24 => cell(rest.u16().ok()?, rest.u16().ok()?),
            0x25 => {
                let (top, bottom) = (rest.u16().ok()?, rest.u16().ok()?);
                format!("{}:{}", cell(top, rest.u16().ok()?), cell(bottom, rest.u16().ok()?))
            }
            _ => return None,
        };
        stack.push(text);
    }
    stack.pop().filter(|_| stack.is_empty())
}

//! A cell's row and column, and its name.

/// Row and column, from 0.
pub type Position = (u32, u32);

/// Reads `B7` or `$B$7`.
pub fn position(name: &str) -> Option<Position> {
    let (letters, digits) = name.split_at(name.bytes().position(|byte| byte.is_ascii_digit())?);
    let column = letters.bytes().filter(|byte| *byte != b'$').try_fold(0_u32, |column, letter| {
        let index = letter.is_ascii_alphabetic().then(|| letter.to_ascii_uppercase() - b'A')?;
        column.checked_mul(26)?.checked_add(u32::from(index) + 1)
    })?;
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}

/// Writes `B7`, for the first 702 columns.
pub fn cell_name((row, column): Position) -> String {
    let letter = |index: u32| char::from(b'A' + (index % 26) as u8);
    let first: String = (column >= 26).then(|| letter(column / 26 - 1)).into_iter().collect();
    format!("{first}{}{}", letter(column), row + 1)
}

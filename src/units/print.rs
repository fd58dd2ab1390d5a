//! Numbers as a report prints them: never a false zero, never a fail that looks like a pass.

use libm::{log10, pow};

/// Beyond this many digits, two doubles differ by rounding noise alone.
const MOST_DIGITS: usize = 13;

const POWERS_OF_TEN: [f64; 16] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/// `value` with `decimals` places by integer arithmetic, which is several times faster than `format!`.
/// None where it is too large or too near a tie for that to be exact.
fn fixed_quickly(value: f64, decimals: usize) -> Option<String> {
    let scaled = value.abs() * POWERS_OF_TEN.get(decimals)?;
    (scaled < 1e10 && (scaled - (scaled as u64) as f64 - 0.5).abs() > 1e-3).then_some(())?;
    let (mut rest, mut digits) = ((scaled + 0.5) as u64, Vec::with_capacity(24));
    let is_negative = value < 0.0 && rest > 0;
    let mut place = 0;
    while rest > 0 || place <= decimals {
        digits.extend((place == decimals && place > 0).then_some(b'.'));
        digits.push(b'0' + (rest % 10) as u8);
        (rest, place) = (rest / 10, place + 1);
    }
    digits.extend(is_negative.then_some(b'-'));
    digits.reverse();
    String::from_utf8(digits).ok()
}

fn magnitude(value: f64) -> i32 {
    log10(value.abs()).floor() as i32
}

/// `value` with `decimals` places. Ties round away from zero, as a spreadsheet's do.
pub fn fixed(value: f64, decimals: usize) -> String {
    fixed_quickly(value, decimals).unwrap_or_else(|| fixed_exactly(value, decimals))
}

fn fixed_exactly(value: f64, decimals: usize) -> String {
    let text = format!("{:.decimals$}", value * (1.0 + 1e-14));
    match text.strip_prefix('-') {
        Some(zero) if zero.bytes().all(|b| b == b'0' || b == b'.') => zero.to_owned(),
        _ => text,
    }
}

/// `value` with `digits` significant digits; digits before the point are all kept. Under 0.0001 it takes an exponent.
pub fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 || !value.is_finite() {
        return fixed(value, 0);
    }
    let digits = digits.clamp(1, MOST_DIGITS);
    if !(1e-3..1e11).contains(&value.abs()) && !(-4..12).contains(&magnitude(value)) {
        return format!("{value:.*e}", digits - 1);
    }
    // 0.99996 rounds up to 1.000, which needs one place fewer.
    let rounded = value * (1.0 + 0.5 / POWERS_OF_TEN[digits]);
    fixed(value, (digits as i32 - 1 - magnitude(rounded)).max(0) as usize)
}

/// `significant`, without trailing zeros.
pub fn trimmed(value: f64, digits: usize) -> String {
    let mut text = significant(value, digits);
    let end = text.find('e').unwrap_or(text.len());
    if text[..end].contains('.') {
        text.drain(text[..end].trim_end_matches('0').trim_end_matches('.').len()..end);
    }
    text
}

/// A declared value or a constant, with the digits that it has.
pub fn exact(value: f64) -> String {
    trimmed(value, 9)
}

/// The least number of digits, from `digits` up, at which `value` and `limit` print differently.
pub fn digits_apart(value: f64, limit: f64, digits: usize) -> usize {
    if (value - limit).abs() > 0.2 * limit.abs() || (value - limit).abs() <= 1e-12 * limit.abs() {
        return digits;
    }
    (digits..MOST_DIGITS).find(|&n| trimmed(value, n) != trimmed(limit, n)).unwrap_or(MOST_DIGITS)
}

/// `value`, with as many digits as it takes to tell it from `limit`.
pub fn against(value: f64, limit: f64, digits: usize) -> String {
    significant(value, digits_apart(value, limit, digits))
}

/// Rounded up, for a distance that must be kept. Small values get two significant digits.
pub fn up(value: f64, decimals: usize) -> String {
    let small = if value > 0.0 { (1 - magnitude(value)).clamp(0, 12) as usize } else { 0 };
    let decimals = decimals.max(small);
    let scale = pow(10.0, decimals as f64);
    fixed((value * scale - 1e-6).ceil() / scale, decimals)
}

/// Rounded down, for a gain, power or margin that must not be exceeded.
pub fn down(value: f64, decimals: usize) -> String {
    let scale = pow(10.0, decimals as f64);
    fixed((value * scale + 1e-9).floor() / scale, decimals)
}

/// Rounds half up to `decimals` places, where a rule orders rounding.
pub fn round_half_up(value: f64, decimals: i32) -> f64 {
    let scale = pow(10.0, f64::from(decimals));
    (value * scale + 0.5 + 1e-9).floor() / scale
}

#[cfg(test)]
mod tests {
    use super::*;

    proptest::proptest! {
        #![proptest_config(crate::testing::seeded(5000))]

        #[test]
        fn the_quick_way_prints_as_the_standard_library_does(
            digits in -10_000_000_000_i64..10_000_000_000, shift in 0..16_usize, decimals in 0..18_usize,
        ) {
            let value = digits as f64 / POWERS_OF_TEN[shift];
            assert_eq!(fixed(value, decimals), fixed_exactly(value, decimals));
        }
    }

    #[test]
    fn small_values_keep_their_digits() {
        assert_eq!(significant(0.000_001_246_9, 3), "1.25e-6");
        assert_eq!([significant(0.000_124_69, 3), trimmed(4.2e-8, 4)], ["0.000125", "4.2e-8"]);
        assert_eq!(significant(0.999_96, 4), "1.000");
        assert_eq!(significant(12_345.6, 4), "12346");
        assert_eq!(trimmed(0.768, 4), "0.768");
        assert_eq!(fixed(-0.001, 2), "0.00");
    }

    #[test]
    fn a_narrow_fail_does_not_print_as_its_limit() {
        assert_eq!(against(1.0004, 1.0, 3), "1.0004");
        assert_eq!(against(0.9996, 1.0, 3), "0.9996");
        assert_eq!(against(1.0, 1.0, 3), "1.00");
    }

    #[test]
    fn distances_round_up_and_gains_down() {
        assert_eq!(up(3.931, 1), "4.0");
        assert_eq!(up(20.0, 1), "20.0");
        assert_eq!(up(0.0312, 1), "0.032");
        assert_eq!(down(19.009, 2), "19.00");
        assert_eq!(down(-0.001, 2), "-0.01");
    }
}

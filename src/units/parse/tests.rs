use super::*;
use proptest::prelude::*;

fn close(actual: f64, expected: f64) -> bool {
    (actual - expected).abs() <= 1e-4 * expected.abs().max(1e-3)
}

#[test]
fn powers_in_every_spelling_give_their_maximum() {
    let cases = [
        ("3,5 dBm", 3.5),
        ("+3.5dbm", 3.5),
        ("3,502 dBm", 3.502),
        ("2.5±1dBm", 3.5),
        ("2.5 dBm +/- 1 dB", 3.5),
        ("2.5 dBm (±1 dB)", 3.5),
        ("1dBm +/-1.5 dBm", 2.5),
        ("10 dBm +1/-2 dB", 11.0),
        ("10 dBm +1 dB / -2 dB", 11.0),
        ("-10 dBW", 20.0),
        ("\u{2212}3 dBm", -3.0),
        ("－３．５\u{a0}㏈m", -3.5),
        ("1000 µW", 0.0),
        ("1000 μW", 0.0),
        ("1e-3 W", 0.0),
        ("1,000.0 mW", 30.0),
        ("1.000,0 mW", 30.0),
        ("0,100 W", 20.0),
        ("80 ± 20 mW", 20.0),
        ("80 mW ± 25 %", 20.0),
    ];
    for (text, dbm) in cases {
        let level = power_with_tolerance(text).unwrap();
        let maximum = level.nominal + level.tolerance.unwrap_or_default();
        assert!(close(maximum.dbm(), dbm), "{text} gave {}", maximum.dbm());
    }
}

#[test]
fn ranges_in_every_spelling_are_exact() {
    for text in [
        "2402 – 2480MHz",
        "2402MHz~2480MHz",
        "2.402 to 2.48 GHz",
        "2 402-2 480 ㎒",
        "2402 MHz - 2,48 GHz",
        "２４０２～２４８０ＭＨｚ",
    ] {
        assert_eq!(bands(text), Ok(vec![Band::mhz(2402.0, 2480.0)]), "{text}");
    }
    let list = vec![Band::mhz(433.92, 433.92), Band::mhz(902.0, 928.0)];
    assert_eq!(bands("433.92, 902-928 MHz"), Ok(list));
}

#[test]
fn distances_gains_and_duty_cycles() {
    for (text, cm) in [("200 ㎜", 20.0), ("20CM", 20.0), ("<5 mm", 0.5), ("8 in", 20.32), ("2 ft", 60.96)] {
        assert_eq!(distance(text), Ok(Distance::from_cm(cm)), "{text}");
    }
    assert!(close(gain("0 dBd").unwrap().dbi(), 2.15));
    assert!(close(gain("100 numeric").unwrap().dbi(), 20.0));
    for (text, share) in [
        ("25 %", 0.25),
        ("1/8", 0.125),
        ("1:8", 0.125),
        ("500 µs / 2 ms", 0.25),
        ("-10 dB", 0.1),
        ("36 s / 1 h", 0.1),
        ("36 s/hour", 0.1),
        ("3 x 376 us / 100 ms", 0.01128),
        ("40 % × 50 %", 0.2),
        ("50% * 1 s / 10 s", 0.05),
        (">98 %", 1.0),
        ("< 10 %", 0.1),
    ] {
        assert_eq!(duty_cycle(text), Ok(Ratio::new(share)), "{text}");
    }
    assert!(close(field_reading("12 dBµA/m @ 10 m").unwrap().nominal.level.db(), 63.5));
    assert_eq!(field_reading("90 ± 3 dBuV/m @ 3 m").unwrap().tolerance, Some(Decibels::from_db(3.0)));
    assert_eq!(normalise("\u{F0B1}\u{F06D}\u{F057}\u{F0A3}\u{F0B3}\u{F0B4}\u{F0D6}\u{F0E5}"), "±μΩ≤≥×√∑");
    assert_eq!(tolerance("-2/+1 dB"), Ok(Decibels::from_db(1.0)));
    assert!(close(field_reading("95.2288 dBµV/m at 3m").unwrap().nominal.eirp().mw(), 1.0));
    assert!(close(radiated_limit("30 dBm ERP").unwrap().dbm(), 32.15));
}

#[test]
fn doubtful_values_are_refused() {
    for text in
        ["1,500 mW", "3 dBi", "NaN dBm", "-1 mW", "0 W", "10² mW", "5 MW", "1e999 W", "1.2.3 W", "3 ± 1 dB"]
    {
        assert!(power_with_tolerance(text).is_err(), "{text}");
    }
    for text in ["2480-2402 MHz", "2402,2480 MHz", "2,402 MHz", "0 MHz", "2402 2480 MHz"] {
        assert!(bands(text).is_err(), "{text}");
    }
    for text in [
        "0 %",
        "101 %",
        "9/8",
        "1/0",
        "0.25",
        "9 dB",
        "8:1",
        "2 x 30 %",
        "40 x 50 %",
        "200 % x 10 %",
        "3 x 1 s / 2 s",
    ] {
        assert!(duty_cycle(text).is_err(), "{text}");
    }
    assert!(distance("<20 cm").is_err());
    assert!(tolerance("-1 dB").is_err());
}

proptest! {
    #![proptest_config(crate::testing::seeded(512))]

    #[test]
    fn a_level_reads_back_in_any_style(
        hundredths in -9000i32..9000, mark in "[.,]", gap in "[ \u{a0}\u{202f}]?", unit in "dBm|dbm|DBM|㏈m",
    ) {
        let dbm = f64::from(hundredths) / 100.0;
        let text = format!("{}{gap}{unit}", format!("{dbm:.2}").replace('.', &mark));
        prop_assert!((power(&text).unwrap().dbm() - dbm).abs() < 1e-9);
    }

    #[test]
    fn any_text_is_refused_or_gives_a_usable_value(
        text in "([-+±/~@<,.' e0-9]{1,4}|dBm|dB|mW|W|%|MHz|to|ms|dBuV/m| m|²|\\PC){0,7}",
    ) {
        if let Ok(level) = power_with_tolerance(&text) {
            let maximum = level.nominal + level.tolerance.unwrap_or_default();
            prop_assert!(maximum.mw().is_finite() && maximum >= level.nominal);
        }
        for band in bands(&text).unwrap_or_default() {
            prop_assert!(band.low.mhz() > 0.0 && band.low <= band.high);
        }
        prop_assert!(duty_cycle(&text).map_or(true, |duty| duty.get() > 0.0 && duty.get() <= 1.0));
        prop_assert!(field_reading(&text).map_or(true, |field| field.nominal.eirp().mw().is_normal()));
        prop_assert!(distance(&text).map_or(true, |distance| distance.cm() >= 0.0));
    }
}

//! Common radios, with the range that each transmits in. Power and gain are never preset.

use serde_json::{Value, json};

/// The group in the list, the name, and the range in MHz. LTE ranges are uplinks, from 3GPP TS 36.101.
const PRESETS: &[(&str, &str, &str)] = &[
    ("Short range", "Bluetooth LE", "2402-2480"),
    ("Short range", "Bluetooth Classic", "2402-2480"),
    ("Short range", "Zigbee or Thread", "2405-2480"),
    ("Short range", "Remote control, 315 MHz", "315"),
    ("Short range", "Remote control, 433 MHz", "433.05-434.79"),
    ("Wi-Fi", "Wi-Fi 2.4 GHz", "2412-2462"),
    ("Wi-Fi", "Wi-Fi 2.4 GHz, channels 1 to 13", "2412-2472"),
    ("Wi-Fi", "Wi-Fi 5 GHz", "5180-5825"),
    ("Wi-Fi", "Wi-Fi 6 GHz", "5935-7115"),
    ("LoRa", "LoRa, North America", "902-928"),
    ("LoRa", "LoRa, Europe", "863-870"),
    ("LoRa", "LoRa, Australia", "915-928"),
    ("LTE", "LTE Band 1", "1920-1980"),
    ("LTE", "LTE Band 2", "1850-1910"),
    ("LTE", "LTE Band 3", "1710-1785"),
    ("LTE", "LTE Band 4", "1710-1755"),
    ("LTE", "LTE Band 5", "824-849"),
    ("LTE", "LTE Band 7", "2500-2570"),
    ("LTE", "LTE Band 8", "880-915"),
    ("LTE", "LTE Band 12", "699-716"),
    ("LTE", "LTE Band 13", "777-787"),
    ("LTE", "LTE Band 14", "788-798"),
    ("LTE", "LTE Band 20", "832-862"),
    ("LTE", "LTE Band 25", "1850-1915"),
    ("LTE", "LTE Band 26", "814-849"),
    ("LTE", "LTE Band 28", "703-748"),
    ("LTE", "LTE Band 41", "2496-2690"),
    ("LTE", "LTE Band 48", "3550-3700"),
    ("LTE", "LTE Band 66", "1710-1780"),
    ("LTE", "LTE Band 71", "663-698"),
];

pub fn all() -> Vec<Value> {
    let preset = |&(group, name, mhz): &(&str, &str, &str)| json!({"group": group, "name": name, "frequency": format!("{mhz} MHz")});
    PRESETS.iter().map(preset).collect()
}

//! A device file edited value by value: what was asked changes, and nothing else does.

use crate::support::{assert_close, evaluate, fixtures, json, seeded};
use proptest::prelude::*;
use rfexpo::{Draft, Loader};
use serde_json::{Value, json};

fn values(draft: &Draft) -> Value {
    serde_json::from_str(&draft.to_json()).unwrap()
}

#[track_caller]
fn edited(text: &str, change: impl FnOnce(&mut Value)) -> String {
    let draft = Draft::new("device.yaml", text).unwrap();
    let mut all = values(&draft);
    change(&mut all);
    draft.with_json(&all.to_string()).unwrap().text().to_owned()
}

fn remove(map: &mut Value, key: &str) {
    map.as_object_mut().unwrap().shift_remove(key);
}

const TRACKER: &str = "\
# From the datasheets.
device: {name: 'Tracker'}   # as sold
rules: [fcc-d04]
radios:
  # The long-range link.
  - name: LoRa
    Power: 20 dBm   # at the port
    gain: 2 dBi
    modes:
      - {name: SF7, frequency: 915 MHz}  # fastest
      - {name: SF12, frequency: 915 MHz}  # slowest
  # For set-up only.
  - {name: BLE, power: 4 dBm}
x-own: {Any Key: 1.10}
";

#[test]
fn an_edit_changes_its_own_words_alone() {
    type Edit = fn(&mut Value);
    let cases: [(&str, &str, Edit); 11] = [
        ("Power: 20 dBm   #", "Power: 14 ± 1 dBm   #", |all| {
            all["radios"][0]["power"] = json!("14 ± 1 dBm")
        }),
        ("'Tracker'", r#""Unit #4: \"A\"""#, |all| all["device"]["name"] = json!("Unit #4: \"A\"")),
        ("gain: 2 dBi\n", "gain: 2 dBi\n    duty_cycle: 1 %\n", |all| {
            all["radios"][0]["duty_cycle"] = json!("1 %")
        }),
        ("4 dBm}", "4 dBm, gain: \"1,5 dBi\"}", |all| all["radios"][1]["gain"] = json!("1,5 dBi")),
        ("    gain: 2 dBi\n", "", |all| remove(&mut all["radios"][0], "gain")),
        ("Power: 20 dBm   #", "Power:   #", |all| remove(&mut all["radios"][0], "power")),
        ("[fcc-d04]", "[fcc-d04, ised-6]", |all| all["rules"] = json!(["fcc-d04", "ised-6"])),
        ("      - {name: SF7, frequency: 915 MHz}  # fastest\n", "", |all| {
            all["radios"][0]["modes"].as_array_mut().unwrap().remove(0);
        }),
        ("# slowest\n", "# slowest\n      - {name: SF9}\n", |all| {
            all["radios"][0]["modes"].as_array_mut().unwrap().push(json!({"name": "SF9"}));
        }),
        ("1.10}\n", "1.10}\n\nsimultaneous:\n  - [LoRa, BLE]\n", |all| {
            all["simultaneous"] = json!([["LoRa", "BLE"]])
        }),
        ("gain: 2 dBi", "gain: [2 dBi, 3 dBi]", |all| {
            all["radios"][0]["gain"] = json!({"<typed>": "[2 dBi,3 dBi]"})
        }),
    ];
    for (before, after, change) in cases {
        assert_eq!(edited(TRACKER, change), TRACKER.replace(before, after));
    }
}

#[test]
fn a_shared_value_changes_only_where_it_is_edited() {
    let text = "a: &low {power: 5 dBm, gain: 0 dBi}\nb: *low\nc: {<<: *low, name: C}\n";
    assert_eq!(
        edited(text, |all| all["a"]["power"] = json!("1 dBm")),
        "a: &low {power: 1 dBm, gain: 0 dBi}\nb:\n  power: 5 dBm\n  gain: 0 dBi\nc: {name: C, power: 5 dBm, gain: 0 dBi}\n"
    );
    assert_eq!(
        edited(text, |all| all["c"]["power"] = json!("9 dBm")),
        text.replace("C}", "C, power: 9 dBm}")
    );
    assert_eq!(edited(text, |all| remove(&mut all["c"], "gain")), text.replace("C}", "C, gain: \"\"}"));
}

#[test]
fn json_stays_json() {
    let text = edited("{\n  \"device\": {\"name\": \"A\"},\n  \"rules\": [\"fcc-d04\"]\n}\n", |all| {
        all["device"]["model"] = json!("M");
        remove(all, "rules");
    });
    assert_eq!(serde_json::from_str::<Value>(&text).unwrap(), json!({"device": {"name": "A", "model": "M"}}));
}

#[test]
fn an_error_leads_to_its_value_or_to_the_map_that_lacks_a_key() {
    let text = "device: {name: A}\nradios:\n  - name: B\n    frequency: 1 GHz\n  - {name: C, band: BLE, Power: loud}\n";
    let (draft, error) =
        (Draft::new("d.yaml", text).unwrap(), Loader::new().load_bytes("d.yaml", text.as_bytes()));
    let paths =
        error.unwrap_err().diagnostics.into_iter().map(|error| draft.path_to(&error.place.unwrap()).unwrap());
    assert_eq!(paths.collect::<Vec<_>>(), ["radios/0", "radios/1/power"]);
}

#[test]
fn pasted_rows_are_read_as_a_power_table_and_join_the_modes() {
    let text = "device: {name: A}\nexposure: {distance: 20 cm}\nradios:\n  - name: Wi-Fi\n    gain: 3 dBi\n    modes:\n      - {name: b, frequency: 2412 MHz, power: 10 dBm}\n";
    let rows = "Mode\tFrequency (MHz)\tTune-up power (dBm)\tOther (dB)\ng\t2437\t17\t4\nn\t2462\t7\t4\n";
    let pasted = Draft::new("d.yaml", text).unwrap().with_rows(0, rows).unwrap();
    assert!(pasted.text().starts_with(text));
    assert!(pasted.text().lines().any(|line| line.starts_with("# In rows") && line.contains("Other")));
    assert!(
        pasted.findings().iter().any(|finding| finding.message.contains("Other")),
        "{:?}",
        pasted.findings()
    );
    let results = json(&evaluate(pasted.text()));
    // The unknown 4 dB may add to the power, so they are taken to.
    for (row, eirp_mw) in [19.953, 251.19, 25.119].into_iter().enumerate() {
        assert_close(&results["assessments"][0]["rows"][row]["eirp_mw"], eirp_mw);
    }
    assert!(pasted.with_rows(0, "nothing\nof use\n").is_err() && pasted.with_rows(7, rows).is_err());
}

/// The pointer of every value in `value`.
fn pointers(value: &Value, pointer: String, all: &mut Vec<String>) {
    for (index, item) in value.as_array().into_iter().flatten().enumerate() {
        pointers(item, format!("{pointer}/{index}"), all);
    }
    for (key, inner) in value.as_object().into_iter().flatten() {
        pointers(inner, format!("{pointer}/{}", key.replace('~', "~0").replace('/', "~1")), all);
    }
    all.push(pointer);
}

fn without_blanks(value: &Value) -> Value {
    match value {
        Value::Array(items) => items.iter().map(without_blanks).collect(),
        Value::Object(entries) => {
            let stated = entries.iter().filter(|(_, value)| *value != "");
            stated.map(|(key, value)| (key.clone(), without_blanks(value))).collect()
        }
        _ => value.clone(),
    }
}

const ODD_STYLES: &str = "\
---
lab:
  name: >-
    Folded
    text
  footer: |
    Kept

x-base: &base
  gain: &gain 2 dBi   # shared
  empty:
radios:
- <<: *base
  name: \"A\"   # quoted
-   # on the next line
  name: B
  gain: *gain
  modes: &modes [
    {name: One},   # first
    {name: Two},
  ]
- &third {name: C, modes: *modes, blank: }
simultaneous:
- - A
  - B
- [A, C]
notes: two
  lines";

fn samples() -> Vec<String> {
    let texts = fixtures().into_iter().map(|path| std::fs::read_to_string(path).unwrap());
    let odd = std::iter::repeat_n([TRACKER, ODD_STYLES], 8).flatten().map(str::to_owned);
    texts.filter(|text| text.len() < 4000).chain(odd).collect()
}

fn new_value() -> impl Strategy<Value = Value> {
    let text = prop_oneof!["[ -~±é\n]{1,8}", "[a-z0-9]{1,4}"].prop_map(Value::from);
    text.prop_recursive(3, 8, 3, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..3).prop_map(Value::from),
            prop::collection::vec(("[a-z]{1,3}", inner), 0..3)
                .prop_map(|entries| entries.into_iter().collect()),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_edit_of_any_layout_is_made(
        text in prop::sample::select(samples()),
        edits in prop::collection::vec((any::<prop::sample::Index>(), any::<prop::sample::Index>(), 0..3, new_value()), 1..3),
    ) {
        let draft = Draft::new("device.yaml", &text).unwrap();
        let mut wanted = values(&draft);
        for (place, position, kind, new) in edits {
            let mut all = Vec::new();
            pointers(&wanted, String::new(), &mut all);
            let pointer = place.get(&all);
            match (wanted.pointer_mut(pointer).unwrap(), kind) {
                (Value::Array(items), 0) => items.insert(position.index(items.len() + 1), new),
                (Value::Array(items), 1) if !items.is_empty() => _ = items.remove(position.index(items.len())),
                (Value::Object(entries), 0) => _ = entries.insert("added".into(), new),
                (Value::Object(entries), 1) if !entries.is_empty() => {
                    let key = entries.keys().nth(position.index(entries.len())).unwrap().clone();
                    entries.shift_remove(&key);
                }
                (value, _) if !pointer.is_empty() => *value = new,
                _ => {}
            }
        }
        let changed = draft.with_json(&wanted.to_string());
        prop_assert!(changed.is_ok(), "{text}\n{}\n{wanted}", values(&draft));
        let reread = Draft::new("device.yaml", changed.unwrap().text()).unwrap();
        prop_assert_eq!(without_blanks(&values(&reread)), without_blanks(&wanted));
    }
}

#[test]
fn editing_every_value_of_a_file_keeps_every_comment() {
    let comments = |text: &str| -> Vec<String> {
        text.lines().filter_map(|line| Some(line.split_once("# ")?.1.to_owned())).collect()
    };
    for text in samples() {
        let changed = edited(&text, |all| {
            let mut found = Vec::new();
            pointers(all, String::new(), &mut found);
            for pointer in found {
                match all.pointer_mut(&pointer).unwrap() {
                    Value::Object(entries) => _ = entries.insert("added".into(), json!("1")),
                    Value::Array(items) => items.push(json!("2")),
                    text => *text = json!("3"),
                }
            }
        });
        assert_eq!(comments(&changed), comments(&text), "{changed}");
    }
}

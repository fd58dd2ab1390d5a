//! Finding the radios and modes among a draft's values.

use crate::input::{is_absent, name_key};
use serde_json::{Map, Value};

/// A radio's keys, or a mode's.
pub type Owner = Map<String, Value>;

/// The maps in a list. One alone stands for a list of it.
pub fn items(value: Option<&Value>) -> impl Iterator<Item = &Owner> {
    let all = value.map(|value| value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice));
    all.into_iter().flatten().filter_map(Value::as_object)
}

pub fn items_mut(value: Option<&mut Value>) -> impl Iterator<Item = &mut Owner> {
    let all = value.map(|value| match value {
        Value::Array(all) => all.as_mut_slice(),
        one => std::slice::from_mut(one),
    });
    all.into_iter().flatten().filter_map(Value::as_object_mut)
}

pub fn stated<'a>(owner: &'a Owner, key: &str) -> Option<&'a Value> {
    owner.get(key).filter(|value| !value.as_str().is_some_and(is_absent))
}

pub fn text<'a>(owner: &'a Owner, key: &str) -> Option<&'a str> {
    stated(owner, key)?.as_str()
}

/// The file that a radio takes its modes from.
pub fn table(radio: &Owner) -> Option<&str> {
    text(radio, "modes")
}

pub fn is_named(owner: &Owner, name: &str) -> bool {
    text(owner, "name").is_some_and(|own| name_key(own) == name_key(name))
}

/// The section under `key`, which is added if need be.
pub fn section<'a>(values: &'a mut Value, key: &str) -> Option<&'a mut Owner> {
    let section = values.as_object_mut()?.entry(key).or_insert("".into());
    if section.as_str().is_some_and(is_absent) {
        *section = Owner::new().into();
    }
    section.as_object_mut()
}

/// Calls `change` for the radio and each of its modes. Where only the modes at the positions `meant` are,
/// it is called for those alone, after each has been given those of `keys` that it took from the radio.
pub fn each<E>(
    radio: &mut Owner,
    meant: &[usize],
    keys: &[&str],
    mut change: impl FnMut(&mut Owner) -> Result<(), E>,
) -> Result<(), E> {
    if meant.is_empty() {
        change(radio)?;
        return items_mut(radio.get_mut("modes")).try_for_each(change);
    }
    let taken: Owner =
        keys.iter().filter_map(|&key| Some((key.to_owned(), stated(radio, key)?.clone()))).collect();
    items_mut(radio.get_mut("modes")).enumerate().filter(|(at, _)| meant.contains(at)).try_for_each(
        |(_, mode)| {
            if keys.iter().all(|key| stated(mode, key).is_none()) {
                mode.extend(taken.clone());
            }
            change(mode)
        },
    )
}

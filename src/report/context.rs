//! An evaluation as Tera's values.
//!
//! Tera's own conversion allocates every key of every row, and hashes it again each time the row's map grows.
//! Here rows with the same keys are copies of one map.

use crate::assess::{Evaluation, UNWORKED_STEPS};
use rustc_hash::FxHashMap;
use serde::de::value::Error;
use serde::ser::{self, Error as _, Impossible, Serialize, Serializer};
use tera::value::Key;
use tera::{Context, Map, TeraResult, Value};

/// The costly values that no built-in template names.
const UNPRINTED: [&str; 4] = ["advice", "bands", "findings", "remedies"];

#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Whole,
    /// Without `UNPRINTED`, and with the steps of the worked rows alone. They cost more than all the rest.
    ForBuiltIn,
}

pub fn of(evaluation: &Evaluation, extent: Extent) -> TeraResult<Context> {
    let view = Converter::new(extent).convert(&evaluation.view()).map_err(tera::Error::message)?;
    let mut context = Context::new();
    for (key, value) in view.into_map().unwrap_or_default() {
        context.insert_value(key.to_string(), value);
    }
    Ok(context)
}

/// Ends each name in a list of keys.
const END: char = '\0';

struct Converter {
    extent: Extent,
    /// For a list of keys, the map from each to its position.
    shapes: FxHashMap<String, Map>,
    /// The keys and values so far of all maps that are open, the innermost last.
    keys: String,
    values: Vec<Value>,
}

impl Converter {
    fn new(extent: Extent) -> Self {
        Self { extent, shapes: FxHashMap::default(), keys: String::new(), values: Vec::new() }
    }

    /// What is too rare to be handled here is left to Tera.
    fn convert(&mut self, value: &(impl Serialize + ?Sized)) -> Result<Value, Error> {
        let (keys, values) = (self.keys.len(), self.values.len());
        value.serialize(&mut *self).or_else(|_| {
            self.keys.truncate(keys);
            self.values.truncate(values);
            Value::try_from_serializable(value).map_err(Error::custom)
        })
    }

    fn open(&mut self) -> Result<Open<'_>, Error> {
        Ok(Open { first_key: self.keys.len(), first_value: self.values.len(), converter: self })
    }
}

/// A list or a map that is being filled.
struct Open<'a> {
    converter: &'a mut Converter,
    first_key: usize,
    first_value: usize,
}

impl Open<'_> {
    fn entry(&mut self, name: &str, value: &(impl Serialize + ?Sized)) -> Result<(), Error> {
        if self.converter.extent == Extent::ForBuiltIn && UNPRINTED.contains(&name) {
            return Ok(());
        }
        self.converter.keys.push_str(name);
        self.converter.keys.push(END);
        self.value(value)
    }

    fn value(&mut self, value: &(impl Serialize + ?Sized)) -> Result<(), Error> {
        let value = self.converter.convert(value)?;
        self.converter.values.push(value);
        Ok(())
    }

    fn into_map(self) -> Result<Value, Error> {
        let Converter { shapes, keys, values, .. } = self.converter;
        let (names, own) = (&keys[self.first_key..], &mut values[self.first_value..]);
        let mut map = shapes.get(names).cloned().unwrap_or_else(|| {
            let keys = names.split_terminator(END).map(|name| Key::String(name.into()));
            let shape: Map = keys.zip((0_u64..).map(Value::from)).collect();
            shapes.insert(names.to_owned(), shape.clone());
            shape
        });
        if map.len() != own.len() {
            return rare();
        }
        for slot in map.values_mut() {
            let Some(value) = slot.as_u64().and_then(|at| own.get_mut(at as usize)) else { return rare() };
            std::mem::swap(slot, value);
        }
        keys.truncate(self.first_key);
        values.truncate(self.first_value);
        Ok(Value::from(map))
    }
}

fn rare<T>() -> Result<T, Error> {
    Err(Error::custom("left to Tera"))
}

impl ser::SerializeSeq for Open<'_> {
    type Ok = Value;
    type Error = Error;

    fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        self.value(value)
    }

    fn end(self) -> Result<Value, Error> {
        Ok(Value::from(Vec::from_iter(self.converter.values.drain(self.first_value..))))
    }
}

impl ser::SerializeMap for Open<'_> {
    type Ok = Value;
    type Error = Error;

    fn serialize_entry<K: Serialize + ?Sized, T: Serialize + ?Sized>(
        &mut self,
        key: &K,
        value: &T,
    ) -> Result<(), Error> {
        key.serialize(&mut *self.converter)?.as_str().map_or_else(rare, |name| self.entry(name, value))
    }

    fn serialize_key<T: Serialize + ?Sized>(&mut self, _: &T) -> Result<(), Error> {
        rare()
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, _: &T) -> Result<(), Error> {
        rare()
    }

    fn end(self) -> Result<Value, Error> {
        self.into_map()
    }
}

impl ser::SerializeStruct for Open<'_> {
    type Ok = Value;
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Result<(), Error> {
        self.entry(key, value)
    }

    fn end(self) -> Result<Value, Error> {
        self.into_map()
    }
}

/// Methods that differ only in their arguments and in one expression.
macro_rules! methods {
    ($($name:ident($($argument:tt: $kind:ty),*) -> $made:ty = $result:expr;)*) => {
        $(fn $name(self, $($argument: $kind),*) -> Result<$made, Error> { $result })*
    };
}

type Rare = Impossible<Value, Error>;

impl<'a> Serializer for &'a mut Converter {
    type Ok = Value;
    type Error = Error;
    type SerializeSeq = Open<'a>;
    type SerializeMap = Open<'a>;
    type SerializeStruct = Open<'a>;
    type SerializeTuple = Rare;
    type SerializeTupleStruct = Rare;
    type SerializeTupleVariant = Rare;
    type SerializeStructVariant = Rare;

    methods! {
        serialize_bool(value: bool) -> Value = Ok(value.into());
        serialize_i8(value: i8) -> Value = Ok(value.into());
        serialize_i16(value: i16) -> Value = Ok(value.into());
        serialize_i32(value: i32) -> Value = Ok(value.into());
        serialize_i64(value: i64) -> Value = Ok(value.into());
        serialize_u8(value: u8) -> Value = Ok(value.into());
        serialize_u16(value: u16) -> Value = Ok(value.into());
        serialize_u32(value: u32) -> Value = Ok(value.into());
        serialize_u64(value: u64) -> Value = Ok(value.into());
        serialize_f32(value: f32) -> Value = Ok(value.into());
        serialize_f64(value: f64) -> Value = Ok(value.into());
        serialize_char(value: char) -> Value = Ok(value.into());
        serialize_str(value: &str) -> Value = Ok(value.into());
        serialize_none() -> Value = Ok(Value::none());
        serialize_unit() -> Value = Ok(Value::none());
        serialize_unit_struct(_: &'static str) -> Value = Ok(Value::none());
        serialize_unit_variant(_: &'static str, _: u32, name: &'static str) -> Value = Ok(name.into());
        serialize_bytes(_: &[u8]) -> Value = rare();
        serialize_tuple(_: usize) -> Rare = rare();
        serialize_tuple_struct(_: &'static str, _: usize) -> Rare = rare();
        serialize_tuple_variant(_: &'static str, _: u32, _: &'static str, _: usize) -> Rare = rare();
        serialize_struct_variant(_: &'static str, _: u32, _: &'static str, _: usize) -> Rare = rare();
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Value, Error> {
        value.serialize(self)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<Value, Error> {
        match name == UNWORKED_STEPS && self.extent == Extent::ForBuiltIn {
            true => Ok(Value::undefined()),
            false => value.serialize(self),
        }
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        _: &'static str,
        _: &T,
    ) -> Result<Value, Error> {
        rare()
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Open<'a>, Error> {
        self.open()
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Open<'a>, Error> {
        self.open()
    }

    fn serialize_struct(self, _: &'static str, _: usize) -> Result<Open<'a>, Error> {
        self.open()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Loader, Templates};

    #[test]
    fn the_whole_context_is_the_one_that_tera_would_make() {
        let text = "device: {name: D}\nexposure: {distance: 5 mm}\nrules: [fcc-d04, ised-6]\nradios:\n\
             - {name: A, frequency: 2402-2480 MHz, power: 20 dBm, gain: 2 dBi}\n\
             - {name: B, frequency: 915 MHz, power: 0 ± 1 dBm, gain: 0 dBi}\n";
        let evaluation = crate::assess(Loader::new().load_bytes("d.yaml", text.as_bytes()).unwrap()).unwrap();
        assert_eq!(
            of(&evaluation, Extent::Whole).unwrap(),
            Context::from_serialize(&evaluation.view()).unwrap()
        );
    }

    #[test]
    fn what_is_rare_is_converted_as_tera_does() {
        let rare = vec![std::collections::BTreeMap::from([(1, ("a", Ok::<_, ()>(2)))])];
        assert_eq!(Converter::new(Extent::Whole).convert(&rare).unwrap(), Value::from_serializable(&rare));
    }

    #[test]
    fn no_built_in_template_names_what_is_left_out() {
        for (name, text) in Templates::built_in_files() {
            let tags = text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
            for word in tags.flat_map(|tag| tag.split(|c: char| !c.is_alphanumeric() && c != '_')) {
                assert!(!UNPRINTED.contains(&word), "{name} names {word}");
                assert!(word != "steps" || name == "parts/worked-row.md", "{name} names steps");
            }
        }
    }
}

//! A header in other serde formats: a map from the name of each Global parameter to its value.

use std::fmt;

use serde::de::{Error as _, MapAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserializer, Serializer};

use super::handoff::{Portable, serde_by_handoff};
use super::{Delimiters, GLOBALS, Global, GlobalKind, Header, Param, Unit, Value};

const START: &str = "start";
const PARAMETER_DELIMITER: &str = "parameter_delimiter";
const RECORD_DELIMITER: &str = "record_delimiter";

impl Portable for Header {
    const NAME: &'static str = "Header";

    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(3 + GLOBALS.len()))?;
        map.serialize_entry(START, &self.start)?;
        map.serialize_entry(PARAMETER_DELIMITER, &char::from(self.delimiters.parameter))?;
        map.serialize_entry(RECORD_DELIMITER, &char::from(self.delimiters.record))?;
        for ((_, name, ..), value) in GLOBALS.iter().zip(self.globals.iter()) {
            map.serialize_entry(name, value)?;
        }
        map.end()
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(HeaderVisitor)
    }
}

serde_by_handoff!(Header);

struct HeaderVisitor;

impl<'de> Visitor<'de> for HeaderVisitor {
    type Value = Header;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an IGES header")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Header, A::Error> {
        let (mut start, mut parameter, mut record) = (Vec::new(), ',', ';');
        let mut given = Vec::new();
        while let Some(key) = map.next_key::<String>()? {
            match key.as_str() {
                START => start = map.next_value()?,
                PARAMETER_DELIMITER => parameter = map.next_value()?,
                RECORD_DELIMITER => record = map.next_value()?,
                _ => given.push(global(&key, map.next_value()?).map_err(A::Error::custom)?),
            }
        }
        let delimiters = Delimiters::new(parameter, record).map_err(A::Error::custom)?;
        Ok(Header { start, delimiters, ..completed(&given) })
    }
}

/// The Global parameter `key`, with `value` as its kind spells it.
fn global(key: &str, value: Param) -> Result<(Global, Param), String> {
    let Some(&(global, _, kind, _)) = GLOBALS.iter().find(|(_, name, ..)| *name == key) else {
        let names: Vec<&str> = GLOBALS.iter().map(|(_, name, ..)| *name).collect();
        return Err(format!("unknown header key {key:?}; expected one of {}", names.join(", ")));
    };
    let number = Value::from(&value).as_integer();
    match (global, kind, value) {
        (Global::UnitFlag, _, value)
            if number.is_none_or(|flag| flag != 0 && Unit::from_flag(flag).is_none()) =>
        {
            Err(format!(
                "unit_flag is {}; expected an integer from 1 to 11",
                Value::from(&value).describe()
            ))
        }
        (_, GlobalKind::Real, Param::Integer(whole)) => Ok((global, Param::Real(whole as f64))),
        (_, _, value) => Ok((global, value)),
    }
}

/// Keys that are left out take the values of [`Header::new`], for the product and unit given.
fn completed(given: &[(Global, Param)]) -> Header {
    let apply = |header: Header| {
        given.iter().fold(header, |header, (global, value)| header.with(*global, value.clone()))
    };
    let names_unit =
        given.iter().any(|(global, _)| matches!(global, Global::UnitFlag | Global::UnitName));
    let sketch = apply(Header::blank());
    let product = if sketch.product().is_empty() { "model" } else { sketch.product() };
    apply(Header::new(product, if names_unit { sketch.unit() } else { Unit::Millimeter }))
}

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
        let entry_count = [START, PARAMETER_DELIMITER, RECORD_DELIMITER].len() + GLOBALS.len();
        let mut map = serializer.serialize_map(Some(entry_count))?;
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
        let mut start = Vec::new();
        let mut parameter = char::from(Delimiters::STANDARD.parameter);
        let mut record = char::from(Delimiters::STANDARD.record);
        let mut given = Vec::new();

        while let Some(key) = map.next_key::<String>()? {
            match key.as_str() {
                START => start = map.next_value()?,
                PARAMETER_DELIMITER => parameter = map.next_value()?,
                RECORD_DELIMITER => record = map.next_value()?,
                _ => given.push(parse_entry(&key, map.next_value()?).map_err(A::Error::custom)?),
            }
        }

        let delimiters = Delimiters::new(parameter, record).map_err(A::Error::custom)?;
        Ok(Header { start, delimiters, ..complete_with_defaults(&given) })
    }
}

/// Returns the Global parameter named `key`, and the value to store for it.
fn parse_entry(key: &str, value: Param) -> Result<(Global, Param), String> {
    let Some(&(global, _, kind, _)) = GLOBALS.iter().find(|(_, name, ..)| *name == key) else {
        let names: Vec<&str> = GLOBALS.iter().map(|(_, name, ..)| *name).collect();
        return Err(format!("unknown header key {key:?}; expected one of {}", names.join(", ")));
    };
    if global == Global::UnitFlag {
        check_unit_flag(Value::from(&value))?;
    }

    // JSON need not tell `1` from `1.0`, but IGES does.
    match (kind, value) {
        (GlobalKind::Real, Param::Integer(whole)) => Ok((global, Param::Real(whole as f64))),
        (_, value) => Ok((global, value)),
    }
}

/// Accepts the flag of a unit, and also an empty field or 0.
fn check_unit_flag(value: Value<'_>) -> Result<(), String> {
    match value.as_integer() {
        Some(flag) if flag == 0 || Unit::from_flag(flag).is_some() => Ok(()),
        _ => Err(format!("unit_flag is {}; expected an integer from 1 to 11", value.describe())),
    }
}

/// A header with the `given` parameters. The rest are those of [`Header::new`], which depend on the
/// product and the unit.
fn complete_with_defaults(given: &[(Global, Param)]) -> Header {
    let partial = with_all(Header::blank(), given);
    let product = if partial.product().is_empty() { "model" } else { partial.product() };

    let gives_unit =
        given.iter().any(|(global, _)| matches!(global, Global::UnitFlag | Global::UnitName));
    let unit = if gives_unit { partial.unit() } else { Unit::Millimeter };

    with_all(Header::new(product, unit), given)
}

fn with_all(mut header: Header, given: &[(Global, Param)]) -> Header {
    for (global, value) in given {
        header = header.with(*global, value.clone());
    }
    header
}

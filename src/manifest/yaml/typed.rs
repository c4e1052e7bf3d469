//! Tree to Rust types. Any number may be an expression in the parameters, and a lone value serves as a list of one.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::Deserialize;
use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeOwned, DeserializeSeed, Deserializer, IntoDeserializer, Visitor};

use super::{Checked, Entry, Fault, Node, Place, Value};
use crate::error::Error;
use crate::manifest::scope::Scope;
use crate::wording::{clip, exact, nearest, quoted, suggest};

const LOCATED: &str = "$located";
const COMMA_REMEDY: &str = "inside [...] and {...} a comma ends a value: write decimals with a point, and put text or an expression that holds a comma in double quotes";

#[derive(Clone, Debug)]
pub struct Located<T> {
    pub value: T,
    pub place: Place,
}

/// An optional key. It is refused as useless unless some run reads it with `Scope::take`.
pub type Key<T> = Option<Located<T>>;

/// An expression that is compiled where its variables are known.
pub type Formula = Located<String>;

impl<T> std::ops::Deref for Located<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> Located<T> {
    pub fn fault(&self, message: impl Into<String>, remedy: impl Into<String>) -> Fault {
        self.place.fault(message, remedy)
    }
}

impl<T: JsonSchema> JsonSchema for Located<T> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        T::schema_name()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        generator.subschema_for::<T>()
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Located<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Parts<T>(PhantomData<T>);
        impl<'de, T: Deserialize<'de>> Visitor<'de> for Parts<T> {
            type Value = Located<T>;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a place and a value")
            }

            fn visit_map<A: de::MapAccess<'de>>(self, mut access: A) -> Result<Self::Value, A::Error> {
                let (packed, value): (u64, T) = access.next_entry()?.ok_or_else(|| de::Error::custom("no value"))?;
                Ok(Located { value, place: Place { document: (packed >> 32) as u32, ordinal: packed as u32 } })
            }
        }
        deserializer.deserialize_newtype_struct(LOCATED, Parts(PhantomData))
    }
}

/// A value that its reader takes from the tree itself.
#[derive(Deserialize, JsonSchema)]
pub struct Untyped(#[schemars(with = "serde_json::Value")] de::IgnoredAny);

/// The keys of a struct, as its `Deserialize` declares them.
pub fn keys_of<T: DeserializeOwned>() -> &'static [&'static str] {
    struct Asker<'a>(&'a mut &'static [&'static str]);
    impl<'de> Deserializer<'de> for Asker<'_> {
        type Error = de::value::Error;

        serde::forward_to_deserialize_any!(bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit);
        serde::forward_to_deserialize_any!(unit_struct newtype_struct seq tuple tuple_struct map enum identifier ignored_any);

        fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Self::Error> {
            Err(de::Error::custom("only the keys were wanted"))
        }

        fn deserialize_struct<V: Visitor<'de>>(
            self,
            _: &'static str,
            keys: &'static [&'static str],
            visitor: V,
        ) -> Result<V::Value, Self::Error> {
            *self.0 = keys;
            self.deserialize_any(visitor)
        }
    }
    let mut keys: &[&str] = &[];
    let _ = T::deserialize(Asker(&mut keys));
    keys
}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Error::new(message.to_string()).into()
    }

    fn unknown_variant(given: &str, known: &'static [&'static str]) -> Self {
        Error::new(format!("unknown choice `{}`", clip(given, 60))).remedy(suggest(given, known)).into()
    }

    fn missing_field(key: &'static str) -> Self {
        Error::new(format!("the key `{key}` is missing here")).remedy(format!("add `{key}: ...`")).into()
    }
}

impl Node {
    pub fn read<T: DeserializeOwned>(&self, key: &str, scope: &Scope) -> Checked<T> {
        T::deserialize(Reader { node: self, key, scope, is_optional: false }).map_err(|fault| fault.or_at(self.place))
    }

    /// An expression. A YAML list stands for the vector or tensor that it spells.
    pub fn formula(&self, key: &str, scope: &Scope) -> Checked<Formula> {
        let Value::List(items) = &self.value else { return self.read(key, scope) };
        check_split_expression(self)?;
        let entries = items.iter().map(|item| Ok(item.formula(key, scope)?.value)).collect::<Checked<Vec<String>>>()?;
        Ok(Formula { value: format!("[{}]", entries.join(", ")), place: self.place })
    }

    /// Reads one map as two structs, each with its own keys.
    pub fn read_both<A: DeserializeOwned, B: DeserializeOwned>(&self, key: &str, scope: &Scope) -> Checked<(A, B)> {
        self.place.require(
            matches!(self.value, Value::Map(_)),
            format!("`{key}` takes a map of `key: value` pairs"),
            "write it like { max: phi }",
        )?;
        let (first, second) = (keys_of::<A>(), keys_of::<B>());
        self.check_keys(&[first, second].concat())?;
        Ok((
            self.filtered(|key| first.contains(&key)).read(key, scope)?,
            self.filtered(|key| second.contains(&key)).read(key, scope)?,
        ))
    }

    pub fn check_keys(&self, known: &[&str]) -> Checked {
        self.check_keys_offering(known, known)
    }

    /// The remedy lists only the keys that are `offered`.
    pub fn check_keys_offering(&self, known: &[&str], offered: &[&str]) -> Checked {
        let Some(Entry { key, place, node }) = self.entries().iter().find(|entry| !known.contains(&entry.key.as_str()))
        else {
            return Ok(());
        };
        let remedy = match nearest(key, offered) {
            Some(near) => format!("did you mean `{near}`?"),
            None if node.is_null() && key.contains(':') => "put a space after the colon".to_owned(),
            None if node.is_null() && key.contains(|c: char| c.is_ascii_digit() || " )".contains(c)) => {
                COMMA_REMEDY.to_owned()
            }
            None => format!("choose from {}", quoted(offered)),
        };
        Err(place.fault(format!("unknown key `{}`", clip(key, 60)), remedy))
    }
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    node: &'a Node,
    key: &'a str,
    scope: &'a Scope,
    is_optional: bool,
}

impl<'a> Reader<'a> {
    fn child(self, node: &'a Node, key: &'a str) -> Self {
        Self { node, key, scope: self.scope, is_optional: false }
    }

    fn mismatch(self, wanted: &str) -> Fault {
        let found = match &self.node.value {
            Value::Null | Value::Removed => "nothing".to_owned(),
            Value::List(_) => "a list".to_owned(),
            Value::Map(_) => "a map".to_owned(),
            _ => format!("`{}`", clip(&self.node.scalar().unwrap_or_default(), 60)),
        };
        let remedy = if matches!(self.node.value, Value::Map(_)) {
            "put text that holds `: ` in double quotes"
        } else {
            "correct the value"
        };
        self.node.place.fault(format!("`{}` takes {wanted}, not {found}", self.key), remedy)
    }

    fn number(self) -> Checked<f64> {
        let value = match &self.node.value {
            Value::Number(value, _) => *value,
            Value::Text(text) => self.scope.number(text, self.node.place)?,
            _ => return Err(self.mismatch("a number")),
        };
        if value.is_finite() {
            Ok(value)
        } else {
            Err(self.node.place.fault(format!("`{}` is {value}", self.key), "give a finite number"))
        }
    }

    fn located<T>(self, result: Checked<T>) -> Checked<T> {
        result.map_err(|fault| fault.or_at(self.node.place))
    }

    fn map<'de, V: Visitor<'de>>(self, entries: impl Iterator<Item = &'a Entry>, visitor: V) -> Checked<V::Value> {
        if !matches!(self.node.value, Value::Map(_)) {
            return Err(self.mismatch("a map of `key: value` pairs"));
        }
        let pairs = entries.map(|entry| (entry.key.as_str(), self.child(&entry.node, &entry.key)));
        self.located(visitor.visit_map(MapDeserializer::new(pairs)))
    }
}

impl IntoDeserializer<'_, Fault> for Reader<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> Deserializer<'de> for Reader<'_> {
    type Error = Fault;

    serde::forward_to_deserialize_any!(i8 i16 i32 i64 u8 u16 u32 f32 char bytes byte_buf unit unit_struct tuple_struct str string identifier);

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Checked<V::Value> {
        self.located(visitor.visit_string(self.node.scalar().ok_or_else(|| self.mismatch("one value"))?))
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Checked<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Checked<V::Value> {
        if let Value::Bool(value, _) = self.node.value {
            visitor.visit_bool(value)
        } else {
            Err(self.mismatch("`true` or `false`"))
        }
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Checked<V::Value> {
        visitor.visit_f64(self.number()?)
    }

    fn deserialize_u64<V: Visitor<'de>>(self, visitor: V) -> Checked<V::Value> {
        let value = self.number()?;
        if value < 0.0 || (value - value.round()).abs() > 1e-9 {
            return Err(self
                .node
                .place
                .fault(format!("`{}` is {}", self.key, exact(value)), "give a whole number that is not negative"));
        }
        self.located(visitor.visit_u64(value.round() as u64))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Checked<V::Value> {
        if self.node.is_null() { visitor.visit_none() } else { visitor.visit_some(Self { is_optional: true, ..self }) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Checked<V::Value> {
        if name != LOCATED {
            return visitor.visit_newtype_struct(self);
        }
        if self.is_optional {
            self.scope.offer(self.node.place, self.key);
        }
        visitor.visit_map(PlaceThenValue(self.child(self.node, self.key)))
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Checked<V::Value> {
        check_split_expression(self.node)?;
        self.located(
            visitor.visit_seq(SeqDeserializer::new(self.node.items().iter().map(|item| self.child(item, self.key)))),
        )
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Checked<V::Value> {
        check_split_expression(self.node)?;
        match self.node.items().len() {
            given if given == length => self.deserialize_seq(visitor),
            given => {
                let remedy = if given > length { COMMA_REMEDY } else { "write them as a list, like [1, 2]" };
                Err(self.node.place.fault(format!("`{}` takes {length} values, not {given}", self.key), remedy))
            }
        }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Checked<V::Value> {
        self.map(self.node.entries().iter(), visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        keys: &'static [&'static str],
        visitor: V,
    ) -> Checked<V::Value> {
        self.node.check_keys(keys)?;
        self.map(self.node.entries().iter().filter(|entry| !entry.node.is_null()), visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Checked<V::Value> {
        let choice = self.node.scalar().ok_or_else(|| self.mismatch("one word"))?;
        self.located(visitor.visit_enum(choice.into_deserializer()))
    }
}

/// YAML cuts `[min(x, 1), 0]` at every comma.
fn check_split_expression(list: &Node) -> Checked {
    let opens = |item: &&Node| item.scalar().is_some_and(|text| text.matches('(').count() > text.matches(')').count());
    match list.items().iter().find(opens).filter(|_| list.items().len() > 1) {
        Some(item) => Err(item.place.fault(
            format!("`{}` has a `(` that is not closed", clip(&item.scalar().unwrap_or_default(), 60)),
            COMMA_REMEDY,
        )),
        None => Ok(()),
    }
}

struct PlaceThenValue<'a>(Reader<'a>);

impl<'de> de::MapAccess<'de> for PlaceThenValue<'_> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Checked<Option<S::Value>> {
        let Place { document, ordinal } = self.0.node.place;
        seed.deserialize((u64::from(document) << 32 | u64::from(ordinal)).into_deserializer()).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Checked<S::Value> {
        seed.deserialize(self.0)
    }
}

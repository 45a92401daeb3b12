//! A macro that implements serde's compound serializer traits, for a format that goes by position.

/// Implements `SerializeSeq` and its six siblings for `$type`, which must have these methods:
///
/// | Method | Is called for |
/// |---|---|
/// | `item(value)` | an element of a sequence or tuple, or a value of a map |
/// | `key(key)` | a key of a map |
/// | `part(value)` | a field of a tuple struct or tuple variant |
/// | `field(name, value)` | a named field |
/// | `skip()` | a named field that serde leaves out |
/// | `finish()` | the end of any of them |
///
/// The caller must import `serde::{Serialize, ser}`, and this crate's `Error` and `Result`.
macro_rules! serialize_by_position {
    ($type:ty) => {
        $crate::layout::serialize_by_position! { @each $type:
            SerializeSeq serialize_element() item {}
            SerializeTuple serialize_element() item {}
            SerializeTupleStruct serialize_field() part {}
            SerializeTupleVariant serialize_field() part {}
            SerializeMap serialize_value() item {
                fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
                    self.key(key)
                }
            }
            SerializeStruct serialize_field(name) field {
                fn skip_field(&mut self, _: &'static str) -> Result<()> {
                    self.skip()
                }
            }
            SerializeStructVariant serialize_field(name) field {
                fn skip_field(&mut self, _: &'static str) -> Result<()> {
                    self.skip()
                }
            }
        }
    };
    // Each line above gives a trait, its method, the method of `$type` that this calls, and any
    // further items of the impl.
    (@each $type:ty: $($trait:ident $method:ident($($name:ident)?) $delegate:ident { $($extra:item)* })*) => {$(
        impl ser::$trait for $type {
            type Ok = ();
            type Error = Error;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, $($name: &'static str,)? value: &T) -> Result<()> {
                self.$delegate($($name,)? value)
            }

            $($extra)*

            #[inline]
            fn end(self) -> Result<()> {
                self.finish()
            }
        }
    )*};
}

pub(crate) use serialize_by_position;

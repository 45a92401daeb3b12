//! The three traits for the types that hold others: pointers, lists, tuples, options and maps.
//!
//! A container has the same two typed walks as a field of an entity and as a part of a model; see
//! `conversion.rs`. So each macro here takes the names of one trait, and is called for both.

use std::any::Any;
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

use serde::Serialize;

use super::{IgesEntity, IgesModel, IgesParams, Incoming, KeyOrder, Kind, Layout, Outgoing};
use crate::record::Shared;

/// The contents of a container that can be changed where they are. The decoder reports a value
/// that it could not put in place in any other.
trait Changeable {
    type Item: ?Sized;

    fn for_each_item(&mut self, _change: impl FnMut(&mut Self::Item)) {}
}

/// Implements [`Changeable`]. The closure gives an iterator or an `Option` of the items.
macro_rules! changeable {
    ($([$($generics:tt)*] $type:ty $(, |$this:ident| $items:expr)?;)*) => {$(
        impl<$($generics)*> Changeable for $type {
            type Item = T;

            $(
                #[inline]
                fn for_each_item(&mut self, change: impl FnMut(&mut T)) {
                    let $this = self;
                    $items.into_iter().for_each(change);
                }
            )?
        }
    )*};
}

changeable! {
    [T: ?Sized] &T;
    [T: ?Sized] &mut T;
    [T: ToOwned + ?Sized] Cow<'_, T>;
    [T] BTreeSet<T>;
    [T: ?Sized] Box<T>, |pointer| Some(&mut **pointer);
    [T: ?Sized] Rc<T>, |pointer| Rc::get_mut(pointer);
    [T: ?Sized] Arc<T>, |pointer| Arc::get_mut(pointer);
    [T] [T], |list| list;
    [T] Vec<T>, |list| list;
    [T] VecDeque<T>, |list| list;
    [T, const N: usize] [T; N], |list| list;
    [T] Option<T>, |option| option;
}

/// Implements a trait for references and smart pointers, which have the layout of their target.
macro_rules! pointers {
    ($trait:ident $layout:ident $convert:ident $fill:ident $more:tt) => {
        pointers! { @each $trait $layout $convert $fill $more:
            &T, &mut T, Box<T>, Rc<T>, Arc<T>, Cow<'_, T>: ToOwned
        }
    };
    (@each $trait:ident $layout:ident $convert:ident $fill:ident $more:tt:
        $($pointer:ty $(: $bound:path)?),*) => {$(
        pointers!(@one $trait $layout $convert $fill $more $pointer $(: $bound)?);
    )*};
    (@one $trait:ident $layout:ident $convert:ident $fill:ident { $($more:item)* }
        $pointer:ty $(: $bound:path)?) => {
        impl<T: $trait + ?Sized $(+ $bound)?> $trait for $pointer {
            const $layout: &'static Layout = T::$layout;

            #[inline]
            fn $convert(&self, values: &mut Outgoing) {
                T::$convert(self, values);
            }

            #[inline]
            fn $fill(&mut self, values: &mut Incoming) {
                Changeable::for_each_item(self, |target| T::$fill(target, values));
            }

            $($more)*
        }
    };
}

pointers!(IgesParams IGES_LAYOUT iges_convert iges_fill {});
pointers!(IgesModel IGES_FILE iges_convert_file iges_fill_file {
    fn iges_as_records(&self) -> Option<&dyn Any> {
        T::iges_as_records(self)
    }
});

/// Makes each pointer to an entity an entity.
macro_rules! entity_pointers {
    ($([$($bounds:tt)*] $pointer:ty),*) => {$(
        impl<T: IgesEntity $($bounds)*> IgesEntity for $pointer {
            fn iges_kind() -> &'static Kind {
                T::iges_kind()
            }

            #[inline]
            fn iges_accepts(entity_type: i32, form: i32) -> bool {
                T::iges_accepts(entity_type, form)
            }
        }
    )*};
}

entity_pointers!(
    [+ ?Sized] &T, [+ ?Sized] &mut T, [+ ?Sized] Box<T>, [+ ?Sized] Rc<T>, [+ ?Sized] Arc<T>,
    [+ ToOwned + ?Sized] Cow<'_, T>, [] Shared<T>
);

/// Implements a trait for lists, arrays, `Option`, tuples and `Shared`.
macro_rules! collections {
    ($trait:ident $layout:ident $convert:ident $fill:ident) => {
        collections! { @items $trait $layout $convert $fill:
            [] [T] => Layout::List(T::$layout);
            [] Vec<T> => Layout::List(T::$layout);
            [] VecDeque<T> => Layout::List(T::$layout);
            [] BTreeSet<T> => Layout::List(T::$layout);
            [const N: usize] [T; N] => Layout::Array(T::$layout, N);
            [] Option<T> => Layout::Option(T::$layout);
        }
        collections!(@tuples $trait $layout $convert $fill: A a B b C c D d E e F f G g H h I i J j K k L l);

        // The decoder fills in a `Shared` value before it is shared.
        impl<T: IgesEntity> $trait for Shared<T> {
            const $layout: &'static Layout = &Layout::Shared(T::IGES_LAYOUT);

            fn $convert(&self, values: &mut Outgoing) {
                values.shared(Self::identity(self), |values| T::iges_convert(self, values));
            }
        }
    };
    (@items $trait:ident $layout:ident $convert:ident $fill:ident:
        $([$($generics:tt)*] $type:ty => $value:expr;)*) => {$(
        impl<T: $trait, $($generics)*> $trait for $type {
            const $layout: &'static Layout = &$value;

            #[inline]
            fn $convert(&self, values: &mut Outgoing) {
                if const { T::$layout.holds_entities() } {
                    self.iter().for_each(|item| item.$convert(values));
                }
            }

            #[inline]
            fn $fill(&mut self, values: &mut Incoming) {
                if const { T::$layout.holds_entities() } {
                    Changeable::for_each_item(self, |item| item.$fill(values));
                }
            }
        }
    )*};
    (@tuples $trait:ident $layout:ident $convert:ident $fill:ident:) => {};
    // This is for a tuple of all the listed types, and then for each shorter one.
    (@tuples $trait:ident $layout:ident $convert:ident $fill:ident:
        $First:ident $first:ident $($Item:ident $item:ident)*) => {
        impl<$First: $trait, $($Item: $trait),*> $trait for ($First, $($Item),*) {
            const $layout: &'static Layout = &Layout::Tuple(&[$First::$layout, $($Item::$layout),*]);

            #[inline]
            fn $convert(&self, values: &mut Outgoing) {
                let ($first, $($item),*) = self;
                $first.$convert(values);
                $($item.$convert(values);)*
            }

            #[inline]
            fn $fill(&mut self, values: &mut Incoming) {
                let ($first, $($item),*) = self;
                $first.$fill(values);
                $($item.$fill(values);)*
            }
        }
        collections!(@tuples $trait $layout $convert $fill: $($Item $item)*);
    };
}

collections!(IgesParams IGES_LAYOUT iges_convert iges_fill);
collections!(IgesModel IGES_FILE iges_convert_file iges_fill_file);

/// A map is a group for each key, so it can only be a part of a model or of a group.
macro_rules! maps {
    ($([$($generics:tt)*] $map:ty => $order:expr;)*) => {$(
        impl<K: Serialize, V: IgesModel, $($generics)*> IgesModel for $map {
            const IGES_FILE: &'static Layout = &Layout::Map(V::IGES_FILE, $order);

            fn iges_convert_file(&self, values: &mut Outgoing) {
                values.map(self.iter(), V::iges_convert_file);
            }

            fn iges_fill_file(&mut self, values: &mut Incoming) {
                values.map(self.iter_mut(), V::iges_fill_file);
            }
        }
    )*};
}

maps! {
    [] BTreeMap<K, V> => KeyOrder::AsGiven;
    [S] HashMap<K, V, S> => KeyOrder::Sorted;
}

//! A value with an identity, which is written as one entity however many others point to it.

use std::any::Any;
use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use serde::de::Visitor;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::handoff;
use crate::error::Error;

/// An entity that several others point to. It is written once, and read back shared.
///
/// ```
/// use iges::entities::Point;
/// use iges::{IgesEntity, Shared};
///
/// #[derive(serde::Serialize, serde::Deserialize, IgesEntity)]
/// #[iges(entity = 5001)]
/// struct Strut(Shared<Point>, Shared<Point>);
///
/// let [a, b, c] = [0.0, 1.0, 2.0].map(|x| Shared::new(Point::new([x, 0.0, 0.0])));
/// let text = iges::to_string(&[Strut(a, b.clone()), Strut(b, c)])?;
/// let struts: Vec<Strut> = iges::from_str(&text)?;
/// assert!(Shared::ptr_eq(&struts[0].1, &struts[1].0));
/// # Ok::<(), iges::Error>(())
/// ```
///
/// Clones are the same entity. In other serde formats it is just the value.
pub struct Shared<T>(Arc<Identified<T>>);

struct Identified<T> {
    /// The number by which the serializer knows that it has written this value. An address would
    /// not do, since a later value may reuse it.
    identity: usize,
    value: T,
}

/// Where the deserializer keeps the value of one record, once it has been read.
pub(crate) type SharedValue = Arc<OnceLock<Arc<dyn Any + Send + Sync>>>;

/// Completes a value that has just been read, before it is shared.
type Finisher = Box<dyn FnOnce(&mut dyn Any) -> Result<(), Error>>;

/// What our deserializer hands to the visitor of a `Shared`.
#[derive(Default)]
pub(crate) struct SharedOffer {
    pub cache: SharedValue,
    pub finish: Option<Finisher>,
}

impl<T> Shared<T> {
    /// A new entity to share.
    pub fn new(value: T) -> Self {
        static NEXT_IDENTITY: AtomicUsize = AtomicUsize::new(0);
        let identity = NEXT_IDENTITY.fetch_add(1, Ordering::Relaxed);
        Self(Arc::new(Identified { identity, value }))
    }

    /// Whether the two are one entity, rather than two equal ones.
    pub fn ptr_eq(this: &Self, other: &Self) -> bool {
        Arc::ptr_eq(&this.0, &other.0)
    }

    pub(crate) fn identity(this: &Self) -> usize {
        this.0.identity
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0.value
    }
}

impl<T> AsRef<T> for Shared<T> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T> From<T> for Shared<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: Default> Default for Shared<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: PartialEq> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T: Eq> Eq for Shared<T> {}

impl<T: fmt::Debug> fmt::Debug for Shared<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}

/// Gives the identity if our serializer asks for it, and otherwise the value.
impl<T: Serialize> Serialize for Identified<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if handoff::give(|| self.identity) {
            serializer.serialize_unit()
        } else {
            self.value.serialize(serializer)
        }
    }
}

impl<T: Serialize> Serialize for Shared<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct("Shared", &*self.0)
    }
}

struct SharedVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de> + Any + Send + Sync> Visitor<'de> for SharedVisitor<T> {
    type Value = Shared<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a shared entity")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> Result<Shared<T>, D::Error> {
        // Our deserializer offers the same cache for every pointer to one record. Other formats
        // offer none, so each value is read afresh.
        let SharedOffer { cache, finish } = handoff::take().unwrap_or_default();
        if let Some(cached) = cache.get()
            && let Ok(earlier) = Arc::clone(cached).downcast()
        {
            return Ok(Shared(earlier));
        }

        let mut value = T::deserialize(deserializer)?;
        if let Some(finish) = finish {
            finish(&mut value).map_err(serde::de::Error::custom)?;
        }

        let shared = Shared::new(value);
        cache.get_or_init(|| shared.0.clone());
        Ok(shared)
    }
}

impl<'de, T: Deserialize<'de> + Any + Send + Sync> Deserialize<'de> for Shared<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct("Shared", SharedVisitor(PhantomData))
    }
}

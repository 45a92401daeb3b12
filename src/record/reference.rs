//! A pointer to an entity, with the Rust type that it is read as.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::error::{EntityId, Error};

/// A typed handle to an entity in a [`Model`](crate::Model).
///
/// As a field it is a pointer to an entity that is in the model already, so a value that holds
/// one can be written only with [`Model::add`](crate::Model::add) or
/// [`Model::set`](crate::Model::set). In other serde formats it is the DE number.
///
/// ```
/// use iges::entities::{CompositeCurve, Line};
///
/// let mut model = iges::Model::default();
/// let line = model.add(&Line::new([0.0; 3], [1.0, 0.0, 0.0])?)?;
/// let path = model.add(&CompositeCurve::new([line])?)?;
///
/// let first: Line = model.get(model.get(path)?.segments[0].cast())?;
/// assert_eq!(first, model.get("D1".parse()?)?);
/// # Ok::<(), iges::Error>(())
/// ```
pub struct Ref<T> {
    id: EntityId,
    /// A function type keeps the handle `Send` and `Sync` whatever `T` is.
    target: PhantomData<fn() -> T>,
}

impl<T> Ref<T> {
    /// A handle to the entity `id`. Its type is checked when the handle is used.
    pub const fn new(id: EntityId) -> Self {
        Self { id, target: PhantomData }
    }

    /// The entity's id.
    pub const fn id(self) -> EntityId {
        self.id
    }

    /// The same entity seen as another Rust type, such as a `Line` as a `Curve`.
    pub const fn cast<U>(self) -> Ref<U> {
        Ref::new(self.id)
    }
}

impl<T> From<Ref<T>> for EntityId {
    fn from(reference: Ref<T>) -> Self {
        reference.id
    }
}

/// As [`Ref::new`], so that `model.get(id.into())` reads any id as the type that is wanted.
impl<T> From<EntityId> for Ref<T> {
    fn from(id: EntityId) -> Self {
        Self::new(id)
    }
}

// Derives would demand each of these traits of `T`.
impl<T> Clone for Ref<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Ref<T> {}

impl<T> PartialEq for Ref<T> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl<T> Eq for Ref<T> {}

impl<T> PartialOrd for Ref<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Ref<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.id.cmp(&other.id)
    }
}

impl<T> Hash for Ref<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl<T> fmt::Debug for Ref<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.id, f)
    }
}

impl<T> fmt::Display for Ref<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.id, f)
    }
}

/// Takes `D41`, or just `41`, as [`EntityId`] does.
impl<T> FromStr for Ref<T> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.parse().map(Self::new)
    }
}

/// The newtype lets our serializer tell a pointer from an integer inside a `plain` field.
#[derive(Serialize, Deserialize)]
#[serde(rename = "IgesRef")]
struct Pointer(EntityId);

impl Ref<()> {
    /// The name under which serde passes a `Ref`. It must be the one that `Pointer` is renamed to.
    pub(crate) const SERDE_NAME: &'static str = "IgesRef";
}

impl<T> Serialize for Ref<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Pointer(self.id).serialize(serializer)
    }
}

impl<'de, T> Deserialize<'de> for Ref<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Pointer::deserialize(deserializer).map(|pointer| Self::new(pointer.0))
    }
}

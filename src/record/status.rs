//! The status number of a directory entry (§2.2.4.4.9), and the meanings of its flags.

use serde::{Deserialize, Serialize};

/// The status number's four pairs of digits, as they stand in the file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Status {
    /// 0 if the entity is visible, and 1 if it is hidden.
    pub blank: u8,
    pub subordinate: u8,
    pub usage: u8,
    pub hierarchy: u8,
}

/// Declares an enum of codes that can also hold one that the standard does not name.
macro_rules! codes {
    ($(#[$doc:meta])* $name:ident($int:ty) { $($(#[$variant_doc:meta])* $variant:ident = $code:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
            /// A code that the standard does not name.
            Other($int),
        }

        impl $name {
            /// The number that stands for it in a file.
            pub const fn code(self) -> $int {
                match self {
                    $(Self::$variant => $code,)*
                    Self::Other(code) => code,
                }
            }

            pub(crate) const fn from_code(code: $int) -> Self {
                match code {
                    $($code => Self::$variant,)*
                    code => Self::Other(code),
                }
            }
        }
    };
}

pub(super) use codes;

codes! {
    /// The subordinate switch: how an entity depends on those that point to it.
    Subordinate(u8) {
        /// Nothing owns or groups it.
        Independent = 0,
        /// It is part of a parent, whose matrix moves it.
        Physical = 1,
        /// It stands on its own, and is in a group.
        Logical = 2,
        /// It is part of a parent, and is also in a group.
        Both = 3,
    }
}

codes! {
    /// The use flag: what an entity is for.
    Usage(u8) {
        /// The shape of the product.
        Geometry = 0,
        /// Notes, dimensions, views, and the geometry that draws them.
        Annotation = 1,
        /// A definition, or a part of one.
        Definition = 2,
        /// Structure that is none of the others; the standard calls this use "other".
        Structure = 3,
        /// A logical or positional reference, such as a node.
        Positional = 4,
        /// A curve in a surface's parameter space. No unit applies to it.
        Parametric = 5,
        /// Construction geometry.
        Construction = 6,
    }
}

codes! {
    /// Whether the parts of an entity take its color, level, font, weight, view and blank status.
    Hierarchy(u8) {
        /// The children take the parent's attributes.
        Parent = 0,
        /// Each child keeps its own attributes.
        Children = 1,
        /// An attached Hierarchy property (406 form 10) chooses for each attribute.
        ByProperty = 2,
    }
}

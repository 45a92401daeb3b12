//! A short way to declare the types that a test needs.

/// Derives the usual traits, and the IGES trait before the colon, on each item.
macro_rules! derived {
    ($derive:ident: $($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize, iges::$derive)]
        $item
    )*};
}

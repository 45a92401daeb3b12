//! The manual. These are the pages of the `docs` folder, and hold no code to call.
//!
//! If IGES is new to you, start with [`concepts`], and then the [`tutorial`].

/// Shows a page of `docs` as a module, which also makes its examples run as doctests.
///
/// A page links to another by a label, such as `[derive#rules]`, and defines each label as
/// a file. Markdown takes the first definition of a label, so `links.md` goes in front, and defines
/// the same labels as modules. `tests/docs.rs` generates it.
macro_rules! page {
    ($(#[$attribute:meta])* $name:ident) => {
        $(#[$attribute])*
        #[doc = include_str!("links.md")]
        #[doc = include_str!(concat!("../../docs/", stringify!($name), ".md"))]
        pub mod $name {}
    };
}

page!(check);
page!(command);
page!(concepts);
page!(derive);
page!(editing);
page!(formats);
page!(json);
page!(performance);
page!(reading);
page!(tolerances);
page!(writing);

// The examples of these pages need the feature `shape`, and that of the last `mesh`.
page!(
    #[cfg(any(feature = "shape", not(doctest)))]
    drawing
);
page!(
    #[cfg(any(feature = "shape", not(doctest)))]
    sewing
);
page!(
    #[cfg(any(feature = "shape", not(doctest)))]
    shapes
);
page!(
    #[cfg(any(feature = "shape", not(doctest)))]
    solids
);
page!(
    #[cfg(any(feature = "shape", not(doctest)))]
    types
);
page!(
    #[cfg(any(feature = "mesh", not(doctest)))]
    meshes
);

// The tutorial's blocks are pieces of one program, which `tests/example.rs` runs.
page!(
    #[cfg(not(doctest))]
    tutorial
);

//! Shaded pictures.

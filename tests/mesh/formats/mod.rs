//! Mesh files, out and in.

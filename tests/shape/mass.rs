//! Centers of mass and inertia tensors.

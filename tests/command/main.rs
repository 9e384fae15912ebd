//! `vorofluid run` and `vorofluid scenes`, run as a user runs them.

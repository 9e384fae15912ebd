//! The types in the released API. If one changes so that a caller would break, this fails to
//! compile. `scripts/check-api` finds what goes missing, but does not look at types.
//!
//! At a release, add a line for each new item. Never edit a line.

#![allow(dead_code, deprecated, reason = "it is only compiled")]
#![allow(clippy::type_complexity, clippy::too_many_arguments, reason = "it copies the API")]

/// Calls each function from one with its released signature. Generic parameters go in brackets
/// in front.
macro_rules! functions {
    ($(
        $([$($generics:tt)*])? $($name:ident)::+($($argument:ident: $input:ty),*) $(-> $output:ty)?;
    )*) => {$(
        const _: () = {
            fn call<$($($generics)*)?>($($argument: $input),*) $(-> $output)? {
                $($name)::+($($argument),*)
            }
        };
    )*};
}

/// Reads each field of a struct or a variant as its released type.
macro_rules! fields {
    ($($owner:ty, $($name:ident)::+ { $field:tt: $released:ty };)*) => {$(
        const _: () = {
            #[allow(irrefutable_let_patterns, reason = "a struct always matches")]
            fn read(owner: $owner) -> Option<$released> {
                if let $($name)::+ { $field: value, .. } = owner { Some(value) } else { None }
            }
        };
    )*};
}

/// Reads each constant as its released type.
macro_rules! values {
    ($($($name:ident)::+: $released:ty;)*) => {$(
        const _: $released = $($name)::+;
    )*};
}

/// Checks that each alias still names its released type.
macro_rules! aliases {
    ($($alias:ident = $released:ty;)*) => {$(
        const _: fn($alias) -> $released = |value| value;
    )*};
}

/// Checks that each type still has these traits.
macro_rules! traits {
    ($($owner:ty: [$($bounds:tt)*];)*) => {$(
        const _: () = {
            const fn has<T: $($bounds)*>() {}
            has::<$owner>()
        };
    )*};
}

mod constrained;
mod delaunay;
mod export;
mod files;
mod graph;
mod graph_lloyd;
mod graph_lloyd_density;
mod kinetic;
mod navigation;
mod render;
mod root;

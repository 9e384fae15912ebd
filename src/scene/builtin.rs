//! The scenes compiled into the library, from the files in `scenes/`.

macro_rules! scenes {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../scenes/", $name, ".toml")))),*]
    };
}

/// Names and texts.
pub(super) const SCENES: &[(&str, &str)] = scenes![
    "dam-break",
    "dam-break-20k",
    "playground",
    "sloshing",
    "oil-and-water",
    "rayleigh-taylor",
    "vortex",
    "honey",
    "ink",
    "drops",
    "jelly",
    "shatter",
    "sand",
    "floating",
    "waves",
    "fountain",
    "long-level",
    "machines",
    "planet",
    "wetting",
];

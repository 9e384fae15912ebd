//! Lets the tests on outside data show as ignored, not passed, when that data is absent.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=VOROFLUID_FIXTURES");
    println!("cargo::rustc-check-cfg=cfg(has_fixtures)");
    if std::env::var_os("VOROFLUID_FIXTURES").is_some() {
        println!("cargo::rustc-cfg=has_fixtures");
    }
}

//! Lets the tests on outside data show as ignored, not passed, when that data is absent, and
//! tells the library whether it is being optimised.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=VOROFLUID_FIXTURES");
    println!("cargo::rustc-check-cfg=cfg(has_fixtures, unoptimised)");
    if std::env::var("OPT_LEVEL").is_ok_and(|level| level == "0") {
        println!("cargo::rustc-cfg=unoptimised");
    }
    if std::env::var_os("VOROFLUID_FIXTURES").is_some() {
        println!("cargo::rustc-cfg=has_fixtures");
    }
}

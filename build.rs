//! Links the binary at a fixed address on Linux. Otherwise each start relocates all its tables,
//! which takes longer than checking a file.

fn main() {
    let setting = |name| std::env::var(name).unwrap_or_default();
    let is_dynamic_gnu = setting("TARGET").ends_with("-linux-gnu")
        && !setting("CARGO_CFG_TARGET_FEATURE").contains("crt-static");
    if is_dynamic_gnu {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
    println!("cargo::rerun-if-changed=build.rs");
}

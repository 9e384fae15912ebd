//! The engine against itself: `cargo bench --bench engine [-- NAME...]`.

mod carving;
mod cpu;
mod foam;
mod game;
#[cfg(feature = "gpu")]
mod gpu;
#[path = "../../tests/common/heap.rs"]
mod heap;
mod level;
mod race;
mod tiles;

const BENCHMARKS: &[(&str, fn())] = &[
    ("single", cpu::single),
    ("threads", cpu::threads),
    ("rest", cpu::rest),
    ("scaling", cpu::scaling),
    ("memory", cpu::memory),
    ("game", game::run),
    ("foam", foam::run),
    ("level", level::run),
    ("tiles", tiles::run),
    ("carving", carving::run),
    #[cfg(feature = "gpu")]
    ("gpu", gpu::against_cpu),
    #[cfg(feature = "gpu")]
    ("million", gpu::million),
];

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    if let Some(unknown) =
        wanted.iter().find(|word| BENCHMARKS.iter().all(|(name, _)| name != word))
    {
        let names: Vec<_> = BENCHMARKS.iter().map(|(name, _)| *name).collect();
        eprintln!("there is no benchmark \"{unknown}\"; choose from {}", names.join(", "));
        std::process::exit(2);
    }
    for (name, run) in BENCHMARKS {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            println!("\n{name}");
            run();
        }
    }
}

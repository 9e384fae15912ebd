//! What `run` prints at its end.

use serde_json::{Value, json};
use vorofluid::{GpuStats, World};

pub struct Summary<'a> {
    pub world: &'a World,
    /// Simulated seconds.
    pub simulated: f64,
    /// The simulated time in frames, which need not be a whole number.
    pub frames: f64,
    /// Real seconds spent stepping.
    pub wall: f64,
}

impl Summary<'_> {
    fn backend(&self) -> &'static str {
        if self.world.is_on_gpu() { "gpu" } else { "cpu" }
    }

    fn islands_awake(&self) -> usize {
        self.world.islands().iter().filter(|island| !island.is_asleep).count()
    }

    pub fn json(&self) -> Value {
        let (world, stats) = (self.world, self.world.stats());
        json!({
            "particles": world.len(),
            // As text, since JavaScript's numbers cannot hold 64 bits.
            "state_hash": format!("{:016x}", world.state_hash()),
            "backend": self.backend(),
            "adapter": world.adapter(),
            "simulated_seconds": self.simulated,
            "wall_seconds": self.wall,
            "substeps": stats.substeps,
            "particle_substeps": stats.particle_substeps,
            "islands": {
                "count": world.islands().len(),
                "awake": self.islands_awake(),
                "seconds": stats.island_seconds,
            },
            "solver_seconds": stats.solver_seconds,
            "graph": {
                "strategy": world.strategy().name(),
                "updates": stats.graph_updates,
                "rebuilds": stats.graph_rebuilds,
                "flagged": stats.graph_flagged,
                "patches": stats.graph_patches,
                "merges": stats.graph_merges,
                "rings_sent": stats.rings_sent,
                "seconds": stats.graph_seconds,
            },
            "gpu": stats.gpu.map(|gpu| self.gpu_json(gpu)),
        })
    }

    fn gpu_json(&self, gpu: GpuStats) -> Value {
        let totals = [
            ("dispatches", gpu.dispatches),
            ("waits", gpu.waits),
            ("stalls", gpu.stalls),
            ("bytes_uploaded", gpu.bytes_uploaded),
            ("bytes_downloaded", gpu.bytes_downloaded),
        ];
        let per_frame = (self.frames > 0.0).then(|| {
            Value::from_iter(totals.map(|(key, total)| (key, total as f64 / self.frames)))
        });
        let passes = gpu
            .pass_seconds
            .map(|[cell, body, force]| json!({ "cell": cell, "body": body, "force": force }));
        let mut object = Value::from_iter(totals);
        (object["per_frame"], object["pass_seconds"]) = (per_frame.into(), passes.into());
        object
    }

    pub fn text(&self) -> String {
        let (world, stats) = (self.world, self.world.stats());
        format!(
            "{} particles, {:.2} s in {:.2} s on the {} ({})\n\
             {} substeps; {} graph updates in {:.2} s, {} of them rebuilds\n\
             islands: {}, awake: {}",
            world.len(),
            self.simulated,
            self.wall,
            self.backend().to_uppercase(),
            world.adapter(),
            stats.substeps,
            stats.graph_updates,
            stats.graph_seconds,
            stats.graph_rebuilds,
            world.islands().len(),
            self.islands_awake(),
        )
    }
}

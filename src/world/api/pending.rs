//! A step that is started now and collected later.

use super::world::World;
use crate::Error;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

/// How long [`PendingStep::collect`] leaves the processor to others between two looks at the GPU.
const NAP: Duration = Duration::from_micros(50);

type Stepped = (World, Result<(), Error>);
type Stepping = Pin<Box<dyn Future<Output = Stepped> + Send>>;

/// A step under way, from [`World::start_step`]. It holds the world, and drops it if it is dropped.
///
/// The GPU needs the CPU a few times in a lively step, to mend the graph. So call
/// [`is_ready`](Self::is_ready) whenever you have a moment, or `.await` the step.
#[must_use = "the world is in it"]
pub struct PendingStep {
    stepping: Stepping,
    stepped: Option<Box<Stepped>>,
}

impl World {
    /// Starts a [`step`](Self::step) that never waits for the GPU, and gives the same bits. On the
    /// CPU back end the whole step runs at once.
    ///
    /// ```
    /// # use vorofluid::{Backend, MaterialId, Shape, World, WorldDef};
    /// # let mut world = World::new(WorldDef::new(0.05), Backend::auto())?;
    /// # world.fill(&Shape::circle([0.0, 0.0], 0.3), MaterialId::WATER)?;
    /// # let draw = |_: &[vorofluid::Vec2]| ();
    /// let shown = world.positions().to_vec();
    /// let mut pending = world.start_step(1.0 / 60.0);
    /// while !pending.is_ready() {
    ///     draw(&shown);
    /// }
    /// let (world, outcome) = pending.collect();
    /// outcome?;
    /// assert!(world.positions() != shown);
    /// # Ok::<(), vorofluid::Error>(())
    /// ```
    pub fn start_step(mut self, dt: impl Into<f64>) -> PendingStep {
        let dt = dt.into();
        let stepping = Box::pin(async move {
            let outcome = self.step_without_blocking(dt).await;
            (self, outcome)
        });
        let mut pending = PendingStep { stepping, stepped: None };
        pending.is_ready();
        pending
    }
}

impl PendingStep {
    /// Takes the step as far as it can go without waiting for the GPU, and says whether it is over.
    pub fn is_ready(&mut self) -> bool {
        let mut context = Context::from_waker(Waker::noop());
        if self.stepped.is_none()
            && let Poll::Ready(stepped) = self.stepping.as_mut().poll(&mut context)
        {
            self.stepped = Some(Box::new(stepped));
        }
        self.stepped.is_some()
    }

    /// Gives back the world, with what [`World::step`] would have returned. Unless the step
    /// [is ready](Self::is_ready), this waits for it. A browser cannot wait, so there the step ends
    /// where it has got to, with an error.
    pub fn collect(mut self) -> (World, Result<(), Error>) {
        loop {
            #[cfg(feature = "gpu")]
            crate::solver::gpu::giving_up(|| self.is_ready());
            #[cfg(not(feature = "gpu"))]
            self.is_ready();
            if let Some(stepped) = self.stepped {
                return *stepped;
            }
            std::thread::sleep(NAP);
        }
    }
}

impl IntoFuture for PendingStep {
    type Output = (World, Result<(), Error>);
    type IntoFuture = Pin<Box<dyn Future<Output = Self::Output> + Send>>;

    fn into_future(self) -> Self::IntoFuture {
        match self.stepped {
            Some(stepped) => Box::pin(std::future::ready(*stepped)),
            None => self.stepping,
        }
    }
}

impl std::fmt::Debug for PendingStep {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("PendingStep");
        fields.field("is_ready", &self.stepped.is_some()).finish_non_exhaustive()
    }
}

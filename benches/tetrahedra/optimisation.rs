//! The paper's §4.2: every method follows one mesh optimisation, an iteration each in turn.

use crate::cgal::{Cgal, fingerprint};
use crate::contender::{Contender, Method};
use crate::odt::{self, SLIVER_ANGLE};
use crate::solids::{Sample, Solid};
use crate::statistics::{HEADINGS, Statistics};
use crate::support::{Fallible, is_milestone, mean};
use vorofluid::delaunay3d::{Relocation, Tetrahedralization};

/// The others are checked against the rebuild's tetrahedra, and timed against the filter.
const METHODS: [(&str, Method); 5] = [
    ("rebuild", Method::Rebuild),
    ("filter", Method::Move(Relocation::Filtered)),
    ("rebuild, then filter", Method::RebuildThenFilter),
    ("checked relocation", Method::Move(Relocation::Checked)),
    ("plain relocation", Method::Move(Relocation::Plain)),
];

pub fn run(solid: &Solid, iterations: usize, mut cgal: Option<&mut Cgal>) -> Fallible<()> {
    let mut sample = solid.sample();
    let mesh = Tetrahedralization::from_points(sample.points.iter().copied())?;
    let mut contenders = METHODS.map(|(name, method)| Contender::new(name, method, mesh.clone()));
    let (mut cgal_seconds, mut break_even) = (Vec::new(), None);
    let mut elements = odt::elements(solid, &sample, &mesh);
    println!(
        "\n{}: {} vertices, {} on the surface; {} tetrahedra, {} slivers under {SLIVER_ANGLE}°",
        solid.name,
        sample.points.len(),
        sample.on_surface,
        elements.len(),
        odt::count_slivers(&sample.points, &elements),
    );
    println!("{HEADINGS} failures reinserted annuli/failure safe tolerance slivers");

    for iteration in 1..=iterations {
        let targets = odt::targets(solid, &sample, &elements);
        let moves = sample.points.iter().zip(&targets).map(|(from, &to)| from.distance(to));
        let mean_move = mean(moves) / sample.unit;
        contenders.iter_mut().try_for_each(|each| each.follow(&sample.points, &targets))?;
        sample.points = targets;

        let [rebuild, filter, ..] = &contenders;
        let expected = fingerprint(&sample.points, &rebuild.mesh);
        let is_wrong = |each: &&Contender| fingerprint(&sample.points, &each.mesh) != expected;
        if let Some(wrong) = contenders.iter().find(is_wrong) {
            return Err(format!("{} is wrong at iteration {iteration}", wrong.name).into());
        }
        if let Some(cgal) = &mut cgal {
            cgal_seconds.push(cgal.build(&sample.points, &rebuild.mesh)?);
        }
        if filter.seconds.last() < rebuild.seconds.last() {
            break_even.get_or_insert((iteration, percent(filter.work.failures, &sample)));
        }
        elements = odt::elements(solid, &sample, &rebuild.mesh);
        if is_milestone(iteration, iterations) {
            let slivers = odt::count_slivers(&sample.points, &elements);
            println!("{} {slivers:>7}", figures(&sample, filter, iteration, mean_move));
        }
    }

    if let Some((iteration, failures)) = break_even {
        println!(
            "the filter first beats a rebuild at iteration {iteration}: {failures:.0}% failures"
        );
    }
    println!("{:<22}{:>9}{:>9}   over the filter's time up to iteration", "", "seconds", "µs/move");
    let rows = contenders.iter().map(|each| (each.name, &each.seconds));
    for (name, seconds) in rows.chain(cgal.map(|_| ("CGAL's rebuild", &cgal_seconds))) {
        print_times(name, seconds, &contenders[1].seconds, sample.points.len());
    }
    Ok(())
}

fn percent(count: usize, sample: &Sample) -> f64 {
    100.0 * count as f64 / sample.points.len() as f64
}

fn figures(sample: &Sample, filter: &Contender, iteration: usize, mean_move: f64) -> String {
    let (mesh, work) = (&filter.mesh, filter.work);
    let cells = mesh.tetrahedra().map(|corners| corners.map(|corner| corner.index()));
    format!(
        "{} {:>7.1}% {:>9.2}% {:>14.0} {:>14.4}",
        Statistics::new(&sample.points, cells, sample.unit).row(iteration, mean_move),
        percent(work.failures, sample),
        percent(work.reinsertions, sample),
        work.annuli as f64 / work.failures.max(1) as f64,
        mean(mesh.tolerances().map(|(_, tolerance)| tolerance)) / sample.unit,
    )
}

fn print_times(name: &str, seconds: &[f64], filter: &[f64], vertices: usize) {
    let total: f64 = seconds.iter().sum();
    print!("{name:<22}{total:>9.2}{:>9.2}", 1e6 * total / (seconds.len() * vertices) as f64);
    for end in (1..=seconds.len()).filter(|&end| is_milestone(end, seconds.len())) {
        let [own, filter] = [seconds, filter].map(|times| times[..end].iter().sum::<f64>());
        print!("   {end}: {:>5.2}", own / filter);
    }
    println!();
}

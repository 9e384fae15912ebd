//! A damaged scene or snapshot is an error or a world that runs, and never a panic.

use crate::support::*;
use crate::worlds::*;
use ciborium::Value;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use std::sync::LazyLock;
use vorofluid::{Error, World};

/// The magic bytes, the version and the checksum.
const HEADER: usize = 20;

static SNAPSHOT: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let mut world = everything(Bench::Cpu);
    world.add_region(vorofluid::Shape::circle([0.5, 0.2], 0.1)).unwrap();
    world.step(0.05).unwrap();
    world.apply_force(world.ids()[0], [1.0, 0.0]).unwrap();
    world.snapshot()
});

static RIGGED_SNAPSHOT: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let mut world = build(RIGGED).unwrap();
    let sensor = world.add_region(vorofluid::Shape::circle([1.2, 0.2], 0.1)).unwrap();
    world.attach_region(sensor, world.find_body("crate").unwrap()).unwrap();
    world.step(0.05).unwrap();
    world.snapshot()
});

const NUMBERS: &[f64] =
    &[0.0, -1.0, 1.0, 3.0, 1e-30, 1e-6, 300.0, 4e4, 4e9, 1e19, -1e38, f64::INFINITY, f64::NAN];
const WORDS: &[&str] = &[
    "",
    "[",
    "]]",
    "[]",
    "{}",
    "\"",
    "\"\"",
    "=",
    "\n",
    "true",
    "水",
    "\0",
    "1979-05-27",
    "[[fill]]",
];

fn use_it(outcome: Result<World, Error>) {
    let mut world = match outcome {
        Ok(world) => world,
        Err(error) => return assert!(error.is_bad_input(), "{error}"),
    };
    let dt = (4.0 / world.substeps_for(1.0)).min(1e-3);
    if let Err(error) = world.step(dt) {
        assert!(error.is_bad_input(), "{error}");
    }
    assert!(world.positions().iter().chain(world.velocities()).all(|vector| vector.is_finite()));
    assert!(world.bodies().all(|(_, body)| body.position().is_finite()));
    assert_eq!(world.blobs().concat().len(), world.len());
}

/// Opens `body` under a correct checksum, as if another program had written it.
fn open_sealed(body: &[u8]) -> Result<World, Error> {
    let bytes = [&SNAPSHOT[..HEADER - 4], &crc32fast::hash(body).to_le_bytes(), body].concat();
    World::from_snapshot(&bytes, Bench::Cpu.backend())
}

fn leaves(value: &mut Value) -> Vec<&mut Value> {
    match value {
        Value::Array(items) => items.iter_mut().flat_map(leaves).collect(),
        Value::Map(entries) => entries.iter_mut().flat_map(|(_, value)| leaves(value)).collect(),
        _ => vec![value],
    }
}

fn make_wild(leaf: &mut Value, place: Index, number: f64) {
    match leaf {
        Value::Bytes(bytes) => bytes.truncate(place.index(bytes.len() + 1) / 16 * 16),
        Value::Bool(flag) => *flag = !*flag,
        Value::Integer(_) => *leaf = Value::from(number as u64),
        _ => *leaf = Value::Float(number),
    }
}

fn open_value(root: &Value) -> Result<World, Error> {
    let mut body = Vec::new();
    ciborium::into_writer(root, &mut body).unwrap();
    open_sealed(&body)
}

/// The byte ranges of the numbers in `text`.
fn numbers(text: &str) -> Vec<std::ops::Range<usize>> {
    let words = text.split([' ', ',', '[', ']', '\n']).filter(|word| word.parse::<f64>().is_ok());
    let start = |word: &str| word.as_ptr().addr() - text.as_ptr().addr();
    words.map(|word| start(word)..start(word) + word.len()).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_scene_with_a_wild_number(place: Index, number in select(NUMBERS)) {
        for scene in [EVERYTHING, RIGGED] {
            let mut text = scene.to_owned();
            let range = place.get(&numbers(scene)).clone();
            text.replace_range(range, &format!("{number:e}").to_lowercase());
            use_it(build(&text));
        }
    }

    #[test]
    fn a_scene_with_a_piece_replaced(place: Index, length in 0..40usize, word in select(WORDS)) {
        let letters: Vec<char> = EVERYTHING.chars().collect();
        let (head, tail) = letters.split_at(place.index(letters.len()));
        let letters = head.iter().copied().chain(word.chars()).chain(tail.iter().skip(length).copied());
        use_it(build(&letters.collect::<String>()));
    }

    #[test]
    fn a_scene_with_two_lines_swapped(a: Index, b: Index) {
        let mut lines: Vec<&str> = EVERYTHING.lines().collect();
        let count = lines.len();
        lines.swap(a.index(count), b.index(count));
        use_it(build(&lines.join("\n")));
    }

    #[test]
    fn a_snapshot_cut_short_or_with_a_bit_flipped_is_refused(place: Index, bit in 0..8u8) {
        let (mut bytes, at) = (SNAPSHOT.clone(), place.index(SNAPSHOT.len()));
        bytes[at] ^= 1 << bit;
        for bytes in [&bytes[..], &bytes[..at]] {
            let outcome = World::from_snapshot(bytes, Bench::Cpu.backend());
            prop_assert!(matches!(outcome, Err(Error::Format(_))));
        }
    }

    #[test]
    fn a_sealed_snapshot_with_a_wrong_byte(place: Index, byte: u8) {
        let mut body = SNAPSHOT[HEADER..].to_vec();
        *place.get_mut(&mut body) = byte;
        use_it(open_sealed(&body));
    }

    #[test]
    fn a_sealed_snapshot_with_a_wild_value(leaf: Index, place: Index, number in select(NUMBERS)) {
        let mut root: Value = ciborium::from_reader(&SNAPSHOT[HEADER..]).unwrap();
        make_wild(leaf.get_mut::<&mut Value>(&mut leaves(&mut root)), place, number);
        use_it(open_value(&root));
    }

    #[test]
    fn a_sealed_snapshot_with_wild_rigging(leaf: Index, place: Index, number in select(NUMBERS)) {
        let mut root: Value = ciborium::from_reader(&RIGGED_SNAPSHOT[HEADER..]).unwrap();
        let mut entries = root.as_map_mut().unwrap().iter_mut();
        let (_, rigging) = entries.find(|(key, _)| key.as_text() == Some("rigging")).unwrap();
        make_wild(leaf.get_mut::<&mut Value>(&mut leaves(rigging)), place, number);
        use_it(open_value(&root));
    }
}

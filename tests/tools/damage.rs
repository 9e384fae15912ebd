//! Damaged input gives an answer or a refusal, and never a panic.

use crate::support::{MAP, Outcome, ROOM, path, triangulate};
use proptest::prelude::*;
use proptest::sample::{Index, select};

const POINT_FILES: &[&str] = &[
    "Title\nid,x (m),y (m),note\n1,0.5,2,\"a, \"\"b\"\"\"\n2,3,1.250,c\n# d\n3,-1e3,4,\n",
    "y;x\n1,5;2.000,25\n3;4\n;\n−7;1,250\n",
    "1 2\n3\t4\n  5   7\n",
    "4 2\n0 0\n1 0\n1 1\n0 1\n0 2\n1 3\n",
    r#"[[0, 0], [1.5, 0], {"x": 1, "y": 2e1}]"#,
    r#"{"points": [[0, 0], [2, 0], [2, 2], [0, 2]], "segments": [[0, 2], [1, 3]]}"#,
];
const SCRAPS: &[&str] = &[
    "",
    "\n",
    "\r",
    "\"",
    ",",
    ";",
    "\t",
    " ",
    "#",
    "-",
    ".",
    "[",
    "]",
    "{",
    "}",
    "=",
    "0",
    "9",
    "e59",
    "e-59",
    "e999",
    "nan",
    "é",
    "\u{a0}",
    "\u{feff}",
    "\0",
    "x",
    "@",
    "18446744073709551615",
];

/// `text` with a few short stretches replaced by scraps or by any byte, and perhaps cut short.
fn damaged(text: impl Strategy<Value = String>) -> impl Strategy<Value = Vec<u8>> {
    let scrap = prop_oneof![
        4 => select(SCRAPS).prop_map(Vec::from),
        1 => any::<u8>().prop_map(|byte| vec![byte]),
    ];
    let edits = prop::collection::vec((any::<Index>(), 0..3usize, scrap), 1..4);
    (text, edits, prop::option::weighted(0.2, any::<Index>())).prop_map(|(text, edits, cut)| {
        let mut bytes = text.into_bytes();
        for (at, length, scrap) in edits {
            let start = at.index(bytes.len());
            bytes.splice(start..(start + length).min(bytes.len()), scrap);
        }
        bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len())));
        bytes
    })
}

fn is_answer(outcome: &Outcome) -> bool {
    if outcome.status != Some(0) {
        outcome.assert_refused("input");
    }
    outcome.status == Some(0)
}

fn config(cases: u32) -> ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn point_files(file in damaged(select(POINT_FILES).prop_map(String::from))) {
        let outcome = triangulate("input", file, "--json --svg a.svg");
        if is_answer(&outcome) {
            let mesh = outcome.mesh();
            prop_assert!(mesh.triangles.as_flattened().iter().all(|&at| at < mesh.points.len()));
        }
    }

    #[test]
    fn levels(
        file in damaged(select(vec![
            MAP.to_owned(),
            format!("{ROOM}[[fill]]\nbox = [[0, 0],\n[1, 1]]\n[[obstacle]]\ncircle = {{ center = [2, 1], radius = 0.5 }}\n"),
        ])),
        radius in select(&[0.0, 0.25][..]),
    ) {
        let options = format!("--from 0.5,0.5 --to 2.5,0.5 --radius {radius} --json --svg a.svg");
        let outcome = path("input", file, &options);
        if is_answer(&outcome) {
            prop_assert!(outcome.route().length.is_none_or(|length| length >= 2.0));
        }
    }
}

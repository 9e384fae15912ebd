//! Reading Moving AI maps.

use crate::mesh_oracle::assert_valid;
use crate::path_oracle::Oracle;
use crate::shapes;
use fastrand::Rng;
use vorofluid::navigation::Level;

#[test]
fn random_maps_have_their_cells_and_shortest_paths() {
    for seed in 0..40 {
        let mut random = Rng::with_seed(seed);
        let mut cell = |_| char::from(random.choice(*b"......GS..@OTW").unwrap());
        let rows: Vec<String> = (0..10).map(|_| (0..11).map(&mut cell).collect()).collect();
        let text = format!("type octile\r\nheight 10\r\nwidth 11\r\nmap\r\n{}", rows.join("\r\n"));
        let level = Level::from_moving_ai(&text).unwrap();
        assert_valid(level.mesh());
        for (y, row) in (0..).zip(&rows) {
            for (x, cell) in (0..).zip(row.chars()) {
                let centre = [x, y].map(|at: u8| f64::from(at) + 0.5);
                assert_eq!(level.is_free(centre), Ok(".GS".contains(cell)));
            }
        }
        let oracle = Oracle::of(&level);
        for _ in 0..8 {
            let (from, to) = (shapes::grid_point(&mut random), shapes::grid_point(&mut random));
            let length = level.path(from, to).unwrap().map_or(-1.0, |path| path.length());
            assert!((length - oracle.point_length(from, to).unwrap_or(-1.0)).abs() < 1e-5);
        }
    }
}

#[test]
fn a_bad_map_says_where() {
    let header = "type octile\nheight 2\nwidth 2\n";
    for (text, message) in [
        (String::new(), "line 1: expected `type octile`"),
        (header.replace("t 2", "t 0"), "line 2: expected `height` and a whole number above 0"),
        (header.replace("h 2", "h two"), "line 3: expected `width` and a whole number above 0"),
        (format!("{header}..\n.."), "line 4: expected `map`"),
        (format!("{header}map\n.."), "the number of rows is 1, but the height is 2"),
        (format!("{header}map\n..\n..."), "line 6: the row has 3 cells, but the width is 2"),
        (format!("{header}map\n.é\n.."), "line 5, column 2: 'é' is not one of . G S @ O T W"),
    ] {
        assert_eq!(Level::from_moving_ai(&text).unwrap_err().to_string(), message);
    }
}

// Small scenes whose outcome is plain, and measures of particles and pictures.

const tank = (gravity, rest) => `version = 1
[world]
spacing = 0.02
gravity = [0.0, ${gravity}]
walls = [[0.0, 0.0], [2.0, 1.0]]
${rest}`;

/** A drop that floats at (0.5, 0.5) until something moves it. */
export const DROP = tank(0, "[[fill]]\ncircle = { center = [0.5, 0.5], radius = 0.07 }");
/** A column of 400 particles, with its centre at (0.2, 0.2), which collapses. */
export const COLUMN = tank(-9.81, "[[fill]]\nbox = [[0.0, 0.0], [0.4, 0.4]]");
/** A pool of 8,400 particles: enough for `auto` to take a GPU. */
export const LAKE = tank(-9.81, "[[fill]]\nbox = [[0.0, 0.0], [14.0, 0.24]]").replace(
  "[2.0, 1.0]",
  "[14.0, 1.0]",
);

export function centre(particles) {
  const mean = (axis) => particles.reduce((sum, row) => sum + row[axis], 0) / particles.length;
  return [mean(0), mean(1)];
}

/** How many pixels within `[width, height]` of the corner are water's blue, and their centre. */
export function water(picture, [width, height]) {
  const found = [];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const [red, , blue] = picture.data.subarray(4 * (y * picture.width + x));
      if (blue > 170 && blue - red > 60) found.push([x, y]);
    }
  }
  const [x, y] = centre(found);
  return { count: found.length, x, y };
}

// Meshes for tests and benchmarks, as lists of triangles in millimetres, and their files.

/** A sheet over the unit square, wound so that u × v is its front. `keep` leaves holes. */
export function sheet(columns, rows, at, keep = (_u, _v) => true) {
  const triangles = [];
  for (let i = 0; i < columns; i++) {
    for (let j = 0; j < rows; j++) {
      if (!keep((i + 0.5) / columns, (j + 0.5) / rows)) continue;
      const corner = (di, dj) => at((i + di) / columns, (j + dj) / rows);
      triangles.push([corner(0, 0), corner(1, 0), corner(1, 1)], [corner(0, 0), corner(1, 1), corner(0, 1)]);
    }
  }
  return triangles;
}

export const plate = (x, y, z = 0) => sheet(1, 1, (u, v) => [x * u, y * v, z]);

export function panel(radius, degrees, length) {
  return sheet(36, 1, (u, v) => {
    const angle = ((u - 0.5) * degrees * Math.PI) / 180;
    return [radius * Math.sin(angle), length * v, radius * Math.cos(angle)];
  });
}

export function box(x, y, z) {
  return [
    (u, v) => [x * u, y * v, z],
    (u, v) => [x * v, y * u, 0],
    (u, v) => [x * u, 0, z * v],
    (u, v) => [x * v, y, z * u],
    (u, v) => [x, y * u, z * v],
    (u, v) => [0, y * v, z * u],
  ].flatMap((face) => sheet(1, 1, face));
}

export const shifted = (triangles, by) => triangles.map((corners) => corners.map((p) => p.map((c, k) => c + by[k])));

export function binaryStl(triangles, header = "") {
  const bytes = Buffer.alloc(84 + 50 * triangles.length);
  bytes.write(header);
  bytes.writeUInt32LE(triangles.length, 80);
  for (const [t, corners] of triangles.entries()) {
    for (const [k, value] of corners.flat().entries()) bytes.writeFloatLE(value, 96 + 50 * t + 4 * k);
  }
  return bytes;
}

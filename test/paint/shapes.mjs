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

export function asciiStl(triangles, name = "part") {
  const facet = (corners) =>
    `facet normal 0 0 0\nouter loop\n${corners.map((p) => `vertex ${p.join(" ")}\n`).join("")}endloop\nendfacet\n`;
  return `solid ${name}\n${triangles.map(facet).join("")}endsolid ${name}\n`;
}

export function obj(triangles) {
  return triangles.map((corners) => `${corners.map((p) => `v ${p.join(" ")}\n`).join("")}f -3 -2 -1\n`).join("");
}

export function ply(triangles, format = "ascii") {
  const vertices = triangles.flat();
  const faces = triangles.map((_, t) => [3 * t, 3 * t + 1, 3 * t + 2]);
  const header =
    `ply\nformat ${format} 1.0\nelement vertex ${vertices.length}\nproperty float x\nproperty float y\n` +
    `property float z\nelement face ${faces.length}\nproperty list uchar int vertex_indices\nend_header\n`;
  if (format === "ascii") {
    return header + [...vertices, ...faces.map((face) => [3, ...face])].map((row) => `${row.join(" ")}\n`).join("");
  }
  const order = format === "binary_big_endian" ? "BE" : "LE";
  const word = (type) => (value) => {
    const bytes = Buffer.alloc(4);
    bytes[`write${type}${order}`](value);
    return bytes;
  };
  const lists = faces.flatMap((face) => [Buffer.of(3), ...face.map(word("Int32"))]);
  return Buffer.concat([Buffer.from(header), ...vertices.flat().map(word("Float")), ...lists]);
}

/** Straight strokes, in metres, strewn through a cube and sprayed downward. `random` gives numbers from 0 to 1. */
export function strewnStrokes(count, random, side = 1) {
  return Array.from({ length: count }, () => {
    const from = [side * random(), side * random(), side * random()];
    const [length, turn] = [0.05 + 0.4 * random(), 2 * Math.PI * random()];
    const [dx, dy] = [Math.cos(turn), Math.sin(turn)];
    const points = [-0.01, 0, length, length + 0.01].map((along, i) => ({
      position: [from[0] + along * dx, from[1] + along * dy, from[2]],
      direction: [0, 0, -1],
      axis: [-dy, dx, 0],
      speed: i === 1 || i === 2 ? 0.2 : 0,
      on: i === 1,
    }));
    return { points, class: ["flat", "flat", "curved", "cavity"][Math.floor(4 * random())], patch: 1 };
  });
}

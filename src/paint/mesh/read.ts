// Tells a mesh's format from its bytes, since names and headers mislead, and reads it.
import { PaintError } from "../error.ts";
import { readObj } from "./obj.ts";
import { readPly } from "./ply.ts";
import type { Soup } from "./soup.ts";
import { readAsciiStl, readBinaryStl } from "./stl.ts";

function readerFor(bytes: Uint8Array): (bytes: Uint8Array) => Soup {
  const wide = bytes[0] === 0xff && bytes[1] === 0xfe;
  const head = new TextDecoder(wide ? "utf-16le" : "utf-8").decode(bytes.subarray(0, 1 << 16));
  if (/^ply\s*[\r\n]/.test(head)) return readPly;
  // A binary STL may begin with "solid" too, but its triangle count always holds a zero byte.
  if (head.includes("\0")) return readBinaryStl;
  if (/^\s*solid/i.test(head)) return readAsciiStl;
  if (/^\s*(v|vn|f|o|g|mtllib)\s/m.test(head)) return readObj;
  if (head.trim() === "") throw new PaintError("the file is empty");
  throw new PaintError("this is not an STL, OBJ or PLY file, or it is cut off in its header");
}

export function readMesh(bytes: Uint8Array): Soup {
  const soup = readerFor(bytes)(bytes);
  if (soup.corners.length === 0) throw new PaintError("the mesh is empty: it has no triangles");
  return soup;
}
